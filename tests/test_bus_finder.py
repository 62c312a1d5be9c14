"""Unnamed channels with faulty traffic, two displays, shared buses, idle channels and foreign buses."""

import random
import re

import pytest

from harness import load_result, oledcheck, refusal
from test_traffic import COMMANDS, DATA, DATA_NAMES, SPI_NAMES, Wave, i2c, parallel, spi

FRAME = list(random.Random(1).randbytes(96))
# SSD1331 table 8: off, remap, start line, offset, MUX, master configuration, power save, clock, contrast, on.
COLOUR_COMMANDS = list(bytes.fromhex("AE A072 A100 A200 A83F AD8E B00B B3F0 8191 8250 837D AF"))
PIN_NAMES = {"cs": "cs_n", "res": "res_n"}
CARD_BYTES = [0x51, 0x00, 0x00, 0x02, 0x00, 0xFF, 0xFF, 0xFE, 0x9C, 0xE7]


def bits_of(value):
    return [value >> i & 1 for i in range(7, -1, -1)]


def clock_out(wave, bits, fault=None):
    for bit in bits:
        if fault == "mode 1":
            wave.after(500, sclk=1)
            wave.after(100, sdin=bit)
            wave.after(400, sclk=0)
        elif fault == "mode 2":
            wave.after(500, sclk=0)
            wave.after(500, sclk=1, sdin=0)
            wave.rows[-3] = (wave.rows[-3][0], wave.rows[-3][1] | {"sdin": bit})
            wave.rows[-2] = (wave.rows[-2][0], wave.rows[-2][1] | {"sdin": bit})
        else:
            wave.after(100, sdin=bit)
            wave.after(400, sclk=1)
            wave.after(500, sclk=0)


def transfer_bits(values, dc, fault, nine):
    words = [bits_of(value)[:: -1 if fault == "lsb first" else 1] for value in values]
    if fault == "clock per byte":
        words = [[*word, 0] for word in words]
    bits = [bit for word in words for bit in [dc] * (nine and fault != "one dc bit") + word]
    before = {"one dc bit": [dc], "clock per transfer": [0]}.get(fault, [])
    return before + bits + [0] * (9 * (fault == "padding") * (-len(values) % 8))


def send(wave, values, dc, fault=None, nine=False, select="cs", next_dc=0):
    bits = transfer_bits(values, dc, fault, nine)
    late = {"cs bits early": 3, "cs byte early": 8 + nine, "dc bits early": 3, "dc byte early": 8}.get(
        fault, 0
    )
    wave.after(3000, dc=dc)
    wave.after(1000, **{select: 0})
    clock_out(wave, bits[: len(bits) - late], fault)
    if late:
        wave.after(50, **({select: 1} if fault.startswith("cs") else {"dc": next_dc}))
        clock_out(wave, bits[-late:], fault)
    wave.after(1000, **{select: 1})


def after_reset(**levels):
    wave = Wave(**{"sclk": 0, "sdin": 0, "dc": 0, "cs": 1, "res": 1} | levels)
    wave.after(1000, res=0)
    wave.after(10000, res=1)
    wave.after(50000)
    return wave


def draw(wave, fault=None, nine=False, select="cs", setup=COMMANDS):
    window = [0x15, 0, 95, 0x75, 0, 63] if setup is COLOUR_COMMANDS else [0x21, 0, 95, 0x22, 0, 7]
    transfers = [(setup[:7], 0), (setup[7:], 0), *[(window, 0), (FRAME, 1)] * 2, ([0xAF], 0)]
    for (values, dc), (_, next_dc) in zip(transfers, [*transfers[1:], (None, 0)], strict=True):
        send(wave, values, dc, fault, nine, select, next_dc)
    return wave


def hold(wave, **levels):
    wave.rows = [(time, row | levels) for time, row in wave.rows]
    return wave


def unnamed(pins, seed=0, form="D{}"):
    pins = random.Random(seed).sample(pins, len(pins))
    return {form.format(i): pin for i, pin in enumerate(pins)}


