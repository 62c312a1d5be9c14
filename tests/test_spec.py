"""oledcheck spec, against values from the datasheets."""

import re

import pytest

from harness import oledcheck, refusal


def spec(*arguments):
    """The output, with one space between columns."""
    return re.sub(r" +", " ", oledcheck("spec", *arguments).stdout)


@pytest.mark.parametrize(
    ("chip", "matrix", "buses"),
    [
        ("ssd1306", "128 x 64 monochrome", "spi4, spi3, i2c, 6800, 8080"),
        ("ssd1309", "128 x 64 monochrome", "spi4, spi3, i2c, 6800, 8080"),
        ("SSD0300", "104 x 48 monochrome", "spi4, i2c, 6800, 8080"),
        ("ssd1331", "96 x 64 RGB", "spi4, 6800, 8080, 6800-9, 8080-9, 6800-16, 8080-16"),
    ],
)
def test_each_chip_has_its_matrix_and_a_table_for_each_bus(chip, matrix, buses):
    text = spec(chip)
    assert f"Matrix {matrix}" in text
    assert f"Buses {buses}\n" in text
    timed = ", ".join(re.findall(r"Timing on (.*) \(", text))
    assert sorted(timed.split(", ")) == sorted(buses.split(", "))


def test_the_oscillator_has_its_range():
    assert "Oscillator 370 kHz at reset (333 kHz to 407 kHz)" in spec("ssd1306")


def test_a_command_has_its_fields():
    text = spec("ssd1306")
    assert "\n21 2 10.1.4 Set Column Address\n 1[6:0] 0..127 0 start\n 2[6:0] 0..127 127 end\n" in text
    assert "\nB0-B7 0 " in text


def test_fields_with_gaps_or_no_reset_value_say_so():
    text = spec("ssd0300")
    assert " 1[2:0] 0 or 5 0 " in text  # D8h, low power
    assert " 1[7:4] 0..15 unknown oscillator\n" in text
    assert re.search(r"\n91 4 .*\n.*\n.* unknown ", text)  # colour A


def test_one_bus_gives_one_table():
    text = spec("ssd1331", "--bus", "8080-16")
    assert re.findall(r"Timing on .*", text) == ["Timing on 8080-16 (table 20)"]
    assert "\ntPWLR 150 ns - host " in text
    assert "\ntACC - 140 ns chip " in text


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [([], "CHIP"), (["ssd1307"], "unknown chip"), (["ssd1331", "--bus", "i2c"], "has no i2c bus")],
)
def test_bad_arguments_are_refused(arguments, complaint):
    assert complaint in refusal("spec", *arguments)
