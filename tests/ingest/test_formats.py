"""One table in every format, and the limits on what a small file may unpack to."""

import bz2
import gzip
import io
import json
import lzma
import random
import zipfile
from datetime import date

import pandas as pd
import polars as pl
import pytest
import xlwt

from lockdownlab.config.data import DataSource
from lockdownlab.errors import DataError
from lockdownlab.ingest import cells, formats, json_file, parquet_file
from lockdownlab.ingest.findings import Findings

HEADERS = ["date", "region", "cases"]
ROWS = [["2024-01-01", "01", 3], ["2024-01-01", "Liège", 1234], ["2024-01-02", "01", 0]]
EXPECTED = {"01": {"2024-01-01": 3, "2024-01-02": 0}, "Liège": {"2024-01-01": 1234}}
TABLE = pd.DataFrame(ROWS, columns=HEADERS)
CSV = TABLE.to_csv(index=False)
RECORDS = TABLE.to_dict("records")


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def parquet(table):
    table.write_parquet(file := io.BytesIO())
    return file.getvalue()


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Cases")
    for row, values in enumerate([HEADERS, *ROWS]):
        for column, value in enumerate(values):
            if row and not column:
                sheet.write(row, 0, date.fromisoformat(value), xlwt.easyxf(None, "D-MMM-YY"))
            else:
                sheet.write(row, column, value)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(rows, repeats=1):
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    opening = f'<table:table-row table:number-rows-repeated="{repeats}">'
    body = "".join(f"{opening}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Cases">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "content.xml": content, "META-INF/manifest.xml": "<m/>"})


