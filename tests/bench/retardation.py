"""Usage: python retardation.py PATH/TO/wohler    (needs requirements.txt and GNU time)

Crack growth with Willenborg's retardation, cycle by cycle, on synthetic histories. Each life is so few
passes that every cycle is followed. The time is the CPU time of the whole process, which also grows the
crack without retardation. Exits 1 if a goal is missed.
"""

import math
import pathlib
import statistics
import subprocess
import sys
import tempfile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

GOAL_PER_SECOND = 10e6
MAX_MIB = 64
RUNS = 3

YIELD, SHUTOFF, ZONE, THRESHOLD = 450.0, 3.0, 1 / math.pi, 2.0
VALLEY, START, UNTIL = 10.0, 2e-3, 10e-3
WILLENBORG = f", retardation: willenborg(shutoff: {SHUTOFF}, zone: {ZONE}, threshold: {THRESHOLD} MPa√m)"


class Run(NamedTuple):
    seconds: float
    mib: float
    cycles: float


def flight_peaks(cycles: int) -> NDArray[np.float64]:
    """Peaks of 60 to 100 MPa, with an overload in every thousand."""
    peaks = np.random.default_rng(1).uniform(60, 100, cycles)
    peaks[::1000] = 150
    return peaks


def grow(peaks: NDArray[np.float64], rate: float, retardation: str) -> Run:
    """Every cycle starts from the same valley."""
    with tempfile.TemporaryDirectory() as folder:
        script = pathlib.Path(folder, "check.fat")
        script.write_text(f"""
            let law = paris(rate: {rate} m/cycle, at: 1 MPa√m, m: 3, walker: 0.5)
            joint sheet {{
              material: material(yield: {YIELD} MPa, growth: law)
              flaw: flaw(shape: "through", half_length: {START} m)
            }}
            let load = spectrum(history: read("signal.npy").column1 * 1 MPa, residue: "repeat")
            print assess(joint: sheet, load: load, method: crack_growth(until: {UNTIL} m{retardation})).life_cycles
        """)
        np.save(script.with_name("signal.npy"), np.column_stack([np.full_like(peaks, VALLEY), peaks]).ravel())
        command = ["/usr/bin/time", "-f", "%U %S %M", sys.argv[1], "run", str(script)]
        runs = [subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(RUNS)]
    usage = [[float(word) for word in run.stderr.split()[-3:]] for run in runs]
    seconds = statistics.median(user + system for user, system, _ in usage)
    return Run(seconds, max(kib for _, _, kib in usage) / 1024, float(runs[0].stdout.split()[0]))


def plain_loop(peaks: list[float], rate: float) -> int:
    """The same model, with nothing grouped or bridged."""
    size, edge, cycles = START, 0.0, 0
    while size < UNTIL:
        root = math.sqrt(math.pi * size)
        highest, lowest = peaks[cycles % len(peaks)] * root, VALLEY * root
        edge = max(edge, size + ZONE * (highest / YIELD) ** 2)
        reduction = (1 - THRESHOLD / highest) / (SHUTOFF - 1) * (YIELD * math.sqrt((edge - size) / ZONE) - highest)
        highest, lowest = max(highest - reduction, 0), max(lowest - reduction, 0)
        size += rate * ((highest - lowest) * highest) ** 1.5
        cycles += 1
    return cycles


def main() -> bool:
    short = flight_peaks(1000)
    error = abs(grow(short, 2e-11, WILLENBORG).cycles / plain_loop(short.tolist(), 2e-11) - 1)
    print(f"the life differs from that of a plain loop by {error:.0e}")
    met = error < 1e-3

    for cycles, rate in [(1_000_000, 8e-13), (10_000_000, 2e-13)]:
        run = grow(flight_peaks(cycles), rate, WILLENBORG)
        speed = run.cycles / run.seconds
        print(
            f"{run.cycles:.2g} cycles in passes of {cycles:.0e}: {speed / 1e6:.1f} million a second, {run.mib:.0f} MiB"
        )
        met = met and speed >= GOAL_PER_SECOND and run.mib <= MAX_MIB

    brief, endless = (grow(flight_peaks(100_000), rate, "") for rate in (1e-11, 1e-17))
    for run in (brief, endless):
        print(f"{run.cycles:.2g} cycles without retardation: {run.seconds:.2f} s")
    return met and endless.seconds <= 2 * brief.seconds + 0.02


if __name__ == "__main__":
    sys.exit(not main())
