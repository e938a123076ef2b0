"""Usage: python cases.py PATH/TO/wohler [WORD]    (needs requirements.txt and GNU time)

Times whole processes on synthetic inputs: the median of several runs, and the peak memory.
With WORD, only the cases whose name holds it. The longest case needs 4 GB of disk.
"""

import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.signal import butter, sosfilt

PROGRAM = str(pathlib.Path(sys.argv[1]).resolve())
CURVE = "sn_curve(range: 52.64 MPa, at: 1e7, m: 3, knee: 1e7, m2: 5)"
HISTORY = 'spectrum gauge { history: read("signal.npy").column1 * 1 MPa }\n'
PEENED = """joint leaf {
  material: material(yield: 1250 MPa, hardness: 470 HV, threshold: 6 MPa√m, growth: spring_steel_growth(470 HV))
  flaw: flaw(depth: 0.2 mm)
  residual: residual(depth: [0, 0.15, 0.25, 0.35, 0.45, 0.6] mm, stress: [-680, -680, -560, -250, 0, 60] MPa)
  thickness: 8 mm
  loading: "bending"
}
assess check { joint: leaf, load: cycle(amplitude: 500 MPa, R: 0.05), repeats: 1e4, method: crack_growth(until: 4 mm) }
"""
WELD = """joint weld {
  material: material(growth: bs7910_growth("air"), threshold: 2 MPa√m, threshold_floor: 2 MPa√m)
  flaw: flaw(depth: 1 mm, half_length: 5 mm)
  residual: residual(stress: 100 MPa)
  thickness: 20 mm
}
assess check { joint: weld, load: gauge, method: crack_growth(until: 10 mm) }
"""

Signal = Callable[[int], Iterator[np.ndarray]]


class Case(NamedTuple):
    name: str
    signal: Signal | None
    samples: int
    script: str


class Run(NamedTuple):
    seconds: float
    mib: float


def band(samples: int) -> Iterator[np.ndarray]:
    """Band-limited noise of 30 MPa rms, in pieces so that a long one needs little memory."""
    rng, sections = np.random.default_rng(1), butter(8, 0.25, output="sos")
    state = np.zeros((len(sections), 2))
    for start in range(0, samples, 10_000_000):
        piece, state = sosfilt(sections, rng.standard_normal(min(10_000_000, samples - start)), zi=state)
        yield 60 * piece


def constant_amplitude(samples: int) -> Iterator[np.ndarray]:
    yield np.resize([0.0, 30.0, 60.0, 30.0], samples)


def waist(samples: int) -> Iterator[np.ndarray]:
    """Converges and then diverges, so that half of the signal is residue before any of it closes."""
    place = np.arange(samples)
    yield np.abs(place - samples / 2 + 0.25) * (100 / samples) * (1 - 2 * (place % 2))


def verdict(curve: str = CURVE) -> str:
    return HISTORY + f"assess check {{ joint: joint(curve: {curve}), load: gauge }}\n"


def sweep(load: str, count: int) -> str:
    each = f"assess(joint: joint(curve: {CURVE}, kt: kt), load: {load}, repeats: 2)"
    return f"assess sweep = [{each} for kt in linspace(1, 2, {count})]\n"


def histories(samples: int) -> str:
    """A new history for each verdict, so that each is counted afresh."""
    load = "spectrum(history: x * kt)"
    return f"let x = 50 MPa * sin(linspace(1, {samples}, {samples})^2)\n" + sweep(load, 2000)


BLOCKS = "spectrum(range: [100, 45, 25] MPa, count: [20, 1000, 1e5])"
CASES = [
    Case("one verdict", None, 0, f"assess check {{ joint: joint(curve: {CURVE}), load: {BLOCKS} }}"),
    Case("crack growth, constant amplitude, profile", None, 0, PEENED),
    Case(
        "100 000 statements",
        None,
        0,
        "let x0 = 1 mm\n" + "".join(f"let x{i} = x{i - 1} * 1.0001 + 2 mm\n" for i in range(1, 100_000)),
    ),
    Case("sweep of 1e4 verdicts", None, 0, sweep(BLOCKS, 10_000)),
    Case("sweep of 1e4 verdicts, history of 1e4", band, 10_000, HISTORY + sweep("gauge", 10_000)),
    Case("2000 histories of 4900 samples", None, 0, histories(4900)),
    Case("2000 histories of 5100 samples", None, 0, histories(5100)),
    Case("sweep of 100 verdicts, history of 1e7", band, 10_000_000, HISTORY + sweep("gauge", 100)),
    Case("5e7 samples", band, 50_000_000, verdict()),
    Case("5e7 samples, slope 3.5", band, 50_000_000, verdict(CURVE + " with { m: 3.5, m2: 5.5 }")),
    Case("5e7 samples, Goodman", band, 50_000_000, verdict(CURVE + " with { R: -1, mean_stress: goodman(500 MPa) }")),
    Case("5e7 samples, constant amplitude", constant_amplitude, 50_000_000, verdict()),
    Case("5e6 samples, converging then diverging", waist, 5_000_000, verdict()),
    Case("5e7 samples, converging then diverging", waist, 50_000_000, verdict()),
    Case("5e8 samples", band, 500_000_000, verdict()),
    Case("crack growth, history of 1e6", band, 1_000_000, HISTORY + WELD),
]


def save(path: pathlib.Path, signal: Signal, samples: int) -> None:
    with open(path, "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": (samples,)})
        for piece in signal(samples):
            piece.tofile(file)


def measure(script: pathlib.Path) -> Run:
    start = time.perf_counter()
    run = subprocess.run(
        ["/usr/bin/time", "-f", "%M", PROGRAM, "run", script],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    seconds = time.perf_counter() - start
    if run.returncode not in (0, 1):
        sys.exit(run.stderr)
    return Run(seconds, int(run.stderr.split()[-1]) / 1024)


for name, signal, samples, text in CASES:
    if sys.argv[2:] and sys.argv[2] not in name:
        continue
    with tempfile.TemporaryDirectory() as folder:
        script = pathlib.Path(folder, "case.fat")
        script.write_text(text, encoding="utf-8")
        if signal:
            save(script.with_name("signal.npy"), signal, samples)
        runs = [measure(script) for _ in range(6)][1:]
    seconds = statistics.median(run.seconds for run in runs)
    print(f"{name:45} {seconds * 1000:8.1f} ms {max(run.mib for run in runs):6.0f} MiB", flush=True)
