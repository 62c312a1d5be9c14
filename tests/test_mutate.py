"""oledcheck mutate, on a core so small that the fate of its faults can be read off its source."""

import json
import re
import shutil

import pytest

from harness import ROOT, load_result, oledcheck, refusal

pytestmark = pytest.mark.skipif(not shutil.which("yosys"), reason="needs Yosys")

CORE = """\
module store (input clk, input write, input [9:0] address, input [7:0] word);
  reg [7:0] mem[0:1023];
  always @(posedge clk) if (write) mem[address] <= word;
endmodule
module tiny (input res_n, input cs_n, input dc, input sclk, input sdin, output led);
  reg [2:0] count;
  reg [6:0] shift, column;
  reg never;
  wire write = count == 7 && dc && !cs_n;
  always @(posedge sclk) shift <= {shift[5:0], sdin};
  always @(posedge sclk or negedge res_n)
    if (!res_n) {count, column, never} <= 0;
    else if (!cs_n) {count, column, never} <= {count + 3'd1, column + {6'd0, write}, never & sdin};
  wire first = shift[6] | never;
  assign led = dc ^ sdin;
  store ram (sclk, write, {3'd0, column}, {first, shift[5:0], sdin});
endmodule
"""
BINDING = """\
[core]
chip = ssd1306
bus = spi4
top = tiny
sources = tiny.v
commands = E3
[ram]
cell = ram.mem[page * 128 + col]
"""
COUNT = 120


def line_of(text):
    return next(number for number, line in enumerate(CORE.splitlines(), 1) if text in line)


def write_core(folder, core=CORE):
    (folder / "tiny.v").write_text(core)
    (folder / "tiny.ini").write_text(BINDING)
    return folder / "tiny.ini"


def mutate(binding, out, *options, status=0):
    done = oledcheck("mutate", "--core", binding, "--out", out, *options, status=status)
    return done.stdout, json.loads((out / "mutants.json").read_text())


@pytest.fixture(scope="module", name="campaign")
def run_campaign(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a core")
    binding = write_core(folder)
    return binding, *mutate(binding, folder / "out", "--count", COUNT)


def test_faults_on_an_unbound_port_survive_and_are_listed(campaign):
    binding, printed, record = campaign
    on_led = [one for one in record["mutants"] if one["line"] == line_of("assign led")]
    findings = [found["message"] for found in load_result(binding.parent / "out")["findings"]]
    assert on_led
    for one in on_led:
        message = f"tiny.v:{one['line']}: mutant {one['id']}: {one['change']}"
        assert one["fate"] == "survived"
        assert message in printed
        assert message in findings


def test_faults_in_the_data_path_are_killed(campaign):
    fates = [one["fate"] for one in campaign[2]["mutants"] if one["line"] == line_of("shift <=")]
    assert set(fates) == {"killed"}


def test_a_flop_that_stays_low_is_proved_to_and_leaves_the_score(campaign):
    _, printed, record = campaign
    held_low = [one["fate"] for one in record["mutants"] if one["change"].startswith("never stuck at 0")]
    assert set(held_low) == {"equivalent"}
    assert f"{record['killed']} of {COUNT - record['equivalent']} mutants killed" in printed


def test_survivors_alone_are_the_same_mutants_and_miss_the_least_score(campaign, tmp_path):
    binding, _, record = campaign
    survivors = {
        one["id"]: one["change"] for one in record["mutants"] if one["line"] == line_of("assign led")
    }
    only = ",".join(map(str, survivors))
    _, again = mutate(binding, tmp_path, "--count", COUNT, "--only", only, "--min-score", 1, status=1)
    assert {one["id"]: one["change"] for one in again["mutants"]} == survivors
    assert load_result(tmp_path)["verdict"] == "fail"


def fates_with(extra, folder):
    """Every fault of the core with these lines in place of its `led`, as {(line, change): fate}."""
    core = CORE.replace("  assign led = dc ^ sdin;\n", extra)
    binding = write_core(folder, core)
    refused = refusal("mutate", "--core", binding, "--count", 9999, "--out", folder / "out")
    possible = re.search(r"only (\d+) possible faults", refused)[1]
    _, record = mutate(binding, folder / "out", "--count", possible, "--cycles", 5000)
    lines = ["", *core.splitlines()]
    return {(lines[one["line"]], one["change"]): one["fate"] for one in record["mutants"]}


def test_only_what_can_never_show_is_proved(tmp_path):
    extra = """\
  reg loaded, word;
  reg [7:0] late;
  always @(posedge sclk or negedge res_n) if (!res_n) word <= 0; else word <= sdin;
  always @(posedge sclk or negedge res_n) if (!res_n) loaded <= 0; else loaded <= 1;
  always @(posedge sclk) late <= {late[6:0], loaded ? word : dc};
  assign led = late[7];
"""
    fates = fates_with(extra, tmp_path)

    def without_reset(flop):
        lost = "res_n stuck at 1 at ARST"
        return [fate for (line, change), fate in fates.items() if f"{flop} <=" in line and lost in change]

    assert without_reset("word") == ["equivalent"]
    assert without_reset("loaded") == ["survived"]
    assert {fate for (line, _), fate in fates.items() if "late <=" in line} == {"survived"}


def test_nothing_is_proved_of_a_core_with_a_latch(tmp_path):
    fates = fates_with("  reg held;\n  always @* if (cs_n) held = dc;\n  assign led = held;\n", tmp_path)
    assert set(fates.values()) == {"killed", "survived"}


def test_a_seeded_sample_of_a_bundled_core(tmp_path):
    binding = ROOT / "rtl_models/ssd1306/ssd1306.ini"
    _, record = mutate(binding, tmp_path, "--count", 30, "--seed", 1, "--min-score", 90)
    assert len(record["mutants"]) == 30


def test_the_draw_does_not_depend_on_where_the_sources_are(tmp_path):
    """The same two sources, under names that sort either way round."""
    store, top = CORE.split("module tiny")
    draws = []
    for first, second in ("ab", "ba"):
        for name, text in ((first, store), (second, "module tiny" + top)):
            (tmp_path / f"{name}.v").write_text(text)
        (tmp_path / "tiny.ini").write_text(BINDING.replace("tiny.v", f"{first}.v {second}.v"))
        _, record = mutate(tmp_path / "tiny.ini", tmp_path / "out", "--count", 20, "--cycles", 5000)
        draws.append({one["id"]: one["change"] for one in record["mutants"]})
    assert draws[0] == draws[1]


def test_a_core_that_fails_unmutated_gets_no_score(tmp_path):
    binding = write_core(tmp_path, CORE.replace("count == 7", "count == 6"))
    assert "with no fault planted" in refusal(
        "mutate", "--core", binding, "--count", 1, "--out", tmp_path / "out"
    )
    assert not (tmp_path / "out" / "result.json").exists()


@pytest.mark.parametrize("only", ["0", "301", "1,", "-1", "1;2"])
def test_bad_numbers_are_refused(only, tmp_path):
    assert "from 1 to 300" in refusal("mutate", "--chip", "ssd1306", "--only", only, "--out", tmp_path)
