"""Results files: `id,value`, one row for each number that a notebook records."""

import csv
from collections.abc import Mapping
from pathlib import Path

from hetmacro.numerics.errors import DataError
from hetmacro.numerics.writing import write_whole
from hetmacro.report.files import read_text, takes_paths


@takes_paths
def write_results(path: Path, results: Mapping[str, float]) -> None:
    """Save results in the order recorded, to ten significant digits."""
    rows = (f"{name},{value:z.10g}\n" for name, value in results.items())
    write_whole(path, "id,value\n" + "".join(rows))


@takes_paths
def read_results(path: Path) -> dict[str, float]:
    """The results in a file, by id."""
    rows = csv.reader(read_text(path).splitlines())
    if next(rows, None) != ["id", "value"]:
        raise DataError(f"{path} is not a results file: its first line should be id,value")
    results: dict[str, float] = {}
    for row in filter(any, rows):
        try:
            name, value = row
            if name in results:
                raise ValueError
            results[name] = float(value)
        except ValueError:
            raise DataError(
                f"{path}, line {rows.line_num}: expected a new id and a number, not {row}"
            ) from None
    return results
