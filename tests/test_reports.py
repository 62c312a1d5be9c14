"""report.html in a browser, and junit.xml in outside parsers."""

import base64
import html
import io
import json
import os
import random
import re
import shutil
import subprocess
from urllib.parse import unquote

import junitparser
import pytest
from PIL import Image

from harness import ROOT, load_result, oledcheck

MARKUP = '</script><img onerror=alert(1) src=x><!--&"]]>'
ODD_BYTES = os.fsdecode(b"\x01\xff\xef\xbf\xbf")
EXAMPLES = ROOT / "rtl_models" / "examples"
CORE = EXAMPLES / "core" / "mini_oled.ini"
SET_UP = "reset\ncmd 8D 14 81 7F 20 00 AF\n"


def frame(values):
    return "data " + " ".join(f"{value:02X}" for value in values) + "\n"


def check(folder, name, vector, *options, status=0, stem="capture", bus="spi4", gen=()):
    capture = folder / f"{stem}.vcd"
    capture.parent.mkdir(exist_ok=True)
    (folder / "in.vec").write_text(vector)
    oledcheck("gen", folder / "in.vec", "--chip", "ssd1306", "--bus", bus, *gen, "-o", capture, status=None)
    oledcheck("check", capture, "--chip", "ssd1306", "--out", folder / name, *options, status=status)
    return folder / name


def check_lsb_first(folder):
    """A driver's set-up and frame with each byte reversed, checked without --chip."""
    set_up = bytes.fromhex("AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 DB 40 A4 A6 AF")
    commands = " ".join(f"{int(f'{byte:08b}'[::-1], 2):02X}" for byte in set_up)
    (folder / "in.vec").write_text(f"reset\ncmd {commands}\n" + frame([0x0F] * 1024))
    capture = folder / "reversed.vcd"
    oledcheck("gen", folder / "in.vec", "--chip", "ssd1306", "--bus", "spi4", "-o", capture, status=None)
    oledcheck("check", capture, "--out", folder / "reversed", status=1)


def page_data(folder):
    return json.loads(re.search(r'id="data">(.*?)</script>', (folder / "report.html").read_text())[1])


def cases(folder):
    """Each case's outcomes by name, once the file has been found well formed and its totals right."""
    subprocess.run(["xmllint", "--noout", folder / "junit.xml"], check=True)
    (suite,) = junitparser.JUnitXml.fromfile(str(folder / "junit.xml"))
    stated = (suite.tests, suite.failures, suite.skipped)
    assert suite.timestamp
    assert suite.time > 0
    assert suite.time >= sum(case.time for case in suite) - 1e-3
    suite.update_statistics()
    assert stated == (suite.tests, suite.failures, suite.skipped)
    return {case.name: case.result for case in suite}


def having(kind, folder):
    return {name: found[0] for name, found in cases(folder).items() if found and isinstance(found[0], kind)}


