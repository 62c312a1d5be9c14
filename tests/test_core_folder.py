"""oledcheck run --core FOLDER: a core's pins, bus and RAM are found from what it does."""

import configparser
import shutil

import pytest

from harness import ROOT, load_result, oledcheck, refusal

NAMELESS = ROOT / "tests/designs/nameless_core.sv"
SPI = {"btn": "res_n", "mosi": "dc", "dc": "sdin", "p1": "sclk", "p2": "cs_n"}
TWO_PAGES = "reset\ncmd B2 05 10\ndata 12 F4 37\ncmd B7 0E 17\ndata 81 6C\n"


def parse(text):
    binding = configparser.ConfigParser(inline_comment_prefixes=";", interpolation=None)
    binding.optionxform = str
    binding.read_string(text)
    return {name: dict(binding[name]) for name in binding.sections()}


def run_nameless(folder, macros, vector=TWO_PAGES, status=0):
    """The binding that was left with the results, and what the run printed."""
    (folder / "rtl").mkdir()
    shutil.copy(NAMELESS, folder / "rtl")
    (folder / "a.vec").write_text(vector)
    options = [word for macro in macros.split() for word in ("-D", macro)]
    done = oledcheck(
        "run",
        "a.vec",
        "--core",
        "rtl",
        *options,
        "--timing",
        "relaxed",
        "--out",
        "out",
        cwd=folder,
        status=status,
    )
    assert [path.name for path in (folder / "rtl").iterdir()] == [NAMELESS.name]
    return parse((folder / "out/binding.ini").read_text()), done.stdout + done.stderr


@pytest.mark.parametrize(
    ("macros", "chip", "bus", "ports", "ram"),
    [
        (
            "I2C ROW_WORDS",
            "ssd1306",
            "i2c",
            {"btn": "res_n", "dc": "sda", "p1": "scl"},
            "a[row] >> (127 - col)",
        ),
        ("PARALLEL BANKS", "ssd1306", "6800", {"mosi": "dc", "p1": "e", "lanes": "d[7:0]"}, "== 0 ? even["),
        ("THREE_WIRE WIDE", "sh1106", "spi3", {"dc": "sdin", "p2": "cs_n"}, "a[page * 132 + col]"),
        ("COLOUR", "ssd1331", "spi4", SPI, "{8'(a[(row * 96 + col) * 2 + 0])"),
    ],
)
def test_a_sound_core_passes_whatever_its_names(tmp_path, macros, chip, bus, ports, ram):
    vector = "reset\ndata 12 F4 37 81\n" if chip == "ssd1331" else TWO_PAGES
    binding, _ = run_nameless(tmp_path, macros, vector)
    assert (binding["core"]["chip"], binding["core"]["bus"], list(binding["clocks"])) == (chip, bus, ["tick"])
    assert ports.items() <= binding["ports"].items()
    assert ram in next(iter(binding["ram"].values()))
    assert binding.get("outputs") == ({"sda": "!led"} if bus == "i2c" else None)


@pytest.mark.parametrize("fault", ["STUCK_BIT", "ONE_LATE"])
def test_a_fault_is_reported_and_not_taken_for_a_layout(tmp_path, fault):
    binding, said = run_nameless(tmp_path, fault, status=1)
    assert (binding["ports"], binding["ram"]) == (SPI, {"cell": "a[page * 128 + col]"})
    assert "--core out/binding.ini" in said
    assert "tick ran at 50 MHz, a guess" in said


def test_a_wrong_mode_after_reset_is_not_assumed(tmp_path):
    vector = "reset\ncmd 0F 17\ndata 12 34\n"  # page mode wraps within the page
    binding, _ = run_nameless(tmp_path, "BY_COLUMN STARTS_HORIZONTAL", vector, status=1)
    assert binding["ram"] == {"cell": "a[col][page]"}
    assert not {"assume", "commands"} & binding["core"].keys()


def test_a_core_whose_ram_is_not_found_does_not_pass(tmp_path):
    binding, said = run_nameless(tmp_path, "SCATTERED", status=2)
    assert binding["ports"] == SPI
    assert "out/binding.ini" in said
    assert "[ram]" in said
    assert not (tmp_path / "out/result.json").exists()


def test_a_core_without_commands_is_found_fixed_in_horizontal_mode():
    clone = ROOT / "tests/designs/clone"
    sources = [clone / "framebuffer.v", clone / "cells/beam_counter.v", "-I", clone / "include"]
    drafted = parse(oledcheck("init", *sources, "-o", "-").stdout)
    by_hand = parse((clone / "framebuffer.ini").read_text())
    assert drafted["core"]["assume"] == "20 00"
    assert (drafted["ports"], drafted["ram"]) == (by_hand["ports"], by_hand["ram"])


def test_pins_are_found_among_the_bits_of_a_port(tmp_path):
    (tmp_path / "rtl").mkdir()
    shutil.copy(ROOT / "rtl_models/examples/core/mini_oled.sv", tmp_path / "rtl")
    (tmp_path / "rtl/board.sv").write_text(
        "module board(input [7:0] ja, input clk, rst);\n"
        "  mini_oled u(clk, rst, ja[6], ja[3], !ja[1], ja[7]);\nendmodule\n"
    )
    ports = parse(oledcheck("init", tmp_path / "rtl", "-o", "-").stdout)["ports"]
    assert ports == {"ja": "{dc, sclk, 1'b0, 1'b0, sdin, 1'b0, !cs_n, 1'b0}", "rst": "res_n"}


def test_the_results_do_not_go_into_the_folder(tmp_path):
    (tmp_path / "rtl").mkdir()
    shutil.copy(ROOT / "rtl_models/examples/core/mini_oled.sv", tmp_path / "rtl")
    (tmp_path / "a.vec").write_text(TWO_PAGES)
    oledcheck("run", "../a.vec", "--core", ".", cwd=tmp_path / "rtl")
    assert [path.name for path in (tmp_path / "rtl").iterdir()] == ["mini_oled.sv"]
    assert load_result(tmp_path / "rtl-reports")["cycles"] > 0


def test_options_for_a_folder_are_refused_with_a_binding(tmp_path):
    binding = ROOT / "rtl_models/examples/core/mini_oled.ini"
    assert "--top" in refusal("run", "--core", binding, "--top", "mini_oled", cwd=tmp_path)
