"""The readers of Saleae's and Kingst's files and of analogue sigrok sessions, and --format."""

import gzip
import math
import random
import struct
import subprocess
from itertools import accumulate
from pathlib import Path

import pytest

import binary_writers as write
from harness import load_result, oledcheck, real_captures
from harness import refusal as program_refusal
from readers import DUMP, dump, refusal, saved, zipped

US = 10**6
SMALL = {"A": (1, [3, 5, 200]), "B": (0, [4, 900])}
PULSE = [0, 0, 0, 3, 3, 3, 3, 0]


def sal(tracks, total, version, **options):
    return zipped(write.sal_members(tracks, total, version, **options))


def export(tracks, total, version):
    Path("export").mkdir(exist_ok=True)
    for number, (first, flips) in enumerate(tracks.values()):
        chunk = (first, -1e-3, total / 1e6 - 1e-3, [flip / 1e6 - 1e-3 for flip in flips])
        saved(write.saleae_digital([chunk], version), f"export/digital_{number}.bin")
    return "export"


def volts_of(track, total):
    first, flips = track
    volts = []
    for number, end in enumerate([*flips, total]):
        volts += [3.0 * (first ^ number & 1)] * (end - len(volts))
    return volts


def analogue_export(tracks, total, version):
    Path("export").mkdir(exist_ok=True)
    for number, track in enumerate(tracks.values()):
        saved(write.saleae_analogue([(0, volts_of(track, total))], version), f"export/analog_{number}.bin")
    return "export"


def analogue_session(tracks, total):
    return saved(
        zipped(write.sigrok_members({n: volts_of(t, total) for n, t in tracks.items()}, chunk=50_001))
    )


LOGIC = {
    "sal 1": lambda *capture: saved(sal(*capture, 1, block=20_000)),
    "sal 2": lambda *capture: saved(sal(*capture, 2, block=20_000)),
    "export 0": lambda *capture: export(*capture, 0),
    "export 1": lambda *capture: export(*capture, 1),
    "kvdat": lambda *capture: saved(write.kvdat(*capture)),
}
ANALOGUE = {
    "analogue export 0": lambda *capture: analogue_export(*capture, 0),
    "analogue export 1": lambda *capture: analogue_export(*capture, 1),
    "analogue session": analogue_session,
}
WRITERS = LOGIC | ANALOGUE


def edges_of(track, early=0):
    first, flips = track
    return [(max(0, at * US - early), str(first ^ n & 1)) for n, at in enumerate([0, *flips])]


@pytest.mark.parametrize("kind", WRITERS)
def test_every_edge_is_read(kind):
    rng = random.Random(1)
    runs = [1, 2, 63, 64, 65, 129] + ([8192, 8193, 2**20 + 1] if kind in LOGIC else [])
    tracks = {f"Channel {n}": (n & 1, list(accumulate(rng.choices(runs, k=400)))) for n in range(3)}
    total = max(flips[-1] for _, flips in tracks.values()) + 5
    got = dump(WRITERS[kind](tracks, total))
    early = US // 2 if kind in ANALOGUE else 0  # a step crosses half of VDD between its two samples
    assert got.edges == {name: edges_of(track, early) for name, track in tracks.items()}
    assert (got.cut, got.source) == ("0", "scope" if kind in ANALOGUE else "analyser")
    assert int(got.end) == (total - kind.startswith("analogue export")) * US
    assert float(got.period) == (0 if kind == "export 0" else US)
    assert not hasattr(got, "assumption")


def i2c_tracks(*transfers):
    states = [(1, 1)]
    for transfer in transfers:
        states += [(1, 1), (1, 0), (0, 0)]
        for bit in (int(digit) for byte in transfer for digit in f"{byte:08b}0"):
            states += [(0, bit), (1, bit), (0, bit)]
        states += [(0, 0), (1, 0), (1, 1)]
    flips = [[4 * i for i in range(1, len(states)) if states[i][n] != states[i - 1][n]] for n in (0, 1)]
    return {"SCL": (1, flips[0]), "SDA": (1, flips[1])}, 4 * len(states) + 10


@pytest.mark.parametrize("kind", WRITERS)
def test_traffic_reaches_the_ram(kind):
    pixels = random.Random(2).randbytes(100)
    setup = bytes([0x78, 0, 0x8D, 0x14, 0xB0, 0x00, 0x10, 0xAF])
    path = WRITERS[kind](*i2c_tracks(setup, b"\x78\x40" + pixels))
    oledcheck("check", path, "--chip", "ssd1306", "--out", "out", status=None)
    assert load_result("out")["bytes"] == {"command": 6, "data": 100}
    assert Path("out/ram.bin").read_bytes()[:100] == pixels


def peak_kilobytes(path):
    """Through GNU time, as a child of Python starts with Python's own peak."""
    done = subprocess.run(
        ["time", "-f", "%M", DUMP, "--count", path], capture_output=True, check=True, timeout=300
    )
    return int(done.stderr.split()[-1])


