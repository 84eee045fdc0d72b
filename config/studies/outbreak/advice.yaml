# The advice: what to do from today until the next review.
constants:
  gdp_per_person: 10000 # yearly output, in the currency of the report
  life_year_price: 3 # in years of output per person; cost-benefit studies use about 1 to 4

# Every option is costed by all the transmission that it stops, today's measures included.
outcomes:
  later_deaths: {of: deaths, take: sum, from: 1, meaning: Deaths, unit: people}
  life_years: {of: years_lost * deaths, take: sum, from: 1, meaning: Life-years lost, unit: years}
  bed_days: {of: patients, take: sum, from: 1, meaning: Time in hospital, unit: bed-days}
  money:
    of: gdp_per_person * population * weekly_cost_pct / 700 * stopped**2
    take: sum
    from: 1
    meaning: Output lost
    unit: money
  distress_days:
    of: stopped > distressing_restriction
    take: sum
    from: 1
    over_regions: mean
    meaning: Time under strict measures
    unit: days

analyses:
  advice:
    title: What to do until the next review
    method: advice
    fit: cases
    outcomes:
      deaths: later_deaths
      life_years: life_years
      bed_days: bed_days
      cost: money
      distress_days: distress_days
    beds: beds_per_100k * population / 1.0e+5
    price: life_year_price * gdp_per_person
    # The way out: a vaccine or the like arrives, and three months later all measures end.
    parameters: {vaccination: 0.015, lifted_on: way_out + 91}
    rebound: {vaccination: 0, lifted_on: way_out}
    watch: # those that depend least on testing and lag least come first
      admissions: {signal: admissions, value: 7 * admitted_share * onset}
      reports: {signal: cases, value: 7 * reported_share * onset}
      patients: {signal: patients, value: settled_patients, per_week: false}
      active: {signal: active cases, value: active_days * reported_share * onset, per_week: false}
      deaths: {signal: deaths, value: 7 * fatal_share * onset}
    record: [reports, admissions, patients, deaths]
    facts:
      disease:
        what: the disease
        values:
          latent_days: the latent period
          infectious_days: the infectious period
          r0: R with no measures
          hospital_share: the share admitted
          hospital_days: the stay in hospital
          fatality_share: the share who die
        remedy: Name the disease with --disease (the setting 'disease'), or set the parameters.
      beds:
        what: the beds
        values: {beds_per_100k: the beds}
        remedy: Give them with --beds (the constant 'beds').
      output:
        what: the output per person
        values: {gdp_per_person: the output per person}
        remedy: Give it with --gdp-per-person (the constant 'gdp_per_person').

if_given:
  constants.beds: # each region has its share of them, by population
    analyses: {advice: {beds: beds * population / total_population, facts: {beds: null}}}
  data.cases.kind=active:
    analyses: {advice: {record: [active, admissions, patients, deaths]}}
