claims:
  - {claim: Reported peak of daily cases, source: Background, published: 27605, tolerance: 0, computed: peak.observed}
  - {claim: Date of the reported peak, source: Background, published: 2022-04-13, tolerance: 0, computed: peak_day.observed}
  - {claim: Cases reported in June, source: Results, published: 304, tolerance: 0, computed: june_cases.observed}
  - claim: "Least-squares estimate, {key}"
    source: Table 1
    computed: "{key}.wide"
    reason: The published values are no least-squares minimum; implausible ones have under half their error.
    assumes: our wide bounds, and a local minimum from starts around the published values.
    each:
      contacts_1: [31.895, 31.072, 32.732]
      contacts_2: [16.460, 15.939, 17.011]
      contacts_3: [6.823, 6.659, 6.936]
      contacts_4: [8.212, 8.012, 8.387]
      contacts_slope: [0.150, 0.147, 0.154]
      beta: [0.085, 0.082, 0.087]
      beta_quarantined: [0.806, 0.783, 0.824]
      traced_1: [0.618, 0.604, 0.629]
      traced_2: [0.757, 0.734, 0.769]
      traced_3: [0.799, 0.779, 0.817]
      diagnosis_1: [0.221, 0.214, 0.228]
      diagnosis_2: [0.273, 0.267, 0.279]
      diagnosis_3: [0.374, 0.366, 0.382]
      diagnosis_quarantined: [0.642, 0.622, 0.659]
      initial_exposed: [10.535, 10.335, 10.794]
  - claim: Estimate of the death rate
    source: Table 1
    published: 2.995e-5
    reason: Deaths are not among the series fitted, so we keep it fixed.

  - claim: Final size
    source: Results
    published: 629625
    interval: [608049, 651201]
    computed: final_size
    reason: >-
      Just outside, and rounding explains it: the chance of infection is printed as 0.085, and 0.0845 to
      0.0855 moves the size by 5% either way.
  - claim: Final size, on the fit inside the published intervals
    source: Results
    published: 629625
    interval: [608049, 651201]
    computed: cases.baseline.interval_fit
  - {claim: Cases on 31 May, source: Results, published: 30, relation: below, computed: end_of_may.baseline}
  - claim: Date of zero cases
    source: Results
    published: 2022-06-24
    interval: [2022-06-18, 2022-07-01]
    computed: zero_day.baseline
    assumes: zero meaning below one case a day.
  - claim: "Half-width of the 95% interval in percent, {key}"
    source: Results
    computed: half_width_pct.{key}
    tolerance: 10%
    each: {final_size: 3.4, june_cases: 6.0}
    reason: The published intervals are about as wide as those of a mean of 100 runs, not of a prediction.
    assumes: &draws independent normal draws from the published intervals.
  - claim: The effective reproduction number over time
    source: Supplement
    reason: Its values and serial interval were unavailable. Ours are in the figure 'reproduction'.

  - claim: "Final share of normal contacts, {key}"
    source: Table 2
    computed: final_level.{key}
    tolerance: 0.005
    each:
      {strategy_1: 0.26, strategy_2: 0.34, strategy_3: 0.41, strategy_13: 0.57, strategy_14: 0.72,
       strategy_15: 0.88, strategy_16: 1.01}
  - claim: "Speed of easing in June over that in May, {key}"
    source: Table 2
    computed: june_slope.{key}
    tolerance: 0.005
    each: {strategy_7: 2.85, strategy_8: 5.88, strategy_9: 8.92, strategy_10: 1.42, strategy_11: 2.94, strategy_12: 4.46}
    assumes: a second ramp that starts where the first ends, unlike the printed Equation 4.
  - claim: "Cases in June, {key}"
    source: Table 2
    computed: june_cases.{key}
    reason: >-
      About half, in the same order. The tail is so sensitive that values inside the published intervals
      span the gap.
    each:
      strategy_1: [98, 92, 104]
      strategy_2: [206, 193, 218]
      strategy_3: [257, 242, 272]
      strategy_4: [306, 287, 324]
      strategy_5: [386, 363, 410]
      strategy_6: [514, 481, 547]
      strategy_7: [277, 261, 294]
      strategy_8: [308, 289, 326]
      strategy_9: [350, 328, 371]
      strategy_10: [267, 251, 282]
      strategy_11: [280, 263, 297]
      strategy_12: [296, 278, 314]
      strategy_13: [648, 608, 688]
      strategy_14: [1604, 1501, 1707]
      strategy_15: [3928, 3661, 4194]
      strategy_16: [9607, 8910, 10300] # the last digit of the upper end is cut off in our copy
  # The paper has 100 parameter sets, so each risk gets the exact 95% interval of a share of 100.
  - claim: "Risk of a resurgence in percent, {key}"
    source: Table 2
    computed: resurgence_mean.{key}
    reason: The paper gives neither its rule for a resurgence nor its parameter sets.
    assumes: our rule (more cases on 30 June than on 15 June), the closest to these values of ten tried.
    each:
      strategy_1: &no_risk [0, 0, 3.6]
      strategy_2: *no_risk
      strategy_3: *no_risk
      strategy_4: *no_risk
      strategy_5: *no_risk
      strategy_6: [53, 42.8, 63.1]
      strategy_7: *no_risk
      strategy_8: *no_risk
      strategy_9: [18, 11.0, 26.9]
      strategy_10: *no_risk
      strategy_11: *no_risk
      strategy_12: *no_risk
      strategy_13: *no_risk
      strategy_14: *no_risk
      strategy_15: [1, 0, 5.4]
      strategy_16: [91, 83.6, 95.8]
  - claim: "Risk in percent that a resurgence follows at all, strategy 12"
    source: Results
    published: 0
    interval: [0, 3.6]
    computed: regrowth_mean.strategy_12
    reason: It reaches normal contacts on 28 June, too late for growth to show in June.
    assumes: *draws

  - claim: "Day below 5 cases a day in the boundary group, {key}"
    source: Results
    computed: "{key}_calm_day.boundary.fitted"
    tolerance: 0.5
    each: {first: 2022-05-11, mean: 2022-05-17, last: 2022-05-24}
    reason: &our_districts The paper's district parameters were unavailable, and the reports leave ours open.
    assumes: &district_fits our district fits.
  - claim: Day below 5 cases a day in the center group, mean
    source: Results
    published: 2022-06-05
    tolerance: 0.5
    computed: mean_calm_day.center.fitted
    reason: *our_districts
    assumes: *district_fits
  - claim: Every district on the boundary falls below 5 cases a day before any in the center
    source: Results
    published: true
    computed: "{last_calm_day.boundary.fitted} < {first_calm_day.center.fitted}"
    assumes: *district_fits
  - claim: Greatest density in the boundary group, in people per km²
    source: Results
    published: 2000
    relation: below
    computed: greatest_density.boundary
    reason: Songjiang and Jiading are denser at the 2020 census, though still sparser than all of the center.
  - claim: Least density in the center group, in people per km²
    source: Results
    published: 2000
    relation: above
    computed: least_density.center
  - claim: "Cases in June in the boundary group, {key}"
    source: Figure 6
    computed: june_cases.boundary.{key}
    reason: *our_districts
    assumes: *district_fits
    each:
      no_release: {published: 37, tolerance: 6%} # no interval is printed; the others are this wide
      own_day: [187, 176, 199]
      11_may: [355, 330, 379]
      17_may: [156, 146, 167]
      24_may: [66, 62, 70]
  - claim: Risk of a resurgence in percent in the boundary group, released on 17 May
    source: Figure 6
    published: 6
    reason: It needs the paper's district parameters. The risk on ours is in the table 'boundary'.
  - claim: The districts' parameters
    source: Tables S1 to S4
    reason: The supplement was unavailable.

  # The paper gives contact levels to the nearest 0.05.
  - claim: Share of normal contacts under a cap of 10, at 40% of the diagnosis rate
    source: Figure 7
    published: 0.55
    tolerance: 0.025
    computed: contact_level.cap_10.diagnosis_40
    assumes: &aim our aim, the least mean squared restriction, and the median month.
  - claim: "Share of normal contacts that the full diagnosis rate allows, {key}"
    source: Figures 7 and S2
    computed: contact_level.{key}.diagnosis_100
    relation: above
    each: {cap_10: 0.95, cap_100: 0.95}
    assumes: *aim
  - claim: Share of normal contacts that the full diagnosis rate allows, cap 1000
    source: Figure S2
    published: 0.8
    relation: below
    computed: contact_level.cap_1000.diagnosis_100
    reason: From the same state, a looser cap cannot need more restriction.
    assumes: *aim

  - claim: Cases averted in percent by acting 14 days earlier
    source: Figure S3
    published: 96.4
    tolerance: 0.12 # the cases that remain, to the 3.4% of the published interval of the final size
    computed: averted_pct.14_days_earlier
  - claim: "Cases at 70% of normal contacts and half the diagnosis rate, {key}"
    source: Figure S4
    computed: cases.{key}.contacts_0.7.diagnosis_50
    tolerance: 3.4% # as wide as the published interval of the final size
    each: {full_tracing: 7.44e+6, actual_tracing: 7.44e+6}
    reason: The paper does not state the share of contacts traced, and the other reading comes closer.
  - claim: "Peak at normal contacts and the full diagnosis rate, {key}"
    source: Figure S4
    computed: peak.{key}.contacts_1.diagnosis_100
    relation: below
    each: {full_tracing: 25000, actual_tracing: 25000}
  - claim: Normal contacts with the full diagnosis rate are no worse than what happened
    source: Figure S4
    published: true
    computed: "{cases.full_tracing.contacts_1.diagnosis_100} <= {final_size}"
    reason: The peak is lower, but the epidemic lasts far longer and infects millions.
  - claim: With the highest tracing and diagnosis, a late response causes no huge outbreak
    source: Figure S4
    published: true
    computed: "{cases.after_90_days} < {final_size} / 10"
    assumes: a response after 90 days, and huge meaning a tenth of the actual outbreak.
  - claim: Switching contacts by daily cases keeps the epidemic low
    source: Figure S4
    published: true
    computed: "{peak.switch_at_100} < 1.1 * 100"
    assumes: our thresholds of 100 and 50, and low meaning within a tenth of the upper one for two years.
