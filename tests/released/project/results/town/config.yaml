# The settings behind these results, with the model and any parent merged in.
format: 1
title: An outbreak in a town
model:
  parameters:
    population:
      meaning: Population
      unit: people
      value: 200000.0
      range: [0.0, null]
      assumed: false
    r0:
      meaning: Reproduction number
      value: 2.0
      range: [0.0, null]
      assumed: false
    infectious_days:
      meaning: Infectious period
      unit: days
      value: 7.0
      range: [null, null]
      assumed: true
    restriction:
      meaning: Share of transmission prevented
      value: 0.0
      range: [0.0, 1.0]
      assumed: false
  compartments:
    S: {meaning: Susceptible, initial: population - I}
    I: {meaning: Infectious, initial: '30'}
    R: {meaning: Removed, initial: '0'}
  flows:
    infection: {from: S, to: I, rate: r0 / infectious_days * (1 - restriction) * S * I / population}
    removal: {from: I, to: R, rate: I / infectious_days}
  observables:
    reports: {meaning: Reported cases, unit: people a day, sum: infection}
  format: 1
  title: SIR in a town
  time: continuous
additions: {}
clock: {start: '2024-02-29', first_day: 0}
seed: 1
effort: 1.0
solver: {tolerance: 1e-06, steps_per_day: 1}
data:
  cases: {file: data/cases.csv, kind: daily, scale: 1.0, sum_regions: false, falling: fewest, 
      duplicates: refuse}
constants: {cost_per_week: 500.0}
outcomes:
  infected: {meaning: Infections, unit: people, of: population - S, take: last, over_regions: sum}
  closed_days: {meaning: Days of restriction, unit: days, of: restriction / 0.6, take: sum, 
      over_regions: sum}
  loss: {meaning: Loss, take: last, over_regions: sum, formula: infected + cost_per_week * 
      closed_days / 7}
fits:
  early:
    jobs: 1
    series:
      reports: {data: cases, scale: 1.0, cumulative: false, zero_before: false, every: 1}
    free:
      r0: {min: 1.0, max: 5.0}
    loss: squared
    search: {method: least_squares, starts: 2, spread: 0.3, tolerance: 1e-06, evaluations: 1000}
    by_region: false
scenarios:
  options:
    jobs: 1
    runs_on: [early]
    days: 43
    outcomes: [infected]
    metrics: true
    record: [I]
    cases:
      open: {}
      closed:
        parameters: {restriction: 0.3}
    interval: 0.9
    running_totals: false
    pool: false
problems:
  weeks:
    jobs: 1
    runs_on: [early]
    days: 43
    metrics: true
    record: [I]
    decide:
      restriction:
        levels: [0.0, 0.6]
        min: 0.0
        max: 1.0
        every: 7
        periods: 6
        by_region: false
        by_group: false
    minimize: loss
    plan_metrics: false
    search: {method: enumeration}
analyses:
  growth: {jobs: 1, data: cases, method: growth, window: 7}
metrics:
  averted: {formula: '{infected.open} - {infected.closed}'}
standard_outputs: false
figures:
  options: {standard: scenarios.options}
claims:
- {published: 1.0, claim: The outbreak is growing, source: Made up, computed: r0.early, relation: 
    above}
