"""Usage: python models.py PATH/TO/wohler    (needs requirements.txt and GNU time)

Damage at every node of a synthetic plane-stress model under three load channels. Wohler is timed as a whole process,
files included. The peer is NumPy with pyLife's four-point counter on a sample of the nodes. It has one thread, and its
start-up and reading are left out. Exits with 1 if a goal is missed or the damages differ.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray
from pylife.stress import rainflow
from scipy.signal import butter, sosfilt

Array = NDArray[np.float64]

ANGLES = np.radians(np.arange(0, 180, 10))
PLANES = np.c_[np.cos(ANGLES) ** 2, np.sin(ANGLES) ** 2, np.sin(2 * ANGLES)]
MOST_MEBIBYTES = 2048
SCRIPT = """
let loads = read("loads.npy")
fn unit_case(n) = tensor(read("case{{n}}.csv"), plane: true)
spectrum road {{ history: unit_case(0) * loads.column1 + unit_case(1) * loads.column2 + unit_case(2) * loads.column3 }}
joint part {{ curve: sn_curve(range: 400 MPa, at: 1e6, m: 5) }}
let body = assess(joint: part, load: road, repeats: 1, method: {})
write(body.nodes, "damage.csv")
"""


def damage(signal: Array) -> float:
    counter = rainflow.FourPointDetector(recorder=rainflow.LoopValueRecorder()).process(signal)
    closed = np.abs(np.subtract(counter.recorder.values_from, counter.recorder.values_to)) / 400
    residue = np.abs(np.diff(counter.residuals)) / 400
    return float(np.square(np.square(closed)) @ closed + np.sum(residue**5) / 2) / 1e6


def abs_max(node: Array, loads: Array) -> float:
    xx, yy, xy = node.T @ loads
    centre = (xx + yy) / 2
    return damage(centre + np.copysign(np.sqrt(np.square(xx - centre) + np.square(xy)), centre))


def critical_plane(node: Array, loads: Array) -> float:
    return max(map(damage, PLANES @ node.T @ loads))


@dataclass
class Case:
    name: str
    peer: Callable[[Array, Array], float]
    method: str
    nodes: int
    samples: int
    times_as_fast: float
    damage_ratios: tuple[float, float]


# The peer's planes are 10 degrees apart, so its damage may be up to 8 % lower than ours.
SAME = (1 - 1e-6, 1 + 1e-6)
FINER = (0.998, 1.1)
CASES = [
    Case("abs_max", abs_max, 'miner(combine: "abs_max")', 100_000, 2_000, 10, SAME),
    Case("planes, short", critical_plane, "miner(strength_ratio: 1)", 50_000, 2_000, 12, FINER),
    Case("planes, long", critical_plane, "miner(strength_ratio: 1)", 2_000, 100_000, 5, FINER),
    Case("a million nodes", abs_max, 'miner(combine: "abs_max")', 1_000_000, 2_000, 10, SAME),
]


def write_inputs(folder: Path, case: Case, model: Array, loads: Array) -> None:
    np.save(folder / "loads.npy", np.ascontiguousarray(loads.T))
    for unit_case in range(3):
        columns = {f"s{axes} [MPa]": model[:, unit_case, i] for i, axes in enumerate(["xx", "yy", "xy"])}
        pl.DataFrame({"node": np.arange(case.nodes) + 1} | columns).write_csv(folder / f"case{unit_case}.csv")
    (folder / "model.fat").write_text(SCRIPT.format(case.method))


def meets_goal(program: Path, case: Case) -> bool:
    random = np.random.default_rng(1)
    loads = sosfilt(butter(8, 0.25, output="sos"), random.standard_normal((3, case.samples)))
    model = np.round(30 * random.standard_normal((case.nodes, 3, 3)), 4)  # node, unit case, component
    sample = model[: 2_000_000 // case.samples]
    start = time.process_time()
    expected = [case.peer(node, loads) for node in sample]
    theirs = len(sample) * case.samples / (time.process_time() - start) / 1e6
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_inputs(folder, case, model, loads)
        command = ["/usr/bin/time", "-f", "%e %U %S %M", str(program), "run", "model.fat"]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        found = pl.read_csv(folder / "damage.csv", infer_schema_length=None)["damage"].to_numpy()
    elapsed, user, system, kibibytes = map(float, run.stderr.split()[-4:])
    ours = case.nodes * case.samples / elapsed / 1e6
    per_core = case.nodes * case.samples / (user + system) / 1e6
    ratios = found[: len(sample)] / expected
    print(
        f"{case.name}: {ours / theirs:.1f} times as fast (goal {case.times_as_fast}), and {per_core / theirs:.1f} "
        f"for each core; {elapsed:.1f} s, {user + system:.1f} s of CPU, {kibibytes / 1024:.0f} MiB; "
        f"damage ratio {ratios.min():.4f} to {ratios.max():.4f}"
    )
    low, high = case.damage_ratios
    agrees = low <= ratios.min() and ratios.max() <= high
    return agrees and ours / theirs >= case.times_as_fast and kibibytes / 1024 <= MOST_MEBIBYTES


if __name__ == "__main__":
    met = [meets_goal(Path(sys.argv[1]).resolve(), case) for case in CASES]
    sys.exit(not all(met))
