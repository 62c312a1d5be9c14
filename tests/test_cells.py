"""The models of vendor cells. Expected rates are worked out here from each vendor's formula."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

from harness import PROGRAM, ROOT, load_result, oledcheck, refusal

YOSYS_CELLS = Path("/usr/share/yosys/ice40/cells_sim.v")

# It sends AEh, and leaves the rest of the module to each test.
HOST = """module t(input clk, output sclk, mosi, dc);
  reg [11:0] n = 0;
  always @(posedge clk) if (n != 4095) n <= n + 1;
  assign sclk = n < 128 && n[3], mosi = n > 0 && 1'(8'hAE >> ~n[6:4]), dc = 0;
  BODY
endmodule
module meter(input clock, input [11:0] n);
  int edges = 0;
  always @(posedge clock) if (n >= 1000 && n < 2200) edges <= edges + 1;
  always @(posedge n[11] & n[10]) $display("%m %0d", edges);
endmodule
"""


def write_host(body, clock="12MHz", settings=""):
    Path("src").mkdir(exist_ok=True)
    Path("src/t.v").write_text(HOST.replace("BODY", body))
    Path("t.ini").write_text(
        f"[host]\nchip = ssd1306\nbus = spi4\ntop = t\nsources = src/t.v\n{settings}\n"
        f"[clocks]\nclk = {clock}\n[pins]\nsclk = sclk\nsdin = mosi\ndc = dc\n"
    )


def run(*options, **more):
    return oledcheck("host", "t.ini", "--for", "400us", "--out", "out", *options, **more)


def shown(done):
    """What the design printed, as lines of a name and a value."""
    return dict(re.findall(r"^design: (?:\S*\.)?(\w+) (\w+)$", done.stderr, re.MULTILINE))


def metered(cells, rates):
    wires = f"wire {', '.join(rates)};\n"
    return wires + cells + "".join(f"\nmeter m_{name}({name}, n);" for name in rates)


def assert_rates(done, rates):
    """The meters count for 1,200 cycles of 12 MHz, which is 100 us."""
    counted = shown(done)
    assert {name: int(counted[f"m_{name}"]) for name in rates} == pytest.approx(
        {name: megahertz * 100 for name, megahertz in rates.items()}, abs=1.01
    )


LATTICE = """
  wire lock; reg half = 0; always @(posedge clk) half <= !half;
  SB_HFOSC #(.CLKHF_DIV("0b10")) osc(.CLKHFPU(1'b1), .CLKHFEN(1'b1), .CLKHF(hf));
  SB_LFOSC slow(.CLKLFPU(1'b1), .CLKLFEN(1'b1), .CLKLF(lf));
  SB_PLL40_PAD #(.DIVR(4'd0), .DIVF(7'd66), .DIVQ(3'd4)) pad(.PACKAGEPIN(clk), .PLLOUTGLOBAL(simple),
    .RESETB(1'b1), .BYPASS(1'b0), .LOCK(lock));
  SB_PLL40_2F_CORE #(.FEEDBACK_PATH("DELAY"), .DIVF(2), .DIVQ(4), .PLLOUT_SELECT_PORTB("GENCLK_HALF")) two(
    .REFERENCECLK(hf), .PLLOUTCOREB(halved), .RESETB(lock), .BYPASS(1'b0));
  EHXPLLL #(.CLKI_DIV(3), .CLKFB_DIV(10), .CLKOP_DIV(15), .CLKOS_DIV(24), .FEEDBK_PATH("INT_OP")) ehx(
    .CLKI(clk), .CLKOS(os), .RST(1'b0));
  SB_PLL40_CORE #(.DIVF(63), .DIVQ(5)) divided(.REFERENCECLK(half), .PLLOUTCORE(of_half), .RESETB(1'b1));
  SB_PLL40_CORE #(.DIVF(63), .DIVQ(5)) in_reset(.REFERENCECLK(clk), .PLLOUTCORE(held), .RESETB(1'b0));
  OSCG #(.DIV(62)) oscg(.OSC(g));
  OSCH #(.NOM_FREQ("16.63")) osch(.STDBY(1'b0), .OSC(h));
  always @(posedge lock) $display("locked_at %0d", n);
"""
LATTICE_RATES = {
    "hf": 48 / 4, "lf": 0.01, "simple": 12 * 67 / 16, "halved": 12 * 3 / 2, "os": 12 / 3 * 10 * 15 / 24,
    "of_half": 6 * 64 / 32, "held": 0, "g": 310 / 62, "h": 16.63,
}  # fmt: skip


def test_lattice_clocks_follow_the_clock_that_feeds_them():
    write_host(metered(LATTICE, LATTICE_RATES), clock="12MHz?")
    done = run()
    assert_rates(done, LATTICE_RATES)
    assert shown(done)["locked_at"] == "64"
    assert "clock pad.PLLOUT: 50.25 MHz, from 12 MHz at its input, which comes from clk, whose" in done.stderr
    assert "clock two.PLLOUTB: 18 MHz, from 12 MHz at its input, which comes from osc.CLKHF\n" in done.stderr
    assert "ehx.CLKOP" not in done.stderr
    faster = run("--set-clock", "16MHz").stderr
    assert "clock pad.PLLOUT: 67 MHz" in faster
    assert "guess" not in faster


OTHERS = """
  wire fb, unused, raw; wire [4:0] alt;
  rPLL #(.FCLKIN("27"), .IDIV_SEL(2), .FBDIV_SEL(7), .ODIV_SEL(16), .DYN_SDIV_SEL(4)) gw(.CLKIN(clk),
    .CLKOUT(gowin), .CLKOUTD(gowin_d), .CLKOUTP(unused), .RESET(1'b0), .RESET_P(1'b0));
  CLKDIV #(.DIV_MODE("3.5")) div(.HCLKIN(gowin), .RESETN(1'b1), .CLKOUT(by_3_5));
  CLKDIV #(.DIV_MODE("5")) div5(.HCLKIN(gowin), .RESETN(1'b1), .CLKOUT(by_5));
  OSC #(.FREQ_DIV(10), .DEVICE("GW1NR-9C")) osc(.OSCOUT(gowin_osc));
  MMCME2_ADV #(.CLKFBOUT_MULT_F(62.5), .CLKOUT0_DIVIDE_F(37.5), .CLKOUT1_DIVIDE(75)) mmcm(.CLKIN1(clk),
    .CLKINSEL(1'b1), .CLKFBIN(fb), .CLKFBOUT(fb), .CLKOUT0(raw), .RST(1'b0), .PWRDWN(1'b0));
  BUFG buffer(.I(raw), .O(mmcm_0));
  PLLE2_BASE #(.CLKFBOUT_MULT(50), .DIVCLK_DIVIDE(1), .CLKOUT2_DIVIDE(125)) pll(.CLKIN1(mmcm_0),
    .CLKOUT2(chained));
  ODDR #(.DDR_CLK_EDGE("SAME_EDGE")) ddr(.Q(forwarded), .C(mmcm_0), .CE(1'b1), .D1(1'b1), .D2(1'b0));
  altpll intel(.inclk({1'b0, clk}), .clk(alt), .areset(1'b0));
  defparam intel.clk1_multiply_by = 5, intel.clk1_divide_by = 4, intel.width_clock = 5,
    intel.port_clk0 = "PORT_UNUSED", intel.port_clk1 = "PORT_USED", intel.port_clk2 = "PORT_UNUSED",
    intel.port_clk3 = "PORT_UNUSED", intel.port_clk4 = "PORT_UNUSED", intel.port_clk5 = "PORT_UNUSED";
  GLOBAL spine(.in(alt[1]), .out(alt_1));
  altera_pll #(.reference_clock_frequency("12.0 MHz"), .output_clock_frequency0("7.500000 MHz")) v(
    .refclk(clk), .rst(1'b0), .outclk(altera));
  wizard w(.sys(clk), .slow(wizard_2), .resetn(1'b1));
"""
OTHER_RATES = {
    "gowin": 12 * 8 / 3, "gowin_d": 32 / 4, "by_3_5": 32 / 3.5, "by_5": 32 / 5, "gowin_osc": 250 / 10,
    "mmcm_0": 12 * 62.5 / 37.5, "chained": 20 * 50 / 125, "forwarded": 20, "alt_1": 12 * 5 / 4, "altera": 7.5,
    "wizard_2": 12 * 50 / 100,
}  # fmt: skip


def test_gowin_xilinx_and_intel_clocks():
    settings = {
        "PRIMARY_PORT": "sys", "CLK_OUT2_PORT": "slow", "NUM_OUT_CLKS": "2", "RESET_TYPE": "ACTIVE_LOW",
        "RESET_PORT": "resetn", "MMCM_DIVCLK_DIVIDE": "1", "MMCM_CLKFBOUT_MULT_F": "50.000",
        "MMCM_CLKOUT0_DIVIDE_F": "6.000", "MMCM_CLKOUT1_DIVIDE": "100",
    }  # fmt: skip
    Path("ip").mkdir()
    values = {key: [{"value": value}] for key, value in settings.items()}
    Path("ip/wizard.xci").write_text(
        json.dumps({"component_reference": "xilinx.com:ip:clk_wiz:6.0", "p": values})
    )
    write_host(metered(OTHERS, OTHER_RATES))
    assert_rates(run(), OTHER_RATES)


MEMORIES = """
  wire [11:0] coe, written; wire [7:0] mif, hex; wire [15:0] ice; wire [3:0] at = n[7:4];
  rom r(.clka(clk), .addra(at), .douta(coe));
  ram m(.clka(clk), .wea(n == 20), .addra(4'd5), .dina(12'hABC), .clkb(clk), .addrb(at), .doutb(written));
  altsyncram a(.clock0(clk), .address_a(at), .q_a(mif));
  defparam a.init_file = "E:/far/away/Font.mif", a.operation_mode = "ROM", a.width_a = 8, a.widthad_a = 4;
  altsyncram #(.init_file("b.hex"), .width_a(8), .widthad_a(4), .outdata_reg_a("CLOCK0")) b(
    .clock0(clk), .address_a(at), .q_a(hex));
  SB_RAM40_4K #(.INIT_0(256'h1234_0000)) i(.RCLK(clk), .RE(1'b1), .RADDR(11'(at)), .RDATA(ice));
  always @(posedge clk) if (n < 112 && n[3:0] == 2 || n == 17)
    $display("at%0d %x_%x_%x_%x_%x", n, coe, written, mif, hex, ice);
  wire [7:0] dual; wire [15:0] narrow;
  wrapped d(n[0], n[4:1] == 5, dual);
  SB_RAM40_4K #(.READ_MODE(1), .WRITE_MODE(0)) j(.WCLK(clk), .WE(n == 20), .WADDR(11'd3), .WDATA(16'hC00A),
    .MASK(16'h8000), .RCLK(clk), .RE(1'b1), .RADDR(11'd259), .RDATA(narrow));
  always @(posedge clk) if (n == 30) $display("written %x_%x", dual, narrow);

  wire [3:0] seen; wire p0, pulled;
  SB_IO #(.PIN_TYPE(6'b101001), .PULLUP(1'b1)) io(.PACKAGE_PIN(p0), .OUTPUT_ENABLE(n[8]),
    .D_OUT_0(1'b0), .D_IN_0(seen[0]));
  SB_GB_IO #(.PIN_TYPE(6'b000001)) in(.PACKAGE_PIN(clk), .GLOBAL_BUFFER_OUTPUT(pulled));
  tri1 p1, p2, p3;
  BB bb(.B(p1), .T(!n[8]), .I(1'b0), .O(seen[1]));
  IOBUF xil(.IO(p2), .T(!n[8]), .I(1'b0), .O(seen[2]));
  ALT_IOBUF alt(.io(p3), .oe(n[8]), .i(1'b0), .o(seen[3]));
  always @(posedge pulled) if (n == 200 || n == 300) $display("pads%0d %b", n, seen);
endmodule
module wrapped(clock, wren, q); // as Quartus writes them
  input clock, wren; output [7:0] q; tri1 clock; tri0 wren;
  altsyncram #(.operation_mode("DUAL_PORT"), .address_reg_b("CLOCK0"), .width_a(8), .width_b(8),
    .widthad_a(4), .widthad_b(4)) d(.clock0(clock), .clock1(1'b1), .clocken0(1'b1), .clocken3(1'b1),
    .rden_b(1'b1), .wren_a(wren), .address_a(4'd3), .data_a(8'h5A), .byteena_a(1'b1),
    .address_b(4'd3), .q_b(q));
"""


def write_memory_xci(name, coe):
    settings = {"C_MEM_TYPE": 1, "C_ADDRA_WIDTH": 4, "C_WEA_WIDTH": 1, "Coe_File": coe}
    settings |= dict.fromkeys(["C_WRITE_WIDTH_A", "C_READ_WIDTH_A", "C_READ_WIDTH_B"], 12)
    lines = [f'<v referenceId="MODELPARAM_VALUE.{key}">{value}</v>' for key, value in settings.items()]
    Path(f"{name}.xci").write_text("\n".join(['<ref name="blk_mem_gen"/>', *lines]))


def test_memories_and_pads():
    write_host(MEMORIES)
    write_memory_xci("rom", "../moved/rom.coe")
    write_memory_xci("ram", "no_coe_file_loaded")
    Path("rom.coe").write_text(
        "; a comment\nmemory_initialization_radix=10;\nmemory_initialization_vector=1,\n4095 16;"
    )
    Path("font.mif").write_text(
        "-- begin\nWIDTH=8;\nDEPTH=100;\nADDRESS_RADIX=UNS;\nDATA_RADIX=BIN;\nCONTENT BEGIN % a\nnote %\n"
        "0 : 1 10;\n[2..5] : 11 100;\n99 : 1;\nEND;\n"
    )
    Path("b.hex").write_text(":0100000011EE\n:0100010022DC\n:00000001FF\n")
    assert shown(run()) == {
        "at2": "001_000_01_11_0000",
        "at17": "fff_000_02_11_1234",  # the registered output is a clock late
        "at18": "fff_000_02_22_1234",
        "at34": "010_000_03_00_0000",
        "at50": "000_000_04_00_0000",
        "at66": "000_000_03_00_0000",
        "at82": "000_abc_04_00_0000",
        "at98": "000_000_00_00_0000",
        "written": "5a_0005",  # the odd bits of 400Ah, on the even pins
        "pads200": "1111",
        "pads300": "0000",
    }
    Path("rom.coe").write_text("memory_initialization_radix=2;\nmemory_initialization_vector=\n1,\n12;")
    assert "rom.coe:4: expected a number in the file's radix" in refusal("host", "t.ini")


STUBBED = """
  wire [7:0] data; wire ready, full;
  font #(.DEPTH(4)) f(.clock(clk), .address(n), .dout(data));
  defparam f.FILE = "x";
  fifo q(.clk(clk), .full(full));
  uart u(clk, ready);
  wire own; CLKDIV mine(.a(clk), .b(own));
endmodule
module CLKDIV(input a, output b); assign b = a;
"""


def test_a_module_without_a_model_is_stubbed_and_named_in_the_verdict():
    write_host(STUBBED)
    Path("fifo.veo").write_text(
        "fifo name (\n  .clk(clk),  // input wire clk\n  .full(full)  // output wire full\n);"
    )
    Path("uart_stub.v").write_text("module uart(clock, ready);\n  input clock;\n  output ready;\nendmodule\n")
    done = run()
    assert ", WHICH MAY DEPEND ON A STUB" in done.stdout
    (found,) = [found for found in load_result("out")["findings"] if found["rule"] == "stub"]
    assert "font, fifo, uart:" in found["message"]
    stubs = Path("out/stubs.v").read_text()
    for line in ["parameter FILE", "input wire [11:0] address", "output wire [7:0] dout", "output wire full"]:
        assert line in stubs
    assert "module uart(clock, ready);" in stubs
    assert [path.name for path in Path("src").iterdir()] == ["t.v"]


def test_a_moved_program_replaces_cells_that_cannot_run(tmp_path):
    """The design has no inputs, a home-made oscillator with a delay, and Yosys's library."""
    if not YOSYS_CELLS.exists():
        pytest.skip("Yosys is not installed")
    write_host(
        """wire clk, made, q;
  SB_HFOSC osc(.CLKHFPU(1'b1), .CLKHFEN(1'b1), .CLKHF(made));
  SB_PLL40_CORE #(.DIVR(3), .DIVF(63), .DIVQ(6)) pll(.REFERENCECLK(made), .PLLOUTCORE(clk), .RESETB(1'b1));
  SB_DFF flop(.C(clk), .D(n[0]), .Q(q));
endmodule
module SB_HFOSC(input CLKHFPU, CLKHFEN, output reg CLKHF = 0); always #10 CLKHF = !CLKHF;""",
        settings=f"libraries = {YOSYS_CELLS}",
    )
    Path("src/t.v").write_text(Path("src/t.v").read_text().replace("input clk, ", "", 1))
    Path("t.ini").write_text(Path("t.ini").read_text().replace("clk = 12MHz\n", ""))
    moved = shutil.copy(PROGRAM, tmp_path / "oledcheck")
    cache = os.environ.get("OLEDCHECK_CACHE", str(ROOT / "build/cache"))
    run("--waves", executable=moved, env=os.environ | {"OLEDCHECK_CACHE": cache})
    result = load_result("out")
    assert "stub" not in {found["rule"] for found in result["findings"]}
    (cycle,) = [row for row in result["timing"] if row["name"] == "tcycle"]
    assert cycle["mean_clock_hz"] == pytest.approx(48e6 / 4 * 64 / 64 / 16, rel=1e-4)


def test_a_core_runs_on_its_own_oscillator():
    folder = ROOT / "rtl_models/examples/core"
    source = (folder / "mini_oled.sv").read_text()
    source, count = re.subn("input logic clk_i,", "", source)
    cells = (
        "wire clk_i;\nSB_HFOSC osc(.CLKHFPU(1'b1), .CLKHFEN(1'b1), .CLKHF(clk_i));\nlogo l(.clock(clk_i));\n"
    )
    assert count == 1
    Path("mini_oled.sv").write_text(source.replace("\n);\n", f"\n);\n{cells}", 1))
    Path("core.ini").write_text(re.sub(r"(?m)^clk_i\b.*\n", "", (folder / "mini_oled.ini").read_text()))
    Path("one.vec").write_text("reset\ndata 01 02 03\n")
    done = oledcheck("run", "--core", "core.ini", "one.vec", "--out", "out")
    assert "clock osc.CLKHF: 48 MHz" in done.stderr
    assert "PASS, WHICH MAY DEPEND ON A STUB" in done.stdout
    assert "module logo" in Path("out/stubs.v").read_text()
