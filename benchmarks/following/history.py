"""What the advice would have been on real days, from the European Forecast Hub's counts."""

import tempfile

import pandas as pd

from benchmarks.following.adviser import Analyst

BEDS_PER_PERSON = 6e-4
"""The same everywhere, since the hub has no beds."""
DAYS = [
    ("AT", "2020-10-11", "tighten"),
    ("AT", "2020-10-25", "tighten"),
    ("CZ", "2020-10-04", "tighten"),
    ("CZ", "2020-10-18", "tighten"),
    ("IE", "2020-12-27", "tighten"),
    ("PT", "2021-01-10", "tighten"),
    ("AT", "2020-05-03", "not tighten"),
    ("DE", "2020-05-31", "not tighten"),
    ("NO", "2020-05-31", "not tighten"),
    ("FI", "2020-06-21", "not tighten"),
    ("DE", "2021-06-20", "not tighten"),
    ("PL", "2021-06-13", "not tighten"),
]


def replay(hub):
    people = pd.read_csv(hub / "data-locations/locations_eu.csv", index_col="location")
    files = {x.lower(): f"data-truth/JHU/truth_JHU-Incident {x}.csv" for x in ("Cases", "Deaths")}
    counts = pd.DataFrame(
        {x: pd.read_csv(hub / y, index_col=["location", "date"])["value"] for x, y in files.items()}
    )
    print("| Country | Day | Right | Cases on the week before | R | From cases | With deaths too |")
    for country, day, right in DAYS:
        reports = counts.loc[country].loc[:day].reset_index()
        population, said = people["population"][country], []
        for columns in (["date", "cases"], ["date", "cases", "deaths"]):
            with tempfile.TemporaryDirectory() as folder:
                beds = round(population * BEDS_PER_PERSON)
                analyst = Analyst(folder, reports[columns], population, beds, "covid-19")
                said.append(analyst.advice(reports[columns]))
        rise = reports["cases"][-7:].sum() / reports["cases"][-14:-7].sum() - 1
        r = said[0]["now"]["r"]["median"] if said[0]["now"] else float("nan")
        cells = [people["location_name"][country], day, right, f"{rise:+.0%}", f"{r:.2f}"]
        cells += [str(advice["transmission"] or advice["status"]) for advice in said]
        print(f"| {' | '.join(cells)} |", flush=True)
