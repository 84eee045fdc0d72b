format: 1
title: Pandemic influenza like that of 2009
parameters:
  r0:
    value: 1.46
    range: [1.2, 2.27]
    evidence: published
    source: >-
      Median of studies in Biggerstaff 2014, doi:10.1186/1471-2334-14-480. It includes earlier
      immunity. The range reaches the upper quartile for 1918.
  latent_days:
    value: 1.1
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs.
  infectious_days:
    value: 1.6
    range: [0.9, 2.4]
    evidence: derived
    source: >-
      A generation time of 2.7 days (Lessler 2009, doi:10.1056/NEJMoa0906089) less the latent
      period.
  reporting_share:
    value: 0.3
    range: [0.08, 0.67]
    evidence: assumed
    source: >-
      About half of the 67% who have symptoms in the DAEDALUS model's uncited inputs.
  hospital_share:
    value: 0.0052
    range: [0.002, 0.02]
    per_infection: true
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs for 2009, averaged evenly over ages 0 to 79. For
      1918 they give 0.12.
  fatality_share:
    value: 0.0014
    range: [0.0003, 0.005]
    per_infection: true
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs for 2009, averaged evenly over ages 0 to 79. For
      1918 they give 0.015.
  hospital_days:
    value: 5
    range: [3.5, 8]
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs.
  report_days:
    value: 4.4
    range: [3, 7]
    evidence: derived
    source: >-
      Incubation (1.4 days in Lessler 2009) plus 3 days, assumed, from the first symptoms to a
      report.
  admission_days:
    value: 3.6
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs: the latent period, and 2.5 days more.
  death_days:
    value: 8.6
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs: admission, and 5 days more.
  years_lost:
    value: 25
    evidence: assumed
    source: >-
      Pandemic strains kill younger people than seasonal ones do.
  immune_days:
    value: 730
    evidence: assumed
    source: >-
      Immunity outlasts a wave.
  immune_share:
    value: 0
    evidence: derived
    source: >-
      Earlier immunity is already counted in r0.