TYPED = pl.DataFrame(RECORDS).with_columns(pl.col("date").str.to_date(), shape=pl.lit(b"\xff"))
FORMS = {
    "gzip": gzip.compress(CSV.encode()),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode("utf-16")),
    "zip": zipped({"data/cases.csv": CSV, "README.txt": "Cases", "__MACOSX/._cases.csv": "\0"}),
    "xls": xls(),
    "ods": ods([HEADERS, *ROWS]),
    "a workbook in a zip": zipped({"cases.xls": xls()}),
    "parquet": parquet(TYPED),
    "parquet of time stamps and floats": parquet(
        TYPED.cast({"date": pl.Datetime, "region": pl.Categorical, "cases": pl.Float64})
    ),
    "json": json.dumps(RECORDS),
    "indented json": json.dumps(RECORDS, indent=2).encode("utf-16"),
    "compressed json": gzip.compress(json.dumps(RECORDS).encode()),
    "json lines": "".join(json.dumps(record) + "\n" for record in RECORDS),
    "json under a key": json.dumps({"count": 3, "result": {"records": RECORDS}}),
    "json of a map service": json.dumps(
        {"fields": [{"name": "date"}], "features": [{"attributes": x} for x in RECORDS]}
    ),
    "json by region": json.dumps(
        {name: rows[["date", "cases"]].to_dict("records") for name, rows in TABLE.groupby("region")}
    ),
    "json columns": TABLE.to_json(),
    "json rows": TABLE.to_json(orient="split"),
    "json in Unix time": json.dumps(
        [x | {"date": int(pd.Timestamp(x["date"]).timestamp()) * 1000} for x in RECORDS]
    ),
    "comments": f'# source="A, B", period=[1,2]\n#\n{CSV}# end; 3 rows\n',
    "a row commented out": CSV.replace("\n", "\n#2024-01-01,01,99\n", 1),
    "a header in a comment": f"// made up\n# {CSV}",
    "tags under the header": CSV.replace("\n", "\n#date,#adm1,#affected\n", 1),
    "identifiers with a hash": "".join(
        f"{'#A' + str(n) if n else 'id'},{line}\n" for n, line in enumerate(CSV.splitlines())
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_format_reads_like_the_plain_file(form, read_text, by_region):
    dataset = read_text(FORMS[form])
    assert (by_region(dataset), dataset.warnings) == (EXPECTED, [])


def test_typed_numbers_with_three_decimals_are_not_thousands(read_text):
    records = [{"date": "2024-01-01", "cases": 1.234}, {"date": "2024-01-02", "cases": 7.0}]
    for content in (json.dumps(records), parquet(pl.DataFrame(records))):
        assert read_text(content).table["value"].tolist() == [1.234, 7]


def test_small_batches_give_the_same_table(read_text, by_region, monkeypatch):
    monkeypatch.setattr(json_file, "_BATCH_CHARACTERS", 5)
    monkeypatch.setattr(cells, "_BLOCK_CELLS", 1)
    late_key = [RECORDS[0], *(x | {"remark": "}, {"} for x in RECORDS[1:])]
    for content in (json.dumps(late_key), FORMS["json lines"]):
        assert by_region(read_text(content)) == EXPECTED


def test_texts_that_share_a_hash_stay_apart(read_text, by_region, monkeypatch):
    monkeypatch.setattr(cells, "hash", len, raising=False)
    assert by_region(read_text(CSV)) == EXPECTED


@pytest.mark.parametrize("form", ["gzip", "bzip2", "xz", "zip", "xls", "ods", "parquet", "json"])
def test_a_file_cut_short_is_refused(form, read_text):
    with pytest.raises(DataError, match="damaged"):
        read_text(FORMS[form][: len(FORMS[form]) // 3])


@pytest.mark.parametrize("form", ["xz", "zip", "xls", "ods", "parquet", "json under a key"])
def test_a_file_with_a_wrong_byte_is_loaded_or_refused(form, tmp_path):
    chance, refused = random.Random(0), 0
    whole = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
    for _ in range(40):
        content = bytearray(whole)
        content[chance.randrange(len(content))] ^= 0xFF
        (tmp_path / "file").write_bytes(content)
        try:
            formats.load_cells(tmp_path / "file", DataSource(file="file"), Findings())
        except DataError:
            refused += 1
    assert refused


LARGE = CSV + "2024-01-02,01,0\n" * 5000


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(LARGE.encode()),
        zipped({"cases.csv": LARGE}),
        parquet(pl.DataFrame(RECORDS * 5000)),
    ],
    ids=["gzip", "zip", "parquet"],
)
def test_the_limit_applies_to_the_unpacked_size(content, read_text, monkeypatch):
    for module in (formats, parquet_file):
        monkeypatch.setattr(module, "MAX_FILE_BYTES", 10_000)
    with pytest.raises(DataError, match="bytes once unpacked"):
        read_text(content)


def test_repeated_rows_of_an_ods_sheet_count_toward_the_limit(read_text):
    with pytest.raises(DataError, match="cells in one sheet's range"):
        read_text(ods([HEADERS], repeats=20_000_000))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Liège Genève Isère Région Québec Compiègne"),
        ("cp1252", "Ariège Corrèze Lozère Nièvre Rhône Hérault Drôme Côte-d'Or Finistère " * 4),
        ("cp1252", "Forlì Cantù Nardò Cefalù"),
        ("cp1252", "Coruña Logroño Cáceres León"),
        ("cp1252", "Tromsø Bodø Ålesund Bærum"),
        ("cp1250", "Třebíč Děčín Přerov Plzeň Brno Kroměříž"),
        ("cp1250", "Kočevje Čakovec Poreč Šibenik"),
        ("cp1250", "Győr Hódmezővásárhely Pécs"),
        ("cp1254", "İstanbul Eskişehir Muğla Şanlıurfa"),  # noqa: RUF001
    ],
)
def test_latin_code_pages_are_told_apart(encoding, names, read_text):
    names = sorted(set(names.split()))
    text = "date,region,cases\n" + "".join(f"2020-03-01,{name},1\n" for name in names)
    assert read_text(text.encode(encoding)).regions == names
