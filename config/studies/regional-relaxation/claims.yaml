claims:
  - claim: "Openness in percent at 1,000 beds, {key}"
    source: Table 2
    computed: "100 * {openness.reconstruction.beds_1000.{key}}"
    tolerance: 0.5
    each:
      western: 0
      central: 0
      southern: 100
      northern: 100
      eastern: 100
      north_western: 0
      north_central: 100
      uva: 100
    assumes: &tuned >-
      our reconstruction, whose transmission rate of 3.79 a day is tuned so that Table 2 fills 1,000
      beds.
  - claim: Openness in percent at 1,000 beds, sabaragamuwa
    source: Table 2
    published: 57
    tolerance: 0.5
    computed: "100 * {openness.reconstruction.beds_1000.sabaragamuwa}"
    assumes: a transmission rate tuned to this very number, so it confirms nothing.
  - claim: >-
      Provinces open in the order Southern, Eastern and North Central; Uva; Northern; Sabaragamuwa;
      Central; Western and North Western
    source: Figure 4, as section 5 describes it
    published: true
    computed: >-
      min({sum:openness.reconstruction.*.southern}, {sum:openness.reconstruction.*.eastern},
      {sum:openness.reconstruction.*.north_central}) > {sum:openness.reconstruction.*.uva}
      > {sum:openness.reconstruction.*.northern} > {sum:openness.reconstruction.*.sabaragamuwa}
      > {sum:openness.reconstruction.*.central}
      > max({sum:openness.reconstruction.*.western}, {sum:openness.reconstruction.*.north_western})
    assumes: our reconstruction. The order follows from reported cases and Table 1, without tuning.
  - claim: With 500 beds only Southern, Eastern and North Central open
    source: Section 5
    published: true
    computed: >-
      min({openness.reconstruction.beds_500.southern}, {openness.reconstruction.beds_500.eastern},
      {openness.reconstruction.beds_500.north_central}) > 0.005
      and {sum:openness.reconstruction.beds_500.*} - {openness.reconstruction.beds_500.southern}
      - {openness.reconstruction.beds_500.eastern} - {openness.reconstruction.beds_500.north_central} < 0.005
    assumes: *tuned
  - claim: With 750 beds Uva opens by more than half, and Northern by less
    source: Section 5
    published: true
    computed: "{openness.reconstruction.beds_750.uva} > 0.5 > {openness.reconstruction.beds_750.northern} > 0.005"
    assumes: *tuned
  - claim: Sabaragamuwa first opens between 750 and 1,000 beds
    source: Section 5, where 1,000 is misprinted as 100
    published: true
    computed: >-
      {openness.reconstruction.beds_750.sabaragamuwa} < 0.005
      < {openness.reconstruction.beds_1000.sabaragamuwa}
    assumes: *tuned
  - claim: Central first opens between 1,000 and 1,250 beds
    source: Section 5
    published: true
    computed: "{openness.reconstruction.beds_1000.central} < 0.005 < {openness.reconstruction.beds_1250.central}"
    assumes: *tuned
  - claim: "Openness in percent at 2,000 beds, {key}"
    source: Section 5
    computed: "100 * {openness.reconstruction.beds_2000.{key}}"
    tolerance: 0.5
    each: {western: 0, north_western: 0}
    reason: Beds are left over once Central is fully open.
    assumes: *tuned
  - claim: Table 2 follows from the epidemic model over one week, so that Western stays shut
    source: Section 5
    published: 0
    tolerance: 0.5
    computed: "100 * {openness.our_rates.beds_1000.western}"
    reason: At plausible rates the paper's program opens every province.
    assumes: our assumed rates and travel.
  - claim: Table 2 keeps the patients within 1,000 beds after one week
    source: Equation 9a
    published: 1000
    relation: below
    computed: final_patients.reconstruction.beds_1000
    reason: At the transmission rate that yields Table 2, the simulated epidemic infects millions.
    assumes: *tuned
  - claim: The linear program's plan keeps the patients within 1,000 beds
    source: Section 4
    published: 1000
    relation: below
    computed: final_patients.one_lp
    reason: It takes patient-days as given, but they grow with openness.
    assumes: &month our assumed rates and travel, over four weeks.
  - claim: The linear program finds the global optimum
    source: Section 5
    published: true
    computed: "{final_patients.one_lp} < 1000.5 and {output.one_lp} > {output.beds_1000} - 0.005"
    reason: Its plan overfills the beds. Averaging repeated programs comes near the limit, with less output.
    assumes: *month
  - claim: Without adjacency, the program's plan still fits the beds by its own equations
    source: Section 4
    published: 1000
    relation: below
    tolerance: 0.5
    computed: implied_patients.no_adjacency
    reason: Infections are concave in exposure, so a chord undercounts them. On a short grid that is negligible.
    assumes: our assumed rates and travel, and a grid of exposure that ends at 1; the paper states no end.
  - claim: Doubling times in days stay below 70
    source: Figure 2
    published: 70
    relation: below
    computed: growth.longest_doubling
    assumes: growth measured over seven days; from one day to the next, doubling times do exceed 70.
  - claim: The rates, mobility and initial cases behind Table 2
    source: Section 5
    reason: The paper does not give them.
