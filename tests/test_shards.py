"""run --shard, merge and scripts/slurm: a sharded run must end as an unsharded one does."""

import json
import os
import shutil
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import ROOT, load_result, oledcheck, refusal

DESIGNS = ROOT / "tests" / "designs"
LOADS_END_COLUMN = 1
WINDOW = "cmd 20 00 21 {0:02X} 7F\ndata 01 02 {0:02X}\n"


def core(fault=0, name="my core.ini"):
    text = (DESIGNS / "ram_only.ini").read_text().replace("Fault=0", f"Fault={fault}")
    Path(name).write_text(text.replace("ram_only.sv", str(DESIGNS / "ram_only.sv")))
    return ["--core", name]


def vectors(count):
    for number in range(count):
        Path(f"v {number}.vec").write_text(WINDOW.format(number))
    return [f"v {number}.vec" for number in range(count)]


def run_shards(count, *arguments, stem="part"):
    """Starts them together."""

    def run(index):
        done = oledcheck(
            "run", *arguments, "--shard", f"{index}/{count}", "--out", f"{stem}{index}", status=None
        )
        assert done.returncode in (0, 1), done.stderr
        return f"{stem}{index}"

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(1, count + 1)))


def assert_merges_alike(count, *arguments, status):
    """Both go to one folder in turn, so that even the paths must agree."""
    whole = oledcheck("run", *arguments, "--out", "my out", status=status)
    Path("my out").rename("whole")
    merged = oledcheck("merge", *reversed(run_shards(count, *arguments)), "--out", "my out", status=status)
    assert load_result("my out") == load_result("whole")
    assert merged.stdout == whole.stdout
    return load_result("my out")


def stand_in(name, text):
    Path("bin").mkdir(exist_ok=True)
    Path("bin", name).write_text(text)
    Path("bin", name).chmod(0o755)
    return os.environ | {"PATH": f"{Path('bin').absolute()}:{os.environ['PATH']}", "DISPLAY": ":none"}


def test_bundled_suite_with_skipped_tests_and_a_waiver():
    result = assert_merges_alike(3, *core(), "--timing", "min", "--waive", "tDSW", status=0)
    assert {"pass", "not-claimed", "not-observable"} == {test["status"] for test in result["tests"]}
    assert result["waivers"] == [{"rule": "tDSW", "findings": 0}]


def test_failing_core_and_its_waveform():
    result = assert_merges_alike(3, *vectors(5), *core(LOADS_END_COLUMN), "--random", 6, status=1)
    for index in 1, 2, 3:
        shutil.rmtree(f"part{index}")
    first = next(test["name"] for test in result["tests"] if test["status"] == "fail")
    environment = stand_in("gtkwave", '#!/bin/sh\ntest -s "$3" && pwd\n')
    assert oledcheck("wave", "my out", env=environment).stdout.endswith(f"my out/{first}\n")


def test_lines_and_toggles():
    assert_merges_alike(3, *core(), "--random", 7, "--coverage", status=0)
    for name in "lines.info", "toggles.info":
        assert Path("my out", name).read_text() == Path("whole", name).read_text()
        assert Path("my out", name).read_text() != Path("part1", name).read_text()
    text = Path("part2/lines.info").read_text()
    Path("part2/lines.info").write_text(text[: text.rindex("LF:")])
    assert "part2/lines.info:" in refusal("merge", "part1", "part2", "part3")
    Path("part2/lines.info").unlink()
    assert "part2/lines.info" in refusal("merge", "part1", "part2", "part3")


def test_empty_shards_pass_but_a_run_that_compares_nothing_fails():
    Path("idle.vec").write_text("cmd E3\n")
    result = assert_merges_alike(3, "idle.vec", *core(), status=1)
    assert [found["rule"] for found in result["findings"]] == ["nothing-compared"]
    assert [load_result(f"part{index}")["verdict"] for index in (1, 2, 3)] == ["pass"] * 3


def test_every_shard_gets_its_share_of_each_bus():
    parts = run_shards(5, *vectors(5), "--chip", "ssd1306", "--random", 25)
    for part in parts:
        buses = Counter(test["bus"] for test in load_result(part)["tests"])
        assert buses == dict.fromkeys(["spi4", "spi3", "i2c", "6800", "8080"], 2)


@pytest.mark.parametrize("text", ["0/4", "5/4", "1/0", "1", "1/2/3", "-1/2", "a/b", "1/1000001"])
def test_bad_shard(text):
    assert "I from 1 to N" in refusal("run", "--chip", "ssd1306", f"--shard={text}")


def test_shards_that_do_not_make_a_run():
    arguments = [*vectors(2), *core()]
    parts = run_shards(3, *arguments)
    oledcheck("merge", *parts, "--out", "out")
    assert "shard 2 of 3 is missing" in refusal("merge", "part1", "part3", "--out", "out")
    assert not Path("out/result.json").exists()
    assert "shards 1, 3 of 3 are missing" in refusal("merge", "part2")
    assert "shard 2 of 3 is repeated" in refusal("merge", *parts, "./part2")
    assert "lost: no such folder" in refusal("merge", "part1", "lost")
    assert "part2: is to be merged" in refusal("merge", *parts, "--out", "./part2/")
    oledcheck("run", *arguments, "--out", "whole")
    assert "whole is a whole run" in refusal("merge", *parts, "whole")
    assert "is to be merged" in refusal("merge", "whole/spi4-min-v 0", "--out", "whole")
    Path("part3/result.json").write_text(
        json.dumps(load_result("part3") | {"shard": {"index": 4, "count": 3}})
    )
    assert "part3/result.json: damaged result: shard.index" in refusal("merge", *parts)


