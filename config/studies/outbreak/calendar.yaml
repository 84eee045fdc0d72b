# Side questions: plans for the next 26 weeks that start from all measures lifted, and what drives
# them. None of them feeds the advice, and none can stop a run.
additions:
  parameters:
    total_population:
      {value: {sum_over_regions: population}, meaning: Population of all regions, unit: people}

constants:
  beds_per_100k: 50 # beds for this disease; `beds` gives them in all instead
  # The % of a year's output lost in a week with all transmission stopped. Stopping 85% then loses
  # 28% of output while it lasts, the median for the hardest strategy of the DAEDALUS model.
  weekly_cost_pct: 0.75
  distressing_restriction: 0.4 # a day counts as distress if more than this is stopped

assumptions:
  weekly_cost_pct: The % of a year's output that is lost in a week with all transmission stopped.
  distressing_restriction: A day counts as one of strict measures if more than this share is stopped.

outcomes:
  cases: {of: reports, take: sum, from: 1, meaning: Reported cases, unit: people}
  cases_averted: {formula: baseline(cases) - cases, meaning: Cases averted, unit: people}
  peak_load: {of: hospital_load, take: max, meaning: Peak in hospital, unit: "per 100,000"}
  cost:
    of: weekly_cost_pct / 7 * restriction**2 # the strictest measures cost the most
    take: sum
    from: 1
    meaning: Cost
    unit: "% of a year's output"
  distress:
    of: restriction > distressing_restriction
    take: sum
    from: 1
    meaning: Time under strict measures
    unit: days

scenarios:
  outlook:
    title: The next 26 weeks, with no reviews
    optional: true
    runs_on: cases
    start_from: 0
    days: 183
    draws: posterior
    outcomes: [cases, cases_averted, peak_load, cost]
    record: [hospital_load, reports]
    baseline: reopened
    cases:
      reopened: {label: All measures lifted, parameters: {reopening: 1}}
      unchanged: {label: Transmission as at the last report}
      halved:
        label: Lifted, then transmission halved
        parameters: {reopening: 1, restriction: 0.5}

problems:
  policy: &policy
    title: The cheapest restrictions that keep within the beds, once today's measures are lifted
    note: >-
      Not the advice. A restriction here counts from all measures lifted, not from today's; the plan
      is never reviewed, counts no deaths, and ignores what follows its 26 weeks.
    optional: true
    runs_on: cases
    start_from: 0
    days: 183
    parameters: {reopening: 1}
    decide:
      restriction: {min: 0, max: 0.8, every: 14, periods: 13}
    minimize: cost
    limits: {peak_load: beds_per_100k}
    outcomes: [cases, distress]
    record: [hospital_load, reports]
    search: {method: control, starts: 1}
  safe-policy:
    <<: *policy
    title: The search for the cheapest calendar whose beds suffice with 95% probability
    robust: {draws: posterior, share: 0.95, sample: 160}

analyses:
  posterior: {optional: true} # the advice and the weekly forecast make their own draws
  forecast: {optional: true}
  profiles: {title: Which parameters the data determine, method: profiles, fit: cases, optional: true}
  sensitivity:
    title: Which assumptions drive the peak after reopening
    optional: true
    method: sobol
    scenarios: outlook
    outcomes: [peak_load]
    ranges: {r0: 1.25, reporting_share: 1.5, hospital_share: 1.5, hospital_days: 1.4} # factors
  trigger:
    title: The cheapest rule of locking down and reopening that is as safe as the calendar
    note: Not the advice. Like the calendar, it counts from all measures lifted.
    optional: true
    method: triggers
    problem: safe-policy
    every: 7
    separation: 2
    points: 9
  trade-offs:
    title: Plans that none beats on cost, distress and the hospital peak together
    note: >-
      Not the advice. These plans count from all measures lifted, and take the estimates as exact.
      Many would overwhelm the beds: they are here to show what each peak costs.
    optional: true
    method: pareto
    problem: policy
    minimize: [cost, peak_load, distress]
    ignore_limits: peak_load
    every: 28

tables:
  calendar:
    caption: >-
      Not the advice: the cheapest safe calendar from all measures lifted or, if there is none, the
      nearest attempt.
    rows: {from: problems.safe-policy.plans, where: {case: safe-policy}}
    columns: [first_day, last_day, value]
    headers: {value: "Share of transmission stopped, today's measures included"}
    digits: 2

if_given:
  # The rule watches a number that the study's own data report, and cases if there are any.
  data.deaths: {analyses: {trigger: {watch: deaths}}}
  data.patients: {analyses: {trigger: {watch: patients}}}
  data.admissions: {analyses: {trigger: {watch: admissions}}}
  data.cases: {analyses: {trigger: {watch: reports}}}
  data.cases.kind=active: {analyses: {trigger: {watch: active}, posterior: {optional: true}}}
  constants.beds: # each region has its share of them, by population
    constants: {beds_per_100k: null}
    problems:
      policy: &within_beds {limits: {peak_load: 1.0e+5 * beds / total_population}}
      safe-policy: *within_beds
  data.population:
    parameters: {population: {data: population, column: population}}
    fits: {cases: {by_region: true}}
  fits.cases.by_region: # these plans are slow, so only the three largest outbreaks get them
    scenarios: {outlook: {regions: 3}}
    problems: {policy: {regions: 3}, safe-policy: {regions: 3}}
    analyses: {profiles: {regions: 3}}
    tables: {calendar: {columns: [region, first_day, last_day, value]}}
