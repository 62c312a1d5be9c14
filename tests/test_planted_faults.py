"""Faults planted in the bundled cores are reported at the cycle in which they first show."""

import re
import shutil

import pytest

from harness import BUILD, ROOT, load_result, oledcheck

FILL = "reset\ncmd 20 00 21 00 07\ndata 00*64\n"
SHOW = "cmd AF\nwait 2 frames\n"
STRAY_CYCLE = 4001
# Inverts row 0, column 3 (the address is {column, row}) once.
STRAY_WRITE = f"""
  int cycle = 1;
  always @(posedge clk_i) begin
    cycle <= cycle + 1;
    if (cycle == {STRAY_CYCLE}) mem[3*64] <= ~mem[3*64];
  end
endmodule"""
READ = "cmd 21 00 07 22 00 07\ndata 5A C3\ncmd 21 00 07\nread ?? 5A C3\n"


@pytest.fixture(scope="module")
def binding(worker_id):
    folder = BUILD / "tests" / f"faulty-{worker_id}"
    shutil.copytree(ROOT / "rtl_models", folder, dirs_exist_ok=True)
    shutil.copy(ROOT / "tests" / "designs" / "faulty.sv", folder / "ssd1306")
    pointer = folder / "common" / "oled_address_pointer.sv"
    source, count = re.subn(
        r"column_wraps \? first_column_q :",
        "column_wraps ? first_column_q + 7'(faulty.fault == 1) :",
        pointer.read_text(),
    )
    assert count == 1
    pointer.write_text(source)
    path = folder / "ssd1306" / "ssd1306.ini"
    text = path.read_text().replace("top = ssd1306", "top = faulty").replace("cell = ", "cell = core.")
    path.write_text(re.sub("parameters = .*\n", "", text).replace("sources =", "sources = faulty.sv"))
    return path


def run(binding, tmp_path, fault, vector, bus, *options, status=1):
    (binding.parent / "fault.log").unlink(missing_ok=True)
    path = tmp_path / "fault.vec"
    path.write_text(f"{FILL}cmd 81 {fault:02X}\n{vector}")
    done = oledcheck("run", path, "--core", binding, "--bus", bus, "--out", "out", *options, status=status)
    return done.stdout, [found for found in load_result("out")["findings"] if found["severity"] == "error"]


def noted_cycle(binding):
    return int((binding.parent / "fault.log").read_text())


@pytest.mark.parametrize(
    ("fault", "vector", "bus", "rule", "words"),
    [
        (
            1,
            "cmd 21 05 06 22 00 01\ndata 11 22 3C\n",
            "spi4",
            "ram",
            "page 1, column 6 holds 3C, expected 00",
        ),
        (2, "wait 100us\n", "6800", "ram", "page 0, column 3 holds FF, expected 00"),
        (2, "wait 100us\ncmd 21 03 03\ndata 11\n", "8080", "ram", "column 3 holds FF"),
        (3, SHOW, "spi3", "com", "selects COM6, expected COM5"),
        (4, READ, "8080", "tACC", "maximum is 140 ns"),
        (5, "cmd E3\n", "i2c", "ack", "ninth clock"),
        (7, SHOW, "spi4", "seg", "SEG0 is on, expected off"),
        (9, SHOW, "spi4", "pixel", "x 127, y 60 is 1, expected 0"),
    ],
)
@pytest.mark.parametrize("options", [[], ["--exhaustive"]])
def test_fault_is_reported_at_its_cycle(binding, tmp_path, fault, vector, bus, rule, words, options):
    output, errors = run(binding, tmp_path, fault, vector, bus, "--timing", "relaxed", *options)
    assert [(found["rule"], found["cycle"]) for found in errors] == [(rule, noted_cycle(binding))]
    assert words in errors[0]["message"]
    assert "fault.vec:" in output
    assert "see it: oledcheck wave out" in output
    assert (tmp_path / "out" / "wave.fst").stat().st_size > 0


def test_late_release_is_reported(binding, tmp_path):
    _, errors = run(binding, tmp_path, 8, READ, "8080", "--timing", "relaxed")
    assert [found["rule"] for found in errors] == ["tOH"]
    assert errors[0]["cycle"] - noted_cycle(binding) in (0, 1)


def test_exhaustive_sees_a_stray_write_that_lasts_one_cycle(binding, tmp_path):
    _, errors = run(binding, tmp_path, 6, "wait 100us\n", "6800", "--exhaustive")
    assert [(found["rule"], found["cycle"]) for found in errors] == [("ram", 4001)]


def test_the_same_design_passes_without_a_fault(binding, tmp_path):
    _, errors = run(binding, tmp_path, 0, READ + SHOW, "8080", status=0)
    assert errors == []
    compared = load_result("out")["compared"]
    assert (compared["ram_writes"], compared["reads"]) == (66, 2)
    assert compared["display_clocks"] >= 64 * 54


@pytest.fixture(scope="module")
def colour_binding(worker_id):
    folder = BUILD / "tests" / f"stray-{worker_id}"
    shutil.copytree(ROOT / "rtl_models", folder, dirs_exist_ok=True)
    ram = folder / "ssd1331" / "ssd1331_ram.sv"
    ram.write_text(ram.read_text().replace("endmodule", STRAY_WRITE))
    return folder / "ssd1331" / "ssd1331.ini"


# In the second vector the cell is written over before the sweep comes by again, after cycle 4,640.
@pytest.mark.parametrize(
    ("vector", "is_hidden"),
    [("wait 200us\n", False), ("wait 68us\ncmd 15 03 03 75 00 00\ndata 12 34\n", True)],
)
@pytest.mark.parametrize("options", [[], ["--exhaustive"]])
def test_stray_colour_write_is_reported_at_its_cycle(colour_binding, tmp_path, vector, is_hidden, options):
    path = tmp_path / "fault.vec"
    path.write_text(f"reset\ncmd A0 60\ndata 00*16\n{vector}")
    arguments = ["run", path, "--bus", "8080", "--timing", "relaxed", "--out", "out", *options]
    oledcheck(*arguments, "--core", colour_binding, status=1)
    errors = [found for found in load_result("out")["findings"] if found["severity"] == "error"]
    assert [(found["rule"], found["cycle"]) for found in errors] == [("ram", STRAY_CYCLE)]
    assert "row 0, column 3 holds FFFF, expected 0000" in errors[0]["message"]
    if is_hidden:
        oledcheck(*arguments, "--chip", "ssd1331")
        assert (tmp_path / "out" / "ram.bin").read_bytes()[6:8] == b"\x12\x34"
        assert STRAY_CYCLE < load_result("out")["cycles"] < 4640
