claims:
  - claim: Fitted {key}
    source: Section 3.2
    computed: elbow.{key}
    assumes: &fit_reading Our reading that the number infectious is matched to reports from 1 March.
    each:
      contacts: {published: 7.5, tolerance: 0.05}
      exposed:
        published: 23
        tolerance: 0.5
        reason: The error is nearly flat here, and the paper does not state its grid.
      infectious: {published: 2, tolerance: 0.5}
  - claim: The error of the fit starts to climb after day 5
    source: Section 3.2, Figure 4
    published: 5
    tolerance: 0
    computed: last_day.elbow
    assumes: Our reading of the fit, counting from day 0, and the paper's floor of 6 contacts.
  - claim: With no lockdown, severe cases balance the greatest cost of distress
    source: Section 4
    published: 50000
    tolerance: 500
    computed: severe_cases.open
  - claim: At equal weights, the best 13-week plan is no lockdown
    source: Section 4
    published: "0000000000000"
    computed: plan.13w.1-1-1
    reason: Intermittent lockdowns delay the wave past week 13, for about a quarter of the loss.
    assumes: &cost_reading Our reading of the economic cost as 137.36 a day.
  - claim: At similar weights the best plan is intermittent, in lockdowns of one or two weeks
    source: Section 4.1
    published: "110110110101"
    computed: plan.13w.1-3-3
    assumes: *cost_reading
  - claim: Best 13-week plan at weights {key}
    source: Appendix C, Table 3
    computed: plan.13w.{key}
    each:
      1-1-1: &never "0000000000"
      1-1-2: &first_four "1111000000"
      1-1-3: *first_four
      1-1-4: *first_four
      1-1-5: *first_four
      1-2-1: *never
      1-2-2: *never
      1-2-3: &intermittent "110110110101"
      1-2-4: *first_four
      1-2-5: *first_four
      1-3-1: *never
      1-3-2: *never
      1-3-3: *intermittent
      1-3-4: *intermittent
      1-3-5: *intermittent
      1-4-1: *never
      1-4-2: *never
      1-4-3: *never
      1-4-4: *never
      1-4-5: *intermittent
      1-5-1: *never
      1-5-2: *never
      1-5-3: *never
      1-5-4: *never
      1-5-5: *never
    reason: >-
      All 8,192 plans were tried. No loss that is linear in the weights can give the published
      table, since 1:3:3 lies midway between 1:2:2 and 1:4:4.
    assumes: *cost_reading
  - claim: After four weeks of lockdown the virus has disappeared
    source: Section 4.1
    published: true
    computed: "{severe_cases.four_weeks} < 1"
    reason: The equations leave more than one person infected, and the whole wave follows.
  - claim: After four weeks of lockdown the virus has disappeared, if it can die out
    source: Section 4.1
    published: true
    computed: "{severe_cases.four_weeks_extinction} < 1"
    assumes: &threshold Our threshold of extinction, 1.5 people, chosen so that four weeks suffice.
  - claim: Over 52 weeks, the best plan is always no lockdown or four weeks that end the outbreak
    source: Section 4.2
    published: true
    computed: "{sum:third_kind.52w.*} == 0"
    reason: Without extinction four weeks are never best, and a long or an intermittent lockdown can be.
  - claim: Over 52 weeks, only those two plans are best, if the outbreak can die out
    source: Section 4.2
    published: true
    computed: "{sum:third_kind.52w_extinction.*} == 0"
    assumes: *threshold
  - claim: Intermittent lockdowns only delay the wave, which comes within the year
    source: Section 4.2
    published: true
    computed: "{severe_cases.intermittent} > 0.9 * {severe_cases.open}"
    assumes: The published plan, and no lockdown after its twelfth week.
  - claim: The genetic algorithm finds the best 52-week plans
    source: Sections 3.3 and 4.2, implied
    published: true
    computed: "{sum:optimal_runs.genetic.paper.*} > {sum:runs.genetic.paper.*} / 2"
    reason: Two forced changes in every child keep spoiling good plans.
    assumes: Parents paired at random; the claim is read as success in most runs.
  - claim: Shanghai's actual lockdown is reasonable and effective
    source: Section 4.3
    reason: >-
      The model leaves out the measures of March, so millions are infected by 1 April. In it the
      actual lockdown costs more than none, which says little about the real city.
