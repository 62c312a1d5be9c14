"""The readers of sigrok and DSView sessions, through build/tests/dump_capture."""

import gzip
import re
import struct
import subprocess
import zipfile
from collections import defaultdict

import pytest

from harness import real_captures
from readers import METADATA, dump, random_words, refusal, saved, session, zipped

HEADER = "[header]\ndevice mode = 0\ntotal samples = 12\ntotal blocks = 2\nsamplerate = 1 MHz\nprobe0 = A\n"
SAMPLES = bytes([0, 2, 1, 0xFD])
US = 10**6
EDGES = {"A": [(0, "0"), (2 * US, "1")], "B": [(0, "0"), (3 * US, "1")]}


def with_directory_field(packed, offset, value):
    """Changes the last member's CRC (16), packed size (20) or size (24)."""
    at = packed.rindex(b"PK\1\2") + offset
    return packed[:at] + struct.pack("<I", value) + packed[at + 4 :]


def edges_of(words, bit, period):
    levels = [word >> bit & 1 for word in words]
    return [(i * period, str(level)) for i, level in enumerate(levels) if i == 0 or level != levels[i - 1]]


@pytest.mark.parametrize("unit", [1, 2, 3, 5, 8, 9])
def test_any_unit_size_across_chunks_and_blocks(unit):
    words = random_words(unit * 8, 600_001 // unit)
    data = b"".join(word.to_bytes(unit, "little") for word in words)
    bits = [0, 2, unit * 8 - 1]
    metadata = METADATA.replace("unitsize=1", f"unitsize={unit}") + f"probe{unit * 8}=C\n"
    chunks = [
        data[at : at + 50_003] for at in range(0, len(data), 50_003)
    ]  # over nine, and not whole samples
    got = dump(saved(session(*chunks, metadata=metadata)))
    assert got.edges == {name: edges_of(words, bit, US) for name, bit in zip("ABC", bits, strict=True)}
    assert int(got.end) == len(words) * US


def test_version_1_with_spaces_and_an_indented_key():
    metadata = METADATA.replace("=", " = ").replace("1 MHz", "1m") + " trigger3 = 0\n"
    assert dump(saved(zipped({"version": "1", "logic-1": SAMPLES, "metadata": metadata}))).edges == EDGES


def test_stored_gzipped_and_piped():
    assert dump(saved(session(SAMPLES, method=zipfile.ZIP_STORED))).edges == EDGES
    assert dump(saved(gzip.compress(session(SAMPLES)))).edges == EDGES
    assert dump("-", input=session(SAMPLES)).edges == EDGES


def test_long_silence_is_no_bomb_and_a_fractional_period_does_not_drift():
    packed = session(bytes(24_000_000) + b"\1\0", metadata=METADATA.replace("1 MHz", "24 MHz"))
    assert len(packed) < 24_000
    assert dump(saved(packed)).edges["A"] == [(0, "0"), (10**12, "1"), (10**12 + 41667, "0")]


def test_half_a_sample_at_the_end_is_a_cut():
    got = dump(saved(session(b"\0\0\1\0\0", metadata=METADATA.replace("unitsize=1", "unitsize=2"))))
    assert (got.edges["A"], got.cut) == ([(0, "0"), (US, "1")], "1")


def test_dsview_planes():
    words = random_words(4, 300_003)
    members = {"header": HEADER.replace("12", str(len(words))) + "probe3 = B\n"}
    for probe in (0, 3):
        digits = "1" * 61 + "".join(str(word >> probe & 1) for word in reversed(words))
        plane = int(digits, 2).to_bytes(len(digits) // 8, "little")
        members |= {f"L-{probe}/0": plane[:20_001], f"L-{probe}/1": plane[20_001:]}
    got = dump(saved(zipped(members)))
    assert got.edges == {"A": edges_of(words, 0, US), "B": edges_of(words, 3, US)}
    assert (got.format, int(got.end)) == ("DSView session", len(words) * US)


def test_dsview_range_between_cursors_keeps_the_old_total():
    header = HEADER.replace("12", "10000384")
    got = dump(saved(zipped({"header": header, "L-0/0": b"\xf0", "L-0/1": b"\x01"})))
    assert (got.edges["A"], int(got.end), got.cut) == ([(0, "0"), (4 * US, "1"), (9 * US, "0")], 16 * US, "0")


def test_only_sigrok_escapes_its_names():
    metadata = METADATA.replace("=A", r"=\sD/C\sx\ty").replace("=B", r"=a\\s\q")
    assert dump(saved(session(SAMPLES, metadata=metadata))).names == ["D/C x y", r"a\s\q"]
    header = HEADER.replace("= A", r"= a\s")
    assert dump(saved(zipped({"header": header, "L-0/0": b"\0", "L-0/1": b"\0"}))).names == [r"a\s"]


GOOD = session(SAMPLES * 1000)
FAULTS = {
    "cut short or damaged": GOOD[:-30],
    "CRC is wrong": with_directory_field(GOOD, 16, 1),
    "data is cut short": with_directory_field(GOOD, 20, 9),
    "length is not the one": with_directory_field(GOOD, 24, 100),
    "members overlap": with_directory_field(GOOD, 20, len(GOOD) - 10),
    "claims more than deflate": with_directory_field(GOOD, 24, 2**31),
    "other than deflate": session(SAMPLES, method=zipfile.ZIP_BZIP2),
    "'logic-1-2' is missing": session(SAMPLES, SAMPLES, SAMPLES).replace(b"logic-1-2", b"logic-1-7"),
    "'logic-1' is missing": session(),
    "no samples": session(b""),
    "version '3'": zipped({"version": "3", "metadata": METADATA}),
    "not a sigrok or DSView": zipped({"notes.txt": "hello"}),
    "limit of 64 KiB": session(SAMPLES, metadata=METADATA + "#\n" * 40_000),
    "no 'samplerate'": session(SAMPLES, metadata=METADATA.replace("samplerate", "rate")),
    "samplerate as '0 MHz'": session(SAMPLES, metadata=METADATA.replace("1 MHz", "0 MHz")),
    "unitsize as '0'": session(SAMPLES, metadata=METADATA.replace("unitsize=1", "unitsize=0")),
    "more probes than": session(SAMPLES, metadata=METADATA + "probe9=C\n"),
    "names no channels": session(SAMPLES, metadata=METADATA.replace("probe", "trigger")),
    "'analog-1-1-1' is missing": session(SAMPLES, metadata=METADATA.replace("probe", "analog")),
    "limit of 11 days": session(bytes(1_000_001), metadata=METADATA.replace("1 MHz", "1 Hz")),
    "'L-0/1' is missing": zipped({"header": HEADER, "L-0/0": b"\0"}),
    "L-1/* hold 8 samples, but those of 'A' hold 12": zipped(
        {"header": HEADER + "probe1 = B", "L-0/0": b"\0", "L-0/1": b"\0", "L-1/0": b"\0", "L-1/1": b""}
    ),
    "not from a logic analyser": zipped({"header": HEADER.replace("mode = 0", "mode = 1")}),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_faults_are_named(cause):
    message = refusal(saved(FAULTS[cause]))
    assert message.startswith("capture: ")
    assert cause in message


def busiest_part(path):
    """A short session cut from a real one, as sigrok-cli is slow; and the samples in the whole."""
    with zipfile.ZipFile(path) as archive:
        metadata = archive.read("metadata").decode()
        data = b"".join(archive.read(name) for name in archive.namelist() if name.startswith("logic"))
    unit = int(re.search(r"unitsize ?= ?(\d+)", metadata)[1])
    first = int(re.search(r"probe(\d+)", metadata)[1])  # sigrok's VCD takes the wrong bits after a gap
    metadata += "".join(f"\nprobe{n}=unused{n}" for n in range(1, first))
    size = 150_000 * unit
    part = max(
        (data[at : at + size] for at in range(0, len(data), size)), key=lambda b: len(gzip.compress(b, 1))
    )
    return saved(session(part, metadata=metadata), "part.sr"), len(data) // unit


def sigrok_edges(path):
    """The edges in sigrok-cli's VCD, and its tick, in picoseconds."""
    text = subprocess.check_output(["sigrok-cli", "-i", path, "-O", "vcd"], text=True, timeout=120)
    header, body = text.split("$enddefinitions $end")
    count, unit = re.search(r"\$timescale (\d+) (\w+)", header).groups()
    tick = int(count) * 1000 ** ["ps", "ns", "us", "ms"].index(unit)
    names, edges = dict(re.findall(r"\$var wire 1 (\S+) (\S+)", header)), defaultdict(list)
    for time, *values in filter(None, map(str.split, body.splitlines())):
        for value in values:
            edges[names[value[1:]]].append((int(time[1:]) * tick, value[0]))
    return edges, tick


@pytest.mark.parametrize(
    "name",
    [
        "formats/i2c-sht21-100khz-read-serial-hold",
        "formats/kc85-20mhz",
        "formats/r0ket_nokia_1200_short",
        "formats/rtc_ds1307_200khz",
        "formats/st7735",
        "ssd1306/ssd1306-i2c",
        "ssd1306/ssd1306-spi",
        "ssd1306/ssd1306_ex1",
        "ssd1306/ssd1306_ex2",
    ],
)
def test_real_sessions_agree_with_sigrok(name):
    path = real_captures() / f"{name}.sr"
    part, sample_count = busiest_part(path)
    whole = dump("--count", path)
    assert int(whole.end) == pytest.approx(sample_count * float(whole.period), rel=1e-8)
    expected, tick = sigrok_edges(part)
    got = dump(part).edges
    assert set(got) == set(expected)
    assert sum(map(len, expected.values())) > 200
    for channel, edges in expected.items():
        for (time, level), ours in zip(edges, got[channel], strict=True):
            assert level == ours[1]
            assert abs(time - ours[0]) < tick