def wired(text):
    return dict(
        pair
        for line in re.findall("^Pins .*", text, re.MULTILINE)
        for pair in re.findall(r"(\w+) = ([^,]+)", line)
    )


def as_wired(names):
    return {PIN_NAMES.get(pin, pin): name for name, pin in names.items()}


@pytest.fixture(name="check")
def check_fixture(tmp_path):
    def check(wave, names, *flags, chip="ssd1306", rate="20 MHz"):
        path = wave.save(tmp_path, names, rate)
        done = oledcheck("check", path, "--chip", chip, "--out", tmp_path / "out", *flags, status=None)
        assert done.returncode in (0, 1), done.stderr
        found = load_result(tmp_path / "out")
        return found | {"text": done.stdout, "rules": {each["rule"]: each for each in found["findings"]}}

    return check


EITHER_SPI = [
    "mode 1",
    "mode 2",
    "lsb first",
    "clock per transfer",
    "clock per byte",
    "cs bits early",
    "cs byte early",
]


@pytest.mark.parametrize("fault", [None, *EITHER_SPI, "dc bits early", "dc byte early"])
@pytest.mark.parametrize(("chip", "setup"), [("ssd1306", COMMANDS), ("ssd1331", COLOUR_COMMANDS)])
def test_faulty_4_wire_traffic_is_wired_as_it_is(check, fault, chip, setup):
    names = unnamed(["sclk", "sdin", "dc", "cs", "res"], f"{fault}{chip}")
    found = check(draw(after_reset(), fault, setup=setup), names, chip=chip)
    assert wired(found["text"]) == as_wired(names)


@pytest.mark.parametrize("fault", [None, *EITHER_SPI, "one dc bit", "padding"])
def test_faulty_3_wire_traffic_is_wired_as_it_is(check, fault):
    names = unnamed(["sclk", "sdin", "cs", "res"], fault or "", "ja[{}]")
    found = check(draw(after_reset(), fault, nine=True), names)
    assert "Bus: spi3" in found["text"]
    assert wired(found["text"]) == as_wired(names)


@pytest.mark.parametrize("stuck", [{"dc": 0}, {"dc": 1}, {"sdin": 0}, {"sdin": 1}])
def test_a_stuck_pin_is_the_one_idle_channel(check, stuck):
    names = unnamed(["sclk", "sdin", "dc", "cs", "res"], str(stuck))
    assert wired(check(hold(draw(after_reset()), **stuck), names)["text"]) == as_wired(names)


def test_a_stuck_pin_among_idle_channels_is_not_guessed(tmp_path):
    names = {f"D{i}": pin for i, pin in enumerate(["sclk", "sdin", "cs", "res", "dc", "idle"])}
    message = refusal("check", hold(draw(after_reset()), dc=0).save(tmp_path, names), "--chip", "ssd1306")
    assert "No channel behaves like D/C#. D4, D5 do not move" in message


def test_an_inverted_dc_is_left_inverted(check):
    names = {"D0": "sclk", "D1": "!dc", "D2": "cs", "D3": "sdin"}
    assert wired(check(draw(after_reset()), names)["text"]) == {
        "sclk": "D0",
        "dc": "D1",
        "cs_n": "D2",
        "sdin": "D3",
    }


def test_another_chip_s_driver_is_wired(check):
    names = unnamed(["sclk", "sdin", "dc", "cs", "res"])
    assert wired(check(draw(after_reset(), setup=COLOUR_COMMANDS), names)["text"]) == as_wired(names)
    assert wired(check(draw(after_reset()), names, chip="ssd1331")["text"]) == as_wired(names)


