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
    b"Times;CH1 CLK;CH2 CS#\n0 ns;1;1\n4.860 530 ms;1;0\n1.000 2 s;0;0\n",
    b"#Digilent WaveForms Raw Data\n#Sample rate: 2e+06Hz\nTime (s),Data\n0,3\n5e-07,65537\n",
    b"Sample, A, B\n0, 1, 1\n120, 1, 0\n",
    b"Sample in Buffer,Sample in Window,TRIGGER,GAP,a/b,d[3:0],s[0:2]\n"
    b"Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,BINARY,HEX,SIGNED\n"
    b"0,0,1,0,1,a,-4\n1,1,0,1,0,IDLE,3\n2,0,1,0,0,7,0\n",
    b"Groups:\nd[1..0] =, d[1], d[0], hex\n\nData:\ntime unit: ns, d[1..0], d[1], u|d[0], \n"
    b"0, X, X, X, \n20, 2, 1, 0, \n40, 1, 0, 1, \n",
    b"; libsigrok 0.5.2\n; Channels (3/3): A, B, C\n; Samplerate: 1 MHz\nC: 3.30 V DC\n"
    b"microseconds,logic,logic,V DC\n1,0,1,3.3\nC: 0.0 mV DC\n2,1,1,0\n",
    b"Record Length,2,,0.0,3.3,,Record Length,2,,0.0,0\nSource,CH1,,1e-6,0,,Source,CH3,,1e-6,3.3\n",
    b"Zeit;Kanal A\n(us);(V)\n\n-1,0;3,30\n0,0;10 mV\n",
    b'"Channel Data","CH 1"\n"Time (s)","Voltage (V)"\n0,0\n2E-9,3.3\n',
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


FPGA_VCD = [
    b"""$version Vivado v2023.1 $end $timescale 1ps $end $scope module dut $end $var reg 2 ! a/b [1:0] $end
$var reg 1 w _WINDOW $end $var reg 1 g _GAP $end $upscope $end $enddefinitions $end
#0 b1 ! 1w 0g
#4 b10 ! 0w
#9 1g
""",
    b"""$version QUARTUS_VCD_EXPORT 1.0 $end $timescale 1 ps $end $var reg 1 ! a $end $enddefinitions $end
#0 X!
#500
$comment Sample -1 (Start) $end 0!
#2500
$comment Sample 1 (End) $end 1!
""",
]

SEEDS = {
    "vcd": lambda: [VCD, *FPGA_VCD],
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
