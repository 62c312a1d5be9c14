"""Spikes, the I2C standard, gaps in a dump, voltages, the order of the supplies, and tearing."""

import math
from pathlib import Path

import pytest

from harness import ROOT, load_result, oledcheck, refusal
from test_traffic import BYTES, COMMANDS, DATA, I2C_NAMES, SPI_NAMES, Wave, i2c, parallel, spi, spi_bytes

US, MS = 1000, 1000_000
HERE = Path()
UNNAMED = {"D0": "scl", "D1": "sda"}


def check(path, *flags, chip="ssd1306", job="check"):
    chosen = ["--chip", chip] if job == "check" else []
    done = oledcheck(job, path, *chosen, "--out", "out", *flags, status=None)
    assert done.returncode in (0, 1), done.stderr
    return load_result("out") | {"text": done.stdout, "status": done.returncode}


def said(result, rule):
    return [(each["severity"], each["message"]) for each in result["findings"] if each["rule"] == rule]


def severities(result, rule):
    return [severity for severity, _ in said(result, rule)]


def complaints(result):
    return {each["rule"] for each in result["findings"] if each["severity"] != "note"}


# ---- Spikes ----


@pytest.mark.parametrize("names", [I2C_NAMES, UNNAMED])
@pytest.mark.parametrize(("pin", "offset"), [("sda", 2000), ("scl", 2000), ("scl", 7000)])
@pytest.mark.parametrize(
    ("rate", "width", "rule"),
    [
        (None, 49, "short-pulse"),
        ("100 MHz", 40, "glitch"),
        ("50 MHz", 20, "glitch"),
        ("4 MHz", 250, "glitch"),
    ],
)
def test_a_spike_on_either_line_is_ignored(names, pin, offset, rate, width, rule):
    wave = i2c(0x3C)
    for clock in (20, 102):  # a 1 and a 0
        wave.pulse(wave.edges("scl", 1)[clock] + offset, width, pin)
    result = check(wave.save(HERE, names, rate))
    assert result["bytes"] == BYTES
    assert complaints(result) - complaints(check(i2c(0x3C).save(HERE, names, rate))) == {rule}


def test_a_pulse_of_50_ns_is_no_spike():
    wave = i2c(0x3C)
    wave.pulse(wave.edges("scl", 1)[22] + 2000, 50, "sda")
    assert check(wave.save(HERE, I2C_NAMES))["bytes"] != BYTES


def test_ringing_on_every_edge_is_not_a_clock():
    wave = i2c(0x3C)
    for fall in wave.edges("scl", 0):
        wave.pulse(fall + 20, 20, "scl")
    result = check(wave.save(HERE, I2C_NAMES, "100 MHz"))
    assert result["bytes"] == BYTES
    assert severities(result, "glitch") == ["warning"]
    assert not said(result, "i2c-standard")


def test_sda_may_bounce_while_scl_is_low():
    wave = i2c(0x3C)
    wave.pulse(wave.edges("scl", 0)[22] + 2000, 20, "sda")
    assert not said(check(wave.save(HERE, I2C_NAMES)), "short-pulse")


def spiky_host(parameters):
    source = ROOT / "tests/designs/hosts/spiky_host.sv"
    Path("host.ini").write_text(
        f'[host]\nchip = ssd1306\nbus = i2c\ntop = spiky_host\nsources = "{source}"\n[clocks]\nclk = 100MHz\n'
        f"[ports]\n{parameters}\n[pins]\nscl = scl\nsda = sda\n"
    )
    return check("host.ini", "--for", "300us", job="host")


@pytest.mark.parametrize(
    ("high", "spike", "expected"),
    [(100, 0, set()), (100, 1, {"short-pulse"}), (100, 2, {"short-pulse"}), (2, 0, {"i2c-standard"})],
)
def test_a_host_has_the_same_filter(high, spike, expected):
    result = spiky_host(f"high = {high}\nspike = {spike}")
    assert result["bytes"] == {"command": 2, "data": 0}
    assert complaints(result) - {"display-off"} == expected, result["text"]


