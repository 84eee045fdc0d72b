format: 1
title: SIR in a town
time: continuous
parameters:
  population: {value: 2.0e+5, meaning: Population, unit: people, range: [0, null]}
  r0: {value: 2, meaning: Reproduction number, range: [0, null]}
  infectious_days: {value: 7, meaning: Infectious period, unit: days, assumed: true}
  restriction: {value: 0, meaning: Share of transmission prevented, range: [0, 1]}
compartments:
  S: {initial: population - I, meaning: Susceptible}
  I: {initial: 30, meaning: Infectious}
  R: {meaning: Removed}
flows:
  infection: {from: S, to: I, rate: r0 / infectious_days * (1 - restriction) * S * I / population}
  removal: {from: I, to: R, rate: I / infectious_days}
observables:
  reports: {sum: infection, meaning: Reported cases, unit: people a day}
