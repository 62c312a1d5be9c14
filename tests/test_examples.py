"""The programs in examples/, built as docs/reference/library.md says."""

import os
import shlex
import subprocess

import pytest

from harness import BUILD, ROOT

# The bytes 7F 09 09 09 01, a column each with bit 0 at the top; the rest of RAM was never written.
LETTER_F = ["#####???", "#....???", "#....???", "####.???", "#....???", "#....???", "#....???", ".....???"]
COMPILER = [
    *shlex.split(os.environ.get("CC", "cc")),
    "-std=c11",
    "-Wall",
    "-Wextra",
    "-Wconversion",
    "-Werror",
]
FLAGS = shlex.split(f"{os.environ.get('CFLAGS', '')} {os.environ.get('LDFLAGS', '')}")


def run(*words):
    return subprocess.run(words, check=False, capture_output=True, text=True, timeout=600)


def firmware(name, folder):
    source = ROOT / "examples" / "firmware" / f"{name}.c"
    program = folder / name
    built = run(*COMPILER, *FLAGS, f"-I{ROOT}/c_reference", source, BUILD / "libssd13xx.a", "-o", program)
    assert built.returncode == 0, built.stderr
    return program


@pytest.mark.parametrize(
    ("name", "argument", "status", "complaint"),
    [
        ("spi_calls", "split", 0, "split-command: 8Dh"),
        ("i2c_calls", "3d", 1, "no acknowledge"),
        ("bit_bang", "30", 1, "tcycle: clock cycle time is 90 ns; the minimum is 100 ns"),
    ],
)
def test_firmware_draws_and_its_fault_is_found(tmp_path, name, argument, status, complaint):
    program = firmware(name, tmp_path)
    good = run(program)
    assert (good.returncode, good.stdout.splitlines()) == (0, LETTER_F)
    bad = run(program, argument)
    assert bad.returncode == status
    assert complaint in bad.stdout


@pytest.fixture(scope="module")
def testbench(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dpi")
    dpi = ROOT / "examples" / "dpi"
    options = ["--binary", "--timing", "--top-module", "testbench", "--Mdir", folder]
    options += ["-CFLAGS", f"-I{ROOT}/c_reference", *(["-LDFLAGS", " ".join(FLAGS)] if FLAGS else [])]
    built = run("verilator", *options, *dpi.glob("*.sv"), dpi / "ssd13xx_dpi.c", BUILD / "libssd13xx.a")
    assert built.returncode == 0, built.stderr
    return folder / "Vtestbench"


def test_dpi_display_acknowledges_and_answers_reads(testbench):
    done = run(testbench)
    assert done.returncode == 0, done.stdout
    assert done.stdout.splitlines()[:2] == ["pixels 1 0 -1", "read 5a"]
    assert "error[" not in done.stdout


def test_dpi_display_reports_a_short_hold(testbench):
    done = run(testbench, "+hold=5")
    assert done.returncode != 0
    assert "parallel: error[tDHW]" in done.stdout


def test_dpi_read_data_is_wrong_before_tacc(testbench):
    assert "read a5" in run(testbench, "+sample=139").stdout
    assert "read 5a" in run(testbench, "+sample=141").stdout
