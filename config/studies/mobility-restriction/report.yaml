metrics:
  output_gain: {formula: "{output.death_cap} - {output.benchmark}", unit: per person}
  cost_of_death_cap: {formula: "{output.none} - {output.death_cap}", unit: per person}
  # Both outputs are nearly straight lines. It is unavailable unless they cross within the grid.
  long_covid_break_even_pct:
    formula: >-
      10 + 2.5 / (1 - ({output.none.long_covid_0.125} - {output.benchmark.long_covid_0.125})
      / ({output.none.long_covid_0.1} - {output.benchmark.long_covid_0.1}))
      if {output.none} > {output.benchmark}
      and {output.none.long_covid_0.2} < {output.benchmark.long_covid_0.2} else 0 / 0
    unit: "%"

summary:
  question: How much mobility should Shanghai have restricted, and when, to protect both output and lives?
  best_policy: >-
    Restrict for {restricted_days.death_cap:.0f} days around the peak of the wave, rising to
    {strongest_pct.death_cap:.0f}% on day {strongest_day.death_cap:.0f}. Final deaths are
    {final_deaths_pct.death_cap:.2f}% of the population, against
    {final_deaths_pct.none.long_run:.2f}% with no restriction.
  gain: >-
    With no more deaths, output is {output_gain:,.0f} yuan a person higher than under the paper's
    policy as we reconstruct it. But {peak_pct.death_cap:.0f}% are ill at the peak, against
    {peak_pct.benchmark:.0f}%.
  certainty: >-
    A local optimum on the paper's parameters. They were never fitted to reports, and they infect
    {attack_pct.benchmark:.0f}% of the city where under 3% were reported, so this is a result
    about the model and no advice for Shanghai.
  figure: frontier

