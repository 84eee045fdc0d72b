format: 1
title: SARS of 2003
parameters:
  r0:
    value: 2.16
    range: [1.1, 4.59]
    evidence: published
    source: >-
      Median of 27 estimates in the epireview database. The range is that of the studies in
      Morgenstern 2025, SARS mathematical models and disease parameters: a systematic review.
  latent_days:
    value: 4.74
    evidence: published
    source: >-
      Median of 4 estimates in the epireview database.
  infectious_days:
    value: 3.66
    range: [2.3, 6]
    evidence: derived
    source: >-
      A serial interval of 8.4 days (Lipsitch 2003) less the latent period. People shed the virus
      for longer, but in isolation.
  reporting_share:
    value: 0.87
    range: [0.65, 1]
    evidence: assumed
    source: >-
      All who have symptoms, 87% in the DAEDALUS model's uncited inputs.
  hospital_share:
    value: 0.9
    range: [0.6, 1]
    evidence: assumed
    source: >-
      Nearly every reported case is isolated in hospital.
  fatality_share:
    value: 0.109
    range: [0.06, 0.19]
    evidence: published
    source: >-
      Morgenstern 2025. The range is assumed.
  hospital_days:
    value: 20.4
    range: [14.8, 23.1]
    evidence: published
    source: >-
      Median of 14 estimates in the epireview database, with its quartiles.
  report_days:
    value: 7.6
    range: [6, 10]
    evidence: derived
    source: >-
      Cases are taken to be reported on admission.
  admission_days:
    value: 7.6
    range: [7, 8.3]
    evidence: derived
    source: >-
      Incubation (4 days in Lessler 2009, doi:10.1016/S1473-3099(09)70069-6) plus 3.6 days to
      admission (epireview).
  death_days:
    value: 25
    range: [16.8, 27.7]
    evidence: derived
    source: >-
      Incubation plus 21 days to death (epireview).
  years_lost:
    value: 20
    evidence: assumed
    source: >-
      Most who die are over 60.
  immune_days:
    value: 1000
    evidence: assumed
    source: >-
      Immunity outlasts an outbreak.
  immune_share:
    value: 0
    evidence: assumed
    source: >-
      The virus does not circulate.