# ---- tLOW and tHIGH ----


def clocked(low, high, address=0x3C, wave=None):
    wave = wave or Wave(scl=1, sda=1)
    wave.after(20 * US, sda=0)
    wave.after(5 * US, scl=0)
    for value in [address << 1, 0x00, 0xAE, 0xA6]:
        for bit in [value >> i & 1 for i in range(7, -1, -1)] + [0]:
            wave.after(low // 2, sda=bit)
            wave.after(low - low // 2, scl=1)
            wave.after(high, scl=0)
    wave.after(5 * US, scl=1)
    wave.after(5 * US, sda=1)
    return wave


@pytest.mark.parametrize("chip", ["ssd1306", "ssd1309", "ssd1315", "ssd0300"])
@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (1300, 1200, []),
        (1900, 600, []),
        (1250, 1250, ["note"]),
        (1000, 1500, ["warning"]),
        (1901, 599, ["warning"]),
        (2480, 20, ["error"]),
        (700, 700, []),  # tcycle says it all
        (2000, 20, ["error"]),  # it does not
    ],
)
def test_fast_mode_s_low_and_high_times(chip, low, high, expected):
    result = check(clocked(low, high).save(HERE, I2C_NAMES), chip=chip)
    assert severities(result, "i2c-standard") == expected
    assert result["bytes"]["command"] == 2


def test_the_shortfall_is_given():
    [(_, message)] = said(check(clocked(1250, 1250).save(HERE, I2C_NAMES)), "i2c-standard")
    assert "low for 1.25 us, 50 ns short" in message


@pytest.mark.parametrize(("rate", "expected"), [("4 MHz", []), ("20 MHz", ["warning"])])
def test_a_coarse_capture_proves_no_short_phase(rate, expected):
    assert severities(check(clocked(2000, 500).save(HERE, I2C_NAMES, rate)), "i2c-standard") == expected


def test_the_sh1106_has_its_own_rows():
    result = check(clocked(2300, 200).save(HERE, I2C_NAMES), chip="sh1106")
    assert said(result, "tHIGH")
    assert not said(result, "i2c-standard")


def test_another_device_s_clock_is_its_own_affair():
    wave = clocked(1500, 1000, wave=clocked(600, 400, address=0x50))
    assert not said(check(wave.save(HERE, I2C_NAMES)), "i2c-standard")


# ---- Gaps ----


def with_gap(wave, start, end, names):
    back = [row for time, row in wave.rows if time <= end][-1]
    before = [row for row in wave.rows if row[0] < start]
    wave.rows = [
        *before,
        (start, dict.fromkeys(back, "x")),
        (end, back),
        *(r for r in wave.rows if r[0] > end),
    ]
    return wave.save(HERE, names)


PARALLEL_NAMES = {"WR": "wr", "DC": "dc", "CS": "cs"} | {f"DB{i}": f"d{i}" for i in range(8)}


def twice(wave):
    wave.rows += [(wave.now + 10 * US + time, row) for time, row in wave.rows]
    return wave


@pytest.mark.parametrize("phase", [10, 510, 1510, 3010])
@pytest.mark.parametrize(
    ("make", "clock", "edges", "names"),
    [
        (spi, "sclk", 8, {name: pin for name, pin in SPI_NAMES.items() if pin != "res"}),
        (lambda: i2c(0x3C), "scl", 9, I2C_NAMES),
        (parallel, "wr", 1, PARALLEL_NAMES),
    ],
)
def test_bytes_realign_after_a_gap(make, clock, edges, names, phase):
    """The gap runs from the argument of D5h into the data, and then all is sent again."""
    outcome = complaints(check(twice(make()).save(HERE, names)))
    wave = make()
    rises = wave.edges(clock, 1)
    start, end = rises[(4 if clock == "scl" else 2) * edges] - 10, rises[-4 * edges] + phase
    result = check(with_gap(twice(wave), start, end, names))
    assert complaints(result) - outcome == {"dump-gap"}, result["text"]
    assert result["bytes"]["command"] == 2 + len(COMMANDS)


