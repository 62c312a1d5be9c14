"""VHDL designs. What the translation must do is what GHDL's own simulator does."""

import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal

DESIGNS = ROOT / "tests" / "vhdl"
STEPS = 3000
WIDTH = 8 * 97

# Each step sets x and moves the clock, one after the other, and prints y after both.
VHDL_BENCH = f"""library ieee; use ieee.std_logic_1164.all; use std.textio.all;
entity bench is end;
architecture a of bench is
  signal clk : std_logic := '0';
  signal x : std_logic_vector(31 downto 0) := (others => '0');
  signal y : std_logic_vector({WIDTH - 1} downto 0);
  signal pads : std_logic_vector(2 downto 0);
begin
  dut : entity work.everything port map (clk, x, y, pads);
  pads <= "HHH";
  pads(2) <= '0' when x(13) else 'Z';
  pads(1) <= 'Z';
  pads(0) <= '0' when x(14) else 'Z';
  process
    file steps : text open read_mode is "steps.hex";
    variable row, shown : line;
    variable value : std_logic_vector(31 downto 0);
  begin
    while not endfile(steps) loop
      readline(steps, row); hread(row, value); x <= value; wait for 1 ns;
      write(shown, to_hstring(y) & " " & to_hstring(to_x01(pads))); writeline(output, shown);
      clk <= not clk; wait for 1 ns;
      write(shown, to_hstring(y) & " " & to_hstring(to_x01(pads))); writeline(output, shown);
    end loop;
    wait;
  end process;
end;
"""
VERILOG_BENCH = f"""module bench(input clk, show, input [31:0] x);
  wire [{WIDTH - 1}:0] y;
  tri1 first, second, third;
  assign first = x[13] ? 1'b0 : 1'bz, third = x[14] ? 1'b0 : 1'bz;
  everything dut(clk, x, y, {{first, second, third}});
  always @(posedge show) $display("%h %h", y, {{first, second, third}});
endmodule
"""
MAIN = r"""#include "Vbench.h"
int main() {
  Vbench bench;
  auto show = [&] { bench.eval(); bench.show = 1; bench.eval(); bench.show = 0; };
  bench.eval();
  for (unsigned x; scanf("%x", &x) == 1;) { bench.x = x; show(); bench.clk = !bench.clk; show(); }
}
"""
INVERT = """module invert #(parameter mask = 0, label_text = "", parameter real gain = 0)
    (input [7:0] value, output [7:0] result);
  assign result = label_text == "all" && gain == 1.5 ? value ^ mask : 0;
endmodule
"""


def write_binding(top, sources, rest=""):
    Path("t.ini").write_text(f"[host]\nchip = ssd1306\nbus = spi4\ntop = {top}\nsources = {sources}\n{rest}")


