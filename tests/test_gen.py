"""oledcheck gen, judged by sigrok's protocol decoders."""

import re
import subprocess
from pathlib import Path

import pytest

from harness import oledcheck, refusal

MODES = ["min", "relaxed", "random"]
LINES = [
    ("cmd", [0xAE]),
    ("cmd", [0x20, 0x00]),
    ("data", [0xA5, 0x00, 0xFF, 0x81]),
    ("cmd", [0x21, 0x05, 0x7A]),
    ("data", list(range(1, 256, 21))),
    ("cmd", [0xE3]),
    ("data", [0x55, 0x55]),
    ("data", [0x80]),
    ("cmd", [0x81, 0x7F]),
    ("data", [0x3C, 0xC3, 0x7E]),
]
TEXT = "reset\n" + "".join(f"{verb} {bytes(values).hex(' ')}\n" for verb, values in LINES)
SENT = [(verb == "data", value) for verb, values in LINES for value in values]
BYTES = [value for _, value in SENT]
DATA_PINS = ":".join(f"d{bit}=d{bit}" for bit in range(8))


def arguments(bus, *options, text=TEXT, chip="ssd1306"):
    Path("in.vec").write_text(text, encoding="utf-8")
    return ["gen", "in.vec", "--chip", chip, "--bus", bus, *options, "-o", "out.vcd"]


def gen(bus, *options, **source):
    oledcheck(*arguments(bus, *options, **source))
    return Path("out.vcd").read_text(encoding="utf-8")


def decode(decoder, annotations):
    # The status is ignored: sigrok-cli 0.7.2 can abort while it shuts down, after its output.
    command = ["sigrok-cli", "-I", "vcd", "-i", "out.vcd", "-P", decoder, "-A", annotations]
    output = subprocess.run(command, check=False, capture_output=True, text=True).stdout
    return [line.split(": ", 1)[1] for line in output.splitlines()]


def numbers(decoder, annotations):
    return [int(text, 16) for text in decode(decoder, annotations)]


def changes(vcd, pin):
    """The (nanoseconds, level) pairs of one pin."""
    count, unit = re.search(r"\$timescale\s+(\d+)\s*(\w+)", vcd).groups()
    scale = int(count) * {"ps": 0.001, "ns": 1, "us": 1000}[unit]
    code = re.search(rf"\$var \w+ 1 (\S+) {pin} ", vcd).group(1)
    found, now = [], 0
    for word in vcd.split("$enddefinitions")[1].split():
        if word.startswith("#"):
            now = int(word[1:]) * scale
        elif word[1:] == code:
            found.append((now, word[0]))
    return found


@pytest.mark.parametrize("mode", MODES)
def test_four_wire_spi(mode):
    gen("spi4", "--timing", mode)
    assert numbers("spi:clk=sclk:mosi=sdin:cs=cs_n", "spi=mosi-data") == BYTES
    dc_bits = numbers("spi:clk=sclk:mosi=dc:cs=cs_n", "spi=mosi-data")
    assert [bits & 1 for bits in dc_bits] == [dc for dc, _ in SENT]


@pytest.mark.parametrize("mode", MODES)
def test_three_wire_spi(mode):
    gen("spi3", "--timing", mode)
    words = numbers("spi:clk=sclk:mosi=sdin:cs=cs_n:wordsize=9", "spi=mosi-data")
    assert words == [dc << 8 | value for dc, value in SENT]


@pytest.mark.parametrize("mode", MODES)
def test_i2c(mode):
    gen("i2c", "--timing", mode)
    notes = decode("i2c:scl=scl:sda=sda", "i2c=address-write:data-write:nack")
    assert {note for note in notes if not note.startswith("Data")} <= {"Write", "Address write: 3C"}
    received, control = [], None
    for note in notes:
        if not note.startswith("Data"):
            control = None
        elif control is None:
            control = int(note[-2:], 16)
        else:
            received.append((bool(control & 0x40), int(note[-2:], 16)))
            control = None if control & 0x80 else control
    assert received == SENT


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("bus", "style", "clock"),
    [
        ("8080", "", "wr_n:clock_edge=rising"),
        ("6800", "style strobe-pin\n", "e:clock_edge=falling"),
        ("6800", "style strobe-cs\n", "cs_n:clock_edge=rising"),
    ],
)
def test_parallel(bus, style, clock, mode):
    gen(bus, "--timing", mode, text=style + TEXT + "cmd E3\n")  # the decoder drops the last word
    assert numbers(f"parallel:{DATA_PINS}:clk={clock}", "parallel=items") == BYTES


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("family", "clock"), [("8080", "wr_n:clock_edge=rising"), ("6800", "e:clock_edge=falling")]
)
@pytest.mark.parametrize(
    ("width", "pixels"),
    [(16, [0xF81F, 0x07E0, 0xAD55]), (9, [0x1F0, 0x03E, 0x007, 0x1C0, 0x155, 0x0AA])],  # SSD1331 table 9
)
def test_wide_parallel(width, pixels, family, clock, mode):
    text = "style strobe-pin\nreset\ncmd A0 72\ndata F8 1F 07 E0 AD 55\ncmd E3\n"
    gen(f"{family}-{width}", "--timing", mode, text=text, chip="ssd1331")
    upper_pins = ":".join(f"d{bit - 8}=d{bit}" for bit in range(8, width))  # the decoder takes eight at most
    low, high = (
        numbers(f"parallel:{pins}:clk={clock}", "parallel=items") for pins in (DATA_PINS, upper_pins)
    )
    assert [upper << 8 | lower for upper, lower in zip(high, low, strict=True)] == [0xA0, 0x72, *pixels]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("style", "transfers"),
    [("cs-per-line", ["01 02 E3", "AF"]), ("cs-per-line no-nop", ["01 02", "AF"]), ("any", ["01 02 AF"])],
)
def test_the_ssd0300_is_deselected_only_after_a_command(style, transfers, mode):
    text = f"style {style}\ndata 01 02\nstyle cs-per-line\ncmd AF\n"
    gen("spi4", "--timing", mode, text=text, chip="ssd0300")
    assert decode("spi:clk=sclk:mosi=sdin:cs=cs_n", "spi=mosi-transfer") == transfers


