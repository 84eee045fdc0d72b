metrics:
  elbow.contacts: contacts_open.elbow
  elbow.exposed: initial_exposed.elbow
  elbow.infectious: initial_infectious.elbow
  gain_over_actual_pct:
    {formula: "100 * (1 - {best_loss.year} / {loss.actual})", unit: "%"}
  gain_over_actual_pct.extinction:
    {formula: "100 * (1 - {best_loss.year_extinction} / {loss.actual_extinction})", unit: "%"}
  gain_over_actual_pct.elbow:
    {formula: "100 * (1 - {best_loss.year.elbow} / {loss.actual.elbow})", unit: "%"}
  gain_over_actual_pct.extinction.elbow:
    formula: 100 * (1 - {best_loss.year_extinction.elbow} / {loss.actual_extinction.elbow})
    unit: "%"

summary:
  question: >-
    Weighing the economy, distress and severe cases, in which weeks from 1 March 2022 should
    Shanghai have locked down?
  best_policy: >-
    If an outbreak can die out, {locked_weeks.year_extinction:.0f} weeks of lockdown at the very
    start, which leave {severe_cases.year_extinction:,.0f} severe cases in a year. If it cannot, as
    in the paper's equations, {locked_weeks.year:.0f} weeks and {severe_cases.year:,.0f} severe
    cases, since a lockdown only delays the wave.
  gain: >-
    A loss of {best_loss.year_extinction:,.0f} with extinction and {best_loss.year:,.0f} without,
    against {loss.actual:,.0f} for the actual lockdown of April and May in the same model:
    {gain_over_actual_pct.extinction:.0f}% and {gain_over_actual_pct:.0f}% less.
  certainty: >-
    Both plans are proved best for this model, with the paper's economic cost read as a daily rate,
    and our own fit gives the same ones. But the model
    rests on six days of reports and leaves out the measures of March, so its outbreak is far
    larger than the real one and is no verdict on the city. The threshold of extinction is our
    assumption. With three times the initial cases the calendar fails, with
    {severe_cases.triggers.calendar.more_cases:,.0f} severe cases; a rule that reopens only once
    cases are gone leaves {severe_cases.triggers.rule.more_cases:,.0f}, after
    {locked_weeks.triggers.rule.more_cases:.0f} weeks.
  figure: actual-and-best

standard_outputs: false

