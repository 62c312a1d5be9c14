"""Bindings of designs/ram_only.sv, with its planted faults."""

import re
import shlex
from pathlib import Path

from harness import ROOT, load_result, oledcheck

DESIGNS = ROOT / "tests" / "designs"
LOADS_END_COLUMN, COMMAND_REWINDS, PAGE_LACKS_RESET = 1, 2, 3


def core(fault=0, commands=None, extra="", clock="125MHz"):
    text = (DESIGNS / "ram_only.ini").read_text().replace("Fault=0", f"Fault={fault}\n{extra}")
    text = text.replace("ram_only.sv", str(DESIGNS / "ram_only.sv")).replace("125MHz", clock)
    if commands:
        text = re.sub("commands = .*", f"commands = {commands}", text)
    Path("it's a core.ini").write_text(text)
    return ["--core", "it's a core.ini", "--out", "my out"]


def assert_reruns_alike(found):
    [command] = [line for line in found["details"] if line.startswith("rerun it: ")]
    [shrunk] = [line for line in found["details"] if line.startswith("shrunk to")]
    oledcheck(*shlex.split(command)[3:], status=1)
    again = load_result("reports/shrunk")["findings"][0]
    assert again["rule"] == found["rule"]
    assert again["message"] in shrunk
