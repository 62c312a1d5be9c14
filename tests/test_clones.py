"""Partial, untidy cores like the public clones: each binds as it is, and passes only when sound."""

import re
import shutil
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal

SCREEN = "data 00..FF 80..FF 00..7F 40..FF 00..3F C0..FF 00..BF\n"
WINDOW = "cmd 21 05 07 22 02 03\ndata 11 22 33 44\n"
UPRIGHT = "cmd AE A1 C8 DA 02 D3 05 48 A8 1F\n"
SYNC = "hsync = !hsync_n\nvsync = vsync\nleft = 14"
NO_RAM = (re.compile(r"\[ram\]\n.*\n"), "")


@pytest.fixture(autouse=True)
def designs(tmp_path):
    shutil.copytree(ROOT / "tests" / "designs" / "clone", tmp_path, dirs_exist_ok=True)


def bind(name, *edits):
    """The binding with these edits. It stays beside its sources, so that builds are shared."""
    text = Path(f"{name}.ini").read_text(encoding="utf-8")
    for old, new in edits:
        text, count = re.subn(old if isinstance(old, re.Pattern) else re.escape(old), new, text)
        assert count == 1, old
    home = ROOT / "tests" / "designs" / "clone"
    text = re.sub(r"^(sources|includes|libraries|data_folder) = (.*)", rf'\1 = "{home}/\2"', text, flags=re.M)
    Path("core.ini").write_text(text, encoding="utf-8")
    return "core.ini"


def run(binding, vector, status=0):
    Path("test.vec").write_text(vector, encoding="utf-8")
    arguments = ("--core", binding, "--timing", "relaxed", "--out", "out")
    return oledcheck("run", "test.vec", *arguments, status=status).stdout


def pixels(output):
    return int(re.search(r"([\d,]+) pixels", output)[1].replace(",", ""))


@pytest.mark.parametrize(
    "edits",
    [
        [],
        [NO_RAM],
        [NO_RAM, (SYNC, "enable = visible\nvsync = vsync\nleft = 8"), ("top = 6", "top = 4")],
        [NO_RAM, (SYNC, "enable = visible\nleft = 8"), ("top = 6", "top = 4")],
    ],
    ids=["with RAM", "sync", "enable and vsync", "enable alone"],
)
def test_every_clock_of_a_raster_is_compared_in_a_few_frames(edits):
    assert pixels(run(bind("framebuffer", *edits), SCREEN)) >= 256 * 128
    assert load_result("out")["cycles"] < 5 * 290 * 142


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (('"none"', '"narrow"'), "the pixel at x 1, y 0 is 0, expected 1"),
        (("left = 14", "left = 15"), "as 'left' and 'top' count them"),
        (("top = 6", "top = 5"), "as 'left' and 'top' count them"),
        (("scale = 2", "scale = 2x1"), "error[pixel]"),
        (("view = ram", "view = glass"), "error[pixel]"),
        (("top = 6", "top = 600"), "gives no whole frame"),
    ],
)
def test_a_wrong_raster_fails(edit, complaint):
    assert complaint in run(bind("framebuffer", edit), SCREEN, status=1)


def test_a_command_must_not_rewind_the_pointer():
    oledcheck("run", "--core", bind("framebuffer"), "--timing", "relaxed", "--out", "out")
    faulty = bind("framebuffer", ('"none"', '"rewinds"'))
    output = oledcheck("run", "--core", faulty, "--out", "out", status=1).stdout
    assert "error[dc-sampling]" in output  # at min timing, which must not crowd out the other fault
    assert re.search(r"reset\s+data \w\w\s+cmd E3\s+data \w\w\n", output)


def test_a_cell_may_fill_bit_by_bit_only_if_the_binding_says_so():
    bits = ", ".join(f"bits[page * 1024 + col * 8 + {bit}]" for bit in range(7, -1, -1))
    vector = SCREEN + "data FF*4\n"
    run(bind("framebuffer", (NO_RAM[0], f"[ram]\ncell = {{{bits}}}\nwrites = bits\n")), vector)
    assert "error[ram]" in run(bind("framebuffer", (NO_RAM[0], f"[ram]\ncell = {{{bits}}}\n")), vector, 1)


def test_a_second_reset_is_not_held_against_a_core_without_the_pin():
    assert "no reset pin" in run(bind("framebuffer"), "data 11 22\nreset\ndata 33\n")


def test_the_start_state_is_assumed_but_not_sent():
    run(bind("framebuffer"), SCREEN)
    assert load_result("out")["bytes"] == {"command": 0, "data": 1024}
    assert "page 0, column 0" in run(bind("framebuffer", ("assume = 20 00", "")), SCREEN, status=1)


def test_unclaimed_display_commands_matter_to_the_model_alone():
    output = run(bind("windowed"), UPRIGHT + SCREEN + WINDOW + "cmd A7 AF\nreset\n" + WINDOW + "cmd AF\n")
    assert pixels(output) >= 4 * 8
    assert pixels(run(bind("windowed"), UPRIGHT + SCREEN + WINDOW + "cmd A7 AF\n")) >= 128 * 64
    assert (
        Path("out/ram.bin").read_bytes()[2 * 128 + 127 - 5] == 0x11
    )  # table 9-1: A1h puts column 127 on SEG0


def test_a_claimed_display_command_is_compared():
    binding = bind("windowed", ("commands =", "commands = 40-7F"))
    assert "error[pixel]" in run(binding, UPRIGHT + SCREEN + "cmd AF\n", status=1)


@pytest.mark.parametrize(("edits", "rule"), [([], "ram"), ([NO_RAM], "pixel")])
def test_a_window_must_load_the_pointer_from_its_start(edits, rule):
    run(bind("windowed", *edits), WINDOW)
    assert load_result("out")["bytes"]["command"] == 6
    assert f"error[{rule}]" in run(bind("windowed", ("SOUND", "LOADS_END"), *edits), WINDOW, status=1)


def test_a_missing_memory_file_is_refused():
    message = refusal("build", bind("windowed", ("lengths.hex", "absent.hex")))
    assert "data/absent.hex" in message


@pytest.mark.parametrize(
    ("old", "new", "line", "complaint"),
    [
        ("assume = 20 00", "assume = 20", 10, "lacks an argument"),
        ("assume = 20 00", "assume = 20 100", 10, "'100' is not a byte"),
        ("assume = 20 00", "assume = FF", 10, "FFh is not a command"),
        ("assume = 20 00", "assume =" + " E3" * 65, 10, "at most 64 bytes"),
        ("view = ram", "view = rom", 24, "view is 'glass' or 'ram'"),
        ("view = ram", "clock = video_clk", 24, "did you mean 'video_clock'?"),
        ("view = ram", "x = across", 24, "is for a pixel port"),
        ("vsync = vsync", "", 24, "also needs 'vsync'"),
        ("vsync = vsync", "vsinc = vsync", 27, "did you mean 'vsync'?"),
        ("left = 14", "left = -1", 28, "left is a number"),
        ("scale = 2", "scale = 2x0", 30, "scale is from 1"),
        ("\n\n[picture]", "\nwrites = late\n[picture]", 22, "writes is 'cells' or 'bits'"),
    ],
)
def test_a_mistake_is_reported_at_its_line(old, new, line, complaint):
    message = refusal("build", bind("framebuffer", (old, new)))
    assert f"core.ini:{line}: " in message
    assert complaint in message
