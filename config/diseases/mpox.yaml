format: 1
title: Mpox of 2022 (clade II)
parameters:
  r0:
    value: 1.8
    range: [1.3, 2.5]
    evidence: published
    source: >-
      R at the start, pooled in a review of the 2022 outbreaks, doi:10.1007/s15010-023-02133-5. It
      holds mostly for men who have sex with men, so give the population at risk, not a country's.
      The range is assumed.
  latent_days:
    value: 7.6
    evidence: published
    source: >-
      The incubation period in Diaz Brochero 2025, doi:10.1136/bmjgh-2024-016906.
  infectious_days:
    value: 4.9
    range: [1.5, 9.7]
    evidence: derived
    source: >-
      A generation time of 12.5 days (7.5 to 17.3; Diaz Brochero 2025) less the latent period.
  reporting_share:
    value: 0.6
    range: [0.3, 0.9]
    evidence: assumed
    source: >-
      Mild cases are missed.
  hospital_share:
    value: 0.06
    range: [0.035, 0.1]
    evidence: published
    source: >-
      From a review of the 2022 outbreaks, doi:10.1007/s15010-023-02133-5. The range is widened
      from 0.04 to 0.09.
  fatality_share:
    value: 0.0003
    range: [0.0001, 0.002]
    evidence: published
    source: >-
      20 deaths in over 62,000 cases, doi:10.3390/tropicalmed7100264; the range is assumed. Clade
      I has killed 10.6% (Bunge 2022, The changing epidemiology of human monkeypox): set that for
      it.
  hospital_days:
    value: 7
    range: [3.5, 14]
    evidence: assumed
    source: >-
      Less than half of the 17.5 days that symptoms last.
  report_days:
    value: 10.6
    range: [8.5, 16]
    evidence: derived
    source: >-
      Incubation (7.6 days) plus 3 days, assumed, from the first symptoms to a report.
  admission_days:
    value: 14
    evidence: assumed
    source: >-
      Incubation, and about a week more.
  death_days:
    value: 32
    evidence: assumed
    source: >-
      Incubation, and some weeks of illness.
  years_lost:
    value: 35
    evidence: assumed
    source: >-
      Most who die are young adults.
  immune_days:
    value: 3650
    evidence: assumed
    source: >-
      Reinfection is rare.
  immune_share:
    value: 0
    evidence: assumed
    source: >-
      Set it where people at risk have been vaccinated.
