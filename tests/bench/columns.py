"""Usage: python columns.py PATH/TO/wohler [WORD]    (needs requirements.txt and GNU time)

Time and peak memory for scripts that use several columns of a synthetic CSV file.
With WORD, only the cases whose name holds it. Exits 1 if a goal is missed.
"""

import math
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

PIECE_ROWS = 500_000


@dataclass
class Case:
    name: str
    write: Callable[[pathlib.Path], None]
    script: str
    max_mib: float = math.inf
    max_seconds: float = math.inf


def channels(columns: int, rows: int) -> Callable[[pathlib.Path], None]:
    """One piece of noise is repeated, so that a long file is quick to write."""

    def write(path: pathlib.Path) -> None:
        noise = 30 * np.random.default_rng(1).standard_normal((min(rows, PIECE_ROWS), columns))
        frame = pl.DataFrame(noise, schema=[f"c{column} [MPa]" for column in range(columns)])
        header, piece = frame.write_csv(float_precision=3).encode().split(b"\n", 1)
        with path.open("wb") as file:
            file.write(header + b"\n")
            for _ in range(rows // len(noise)):
                file.write(piece)

    return write


def labels(path: pathlib.Path) -> None:
    rows = pl.int_range(8_000_000, eager=True)
    pl.DataFrame({"x": rows % 10, "label": "s" + rows.cast(pl.String)}).write_csv(path)


def damage(history: str) -> str:
    return f"print assess(joint: joint(curve: en1993(80)), load: spectrum(history: {history})).damage"


CASES = [
    Case("one channel, 2e7 rows", channels(2, 20_000_000), damage("0.7 * t.c0"), max_mib=64),
    Case("sum of two channels, 2e7 rows", channels(2, 20_000_000), damage("0.7 * t.c0 + 0.3 * t.c1"), max_mib=64),
    Case("root of two squares, 2e7 rows", channels(2, 20_000_000), damage("sqrt(t.c0^2 + 3 * t.c1^2)"), max_mib=64),
    Case(
        "sum of 24 channels, 4e6 rows",
        channels(24, 4_000_000),
        damage(" + ".join(f"0.{column + 1} * t.c{column}" for column in range(24))),
        max_mib=64,
    ),
    Case(
        "every column of 500 by 20 000",
        channels(500, 20_000),
        'print max([max(t["c{round(i)}"]) for i in linspace(0, 499, 500)])',
        max_seconds=3,
    ),
    Case("8e6 cells of text", labels, 'print len(t.label), t.label[-1], len(t[t.label == "s7"])', max_mib=190),
]


def measure(program: pathlib.Path, case: Case) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        case.write(pathlib.Path(folder, "data.csv"))
        pathlib.Path(folder, "case.fat").write_text(f'let t = read("data.csv")\n{case.script}\n')
        command = ["/usr/bin/time", "-f", "%e %U %S %M", str(program), "run", "case.fat"]
        runs = [subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True) for _ in range(3)]
    seconds, user, system, kib = min(tuple(map(float, run.stderr.split()[-4:])) for run in runs)
    is_met = kib / 1024 <= case.max_mib and seconds <= case.max_seconds
    note = "" if is_met else ", which misses its goal"
    print(f"{case.name}: {seconds:.2f} s, {user + system:.2f} s of CPU and {kib / 1024:.0f} MiB{note}", flush=True)
    return is_met


def main() -> int:
    program = pathlib.Path(sys.argv[1]).resolve()
    word = sys.argv[2] if len(sys.argv) > 2 else ""
    missed = [case for case in CASES if word in case.name and not measure(program, case)]
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
