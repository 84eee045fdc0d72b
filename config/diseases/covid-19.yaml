format: 1
title: COVID-19, the first strain
parameters:
  r0:
    value: 2.79
    range: [2, 4.1]
    evidence: published
    source: >-
      Mean of studies in Liu and Rocklöv 2021, doi:10.1093/jtm/taab124. The upper end is from Read
      2021, doi:10.1098/rstb.2020.0265; the lower is assumed.
  latent_days:
    value: 3
    evidence: assumed
    source: >-
      Half of the generation time, since people infect others before their symptoms begin.
  infectious_days:
    value: 3
    range: [1.9, 4.5]
    evidence: derived
    source: >-
      A generation time of 6 days less the latent period. The serial interval is 5.2 days in Alene
      2021, doi:10.1186/s12879-021-05950-x; the squire model takes 6.75.
  reporting_share:
    value: 0.4
    range: [0.2, 0.7]
    evidence: assumed
    source: >-
      Two thirds of the 60% who have symptoms in the DAEDALUS model's uncited inputs. It depends
      on testing.
  hospital_share:
    value: 0.03
    range: [0.015, 0.057]
    per_infection: true
    evidence: derived
    source: >-
      The squire model's values by age, after Salje 2020, doi:10.1126/science.abc3517, averaged
      evenly over ages 0 to 79. Verity 2020, doi:10.1016/S1473-3099(20)30243-7, gives the upper
      end. A young population needs less.
  fatality_share:
    value: 0.00657
    range: [0.00389, 0.0133]
    per_infection: true
    evidence: published
    source: >-
      China, in Verity 2020, doi:10.1016/S1473-3099(20)30243-7.
  hospital_days:
    value: 10
    range: [7, 13.3]
    evidence: assumed
    source: >-
      Between the squire model's 9 days on a ward and 13.3 in intensive care. It is 12 in the
      DAEDALUS model's uncited inputs.
  report_days:
    value: 8.8
    range: [7, 12]
    evidence: derived
    source: >-
      Incubation (5.8 days in McAloon 2020, doi:10.1136/bmjopen-2020-039652) plus 3 days, assumed,
      from the first symptoms to a report.
  admission_days:
    value: 10.8
    range: [9.1, 12.4]
    evidence: derived
    source: >-
      Incubation plus 5 days to admission. Linton 2020, doi:10.3390/jcm9020538, gives 3.3 days for
      survivors and 6.6 for those who died.
  death_days:
    value: 23.6
    range: [20.9, 35.3]
    evidence: derived
    source: >-
      Incubation plus 17.8 days to death (Verity 2020). The range is from Linton 2020.
  years_lost:
    value: 10
    evidence: assumed
    source: >-
      Most who die are old.
  immune_days:
    value: 365
    evidence: assumed
    source: >-
      Reinfection within a year was uncommon.
  immune_share:
    value: 0
    evidence: assumed
    source: >-
      A new disease. Set it after earlier waves or vaccination.
