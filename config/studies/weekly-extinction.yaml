# The model of weekly-lockdown, by chance. See docs/studies/small-outbreak.md.
format: 1
title: How many weeks of lockdown from 1 March 2022 would have ended Shanghai's outbreak?
by_default: false
model: severe-seir
clock: {start: 2022-03-01, first_day: 0}

additions:
  parameters:
    weeks: {value: 4, meaning: Weeks of lockdown, range: [0, null]}
    lockdown: day < 7 * weeks

outcomes:
  gone: {of: E + infectious, take: extinction}
  infected_pct: {of: 100 * (1 - S / population), meaning: Ever infected, unit: "%"}
  # An epidemic that has run its course is extinct too.
  ends: {formula: gone and infected_pct < 1, meaning: The outbreak dies out, unit: probability}
  is_ended: {formula: infected_pct < 1, meaning: The outbreak is taken to have ended}

scenarios:
  chance:
    <<: &weeks {runs_on: configured, days: 183, grid: {weeks: {from: 1, to: 10}}, record: []}
    title: The chance that it dies out
    solver: {chance: {method: stepped, replicates: 10000}}
    outcomes: [ends]
    name: weeks_{weeks}
  threshold:
    <<: *weeks
    title: By the equations, if it ends once fewer than 1.5 people are infected
    parameters: {extinction_below: 1.5}
    outcomes: [is_ended]
    name: weeks_{weeks}
