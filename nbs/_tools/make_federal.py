"""Write cmar/_reading/fuel.csv and commercial-paper.csv from gretl's copy of FRED's series.

    apt-get download gretl-data && dpkg-deb -x gretl-data_*.deb gretl
    python nbs/_tools/make_federal.py gretl/usr/share/gretl/db

The argument is the folder of fedstl.idx and fedstl.bin. The .md file beside each result describes
it.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

TARGET = Path(__file__).resolve().parents[2] / "cmar" / "_reading"
MISSING = -999.0

FUELS = {"regular": "reg", "midgrade": "mid", "premium": "prm", "diesel": "des"}
REGIONS = {
    "East Coast": "ec",
    "Gulf Coast": "gc",
    "Midwest": "mw",
    "Rocky Mountain": "rm",
    "West Coast": "wc",
}
ISSUERS = {"nonfinancial": "n", "financial": "f"}
MATURITIES = {"30 days": "1", "60 days": "2", "90 days": "3"}


def monthly_series(folder: Path) -> dict[str, pd.Series]:
    """The database's monthly series. Its index has two lines for each, in the data's order."""
    lines = (folder / "fedstl.idx").read_text(encoding="latin-1").splitlines()[1:]
    numbers = np.fromfile(folder / "fedstl.bin", dtype="<f4")
    found, position = {}, 0
    for title, span in zip(lines[::2], lines[1::2], strict=True):
        frequency, first, *_, count = span.split()  # M  1994.04 - 2022.09  n = 342
        values = numbers[position : position + int(count)]
        position += int(count)
        if frequency == "M":
            dates = pd.period_range(first.replace(".", "-"), periods=len(values), freq="M")
            found[title.split()[0]] = pd.Series(np.where(values == MISSING, np.nan, values), dates)
    if position != len(numbers):
        raise SystemExit("The index and the data have different lengths.")
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="gretl's folder of databases")
    series = monthly_series(parser.parse_args().folder)
    for name, code, rows, columns, first, digits in [
        ("fuel", "gas{}{}m", FUELS, REGIONS, "1994-12", 3),
        ("commercial-paper", "cp{}{}m", ISSUERS, MATURITIES, "1997-01", 2),
    ]:
        cells = {(i, j): series[code.format(rows[i], columns[j])] for i in rows for j in columns}
        table = pd.DataFrame(cells).loc[first:"2022-09"].rename_axis("date")
        table.columns.names = ["row", "column"]
        table.to_csv(TARGET / f"{name}.csv", float_format=f"%.{digits}f", lineterminator="\n")


if __name__ == "__main__":
    main()
