# What the model seir-hospital gains for an analyst's outbreak: the delays to a report, a hospital
# bed and a death; measures already taken; and a policy that is reviewed. Day 0 is the last report.
additions:
  parameters:
    immune_share:
      {value: 0, meaning: Share of people immune when the fit begins, range: [0, 0.999], assumed: true}
    fatality_share:
      {value: 0.01, meaning: Share of reported cases who die, range: [0, 1], assumed: true}
    detection:
      {value: 1, meaning: "Odds that an infection is reported, relative to those assumed", range: [0, null]}
    report_days:
      {value: 9, meaning: Time from infection to report, unit: days, range: [0, null], assumed: true}
    admission_days:
      {value: 10, meaning: Time from infection to admission, unit: days, range: [0, null], assumed: true}
    death_days:
      {value: 23, meaning: Time from infection to death, unit: days, range: [0, null], assumed: true}
    years_lost:
      {value: 12, meaning: Life-years lost in a death, unit: years, range: [0, null], assumed: true}
    earlier_patients:
      {value: 1, meaning: "Patients at the start, relative to steady growth", range: [0, null]}
    earlier_deaths:
      {value: 1, meaning: "Deaths at the start, relative to steady growth", range: [0, null]}
    measures: {value: 1, meaning: Multiple of transmission from the measures taken, range: [0, null]}

    drift:
      {value: 1, meaning: Multiple of transmission from later changes that nobody decides, range: [0, null]}
    change: {value: 1, meaning: Multiple of today's transmission that is aimed at, range: [0, null]}
    aim: {value: 1, meaning: "Effect of a change, relative to its aim", range: [0, null]}
    late_days: {value: 0, meaning: Time until the change is made, unit: days, range: [0, null]}
    review_days: {value: 14, meaning: Time between reviews, unit: days, range: [1, null]}
    reviewed: {value: 0, meaning: Whether the policy is revised at each review, range: [0, 1]}
    watched: {value: 7 * reported_share * onset, meaning: The number that reviews go by}
    judged_r: {value: planned_r, meaning: The reproduction number that reviews go by}
    tighten_above: {value: 1, meaning: Reviews make the outbreak shrink above this, range: [0, null]}
    loosen_below: {value: 1, meaning: Reviews let the outbreak grow below this, range: [0, null]}
    most_loosening:
      {value: 1.25, meaning: Greatest multiple of transmission at one review, range: [1, null]}
    most_tightening:
      {value: 0.35, meaning: Least multiple of transmission at one review, range: [0.01, 1]}
    highest_r: {value: 1.2, meaning: No loosening takes R above this, range: [0, null]}
    lowest_r: {value: 0.5, meaning: No tightening aims at an R below this, range: [0, 1]}
    most_restriction:
      {value: 0.85, meaning: Greatest share of transmission that can be stopped, range: [0, 1], assumed: true}
    way_out:
      value: 182
      meaning: Day from which a vaccine or the like replaces the measures
      unit: date
      assumed: true
    vaccination:
      {value: 0, meaning: Share of the susceptible immunized in a day from then, unit: per day, range: [0, 1]}
    lifted_on: {value: 1.0e+5, meaning: Day from which no measure remains, unit: date}

  compartments:
    S: (1 - immune_share) * (population - E - I - W - H)
    E: initial_reports / reported_share * latent_days
    W:
      initial: admitted_share * I / infectious_days * admission_wait * ahead_of_admission
      meaning: About to be admitted
      unit: people
    H: earlier_patients * W / admission_wait * hospital_days * ahead_of_discharge
    R: immune_share * (population - E - I - W - H)

  # Two stages make a delay less spread out than one does.
  states:
    open_cases: {change: reported_share * onset - open_cases / active_days}
    untested:
      initial: reported_share * E / latent_days * report_wait * ahead_of_report
      change: reported_share * onset - untested / report_wait
      meaning: Cases not yet tested
      unit: people
    unreported_cases:
      initial: untested * ahead_of_report
      change: (untested - unreported_cases) / report_wait
      meaning: Cases tested but not yet reported
      unit: people
    worsening:
      initial: earlier_deaths * fatal_share * I / infectious_days * death_wait * ahead_of_death
      change: fatal_share * I / infectious_days - worsening / death_wait
      meaning: Fatal cases, early
      unit: people
    dying:
      initial: worsening * ahead_of_death
      change: (worsening - dying) / death_wait
      meaning: Fatal cases, late
      unit: people
    seen_drift:
      initial: 1
      change: (drift - seen_drift) / report_days
      meaning: The drift, as far as reports show it
    revision: {initial: 1, change: 0, meaning: Multiple of transmission from the reviews so far}

  formulas:
    # `detection` leaves the risks for each infection as they are. So where deaths are many for the
    # cases, the fit finds more infections, and more patients too.
    reported_share: reporting_share * detection / (1 + reporting_share * (detection - 1))
    fatal_share: reporting_share * fatality_share
    report_wait: max((report_days - latent_days) / 2, 0.75)
    admission_wait: max(admission_days - latent_days - infectious_days, 0.75)
    death_wait: max((death_days - latent_days - infectious_days) / 2, 0.75)
    # What leaves a stage for each person who enters: 1 / (1 + growth × wait) in steady growth. The
    # root keeps it finite in a steep fall, with no kink to trip a sampler.
    first_growth: growth + log(measured) / (latent_days + infectious_days)
    ahead_of_report: 2 / (1 + first_growth * report_wait + sqrt((1 + first_growth * report_wait)**2 + 0.2))
    ahead_of_admission: 2 / (1 + first_growth * admission_wait + sqrt((1 + first_growth * admission_wait)**2 + 0.2))
    ahead_of_death: 2 / (1 + first_growth * death_wait + sqrt((1 + first_growth * death_wait)**2 + 0.2))
    ahead_of_discharge: 2 / (1 + first_growth * hospital_days + sqrt((1 + first_growth * hospital_days)**2 + 0.2))

    # `growth` is the growth rate under today's measures. Before a measure, infections were higher
    # by its factor, and they jump on its day.
    measured: measures / at(measures, last_report)
    trend_r: max(1 + growth * latent_days, 0) / lag * depletion
    current_r: trend_r * measured * drift
    open_r: max(r0 * S / population, trend_r, trend_r * measured) * drift
    decided: where(day > late_days, change**aim, 1) * revision
    planned_r: where(day >= lifted_on, open_r, min(current_r * decided, open_r))
    stopped:
      value: 1 - ratio(reproduction, open_r)
      meaning: Share of transmission that all measures stop, today's included
    settled_growth:
      value: >-
        (sqrt((latent_days - infectious_days)**2 + 4 * latent_days * infectious_days * reproduction)
        - latent_days - infectious_days) / (2 * latent_days * infectious_days)
      meaning: Growth rate that the reproduction number leads to
      unit: per day
    settled_patients:
      value: admitted_share * onset * hospital_days
      meaning: Patients that today's rate of infection leads to
      unit: people

    # Between the thresholds a review aims at R = 1. Outside them it closes most of the gap to their
    # middle by the next review; less where generations are long, as only a very low R would do that.
    is_outside: watched > tighten_above or watched < loosen_below
    gap: where(is_outside, max(watched / sqrt(tighten_above * loosen_below), 1.0e-9), 1)
    wanted_r: max(gap ** -min(0.35, 0.8 * (latent_days + infectious_days) / review_days), lowest_r)
    seen_r: max(judged_r * seen_drift / drift, 1.0e-6)
    loosest: where(seen_r < 1, clip(highest_r / seen_r, 1, most_loosening), 1)
    to_open: max(open_r, 1.0e-6) / max(current_r * decided, 1.0e-6)
    # Transmission can always be halved: if it seems to be at its least today, that is immunity.
    tightest: max(most_tightening, min((1 - most_restriction) * to_open, where(decided < 0.5, 1, 0.5)))
    next_change:
      value: min(clip(wanted_r / seen_r, tightest, loosest), to_open)
      meaning: Multiple of transmission that a review would aim at

  flows:
    admission: {from: I, to: W}
    arrival: {from: W, to: H, rate: W / admission_wait}
    immunization: {from: S, to: R, rate: (day > way_out) * vaccination * S}

  rules:
    review:
      when: reviewed and day > late_days and (day - late_days) % review_days == 0
      set: {revision: revision * next_change**aim}

  observables:
    reports: {sum: unreported_cases / report_wait}
    admissions: {sum: arrival, meaning: Admissions, unit: people a day}
    patients: {value: H, meaning: In hospital, unit: people}
    deaths: {sum: dying / death_wait, meaning: Deaths, unit: people a day}
    reproduction: {value: (1 - restriction) * (planned_r + reopening * (open_r - planned_r))}
