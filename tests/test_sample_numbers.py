"""Files that count samples: Vivado ILA, SignalTap, and a Sample column."""

import json
import subprocess
from pathlib import Path

import pytest

from harness import BUILD
from readers import dump, refusal, saved

STAND_IN = 100_000  # picoseconds for each sample when no period is given
ILA = "Sample in Buffer,Sample in Window,TRIGGER,{}\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,{}\n"
PINS = ["sck", "mosi", "dc", "cs_n"]
IDLE = (0, 0, 0, 1)


def spi(commands, data):
    """A sample is (sck, mosi, dc, cs_n), and a clock takes four."""
    samples = [IDLE] * 8
    for dc, byte in [(0, byte) for byte in commands] + [(1, byte) for byte in data]:
        samples += [(0, 0, dc, 0)] * 2
        for bit in range(7, -1, -1):
            samples += [(sck, byte >> bit & 1, dc, 0) for sck in (0, 0, 1, 1)]
        samples += [(0, 0, dc, 0)] * 2 + [(0, 0, dc, 1)] * 4
    return samples


def cells(sample, separator=","):
    return separator.join(map(str, sample))


def ila_csv(*windows):
    rows = [(place, sample) for window in windows for place, sample in enumerate(window)]
    header = ILA.format(cells(f"top/u_oled/{pin}" for pin in PINS), "HEX,HEX,HEX,HEX")
    return header + "".join(f"{i},{place},0,{cells(sample)}\n" for i, (place, sample) in enumerate(rows))


def vcd(version, names, stamped):
    variables = "".join(f"$var reg 1 {chr(97 + i)} {name} $end\n" for i, name in enumerate(names))
    header = f"$version\n {version}\n$end\n$timescale 1ps $end\n$scope module dut $end\n{variables}"
    values = (
        f"#{stamp}\n" + "".join(f"{level}{chr(97 + i)}\n" for i, level in enumerate(sample))
        for stamp, sample in stamped
    )
    return header + "$upscope $end\n$enddefinitions $end\n" + "".join(values)


def ila_vcd(*windows):
    samples = [(*sample, 1 - number % 2) for number, window in enumerate(windows) for sample in window]
    return vcd(
        "Vivado v2023.1 (64-bit)", [*(f"top/u_oled/{pin}" for pin in PINS), "_WINDOW"], enumerate(samples)
    )


def signaltap_csv(samples):
    header = "Groups:\nn[1..0] =, n[1], n[0], hex\n\nData:\n"
    header += (
        f"time unit: s, n[1..0], {cells((f'oled:u|{pin}' for pin in PINS), ', ')}, \n0, X, X, X, X, X, \n"
    )
    return header + "".join(f"{2 * i}, 3, {cells(sample, ', ')}, \n" for i, sample in enumerate(samples, 1))


def signaltap_vcd(samples):
    marks = {0: "\n$comment Sample -9 (Start) $end", 9: "\n$comment Sample 0 (Trigger) $end"}
    stamped = [(f"{500 + 1000 * i}{marks.get(i, '')}", sample) for i, sample in enumerate(samples)]
    return vcd("QUARTUS_VCD_EXPORT 1.0", PINS, [(0, "XXXX"), *stamped])


def sample_column(samples):
    return f"Sample,{cells(PINS)}\n" + "".join(f"{i},{cells(sample)}\n" for i, sample in enumerate(samples))


WRITERS = [ila_csv, ila_vcd, signaltap_csv, signaltap_vcd, sample_column]
TRAFFIC = spi([0x8D, 0x14, 0x20, 0x00, 0xAF], [0x12, 0x34, 0x56])


def check(text, *flags):
    command = [BUILD / "oledcheck", "check", saved(text), "--chip", "ssd1306", "--out", "out", *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)
    assert done.returncode in (0, 1), done.stderr
    result = json.loads(Path("out/result.json").read_text())
    return done.stdout, result, {finding["rule"] for finding in result["findings"]}


@pytest.mark.parametrize("write", WRITERS)
def test_the_resolution_gives_the_times(write):
    for period, verdict in [(50, "pass"), (10, "fail")]:  # tcycle is at least 100 ns
        _, result, rules = check(write(TRAFFIC), "--resolution", f"{period}ns")
        cycle = next(row for row in result["timing"] if row["name"] == "tcycle")
        assert (cycle["worst_ps"], cycle["verdict"].lower()) == (4000 * period, verdict)
        assert result["bytes"] == {"command": 5, "data": 3}
        assert "untimed" not in rules


@pytest.mark.parametrize("write", WRITERS)
def test_without_it_the_traffic_is_decoded_but_not_timed(write):
    printed, result, rules = check(write(TRAFFIC))
    assert result["bytes"] == {"command": 5, "data": 3}
    assert (result.get("timing", []), result["traffic"]["timed"]) == ([], False)
    assert "untimed" in rules
    assert "NO ERROR FOUND, TIMING NOT JUDGED" in printed
    assert "PASS" not in printed


