# The template that `lockdownlab init --model sir` extends: the forecast and the plans of `outbreak`
# on plain SIR, fitted to cases alone. It gives no advice.
format: 1
template: true
title: An analyst's own outbreak, as plain SIR
model: sir
clock: {follows: [cases], first_day: -140}
include: [outbreak/forecast.yaml, outbreak/calendar.yaml]

additions: # plain SIR has no hospital, so the load is taken to follow the infectious
  parameters:
    hospital_share:
      {value: 0.03, meaning: Share of reported cases admitted to hospital, range: [0, 1], assumed: true}
    hospital_days: {value: 10, meaning: Stay in hospital, unit: days, range: [0.1, null], assumed: true}
    open_r0: {value: 2.5, meaning: Reproduction number with no measures, range: [0, null], assumed: true}
    opening_level: {value: 1, meaning: Level of the first week's reports, unit: people}
  observables:
    hospital_load:
      value: 1.0e+5 * reporting_share * hospital_share * removal * hospital_days / population
      meaning: In hospital
      unit: per 100,000

parameters:
  reporting_share: 0.5
  opening_level: {data: cases, mean_of_first: 7}
  initial_infectious: max(opening_level, 0.1) * infectious_days / reporting_share

fits:
  cases:
    title: Transmission over time
    series: {reports: cases}
    loss: negative_binomial
    search: {method: likelihood, local_days: 90}
    free:
      r0: {min: 0.02, max: 30, start: 1, knots: {every: 7, change: 0.3, memory: 20}}
      initial_infectious: {min: 0.01, max: 1.0e+9, prior_sd: 2}
      # Case reports say nothing of these two. Their priors carry the doubt into the results.
      open_r0: {min: 0.5, max: 30, prior_sd: 0.1}
      hospital_share: {min: 0.0001, max: 1, prior_sd: 0.2}

analyses:
  posterior: {title: Parameter draws, method: bootstrap, fit: cases} # MCMC mixes slowly here

if_given:
  model=sir: # what the included files must say differently
    scenarios:
      outlook:
        cases:
          reopened: &lifted {parameters: {reopening: null, r0: "max(r0, open_r0)"}}
          halved: *lifted
    problems: {policy: *lifted, safe-policy: *lifted}
    analyses:
      backtest: {origin_as: null}
      sensitivity: {ranges: {r0: null, open_r0: 1.25}}
  data.cases.kind=active:
    parameters:
      infectious_days: 14
      initial_infectious: max(opening_level, 1) / reporting_share
    fits: {cases: {series: {reports: null, active: cases}}}
  disease: # in SIR the infectious period is the generation time, and r0 is today's R
    additions:
      parameters:
        generation_days: {value: 7, meaning: Generation time, unit: days, assumed: true}
    parameters: {infectious_days: generation_days, open_r0: r0}
    analyses: {sensitivity: {ranges: {open_r0: null}}}
  fits.cases.by_region:
    fits: {cases: {jobs: 2}}
    analyses: {posterior: {regions: 3}}
