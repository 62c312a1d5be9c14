"""Finding the bus in a capture: names, behaviour, --pin, resolution, glitches and untidy starts."""

import re
import zlib

import pytest

from harness import load_result, oledcheck, real_captures, refusal

# An init sequence in the manner of the SSD1306 application note, then a little data.
COMMANDS = [0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0xD3, 0x00, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0x81, 0xCF, 0xAF]
DATA = [0xA5, 0x3C, 0x00, 0xFF, 0x17, 0xC2, 0x7E, 0x99]
BYTES = {"command": len(COMMANDS), "data": len(DATA)}
WIDE = ["6800-9", "6800-16", "8080-9", "8080-16"]
BUSES = {
    "ssd1306": ["spi4", "spi3", "i2c", "6800", "8080"],
    "ssd1309": ["spi4", "spi3", "i2c", "6800", "8080"],
    "ssd0300": ["spi4", "i2c", "6800", "8080"],
    "ssd1331": ["spi4", "6800", "8080", *WIDE],
}
PAIRS = [(chip, bus) for chip, buses in BUSES.items() for bus in buses]


class Wave:
    """Levels by pin, a row per change, with times in ns."""

    def __init__(self, **levels):
        self.rows = [(0, levels)]
        self.now = 0

    def after(self, delay, **levels):
        self.now += delay
        self.rows.append((self.now, self.rows[-1][1] | levels))

    def pulse(self, time, width, pin):
        for edge in (time, time + width):
            before = [row for row in self.rows if row[0] <= edge][-1]
            if before[0] != edge:
                self.rows.insert(self.rows.index(before) + 1, (edge, before[1]))
        self.rows = [
            (t, row | {pin: 1 - row[pin]} if time <= t < time + width else row) for t, row in self.rows
        ]

    def edges(self, pin, level):
        return [
            b[0] for a, b in zip(self.rows, self.rows[1:], strict=False) if a[1][pin] != level == b[1][pin]
        ]

    def start_at(self, time):
        first = [row for t, row in self.rows if t <= time][-1]
        self.rows = [(0, first)] + [(t - time, row) for t, row in self.rows if t > time]

    def save(self, folder, names, rate=None):
        """A VCD; `names` maps channels to pins, with "!" to invert. With a rate it is an analyser's."""
        lines = [f"$comment Acquisition with 8/8 channels at {rate} $end"] if rate else []
        lines.append("$timescale 1ns $end")
        codes = {pin: f"c{i}" for i, pin in enumerate(dict.fromkeys(names.values()))}
        for name, pin in names.items():
            *scopes, leaf = name.split(".")
            lines += [f"$scope module {scope} $end" for scope in scopes]
            lines += [f"$var wire 1 {codes[pin]} {leaf} $end"] + ["$upscope $end"] * len(scopes)
        lines.append("$enddefinitions $end")
        for time, row in self.rows:
            lines.append(f"#{time}")
            lines += [
                f"{1 - row[pin[1:]] if pin[0] == '!' else row.get(pin, 0)}{code}"
                for pin, code in codes.items()
            ]
        path = folder / "capture.vcd"
        path.write_text("\n".join(lines) + "\n")
        return path


def spi_bytes(wave, values, dc=0, nine=False, half=500):
    for value in values:
        wave.after(2 * half, dc=dc)
        for bit in [dc] * nine + [value >> i & 1 for i in range(7, -1, -1)]:
            wave.after(half, sclk=0, sdin=bit)
            wave.after(half, sclk=1)
        wave.after(half, sclk=0)


def spi(nine=False, stranger=False, half=500):
    wave = Wave(sclk=0, sdin=0, dc=0, cs=1, res=1, other=1)
    wave.after(1000, res=0)
    wave.after(10000, res=1)
    wave.after(50000)
    for dc, values in enumerate([COMMANDS, DATA]):
        wave.after(5000, cs=0)
        spi_bytes(wave, values, dc, nine, half)
        wave.after(1000, cs=1)
        if stranger:
            wave.after(1000, other=0)
            spi_bytes(wave, [0x9F, 0xFF, 0xF3, 0x6B], dc, nine, half)
            wave.after(1000, other=1)
    return wave