def test_a_host_that_never_raises_cs_realigns_on_dc():
    wave = Wave(sclk=0, sdin=0, dc=0, cs=0, res=1)
    wave.after(100 * US)
    for _ in range(2):
        spi_bytes(wave, COMMANDS)
        spi_bytes(wave, DATA, dc=1)
    rises = wave.edges("sclk", 1)
    result = check(with_gap(wave, rises[130] + 10, rises[188] + 10, SPI_NAMES))
    assert result["bytes"] == {"command": 2 * len(COMMANDS), "data": len(DATA)}


def test_ram_is_unknown_after_a_gap():
    wave = spi()
    wave.after(MS, other=0)
    path = with_gap(wave, wave.now - 500 * US, wave.now - 100 * US, SPI_NAMES)
    oledcheck("check", path, "--chip", "ssd1306", "--out", "gap")
    oledcheck("check", spi().save(HERE, SPI_NAMES), "--chip", "ssd1306", "--out", "whole")
    pictures = [sorted(Path(folder).glob("*.png"))[0].read_bytes() for folder in ("gap", "whole")]
    assert pictures[0] != pictures[1]


# ---- Voltages ----


def traced(wave, volts, step=100, rise=1, overshoot=0, names=None):
    """An oscilloscope's CSV. `volts` is each pin's high level, and `rise` the time constant in ns."""
    lines = ["Time [s]," + ",".join(f"{name} (V)" for name in names or volts)]
    levels, since, index = dict(wave.rows[0][1]), dict.fromkeys(volts, -math.inf), 0
    for time in range(0, wave.now + 10 * step, step):
        while index < len(wave.rows) and wave.rows[index][0] <= time:
            changed, row = wave.rows[index]
            since |= {pin: changed for pin in volts if row[pin] != levels[pin]}
            levels, index = row, index + 1
        cells = [
            levels[pin]
            * (top * (1 - math.exp((since[pin] - time) / rise)) + overshoot * (time - since[pin] == step))
            for pin, top in volts.items()
        ]
        lines.append(f"{time}e-9," + ",".join(f"{cell:.3f}" for cell in cells))
    Path("scope.csv").write_text("\n".join(lines) + "\n")
    return "scope.csv"


@pytest.mark.parametrize(
    ("chip", "high", "flags", "expected"),
    [
        ("ssd1306", 5, [], ["error"]),
        ("ssd1306", 5, ["--vdd", "5"], ["error"]),
        ("ssd1306", 4.3, [], []),
        ("sh1106", 4.0, [], ["error"]),  # VDD1 is at most 3.6 V
        ("sh1106", 3.9, [], []),
        ("ssd1309", 3.3, ["--vdd", "1.8"], ["error"]),
        ("ssd1309", 3.6, ["--vdd", "3.3"], []),
    ],
)
def test_inputs_above_the_absolute_maximum(chip, high, flags, expected):
    result = check(traced(clocked(5000, 5000), {"scl": high, "sda": high}), *flags, chip=chip)
    assert severities(result, "voltage") == expected


def test_one_spi_pin_at_five_volts_is_named():
    result = check(traced(spi(), {"sclk": 3.3, "sdin": 3.3, "dc": 5, "cs": 3.3}))
    assert said(result, "voltage")[0][1].startswith("dc is driven to 5 V;")


def test_overshoot_is_no_error():
    assert not said(
        check(traced(i2c(0x3C), {"scl": 3.3, "sda": 3.3}, overshoot=1.5), "--vdd", "3.3"), "voltage"
    )


@pytest.mark.parametrize(
    ("rise", "step", "is_weak"), [(3500, 100, True), (6000, 250, True), (100, 100, False)]
)
def test_weak_pull_ups(rise, step, is_weak):
    path = traced(i2c(0x3C), {"scl": 3.3, "sda": 3.3}, step, rise, names=["CH1", "CH2"])
    result = check(path, "--vdd", "3.3")
    assert result["bytes"] == BYTES
    assert ["pull-ups are too weak" in message for _, message in said(result, "voltage")] == [True] * is_weak