@pytest.mark.parametrize("fault", ["refused", "read bit", "hung"])
def test_faulty_i2c_is_wired(check, fault):
    wave = Wave(scl=1, sda=1)
    for _ in range(1 if fault == "hung" else 3):
        wave.after(20000, sda=0)
        for value in {"refused": [0x78], "read bit": [0x79, 0xFF], "hung": [0x78, 0x00, 0xAE]}[fault]:
            for bit in [*bits_of(value), int(fault == "refused")]:
                wave.after(5000, scl=0)
                wave.after(1000, sda=bit)
                wave.after(4000, scl=1)
        for levels in [{"scl": 0}, {"sda": 0}, {"scl": 1}, {"sda": 1}][: 1 if fault == "hung" else 4]:
            wave.after(5000, **levels)
    assert wired(check(wave, {"Channel_0": "sda", "Channel_1": "scl"})["text"]) == {
        "sda": "Channel_0",
        "scl": "Channel_1",
    }


@pytest.mark.parametrize(
    ("pin", "level", "outcome"), [("cs", 1, "never selected"), ("res", 0, "held in reset")]
)
def test_a_lone_idle_channel_may_leave_the_display_dark(check, pin, level, outcome):
    names = unnamed(["sclk", "sdin", "dc", "cs", "res"])
    found = check(hold(draw(after_reset()), **{pin: level}), names)
    stuck = as_wired(names)[PIN_NAMES[pin]]
    assert wired(found["text"]) == {each: name for each, name in as_wired(names).items() if name != stuck}
    assert found["rules"]["stuck-pin"]["severity"] == "warning"
    assert f"{stuck} never moves" in found["text"]
    assert outcome in found["text"]
    assert "inverted-pin" not in found["rules"]


@pytest.mark.parametrize("pins", [["cs", "res", "low"], ["cs", "low", "low2", "low3"], ["low"], ["high"]])
def test_spare_channels_give_no_warning(check, pins):
    found = check(draw(after_reset(high=1)), unnamed(["sclk", "sdin", "dc", *pins]))
    assert found["rules"].get("stuck-pin", {"severity": "note"})["severity"] == "note"


def test_a_chip_that_acknowledges_is_not_in_reset(check):
    assert "stuck-pin" not in check(i2c(0x3C), {"D0": "scl", "D1": "sda", "D2": "low"})["rules"]


@pytest.mark.parametrize("selects", [["CS1", "CS2"], ["D4", "D5"]])
def test_two_spi_displays_are_checked_one_at_a_time(check, selects):
    wave = draw(draw(after_reset(cs2=1)), select="cs2")
    send(wave, DATA, 1, select="cs2")
    names = {"SCK": "sclk", "MOSI": "sdin", "DC": "dc"} | dict(zip(selects, ["cs", "cs2"], strict=True))
    first = check(wave, names)
    second = check(wave, names, *re.search("Two displays: .* give (.*)", first["text"])[1].split())
    assert [wired(each["text"])["cs_n"] for each in (first, second)] == selects
    assert [each["bytes"]["data"] for each in (first, second)] == [2 * len(FRAME), 2 * len(FRAME) + len(DATA)]
    assert "shared-select" not in first["rules"]


def test_two_i2c_buses_are_checked_one_at_a_time(check):
    wave, other = hold(i2c(0x3C), scl2=1, sda2=1), i2c(0x3C)
    for (before, _), (time, row) in zip(other.rows, other.rows[1:], strict=False):
        wave.after(time - before, scl2=row["scl"], sda2=row["sda"])
    names = {"D0": "scl", "D1": "sda", "D2": "scl2", "D3": "sda2"}
    first = check(wave, names)
    second = check(wave, names, *re.search("Two displays: .* give (.*)", first["text"])[1].split())
    assert [wired(each["text"]) for each in (first, second)] == [
        {"scl": "D0", "sda": "D1"},
        {"scl": "D2", "sda": "D3"},
    ]


def shared_bus(releases):
    wave = draw(after_reset(card=1))
    for _ in range(3):
        send(wave, FRAME, 1)
        wave.after(1000, cs=int(releases))
        send(wave, CARD_BYTES, 1, select="card")
    if not releases:
        first = wave.edges("cs", 0)[0]
        wave.rows = [(time, row | {"cs": int(time < first)}) for time, row in wave.rows]
    return wave


