"""The VCD and FST readers and the byte source under them, through build/tests/dump_capture."""

import gzip
import re
import subprocess
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import pytest

from harness import real_captures
from readers import DUMP, dump, refusal, saved

VARS = '$scope module tb $end\n$var wire 1 ! clk $end\n$var wire 2 " d [1:0] $end\n$upscope $end\n'
HEADER = f"$timescale 1ns $end\n{VARS}$enddefinitions $end\n"  # six lines
PLAIN = HEADER + '#0\n0!\nb10 "\n#5\n1!\n#9\nb1 "\n#20\n'
PLAIN_EDGES = {
    "tb.clk": [(0, "0"), (5000, "1")],
    "tb.d[1]": [(0, "1"), (9000, "0")],
    "tb.d[0]": [(0, "0"), (9000, "1")],
}


def gtkwave_edges(text):
    """Each bit's changes, from the regular form of VCD that fst2vcd writes."""
    header, body = text.split("$enddefinitions $end")
    count, unit = re.search(r"\$timescale\s+(\d+)(\w+)", header).groups()
    tick = int(count) * Fraction(1000) ** (["fs", "ps", "ns", "us", "ms", "s"].index(unit) - 1)
    values, time = defaultdict(dict), 0
    for line in body.splitlines():
        if line.startswith("#"):
            time = round(int(line[1:]) * tick)
        elif line and line[0] not in "$rs":
            value, code = line[1:].split() if line[0] in "bp" and " " in line else (line[0], line[1:])
            values[code][time] = value.lower().translate(str.maketrans("lhuw-", "01xxx"))
    edges, scopes = defaultdict(list), []
    for keyword, *words in filter(None, map(str.split, header.splitlines())):
        if keyword in ("$scope", "$upscope"):
            scopes = [*scopes, words[1]] if keyword == "$scope" else scopes[:-1]
        elif keyword == "$var" and not re.search("real|string|event", words[0]):
            width, name = int(words[1]), ".".join([*scopes, "".join(words[3:-1])])
            ranged = re.fullmatch(r"(.*)\[(\d+):(\d+)\]", name)
            stem, left, right = ranged.groups() if ranged else (name, width - 1, 0)
            for i in range(width):
                index = int(left) + (i if int(right) > int(left) else -i)
                bit = f"{stem}[{index}]" if ranged or width > 1 else name
                edges[bit] += [(time, value[i]) for time, value in values[words[2]].items()]
    return edges


def changes(edges):
    """The same with the repeats dropped. Everything starts undefined."""
    return {
        name: [now for before, now in zip([(0, "x"), *steps], steps, strict=False) if before[1] != now[1]]
        for name, steps in edges.items()
    }


def to_fst(path, *flags):
    subprocess.run(["vcd2fst", *flags, path, "made.fst"], check=True, capture_output=True)
    return "made.fst"


# vcd2fst mangles the values of the first's port variable, and drops the second's fractions of time.
BEYOND_GTKWAVE = {"gtkwave-analyzer.vcd": "PORT_var", "migen.vcd": ""}


def test_real_files_agree_with_gtkwave():
    paths = sorted(real_captures().glob("*/*.vcd"))
    assert len(paths) >= 13
    for path in paths:
        ours = changes(dump("--format", "vcd", path).edges)
        assert any(ours.values()), path
        text = subprocess.run(["fst2vcd", to_fst(path)], check=True, capture_output=True, text=True).stdout
        theirs = changes(gtkwave_edges(text))
        excused = BEYOND_GTKWAVE.get(path.name)
        for name in ours.keys() | theirs.keys():
            if excused is None or excused not in name:
                assert ours[name] == theirs[name], (path, name)


def test_sigroks_vcd_is_sampled_at_the_rate_in_its_comment():
    saved(bytes([0, 0, 1, 1, 1, 2, 2, 2]), "samples")
    command = "sigrok-cli -I binary:numchannels=2:samplerate=500000 -i samples -O vcd"
    got = dump(saved(subprocess.run(command.split(), check=True, capture_output=True).stdout))
    assert (got.source, float(got.period)) == ("analyser", 2e6)
    assert got.edges[got.names[0]] == [(0, "0"), (4_000_000, "1"), (10_000_000, "0")]


@pytest.mark.parametrize(
    ("opening", "source"),
    [
        ("$version ChronoVu LA-8 $end", "analyser"),
        ("$version oledcheck $end $comment from Saleae.vec $end", "simulation"),
        ("$version nobody's $end", "simulation"),
    ],
)
def test_the_producer_decides_whether_times_are_exact(opening, source):
    assert dump(saved(f"{opening}\n{PLAIN}")).source == source


