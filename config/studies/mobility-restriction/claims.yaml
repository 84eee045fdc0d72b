# A tolerance is half the last printed digit, unless a comment gives another origin.
claims:
  - claim: "Calibrated {key}"
    source: Section 3.3
    computed: "{key}.shanghai_open"
    each:
      pi_1: {published: 2.0766e-6, tolerance: 0.34%} # the rounding of the recovery rate, 0.146
      pi_2: {published: 0.005, tolerance: 0.0005}
      pi_3: {published: 0.8382, tolerance: 0.00005}
  - claim: "No restriction: {key}"
    source: Table 4
    computed: "{key}.none"
    tolerance: 0.005
    each:
      welfare: 646.78
      output: {published: 39324, tolerance: 5} # what the rounding of the recovery rate changes
      peak_pct: 30.85
      deaths_pct: 0.39
  - claim: "Constant 60%: {key}"
    source: Table 4
    computed: "{key}.constant"
    each:
      welfare: {published: 552.44, tolerance: 0.005}
      output: {published: 16606, tolerance: 0.5}
      # Both are proportional to the initial share, 7.8e-7, and inherit its rounding.
      peak_pct: {published: 1.037e-4, tolerance: 0.64%, reason: "Cause unknown: the row's other values agree."}
      deaths_pct: {published: 1.4758e-6, tolerance: 0.64%}
  - claim: "Benchmark: {key}"
    source: Tables 2 to 5
    reason: The path is unpublished. Our reconstruction was fitted to these values, so it cannot test them.
    each: {welfare: 643.81, output: 38505, peak: 17, infections: 42.82, deaths: 0.26}

  - claim: The benchmark maximizes output
    source: Equation 7, Table 4
    published: 38505
    tolerance: 5
    computed: output.stated
    reason: It is no optimum. Even no restriction gives more, as the paper's own table shows.
  - claim: Output given up to bring deaths down to 0.26%
    source: Table 4
    published: 819
    tolerance: 5
    computed: cost_of_death_cap
    assumes: &limits Our limits on restriction, with herd immunity at the end.
    reason: A shorter, stronger restriction costs far less, though its peak is higher.
  - claim: "Best policy: {key}"
    source: Figure 4
    computed: "{key}.death_cap"
    assumes: Our optimum with deaths at most 0.26%.
    each:
      strongest_day: {published: 32, tolerance: 0.5}
      strongest_pct: {published: 39.22, tolerance: 0.005, reason: The best policy is shorter and stronger.}
  - claim: The first-order conditions determine the path
    source: Appendix B
    published: true
    reason: As printed they cannot be solved, since those of the last day contradict each other.

  - claim: "No restriction against the benchmark: {key}"
    source: Table 4
    computed: "{key}.none"
    assumes: &bell Our reconstruction of the benchmark.
    tolerance: 0.005
    reason: &unpublished It depends on the details of the unpublished path.
    each:
      welfare_change_pct: 0.46
      output_change_pct: 2.13
      # The paper divided rounded values. These intervals span what they may have been.
      peak_change_pct: [81.47, 76.3, 87.0]
      deaths_change_pct: [50, 45.3, 54.9]
  - claim: "Constant 60% against the benchmark: {key}"
    source: Table 4
    computed: "{key}.constant"
    assumes: *bell
    tolerance: 0.005
    reason: The paper's own values give -99.999%.
    each:
      welfare_change_pct: {published: -14.2, tolerance: 0.05}
      output_change_pct: {published: -56.9, tolerance: 0.05}
      peak_change_pct: -99.94
      deaths_change_pct: -99.94
  - claim: A constant 60% contains the outbreak, so that fewer die than under the benchmark
    source: Section 5.1
    published: 0.26
    relation: below
    computed: final_deaths_pct.constant.long_run
    assumes: The restriction ends on day 111, and nothing follows it.
    reason: It only delays the wave.
  - claim: "Early exit: {key}"
    source: Table 5
    computed: "{key}.early_exit"
    assumes: *bell
    tolerance: 0.005
    reason: *unpublished
    each:
      welfare: 645.97
      output: {published: 39123, tolerance: 5}
      attack_pct: {published: 47.6, tolerance: 0.05}
      deaths_pct: 0.30
      welfare_change_pct: 0.33
      output_change_pct: {published: 1.6, tolerance: 0.05}
      attack_change_pct: 11.16
      deaths_change_pct: [15.4, 11.3, 19.6] # a ratio of rounded values
  - claim: "Late start: {key}"
    source: Table 5
    computed: "{key}.late_start"
    assumes: *bell
    tolerance: 0.005
    reason: The paper's late path is harsher than the rest of its benchmark, and unpublished.
    each:
      welfare: 604.95
      output: {published: 33485, tolerance: 5}
      attack_pct: {published: 58.81, reason: *unpublished}
      deaths_pct: 0.37
      welfare_change_pct: -6.03
      output_change_pct: -13.03
      attack_change_pct: {published: 23.55, reason: &misplaced The paper measured it from the early exit.}
      deaths_change_pct: {published: 23.3, tolerance: 0.05, reason: *misplaced}

  - &abroad
    claim: "France: {key}"
    source: Table 2
    computed: "{key}.france"
    assumes: Our priced optimum, with Shanghai's test coverage and shares.
    tolerance: 0.005
    reason: With these inputs there is no wave. With no tests the values come closer.
    each: {consumption_pct: {published: -15.5, tolerance: 0.05}, peak_pct: 17.19, deaths_pct: 11.56}
  - <<: *abroad
    claim: "Wuhan: {key}"
    computed: "{key}.wuhan"
    tolerance: 0.00005
    each: {consumption_pct: {published: -6.81, tolerance: 0.005}, peak_pct: 0.0254, deaths_pct: 0.0787}

  - &sensitivity
    claim: "Change in consumption (%): {key}"
    computed: "consumption_pct.{key}"
    source: Table 3
    assumes: Our priced optimum, solved again for each row.
    tolerance: 0.005
    reason: The paper's policies are unpublished, and are not our optima.
    each:
      priced: -7.16
      more_tests: -6.88
      more_sick_pay: -8.18
      higher_income: -7.19
      spread_by_consumption: -6.42
      spread_by_work: -7.29
      deadlier: {published: -7.3, tolerance: 0.05}
      faster: {published: -9.5, tolerance: 0.05}
  - <<: *sensitivity
    claim: "Peak infected (%): {key}"
    computed: "peak_pct.{key}"
    each:
      priced: {published: 17, tolerance: 0.5}
      more_tests: 16.25
      more_sick_pay: 15.58
      higher_income: {published: 16.9, tolerance: 0.05}
      spread_by_consumption: {published: 10, tolerance: 0.5}
      spread_by_work: {published: 18.8, tolerance: 0.05}
      deadlier: {published: 17, tolerance: 0.5}
      faster: 24.27
  - <<: *sensitivity
    claim: "Ever infected (%): {key}"
    computed: "attack_pct.{key}"
    each:
      priced: 42.82
      more_tests: 40.94
      more_sick_pay: 45.94
      higher_income: 42.82
      spread_by_consumption: {published: 45.8, tolerance: 0.05}
      spread_by_work: 40.72
      deadlier: 45.93
      faster: 58.02
  - <<: *sensitivity
    claim: "Deaths (%): {key}"
    computed: "deaths_pct.{key}"
    each:
      priced: 0.26
      more_tests: 0.25
      more_sick_pay: 0.28
      higher_income: 0.26
      spread_by_consumption: 0.29
      spread_by_work: 0.25
      deadlier: 0.51
      faster: 0.35
  - &direction
    claim: "Fewer die than in the benchmark: {key}"
    source: Table 3
    computed: "{deaths_pct.{key}} < {deaths_pct.priced}"
    assumes: Our priced optimum, solved again for each row.
    reason: The direction depends on the policy, and the paper's are unpublished.
    each: {more_tests: true, spread_by_work: true}
  - <<: *direction
    claim: "More die than in the benchmark: {key}"
    computed: "{deaths_pct.{key}} > {deaths_pct.priced} + 0.005" # more than the table's rounding
    each: {more_sick_pay: true, spread_by_consumption: true, deadlier: true, faster: true}
  - claim: Long covid tips the balance toward restriction
    source: Section 5.1
    published: true
    reason: The paper gives no parameter or result. Our own formulation has a figure.