# ---- The supplies ----

STEPS = {
    "vdd": {"vdd": 1},
    "res": {"res": 0},
    "release": {"res": 1},
    "vcc": {"vcc": 1},
    "-vcc": {"vcc": 0},
    "-vdd": {"vdd": 0, "cs": 0, "res": 0},
}
SOUND = "vdd release 25ms res release vcc 100ms AF 1ms AE -vcc 100ms -vdd"
POWER_NAMES = SPI_NAMES | {"VDD": "vdd", "VCC": "vcc"}


def powered(script):
    """Steps are 20 us apart, unless a time stands between them. Two hex digits are a command byte."""
    wave = Wave(sclk=0, sdin=0, dc=0, cs=0, res=0, vdd=0, vcc=0, fr=0)
    wait = 20 * US
    for word in script.split():
        if word[0].isdigit() and word.endswith("s"):
            wait = int(word[:-2]) * (MS if word.endswith("ms") else US)
            continue
        if word in STEPS:
            wave.after(wait, **STEPS[word])
        else:
            wave.after(wait, cs=0)
            spi_bytes(wave, [int(word, 16)])
            wave.after(US, cs=1)
        wait = 20 * US
    return wave


@pytest.mark.parametrize("chip", ["ssd1306", "ssd1309", "ssd1315", "ssd1331", "sh1106", "ssd0300"])
def test_the_datasheet_s_order_passes(chip):
    result = check(powered(SOUND).save(HERE, POWER_NAMES), chip=chip)
    assert "vdd = VDD, vcc = VCC" in result["text"]
    assert result["bytes"]["command"] == 2
    assert not said(result, "power-order")


@pytest.mark.parametrize(
    ("chip", "script", "severity", "words"),
    [
        ("ssd1306", "vcc vdd release AF", "error", "VCC is on before VDD"),
        ("ssd1306", "vdd 1us release vcc AF", "error", "released 1 us after VDD"),
        ("ssd1306", "release vdd vcc AF", "error", "RES# is not low"),
        ("ssd1309", "release vdd vcc res release AF", "error", "before the reset pulse"),
        ("ssd1331", "release vdd res 2us vcc release AF", "error", "2 us after the reset begins"),
        ("ssd1315", "vdd 10ms release vcc AF", "error", "least wait is 20.003 ms"),
        ("sh1106", "vdd vcc release 100ms AF", "error", "before RES# is released"),
        ("sh1106", "vdd 5us release vcc 100ms AF", "error", "least wait is 10 us"),
        ("ssd1306", "vdd release AF vcc", "error", "while VCC is off"),
        ("ssd1309", "vdd release vcc AF -vcc 100ms -vdd", "error", "VCC goes off while"),
        ("ssd1331", "vdd release vcc AF AE -vdd -vcc", "error", "VCC is still on"),
        ("ssd1306", "vdd release vcc AF AE -vcc 1ms -vdd", "warning", "typical wait is 100 ms"),
        ("ssd1309", "vdd release vcc AF AE -vcc 1ms -vdd", "note", "typical wait is 100 ms"),
        ("ssd0300", "release AE vdd res release AE", "error", "while VDD is off"),
        ("ssd1306", "release 50ms vdd res release AE", "note", "stay high"),
    ],
)
def test_each_breach_of_the_order(chip, script, severity, words):
    wave = powered(script)
    if "50ms" in script:
        wave.start_at(30 * US)
    [(found, message)] = said(check(wave.save(HERE, POWER_NAMES), chip=chip), "power-order")
    assert (found, words in message) == (severity, True), message


def test_the_charge_pump_makes_vcc_after_afh():
    wave = powered("vdd release 8D 14 AF vcc 1ms AE 8D 10 -vcc 100ms -vdd")
    assert not said(check(wave.save(HERE, POWER_NAMES)), "power-order")


