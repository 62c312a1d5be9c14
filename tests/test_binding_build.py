"""`oledcheck build`: the cache, and errors that need Verilator to find."""

import os
import shutil
import subprocess

import pytest

from harness import PROGRAM, ROOT, oledcheck, refusal

BINDING = """\
[core]
chip = ssd1306
bus = spi4
top = my_oled
sources = my_oled.v
parameters = WIDTH=128
commands = 00-22 A0 A1 B0-B7
latency = 8
[clocks]
clk = 50MHz
[ports]
rst = !res_n
sck = sclk
[ram]
cell = mem[page * 128 + col]
"""

DESIGN = """\
`include "fill.vh"
module my_oled #(parameter WIDTH = 1) (input clk, rst, sck, sdin, cs_n, dc, output ready);
  reg [7:0] mem [0:WIDTH*8-1];
  always @(posedge clk) mem[0] <= `FILL;
endmodule
"""


@pytest.fixture
def binding(tmp_path):
    folder = tmp_path / "my cores"
    folder.mkdir()
    (folder / "my_oled.v").write_text(DESIGN)
    (folder / "fill.vh").write_text("`define FILL 1\n")
    (folder / "my_oled.ini").write_text(BINDING)
    return folder / "my_oled.ini"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def builds(binding):
    return "building my_oled" in oledcheck("build", binding).stderr


def test_only_changed_contents_are_built_again(binding):
    include = binding.with_name("fill.vh")
    oledcheck("build", binding, "--stamp", "core.stamp", "--depfile", "core.d")
    with open("core.d", encoding="utf-8") as depfile:
        assert str(include).replace(" ", "\\ ") in depfile.read()
    os.utime(include, (0, 0))
    assert not builds(binding)
    edit(include, "1", str(os.getpid()))
    os.utime(include, (0, 0))
    assert builds(binding)
    assert not builds(binding)


def test_processes_share_one_build_in_a_new_cache(binding, tmp_path):
    environment = os.environ | {"OLEDCHECK_CACHE": "a cache"}
    command = [PROGRAM, "build", binding]
    runs = [subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) for _ in range(3)]
    messages = "".join(run.communicate()[1] for run in runs)
    assert [run.returncode for run in runs] == [0, 0, 0], messages
    assert messages.count("building my_oled") == 1
    assert (tmp_path / "a cache").is_dir()


@pytest.mark.parametrize(
    ("old", "new", "line", "complaint"),
    [
        ("sck =", "sckk =", 13, "my_oled has no port 'sckk'; did you mean 'sck'?"),
        ("sck = sclk\n", "", 4, "input 'sck' of my_oled is not connected"),
        ("sck = sclk", "ready = sclk", 13, "'ready' is an output"),
        ("sck = sclk", "clk = sclk", 13, "'clk' is also in [clocks]"),
        ("sck = sclk", "sck = sclk +", 13, "syntax error"),
        ("top = my_oled", "top = my_old", 4, "'my_old' was not found"),
        ("WIDTH=", "WITH=", 6, "WITH"),
        ("mem[", "men[", 15, "'men'"),
        ("+ col]", "+\n  ; a remark\n  column]", 17, "'column'"),
    ],
)
def test_a_mistake_is_reported_at_its_line(binding, old, new, line, complaint):
    edit(binding, old, new)
    message = refusal("build", binding)
    assert any(f"{binding}:{line}: " in text and complaint in text for text in message.splitlines()), message
    assert "oledcheck_" not in message.replace(str(binding), "")


def test_a_syntax_error_is_shown_in_the_users_source(binding):
    source = binding.with_name("my_oled.v")
    edit(source, "reg [7:0]", "reg [7:0")
    message = refusal("build", binding, "--stamp", "core.stamp")
    assert f"{source}:3:" in message
    assert "syntax error" in message
    assert not os.path.exists("core.stamp")


def test_plain_verilog_may_use_systemverilog_keywords(binding):
    edit(binding.with_name("my_oled.v"), "endmodule", "reg [7:0] byte;\nendmodule")
    assert "language = verilog" in refusal("build", binding)
    edit(binding, "latency", "language = verilog\nlatency")
    oledcheck("build", binding)


@pytest.mark.parametrize(
    ("kind", "size", "tie"),
    [("[7:0]", "[2]", "'{8'hAE, 8'hAF}"), ("[99:0]", "[2][3]", "0"), ("real", "", "1.5")],
)
def test_array_and_real_ports_are_seen(binding, kind, size, tie):
    ports = f"input {kind} extra {size}, output {kind} shown {size}, output ready"
    edit(binding.with_name("my_oled.v"), "output ready", ports)
    assert "input 'extra' of my_oled is not connected" in refusal("build", binding)
    edit(binding, "sck =", f"extra = {tie}\nsck =")
    oledcheck("build", binding)
    edit(binding, "sck =", "shown = 0\nsck =")
    assert "'shown' is an output" in refusal("build", binding)


@pytest.mark.parametrize("version", ["4.038", "4.228", "5.001"])
def test_an_old_verilator_is_named_and_the_binding_is_not_blamed(binding, tmp_path, monkeypatch, version):
    mock = tmp_path / "verilator"
    mock.write_text(
        f'#!/bin/sh\n[ "$1" = --version ] && exec echo "Verilator {version} 2020-07-11 rev"\n'
        'echo "%Error: Invalid option: --no-timing"\nexit 1\n'
    )
    mock.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    for words in (("build", binding), ("init", binding.with_name("my_oled.v"))):
        message = refusal(*words)
        assert f"Verilator {version} is too old; install 5.002 or later" in message
        assert binding.name not in message


def test_only_what_every_inih_has_is_linked():
    """Debian's build adds variables such as ini_max_line."""
    symbols = subprocess.run(["nm", "-D", PROGRAM], check=True, capture_output=True, text=True).stdout.split()
    assert [name for name in symbols if name.startswith("ini_")] == ["ini_parse_stream"]


def test_the_tests_can_be_given_a_second_verilator(tmp_path):
    for folder in ("scripts", "other/bin"):
        (tmp_path / folder).mkdir(parents=True)
    command = [shutil.copy(ROOT / "scripts/variant", tmp_path / "scripts"), "verilator", "verilator"]
    options = {"env": os.environ | {"OTHER_VERILATOR": "other"}, "capture_output": True, "text": True}
    absent = subprocess.run(command, check=False, **options)
    assert absent.returncode == 2
    assert "there is no other/bin/verilator" in absent.stderr
    mock = tmp_path / "other/bin/verilator"
    mock.write_text("#!/bin/sh\necho the other one\n")
    mock.chmod(0o755)
    assert subprocess.run(command, check=True, **options).stdout == "the other one\n"
