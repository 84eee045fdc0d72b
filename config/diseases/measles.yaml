format: 1
title: Measles
parameters:
  r0:
    value: 15
    range: [12, 18]
    evidence: published
    source: >-
      The range that is often cited, according to Guerra 2017 (Lancet Infectious Diseases), and
      its middle.
  latent_days:
    value: 10
    evidence: assumed
    source: >-
      An input of a model of the 2014 outbreak in Ohio (PMC6118071), after the CDC's manual.
  infectious_days:
    value: 1.7
    range: [0.8, 4]
    evidence: derived
    source: >-
      A serial interval of 11.7 days (Vink 2014, doi:10.1093/aje/kwu209) less the latent period.
      People shed the virus for longer, but infect most contacts early.
  reporting_share:
    value: 0.6
    range: [0.25, 0.95]
    evidence: assumed
    source: >-
      The rash is easy to recognize, but not everyone seeks care.
  hospital_share:
    value: 0.2
    range: [0.07, 0.45]
    evidence: assumed
    source: >-
      No source gives it for every setting. It depends on age and on access to care.
  fatality_share:
    value: 0.0132
    range: [0.002, 0.03]
    evidence: published
    source: >-
      Low- and middle-income countries only, in Sbarra 2022, doi:10.1101/2022.10.05.22280730. The
      upper end is for infants; the lower, for rich countries, is assumed.
  hospital_days:
    value: 4.8
    range: [3.5, 7]
    evidence: published
    source: >-
      The United States, in Chovatiya 2020, doi:10.1371/journal.pone.0231329. The range is
      assumed.
  report_days:
    value: 15.5
    range: [13, 19]
    evidence: derived
    source: >-
      Incubation (12.5 days in Lessler 2009, doi:10.1016/S1473-3099(09)70069-6) plus 3 days,
      assumed, from the first symptoms to a report.
  admission_days:
    value: 16.5
    evidence: assumed
    source: >-
      Incubation, and 4 days more to the rash and its complications.
  death_days:
    value: 24
    evidence: assumed
    source: >-
      About a week after admission.
  years_lost:
    value: 60
    evidence: assumed
    source: >-
      Most who die are young children.
  immune_days:
    value: 30000
    evidence: assumed
    source: >-
      Immunity lasts for life.
  immune_share:
    value: 0.9
    evidence: assumed
    source: >-
      It follows local vaccination, and decides how far measles can spread: set it.
