claims:
  - claim: Reported peak of new cases
    source: Table 1
    published: 27
    tolerance: 0
    computed: reported_peak.actual
  - claim: Date of the reported peak of new cases
    source: Table 1
    published: 2020-01-30
    tolerance: 0
    computed: reported_peak_date.actual
  - claim: Reported peak in hospital
    source: Table 1
    published: 255
    tolerance: 0
    computed: reported_hospital_peak.actual
  - claim: The reported count in hospital is at its peak on 13 February
    source: Table 1
    published: true
    computed: "{reported_hospital_13_february.actual} == {reported_hospital_peak.actual}"
  - claim: Simulated peak of new cases
    source: Table 1
    published: 27
    tolerance: 0.5
    computed: peak.actual
    reason: The least-squares curve passes below the single highest day.
    assumes: &ours our reconstruction of the parameters.
  - claim: Date of the simulated peak of new cases
    source: Table 1
    published: 2020-01-30
    interval: [2020-01-30, 2020-01-31]
    computed: peak_date.actual
    assumes: *ours
  - claim: Simulated peak in hospital
    source: Table 1
    published: 258
    tolerance: 0.5
    computed: hospital_peak.actual
    reason: &other_parameters The paper's parameters were unavailable, and ours are fitted anew.
    assumes: *ours
  - claim: Date of the simulated peak in hospital
    source: Table 1
    published: 2020-02-13
    tolerance: 0
    computed: hospital_peak_date.actual
    reason: Our discharge rate rises smoothly, whereas discharges jumped on 14 February.
    assumes: *ours
  - claim: "Simulated peak above the reported one in percent, {key}"
    source: Table 1
    computed: peak_gap_pct.{key}
    each:
      new_cases: {published: 0, tolerance: 0.5}
      hospital: {published: 1.2, tolerance: 0.05}
    reason: *other_parameters
    assumes: *ours
  # A reconstruction bears out a fit's error if it fits at least as well.
  - claim: "RMSE, {key}"
    source: Table 1
    computed: rmse.{key}.baseline
    relation: below
    each: {new_cases: 3.06, hospital: 6.76}
    assumes: our reconstruction, fitted from 10 January to 4 March.
  - claim: "MAPE in percent, {key}"
    source: Table 1
    computed: mape.{key}.baseline
    relation: below
    each: {new_cases: 32.28, hospital: 32.23}
    reason: The paper does not say which days it counts, or how it treats days without cases.
    assumes: our reconstruction, over the days with a nonzero report.

  - claim: Excess cases under {key} over policy 4, in percent
    source: Table 3
    computed: excess_pct.{key}
    tolerance: 0.5
    each:
      policy_1: {published: 251, reason: "Close, but no confirmation: fits nearly as good give from under 200 to over 800."}
      policy_2: 26
      policy_3: 76
    reason: &unidentified The counts cannot tell imported from local infection, and the result depends on their shares.
    assumes: &policies our reconstruction, and our dates and speeds of reopening.
  - claim: Date from which {key} has no new cases
    source: Table 3; Figure 10
    computed: zero_date.{key}
    tolerance: 0
    each: {policy_1: 2020-04-08, policy_2: 2020-03-07, policy_3: 2020-03-29, policy_4: 2020-03-06}
    reason: Ours come earlier. The paper does not define zero, and the tail rests on assumed local spread.
    assumes: our reconstruction, with zero read as below half a case a day.
  - claim: Policy 1 has the most cases
    source: Table 3
    published: true
    computed: "{cases.policy_1} > max({cases.policy_2}, {cases.policy_3}, {cases.policy_4})"
    assumes: *policies
  - claim: Policy 4 has the fewest cases
    source: Table 3
    published: true
    computed: "{cases.policy_4} < min({cases.policy_1}, {cases.policy_2}, {cases.policy_3})"
    assumes: our reconstruction; it fails with full infectivity before symptoms.
  - claim: Policy 4 reaches zero first
    source: Abstract
    published: true
    computed: "{zero_date.policy_4} <= min({zero_date.policy_1}, {zero_date.policy_2}, {zero_date.policy_3})"
    reason: Policy 2 is a day earlier, since with 2019's travel more infected people leave the city.
    assumes: *policies
  - claim: Cases rise again under {key}
    source: Figures 7 to 9
    computed: "{rebound.{key}} > 0"
    each: {policy_1: true, policy_2: false, policy_3: false}
    reason: Quarantine stops onward spread, but the surge of infected arrivals still counts as cases.
    assumes: *policies
  - claim: Second peak under policy 1, in cases a day
    source: Figure 7
    published: 13
    tolerance: 0.5
    computed: late_peak.policy_1
    reason: *unidentified
    assumes: *policies
  - claim: Date of the second peak under policy 1
    source: Figure 7
    published: 2020-02-20
    interval: [2020-02-16, 2020-02-24]
    computed: late_peak_date.policy_1
    reason: Ours follows the surge of infected arrivals, which peaks on 11 February.
    assumes: *policies
  - claim: Quarantine alone gives fewer cases than staging alone
    source: Abstract
    published: true
    computed: "{cases.policy_2} < {cases.policy_3}"
    reason: Not identified. It holds with infectivity 0.7 before symptoms, and fails with 0.5 or 0.25.
    assumes: *policies
  - claim: Fewer cases under quarantine alone than staging alone, in percent
    source: Discussion
    published: 50
    tolerance: 0.5
    computed: quarantine_over_staging_pct
    reason: The paper subtracts 26% from 76%. Its own table implies 28%, and the sign is not identified.
    assumes: *policies
  - claim: Quarantine alone reaches zero sooner than staging alone
    source: Discussion
    published: true
    computed: "{zero_date.policy_2} < {zero_date.policy_3}"
    assumes: *policies
  - claim: Days by which quarantine alone reaches zero before staging alone
    source: Discussion
    published: 22
    tolerance: 0.5
    computed: "{zero_date.policy_3} - {zero_date.policy_2}"
    reason: *unidentified
    assumes: *policies
  - claim: Millions who left Shanghai from 10 to 24 January
    source: Policy Simulation
    published: 13.6
    tolerance: 0.05
    computed: leavers.actual
    reason: The paper's figure is near the net outflow, not the departures.
    assumes: 97,500 people a point of the migration index, the paper's own scale.