def i2c(*addresses, acknowledges=True):
    wave = Wave(scl=1, sda=1)
    for address in addresses:
        for payload in ([0x00, *COMMANDS], [0x40, *DATA]):
            wave.after(20000, sda=0)
            for value in [address << 1, *payload]:
                for bit in [value >> i & 1 for i in range(7, -1, -1)] + [int(not acknowledges)]:
                    wave.after(5000, scl=0)
                    wave.after(1000, sda=bit)
                    wave.after(4000, scl=1)
            for levels in ({"scl": 0}, {"sda": 0}, {"scl": 1}, {"sda": 1}):
                wave.after(5000, **levels)
    return wave


def parallel():
    wave = Wave(wr=1, dc=0, cs=1, **{f"d{i}": 0 for i in range(8)})
    for dc, values in enumerate([COMMANDS, DATA]):
        wave.after(2000, cs=0, dc=dc)
        for value in values:
            wave.after(1000, **{f"d{i}": value >> i & 1 for i in range(8)})
            wave.after(500, wr=0)
            wave.after(500, wr=1)
        wave.after(1000, cs=1)
    return wave


SPI_NAMES = {"CLK": "sclk", "MOSI": "sdin", "DC": "dc", "CS": "cs", "RES": "res"}
I2C_NAMES = {"SCL": "scl", "SDA": "sda"}
DATA_NAMES = {f"D{i}": f"d{i}" for i in range(8)}


@pytest.fixture(name="check")
def check_fixture(tmp_path):
    def check(path, *flags, chip="ssd1306"):
        done = oledcheck("check", path, "--chip", chip, "--out", tmp_path / "out", *flags, status=None)
        assert done.returncode in (0, 1), done.stderr
        found = load_result(tmp_path / "out")
        return found | {
            "text": done.stdout,
            "rules": {each["rule"]: each for each in found["findings"]},
            "rows": {each["name"]: each for each in found["timing"]},
        }

    return check


def assert_clean(found, expected=BYTES):
    assert found["bytes"] == expected, found["text"]
    assert not {"short-byte", "undefined-level", "no-ack", "short-pulse"} & set(found["rules"]), found["text"]
    assert all(row["verdict"] != "fail" for row in found["timing"]), found["text"]


@pytest.mark.parametrize(
    ("name", "commands", "data", "crc", "glitches"),
    [
        ("ssd1306-spi.sr", 2017, 84839, 0xFEBD4C34, 0),
        ("ssd1306-i2c.sr", 2164, 92496, 0xF1185639, 33),
        ("ssd1306_ex1.sr", 32, 843, None, 0),
        ("ssd1306_ex2.sr", 6, 0, None, 0),
    ],
)
def test_real_captures(check, tmp_path, name, commands, data, crc, glitches):
    found = check(real_captures() / "ssd1306" / name)
    assert_clean(found, {"command": commands, "data": data})
    assert found["rules"].get("glitch", {"count": 0})["count"] == glitches
    assert crc in (None, zlib.crc32((tmp_path / "out" / "ram.bin").read_bytes()))


