# The model of staged-release, by chance from 31 May. See docs/studies/small-outbreak.md.
format: 1
title: Could luck alone have brought cases back after Shanghai's release on 1 June 2022?
by_default: false
model: traced-quarantine
clock: {start: 2022-03-01, first_day: 1}

additions:
  parameters:
    contact_level: {value: 1, meaning: Contacts from 1 June as a share of normal, range: [0, null]}
  observables:
    found: {sum: found_free + found_quarantined, meaning: Reported cases, unit: people a day}

outcomes:
  # Whole weeks, since a single day's count is mostly noise.
  mid_june: {of: found, take: sum, from: 2022-06-09, until: 2022-06-15}
  end_of_june: {of: found, take: sum, from: 2022-06-24, until: 2022-06-30}
  resurgence: {formula: end_of_june > mid_june, meaning: Resurgence in June, unit: probability}
  free_of_it: {of: E + I, take: extinction, meaning: No case outside quarantine on 30 June, unit: probability}

scenarios:
  equations:
    <<: &release
      runs_on: configured
      start_from: 2022-05-31
      days: 31
      parameters: {contacts: [{until: 2022-05-31, value: contacts}, {value: contact_level * contacts_1}]}
      grid: {contact_level: [0.4, 0.6, 0.8, 1]}
      record: [found]
    title: The release by the equations
    outcomes: [resurgence]
  chance:
    <<: *release
    title: The release by chance
    solver: {chance: {method: stepped, replicates: 10000}}
    outcomes: [resurgence, free_of_it]
