format: 1
title: COVID-19, Omicron
parameters:
  r0:
    value: 5.9
    range: [3.5, 9]
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs. The pooled effective number is 4.2 in Du 2022,
      Reproduction Number of the Omicron Variant Triples That of the Delta Variant.
  latent_days:
    value: 2.5
    evidence: published
    source: >-
      BA.1, in Li 2024, doi:10.1186/s12879-024-09158-7.
  infectious_days:
    value: 1.5
    range: [0.6, 4.3]
    evidence: derived
    source: >-
      A generation time of 4 days less the latent period. Xu 2023, doi:10.1186/s12916-023-03070-8,
      pools 2.99 days as realized, and quotes 6.84 as intrinsic.
  reporting_share:
    value: 0.4
    range: [0.15, 0.7]
    evidence: assumed
    source: >-
      Two thirds of the 60% who have symptoms in the DAEDALUS model's uncited inputs. It depends
      on testing.
  hospital_share:
    value: 0.0066
    range: [0.0025, 0.02]
    per_infection: true
    evidence: assumed
    source: >-
      A third of the DAEDALUS model's uncited inputs for Omicron, averaged evenly over ages 0 to
      79, since most people had some immunity. The upper end is for people with none.
  fatality_share:
    value: 0.001
    range: [0.0003, 0.003]
    per_infection: true
    evidence: assumed
    source: >-
      A third of the DAEDALUS model's uncited inputs for Omicron, averaged evenly over ages 0 to
      79, since most people had some immunity. The upper end is for people with none.
  hospital_days:
    value: 5.5
    range: [4, 9]
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs for Omicron.
  report_days:
    value: 6.4
    range: [5, 9]
    evidence: derived
    source: >-
      Incubation (3.42 days in Li 2024) plus 3 days, assumed, from the first symptoms to a report.
  admission_days:
    value: 8
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs for Omicron: 4 days latent, and 4 more to
      admission.
  death_days:
    value: 13.5
    evidence: assumed
    source: >-
      From the DAEDALUS model's uncited inputs for Omicron: admission, and 5.5 days more.
  years_lost:
    value: 8
    evidence: assumed
    source: >-
      Most who die are very old.
  immune_days:
    value: 240
    evidence: assumed
    source: >-
      Reinfection within a year was common.
  immune_share:
    value: 0.3
    evidence: assumed
    source: >-
      Vaccines and earlier strains protected in part against infection. It is local: set it.
