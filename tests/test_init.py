"""oledcheck init: what it guesses from a design, and that its drafts run."""

import shutil

import pytest

from harness import ROOT, load_result, oledcheck, parse_binding, refusal

SPI = "input clk, input sclk, input mosi, input cs_n, input dc"


def draft(folder, ports, body="", *options, rest=""):
    (folder / "design.v").write_text(f"module oled({ports});\n{body}\nendmodule\n{rest}")
    return parse_binding(oledcheck("init", "design.v", "-o", "-", *options, cwd=folder).stdout)


def test_a_draft_runs_as_it_is(tmp_path):
    (tmp_path / "my rtl").mkdir()
    (tmp_path / "out").mkdir()
    shutil.copy(ROOT / "tests/designs/ram_only.sv", tmp_path / "my rtl")
    said = oledcheck("init", "my rtl/ram_only.sv", "-o", "out/a b.ini", cwd=tmp_path).stdout
    assert "oledcheck run --core 'out/a b.ini'" in said
    (tmp_path / "a.vec").write_text("reset\ncmd B2 05\ndata 12 34\n")
    oledcheck("run", "a.vec", "--core", "out/a b.ini", "--timing", "relaxed", "--out", "result", cwd=tmp_path)
    assert load_result(tmp_path / "result")["cycles"] > 0


@pytest.mark.parametrize(
    ("ports", "bus", "connections", "outputs"),
    [
        (
            "input clk_i, rst_i, ss_i, scl_i, mosi_i, dc_i, input [3:0] mode_i",
            "spi4",
            {
                "rst_i": "!res_n",
                "ss_i": "cs_n",
                "scl_i": "sclk",
                "mosi_i": "sdin",
                "dc_i": "dc",
                "mode_i": "0",
            },
            None,
        ),
        (
            "input clk, aresetn, spiClk, spiData, select, enable",
            "spi3",
            {"aresetn": "res_n", "spiClk": "sclk", "spiData": "sdin", "select": "!cs_n", "enable": "1"},
            None,
        ),
        (
            "input clk, i_scl, i_sda, output o_sda_oe",
            "i2c",
            {"i_scl": "scl", "i_sda": "sda"},
            {"sda": "!o_sda_oe"},
        ),
        (
            "input clk, nWR, nRD, A0, input [7:0] db_i, output [7:0] db_o, output db_oe",
            "8080",
            {"nWR": "wr_n", "nRD": "rd_n", "A0": "dc", "db_i": "d[7:0]"},
            {"d": "db_o", "d_enable": "db_oe"},
        ),
    ],
)
def test_pins_are_known_in_any_style(tmp_path, ports, bus, connections, outputs):
    binding = draft(tmp_path, ports)
    assert (binding["core"]["bus"], binding["ports"], binding.get("outputs")) == (bus, connections, outputs)


@pytest.mark.parametrize(
    ("array", "chip", "ram"),
    [
        ("reg [7:0] font[0:1023]; reg [7:0] m[0:1023];", "ssd1306", {"cell": "u.m[page * 128 + col]"}),
        ("reg [7:0] m[0:7][0:127];", "ssd1306", {"cell": "u.m[page][col]"}),
        ("reg [7:0] m[0:127][0:7];", "ssd1306", {"cell": "u.m[col][page]"}),
        ("reg [7:0] m[0:4095];", "ssd1306", {"cell": "u.m[page * 128 + col]"}),
        ("reg m[8191:0];", "ssd1306", {"pixel": "u.m[row * 128 + col]"}),
        ("reg [127:0] m[0:63];", "ssd1306", {"pixel": "u.m[row] >> (col)"}),
        ("reg [15:0] m[0:6143];", "ssd1331", {"cell": "u.m[row * 96 + col]"}),
        ("reg [7:0] m[0:1055];", "sh1106", {"cell": "u.m[page * 132 + col]"}),
        ("reg [7:0] m[0:15];", "ssd1306", None),
    ],
)
def test_the_ram_is_found_by_its_shape(tmp_path, array, chip, ram):
    binding = draft(tmp_path, SPI, "store u(clk);", rest=f"module store(input clk); {array} endmodule")
    assert (binding["core"]["chip"], binding.get("ram")) == (chip, ram)