figures:
  model: {caption: "The model's compartments and flows (the paper's Figure 1).", diagram: true}
  fig2-compartments:
    caption: The outbreak (the paper's Figure 2). We assume that it shows no lockdown.
    panels:
      - title: The whole city
        layers:
          <<: &open {from: scenarios.plans.trajectories, where: {case: open}, keep: day <= 91}
          y: [S, E, infectious, R]
      - title: Severe cases
        layers: {<<: *open, y: H, color: 4, label: Severe}
  fig3-distress:
    topic: model
    caption: >-
      The distress of one unbroken lockdown (the paper's Figure 3). The paper sets this curve by
      observation, and fits it to no data.
    panels:
      x_label: Length of the lockdown (weeks)
      y_label: Distress
      layers:
        - &distress
          <<: *open
          compute: {weeks: day / 7, curve: logistic(distress_slope * day / 7 - distress_offset)}
          keep: day <= 70
          x: weeks
          y: curve
          color: 0
          label: ""
        - {<<: *distress, keep: 0 < day <= 70 and day % 7 == 0, mark: points}
  fig4-elbow:
    topic: fits
    caption: >-
      The least error on windows of growing length (the paper's Figure 4), and the fit at the
      elbow: the foot of the climb, which a logarithmic scale shows. The first date,
      and matching the number infectious to daily reports, are our reading.
    panels:
      - title: Error by window
        log_y: true
        x_label: Last day fitted (1 March is day 0)
        y_label: Least mean squared percentage error
        layers:
          - &windows {from: fits.elbow.search, x: last_day_fitted, y: loss, compute: {last_day_fitted: last_day}, mark: line_points, color: gray, label: ""}
          - {<<: *windows, keep: chosen, mark: points, color: 1, label: Elbow}
      - title: Fit at the elbow
        log_y: true
        y_label: People
        layers:
          - {<<: &curves {from: fits.elbow.curves, keep: 0 <= day <= 14}, y: fitted, color: 0, label: "Infectious, our fit"}
          - {<<: *open, keep: day <= 14, y: infectious, color: 2, dashed: true, label: "Infectious, published values"}
          - {<<: *curves, y: observed, mark: points, color: black, label: Reported a day}
  plans-13w:
    caption: >-
      The published 13-week plans (Table 3), whose ends are cut off in our copy, and the best of
      all 8,192, at the printed economic cost and with that cost read as a daily rate.
    paper: weekly_lockdown.displays:plan_figure
    uses: [problems.13w]
    options:
      problem: 13w
      cases: {13w_printed: Best at the printed cost, 13w: Best at 7 × that cost}
      published: &table_3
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
  plans-52w:
    caption: >-
      The best 52-week plans, at seven times the printed economic cost. The long lockdown in (a) is an artifact: it leaves a tiny fraction of
      a person infected, whose outbreak comes after the last week. Extinction is our addition.
    paper: weekly_lockdown.displays:plan_figure
    uses: [problems.52w]
    options:
      problem: 52w
      cases: {52w: Without extinction, 52w_extinction: With extinction}
  actual-and-best:
    caption: >-
      Shanghai's actual lockdown beside the best plan for a year, with extinction, which is our
      addition. The model leaves out the measures of March, so its outbreak is far larger than the
      reported one.
    panels:
      - title: The model's outbreak
        log_y: true
        y_label: Infectious (people)
        x_range: [2022-03-01, 2022-09-01]
        y_range: [0.5, 3.0e+7]
        layers:
          - {from: scenarios.plans.trajectories, where: {case: open}, y: infectious, color: gray, label: No lockdown}
          - {from: scenarios.plans.trajectories, where: {case: actual_extinction}, y: infectious, color: 1, label: Actual lockdown}
          - {from: problems.year.trajectories, where: {case: year_extinction}, y: infectious, color: 0, label: Best plan}
      - title: What the city reported
        y_label: New cases a day
        x_range: [2022-03-01, 2022-09-01]
        layers: {from: data.cases, y: value, color: black, label: Reported}
      - title: Loss in a year
        layers:
          from: scenarios.plans.outcomes
          where: {case: [open, actual_extinction, intermittent, four_weeks, four_weeks_extinction]}
          x: case
          y: loss
          mark: ranked
          color: 5
    columns: 1
  genetic-excess:
    caption: >-
      Each run of the paper's genetic algorithm, and of our default, against the optimum of
      its ratio of weights over 52 weeks.
    panels:
      facet: case
      x_label: Least loss
      y_label: Excess loss (%)
      layers:
        - {<<: &runs {from: analyses.genetic.details, x: optimum, y: excess, mark: points}, where: {search: paper}, color: 1, label: The paper's algorithm}
        - {<<: *runs, where: {search: strong}, color: 0, label: Our default}
  fronts:
    caption: >-
      The plans that no other beats on economic cost, distress and severe cases at once, without
      extinction. Low counts are waves that come after the last week.
    panels:
      - title: 13 weeks, from all 8,192 plans
        log_y: true
        layers: &points {from: analyses.front_13w.summary, mark: points, x: economic_cost, y: severe_cases, z: distress}
      - title: 52 weeks, by NSGA-II (heuristic)
        log_y: true
        layers: {<<: *points, from: analyses.front_52w.summary}
  triggers:
    caption: >-
      The best trigger rule and the best calendar, both chosen for the epidemic as planned, with
      extinction. A leakier lockdown has 50% more contacts. Where a line ends, the outbreak has died
      out.
    columns: 3
    panels:
      facet: epidemic
      log_y: true
      x_range: [2022-03-01, 2022-06-01]
      y_range: [0.5, 3.0e+7]
      layers:
        - {from: analyses.triggers.details, where: {policy: rule}, y: infectious, color: 0, label: Trigger rule}
        - {from: analyses.triggers.details, where: {policy: calendar}, y: infectious, color: 1, dashed: true, label: Fixed calendar}

tables:
  table2-parameters:
    caption: The model's parameters (the paper's Table 2).
    rows: {from: parameters}
  elbow:
    caption: >-
      The best point of the grid for each window from 1 March. Only the range of contacts is the
      paper's.
    rows: {from: fits.elbow.search}
    columns: [last_day, loss, contacts_open, initial_exposed, initial_infectious, chosen]
    headers: {last_day: Last day fitted, loss: Mean squared percentage error, chosen: Elbow}
  table3-plans:
    caption: >-
      The best 13-week plan for each ratio of weights, at seven times the printed economic cost. A 1
      is a week of lockdown. The published plans are cut off in our copy, so their beginnings are compared.
    paper: weekly_lockdown.displays:plan_table
    uses: [problems.13w]
    options: {problem: 13w, case: 13w, published: *table_3}
    columns: [weights, published, plan, same, loss, severe_cases]
    headers: {plan: Proved best}
    digits: 6
  table3-printed-cost:
    caption: The same at the economic cost as printed (the paper's Table 3).
    paper: weekly_lockdown.displays:plan_table
    uses: [problems.13w]
    options: {problem: 13w, case: 13w_printed, published: *table_3}
    columns: [weights, published, plan, same, loss, severe_cases]
    headers: {plan: Proved best}
    digits: 6
  optima-13w:
    caption: >-
      The best 13-week plans, on the published values and on our fit. Extinction is our addition.
    rows: {from: problems.13w.outcomes}
    columns: [basis, case, plan, quality, loss, locked_weeks, severe_cases, note]
    digits: 6
  optima-52w:
    caption: The best 52-week plans. Extinction is our addition.
    rows: {from: problems.52w.outcomes}
    columns: [case, plan, quality, loss, locked_weeks, severe_cases, note]
    digits: 6
  optima-52w-printed-cost:
    caption: The best 52-week plans at the economic cost as printed. Extinction is our addition.
    rows: {from: problems.52w_printed.outcomes}
    columns: [case, plan, quality, loss, locked_weeks, severe_cases, note]
    digits: 6
  actual-and-best:
    caption: >-
      A year under the best plan, Shanghai's actual lockdown and the paper's plans, on the published
      values and on our fit. Extinction is our addition.
    rows: [{from: problems.year.outcomes}, {from: scenarios.plans.outcomes}]
    columns: [case, basis, loss, locked_weeks, distress, severe_cases]
  genetic-excess:
    caption: >-
      How far each genetic algorithm falls short of the 52-week optima, over all 25 ratios
      of weights. The paper does not say how it pairs parents; we pair them at random.
    rows: {from: analyses.genetic.summary}
    headers:
      median_excess: Median excess loss (%)
      worst_excess: Worst excess loss (%)
      simulations: Simulations a run
    digits: 3
  front-13w: analyses.front_13w
  front-52w: analyses.front_52w
  triggers:
    caption: >-
      The best trigger rule and the best calendar, both chosen for the epidemic as planned, with
      extinction. The rule reads the number infectious at the end of each week. A leakier lockdown
      has 50% more contacts.
    rows: {from: analyses.triggers.summary}
    columns: [epidemic, policy, loss, locked_weeks, severe_cases, above, below, quality]
    headers: {above: Lock down at or above, below: Reopen at or below}
