"""Usage: python strain_life.py PATH/TO/wohler    (needs requirements.txt and GNU time)

A strain-life verdict on a synthetic history, beside pyLife's HCM counter on the same samples.
Wohler is timed as a whole process, from the file to the damage and the checks of scope, and again
with the safety factor, whose search follows the history many more times. The goal is for the first.
The peer is timed for one pass from memory to the loops, with no start-up and no damage.
All times are CPU times. Exits 1 if a goal is missed.
"""

import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pylife.materiallaws.notch_approximation_law import ExtendedNeuber
from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
from pylife.stress.rainflow.recorders import FKMNonlinearRecorder
from scipy.optimize import brentq
from scipy.signal import butter, sosfilt

GOAL = 20
MAX_MIB = 64
TIMED_SAMPLES = 1_000_000
LONG_SAMPLES = 10_000_000
COMPARED_SAMPLES = 5_000
RUNS = 3

KT = 3
MODULUS, K, N = 206e3, 1184.0, 0.187
STRENGTH, B, DUCTILITY, C = 915.0, -0.095, 0.26, -0.47
SCRIPT = f"""
let curve = strain_curve(
  modulus: {MODULUS} MPa, K: {K} MPa, n: {N}, strength: {STRENGTH} MPa, b: {B}, ductility: {DUCTILITY}, c: {C},
)
let check = assess(
  joint: joint(curve: curve, kt: {KT}),
  load: spectrum(history: read("signal.npy").column1 * 1 MPa),
  repeats: 2,
  method: strain_life(allowable: 1),
)
"""


class Run(NamedTuple):
    seconds: float
    mib: float
    value: float


def signal(samples: int) -> NDArray[np.float64]:
    """Band-limited noise of 40 MPa rms, whose larger peaks make the notch yield."""
    noise = sosfilt(butter(8, 0.25, output="sos"), np.random.default_rng(1).standard_normal(samples))
    return noise * (40 / noise.std())


def ours(nominal: NDArray[np.float64], field: str = "damage") -> Run:
    with tempfile.TemporaryDirectory() as folder:
        script = pathlib.Path(folder, "check.fat")
        script.write_text(f"{SCRIPT}print check.{field}\n")
        np.save(script.with_name("signal.npy"), nominal)
        command = ["/usr/bin/time", "-f", "%U %S %M", sys.argv[1], "run", str(script)]
        run = subprocess.run(command, capture_output=True, text=True, check=True)
    user, system, kib = map(float, run.stderr.split()[-3:])
    return Run(user + system, kib / 1024, float(run.stdout))


def peer_seconds(nominal: NDArray[np.float64]) -> float:
    """With its default of 100 bins, which is its fastest form."""
    start = time.process_time()
    FKMNonlinearDetector(FKMNonlinearRecorder(), ExtendedNeuber(MODULUS, K, N, KT)).process_hcm_first(KT * nominal)
    return time.process_time() - start


def swt_life(parameter: float) -> float:
    def excess(log_reversals: float) -> float:
        elastic = STRENGTH**2 / MODULUS * np.exp(2 * B * log_reversals)
        return elastic + STRENGTH * DUCTILITY * np.exp((B + C) * log_reversals) - parameter

    return np.exp(brentq(excess, 0, 600)) / 2


def peer_damage(nominal: NDArray[np.float64]) -> float:
    """Of the loops of its second pass, with no bins."""
    detector = FKMNonlinearDetector(FKMNonlinearRecorder(), ExtendedNeuber(MODULUS, K, N, KT), binner=None)
    detector.process_hcm_first(KT * nominal).process_hcm_second(KT * nominal)
    loops = detector.recorder.collective.query("run_index == 2 and S_max > 0")
    return sum(1 / swt_life(parameter) for parameter in loops.S_max * loops.epsilon_a)


def main() -> bool:
    short = signal(COMPARED_SAMPLES)
    error = abs(ours(short).value / 2 / peer_damage(short) - 1)
    print(f"{COMPARED_SAMPLES} samples: the damage differs by {error:.0e}")

    nominal = signal(TIMED_SAMPLES)
    pairs = [(peer_seconds(nominal), ours(nominal)) for _ in range(RUNS)]
    ratio = statistics.median(theirs / mine.seconds for theirs, mine in pairs)
    theirs, mine = pairs[-1]
    print(f"{TIMED_SAMPLES} samples: peer {theirs:.2f} s, wohler {mine.seconds:.3f} s and {mine.mib:.0f} MiB")
    print(f"{ratio:.0f} times as fast (goal {GOAL})")
    searched = ours(nominal, "safety_factor")
    print(f"With the safety factor: {searched.seconds:.3f} s, {theirs / searched.seconds:.0f} times as fast")

    long = ours(signal(LONG_SAMPLES))
    print(f"{LONG_SAMPLES} samples: wohler {long.seconds:.2f} s and {long.mib:.0f} MiB")
    return ratio >= GOAL and long.mib <= MAX_MIB and error < 1e-4


if __name__ == "__main__":
    sys.exit(not main())