def i2c_that_stalls():
    levels = [(1, 1), (1, 0), (0, 0)]
    for byte in [0x78, 0x00, 0x8D, 0x14, 0xAF]:
        for bit in f"{byte:08b}0":
            levels += [(scl, bit) for scl in (0, 1, 0)]
    rows = "".join(f"{3 * i},{cells(level)}\n" for i, level in enumerate(levels))
    return f"Sample,SCL,SDA\n{rows}9000000,0,0\n"


def test_rules_that_rest_on_time_need_the_period():
    assert "bus-hang" in check(i2c_that_stalls(), "--resolution", "1us")[2]
    assert "tcycle" in check(i2c_that_stalls(), "--resolution", "100ns")[2]
    assert not {"bus-hang", "tcycle", "i2c-standard"} & check(i2c_that_stalls())[2]


def test_rows_alone_are_samples_if_the_period_is_given():
    text = cells(PINS) + "\n" + "".join(cells(sample) + "\n" for sample in TRAFFIC)
    assert check(text, "--resolution", "50ns")[1]["bytes"] == {"command": 5, "data": 3}
    assert "--resolution" in refusal(saved(text))


@pytest.mark.parametrize("write", [ila_csv, ila_vcd])
def test_a_byte_is_not_joined_across_windows(write):
    cut = spi([], [0xFF])[:28]
    _, result, rules = check(write(TRAFFIC + cut, spi([], [0x01])), "--resolution", "50ns")
    assert "dump-gap" in rules
    assert result["bytes"] == {"command": 5, "data": 4}


def test_samples_that_were_left_out_spoil_the_times():
    rows = "".join(f"{i},{i},0,{int(i == 4)},{cells(sample)}\n" for i, sample in enumerate(TRAFFIC))
    marked = ((i, (*sample, int(i == 4))) for i, sample in enumerate(TRAFFIC))
    for text in (
        ILA.format(cells(["GAP", *PINS]), cells(["HEX"] * 5)) + rows,
        vcd("Vivado v2023.1", [*PINS, "_GAP"], marked),
    ):
        assert "stored only some of its samples" in check(text, "--resolution", "50ns")[0]


def test_a_pin_is_named_as_the_file_spells_it():
    assert check(ila_csv(TRAFFIC), "--pin", "sclk=top/u_oled/sck")[1]["bytes"] == {"command": 5, "data": 3}


def test_the_plain_format_takes_the_times_as_they_stand():
    _, result, _ = check(signaltap_csv(TRAFFIC).replace("unit: s", "unit: us"), "--format", "csv")
    assert result["traffic"]["resolution_ps"] % 2_000_000 == 0
    assert result["traffic"]["timed"]


def test_a_quartus_simulation_keeps_its_times():
    got = dump(saved(vcd("QUARTUS_VCD_EXPORT 1.0", ["a"], [(0, "0"), (7, "1")])))
    assert got.edges == {"dut.a": [(0, "0"), (7, "1")]}


@pytest.mark.parametrize(
    ("radix", "value"),
    [("HEX", "D"), ("BINARY", "1101"), ("OCTAL", "15"), ("UNSIGNED", "13"), ("SIGNED", "-3")],
)
def test_a_bus_in_any_radix(radix, value):
    got = dump(saved(ILA.format("d[4:1],up[0:3]", f"{radix},{radix}") + f"0,0,1,{value},{value}\n"))
    assert [got.edges[f"d[{bit}]"][0][1] for bit in (4, 3, 2, 1)] == list("1101")
    assert [got.edges[f"up[{bit}]"][0][1] for bit in range(4)] == list("1101")


def test_names_text_and_wide_buses_do_not_stop_the_rest():
    header = ILA.format("state[1:0],letter[7:0],wide[127:0],a", "HEX,ASCII,HEX,HEX")
    got = dump(saved(header + f'0,0,1,"IDLE",",",{"f" * 32},0\n1,1,0,2,"a",0,1\n'))
    assert got.names == ["state[0]", "state[1]", "a"]
    assert got.edges["state[1]"] == [(0, "x"), (STAND_IN, "1")]


def test_a_missing_radix_row_is_said():
    got = dump(saved("Sample in Buffer,Sample in Window,TRIGGER,d[7:0]\n0,0,1,10\n"))
    assert (got.edges["d[4]"], got.edges["d[1]"]) == ([(0, "1")], [(0, "0")])
    assert "taken as hexadecimal" in got.assumption


@pytest.mark.parametrize(
    ("radix", "value", "cause"),
    [
        ("HEX", "10", "3: '10' in column 4 is no hex number of 4 bits"),
        ("SIGNED", "8", "no signed number of 4 bits"),
        ("UNSIGNED", "-1", "no unsigned number"),
        ("REAL", "0.5", "'d[3:0]' has the radix 'REAL'"),
    ],
)
def test_a_bad_bus_is_named(radix, value, cause):
    assert cause in refusal(saved(ILA.format("d[3:0]", radix) + f"0,0,1,{value}\n"))
