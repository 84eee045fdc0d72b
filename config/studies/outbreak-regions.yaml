# The template for regions that are fitted together, each with its own transmission. They share the
# disease, can be coupled by travel, and can follow one national policy. It needs the data
# `population`, a table of regions; the data `trips` give the travel between them.
format: 1
template: true
extends: outbreak
title: An analyst's own outbreak, in regions that are fitted together
regions: {data: population}

additions:
  parameters:
    travelers:
      value: 0.02 * total_population
      meaning: People who spend a given day in another region
      unit: people
      range: [0, null]
      assumed: true
  formulas:
    # Visitors bring their home's prevalence, and as many residents are away. So travel moves
    # infections and adds none, as long as trips go both ways.
    visitors: travelers * mix(1 + 0 * I)
    infectious_here: max(I + travelers * mix(I / population) - visitors * I / population, 0)
    new_infections: reproduction * infectious_here / infectious_days + imports

fits:
  cases:
    by_region: false
    free:
      growth: {by_region: true}
      initial_reports: {by_region: true}
      detection: {by_region: true}

# These take a single region.
scenarios: {outlook: null}
problems: {policy: null, safe-policy: null}
analyses:
  {posterior: null, profiles: null, sensitivity: null, trigger: null, trade-offs: null}
tables: {calendar: null}

if_given:
  data.trips:
    regions: {trips: trips}
