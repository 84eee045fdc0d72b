include: ../common/reading.yaml

assumptions:
  cost_per_week: >-
    The economic cost of a locked week. The paper prints 137.36, which is 50,000 / 364 and balances
    the other costs only as a daily rate, so our own results use seven times that. The paper's plans are
    tested at the printed value.
  Extinction: >-
    In the cases with extinction, the outbreak ends if fewer than 1.5 people are infected at the end of
    a week. The paper states no such rule; we chose a threshold at which four weeks suffice.
  Contacts: The paper's text and its Table 2 swap the two rates. We take 7.5 when open and 0.25 in lockdown.
  Calibration: The number infectious is matched to daily reports from 1 March. Only the range of contacts is the paper's.
  Distress: A lockdown that reaches the horizon is charged too.
  The actual lockdown: Its 61 days are simulated by date, and charged as nine weeks.
  The paper's genetic algorithm: Parents are paired at random.
  Published plans: They are cut off after 10 or 12 weeks in our copy, so their beginnings are compared.

claims:
  - claim: At equal weights, the best 13-week plan is no lockdown
    source: Section 4
    headline: true
    published: "0000000000000"
    computed: plan.13w_printed.1-1-1
    reason: Of all 8,192 plans, an intermittent one is best, because it delays the wave past week 13.
    otherwise: {the cost read as a daily rate: plan.13w.1-1-1}
  - claim: At similar weights (1:3:3), the best 13-week plan is intermittent, in lockdowns of at most two weeks
    source: Section 4.1, with the plan from Appendix C
    headline: true
    published: &intermittent "110110110101"
    computed: plan.13w_printed.1-3-3
  - claim: The paper's intermittent plan only delays the wave, which comes within the year
    source: Section 4.2
    headline: true
    published: true
    computed: "{severe_cases.intermittent} > 0.9 * {severe_cases.open}"
  - claim: After four weeks of lockdown the virus has disappeared
    source: Section 4.1
    headline: true
    published: true
    computed: "{severe_cases.four_weeks} < 1"
    reason: The equations leave 1.35 people infected, and the whole wave follows.
    assumes: &fractions counting fractions of a person, since the paper does not say when the virus is gone.
    otherwise: {"extinction below 1.5 people, a threshold chosen for it": "{severe_cases.four_weeks_extinction} < 1"}
  - claim: Over 52 weeks, the best plan is always no lockdown or four weeks that end the outbreak
    source: Section 4.2
    headline: true
    published: true
    computed: "{sum:third_kind.52w_printed.*} == 0"
    reason: If the virus cannot die out, four weeks are never best, and a long or an intermittent lockdown can be.
    assumes: *fractions
    otherwise:
      "extinction below 1.5 people, a threshold chosen for it": "{sum:third_kind.52w_printed_extinction.*} == 0"
      the cost read as a daily rate: "{sum:third_kind.52w.*} == 0"

  - claim: Fitted {key}
    source: Section 3.2
    computed: elbow.{key}
    evidence: tuned
    assumes: matching the number infectious to reports from 1 March, a reading that we chose because it comes close.
    tolerance: printed
    each:
      contacts: 7.5
      exposed: {published: 23, reason: "The error is nearly flat here, and the paper does not state its grid."}
      infectious: 2
  - claim: The error of the fit starts to climb after this day
    source: Section 3.2
    published: 5
    tolerance: printed
    computed: last_day.elbow
    evidence: tuned
    assumes: our reading of the fit, and our rule that the elbow is the foot of the climb. It is steep only from day 8.
  - claim: With no lockdown, severe cases balance the greatest cost of distress
    source: Section 4
    published: 50000
    tolerance: printed
    computed: severe_cases.open
  - claim: After four weeks of lockdown the virus has disappeared, if it can die out
    source: Section 4.1
    published: true
    computed: "{severe_cases.four_weeks_extinction} < 1"
    evidence: tuned
    assumes: &threshold our threshold of extinction, 1.5 people, chosen so that four weeks suffice.
  - claim: Over 52 weeks, only those two plans are best, if the outbreak can die out
    source: Section 4.2
    published: true
    computed: "{sum:third_kind.52w_printed_extinction.*} == 0"
    evidence: tuned
    assumes: *threshold
  - claim: The genetic algorithm finds the best 52-week plans, as the paper's use of it implies
    source: Section 3.3
    published: true
    computed: "{optimal_runs.genetic.paper.52w} > {runs.genetic.paper.52w} / 2"
    reason: Two forced changes in every child keep spoiling good plans.
    assumes: parents paired at random, the cost read as a daily rate, and success meaning most runs.
    otherwise:
      extinction: "{optimal_runs.genetic.paper.52w_extinction} > {runs.genetic.paper.52w_extinction} / 2"
  - claim: Shanghai's actual lockdown is reasonable and effective
    source: Section 4.3
    reason: >-
      The model leaves out the measures of March, so millions are infected by 1 April. It cannot
      judge the real city's lockdown either way.
  - claim: Best 13-week plan at weights {key}
    source: Appendix C, Table 3
    computed: plan.13w_printed.{key}
    otherwise:
      the cost read as a daily rate: plan.13w.{key}
      that and extinction: plan.13w_extinction.{key}
    each:
      1-1-1: &never
        published: "0000000000"
        reason: With no lockdown the whole wave comes within 13 weeks, and delaying it costs less.
      1-1-2: &first_four
        published: "1111000000"
        reason: Four unbroken weeks cause far more distress than short lockdowns, which avert nearly as many cases by week 13.
      1-1-3: *first_four
      1-1-4: *first_four
      1-1-5: *first_four
      1-2-1: *never
      1-2-2: *never
      1-2-3: *intermittent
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
