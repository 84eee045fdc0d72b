# For each setting that methods share: a change that must alter each method's results, or be
# refused. `given` is set both before and after the change, and `study` likewise outside the task.
# `steers` asks that the estimate or the plan itself changes, and `elsewhere` allows that all
# methods refuse it in this small study. An analysis's name gives changes to it for this probe. A
# text says why the setting has no probe.

task: &task
  title: Only readers see it.
  note: Only readers see it.
  jobs: By design no result depends on it; tests/workflow checks that.
  optional: It says what a run does if the task fails, whatever its method.
  parameters: {then: {parameters: {recovery_rate: 0.1}}, steers: true}

fits:
  <<: *task
  search: It selects the method.
  series: Its own settings follow.
  free: Its own settings follow.
  from: {then: {from: 8}, steers: true}
  until: {then: {until: 20}, steers: true}
  loss: {then: {loss: squared}, steers: true}
  by_region: {then: {by_region: true}}
  series.data: {then: {series: {reports: {data: others}}}, steers: true}
  series.by: {then: {series: {reports: {by: age}}}, elsewhere: true}
  series.scale: {then: {series: {reports: {scale: 9}}}}
  series.cumulative: {then: {series: {reports: {cumulative: true}}}, steers: true}
  series.zero_before: {then: {series: {reports: {zero_before: true}}}, steers: true}
  series.every: {then: {series: {reports: {every: 7}}}}
  series.family: {then: {series: {reports: {family: poisson}}}, steers: true}
  series.dispersion: {then: {series: {reports: {dispersion: 3}}}, steers: true}
  series.delay: {then: {series: {reports: {delay: [0, 0.5, 0.5]}}}, steers: true}
  series.ascertainment: {then: {series: {reports: {ascertainment: 0.3}}}, steers: true}
  series.weekday: {then: {series: {reports: {weekday: true}}}, steers: true}
  series.completeness: {then: {series: {reports: {completeness: [0.5]}}}, steers: true}
  series.robust: {then: {series: {reports: {robust: true}}}, steers: true}
  free.min: {then: {free: {r0: {min: 2.9}}}, steers: true}
  free.max: {given: {parameters: {r0: 1.5}}, then: {free: {r0: {max: 2}}}, steers: true}
  free.start: {then: {free: {r0: {start: 4}}}}
  free.first_try: {then: {free: {r0: {first_try: 4}}}}
  free.step: {then: {free: {r0: {step: 0.7}}}, steers: true}
  free.prior_sd: {then: {free: {r0: {prior_sd: 0.01}}}, steers: true}
  free.knots: {then: {free: {r0: {knots: {change: 0.2}}}}, steers: true}
  free.by_region: {then: {free: {r0: {by_region: true}}}, elsewhere: true}

experiment: &experiment
  <<: *task
  runs_on: {study: {fits: {f: {series: {reports: cases}, parameters: {recovery_rate: 0.1}}}}, then: {runs_on: f}}
  regions: {then: {regions: [north]}, elsewhere: true}
  solver: {then: {solver: {tolerance: 1.0e-13, steps_per_day: 3}}}
  geography: {then: {geography: {data: fewer}}, steers: true}
  days: {then: {days: 25}, steers: true}
  start_from: {then: {start_from: 4}, steers: true}
  constants: {then: {constants: {weight: 2}}}
  outcomes: {then: {outcomes: [left, gain, peak]}}
  report_as: {then: {report_as: {left: remaining}}}
  metrics: {then: {metrics: false}}
  record: {then: {record: [S]}}
  cases: Its own settings follow.
  cases.label: Only readers see it.
  cases.parameters: {then: {cases: {a: {parameters: {recovery_rate: 0.1}}}}, steers: true}
  cases.constants: {then: {cases: {a: {constants: {weight: 2}}}}}
  cases.counterfactual:
    then: {cases: {a: {counterfactual: {measures: r0, end_on: 5, without: {r0: 2.5}}}}}
    steers: true
  grid: {then: {grid: {recovery_rate: [0.1]}}, steers: true}
  name: {then: {name: "the_{case}"}}

scenarios:
  <<: *experiment
  baseline:
    given: {outcomes: [saved], baseline: a, cases: {b: {parameters: {openness: 0.5}}}}
    then: {baseline: b}
    sobol: {outcomes: [saved]}
  from_baseline:
    given: {baseline: b, cases: {b: {parameters: {openness: 0.5}}}}
    then: {from_baseline: {initial_infectious: left}}
  draws: {then: {draws: drawn}}
  interval: {then: {interval: 0.5}, elsewhere: true}
  running_totals: {then: {running_totals: true}}
  pool: {then: {pool: true}, elsewhere: true}

problems:
  <<: *experiment
  search: It selects the method.
  decide: Its own settings follow.
  limits: Its own settings follow.
  robust: Its own settings follow.
  minimize: {then: {minimize: left, maximize: null}, steers: true}
  maximize: {then: {maximize: loss}, steers: true}
  baseline: {then: {baseline: {openness: 0.5}}}
  plan_metrics: {then: {plan_metrics: true}}
  decide.levels: {then: {decide: {openness: {levels: [0.1, 0.45]}}}, steers: true}
  decide.min: {then: {decide: {openness: {min: 0.9}}}, steers: true}
  decide.max: {then: {decide: {openness: {max: 0.3}}}, steers: true}
  decide.every:
    given: &periods {decide: {openness: {every: 7, periods: 2, by_region: false}}}
    then: {decide: {openness: {every: 9}}}
    triggers: {relaxed: 1, strict: 0, between: [150, 300]}
  decide.periods: {given: *periods, then: {decide: {openness: {periods: 3}}}}
  decide.from: {given: *periods, then: {decide: {openness: {from: 5}}}}
  decide.by_region: {then: {decide: {openness: {by_region: false}}}, steers: true}
  decide.by_group:
    given: {decide: {openness: {by_region: false}}}
    then: {decide: {openness: {by_group: true}}}
    steers: true
  decide.by: {then: {decide: {openness: {by: age}}}, elsewhere: true}
  decide.max_change: {given: *periods, then: {decide: {openness: {max_change: 0.01}}}, steers: true}
  decide.before:
    given: &slow {decide: {openness: {every: 7, periods: 2, by_region: false, max_change: 0.1}}}
    then: {decide: {openness: {before: 0}}}
    steers: true
  decide.after: {given: *slow, then: {decide: {openness: {after: 0}}}, steers: true}
  limits.max: {then: {limits: {left: {max: 450}}}, steers: true}
  limits.min: {given: {maximize: loss}, then: {limits: {output: {min: 1}}}, steers: true}
  robust.draws: {then: {robust: drawn}}
  robust.share: {given: &robust {robust: {draws: drawn, share: 0.2}}, then: {robust: {share: 1}}}
  robust.sample: {given: *robust, then: {robust: {sample: 5}}}
  robust.confidence:
    given: {robust: {draws: drawn, share: 0.6, confidence: 0.9999}}
    then: {robust: {confidence: 0.5}}
