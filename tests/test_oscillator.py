"""[scan] oscillator: a core is held to the rates that its binding declares."""

import shutil

import pytest

from harness import ROOT, load_result, oledcheck, refusal

SWEEP = ROOT / "vectors/page-mode/corner-oscillator-settings.vec"


def binding_with(folder, old, new):
    for part in ("common", "ssd1306"):
        shutil.copytree(ROOT / "rtl_models" / part, folder / part)
    binding = folder / "ssd1306/ssd1306.ini"
    text = binding.read_text()
    assert old in text
    binding.write_text(text.replace(old, new))
    return binding


def test_a_rate_that_is_out_by_a_ten_thousandth_fails(tmp_path):
    binding = binding_with(tmp_path, "508kHz", "508050 Hz")
    oledcheck("run", "--core", binding, SWEEP, "--out", tmp_path / "out", status=1)
    found = load_result(tmp_path / "out")["findings"][0]
    assert found["rule"] == "dclk"
    assert "setting 14" in found["message"]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (" 542kHz", "", "needs 16 rates, from setting 0 up, but has 15"),
        ("542kHz", "542kHz 600kHz", "but has 17"),
        ("542kHz", "508kHz", "must rise"),
        ("542kHz", "fast", "is not a frequency"),
        ("370kHz 387kHz 407kHz", "408kHz 409kHz 410kHz", "must run at 333 kHz to 407 kHz"),
    ],
)
def test_bad_tables_are_refused(tmp_path, old, new, complaint):
    assert complaint in refusal("build", binding_with(tmp_path, old, new))
