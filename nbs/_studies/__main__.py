"""Run studies, and write their tables to nbs/results."""

import argparse
import time
from pathlib import Path

import cmar

from . import NAMES, RESULTS, missing, tables

PARTS = [*NAMES, "replication"]


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m nbs._studies", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(PARTS)} (all)")
    parser.add_argument("--draws", type=int, help="draws of each design (each study's own number)")
    parser.add_argument("--jobs", type=int, default=1, help="workers, or -1 for all cores (1)")
    parser.add_argument("--out", type=Path, default=RESULTS, help="another folder for the tables")
    given = parser.parse_args(argv)
    if unknown := [name for name in given.names if name not in PARTS]:
        parser.error(f"there is no study {unknown[0]!r}. Choose from {', '.join(PARTS)}.")
    options = {"n_jobs": given.jobs, "progress": None}
    options |= {} if given.draws is None else {"draws": given.draws}
    given.out.mkdir(parents=True, exist_ok=True)
    skipped = False
    for name in given.names or PARTS:
        start = time.process_time()
        if name == "replication":
            cmar.replicate(given.out / name, **options)
        elif absent := missing(name):
            print(f"{name}: not run, since the folder CMAR_DATA lacks {', '.join(absent)}")
            skipped = True
            continue
        else:
            for file, frame in tables(name, **options).items():
                frame.to_csv(given.out / f"{file}.csv", index=False, lineterminator="\n")
        print(f"{name}: written, in {time.process_time() - start:.0f} CPU seconds of this process")
    return int(skipped)


if __name__ == "__main__":
    raise SystemExit(main())