@pytest.mark.parametrize("kind", WRITERS)
def test_memory_is_flat(kind):
    peaks = []
    for total in (100_000, 1_000_000):
        peaks.append(peak_kilobytes(WRITERS[kind]({"A": (0, range(1, total, 2)), "B": (1, [7])}, total)))
    assert peaks[1] < peaks[0] + 1024


def test_names_are_the_users():
    tracks = {"D/C <µ&>": (0, [1]), "": (1, [2])}
    assert dump(saved(sal(tracks, 9, 2))).names == ["D/C <µ&>", "Channel 1"]
    assert dump(saved(write.kvdat(tracks, 9))).names == ["D/C <µ&>", "CH1"]


def test_gzipped_and_piped():
    one = write.saleae_digital([(1, 0, 1e-3, [3e-6, 5e-6, 2e-4])], 0)
    for content in (sal(SMALL, 1000, 1), write.kvdat(SMALL, 1000), one):
        for got in (dump(saved(gzip.compress(content))), dump("-", input=content)):
            assert got.edges[got.names[0]] == edges_of(SMALL["A"])


def sal_with(channel):
    return zipped(write.sal_members({"A": SMALL["A"]}, 1000, 2) | {"digital-0.bin": channel})


def test_gaps_are_undefined_and_time_starts_with_the_data():
    expected = [(0, "0"), (US, "1"), (6 * US, "x"), (96 * US, "1"), (196 * US, "0")]
    got = dump(saved(sal_with(write.sal_channel(SMALL["A"], [(4, 10), (100, 300)], 1))))
    assert (got.edges["A"], int(got.origin)) == (expected, 4 * US)
    chunks = [(0, 4e-6, 10e-6, [5e-6]), (1, 100e-6, 300e-6, [200e-6])]
    assert dump(saved(write.saleae_digital(chunks, 1))).edges["Channel 0"] == expected


def test_an_exported_file_brings_its_siblings_of_the_same_kind_first():
    export(SMALL, 1000, 0)
    saved(write.saleae_analogue([(-1e-3, PULSE * 125)], 0), "export/analog_1.bin")
    assert dump("export/digital_1.bin").edges == {
        "Channel 0": edges_of(SMALL["A"]),
        "Channel 1": edges_of(SMALL["B"]),
    }
    mixed = dump("export/analog_1.bin").edges
    assert (mixed["Channel 0"], mixed["Channel 1"][1]) == (edges_of(SMALL["A"]), (2_500_000, "1"))


def test_one_cut_file_ends_the_whole_export():
    path = Path(export(SMALL, 1000, 0), "digital_0.bin")
    path.write_bytes(path.read_bytes()[:-3])
    got = dump("export")
    assert (got.cut, int(got.end), got.edges["Channel 1"]) == ("1", 5 * US, [(0, "0"), (4 * US, "1")])


def test_a_file_left_from_a_shorter_export_is_pointed_out():
    export(SMALL, 1000, 0)
    export({"A": SMALL["A"]}, 500, 0)
    assert "'Channel 0' ends 0.0005 s before" in dump("export").assumption


def test_a_mixed_session_keeps_its_edges_in_order():
    got = dump(
        saved(zipped(write.sigrok_members({"V": [0, 0, 0, 2, 2, 3, 3, 3, 3, 3]}, b"\0\0\0\1\0\1\1\1\1\1")))
    )
    assert got.edges == {"L": edges_of((0, [3, 4, 5])), "V": [(0, "0"), (2_750_000, "1")]}
    assert (got.vdd, got.slope) == ("3.000", "2300000")


def test_an_unconnected_analogue_input_does_not_stop_the_logic_channels():
    got = dump(saved(zipped(write.sigrok_members({"A0": [0.1, 0.2, math.nan]}, b"\0\1\1"))))
    assert got.edges == {"L": edges_of((0, [1])), "A0": [(0, "x")]}


def test_half_a_voltage_is_a_cut():
    members = write.sigrok_members({"V": PULSE})
    assert dump(saved(zipped(members | {"analog-1-1-1": write.floats(PULSE)[:-1]}))).cut == "1"


RUNS = write.sal_channel(SMALL["A"], [(0, 1000)], 2)
DIGITAL = write.saleae_digital([(1, 0, 1, [0.25, 0.5])], 0)
KVDAT = write.kvdat(SMALL, 1000)
WHOLE = {
    "sal 1": (sal_with, write.sal_channel(SMALL["A"], [(0, 100), (100, 1000)], 1)),
    "sal 2": (sal_with, RUNS),
    "digital": (bytes, DIGITAL),
    "analogue": (bytes, write.saleae_analogue([(0, PULSE[3:])], 1)),
    "kvdat": (bytes, KVDAT),
}


