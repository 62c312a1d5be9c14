"""The harness exercises what only the SH1106 has: I2C reads, read-modify-write and columns past 127."""

import shutil

import pytest

from harness import ROOT, load_result, oledcheck

READS = "cmd B2 00 18\ndata 01 02 03 04\ncmd 00 18\nread ?? 01 02 03 04\n"


def broken_core(folder, file, old, new):
    for part in ("common", "sh1106"):
        shutil.copytree(ROOT / "rtl_models" / part, folder / part)
    text = (folder / file).read_text()
    assert text.count(old) == 1
    (folder / file).write_text(text.replace(old, new))
    return folder / "sh1106" / "sh1106.ini"


@pytest.mark.parametrize(
    ("file", "old", "new", "rule", "words"),
    [
        ("common/oled_i2c.sv", "reply[~bit_q[2:0]]", "reply[bit_q[2:0]]", "read", "sends a read bit of 1"),
        ("sh1106/sh1106.ini", "page * 256 + col", "page * 256 + col % 128", "ram", "page 2, column 128"),
    ],
    ids=["lsb-first", "128-columns"],
)
def test_a_vector_catches_it_on_i2c(tmp_path, file, old, new, rule, words):
    vector = tmp_path / "reads.vec"
    vector.write_text(READS)
    core = broken_core(tmp_path, file, old, new)
    oledcheck("run", vector, "--core", core, "--bus", "i2c", "--out", tmp_path / "out", status=1)
    first = load_result(tmp_path / "out")["findings"][0]
    assert first["rule"] == rule
    assert words in first["message"]


def test_random_programs_use_read_modify_write(tmp_path):
    oledcheck("run", "--chip", "sh1106", "--bus", "8080", "--random", 6, "--waves", "--out", tmp_path)
    lines = [line for path in tmp_path.glob("*/program.vec") for line in path.read_text().splitlines()]
    assert {"cmd E0", "cmd EE"} <= set(lines)
    after_start = {lines[at + 1].split()[0] for at, line in enumerate(lines) if line == "cmd E0"}
    assert {"read", "data"} <= after_start
