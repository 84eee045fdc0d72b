"""How large a data file may be. Past a limit, the reader refuses before memory runs out."""

from lockdownlab.errors import DataError

MAX_FILE_BYTES = 1_000_000_000
"""Applies to the unpacked size of a workbook, an archive or a Parquet file as well."""
MAX_NESTED_JSON_BYTES = 200_000_000
"""Applies to JSON that is not a plain list of records, since it is parsed all at once."""
MAX_ROWS = 20_000_000
"""Applies to the file, and to the tidy table made from it."""
MAX_COLUMNS = 50_000
MAX_CELLS = 200_000_000
MAX_SHEET_CELLS = 50_000_000
MAX_REGIONS = 20_000
MAX_DAYS = 36_525
"""From the first date to the last: a century."""


def require_within(count: int, limit: int, what: str) -> None:
    """Refuse a `count` of `what` above `limit`."""
    if count > limit:
        raise DataError(
            f"there are {count:,} {what} or more, and the limit is {limit:,}. "
            "Save the part that you need as a smaller file."
        )
