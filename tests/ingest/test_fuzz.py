"""Whatever a file holds, the outcome is a sound table or a clear error."""

import gzip
import json
import random

import numpy as np
import pytest

from lockdownlab.config.data import COUNT_KINDS
from lockdownlab.errors import DataError

FILES_A_SEED = 60
ROWS = range(12)
COLUMNS = {
    "date": [
        [f"2024-01-{1 + i // 2:02}" for i in ROWS],
        [f"2024-01-{1 + 7 * (i // 3):02}" for i in ROWS],
        [f"{1 + 2 * i}/1/2024" for i in ROWS],
        [f"2024-{1 + i:02}-01" for i in ROWS],
        [f"2025-W{48 + i // 2}" for i in ROWS],
        [f"2024{1 + i:02}" for i in ROWS],
        [f"2024-01-{1 + 2 * i:02} to 2024-01-{2 + 2 * i:02}" for i in ROWS],
    ],
    "week_end": [[f"2024-01-{7 + 7 * (i // 3):02}" for i in ROWS]],
    "as_of": [[f"2024-03-0{1 + i % 2}" for i in ROWS]],
    "year": [["2025"] * 12, ["2023-24"] * 12],
    "week": [[str(48 + i // 2) for i in ROWS], [str(1 + (49 + i) % 52) for i in ROWS]],
    "month": [["Jan", "Feb", "Mar"] * 4, [str(1 + i) for i in ROWS]],
    "region": [["A", "B"] * 6, ["A", "B", "Total"] * 4, ["A", ""] * 6],
    "city": [["x", "y", ""] * 4],
    "age": [["0-14", "15+", "00+"] * 4, ["0-9", "5-20"] * 6],
    "sex": [["F", "F", "M", "M"] * 3],
    "target": [["inc case", "inc death"] * 6],
}
COUNTS = [["3", "5", "8"] * 4, [str(i * i) for i in ROWS], ["<5", "7", "", "0"] * 3, ["0"] * 12]
COUNT_HEADERS = [["cases"], ["value"], ["total"], ["male", "female"], ["Kent", "Fife", "Total"]]
COUNT_HEADERS += [["SE 01", "SE 02"], ["2024-01-01", "2024-01-08"], ["2023", "2024"], []]
CELLS = ["", "Total", "-3", "1e99", "0.5", "²", "NA", "#", '"', "9999-W01", "2024M13", "0000-00-00"]
CELLS += ["1,234", "1700000000", "week 99", "\u200b", "<0", "date", "1-4", "9" * 30, "2199-12-31"]
SETTINGS = {
    "kind": ["daily", "weekly", "monthly", "new", "cumulative", "active", "linelist", "regions"],
    "signal": ["cases", "deaths", "patients"],
    "weeks": ["iso", "mmwr"],
    "year": [2025, 2199],
    "absent": ["zero"],
    "blanks": ["zero"],
    "duplicates": ["sum", "last"],
    "week_dates": ["start"],
    "sum_regions": [True],
    "region": ["A"],
    "date_column": ["1", "2"],
    "value_column": ["2", "3"],
    "region_column": ["2"],
    "date_format": ["%G-W%V", "%Y%m", "%d/%m/%Y", "%Y-%V-%V"],
    "missing_values": [["<5"]],
    "header_row": [0, 2],
}


def jumbled_file(chance):
    """A plausible table, with a few faults, in a format and with settings that may not suit it."""
    dated = chance.choice([["date"], ["date"], ["year", "week"], ["year", "month"], []])
    names = [*dated, *chance.sample(list(COLUMNS), chance.randint(0, 2))]
    columns = [[name, *chance.choice(COLUMNS[name])] for name in dict.fromkeys(names)]
    columns += [[name, *chance.choice(COUNTS)] for name in chance.choice(COUNT_HEADERS)]
    rows = [list(row) for row in zip(*columns, strict=True)][: chance.choice([2, 3, 7, 13, 13])]
    for _ in range(chance.choice([0, 0, 1, 3]) if rows else 0):
        chance.choice(rows)[chance.randrange(len(columns))] = chance.choice(CELLS)
    text = "\n".join(map(chance.choice(",,;\t").join, rows))
    if rows and chance.random() < 0.15:
        text = json.dumps([dict(zip(rows[0], row, strict=True)) for row in rows[1:]])
    content = bytearray(
        gzip.compress(text.encode(), mtime=0) if chance.random() < 0.05 else text.encode()
    )
    if content and chance.random() < 0.15:
        content[chance.randrange(len(content))] = chance.randrange(256)
    chosen = chance.sample(list(SETTINGS), chance.randint(0, 3))
    return bytes(content), {name: chance.choice(SETTINGS[name]) for name in chosen}


def require_sound(dataset):
    table = dataset.table
    assert len(table)
    if "days" not in table:
        return
    assert table.notna().all(axis=None)
    assert np.isfinite(table["value"]).all()
    gaps = table.groupby("region")["date"].diff().dt.days
    assert not (gaps < (table["days"].clip(lower=1) if dataset.kind in COUNT_KINDS else 1)).any()
    if "low" in table:
        assert table["value"].between(table["low"], table["high"]).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_any_file_is_a_sound_table_or_a_clear_error(seed, read_text):
    chance, tables = random.Random(seed), 0
    for _ in range(FILES_A_SEED):
        content, settings = jumbled_file(chance)
        print(content, settings)  # the last line is the file that failed
        try:
            require_sound(read_text(content, **settings))
            tables += 1
        except DataError as error:
            assert str(error).startswith("cases.csv: ")  # noqa: PT017
    assert tables > FILES_A_SEED / 10