@pytest.mark.parametrize("mode", ["min", "relaxed", "random"])
@pytest.mark.parametrize(("chip", "bus"), PAIRS)
def test_generated_waveforms_come_back(check, tmp_path, chip, bus, mode):
    vector, path = tmp_path / "trip.vec", tmp_path / "trip.vcd"
    reads = "read ?? ?? ?? ??\n" if bus[0].isdigit() else ""
    vector.write_text(
        f"reset\ncmd AE\ncmd 81 5A\ndata A5 3C 00 FF\ncmd E3\ndata 12 34 56 78\ncmd E3\n{reads}"
    )
    oledcheck("gen", vector, "--chip", chip, "--bus", bus, "--timing", mode, "-o", path)
    found = check(path, chip=chip)
    assert_clean(found, {"command": 5, "data": 8})
    assert {row["bus"] for row in found["timing"]} == {bus}
    assert found["rows"]["tcycle"]["checked"] > 0
    seen = [row for row in found["timing"] if row["checked"]]
    assert all(row["verdict"] == "pass" for row in seen)
    if mode == "min":
        assert [row["name"] for row in seen if row["worst_ps"] != row["limit_ps"]] == []
    sent = re.findall(r"^data (.*)", (tmp_path / "out" / "traffic.vec").read_text(), re.MULTILINE)
    assert bus in WIDE or " ".join(sent).upper().split() == ["A5", "3C", "00", "FF", "12", "34", "56", "78"]


@pytest.mark.parametrize(
    "names",
    [
        "sclk sdin dc cs_n res_n",
        "oled_sck oled_mosi oled_a0 oled_ss oled_rst",
        "tb.dut.spi_clk tb.dut.spi_mosi tb.dut.o_dc tb.dut.i_cs_n tb.dut.resn",
        "CLK DIN D/C CS# RESET",
        "SCK SDI RS /CS nRST",
        "SCL SDA DC nCS RES",
        "oledClk oledData oledDC oledCSb oledReset",
    ],
)
def test_spi_by_name(check, tmp_path, names):
    found = check(spi().save(tmp_path, dict(zip(names.split(), SPI_NAMES.values(), strict=True))))
    assert_clean(found)
    assert "by behaviour" not in found["text"]
    assert found["rows"]["tRES"]["worst_ps"] == 10_000_000


def test_a_design_s_own_clock_and_reset_are_passed_over(check, tmp_path):
    names = {"tb.clk": "other", "tb.rst": "!other", "tb.en": "idle", "tb.dut.cs_next": "idle2"}
    names |= {f"tb.dut.count{i}": f"idle{i}" for i in range(3, 300)}
    names |= {f"tb.{scope}{pin}": pin for scope in ("", "dut.") for pin in ("sclk", "sdin", "dc", "cs")}
    found = check(spi(stranger=True).save(tmp_path, names))
    assert_clean(found)
    assert "sclk = tb.sclk" in found["text"]
    assert "Not captured: res_n" in found["text"]


@pytest.mark.parametrize("nine", [False, True])
@pytest.mark.parametrize("select", ["cs", "!cs"])
def test_spi_by_behaviour(check, tmp_path, nine, select):
    pins = ["idle", "sdin", "other", select, "res", "sclk"] + ["dc"] * (not nine)
    found = check(
        spi(nine, stranger=select == "cs").save(
            tmp_path, {f"D{i}": pin for i, pin in enumerate(pins)}, "10 MHz"
        )
    )
    assert_clean(found)
    assert f"Bus: spi{3 if nine else 4}" in found["text"]
    assert "res_n = D4" in found["text"]
    assert ("inverted-pin" in found["rules"]) == (select == "!cs")


def test_parallel_by_name_and_by_behaviour(check, tmp_path):
    for controls in (["WR", "RS", "CS"], ["D8", "D9", "D10"]):
        names = DATA_NAMES | dict(zip(controls, ["wr", "dc", "cs"], strict=True))
        found = check(parallel().save(tmp_path, names, "10 MHz"))
        assert_clean(found)
        assert "Bus: 8080" in found["text"]


def test_inverted_and_missing_pins(check, tmp_path):
    assert_clean(check(spi().save(tmp_path, SPI_NAMES | {"CS": "!cs", "RES": "!res"})))
    assert_clean(check(spi().save(tmp_path, {"CLK": "sclk", "MOSI": "sdin", "DC": "dc"})))
    assert (
        "Bus: spi3"
        in check(spi(nine=True).save(tmp_path, {"CLK": "sclk", "MOSI": "sdin", "CS": "cs"}))["text"]
    )


