"""Usage: python signals.py PATH/TO/wohler    (needs requirements.txt and GNU time)

From a file through a low-pass filter to a Miner damage: wohler as a whole process, beside SciPy's sosfiltfilt
followed by pyLife's four-point detector. The peer's start-up and imports are not counted. Exits 1 if a goal is missed.
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pylife.stress import rainflow
from scipy.signal import butter, sosfilt, sosfiltfilt

SAMPLES = 50_000_000
RATE = 1000
CUTOFF = 100
CHUNK = 16384  # The peer is fastest with chunks of this size.
MAX_MIB = 64
RUNS = 5
SCRIPT = f"""
let smooth = lowpass(read("noisy.npy").column1 * 1 MPa, cutoff: {CUTOFF} Hz, rate: {RATE} Hz)
assess check {{ joint: joint(curve: sn_curve(range: 100 MPa, at: 1e7, m: 3)), load: spectrum(history: smooth) }}
"""


@dataclass
class Run:
    damage: float
    seconds: float
    mib: float = math.nan


def miner(ranges: NDArray[np.float64]) -> float:
    ratios = np.abs(ranges) / 100
    return float(np.einsum("i,i", ratios, ratios * ratios)) / 1e7


class Damage(rainflow.AbstractRecorder):
    total = 0.0

    def record_values(self, start: NDArray[np.float64], end: NDArray[np.float64]) -> None:
        self.total += miner(start - end)


def run_peer(data: Path) -> Run:
    start = time.perf_counter()
    sections = butter(4, CUTOFF, fs=RATE, output="sos")
    smooth = sosfiltfilt(sections, np.load(data, mmap_mode="r"), padlen=math.ceil(6 * RATE / CUTOFF))
    detector = rainflow.FourPointDetector(recorder=Damage())
    for first in range(0, len(smooth), CHUNK):
        detector.process(np.ascontiguousarray(smooth[first : first + CHUNK]))
    damage = detector.recorder.total + miner(np.diff(detector.residuals)) / 2
    return Run(damage, time.perf_counter() - start)


def run_wohler(script: Path) -> Run:
    start = time.perf_counter()
    command = ["/usr/bin/time", "-f", "%M", sys.argv[1], "run", str(script), "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    return Run(json.loads(done.stdout)["assessments"][0]["damage"], seconds, int(done.stderr.split()[-1]) / 1024)


def write_signal(data: Path) -> None:
    """Writes a synthetic load of up to 50 Hz, with white noise on it."""
    random = np.random.default_rng(1)
    load = sosfilt(butter(8, 50, fs=RATE, output="sos"), random.standard_normal(SAMPLES))
    np.save(data, load * (15 / load.std()) + 0.3 * random.standard_normal(SAMPLES))


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "noisy.npy")
        script = Path(folder, "check.fat")
        write_signal(data)
        script.write_text(SCRIPT)
        pairs = [(run_peer(data), run_wohler(script)) for _ in range(RUNS + 1)][1:]
    peer_seconds = statistics.median(peer.seconds for peer, _ in pairs)
    seconds = statistics.median(ours.seconds for _, ours in pairs)
    mib = max(ours.mib for _, ours in pairs)
    error = max(abs(ours.damage / peer.damage - 1) for peer, ours in pairs)
    print(f"peer {peer_seconds:.2f} s, wohler {seconds:.2f} s and {mib:.0f} MiB, damage differs by {error:.0e}")
    return int(seconds > peer_seconds or mib > MAX_MIB or error > 1e-9)


if __name__ == "__main__":
    sys.exit(main())
