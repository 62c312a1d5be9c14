"""oledcheck removes and replaces only what it wrote itself, and what has not changed since."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal

CORE = ROOT / "rtl_models" / "ssd1306" / "ssd1306.ini"
SPI = ["--chip", "ssd1306", "--bus", "spi4"]
MINE = "my own work\n"
ALWAYS = ["result.json", "report.html", "junit.xml", "ram.bin", "panel.png"]
SOMETIMES = ["wave.vcd", "wave.fst", "wave.gtkw", "wave-design.vcd", "program.vec", "shrunk.vec", "pins.json"]
SOMETIMES += ["expected.png", "actual.png", "as-sent.png", "repaired.png", "mutants.json", "lines.info"]
TRAFFIC = ["commands.txt", "traffic.vec", "frames.json", "frames.png"]
OLD_MARKER = "oledcheck replaces its results in this folder on every run.\n"


def vector(name="a.vec"):
    Path(name).write_text("reset\ncmd B2 03 10\ndata C5 11\n")
    return name


def run(*arguments, out="out", **options):
    return oledcheck("run", *(arguments or [vector()]), *SPI, "--out", out, **options)


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def plant(folder, names):
    Path(folder).mkdir(exist_ok=True)
    for name in names:
        Path(folder, name).write_text(MINE)


def assert_kept(folder, names):
    assert [name for name in names if Path(folder, name).read_text() != MINE] == []


def assert_refused_whole(name, *arguments):
    before = contents("out")
    assert name in refusal(*arguments, "--out", "out")
    assert contents("out") == before


@pytest.fixture(scope="module")
def faulty_core(tmp_path_factory):
    """The bundled core, seen through a binding that reads its RAM inverted."""
    folder = tmp_path_factory.mktemp("faulty") / "rtl_models"
    shutil.copytree(ROOT / "rtl_models", folder)
    binding = folder / "ssd1306" / "ssd1306.ini"
    before, _, after = binding.read_text().partition("[ram]")
    binding.write_text(before + "[ram]" + after.replace("= ", "= ~", 1))
    return binding


@pytest.mark.parametrize("is_new", [True, False])
def test_names_that_a_run_need_not_write_are_left(is_new):
    if not is_new:
        run()
    plant("out", SOMETIMES + TRAFFIC)
    run()
    run()
    assert_kept("out", SOMETIMES + TRAFFIC)
    assert MINE.strip() not in Path("out/report.html").read_text()
    assert "holds no waveform" in refusal("wave", "out")


@pytest.mark.parametrize("name", ALWAYS)
def test_an_edited_file_that_must_be_written_stops_the_job_whole(name):
    run()
    path = Path("out", name)
    dates = path.stat()
    path.write_bytes(path.read_bytes()[:-1] + b" ")
    os.utime(path, ns=(dates.st_atime_ns, dates.st_mtime_ns))
    assert_refused_whole(name, "run", vector(), *SPI)


def test_check_keeps_an_edited_transcript():
    oledcheck("gen", vector(), *SPI, "-o", "a.vcd")
    oledcheck("check", "a.vcd", *SPI, "--out", "out", status=None)
    plant("out", ["traffic.vec"])
    assert_refused_whole("traffic.vec", "check", "a.vcd", *SPI)


def test_a_link_is_not_written_through():
    run()
    plant(".", ["mine"])
    Path("out/ram.bin").unlink()
    Path("out/ram.bin").symlink_to("../mine")
    assert_refused_whole("ram.bin", "run", vector(), *SPI)


def test_a_failure_takes_spare_names(faulty_core):
    plant("out", SOMETIMES)
    for _ in range(2):
        done = run(vector(), "--core", faulty_core, status=1)
    assert_kept("out", SOMETIMES)
    assert "out/shrunk.2.vec" in done.stdout
    assert "gtkwave wave.2.fst wave.2.gtkw" in refusal("wave", "out", env={})
    run()
    assert not list(Path("out").glob("*.2.*"))


def test_the_folders_of_tests_are_kept_alike():
    both = [vector(), vector("b.vec")]
    run(*both, "--waves")
    first, second = (Path("out", test["name"]) for test in load_result("out")["tests"][:2])
    plant(first, ["wave.gtkw", "shrunk.vec"])
    plant(second, ["ram.bin"])
    assert_refused_whole("ram.bin", "run", *both, *SPI)
    (second / "ram.bin").unlink()
    run(*both)
    assert_kept(first, ["wave.gtkw", "shrunk.vec"])
    assert not (first / "wave.fst").exists()


def test_merge_takes_and_replaces_only_its_own():
    run(vector(), out="a")
    run(vector("b.vec"), out="b")
    plant("a", ["shrunk.vec", "lines.info"])
    oledcheck("merge", "a", "b", "--out", "out")
    assert not list(Path("out").rglob("shrunk.vec"))
    test = Path("out", load_result("out")["tests"][0]["name"])
    plant(test, ["program.vec"])
    oledcheck("merge", "a", "b", "--out", "out")
    assert_kept(test, ["program.vec"])
    plant("out", ["junit.xml"])
    assert_refused_whole("junit.xml", "merge", "a", "b")


def test_a_folder_with_no_manifest_is_used_again(faulty_core):
    run(vector(), "--core", faulty_core, status=1)
    Path("out/.oledcheck").write_text(OLD_MARKER)
    theirs = ["wave.vcd", "program.vec", "traffic.vec", "mutants.json"]
    plant("out", theirs)
    for name in theirs:
        os.utime(Path("out", name), (1e9, 1e9))  # moved in, with its old date
    plant("out", ["wave.gtkw"])
    later = Path("out/result.json").stat().st_mtime + 1
    os.utime("out/wave.gtkw", (later, later))
    run()
    assert_kept("out", [*theirs, "wave.gtkw"])
    assert not Path("out/shrunk.vec").exists()
    assert not Path("out/wave.fst").exists()


@pytest.mark.parametrize("name", [b"gr\xf6\xdfe", b"a b'\"$x", b"line\nbreak", b"\xe4" * 240])
def test_an_odd_name_gets_its_waveform_and_shrunk_case(faulty_core, name):
    odd = vector(os.fsdecode(name + b".vec"))
    for vectors in [odd], [odd, vector("z.vec")]:
        run(*vectors, "--core", faulty_core, "--waves", status=1, errors="replace")
        for test in load_result("out")["tests"]:
            folder = Path("out", test["name"] if len(vectors) > 1 else "")
            assert (folder / "wave.fst").exists()
            run(folder / "shrunk.vec", "--core", faulty_core, out="again", status=1, errors="replace")


def test_build_erases_no_file():
    plant(".", ["core.sv"])
    assert "core.sv" in refusal("build", CORE, "--stamp", "core.sv")
    assert "core.sv" in refusal("build", CORE, "--stamp", "stamp", "--depfile", "core.sv")
    assert_kept(".", ["core.sv"])
    for _ in range(2):
        oledcheck("build", CORE, "--stamp", "stamp", "--depfile", "core.d")
    with Path("core.d").open("a") as depfile:
        depfile.write("all: stamp\n")
    assert "core.d" in refusal("build", CORE, "--stamp", "stamp", "--depfile", "core.d")


def test_gen_replaces_only_its_own_waveform():
    for _ in range(2):
        oledcheck("gen", vector(), *SPI, "-o", "a.vcd")
    plant(".", ["capture.vcd"])
    assert "capture.vcd" in refusal("gen", vector(), *SPI, "-o", "capture.vcd")
    assert_kept(".", ["capture.vcd"])


def test_install_keeps_added_and_edited_files(tmp_path):
    install = [ROOT / "scripts" / "install", "--prefix", tmp_path / "prefix"]
    share = Path("prefix/share/oledcheck")
    subprocess.run(install, check=True, capture_output=True)
    plant(share / "examples", ["mine.vec", "hello.vec"])
    subprocess.run(install, check=True, capture_output=True)
    assert_kept(share / "examples", ["mine.vec", "hello.vec.~1~"])
    assert (share / "examples/hello.vec").read_text() == (ROOT / "examples/hello.vec").read_text()
    assert len(list(share.rglob("*~"))) == 1