SAVED_FORMS = {
    "plain": PLAIN,
    "bom": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16-unmarked": PLAIN.encode("utf-16-be"),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "one-line": PLAIN.replace("\n", " "),
    "word-a-line": PLAIN.replace(" ", "\n"),
    "no-last-line-feed": PLAIN.rstrip(),
    "title": "META samplerate: 1000\n" + PLAIN,
    "comment": PLAIN.replace("#5", "$comment #1 1! $end #5"),
    "long-codes": PLAIN.replace("!", "clock").replace('"', "données"),
    "gzip": gzip.compress(PLAIN.encode("utf-16")),
    "gzip-members": gzip.compress(PLAIN[:50].encode()) + gzip.compress(PLAIN[50:].encode()),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_read_alike_from_files_and_pipes(form):
    path = saved(SAVED_FORMS[form])
    for got in dump(path), dump("-", input=Path(path).read_bytes()):
        assert (got.edges, got.end, got.cut) == (PLAIN_EDGES, "20000", "0")


@pytest.mark.parametrize("flags", [[], ["--compress"]])
def test_fst_reads_from_files_pipes_and_gzip(flags):
    content = Path(to_fst(saved(PLAIN), *flags)).read_bytes()
    for got in dump("made.fst"), dump("-", input=content), dump(saved(gzip.compress(content))):
        assert (got.format, got.edges) == ("FST", PLAIN_EDGES)
    assert "cut.fst: the FST is cut short" in refusal(saved(content[:100], "cut.fst"))


def test_fst_without_its_converter_says_so():
    done = subprocess.run([DUMP, to_fst(saved(PLAIN))], env={"PATH": "."}, capture_output=True, check=False)
    assert b"needs the program fst2vcd" in done.stderr


def test_names_ranges_and_aliases():
    declared = ["wire 2 a up[4:5]", "wire 1 b count [2]", "wire 2 a alias", "real 64 c volts", "string 1 d s"]
    declared += ["wire 1 e Channel 0", r"wire 1 f \odd.name", "reg 2 g mem[3] [0:-1]", "reg 8192 h ram"]
    header = "".join(f"$var {each} $end\n" for each in declared)
    got = dump(saved(header + "$enddefinitions $end #0 b1 a r1.5 c sIDLE d b1 h\n"))
    assert (
        "|".join(got.names)
        == "up[4]|up[5]|count[2]|alias[1]|alias[0]|Channel 0|odd.name|mem[3][0]|mem[3][-1]"
    )
    assert got.same_as == [0, 1, 2, 0, 1, 5, 6, 7, 8]
    assert got.edges["up[5]"] == got.edges["alias[0]"] == [(0, "1")]
    assert "nanoseconds" in got.assumption


@pytest.mark.parametrize(
    ("value", "levels"),
    [("b1 ", "01"), ("bx ", "xx"), ("bZ ", "zz"), ("bHL ", "10"), ("bU- ", "xx"), ("1", "01"), ("z", "zz")],
)
def test_levels_and_their_extension(value, levels):
    got = dump(saved(f'{HEADER}#0 {value}"\n'))
    assert got.edges["tb.d[1]"] + got.edges["tb.d[0]"] == [(0, level) for level in levels]


def test_the_last_value_of_an_instant_wins_and_dumpoff_is_undefined():
    got = dump(
        saved(HEADER + "$dumpvars 0! $end #1 1! 0! #2 0! #2 1! #3 $dumpoff x! $end #4 $dumpon 0! $end\n")
    )
    assert got.edges["tb.clk"] == [(0, "0"), (2000, "1"), (3000, "x"), (4000, "0")]


@pytest.mark.parametrize(
    ("timescale", "stamp", "picoseconds"),
    [
        ("1 ns", "3.2", 3200),
        ("1ns", "1.5e+3", 1_500_000),
        ("250 US", "3", 750_000_000),
        ("1fs", "1500", 2),
        ("1 ps", "123456789", 123456789),
        ("1 ps", "9876543210987654", 9876543210987654),
        ("1fs", "123456789012345678901", 123456789012345679),
        ("1 s", "1000000", 10**18),
    ],
)
def test_times(timescale, stamp, picoseconds):
    got = dump(saved(HEADER.replace("1ns", timescale) + f"#0 0!\n#{stamp} 1!\n"))
    assert got.edges["tb.clk"][1] == (picoseconds, "1")


@pytest.mark.parametrize("tail", ["#2", "#", "b1", "b1 ", "1", "1!", "$dumpo", "$comment unfinished\n"])
def test_a_cut_among_the_values_is_read_up_to_there(tail):
    got = dump(saved(PLAIN.replace('"', "!!") + tail))
    assert (got.edges, got.end, got.cut) == (PLAIN_EDGES, "20000", "1")


def clock(cycles):
    return HEADER + "".join(f'#{10 * i}\n0!\nb{i % 4:b}\n"\n#{10 * i + 5}\n1!\n' for i in range(cycles))


def test_a_cut_gzip_is_read_up_to_there():
    packed = gzip.compress(clock(30_000).encode())
    got = dump(saved(packed[: len(packed) * 3 // 4]))
    assert got.cut == "1"
    assert got.edges["tb.d[0]"][:20_000] == [(10_000 * i, str(i % 2)) for i in range(20_000)]


BAD_FILES = {
    "capture: the file is empty": "",
    "capture:3: the file ends before $enddefinitions": HEADER[:55],
    "capture:1: '1 fortnight' is not a timescale": HEADER.replace("1ns", "1 fortnight"),
    "capture:3: 'one' is not a width": HEADER.replace("wire 1", "wire one"),
    "capture:4: a variable lacks its name or its $end": HEADER.replace("clk $end", "clk"),
    "capture:6: '#0' is not a declaration": PLAIN.replace("$enddefinitions $end\n", ""),
    "capture:257: the scopes pass the limit": "$scope module a $end\n" * 300,
    "has no logic channels": "$var real 64 ! volts $end $enddefinitions $end\n",
    "capture:15: '#19' makes time run backwards, by 1 ns": PLAIN + "#19\n",
    "capture:15: '#3x' is not a time": PLAIN + "#3x\n",
    "capture:15: '#1000000000000001' is past the limit": PLAIN + "#1000000000000001\n",
    "...' is past the limit": PLAIN + "#" + "9" * 500 + "\n",
    "capture:15: '?' is not an identifier code": PLAIN + "1?\n",
    "capture:15: '\"' is given a value that": PLAIN + 'b12 "\n',
    "capture:15: '$timescale' does not belong": PLAIN + PLAIN,
    "capture:15: '?' is neither a time nor a value": PLAIN + "\0\0\0\n",
    "capture:15: the line is longer than the limit of 2 MB": PLAIN + "1" * 3_000_000,
    "capture:120007: 'q' is neither": clock(20_000) + "q\n#1\n",
    "capture:15: this is not valid UTF-16LE": PLAIN.encode("utf-16") + b"\x00\xdc\n\x00",
    "the gzip data is damaged": gzip.compress(PLAIN.encode())[:-8] + bytes(8),
    "cut short or damaged": b"PK\3\4" + bytes(26) + b"digital-0.bin",
    "analyser's table": "Time [s],Packet ID,MOSI,MISO\n0.1,0,0xAE,0x00\n",
    "--vcd=FILE": b"GHDLwave\n\x10\0",
    "a picture": b"\x89PNG\r\n\x1a\n",
    "a spreadsheet": b"PK\3\4" + bytes(26) + b"[Content_Types].xml",
    "not a capture in a known format": bytes(range(1, 256)),
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_bad_files_are_refused_with_place_and_cause(message):
    assert message in refusal(saved(BAD_FILES[message]))


def test_folders_absent_files_and_endless_devices_are_refused():
    assert "is a folder" in refusal(".")
    assert "absent: cannot open" in refusal("absent")
    assert "not a capture" in refusal("/dev/zero")
    assert "wlf2vcd" in refusal(saved(bytes(range(1, 256)), "vsim.WLF"))


def test_a_gzip_bomb_is_refused():
    filler = gzip.compress((b"b" + b"0" * 65530 + b" m\n") * 16)
    opening = gzip.compress(("$var reg 65530 m memory $end\n" + HEADER).encode())
    assert "unpacks to over 256 MB" in refusal(saved(opening + filler * 2000))


def test_a_design_with_100000_signals():
    header = "".join(f"$var wire 1 {i:x} n{i} $end\n" for i in range(100_000))
    values = "".join(f"#{i}\n1{i:x}\n" for i in range(100_000))
    got = dump(saved(f"$timescale 1ps $end\n{header}$enddefinitions $end\n{values}"), "77", "99999")
    assert got.edges == {"n77": [(0, "x"), (77, "1")], "n99999": [(0, "x"), (99999, "1")]}


def peak_kilobytes(cycles):
    """GNU time forks from a small process; a child of ours would start with our own peak."""
    command = ["time", "-f", "%M", DUMP, "--count", "-"]
    done = subprocess.run(command, input=clock(cycles), capture_output=True, text=True, check=True)
    assert f"samples\t{2 * cycles}\n" in done.stdout
    return int(done.stderr)


def test_ten_times_the_length_takes_no_more_memory():
    assert peak_kilobytes(500_000) < peak_kilobytes(50_000) + 1024
