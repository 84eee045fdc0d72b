format: 1
title: Ebola virus disease
parameters:
  r0:
    value: 1.76
    range: [1.32, 2.2]
    evidence: published
    source: >-
      Median of 91 estimates in the epireview database, with its quartiles.
  latent_days:
    value: 8.5
    evidence: published
    source: >-
      The incubation period in Nash 2024, doi:10.1016/S1473-3099(24)00374-8. People are not
      infectious before their symptoms.
  infectious_days:
    value: 6.9
    range: [4.7, 9]
    evidence: derived
    source: >-
      A serial interval of 15.4 days (Nash 2024) less the latent period.
  reporting_share:
    value: 0.7
    range: [0.4, 0.95]
    evidence: assumed
    source: >-
      The illness is severe, but some die at home unreported.
  hospital_share:
    value: 0.9
    range: [0.6, 1]
    evidence: assumed
    source: >-
      Every reported case needs an isolation bed, unless found after death.
  fatality_share:
    value: 0.708
    range: [0.5, 0.85]
    evidence: published
    source: >-
      WHO Ebola Response Team 2014, doi:10.1056/NEJMoa1411100. The range, for other outbreaks and
      care, is assumed.
  hospital_days:
    value: 7
    range: [4.3, 11.2]
    evidence: published
    source: >-
      Median of 19 estimates in the epireview database. The range runs from the stay of those who
      die to that of survivors (WHO Ebola Response Team 2015, doi:10.1056/NEJMc1414992).
  report_days:
    value: 13
    range: [11, 17]
    evidence: derived
    source: >-
      Cases are taken to be reported on admission.
  admission_days:
    value: 13
    range: [12.5, 13.5]
    evidence: derived
    source: >-
      Incubation plus 4.5 days to admission (epireview).
  death_days:
    value: 17.8
    range: [17, 18.6]
    evidence: derived
    source: >-
      Incubation plus 9.3 days to death (Nash 2024).
  years_lost:
    value: 35
    evidence: assumed
    source: >-
      Most who die are young adults.
  immune_days:
    value: 3650
    evidence: assumed
    source: >-
      Survivors are immune for many years.
  immune_share:
    value: 0
    evidence: assumed
    source: >-
      Earlier outbreaks reached few people.
