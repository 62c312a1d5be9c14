"""The library's promises to its callers: old source keeps working, and linked programs do."""

import os
import re
import shlex
import shutil
import subprocess

import pytest

from harness import BUILD, ROOT

LIBRARY = ROOT / "c_reference"
HEADERS = sorted(LIBRARY.glob("ssd13xx*.h"))
FLAGS = shlex.split(f"{os.environ.get('CFLAGS', '')} {os.environ.get('LDFLAGS', '')}")
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{LIBRARY}"]
CC = [*shlex.split(os.environ.get("CC", "cc")), "-std=c11", *STRICT]

# As the first release's library prints it.
RELEASED_OUTPUT = """\
chip ssd1306, colour 0
chip ssd1309, colour 0
chip ssd0300, colour 0
chip ssd1331, colour 1
events 1 2 1, field 33, fits 1
timing tSD
protocol unknown-command
failed tSD
contrast 66
pixels 1 0
forgotten 1
"""

PINS = ["RES_N", "CS_N", "DC", "SCLK", "SDIN", "SCL", "SDA", "E", "RW", "WR_N", "RD_N", "CL", "D_FLOATS"]

# Constants that are in no function's types, so that abidiff cannot see them.
CONSTANTS = {
    "D": 0xFFFF,
    **{pin: 1 << bit for bit, pin in enumerate(PINS, 16)},
    "HORIZONTAL": 0,
    "VERTICAL": 1,
    "PAGED": 2,
    "NS": 1000,
    "MAX_STEPS": 6,
    "MAX_COLUMNS": 160,
    "MAX_ROWS": 64,
    "MAX_PIXELS": 10240,
    "MAX_BINS": 2048,
}


def run(*words, source=None):
    return subprocess.run(words, check=False, capture_output=True, text=True, input=source)


def test_a_program_for_the_first_release_compiles_cleanly_and_prints_the_same(tmp_path):
    program = tmp_path / "caller"
    built = run(*CC, *FLAGS, ROOT / "tests/released/caller.c", BUILD / "libssd13xx.a", "-o", program)
    assert built.returncode == 0, built.stderr
    assert run(program).stdout == RELEASED_OUTPUT


def test_the_headers_serve_cplusplus():
    source = """#include "ssd13xx_coverage.h"
        bool is_data(const ssd13xx_event &event, const ssd13xx &oled) {
            ssd13xx copy = oled;
            return event.flag && event.dc && copy.reg[SSD13XX_REG_DISPLAY_ON];
        }"""
    built = run("c++", "-std=c++11", *STRICT, "-fsyntax-only", "-xc++", "-", source=source)
    assert built.returncode == 0, built.stderr


def test_constants_keep_their_values():
    checks = [f'_Static_assert(SSD13XX_{name} == {value}, "");' for name, value in CONSTANTS.items()]
    source = "\n".join(['#include "ssd13xx_coverage.h"', *checks, ""])
    built = run(*CC, "-fsyntax-only", "-xc", "-", source=source)
    assert built.returncode == 0, built.stderr


def test_the_version_script_lists_the_functions_of_the_headers_and_no_others():
    text = "".join(header.read_text() for header in HEADERS)
    declared = re.findall(r"^(?!static|typedef)\w.*?\b(ssd13xx_\w+)\(", text, re.MULTILINE)
    listed = re.findall(r"(ssd13xx_\w+);", (LIBRARY / "abi/ssd13xx.map").read_text())
    assert "ssd13xx_init" in declared
    assert sorted(listed) == sorted(declared)


def check_edited(folder, edits):
    copy = shutil.copytree(LIBRARY, folder / "library")
    for name, old, new in edits:
        text, count = re.subn(old, new, (copy / name).read_text(), count=1, flags=re.MULTILINE)
        assert count == 1, old
        (copy / name).write_text(text)
    return run(ROOT / "scripts/abi", "check", copy)


def test_the_check_lets_the_library_grow(tmp_path):
    edits = [
        ("ssd13xx_bus.h", "^    SSD13XX_PARAM_COUNT", r"SSD13XX_TNEW, \g<0>"),
        ("ssd13xx_chip.h", "^    SSD13XX_REG_COUNT", r"SSD13XX_REG_NEW, \g<0>"),
        ("ssd13xx_events.h", "^    SSD13XX_RULE_COUNT", r"SSD13XX_RULE_NEW, \g<0>"),
        ("ssd13xx_state.h", "bool started;", r"\g<0> int more[9];"),
        ("internal.h", "bool has_one_pointer;", r"\g<0> long more;"),
        ("ssd13xx.h", r"uint64_t reserved\[16\];", "bool more; const char *name; uint64_t reserved[14];"),
        ("ssd13xx_events.h", r"uint64_t reserved\[2\];", "uint64_t more, last;"),
    ]
    done = check_edited(tmp_path, edits)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (("ssd13xx.h", "uint64_t frames;", r"uint64_t more; \g<0>"), "'uint64_t frames' offset changed"),
        (("ssd13xx_events.h", "limit, worst;", "worst, limit;"), "'ssd13xx_time limit' offset changed"),
        (("ssd13xx_chip.h", "columns, rows;", "rows, columns;"), "'unsigned int rows' offset changed"),
        (("ssd13xx_events.h", "SSD13XX_RULE_BUSY = \\d+", "SSD13XX_RULE_BUSY = 47"), "SSD13XX_RULE_BUSY"),
        (("ssd13xx_events.h", r"uint64_t reserved\[2\];", r"uint64_t more; \g<0>"), "type size changed"),
        (("ssd13xx_events.h", r"uint64_t reserved\[2\];", "uint64_t more[3];"), "type size changed"),
        (("ssd13xx_events.h", r"reserved\[2\]", "reserved[1]"), "type size changed"),
        (
            ("ssd13xx.h", r"(?s)(uint64_t frames;.*?reserved)\[16\]", r"uint64_t more; \1[15]"),
            "'uint64_t frames' offset changed",
        ),
        (("abi/ssd13xx.map", "ssd13xx_advance;", ""), "1 Removed"),
    ],
)
def test_the_check_refuses_what_would_break_a_linked_program(tmp_path, edit, complaint):
    done = check_edited(tmp_path, [edit])
    assert done.returncode == 1
    assert complaint in done.stdout