def test_a_cut_of_vdd_resets_the_chip():
    """After it the chip is in page mode again, where 21h does not belong. RES# is not captured."""
    names = {name: pin for name, pin in SPI_NAMES.items() if pin != "res"} | {"VDD": "vdd"}
    for cut, expected in (("", False), ("-vdd vdd", True)):
        result = check(powered(f"vdd 20 00 {cut} 21 00 7F").save(HERE, names))
        assert bool(said(result, "wrong-mode")) == expected


def test_frames_after_a_cut_of_vdd_have_lost_their_set_up():
    wave = powered("vdd release " + " ".join(f"{byte:02X}" for byte in COMMANDS) + " -vdd 1ms vdd release")
    wave.after(MS, cs=0)
    spi_bytes(wave, [0x55] * 1024, dc=1)
    wave.after(US, cs=1)
    result = check(wave.save(HERE, SPI_NAMES | {"VDD": "vdd"}))
    assert said(result, "lost-setup") == [
        ("error", "VDD comes back after a cut, and frames follow with no new set-up")
    ]
    assert severities(result, "power-order") == ["warning"]


def test_a_core_can_replay_a_dump_with_a_gap():
    wave = spi()
    start = wave.edges("cs", 1)[0]
    path = with_gap(wave, start + 100, start + 2000, SPI_NAMES)
    oledcheck("run", path, "--core", ROOT / "rtl_models/ssd1306/ssd1306.ini", "--out", "out")
    assert load_result("out")["bytes"] == BYTES


def test_supplies_on_unnamed_channels_and_active_low():
    wave = powered("vdd release AE D5 80 A8 3F 20 00 AF vcc")
    names = {f"D{i}": pin for i, pin in enumerate(["!vdd", "vcc", "sclk", "sdin", "cs", "res"])}
    result = check(wave.save(HERE, names), "--pin", "vdd=!D0", "--pin", "vcc=D1", "--pin", "dc=0")
    assert severities(result, "power-order") == ["error"]
    assert result["bytes"]["command"] == 8
    assert "no channel 'D9'" in refusal("check", "capture.vcd", "--chip", "ssd1306", "--pin", "fr=D9")


@pytest.mark.parametrize(
    ("script", "vcc", "expected"),
    [
        ("vdd release vcc AF AE", 12, set()),
        ("vdd release AF vcc AE", 12, {"power-order"}),
        ("vdd release vcc AF AE", 18, {"voltage"}),
    ],
)
def test_analogue_supplies(script, vcc, expected):
    volts = dict.fromkeys(["sclk", "sdin", "dc", "cs", "res", "vdd"], 3.3) | {"vcc": vcc}
    result = check(traced(powered(script), volts))
    assert result["bytes"]["command"] == 2
    assert complaints(result) & {"power-order", "voltage"} == expected


def test_a_lone_vcc_may_be_the_module_s_supply():
    result = check(powered("release vcc res release AF").save(HERE, SPI_NAMES | {"VCC": "vcc"}))
    assert "Not used: VCC" in result["text"]
    assert not said(result, "power-order")


# ---- Tearing ----


@pytest.mark.parametrize(
    ("start", "half", "expected"),
    [
        (20 * US, 100, "note"),  # section 8.4's fast MCU
        (200 * US, 800, "note"),  # and its slow one
        (5 * MS, 100, "warning"),  # the pointer overtakes the scan
        (200 * US, 1500, "warning"),  # the scan overtakes the pointer
    ],
)
def test_tearing(start, half, expected):
    period = 10 * MS
    wave = powered("vdd release 20 00 8D 14 AF")
    wave.after(3 * period + start - wave.now, cs=0)
    spi_bytes(wave, [0x55] * 1024, dc=1, half=half)
    wave.after(US, cs=1)
    for rise in range(period, wave.now, period):
        wave.pulse(rise + 1, period // 64, "fr")
    [(severity, message)] = said(check(wave.save(HERE, SPI_NAMES | {"FR": "fr"})), "tearing")
    assert severity == expected
    assert message.startswith("no frame tears" if expected == "note" else "frames tear: in 1 of 1")