def test_the_chip_answers_an_i2c_status_read():
    gen("i2c", text="reset\nstatus ??\ncmd AF\nstatus ??\n")
    notes = decode("i2c:scl=scl:sda=sda", "i2c=data-read")
    assert [int(note[-2:], 16) & 0x40 for note in notes] == [0x40, 0]  # D6: the display is off


def test_the_chip_answers_a_read_within_tacc_tdhr_and_toh():
    vcd = gen("8080", "--timing", "relaxed", text="reset\ncmd 00 10\ndata 01\ncmd 00 10\nread ?? 01\n")
    (start, _), (end, _) = changes(vcd, "rd_n")[-2:]
    assert changes(vcd, "d0")[-3:] == [(start + 140, "1"), (end + 20, "0"), (end + 70, "z")]


def test_data_is_wrong_outside_its_window():
    vcd = gen("8080", text="data 01 01\n")
    ends = [time for time, level in changes(vcd, "wr_n")[1:] if level == "1"]
    windows = [edge for end in ends for edge in ((end - 40, "1"), (end + 7, "0"))]
    assert changes(vcd, "d0")[-4:] == windows


def test_waiting_for_frames_takes_their_time():
    vcd = gen("spi4", text="reset\ncmd AF\nwait 3 frames\ncmd AE\n")
    (rise, _), (fall, _) = changes(vcd, "cs_n")[2:4]
    frame = 54 * 64 / 370e3 * 1e9  # section 8.3; the first begins 100 ms after AFh (section 8.9)
    assert fall - rise == pytest.approx(100e6 + 2 * frame, rel=1e-3)


@pytest.mark.parametrize(
    ("bus", "options", "timescale"),
    [
        ("spi4", [], "1ns"),
        ("i2c", ["--timing", "relaxed"], "100ns"),
        ("spi4", ["--set", "tDSW=14.5ns"], "100ps"),
    ],
)
def test_the_timescale_is_no_finer_than_needed(bus, options, timescale):
    vcd = gen(bus, *options)
    assert re.search(r"\$timescale(.*?)\$end", vcd, re.DOTALL).group(1).replace(" ", "").strip() == timescale


def test_the_seed_decides_the_waveform():
    waveforms = [gen("spi4", "--timing", "random", "--seed", seed) for seed in (7, 7, 8)]
    first, again, other = (changes(vcd, "sclk") for vcd in waveforms)
    assert first == again != other


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--timing", "fast"], "min, relaxed or random"),
        (["--set", "tDSW"], "such as tDSW=10ns"),
        (["--set", "tDSX=1ns"], "did you mean"),
        (["--set", "tDSW=soon"], "not a time"),
        (["--set", "tIDLE=1us"], "no such limit on spi4"),
        (["--set", "tR=1ns"], "cannot be driven"),
        (["--set", "tcycle=0"], "more than 0"),
        (["--set", "tHD=-1ns"], "0 or more"),
        (["--set", "tcycle=5s"], "the limit is 100 ms"),
    ],
)
def test_bad_options_are_refused(options, complaint):
    assert complaint in refusal(*arguments("spi4", *options))
    assert not Path("out.vcd").exists()


def test_a_line_that_the_bus_cannot_do_is_named():
    assert "in.vec:2:" in refusal(*arguments("spi4", text="reset\nread 00\n"))


def test_the_vector_is_not_overwritten():
    assert "replace the vector" in refusal(*arguments("spi4")[:-1], "in.vec")
    assert Path("in.vec").read_text(encoding="utf-8") == TEXT
