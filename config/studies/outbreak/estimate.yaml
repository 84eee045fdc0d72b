# The estimate of today: the fit, and draws of its parameters.
additions:
  parameters:
    opening_level: {value: 1, meaning: Level of the first week's reports, unit: people}

fits:
  cases:
    title: Transmission over time
    loss: negative_binomial
    search: {method: likelihood, local_days: 90}
    free:
      growth: {min: -1, max: 1, start: 0, knots: {every: 7, change: 0.06, memory: 16}}
      initial_reports: {min: 0.001, max: 1.0e+8, prior_sd: 2}
      # Case reports say nothing of these two. Their priors carry the doubt into the results.
      r0: {min: 0.5, max: 30, prior_sd: 0.1}
      hospital_share: {min: 0.0001, max: 1, prior_sd: 0.2}

analyses:
  posterior: {title: Parameter draws, method: mcmc, fit: cases}

# Each signal that the study has is fitted. The last of them also says where the fit starts from.
if_given:
  data.deaths:
    parameters:
      opening_level: {data: deaths, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1) / fatality_share
    fits: {cases: {series: {deaths: deaths}, free: {fatality_share: {min: 1.0e-6, max: 1, prior_sd: 0.5}}}}
  data.patients:
    parameters:
      opening_level: {data: patients, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1) / hospital_days / hospital_share
    fits: {cases: {series: {patients: patients}}}
  data.admissions:
    parameters:
      opening_level: {data: admissions, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1) / hospital_share
    fits: {cases: {series: {admissions: admissions}}}
  data.cases:
    parameters:
      opening_level: {data: cases, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1)
    fits: {cases: {series: {reports: cases}}}
  data.cases.kind=active:
    parameters: {initial_reports: "max(opening_level / active_days, 0.1)"}
    fits: {cases: {series: {reports: null, active: cases}}}
    analyses: # MCMC mixes slowly for this fit
      posterior: {title: Parameter draws, method: bootstrap, fit: cases}
  fits.cases.by_region:
    fits: {cases: {jobs: 2}}
    analyses: {posterior: {regions: 3}}