@pytest.mark.parametrize(
    ("module", "chip", "pointer_commands"),
    [
        ("SH1106_top", "sh1106", "00-1F B0-B7"),
        ("my_ssd1315", "ssd1315", "00-17 20-22 B0-B7"),
        ("oled1306", "ssd1306", "00-22 B0-B7"),
        ("ssd1331", "ssd1331", "15 75 A0"),
    ],
)
def test_the_part_number_in_a_name_gives_the_chip(tmp_path, module, chip, pointer_commands):
    source = tmp_path / "top.v"
    source.write_text(f"module {module}({SPI}); endmodule")
    text = oledcheck("init", source, "-o", "-").stdout
    assert parse_binding(text)["core"]["chip"] == chip
    assert f"; commands = {pointer_commands}\n" in text


def test_clock_rates_come_from_names_and_parameters(tmp_path):
    binding = draft(tmp_path, SPI + ", input clk_25mhz", "parameter CLK_HZ = 27_000_000;")
    assert binding["clocks"] == {"clk": "27 MHz", "clk_25mhz": "25 MHz"}


def test_a_reset_that_acts_on_low_is_not_inverted(tmp_path):
    binding = draft(tmp_path, SPI + ", input rst", "reg q; always @(posedge clk) if (!rst) q <= 0;")
    assert binding["ports"]["rst"] == "res_n"


def test_testbenches_and_other_modules_are_not_the_top(tmp_path):
    rest = "module bench; oled u(); endmodule // module old(input sck);\nmodule blink(input clk); endmodule"
    assert draft(tmp_path, SPI, rest=rest)["core"]["top"] == "oled"


def test_other_likely_tops_are_named(tmp_path):
    (tmp_path / "design.v").write_text(f"module a({SPI}); endmodule module b({SPI}); endmodule")
    text = oledcheck("init", tmp_path, "-o", "-").stdout
    other = {"a": "b", "b": "a"}[parse_binding(text)["core"]["top"]]
    assert f"--top can choose: {other}\n" in text


def test_verilog_2005_names_are_noticed(tmp_path):
    assert draft(tmp_path, SPI, "reg [7:0] byte;")["core"]["language"] == "verilog"


def test_outputs_make_a_host(tmp_path):
    binding = draft(tmp_path, "input clk, rst, output ioSclk, ioSdin, ioDc, ioReset")
    assert binding["host"]["bus"] == "spi4"
    assert binding["ports"] == {"rst": "por"}
    assert binding["pins"] == {"sclk": "ioSclk", "sdin": "ioSdin", "dc": "ioDc", "res_n": "ioReset"}


@pytest.mark.parametrize("chip", ["ssd1306", "ssd1331"])
def test_bundled_cores_are_connected_as_by_hand(chip):
    folder = ROOT / "rtl_models" / chip
    sources = [*sorted(folder.glob("*.sv")), *sorted(folder.parent.glob("common/*.sv"))]
    if chip == "ssd1331":  # to which the monochrome chips' common top would be a rival
        sources.remove(folder.parent / "common/oled_mono_display.sv")
    draft = oledcheck("init", *sources, "-o", "-").stdout
    drafted = parse_binding(draft.replace("[15:0]", "").replace("[3:0]", ""))
    by_hand = parse_binding((folder / f"{chip}.ini").read_text())
    assert set(drafted["core"]["bus"].split()) == set(by_hand["core"]["bus"].split())
    for section in ("clocks", "ports", "outputs"):
        assert drafted[section].keys() == by_hand[section].keys()
    assert (drafted["ports"], drafted["outputs"]) == (by_hand["ports"], by_hand["outputs"])
    assert drafted["ram"]["cell"].split("[")[0] == by_hand["ram"]["cell"].split("[")[0]


def test_a_file_is_never_overwritten(tmp_path):
    (tmp_path / "ram_only.ini").write_text("mine")
    assert "exists already" in refusal("init", ROOT / "tests/designs/ram_only.sv", cwd=tmp_path)
    assert (tmp_path / "ram_only.ini").read_text() == "mine"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (f"module a({SPI});\nwire w = ;\nendmodule", ["design.v:2", "syntax error"]),
        (f'`include "absent.vh"\nmodule a({SPI}); endmodule', ["design.v:1", "-I DIR"]),
        ("module a(input clk, output led); endmodule", ["no display bus", "led"]),
        ("entity a is end;", ["no Verilog module"]),
    ],
)
def test_a_refusal_says_what_to_do(tmp_path, source, expected):
    (tmp_path / "design.v").write_text(source + "\n")
    message = refusal("init", "design.v", cwd=tmp_path)
    assert all(part in message for part in expected), message
    assert not list(tmp_path.glob("*.ini"))