def test_fingerprint_follows_contents_not_places():
    def second_shard(*arguments):
        oledcheck("run", *arguments, "--shard", "2/2", "--out", "other", status=None)
        return oledcheck("merge", "part1", "other", status=None).stderr

    names = vectors(2)
    run_shards(2, *names, *core())
    different = "part1 and other are shards of different runs"
    assert second_shard(*(Path(name).absolute() for name in names), *core(name="moved.ini"), "-j1") == ""
    assert different in second_shard(*names, *core(), "--seed", 2)
    assert different in second_shard(*names, *core(), "--waive", "ram")
    assert different in second_shard(*names, *core(LOADS_END_COLUMN))
    Path(names[0]).write_text(WINDOW.format(9))
    assert different in second_shard(*names, *core())


def test_whole_runs_keep_their_tests_apart():
    oledcheck("run", *vectors(2), *core(), "--out", "good")
    oledcheck("run", *vectors(1), *core(LOADS_END_COLUMN), "--out", "bad", status=1)
    assert (
        "see it: oledcheck wave 'all/bad-spi4-min-v 0'"
        in oledcheck("merge", "good", "bad", "--out", "all", status=1).stdout
    )
    statuses = {test["name"]: test["status"] for test in load_result("all")["tests"]}
    assert statuses == {"good-spi4-min-v 0": "pass", "good-spi4-min-v 1": "pass", "bad-spi4-min-v 0": "fail"}
    assert Path("all/bad-spi4-min-v 0/wave.gtkw").exists()
    assert "good is repeated" in refusal("merge", "good", "good/")


# Runs each job at once and in another folder, but for the task that $LOSE names.
SBATCH = """#!/bin/bash
echo "$*" >>submitted
tasks=merge
while [[ $1 == -* ]]; do
    case $1 in --array=1-*) tasks=$(seq "${1#*=1-}") ;; --output=*) log=${1#*=} ;; --wait) wait=1 ;; esac
    shift
done
echo "41;cluster"
cd /
for task in $tasks; do
    [[ $task == "$LOSE" ]] || SLURM_ARRAY_TASK_ID=$task "$@" &>"${log/\\%a/$task}"
    status=$?
done
exit $((wait ? status : 0))
"""


def slurm(*arguments, lose=""):
    environment = stand_in("sbatch", SBATCH) | {"LOSE": lose}
    command = [
        ROOT / "scripts" / "slurm",
        "-n",
        "3",
        "--out",
        "my out",
        "--time=5",
        "--wait",
        "--",
        *arguments,
    ]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_slurm_submits_an_array_and_a_merge():
    arguments = [*vectors(4), *core()]
    oledcheck("run", *arguments, "--out", "whole")
    assert slurm(*arguments).returncode == 0
    assert load_result("my out") == load_result("whole")
    array, merge = (line.split() for line in Path("submitted").read_text().splitlines())
    assert {"--time=5", "--array=1-3"} <= set(array)
    assert {"--time=5", "--dependency=afterany:41"} <= set(merge)

    again = slurm(*arguments, lose="2")
    assert again.returncode == 2
    assert "my out/shard-2: holds no result" in again.stdout


def test_slurm_keeps_an_edited_result():
    arguments = [*vectors(4), *core()]
    oledcheck("run", *arguments, "--out", "my out")
    edited = Path("my out/result.json").read_text() + "\n"
    Path("my out/result.json").write_text(edited)
    done = slurm(*arguments)
    assert (done.returncode, Path("my out/result.json").read_text()) == (2, edited)
    assert "result.json" in done.stderr


def test_slurm_submits_nothing_for_bad_arguments():
    done = slurm("absent.vec", *core())
    assert done.returncode == 2
    assert "absent.vec" in done.stderr
    assert not Path("submitted").exists()


def test_junit_has_real_times_and_merge_keeps_them():
    def suite_of(folder):
        return ElementTree.parse(f"{folder}/junit.xml").find("testsuite")

    def times(folder):
        return {case.get("name"): float(case.get("time")) for case in suite_of(folder).iter("testcase")}

    before = datetime.now(UTC).replace(microsecond=0)
    parts = run_shards(2, *vectors(2), *core(), "--random", 4)
    oledcheck("merge", *parts, "--out", "all")
    assert times("all") == times(parts[0]) | times(parts[1])
    assert min(times("all").values()) > 0
    for folder in (*parts, "all"):
        suite = suite_of(folder)
        assert float(suite.get("time")) >= sum(times(folder).values()) - 1e-4
        started = datetime.fromisoformat(suite.get("timestamp") + "+00:00")
        assert before <= started <= datetime.now(UTC)

    timed = times(parts[1])
    Path(parts[0], "junit.xml").unlink()
    oledcheck("merge", *parts, "--out", "some")
    assert times("some") == dict.fromkeys(times("all"), 0) | timed
