"""The cores synthesize for iCE40, and scripts/synth refuses one that does so badly."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CHIPS = sorted(path.stem for path in ROOT.glob("rtl_models/*/*.f"))
BLOCK_RAM_BITS = 4096
RAM_BITS = {
    "ssd1306": 128 * 64,
    "ssd1309": 128 * 64,
    "ssd1315": 128 * 64,
    "sh1106": 132 * 64,
    "ssd0300": 104 * 48,
    "ssd1331": 96 * 64 * 16,
}

TOY = """
module toy (input clk_i, input [7:0] a, b, output logic [7:0] q, r);
  logic [7:0] mem[{depth}];
  always @(posedge clk_i) mem[a] <= b;
  always @(posedge clk_i) q <= mem[b];
  {extra}
endmodule
"""


def synth(root, *arguments):
    command = [root / "scripts/synth", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("chip", CHIPS)
def test_core_synthesizes_with_its_ram_in_block_ram(chip):
    result = synth(ROOT, chip)
    assert result.returncode == 0, result.stderr
    name, _, _, block_rams, _ = result.stdout.splitlines()[1].split()
    assert name == chip
    assert int(block_rams) * BLOCK_RAM_BITS >= RAM_BITS[chip]


@pytest.mark.parametrize("chip", CHIPS)
def test_core_is_lint_clean(chip):
    command = ["verilator", "--lint-only", "-Wall", "--top-module", chip]
    command += ["-f", f"rtl_models/{chip}/{chip}.f"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("depth", "extra", "complaint"),
    [
        (256, "always @* if (a[0]) r = b;", "has a latch"),
        (2, "assign r = b;", "not in block RAM"),
    ],
)
def test_faulty_core_is_refused(tmp_path, depth, extra, complaint):
    (tmp_path / "scripts").mkdir()
    shutil.copy(ROOT / "scripts/synth", tmp_path / "scripts")
    core = tmp_path / "rtl_models/toy"
    core.mkdir(parents=True)
    (core / "toy.f").write_text("rtl_models/toy/toy.sv\n")
    (core / "toy.sv").write_text(TOY.format(depth=depth, extra=extra))
    result = synth(tmp_path)
    assert result.returncode == 1
    assert complaint in result.stderr


def test_unknown_core_is_a_usage_error():
    result = synth(ROOT, "ssd9999")
    assert result.returncode == 2
    assert "no core named ssd9999" in result.stderr
