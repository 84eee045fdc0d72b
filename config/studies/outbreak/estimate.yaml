# The estimate of today: the fit, and draws of its parameters.
additions:
  parameters:
    opening_level: {value: 1, meaning: Level of the first week's reports, unit: people}

fits:
  cases:
    title: Transmission over time
    loss: negative_binomial
    search: {method: likelihood, unconverged: warn}
    free:
      growth: # R changes by about a tenth in a week, whatever the generation time
        min: -1
        max: 1
        start: 0
        knots: {every: 7, change: 0.1 / (latent_days + infectious_days), memory: 1000}
      initial_reports: {min: 0.001, max: 1.0e+8, prior_sd: 2}
      # The reports say little or nothing of these. Their priors carry the doubt into the results.
      r0: {min: 0.5, max: 30, prior_sd: 0.1}
      reporting_share: {min: 0.001, max: 1, prior_sd: 0.25}
      detection: {min: 0.001, max: 1000, prior_sd: 0.8}
      hospital_share: {min: 0.0001, max: 1, prior_sd: 0.3}
      fatality_share: {min: 1.0e-6, max: 1, prior_sd: 0.35}
      hospital_days: {min: 0.5, max: 100, prior_sd: 0.2}
      infectious_days: {min: 0.3, max: 100, prior_sd: 0.2}
      report_days: {min: 0.5, max: 100, prior_sd: 0.2}
      aim: {min: 0.1, max: 10, prior_sd: 0.3}

analyses:
  posterior: {title: Parameter draws, method: mcmc, fit: cases}

# Each signal that the study has is fitted. The last of them also says where the fit starts from.
if_given:
  data.deaths:
    data: {deaths: {signal: deaths}}
    parameters:
      opening_level: {data: deaths, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1) / fatality_share
    fits:
      cases:
        series: {deaths: {data: deaths, weekday: true, robust: true, ascertainment: 0.03}}
        free:
          death_days: {min: 1, max: 200, prior_sd: 0.15}
          earlier_deaths: {min: 0.01, max: 100, prior_sd: 0.7}
  data.patients:
    data: {patients: {signal: patients}}
    parameters:
      opening_level: {data: patients, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1) / hospital_days / hospital_share
    fits:
      cases:
        series: {patients: {data: patients, robust: true}}
        free:
          admission_days: &admission_days {min: 0.5, max: 100, prior_sd: 0.15}
          earlier_patients: {min: 0.01, max: 100, prior_sd: 0.7}
  data.admissions:
    data: {admissions: {signal: admissions}}
    parameters:
      opening_level: {data: admissions, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1) / hospital_share
    fits:
      cases:
        series: {admissions: {data: admissions, weekday: true, robust: true}}
        free: {admission_days: *admission_days}
  data.cases:
    data: {cases: {signal: cases}}
    parameters:
      opening_level: {data: cases, mean_of_first: 7}
      initial_reports: max(opening_level, 0.1)
    fits:
      cases:
        series: {reports: {data: cases, weekday: true, robust: true, ascertainment: 0.02}}
  data.cases.kind=active:
    parameters: {initial_reports: "max(opening_level / active_days, 0.1)"}
    fits: {cases: {series: {reports: null, active: {data: cases, robust: true}}}}
    analyses: # MCMC mixes slowly for this fit
      posterior: {title: Parameter draws, method: bootstrap, fit: cases}
  fits.cases.by_region:
    fits: {cases: {jobs: 2}}
    analyses: {posterior: {regions: 3}}
