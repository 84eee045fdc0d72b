# yaml-language-server: $schema=../schemas/study.json
# Every line marked YOURS holds an assumption, not an estimate. Set it before you trust a result.
format: 1
title: Which restrictions keep hospitals within their beds after the last report?
model: seir-hospital
clock: {start: 2024-02-29}
effort: 1 # multiplies every sample size; use 10 for publication

data:
  cases:
    file: "data/one.csv"
    kind: "daily"
    ends: &last 2024-04-11 # when new reports arrive, move this date and the one marked &next

parameters:
  population: 1000000
  reporting_share: 0.5 # YOURS: share of infections that are reported
  latent_days: 3 # YOURS
  infectious_days: 3 # YOURS
  immune_days: 365 # YOURS
  imported_reports: 0.1 # YOURS: cases a day from outside, after the last report
  hospital_share: 0.03 # YOURS: share of reported cases admitted
  hospital_days: 10 # YOURS
  r0: 2.5 # YOURS: reproduction number with no measures and no immunity
  last_report: *last

constants:
  beds_per_100k: 50 # YOURS: beds for this disease, per 100,000 people
  weekly_cost_pct: 1 # YOURS: % of a year's output lost in a week with all transmission stopped
  distressing_restriction: 0.4 # YOURS: a day counts as distress if more than this is stopped

outcomes: # of the 26 weeks after the data
  cases: {of: reports, take: sum, from: &next 2024-04-12, meaning: Reported cases, unit: people}
  cases_averted: {formula: baseline(cases) - cases, meaning: Cases averted, unit: people}
  peak_load: {of: hospital_load, take: max, meaning: Peak in hospital, unit: "per 100,000"}
  cost:
    of: weekly_cost_pct / 7 * restriction**2 # YOURS: the strictest measures cost the most
    take: sum
    from: *next
    meaning: Cost
    unit: "% of a year's output"
  distress:
    of: restriction > distressing_restriction
    take: sum
    from: *next
    meaning: Time under strict measures
    unit: days

fits:
  cases:
    title: Transmission over time
    series: {reports: cases}
    loss: negative_binomial
    search: {method: likelihood, local_days: 90}
    free:
      growth: {min: -1, max: 1, start: 0, knots: {every: 7, change: 0.06, memory: 16}}
      initial_reports: {min: 0.001, max: 1200, start: 7.6, prior_sd: 2}
      # Case reports say nothing of these two. Their priors carry your doubt into the results.
      r0: {min: 0.5, max: 20, prior_sd: 0.1} # YOURS: 0.1 is about ±20%
      hospital_share: {min: 0.0001, max: 1, prior_sd: 0.2} # YOURS

scenarios:
  outlook:
    title: The next 26 weeks
    runs_on: cases
    start_from: *last
    days: 183
    draws: posterior
    outcomes: [cases, cases_averted, peak_load, cost]
    record: [hospital_load, reports]
    baseline: reopened
    cases:
      reopened: {label: All measures lifted, parameters: {reopening: 1}}
      unchanged: {label: Transmission as at the last report}
      halved: {label: "Lifted, then transmission halved", parameters: {reopening: 1, restriction: 0.5}}

problems:
  policy: &policy
    title: The cheapest restrictions that keep within the beds, once today's measures are lifted
    runs_on: cases
    start_from: *last
    days: 183
    parameters: {reopening: 1}
    decide:
      # YOURS: the most that can be stopped. Keep every × periods at one less than the days above.
      restriction: {min: 0, max: 0.8, every: 14, periods: 13}
    minimize: cost
    limits: {peak_load: beds_per_100k}
    outcomes: [cases, distress]
    record: [hospital_load, reports]
    search: control
  safe-policy:
    <<: *policy
    title: The search for the cheapest calendar whose beds suffice with 95% probability
    robust: {draws: posterior, share: 0.95} # YOURS

analyses:
  posterior:
    title: Parameter draws
    method: mcmc # or bootstrap
    fit: cases
  forecast:
    title: Reports to expect, with 90% bands
    method: bands
    fit: cases
    draws: posterior
    ahead: 28
  backtest:
    title: How past forecasts would have fared
    method: backtest
    fit: cases
    ahead: 14
    origin_as: last_report
  profiles:
    title: Which parameters the data determine
    method: profiles
    fit: cases
  sensitivity:
    title: Which assumptions drive the peak after reopening
    method: sobol
    scenarios: outlook
    outcomes: [peak_load]
    ranges: # YOURS
      r0: [2, 3]
      reporting_share: [0.3, 0.7]
      hospital_share: [0.02, 0.045]
      hospital_days: [7, 14]
  trigger:
    title: The cheapest rule of locking down and reopening that is as safe as the calendar
    method: triggers
    problem: safe-policy
    watch: reports
    every: 7 # YOURS: days between reviews
    points: 12
  trade-offs:
    title: "Plans that none beats on cost, distress and the hospital peak together"
    note: These plans ignore the beds, to show what each peak costs. Many would overwhelm them.
    method: pareto
    problem: policy
    minimize: [cost, peak_load, distress]
    ignore_limits: peak_load

tables:
  calendar:
    caption: The cheapest safe calendar or, if there is none, the nearest attempt.
    rows: {from: problems.safe-policy.plans, where: {case: safe-policy}}
    columns: [first_day, last_day, value]
    headers: {value: Share of transmission stopped}
    digits: 2

summary: # opens the report; braces quote metrics.csv
  question: "Which restrictions keep hospitals within their beds for the next 26 weeks?"
  best_policy: "With today's measures lifted and replaced, the cheapest calendar found
    costs {cost.safe-policy:.1f}% of a year's output. The cheapest rule prevents
    {strict.trigger.rule:.0%} of transmission from when daily reports reach
    {above.trigger.rule:,.0f} until they fall to {below.trigger.rule:,.0f},
    and costs {expected_cost.trigger.rule:.1f}%. (Zero means that none is needed,
    and n/a that nothing found is safe enough.)"
  no_policy: "None. No calendar was found that keeps the hospital peak within {beds_per_100k}
    per 100,000 safely enough. With all measures lifted it is {peak_load.reopened:,.1f}.
    The figure shows a failed attempt, not a recommendation."
  gain: "The calendar holds the hospital peak at {peak_load.safe-policy:,.1f} per
    100,000, against {beds_per_100k} beds. With all measures lifted it is {peak_load.reopened:,.1f}
    ({peak_load_low.reopened:,.1f} to {peak_load_high.reopened:,.1f}). Halving
    transmission throughout averts {cases_averted.halved:,.0f} cases ({cases_averted_low.halved:,.0f}
    to {cases_averted_high.halved:,.0f}), and lowers the peak with probability
    {peak_load_below_baseline.halved:.0%}."
  certainty: "On fresh parameter draws, beds run out in {violation_share.safe-policy:.0%}
    under the calendar, in {violation_share.trigger.rule:.0%} under the rule,
    and in {violation_share.safe-policy.nominal:.0%} under a plan that ignores
    uncertainty. Reports within the 90% bands of past forecasts: {backtest.coverage_90:.0%}.
    All of this rests on the listed assumptions, and a wave far above the beds
    may follow the 26 weeks: see the notes of the optima."
  figure: problems.safe-policy
