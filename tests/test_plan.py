"""Every test that docs/internals/test-plan.md names exists."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROWS = re.findall(r"^\|.*\|(.*)\|$", (ROOT / "docs/internals/test-plan.md").read_text(), re.MULTILINE)
CELLS = [cell for cell in ROWS if cell not in ("---", " Test ")]


def exists(name):
    if ":" not in name:
        return any((ROOT / "vectors").glob(f"{name}.vec"))
    file, test = name.split(":")
    source = ROOT / f"tests/unit/test_{file}.c"
    return source.exists() and f"cmocka_unit_test({test})" in source.read_text()


def test_every_row_names_tests_that_exist():
    assert CELLS
    for cell in CELLS:
        names = re.findall(r"`(.*?)`", cell)
        assert names, cell
        assert [name for name in names if not exists(name)] == []


def test_a_missing_name_is_noticed():
    assert not any(map(exists, ["ssd1306/absent-*", "trust:absent", "absent:trust_in_ram"]))
