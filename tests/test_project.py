"""A design as strangers keep it: sloppy sources, and memory files that lie elsewhere."""

from harness import oledcheck, refusal

BINDING = """[host]
chip = ssd1306
bus = spi4
top = t
sources = t.v
includes = inc
memories = data/Init.mif data/glyphs.mem
file_writes = discard
[clocks]
clk = 1MHz?
[pins]
sclk = sclk
sdin = mosi
dc = dc
"""

# Sends three commands from one memory, two bytes from another, and a constant.
SLOPPY = r"""`default_nettype none
`include "C:\work\SIZES.VH"
module t #(parameter WAIT = 7,) (input clk, output sclk, mosi, dc, output [6:0] n);
  // Verilator is not what this was written for.
  reg [6:0] n = 0;
  reg [2:0] waited = 0;
  reg [7:0] commands[0:2], glyphs[0:1], spare[0:99];
  integer i, log;
  initial begin
    $readmemh("E:\temp\init.mif", commands);
    $readmemh("../elsewhere/glyphs.mem", glyphs);
    log = $fopen("t.log", "w");
    $fdisplay(log, "started");
  end
  // synthesis translate_off
  initial wait (clk) $finish;
  // synthesis translate_on
  always @(posedge clk) for (i = 0; i < 100; i = i + 1) spare[i] <= 0;
  always @(posedge clk) if (waited < WAIT) waited <= waited + 1; else if (n < 96) n <= n + 1;
  wire [7:0] sent = n < 48 ? commands[n[5:4]] : n < 80 ? glyphs[n[6:4] - 3] : `LAST;
  assign implicit = n[0];
  assign {sclk, mosi, dc} = {implicit, sent[~n[3:1]], n >= 48};
endmodule
"""


def test_a_sloppy_design_sends_what_its_files_hold(tmp_path):
    folder = tmp_path / "my design"
    (folder / "inc").mkdir(parents=True)
    (folder / "data").mkdir()
    (folder / "t.ini").write_text(BINDING)
    (folder / "t.v").write_text(SLOPPY, encoding="utf-16", newline="\r\n")
    (folder / "inc/sizes.vh").write_text("`define LAST 7'h1DA\n", encoding="utf-16")
    mif = "WIDTH=8; DEPTH=3; DATA_RADIX=UNS;\nCONTENT BEGIN\n0 : 141 20 175;\nEND;\n"
    (folder / "data/Init.mif").write_text(mif)
    (folder / "data/glyphs.mem").write_text("12\n#1 FF\n34", encoding="utf-8-sig")
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}

    said = oledcheck("host", folder / "t.ini", "--out", "result").stderr
    assert (tmp_path / "result/ram.bin").read_bytes()[:3] == bytes([0x12, 0x34, 0x5A])
    assert "glyphs.mem:2: warning: the simulator skips this line" in said
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before

    (folder / "data/Init.mif").write_text(mif.replace("175", "AF"))
    assert "Init.mif:3: expected a number" in refusal("host", folder / "t.ini", "--out", "result")


def test_a_port_declared_again_with_another_range_is_refused(tmp_path):
    (tmp_path / "t.v").write_text("module t(input clk, output sclk, mosi, dc);\n  reg [7:0] dc;\nendmodule\n")
    lines = [line for line in BINDING.splitlines() if not line.startswith(("includes", "memories"))]
    (tmp_path / "t.ini").write_text("\n".join(lines))
    message = refusal("build", "t.ini")
    assert f"{tmp_path}/t.v:2:" in message
    assert "Duplicate declaration" in message