def test_pin_flags(check, tmp_path):
    path = spi().save(tmp_path, {"a": "!sclk", "b": "sdin", "c": "dc", "d": "cs"})
    assert_clean(check(path, "--pin", "sclk=!a"))
    assert (
        check(path, "--pin", "sclk=!a", "--pin", "sdin=b", "--pin", "dc=1", "--pin", "cs_n=d")["bytes"][
            "data"
        ]
        == 24
    )
    path = spi().save(tmp_path, SPI_NAMES)
    assert "did you mean 'MOSI'" in refusal("check", path, "--chip", "ssd1306", "--pin", "sdin=MOSY")
    names = {f"port[{i}]": f"d{i}" for i in range(8)} | {"WR": "wr", "DC": "dc"}
    assert_clean(check(parallel().save(tmp_path, names), "--pin", "d=port"))


def test_an_ambiguity_is_settled_by_the_flags_that_it_offers(check, tmp_path):
    wave = i2c(0x3C)
    wave.rows = [(time, row | {"twin": row["sda"]}) for time, row in wave.rows]
    path = wave.save(tmp_path, {"D0": "scl", "D1": "sda", "D2": "twin"}, "1 MHz")
    message = refusal("check", path, "--chip", "ssd1306")
    assert "D0, D1, D2" in message
    offers = re.findall(r"--bus .*", message)
    assert len(offers) == 2
    for flags in offers:
        assert_clean(check(path, *flags.split()))


@pytest.mark.parametrize("names", [SPI_NAMES, I2C_NAMES])
def test_idle_pins_open(check, tmp_path, names):
    found = check(Wave(cs=1, res=1, scl=1, sda=1).save(tmp_path, names))
    assert (found["verdict"], found["bytes"]) == ("fail", {"command": 0, "data": 0})


def test_i2c_addresses(check, tmp_path):
    assert_clean(check(i2c(0x50, 0x3D).save(tmp_path, I2C_NAMES)))
    assert "--address 3D" in check(i2c(0x3C, 0x3D).save(tmp_path, I2C_NAMES))["text"]


def test_only_an_analyser_needs_acknowledges(check, tmp_path):
    assert_clean(check(i2c(0x3C, acknowledges=False).save(tmp_path, I2C_NAMES)))
    assert "no-ack" in check(i2c(0x3C, acknowledges=False).save(tmp_path, I2C_NAMES, "1 MHz"))["rules"]


@pytest.mark.parametrize("pins", [["CLK", "MOSI", "DC", "CS"], ["CLK", "MOSI", "DC"]])
@pytest.mark.parametrize("clocks", [1, 4, 7])
def test_spi_from_mid_byte(check, tmp_path, pins, clocks):
    wave = spi()
    wave.start_at(wave.edges("sclk", 1)[clocks - 1] + 100)
    found = check(wave.save(tmp_path, {name: SPI_NAMES[name] for name in pins}, "10 MHz"))
    assert_clean(found, BYTES | {"command": len(COMMANDS) - 1})
    assert "mid-transfer" in found["rules"]


def test_i2c_from_mid_transfer_and_from_its_start(check, tmp_path):
    wave = i2c(0x3C)
    wave.start_at(wave.edges("sda", 0)[0])
    assert_clean(check(wave.save(tmp_path, I2C_NAMES, "1 MHz")))
    wave.start_at(wave.edges("scl", 1)[8])
    assert_clean(check(wave.save(tmp_path, I2C_NAMES, "1 MHz")), BYTES | {"command": 0})