@pytest.fixture(scope="module", name="jobs")
def jobs_fixture(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    short = {"gen": ("--set", "tDSW=9ns"), "vector": SET_UP + "data 55\n"}
    check(folder, "short", status=1, stem=MARKUP + ODD_BYTES, **short)
    check(folder, "waived", short["vector"], "--waive", "tDSW", gen=short["gen"])
    check(folder, "coarse", SET_UP + "data 55\n", "--resolution", "10ns")
    check(folder, "film", SET_UP + "".join(frame([value] * 1024) for value in (1, 2, 4)), bus="8080")
    check_lsb_first(folder)
    # The example core's planted fault: at the window's end it returns to column 0.
    (folder / "<b>wrap.vec").write_text(
        "reset\ncmd 20 00 21 00 07 22 00 00\n" + frame([0] * 8) + "cmd 21 04 05\ndata 00 00 07\n"
    )
    oledcheck(
        "run", folder / "<b>wrap.vec", "--core", CORE, "--timing", "min", "--out", folder / "one", status=1
    )
    oledcheck("run", "--core", CORE, "--timing", "min", "--out", folder / "suite", status=1)
    oledcheck("merge", folder / "suite", folder / "one", "--out", folder / "merged", status=1)
    oledcheck(
        "margins", "--core", ROOT / "tests/designs/oversampler.ini", "--out", folder / "margins", status=1
    )
    oledcheck("host", EXAMPLES / "host" / "spi_host.ini", "--out", folder / "host")
    return folder


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_pages_in_a_browser(jobs, tmp_path):
    pages = {path.parent.name: path.read_text() for path in jobs.glob("*/report.html")}
    sources = json.dumps(pages).replace("<", "\\u003c")
    probe = (ROOT / "tests" / "report_probe.js").read_text()
    (tmp_path / "probe.html").write_text(f"<body><script>const pages = {sources};\n{probe}</script>")
    flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --enable-logging=stderr"
    command = [
        "chromium",
        *flags.split(),
        f"--user-data-dir={tmp_path}/profile",
        "--virtual-time-budget=900000",
    ]
    done = subprocess.run(
        [*command, "--dump-dom", tmp_path / "probe.html"],
        capture_output=True,
        text=True,
        timeout=300,
        check=True,
    )
    assert [line for line in done.stderr.splitlines() if "CONSOLE" in line] == []
    seen = json.loads(unquote(re.search(r"SEEN (%\S+) END", done.stdout)[1]))

    assert {name: page["verdict"] for name, page in seen.items()} == {
        **dict.fromkeys(["short", "one", "suite", "merged", "margins", "reversed"], "Fail"),
        **dict.fromkeys(["waived", "film", "host"], "Pass"),
        "coarse": "No error found, timing unresolved",
    }
    for name, page in seen.items():
        assert (name, page["markup"], page["overflows"]) == (name, 2, False)  # its own two scripts
    assert MARKUP in seen["short"]["header"]
    assert {"measured 9 ns", "minimum 15 ns", "sclk", "sdin"} <= set(seen["short"]["labels"])
    assert any(title.endswith("beyond the limit") for title in seen["short"]["bins"])
    (line,) = seen["film"]["found"]
    assert "81 7F" in line
    player = seen["film"]["player"]
    assert player["moved"]
    assert player["from"].startswith("Frame 1 of")
    assert re.match(r"Frame (\d+) of \1,", player["to"])
    assert "Difference: 3 pixels" in seen["one"]["captions"]  # the bits of 07h, in column 0
    for name in ("suite", "merged"):
        assert seen[name]["sections"] == ["Findings", "Margins", "Conformance", "Coverage", "Tests"]
        assert "Actual: the core's RAM" in seen[name]["captions"]
    assert "sclk" in seen["margins"]["labels"]
    assert seen["reversed"]["cards"] == ["error: bit-order"]
    assert "unknown-command" in seen["reversed"]["effects"]
    assert seen["reversed"]["captions"][:2] == ["As sent, on the SSD1306", "With the repair"]
    assert "Identified as the SSD1306" in seen["reversed"]["header"]


def test_effects_are_in_their_causes_failure_and_have_no_marker(jobs):
    failures = having(junitparser.Failure, jobs / "reversed")
    assert list(failures) == ["bit-order"]
    assert "note[unknown-command]" in failures["bit-order"].text
    assert (jobs / "reversed" / "junit.xml").read_text().count("note[unknown-command]") == 1
    view = (jobs / "reversed" / "wave.gtkw").read_text()
    assert re.findall(r"\[markername\] .(.*)", view) == ["bit-order"]


def test_junit_of_a_capture(jobs):
    failures = having(junitparser.Failure, jobs / "short")
    assert list(failures) == ["tDSW"]
    assert "is 9 ns; the minimum is 15 ns" in failures["tDSW"].message
    assert "further apart" in failures["tDSW"].text
    assert set(cases(jobs / "short")) == {row["name"] for row in load_result(jobs / "short")["timing"]}
    (suite,) = junitparser.JUnitXml.fromfile(str(jobs / "short" / "junit.xml"))
    assert suite.name.endswith(MARKUP + r"\x01\xFF\xEF\xBF\xBF.vcd")
    assert having(junitparser.Skipped, jobs / "waived")["tDSW"].message == "waived"
    assert "unresolved" in having(junitparser.Skipped, jobs / "coarse")["tDSW"].message


def test_junit_fails_an_error_that_has_no_row(tmp_path):
    folder = check(tmp_path, "out", SET_UP, "--address", "3D", bus="i2c", status=1)
    assert "no-traffic" in having(junitparser.Failure, folder)


@pytest.mark.parametrize("name", ["one", "suite", "merged"])
def test_junit_has_a_case_per_test(jobs, name):
    tests = load_result(jobs / name)["tests"]
    assert set(cases(jobs / name)) == {test["name"] for test in tests}
    assert set(having(junitparser.Failure, jobs / name)) == {
        t["name"] for t in tests if t["status"] == "fail"
    }
    skips = {name: skip.message for name, skip in having(junitparser.Skipped, jobs / name).items()}
    assert skips == {
        t["name"]: f"{t['status']}: {t['reason']}" for t in tests if t["status"].startswith("not")
    }
    assert list((jobs / name).glob("*/report.html")) + list((jobs / name).glob("*/junit.xml")) == []


def test_junit_of_margins_and_host(jobs):
    assert "the chip promises 20" in having(junitparser.Failure, jobs / "margins")["tCLKH"].message
    assert cases(jobs / "host")["tcycle"] == []


def test_histograms_count_every_measurement_by_margin(jobs, tmp_path):
    folder = check(tmp_path, "out", SET_UP, gen=("--set", "tCSS=60ns"))
    (row,) = [row for row in load_result(folder)["timing"] if row["name"] == "tCSS"]
    assert row["histogram"] == [0] * 7 + [row["checked"]]  # 40 ns over the 20 ns of table 13-4: from 32 ns
    for name in ("short", "film", "host", "suite", "merged"):
        for row in load_result(jobs / name)["timing"]:
            assert sum(row.get("histogram", [])) == row["checked"], (name, row)


def test_a_long_capture_is_cut(tmp_path):
    noise = random.Random(1)
    vector = SET_UP + "".join(frame(noise.randbytes(1024)) + "cmd E3\n" * 20 for _ in range(200))
    folder = check(tmp_path, "out", vector, bus="8080")
    assert (folder / "report.html").stat().st_size < 400_000
    parts = re.search(
        r'data-cut="(\d+)"><span>(.*?)</span><span>(.*?)</span>',
        (folder / "report.html").read_text(),
        re.DOTALL,
    )
    cut, head, tail = map(html.unescape, parts.groups())
    whole = (folder / "commands.txt").read_text()
    assert int(cut) > 0
    assert whole == head + whole[len(head) :][: int(cut)] + tail
    film = page_data(folder)["film"]
    assert 1 < film["kept"] < film["pictures"]
    strip = Image.open(io.BytesIO(base64.b64decode(film["strip"]))).convert("RGBA")
    first = Image.open(folder / "frames.png").convert("RGBA").crop((0, 0, 128, 64 * film["kept"]))
    assert strip.tobytes() == first.tobytes()