@pytest.mark.parametrize("kind", WHOLE)
def test_no_cut_or_padding_goes_unseen(kind):
    pack, content = WHOLE[kind]
    assert dump(saved(pack(content))).cut == "0"
    for size in range(max(1, len(content) - 110), len(content)):
        done = subprocess.run(
            [DUMP, saved(pack(content[:size]))], capture_output=True, check=False, timeout=60
        )
        assert done.returncode == 2 or done.stdout.endswith(b"cut\t1\n"), size
    assert f"byte {len(content) + (kind == 'kvdat')}: " in refusal(saved(pack(content + bytes(20))))


def patched(content, at, new):
    return content[:at] + new + content[at + len(new) :]


FAULTS = {
    "'digital-0.bin', byte 16: it has version 3": sal_with(patched(RUNS, 8, b"\3")),
    "do not add up": sal_with(RUNS[:-1] + b"\0"),
    "but 'meta.json' says 1000000 Hz": sal_with(patched(RUNS, 17, struct.pack("<d", 5))),
    "the sample rate is nan": sal_with(patched(RUNS, 17, struct.pack("<d", math.nan))),
    "sample 5 is out of order": sal_with(write.sal_channel(SMALL["A"], [(0, 9), (5, 20)], 2)),
    "limit of 11 days": sal_with(write.sal_channel(SMALL["A"], [(0, 2**50)], 2)),
    "'meta.json' is missing": zipped({"digital-0.bin": RUNS}),
    "'meta.json', byte 1": zipped({"meta.json": "{"}),
    "lists no digital channel": zipped({"analog-0.bin": "", "meta.json": "{}"}),
    "give the .sal file itself": RUNS,
    "version 2 and type 0": patched(DIGITAL, 8, b"\2"),
    "byte 60: the transition at 0.1 s is out of order": patched(DIGITAL, 52, struct.pack("<d", 0.1)),
    "wrong level, rate or time": patched(DIGITAL, 16, b"\7"),
    "unknown version": KVDAT.replace(b"##D", b"##E"),
    "edge at sample 2 is out of order": write.kvdat({"A": (0, [5, 2])}, 9),
    "channel ends at sample 950": KVDAT[:-5] + (950).to_bytes(5, "little"),
    "at 0 Hz": write.kvdat(SMALL, 1000, hertz=0),
    "no logic level": zipped(write.sigrok_members({"V": [0, 0.3]})),
    "'B' falls only to 1 V": zipped(write.sigrok_members({"A": PULSE, "B": [3] * 7 + [1]})),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_faults_are_named(cause):
    message = refusal(saved(FAULTS[cause]))
    assert message.startswith("capture: ")
    assert cause in message


def test_format_overrides_the_content():
    content = b"<!--" + b" " * 70_000 + b"-->" + write.kvdat(*i2c_tracks(b"\x78\x00\xaf"))
    check = ["check", saved(content), "--chip", "ssd1306", "--out", "out"]
    assert "--format" in program_refusal(*check)
    oledcheck(*check, "--format", "KVDAT", "--pin", "scl=CH0", "--pin", "sda=CH1", status=None)
    assert load_result("out")["bytes"] == {"command": 1, "data": 0}
    assert "kvdat, sal, saleae-bin, session, signaltap-csv" in program_refusal(*check, "--format", "wav")


@pytest.mark.parametrize("forced", ["csv", "fst", "kvdat", "sal", "session", "vcd"])
def test_a_forced_format_that_does_not_fit(forced):
    message = program_refusal("check", saved(DIGITAL), "--format", forced, "--out", "out")
    assert f"--format {forced}, but looks like a Saleae Logic 2 binary export" in message


def test_a_folder_names_its_results_however_it_is_typed():
    export(*i2c_tracks(b"\x78\x00\xaf"), 1)
    oledcheck("check", "export/", "--chip", "ssd1306", status=None)
    assert load_result("reports/export")["bytes"] == {"command": 1, "data": 0}


def sample(name):
    return real_captures().parent / "field" / "files" / name


def test_real_saleae_capture_of_another_device():
    oledcheck("check", sample("public/v1-i2c.sal"), "--chip", "ssd1306", "--out", "out", status=1)
    errors = [each for each in load_result("out")["findings"] if each["severity"] == "error"]
    assert [each["rule"] for each in errors] == ["no-traffic"]
    assert "4Ah" in errors[0]["message"]


def test_real_saleae_capture_of_version_2():
    got = dump(sample("public/v2.sal"))
    assert (got.period, got.cut, len(got.names)) == ("250000.000", "0", 8)
    assert got.edges["Channel 0"][:2] == [(0, "0"), (0x8885E8 * 250_000, "1")]


def test_real_saleae_export():
    content = sample("public/digital_0.bin").read_bytes()
    times = [round(seconds * 1e12) for (seconds,) in struct.iter_unpack("<d", content[44:])]
    edges = dump(sample("public/digital_0.bin")).edges["Channel 0"]
    assert [time for time, _ in edges[1:]] == pytest.approx(times, abs=1)


def test_analogue_session_sample():
    oledcheck("check", sample("analogue.sr"), "--chip", "ssd1306", "--out", "out")
    assert load_result("out")["bytes"] == {"command": 18, "data": 192}