def test_undefined_levels_count_only_while_they_matter(check, tmp_path):
    wave = spi()
    wave.rows[0] = (0, dict.fromkeys(wave.rows[0][1], "x"))
    wave.rows = [(time, row | {"sdin": "z"} if row["cs"] == 1 else row) for time, row in wave.rows]
    assert_clean(check(wave.save(tmp_path, SPI_NAMES)))
    rise = wave.edges("sclk", 1)[140]
    wave.rows = [
        (time, row | {"sdin": "x"} if rise - 500 <= time <= rise else row) for time, row in wave.rows
    ]
    assert check(wave.save(tmp_path, SPI_NAMES))["rules"]["undefined-level"]["count"] == 1


@pytest.mark.parametrize("pin", ["sclk", "cs"])
def test_a_sampled_glitch_is_decoded_through(check, tmp_path, pin):
    wave = spi()
    for clock in (21, 90, 163):
        wave.pulse(wave.edges("sclk", 1)[clock] + 200, 100, pin)
    found = check(wave.save(tmp_path, SPI_NAMES, "10 MHz"))
    assert_clean(found)
    assert found["rules"]["glitch"]["count"] == 3


def test_a_clock_of_two_samples_has_no_glitch(check, tmp_path):
    found = check(spi(half=100).save(tmp_path, SPI_NAMES, "10 MHz"))
    assert_clean(found)
    assert "glitch" not in found["rules"]


def test_a_short_pulse_in_a_simulation_is_an_error(check, tmp_path):
    wave = spi()
    wave.pulse(wave.edges("sclk", 1)[20] + 200, 10, "sclk")
    assert check(wave.save(tmp_path, SPI_NAMES))["rows"]["tCLKL"]["verdict"] == "fail"
    wave = i2c(0x3C)
    wave.pulse(wave.edges("scl", 1)[3] + 3000, 10, "scl")
    assert check(wave.save(tmp_path, I2C_NAMES))["rules"]["short-pulse"]["severity"] == "error"


def test_an_export_s_resolution_is_its_grid(check, tmp_path):
    rows = [
        f"{-(-time * 24 // 1000) / 24e6:.9f},{row['scl']},{row['sda']}"
        for time, row in ((time * 1013 // 1000, row) for time, row in i2c(0x3C).rows)
    ]
    path = tmp_path / "digital.csv"
    path.write_text("\n".join(["Time [s],Channel 0,Channel 1", *rows]) + "\n")
    found = check(path)
    assert_clean(found)
    assert "(24 MHz), from the grid" in found["text"]
    assert 42_667 <= found["traffic"]["resolution_ps"] <= 42_670
    assert check(path, "--resolution", "1us")["traffic"]["resolution_ps"] == 1_000_000


@pytest.mark.parametrize(
    ("step", "rise", "verdict"),
    [(2, 10, "pass"), (100, 1, "unresolved"), (25, 1, "unresolved"), (2, 60, "fail")],
)
def test_slopes_on_an_oscilloscope(check, tmp_path, step, rise, verdict):
    """`rise` is from 20% to 80%, in ns; table 13-4 allows 40."""
    wave = Wave(sclk=0, sdin=1, dc=0, cs=1)
    wave.after(1003, cs=0)
    spi_bytes(wave, [0xAE, 0xA6])
    wave.after(1000, cs=1)
    wave.after(1000, dc=1)
    lines = ["TIME,CLK,MOSI,DC,CS"]
    for time in range(0, wave.now + 1000, step):
        index = max(i for i, row in enumerate(wave.rows) if row[0] <= time)
        (since, new), old = wave.rows[index], wave.rows[max(index - 1, 0)][1]
        part = min(1, (time - since) * 0.6 / rise)
        lines.append(
            ",".join([f"{time}e-9", *(f"{3.3 * (old[p] + (new[p] - old[p]) * part):.3f}" for p in new)])
        )
    path = tmp_path / "scope.csv"
    path.write_text("\n".join(lines) + "\n")
    found = check(path, "--vdd", "3.3")
    assert found["bytes"]["command"] == 2
    assert (found["rows"]["tR"]["verdict"], found["rows"]["tF"]["verdict"]) == (verdict, verdict)
