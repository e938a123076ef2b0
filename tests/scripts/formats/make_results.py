"""Writes the synthetic finite-element results in files/. It needs CalculiX, VTK, meshio and NumPy.

The model is a brick, a wedge and a tetrahedron with midside nodes. Its nodes are labelled 10, 20, 30 and so on.
"""

import subprocess
import tempfile
from pathlib import Path

import meshio
import numpy as np
import vtk

FILES = Path(__file__).parent / "files"
YOUNGS_MODULUS = 1e5
STRESS = np.array([[10, -40, -60], [-40, -20, 50], [-60, 50, 30]])
# Each has CalculiX's name, meshio's name, its corners, and the corners at both ends of each midside node.
ELEMENTS = [
    ("C3D20", "hexahedron20", "000 200 220 020 002 202 222 022", "01 12 23 30 45 56 67 74 04 15 26 37"),
    ("C3D15", "wedge15", "400 600 420 402 602 422", "01 12 20 34 45 53 03 14 25"),
    ("C3D10", "tetra10", "700 900 720 702", "01 12 20 03 13 23"),
]


def digits(words: str) -> np.ndarray:
    return np.array([[int(digit) for digit in word] for word in words.split()])


NODES = [np.vstack([digits(corners), digits(corners)[digits(edges)].mean(axis=1)]) for *_, corners, edges in ELEMENTS]
POINTS = np.vstack(NODES)
LABELS = 10 * np.arange(1, len(POINTS) + 1)
CELLS = np.split(np.arange(len(POINTS)), np.cumsum([len(nodes) for nodes in NODES])[:-1])


def run_calculix(name: str, request: str) -> None:
    """With no Poisson effect, the displacements give STRESS times the number of the step at every node."""
    lines = ["*NODE", *(f"{label},{x},{y},{z}" for label, (x, y, z) in zip(LABELS, POINTS, strict=True))]
    for number, (element, cell) in enumerate(zip(ELEMENTS, CELLS, strict=True), 1):
        words = [str(word) for word in [number, *LABELS[cell]]]
        lines += [f"*ELEMENT,TYPE={element[0]},ELSET=ALL", ",".join(words[:10]) + ",", ",".join(words[10:])]
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{YOUNGS_MODULUS},0", "*SOLID SECTION,ELSET=ALL,MATERIAL=M"]
    for step in (1, 2):
        lines += ["*STEP", "*STATIC", "*BOUNDARY"]
        for label, moves in zip(LABELS, step * POINTS @ STRESS / YOUNGS_MODULUS, strict=True):
            lines += [f"{label},{axis},{axis},{move:.8f}" for axis, move in enumerate(moves, 1)]
        lines += [request, "S,NOE", "*END STEP"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.inp").write_text("\n".join(lines) + "\n")
        subprocess.run(["ccx", "model"], cwd=folder, check=True, capture_output=True)
        (FILES / name).write_bytes(Path(folder, "model.frd").read_bytes())


def write_grids() -> None:
    """The stress is STRESS times the number of the step, plus the label of the node in xx."""
    first, second = (step * STRESS + np.multiply.outer(LABELS, np.diag([1.0, 0, 0])) for step in (1, 2))
    arrays = {"node_id": LABELS, "first": first.reshape(-1, 9), "second": second.reshape(-1, 9)[:, [0, 4, 8, 1, 5, 2]]}
    cells = [(element[1], [cell]) for element, cell in zip(ELEMENTS, CELLS, strict=True) if element[1] != "wedge15"]
    meshio.write(FILES / "meshio.vtu", meshio.Mesh(POINTS, cells, point_data=arrays))
    reader = vtk.vtkXMLUnstructuredGridReader(file_name=str(FILES / "meshio.vtu"))
    reader.Update()
    forms = {
        "ascii": ["SetDataModeToAscii"],
        "inline": ["SetDataModeToBinary", "SetCompressorTypeToNone"],
        "appended": ["SetHeaderTypeToUInt64"],
        "raw": ["EncodeAppendedDataOff"],
        "raw_big_endian": ["EncodeAppendedDataOff", "SetCompressorTypeToNone", "SetByteOrderToBigEndian"],
        "raw_lz4": ["EncodeAppendedDataOff", "SetCompressorTypeToLZ4"],
    }
    for name, settings in forms.items():
        writer = vtk.vtkXMLUnstructuredGridWriter(file_name=str(FILES / f"{name}.vtu"), block_size=360)
        writer.SetInputData(reader.GetOutput())
        for setting in settings:
            getattr(writer, setting)()
        writer.Write()


run_calculix("text.frd", "*EL FILE")
run_calculix("binary.frd", "*ELEMENT OUTPUT")
write_grids()
