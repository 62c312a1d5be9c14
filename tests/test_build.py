"""build.ninja, on a scratch copy of the sources."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import ROOT

BASE = [f"build/obj/tb/base/{source.stem}.o" for source in (ROOT / "tb/base").glob("*.c")]


@pytest.fixture(autouse=True)
def _copy_of_the_sources(tmp_path):
    not_sources = shutil.ignore_patterns("build", "reports", ".*")
    shutil.copytree(ROOT, tmp_path, ignore=not_sources, dirs_exist_ok=True)


def ninja(*arguments, cflags="-O0", status=0):
    settings = os.environ | {"CFLAGS": cflags}
    done = subprocess.run(["ninja", *arguments], env=settings, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def compiled(output):
    return set(re.findall(r"\] cc (\S+)", output))


def test_a_header_change_rebuilds_exactly_the_files_that_include_it():
    assert compiled(ninja(*BASE)) == {str(source) for source in Path("tb/base").glob("*.c")}
    assert "no work to do" in ninja(*BASE)
    Path("tb/base/encoding.h").touch()
    assert compiled(ninja(*BASE)) == {"tb/base/encoding.c", "tb/base/text.c"}
    Path("c_reference/ssd13xx_state.h").touch()  # reached only through ssd13xx.h
    assert compiled(ninja(*BASE)) == {"tb/base/units.c"}


def test_the_program_is_never_linked_from_objects_of_other_settings():
    assert "|| build/toolchain" in ninja("-t", "query", "build/oledcheck")
    ninja("build/toolchain")
    assert "made with CC=" in ninja("build/toolchain", cflags="-O1", status=1)
    ninja("-t", "clean")
    ninja("build/toolchain", cflags="-O1")


def test_an_archive_gathers_every_object_and_drops_one_whose_line_is_gone():
    def members():
        ninja("build/libssd13xx.a")
        return sorted(subprocess.check_output(["ar", "t", "build/libssd13xx.a"], text=True).split())

    objects = sorted(f"{source.stem}.o" for source in Path("c_reference").rglob("*.c"))
    assert members() == objects
    lines = Path("c_reference/library.ninja")
    lines.write_text(re.sub(r".*/scroll\.c\n", "", lines.read_text()))
    assert members() == [name for name in objects if name != "scroll.o"]
