format: 1
title: An outbreak in a town
model: town
clock: {start: 2024-02-29, first_day: 0}
data:
  cases: {file: data/cases.csv, kind: daily}
constants: {cost_per_week: 500}
outcomes:
  infected: {of: population - S, meaning: Infections, unit: people}
  closed_days: {of: restriction / 0.6, take: sum, meaning: Days of restriction, unit: days}
  loss: {formula: infected + cost_per_week * closed_days / 7, meaning: Loss}
fits:
  early:
    series: {reports: cases}
    free: {r0: {min: 1, max: 5}}
    search: {method: least_squares, starts: 2}
scenarios:
  options:
    runs_on: early
    days: 43
    outcomes: [infected]
    record: [I]
    cases:
      open: {}
      closed: {parameters: {restriction: 0.3}}
problems:
  weeks:
    runs_on: early
    days: 43
    decide: {restriction: {levels: [0, 0.6], every: 7, periods: 6}}
    minimize: loss
    record: [I]
    search: enumeration
analyses:
  growth: {method: growth, data: cases}
metrics:
  averted: "{infected.open} - {infected.closed}"
claims:
  - {claim: The outbreak is growing, source: Made up, computed: r0.early, published: 1, relation: above}
standard_outputs: false
figures: {options: scenarios.options}