@pytest.mark.parametrize("name", ["SD_CS", "D7"])
def test_a_select_that_is_never_released(check, name):
    wave = shared_bus(releases=False)
    found = check(wave, SPI_NAMES | {name: "card"})
    shared = found["rules"]["shared-select"]
    assert (shared["severity"], shared["count"]) == ("error", 3)
    assert shared["time_ps"] == (wave.edges("card", 0)[0] + 500) * 1000
    assert f"{3 * len(CARD_BYTES)} bytes" in shared["message"]
    assert "shared-select" not in check(shared_bus(releases=True), SPI_NAMES | {name: "card"})["rules"]


def test_a_shared_select_on_a_parallel_bus(check):
    wave = hold(parallel(), ram=1)
    wave.after(1000, cs=0)
    for ram in (1, 0, 0, 1):
        wave.after(1000, ram=ram)
        wave.after(500, wr=0)
        wave.after(500, wr=1)
    names = DATA_NAMES | {"WR": "wr", "DC": "dc", "CS": "cs", "SRAM_CS": "ram"}
    assert "2 bytes" in check(wave, names)["rules"]["shared-select"]["message"]


@pytest.mark.parametrize("other", ["blinks", "marks frames", "broadcast"])
def test_other_lines_are_no_shared_select(check, other):
    wave = after_reset(led=1)
    for led in (1, 0, 1, 0, 1):
        wave.after(1000, led=led)
        draw(wave)
    first = wave.edges("cs", 0)[0]
    change = {
        "blinks": lambda time, _: {"cs": int(time < first), "led": time // 333_000 % 2},
        "marks frames": lambda time, _: {"cs": int(time < first)},
        "broadcast": lambda _, row: {"led": row["cs"]},
    }[other]
    wave.rows = [(time, row | change(time, row)) for time, row in wave.rows]
    found = check(wave, SPI_NAMES | {"CS2" if other == "broadcast" else "D7": "led"}, "--pin", "cs_n=CS")
    assert "shared-select" not in found["rules"]


def test_reset_is_found_in_a_simulation_s_vector(check):
    names = unnamed(["sclk", "sdin", "dc", "cs", "res"], form="tb.ja[{}]")
    assert wired(check(spi(), names, rate=None)["text"]) == as_wired(names)


@pytest.mark.parametrize("device", ["counter", "noise", "flash"])
def test_another_device_s_bus_gets_no_verdict(tmp_path, device):
    wave, rng = after_reset(), random.Random(2)
    for step in range(400 if device != "flash" else 0):
        value = step if device == "counter" else rng.getrandbits(4)
        wave.after(1000, sclk=value & 1, sdin=value >> 1 & 1, dc=value >> 2 & 1, cs=value >> 3 & 1)
    for page in range(8 if device == "flash" else 0):
        send(wave, [0x06], 0)
        send(wave, [0x02, 0, page, 0, *rng.randbytes(64)], 0)
    path = wave.save(tmp_path, unnamed(["sclk", "sdin", "dc", "cs"]), "20 MHz")
    assert "another device's bus" in refusal("check", path, "--chip", "ssd1306")


def test_an_unnamed_6800_bus_is_not_taken_for_8080(check):
    wave = Wave(e=0, dc=0, cs=1, **dict.fromkeys(DATA_NAMES.values(), 0))
    for dc, values in enumerate([COMMANDS, DATA]):
        for value in values:
            wave.after(2000, cs=0, dc=dc, **{f"d{i}": value >> i & 1 for i in range(8)})
            wave.after(500, e=1)
            wave.after(500, e=0)
            wave.after(500, cs=1)
    found = check(wave, DATA_NAMES | {"D8": "cs", "D9": "e", "D10": "dc", "D11": "rw"})
    assert "Bus: 6800" in found["text"]
    assert found["bytes"] == {"command": len(COMMANDS), "data": len(DATA)}