standard_outputs: false
figures:
  frontier:
    caption: >-
      Output against final deaths. The line is the best found under our limits on restriction, with
      deaths counted 120 days after the policy ends. The optimum as stated ignores those limits.
      Published points count deaths to day 111; the published late start, at 33,485, is far below.
    panels:
      y_label: Discounted output (yuan per person)
      x_label: Final deaths (% of the population)
      layers:
        - {from: analyses.frontier.summary, x: final_deaths_pct, y: output, mark: line_points, label: Frontier, color: black}
        - {from: scenarios.long_run.outcomes, where: {case: [none.*, benchmark.*, early_exit.*, late_start.*]},
           x: final_deaths_pct, y: output, mark: points, by: case}
        - {from: problems.stated.outcomes, where: {case: stated}, x: final_deaths_pct, y: output, mark: points,
           label: Optimum as stated}
        - {from: problems.stated.outcomes, where: {case: stated}, compute: {deaths: "0.26", published: "38505"},
           x: deaths, y: published, mark: points, label: Published benchmark}
        - {from: problems.stated.outcomes, where: {case: stated}, compute: {deaths: "0.30", published: "39123"},
           x: deaths, y: published, mark: points, label: Published early exit, color: gray}
  benchmark:
    caption: >-
      The epidemic and the economy under our reconstruction of the paper's policy (its Figures 1 to 4).
    columns: 3
    panels:
      - layers: &alone
          {from: scenarios.policies.trajectories, where: {case: [benchmark]}, by: case, y: S}
      - layers: {<<: *alone, y: R}
      - layers: {<<: *alone, y: D}
      - layers: {<<: *alone, y: exposure}
      - layers: {<<: *alone, y: E}
      - layers: {<<: *alone, y: I}
      - layers: {<<: *alone, y: restriction}
      - layers: {<<: *alone, y: production}
      - layers: {<<: *alone, y: consumption}
  no_restriction:
    caption: >-
      No restriction against the reconstructed benchmark (the paper's Figures 5 to 7).
    columns: 3
    panels:
      - layers: &open
          {from: scenarios.policies.trajectories, where: {case: [benchmark, none]}, by: case, y: S}
      - layers: {<<: *open, y: R}
      - layers: {<<: *open, y: D}
      - layers: {<<: *open, y: exposure}
      - layers: {<<: *open, y: E}
      - layers: {<<: *open, y: I}
      - layers: {<<: *open, y: restriction}
      - layers: {<<: *open, y: production}
      - layers: {<<: *open, y: consumption}
  constant_restriction:
    caption: >-
      A constant 60% against the reconstructed benchmark (the paper's Figures 8 to 10). It leaves
      everyone susceptible, so the whole wave follows once it is lifted.
    columns: 3
    panels:
      - layers: &strict
          {from: scenarios.policies.trajectories, where: {case: [benchmark, constant]}, by: case, y: S}
      - layers: {<<: *strict, y: R}
      - layers: {<<: *strict, y: D}
      - layers: {<<: *strict, y: exposure}
      - layers: {<<: *strict, y: E}
      - layers: {<<: *strict, y: I}
      - layers: {<<: *strict, y: restriction}
      - layers: {<<: *strict, y: production}
      - layers: {<<: *strict, y: consumption}
  timing:
    caption: >-
      The reconstructed benchmark, ended after 7 April (day 32) or begun on 8 April (the paper's
      Figure 11). The two halves cover the benchmark's own restriction in panel (a).
    columns: 3
    panels:
      - layers: &timed
          {from: scenarios.policies.trajectories, where: {case: [benchmark, early_exit, late_start]}, by: case, y: restriction}
      - layers: {<<: *timed, y: I}
      - layers: {<<: *timed, y: D}
      - layers: {<<: *timed, y: production}
      - layers: {<<: *timed, y: consumption}
      - layers: {<<: *timed, y: tax_rate}
  optima:
    caption: >-
      The optimum of the problem as stated, the best gradual policy with deaths at most 0.26%, and
      our reconstruction of the paper's policy. Panels (a) and (b) show the weeks around the peak.
    columns: 2
    panels:
      - layers:
          - &published {from: scenarios.policies.trajectories, where: {case: benchmark}, by: case,
              keep: day >= 18 and day <= 55, y: restriction, mark: steps}
          - &as_stated {<<: *published, from: problems.stated.trajectories, where: {case: stated}}
          - &gradually {<<: *published, from: problems.capped.trajectories, where: {case: death_cap}}
      - layers:
          - {<<: *published, y: production}
          - {<<: *as_stated, y: production}
          - {<<: *gradually, y: production}
      - layers:
          - {<<: [&whole {mark: line, keep: day <= 111}, *published], y: I}
          - {<<: [*whole, *as_stated], y: I}
          - {<<: [*whole, *gradually], y: I}
      - layers:
          - {<<: [*whole, *published], y: D}
          - {<<: [*whole, *as_stated], y: D}
          - {<<: [*whole, *gradually], y: D}
  long_covid:
    caption: >-
      Output when some of the recovered cannot work. The formulation is ours, and the benchmark is
      reconstructed.
    panels:
      layers:
        - &lasting_illness {from: scenarios.long_covid.outcomes, where: {case: benchmark.*}, x: long_covid,
            y: output, mark: line_points, label: Benchmark (reconstructed)}
        - {<<: *lasting_illness, where: {case: none.*}, label: No restriction}

tables:
  parameters: {caption: "Inputs for Shanghai (the paper's Table 1).", rows: {from: parameters}}
  outbreaks: scenarios.outbreaks
  places:
    caption: >-
      Our priced optimum in three outbreaks (the paper's Table 2). Shanghai's test coverage, shares
      and costs relative to income are assumed for all.
    rows:
      - {from: problems.priced.outcomes, where: {case: priced}}
      - {from: problems.france.outcomes}
      - {from: problems.wuhan.outcomes}
    columns: &burden [case, consumption_pct, peak_pct, attack_pct, deaths_pct]
  sensitivity:
    caption: Our priced optimum, solved again for each change of inputs (the paper's Table 3).
    rows: {from: problems.priced.outcomes}
    columns: *burden
  policies:
    caption: Fixed and mistimed policies (the paper's Tables 4 and 5). Changes are from the reconstructed benchmark.
    rows: {from: scenarios.policies.outcomes}
    columns: [case, welfare, output, peak_pct, attack_pct, deaths_pct, tax_pct, output_change_pct, deaths_change_pct]
    digits: 5
  long_run: scenarios.long_run
  optima:
    caption: >-
      Local optima. The residual is the largest slope that no limit explains. A shadow price is the
      change in the objective per unit by which a limit rises.
    rows:
      - {from: problems.stated.outcomes}
      - {from: problems.capped.outcomes}
      - {from: problems.priced.outcomes, where: {case: priced}}
      - {from: problems.late.outcomes}
    columns: [case, output, final_deaths_pct, peak_pct, restricted_days, strongest_pct, strongest_day,
      optimality_residual, shadow_price_lowest_consumption, shadow_price_final_reproduction,
      shadow_price_final_deaths_pct]
    headers:
      shadow_price_lowest_consumption: "Shadow price: consumption"
      shadow_price_final_reproduction: "Shadow price: herd immunity"
      shadow_price_final_deaths_pct: "Shadow price: deaths"
  frontier:
    caption: The most output at each level of deaths, and what a percentage point of deaths costs there.
    rows: {from: analyses.frontier.summary}
    columns: [final_deaths_pct, output, peak_pct, restricted_days, strongest_pct, shadow_price_final_deaths_pct]
    headers: {shadow_price_final_deaths_pct: "Shadow price: deaths"}