def tool(*command, **options):
    done = subprocess.run(command, check=False, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def test_translation_follows_ghdl_step_by_step():
    sources = [str(DESIGNS / name) for name in ("storage.vhd", "everything.vhd", "operators.vhd")]
    write_binding(
        "everything", " ".join(sources), "[clocks]\nclk = 1MHz\n[pins]\nsclk = y[0]\nsdin = y[1]\ndc = y[2]\n"
    )
    environment = os.environ | {"OLEDCHECK_CACHE": str(Path("cache").resolve())}
    assert "input 'x' of everything is not connected" in refusal("host", "t.ini", env=environment)
    (translation,) = Path("cache").glob("vhdl-*/" + "[0-9a-f]" * 16)
    assert re.search(r"logic \[7:0\] \\rising_ram \[3:18\];", translation.read_text())

    generator = random.Random(1306)
    corners = [0x00, 0x01, 0x21, 0x7F, 0x80, 0x81, 0xFF]
    steps = ""
    for _ in range(STEPS):
        a, b = (
            generator.choice(corners) if generator.random() < 0.3 else generator.getrandbits(8) for _ in "ab"
        )
        steps += f"{generator.getrandbits(16):04X}{b:02X}{a:02X}\n"
    for name, text in {
        "steps.hex": steps,
        "bench.vhd": VHDL_BENCH,
        "bench.sv": VERILOG_BENCH,
        "main.cpp": MAIN,
    }.items():
        Path(name).write_text(text)
    expected = tool("ghdl", "-c", "--std=08", *sources, "bench.vhd", "-r", "bench", "--ieee-asserts=disable")
    tool(
        "verilator",
        "--cc",
        "--exe",
        "--build",
        "-Wno-fatal",
        "--top-module",
        "bench",
        "bench.sv",
        translation,
        "main.cpp",
        "-MAKEFLAGS",
        "OPT_FAST=-O0 OPT_GLOBAL=-O0",
    )
    found = tool("obj_dir/Vbench", input=steps).upper().splitlines()
    assert len(found) == 2 * STEPS
    for step, (ours, theirs) in enumerate(zip(found, expected.splitlines(), strict=True)):
        wrong = {i // 2: (ours[i : i + 2], theirs[i : i + 2]) for i in range(0, len(ours), 2)}
        assert {byte: pair for byte, pair in wrong.items() if pair[0] != pair[1]} == {}, f"step {step}"


def write_host(parameters):
    Path("my src").mkdir()
    Path("my src/host.vhd").write_text((DESIGNS / "host.vhd").read_text(), encoding="utf-16", newline="\r\n")
    Path("my src/invert.v").write_text(INVERT)
    commands = [0xAE, 0x81, 0x5C, 0x8D, 0x14, 0xAF, 0xE3, 0xE3]
    Path("my src/bytes.txt").write_text("".join(f"{byte ^ 0xFF:08b}\n" for byte in commands))
    pins = "[clocks]\nClk = 1MHz\n[pins]\nsclk = JA[1]\nsdin = Ja[2]\ndc = ja[3]\n"
    write_binding("HOST", '"my src/host.vhd" "my src/invert.v"', f"parameters = {parameters}\n{pins}")


def test_host_with_a_file_a_vendor_cell_and_a_verilog_module():
    write_host("LAST=5")
    oledcheck("host", "t.ini", "--for", "300us", "--out", "out", status=None)
    listing = "".join(path.read_text() for path in Path("out").glob("*.txt"))
    assert re.search(r"AE.*81 5C.*8D 14.*AF", listing, re.DOTALL)
    assert "E3" not in listing
    assert sorted(os.listdir("my src")) == ["bytes.txt", "host.vhd", "invert.v"]


def test_failed_assertion_names_its_line():
    write_host('checked="true"')
    line = next(
        n for n, text in enumerate((DESIGNS / "host.vhd").read_text().splitlines(), 1) if "forty" in text
    )
    done = oledcheck("host", "t.ini", "--for", "300us", "--out", "out", status=1)
    assert re.findall(r"host\.vhd:(\d+)", done.stdout + done.stderr)[0] == str(line)


@pytest.mark.parametrize(("page_size", "status"), [(128, 0), (127, 1)])
def test_core_in_lock_step(page_size, status):
    Path("t.ini").write_text(
        f"[core]\nchip = ssd1306\nbus = spi4\ntop = core\nsources = {DESIGNS / 'core.vhd'}\n"
        f"parameters = page_size={page_size}\n[ram]\ncell = FRAME[page * 128 + col]\n"
    )
    Path("t.vec").write_text("reset\ncmd B3 05 12\ndata 01 80 5A\ncmd B0 00 10\ndata FF\n")
    oledcheck("run", "--core", "t.ini", "t.vec", "--out", "out", status=status)


WIRE = """library ieee; use ieee.std_logic_1164.all;
entity Part is generic (n : integer := 1); port (A : in std_logic; Y : out std_logic); end;
architecture a of Part is begin
  Y <= A;
end;
"""
PINS = "[clocks]\nclk = 1MHz\n[pins]\nsclk = y\nsdin = y\ndc = y\n"


def test_an_inout_passes_through_a_component():
    Path("t.vhd").write_text(
        """library ieee; use ieee.std_logic_1164.all;
        entity driver is port (a : in std_logic; line : inout std_logic); end;
        architecture a of driver is begin line <= '0' when a = '0' else 'Z'; end;
        library ieee; use ieee.std_logic_1164.all;
        entity t is port (clk : in std_logic; y : inout std_logic); end;
        architecture a of t is
          component driver port (a : in std_logic; line : inout std_logic); end component;
        begin u : driver port map (a => clk, line => y); end;"""
    )
    write_binding("t", "t.vhd", "[clocks]\nclk = 1MHz\n[pins]\nsclk = y\nsdin = 0\ndc = 0\n")
    oledcheck("host", "t.ini", "--for", "84us", "--out", "out", status=None)
    assert load_result("out")["bytes"]["command"] == 10  # 84 clocks


def test_verilog_instantiates_an_entity():
    Path("part.vhd").write_text(WIRE)
    Path("t.v").write_text("module t(input clk, spare, output y);\n  PART u(.a(clk), .Y(y));\nendmodule\n")
    write_binding("t", "t.v part.vhd", PINS)
    assert "input 'spare' of t is not connected" in refusal("host", "t.ini")
    Path("t.v").write_text("module t(input clk, output y);\n  part #(2) u(clk, y);\nendmodule\n")
    assert "t.v:2: Verilog cannot set the generics" in refusal("host", "t.ini")


@pytest.mark.parametrize(
    ("statement", "top", "rest", "message"),
    [
        ("Y <= B;", "part", "", r'part\.vhd:4:\d+: no declaration for "b"'),
        ("Y <= A", "part", "", r"part\.vhd:[45]:\d+: .*';'"),
        ("Y <= A;", "other", "", r"t\.ini:4: no source has an entity 'other'"),
        ("Y <= A;", "part", "parameters = m=2\n", r't\.ini:6: no generic "m"'),
        ("assert rising_edge(A); Y <= A;", "part", "", r"part\.vhd:4: .*cell 'posedge'"),
    ],
)
def test_errors_name_the_place(statement, top, rest, message):
    Path("part.vhd").write_text(WIRE.replace("Y <= A;", statement))
    write_binding(top, "part.vhd", rest + PINS)
    assert re.search(message, refusal("host", "t.ini"))


def test_constant_that_ghdl_loses_is_refused():
    Path("part.vhd").write_text(
        "entity part is port (a : in natural range 0 to 63; y : out bit); end;\n"
        "architecture a of part is constant rom : bit_vector(0 to 63) := (3 => '1', others => '0');\n"
        "begin y <= rom(a); end;\n"
    )
    write_binding("part", "part.vhd", PINS)
    assert "takes the value of 'rom' for 0" in refusal("host", "t.ini")


def test_missing_ghdl_is_named():
    Path("part.vhd").write_text(WIRE)
    write_binding("part", "part.vhd", PINS)
    Path("bin").mkdir()
    Path("bin/verilator").symlink_to(shutil.which("verilator"))
    message = refusal("host", "t.ini", env=os.environ | {"PATH": str(Path("bin").resolve())})
    assert "VHDL needs GHDL" in message
