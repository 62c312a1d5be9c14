"""Writes the small files that a fuzz target starts from: seeds.py TARGET FOLDER"""

import gzip
import io
import json
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).absolute().parents[2]
sys.path.insert(0, str(ROOT / "tests"))

import binary_writers as write  # noqa: E402

VCD = b"""$version libsigrok $end $comment Acquisition with 2/8 channels at 500 kHz $end
$timescale 10 ns $end $scope module tb $end
$var wire 1 ! clk $end $var reg 3 long d [2:0] $end $var wire 1 ! \\alias $end $var real 64 % v $end
$upscope $end $enddefinitions $end
#0 $dumpvars 0! bxz long r1.5 % $end
#3.5 H! $comment c $end
#1e2 $dumpoff x! $end
#123456789012 b101 long
"""
CSV = [
    b"; Channels (2/8): SCL, SDA\n; Samplerate: 2 MHz\nlogic,logic\n1,1\n1,0\n0,0\n",
    b"Time [s],Channel 0,Channel 1\n-0.000001000,0,1\n0.000002000,1,X\n0.000003000,1,0\n",
    b"Time [s],CLK\n2024-02-29T23:59:59.999999999+00:00,0\n2024-03-01T00:00:00.000000100+00:00,1\n",
    b'#Sample rate: 2e+06Hz\n"Time (s)";"DIO 0"\r\n0,0;1\r\n5,0e-07;0\r\n',
    b"X,CH1,Start,Increment,\nSequence,Volt,-1e-6,2e-9,\n0,0.0,\n1,1.6,\n2,3.3,\n3,3.3,\n4,0.1,\n",
    b"Model,MDO\nSample Interval,1e-9\n\nTIME,CH1,CH2\n0,0,3.3\n1e-9,3.3,3.2\n2e-9,3.2,0\n",
    b"x-axis,1\nsecond,Volt\n-1E-06,+0.0E+00\n+1E-06,+3.3E+00\n",
]
METADATA = (
    b"[device 1]\ncapturefile=logic-1\ntotal probes=2\nsamplerate=2 MHz\nprobe1=A\nprobe2=B\nunitsize=1\n"
)
HEADER = b"""[version]\nversion = 3\n[header]\ndevice mode = 0\ntotal samples = 64\ntotal probes = 2
total blocks = 1\nsamplerate = 1 MHz\nprobe0 = A\nprobe1 = B\n"""
SESSIONS = [
    {"version": b"1", "metadata": METADATA, "logic-1": b"\0\1\1\3\2"},
    {"version": b"2", "metadata": METADATA, "logic-1-1": b"\0\1" * 20, "logic-1-2": b"\3\2"},
    {"header": HEADER, "L-0/0": b"\x55" * 8, "L-1/0": b"\0\0\xff\xf0" * 2},
]
TRACKS = {"SCL": (1, [3, 5, 200]), "SDA": (0, [4, 9000])}
VOLTS = [0, 0, 1.5, 3.3, 3.3, 3.3, 0.1, 3.2]
COMPARED = ["ram_writes", "reads", "acks", "display_clocks", "pixels", "registers", "expectations"]
BINDING = b"[core]\nchip = ssd1306\nbus = spi4 i2c\ntop = top\nsources = input.ini\n"


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def listed(members):
    """The members as tests/fuzz/session.c takes them."""
    assert not any(b"\f" in content for content in members.values())
    return b"\f".join(name.encode() + b"\n" + content for name, content in members.items())


def exports():
    for version in (0, 1):
        digital = write.saleae_digital(
            [(1, -1e-6, 4e-6, [0, 2e-6]), (0, 6e-6, 9e-6, [7e-6])][: version + 1], version
        )
        analogue = write.saleae_analogue([(0, VOLTS), (2e-5, VOLTS)][: version + 1], version)
        yield from (digital, analogue, digital + b"FILE" + analogue + b"FILE" + digital)


def bindings():
    """Ours, with their sources replaced by a file that exists."""
    for path in [*ROOT.glob("rtl_models/*/*.ini"), *ROOT.glob("tests/designs/*.ini")]:
        lines = path.read_bytes().splitlines()
        yield b"\n".join(b"sources = input.ini" if line.startswith(b"sources") else line for line in lines)


def result():
    where = {"chip": "ssd1306", "bus": "spi4", "from_ps": 1, "time_ps": 2}
    timing = {"name": "tcycle", "limit_ps": 100, "checked": 3, "verdict": "pass", "worst_ps": 120}
    finding = {"rule": "r", "severity": "note", "cycle": 7, "count": 1, "message": "m", "test": "t"}
    test = {"name": "t", "status": "pass", "timing": None, "feature": "f", "reason": None}
    return {
        "format": 1,
        "verdict": "pass",
        "cycles": 9,
        "bytes": {"command": 1, "data": 2},
        "compared": dict.fromkeys(COMPARED, 1),
        "timing": [where | timing],
        "findings": [where | finding | {"waived": False, "details": ["d"]}],
        "tests": [where | test | {"cycles": 9, "bytes": 3}],
    }


SEEDS = {
    "vcd": lambda: [VCD],
    "csv": lambda: CSV,
    "packed": lambda: [gzip.compress(VCD), VCD.decode().encode("utf-16"), *map(zipped, SESSIONS)],
    "session": lambda: map(listed, SESSIONS),
    "sal": lambda: [listed(write.sal_members(TRACKS, 10_000, version, block=6000)) for version in (1, 2)],
    "analogue": lambda: [
        listed(write.sigrok_members({"A": VOLTS, "\\sB": VOLTS[::-1]}, logic, chunk=5))
        for logic in (b"", b"\0\1" * 4)
    ],
    "saleae-bin": exports,
    "kvdat": lambda: [write.kvdat(TRACKS, 10_000)],
    "vector": lambda: [path.read_bytes() for path in ROOT.glob("vectors/*/*.vec")],
    "binding": lambda: [BINDING, *bindings()],
    "result": lambda: [json.dumps(result()).encode()],
    "values": lambda: [b"-2.5us", "2,5 µs".encode(), b"370 kHz", b"18446744073709551614", b" ssd1360 "],
}

if __name__ == "__main__":
    for number, seed in enumerate(SEEDS[sys.argv[1]]()):
        Path(sys.argv[2], f"seed-{number}").write_bytes(seed)
