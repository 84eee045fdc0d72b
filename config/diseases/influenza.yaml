format: 1
title: Seasonal influenza
parameters:
  r0:
    value: 1.28
    range: [1.1, 1.55]
    evidence: published
    source: >-
      Median of studies in Biggerstaff 2014, doi:10.1186/1471-2334-14-480. It is R at a season's
      start, so it includes earlier immunity. The range is widened from the quartiles, 1.19 and
      1.37.
  latent_days:
    value: 1.6
    evidence: published
    source: >-
      Cori 2012, doi:10.1016/j.epidem.2012.06.001.
  infectious_days:
    value: 1.3
    range: [0.6, 2]
    evidence: derived
    source: >-
      A generation time of 2.9 days less the latent period. Cori 2012 gives 2.6 days, a US
      household study of 2021-23 (PMC11370535) 3.2, and Vink 2014, doi:10.1093/aje/kwu209, a
      serial interval of 2.2.
  reporting_share:
    value: 0.3
    range: [0.08, 0.67]
    evidence: assumed
    source: >-
      About half of those with symptoms see a doctor. Far fewer are confirmed by a laboratory.
  hospital_share:
    value: 0.0087
    range: [0.004, 0.018]
    per_infection: true
    evidence: derived
    source: >-
      1.3% of cases with symptoms (US CDC, burden of 2018-19), times an assumed 67% of infections
      that cause symptoms.
  fatality_share:
    value: 0.00064
    range: [0.0003, 0.0013]
    per_infection: true
    evidence: derived
    source: >-
      0.0955% of cases with symptoms (US CDC, burden of 2018-19), times an assumed 67% of
      infections that cause symptoms.
  hospital_days:
    value: 5
    range: [3.5, 8]
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs for the influenza of 2009.
  report_days:
    value: 4.4
    range: [3, 7]
    evidence: derived
    source: >-
      Incubation (1.4 days in Lessler 2009, doi:10.1016/S1473-3099(09)70069-6) plus 3 days,
      assumed, from the first symptoms to a report.
  admission_days:
    value: 4.1
    evidence: assumed
    source: >-
      The latent period, and 2.5 days more as in the DAEDALUS model's uncited inputs for the
      influenza of 2009.
  death_days:
    value: 9.1
    evidence: assumed
    source: >-
      Admission, and 5 days more as in the DAEDALUS model's uncited inputs for the influenza of
      2009.
  years_lost:
    value: 12
    evidence: assumed
    source: >-
      Three quarters of the deaths are at 65 or over (US CDC, burden of 2018-19).
  immune_days:
    value: 730
    evidence: assumed
    source: >-
      Immunity outlasts a season.
  immune_share:
    value: 0
    evidence: derived
    source: >-
      Earlier immunity is already counted in r0.
