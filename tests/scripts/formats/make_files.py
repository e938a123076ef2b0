"""Writes the synthetic files in files/. The tests use the stored files, and do not run this.

It needs NumPy, SciPy, pyarrow, h5py, hdf5storage, npTDMS and asammdf. Where no library writes a layout, the bytes are
packed here, and npTDMS or asammdf must read the signal back from them.
"""

import gzip
import os
import struct
import zipfile
from pathlib import Path

import h5py
import hdf5storage
import nptdms
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.io
from asammdf import MDF, Signal

ROWS = 40
TIME = np.arange(ROWS) / 4
STRESS = np.arange(ROWS) * 37 % 101 - 50.0
# The stress is RAW / 2 + 10.
RAW = ((STRESS - 10) * 2).astype("<i2")
SPEED = np.array([3.0, 4.0, 5.0])
MATRIX = np.stack([TIME, STRESS], axis=1)
IS_GAP = np.arange(ROWS) == 2
LINEAR = {
    "NI_Scale[1]_Scale_Type": "Linear",
    "NI_Scale[1]_Linear_Slope": 0.5,
    "NI_Scale[1]_Linear_Y_Intercept": 10.0,
}


def archives() -> None:
    text = "stress [MPa]\n" + "".join(f"{value}\n" for value in STRESS)
    halves = [text[:99].encode(), text[99:].encode()]
    Path("members.csv.gz").write_bytes(b"".join(gzip.compress(half, mtime=0) for half in halves))
    with zipfile.ZipFile("two.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("day.csv", text)
        archive.write("plain.mf4")
    np.savez_compressed("arrays.npz", stress=STRESS, m=MATRIX, rate=4.0, note="text")


def parquet() -> None:
    table = pa.table(
        {
            "stress": STRESS,
            "force [kN]": pa.array(RAW, mask=IS_GAP),
            "time": (TIME * 1000).astype("m8[ms]"),
            "label": ["toe", "root"] * (ROWS // 2),
        }
    )
    table = table.cast(table.schema.set(0, table.schema[0].with_metadata({"unit": "MPa"})))
    codecs = {"stress": "zstd", "force [kN]": "snappy", "time": "brotli", "label": "gzip"}
    pq.write_table(table, "codecs.parquet", compression=codecs, row_group_size=25, write_statistics=False)
    pq.write_table(
        table,
        "encodings.parquet",
        compression={"stress": "lz4", "force [kN]": "none", "time": "none", "label": "none"},
        data_page_version="2.0",
        use_dictionary=["label"],
        column_encoding={"stress": "BYTE_STREAM_SPLIT", "force [kN]": "DELTA_BINARY_PACKED"},
    )


def hdf5() -> None:
    for version, compression in [("earliest", "lzf"), ("latest", "gzip")]:
        with h5py.File(f"{version}.h5", "w", libver=version) as file:
            stress = file.create_dataset("run/stress", data=RAW, chunks=(32,), compression=compression, shuffle=True)
            stress.attrs.update(units="MPa", scale_factor=0.5, add_offset=10)
            file["run/m"] = MATRIX.astype(">f4")
            file.create_dataset("early/stopped", (6, 2), "f8", chunks=(2, 1))[:4, 1] = 0
            file["records"] = np.rec.fromarrays([SPEED, SPEED * 2], names="speed,twice")


def matlab() -> None:
    variables = {"run": {"stress": STRESS, "m": MATRIX}, "speed": SPEED, "z": SPEED * 1j, "note": "text"}
    scipy.io.savemat("v5.mat", variables)
    scipy.io.savemat("v7.mat", variables, do_compression=True)
    hdf5storage.savemat("v73.mat", variables, store_python_metadata=False, truncate_existing=True)


def tdms_text(order: str, text: str) -> bytes:
    return struct.pack(f"{order}I", len(text)) + text.encode()


def tdms_object(order: str, name: str, index: bytes, properties: dict[str, str | float | int]) -> bytes:
    packed = tdms_text(order, f"/'run'/'{name}'") + index + struct.pack(f"{order}I", len(properties))
    for key, value in properties.items():
        packed += tdms_text(order, key)
        if isinstance(value, str):
            packed += struct.pack(f"{order}I", 0x20) + tdms_text(order, value)
        else:
            packed += (
                struct.pack(f"{order}II", 7, value) if isinstance(value, int) else struct.pack(f"{order}Id", 10, value)
            )
    return packed


def tdms_segment(order: str, flags: int, objects: list[bytes], data: bytes) -> bytes:
    metadata = struct.pack(f"{order}I", len(objects)) + b"".join(objects) if objects else b""
    flags |= 8 | (2 if objects else 0) | (64 if order == ">" else 0)
    lengths = struct.pack(f"{order}IQQ", 4713, len(metadata) + len(data), len(metadata))
    return b"TDSm" + struct.pack("<I", flags) + lengths + metadata + data


def tdms() -> None:
    wave = {"unit_string": "MPa", "wf_increment": 0.25}
    bridge = {
        "Configuration": 10271,
        "Poisson_Ratio": 0.3,
        "Gage_Resistance": 350.0,
        "Lead_Wire_Resistance": 0.0,
        "Initial_Bridge_Voltage": 0.0,
        "Gage_Factor": 2.0,
        "Bridge_Shunt_Calibration_Gain_Adjustment": 1.0,
        "Voltage_Excitation": 2.5,
    }
    strain = {"NI_Scale[0]_Scale_Type": "Strain"} | {f"NI_Scale[0]_Strain_{key}": bridge[key] for key in bridge}
    with nptdms.TdmsWriter("segments.tdms") as writer:
        for slope, piece in enumerate(np.split(STRESS, [10, 20, 30, 33])):
            drifts = {"NI_Scale[0]_Scale_Type": "Linear", "NI_Scale[0]_Linear_Slope": float(slope)}
            writer.write_segment(
                [
                    nptdms.ChannelObject("run", "stress", piece, wave),
                    nptdms.ChannelObject("run", "drifts", piece, drifts),
                ]
            )
        # A quarter bridge gives this voltage at a strain of 0.001.
        volts = np.array([2.5 * (1 / 2.002 - 0.5)])
        writer.write_segment(
            [nptdms.ChannelObject("slow", "speed", SPEED), nptdms.ChannelObject("slow", "strain", volts, strain)]
        )

    index = struct.pack(">IIIQ", 20, 10, 1, 5)
    rows = MATRIX.astype(">f8")
    both = [tdms_object(">", "other", index, wave), tdms_object(">", "stress", index, wave)]
    segments = [
        tdms_segment(">", 4 | 32, both, rows[:10].tobytes()),
        tdms_segment(">", 32, [], rows[10:20].tobytes()),
        tdms_segment(">", 0, [tdms_object(">", "other", b"\xff" * 4, {})], rows[20:, 1].tobytes()),
    ]
    Path("interleaved.tdms").write_bytes(b"".join(segments))

    index = struct.pack("<IIIQI5III", 0x1269, 0xFFFFFFFF, 1, 20, 1, 3, 0, 2, 0, 0, 1, 4)
    scales = wave | LINEAR | {"NI_Number_Of_Scales": 2, "NI_Scale[1]_Linear_Input_Source": 0}
    data = np.stack([RAW * 0, RAW], axis=1).tobytes()
    Path("daqmx.tdms").write_bytes(tdms_segment("<", 4 | 128, [tdms_object("<", "stress", index, scales)], data))
    for name in ["interleaved.tdms", "daqmx.tdms"]:
        assert (nptdms.TdmsFile(name)["run"]["stress"][:] == STRESS).all()


def mdf() -> None:
    conversions = {
        "formula": {"formula": "X / 2 + 10"},
        "rational": {"P1": 0, "P2": 1, "P3": 20, "P4": 0, "P5": 0, "P6": 2},
        "table": {"raw_0": -200, "phys_0": -90, "raw_1": 200, "phys_1": 110, "interpolation": True},
        "state": {"val_0": 0, "text_0": "off", "default": b"on"},
    }
    for name, compression in [("plain.mf4", 0), ("packed.mf4", 2)]:
        file = MDF(version="4.10")
        file.configure(write_fragment_size=500)
        signals = [
            Signal(RAW, TIME, name="stress", unit="MPa", conversion={"a": 0.5, "b": 10}),
            Signal(STRESS, TIME, name="patchy", invalidation_bits=IS_GAP),
        ]
        file.append(
            signals + [Signal(RAW, TIME, name=key, conversion=conversions[key]) for key in conversions], acq_name="run"
        )
        file.append([Signal(SPEED, TIME[:3], name="speed")], acq_name="slow")
        file.save(name, compression=compression, overwrite=True)


def unsorted_mdf() -> None:
    """Two groups share a data block. The stress is 9 bits from bit 3 of a big-endian word, and time is virtual."""
    file = bytearray(b"MDF     4.10    ".ljust(28, b"\0") + struct.pack("<H", 410).ljust(36 + 104, b"\0"))

    def block(name: str, links: list[int], data: bytes) -> int:
        start = len(file)
        length = 24 + 8 * len(links) + len(data)
        file.extend(struct.pack(f"<4s4xQQ{len(links)}Q", f"##{name}".encode(), length, len(links), *links) + data)
        file.extend(bytes(-length % 8))
        return start

    def channel(name: str, links: tuple[int, int], fields: tuple[int, ...]) -> int:
        text = block("TX", [], name.encode() + b"\0")
        return block("CN", [links[0], 0, text, 0, links[1], 0, 0, 0], struct.pack("<4BII60x", *fields))

    step = block("CC", [0] * 4, struct.pack("<B5xH16xdd", 1, 2, 0, 0.25))
    stress = channel("stress", (0, 0), (0, 0, 3, 3, 0, 9))
    slow = block("CG", [0, channel("speed", (0, 0), (0, 0, 4, 0, 0, 64)), 0, 0, 0, 0], struct.pack("<QQ8xI4x", 2, 3, 8))
    fast = block(
        "CG", [slow, channel("t", (stress, step), (3, 1, 0, 0, 0, 0)), 0, 0, 0, 0], struct.pack("<QQ8xI4x", 1, ROWS, 2)
    )
    records = [struct.pack(">BH", 1, (int(value) & 511) << 3 | 0xF007) for value in STRESS]
    for row, speed in enumerate(SPEED):
        records[7 * row] += struct.pack("<Bd", 2, speed)
    group = block("DG", [0, fast, block("DT", [], b"".join(records)), 0], struct.pack("<B7x", 1))
    file[64:96] = struct.pack("<4s4xQQQ", b"##HD", 104, 6, group)
    Path("unsorted.mf4").write_bytes(file)
    assert (MDF("unsorted.mf4").get("stress").samples == STRESS).all()


def catman() -> None:
    def channel(name: str, unit: str, precision: int) -> bytes:
        texts = b"".join(struct.pack("<H", len(text)) + text.encode() for text in [name, unit, ""])
        extended = struct.pack("<8xd124xB7x", 250, precision)
        return struct.pack("<HI", 0, ROWS) + texts + struct.pack("<HH8xI", 0, 8, 148) + extended + bytes(11)

    header = bytes(66) + struct.pack("<H16x", 2) + channel("Time 1", "s", 1) + channel("stress", "MPa", 2)
    data = TIME.astype("<f4").tobytes() + struct.pack("<dd", -50, 32717) + (STRESS + 50).astype("<u2").tobytes()
    Path("catman.bin").write_bytes(struct.pack("<HI", 5012, 6 + len(header)) + header + data)


def turbines() -> None:
    for form in ["ascii", "binary"]:
        lines = ["_" * 40, "  Version ID : synthetic", "   Scans    Channels    Time [sec]      Format"]
        lines += [f"  {ROWS}  2  10.0  {form.upper()}", "  Channel   Variable Description"]
        for number, name, unit in [(1, "Time", "s"), (2, "stress", "MPa")]:
            lines.append(f"{number:6}      {name:31}{unit:11}{name} of the synthetic signal")
        lines += ["Scale factors:", "  2.50000E-01", "  5.00000E-01"] if form == "binary" else []
        Path(f"hawc2_{form}.sel").write_text("\n".join(lines) + "\n")
        Path(f"bladed_{form}.%41").write_text(
            f"ACCESS\t{'D' if form == 'binary' else 'S'}\nFORMAT\tR*4\nNDIMENS\t3\nDIMENS\t2\t2\t{ROWS}\n"
            "VARIAB\t'Blade Mx' 'stress'\nVARUNIT\tFL F/LL\n"
            "AXISLAB\t'Distance'\nAXIUNIT\tL\nAXIMETH\t3\nAXIVAL\t0.0 20.2000008\n"
            "AXISLAB\t'Time'\nAXIUNIT\tT\nAXIMETH\t2\nMIN \t0.0\nSTEP\t0.25\n"
        )
    np.savetxt("hawc2_ascii.dat", MATRIX, "%13.5E")
    np.stack([TIME * 4, STRESS * 2]).astype("<i2").tofile("hawc2_binary.dat")
    stations = np.hstack([MATRIX * 0, MATRIX]).reshape(-1, 2)
    np.savetxt("bladed_ascii.$41", stations, "%.4e")
    stations.astype("<f4").tofile("bladed_binary.$41")


if __name__ == "__main__":
    os.chdir(Path(__file__).parent / "files")
    for write in [parquet, hdf5, matlab, tdms, mdf, unsorted_mdf, catman, turbines, archives]:
        write()
