"""Write cmar/_reading/pwt.csv from the Penn World Table 9.1 in the R package pwt9.

    pip install rdata
    apt-get download r-cran-pwt9 && dpkg-deb -x r-cran-pwt9_*.deb pwt9
    python nbs/_tools/make_pwt.py pwt9/usr/lib/R/site-library/pwt9

The argument is the folder of the installed R package. cmar/_reading/pwt.md describes the result.
"""

import argparse
import lzma
from pathlib import Path

import numpy as np
import pandas as pd
import rdata

TARGET = Path(__file__).resolve().parents[2] / "cmar" / "_reading" / "pwt.csv"

# The countries that joined the OECD before 1975, less Greece and Turkey (see pwt.md).
COUNTRIES = (
    "AUS AUT BEL CAN CHE DEU DNK ESP FIN FRA GBR IRL ISL ITA JPN LUX NLD NOR NZL PRT SWE USA"
).split()


def penn_world_table(package: Path) -> pd.DataFrame:
    """The data frame pwt9.1, out of the package's lazy-load database."""
    offset, length = rdata.read_rds(package / "data" / "Rdata.rdx")["variables"]["pwt9.1"]
    record = (package / "data" / "Rdata.rdb").read_bytes()[offset : offset + length]
    # A record is four bytes of length, the letter Z, and a raw LZMA2 stream.
    decoder = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2}])
    parsed = rdata.parser.parse_data(decoder.decompress(record[5:]), extension=".rds")
    return rdata.conversion.convert(parsed)


def logs_per_head(table: pd.DataFrame) -> pd.DataFrame:
    table = table[table["isocode"].isin(COUNTRIES)]
    totals = {
        "consumption": table["rconna"],
        "investment": table["rdana"] - table["rconna"],
        "output": table["rgdpna"],
    }
    logs = pd.DataFrame({name: np.log(total / table["pop"]) for name, total in totals.items()})
    country = table["country"].astype(str).replace("United States of America", "United States")
    year = table["year"].astype(int)
    logs.index = pd.MultiIndex.from_arrays([year, country], names=["year", "country"])
    if logs.shape != (68 * len(COUNTRIES), 3) or not np.isfinite(logs).all(axis=None):
        raise SystemExit("Some country lacks a positive value in some year from 1950 to 2017.")
    return logs.sort_index()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("package", type=Path, help="the folder of the R package pwt9")
    logs = logs_per_head(penn_world_table(parser.parse_args().package))
    logs.to_csv(TARGET, float_format="%.6f", lineterminator="\n")


if __name__ == "__main__":
    main()
