# Small enough to solve hundreds of times. Every task is there for probes.yaml to change.
model: regional-sir
clock: {start: 2024-01-01}
additions:
  parameters: {beds: 900, idle: 1}
  observables: {reports: {sum: infection, unit: people a day}}
data:
  places: {file: places.csv, kind: regions}
  fewer: {file: fewer.csv, kind: regions}
  cases: {file: cases.csv, kind: daily}
  others: {file: others.csv, kind: daily}
parameters:
  population: 1.0e+5
  initial_infectious: 100
  r0: 3
constants: {weight: 1}
outcomes:
  output: {of: production, take: mean}
  gain: {formula: weight * output}
  loss: {formula: -gain + 0.001 * left}
  left: {of: I, take: last}
  peak: {of: I, take: max}
  saved: {formula: baseline(left) - left}
