"""How a run starts and stops. Limits are from the SSD1306 datasheet, table 13-4."""

from pathlib import Path

from harness import ROOT, load_result, oledcheck
from test_host import EXAMPLE, bind, ram, row, rules, run

PLAIN, LATE_BYTE, ASSERTS, LOOPS, SHORT_RESET, DC_FROM_SCLK, COUNTS = range(7)


def habit(number, clock="1MHz", ports="rst = 0\nenable = 1", pins="dc = dc", settings=""):
    rest = (
        f"[clocks]\nclk = {clock}\n[ports]\n{ports}\n[pins]\nres_n = res_n\nsclk = sclk\nsdin = sdin\n{pins}"
    )
    return bind("habits", "spi4", f"parameters = Habit={number}\n{settings}", rest)


def finding(result, rule):
    return next(found for found in result["findings"] if found["rule"] == rule)


def ending(result):
    return result["traffic"]["ending"]["kind"]


def test_first_edge_counts_and_a_blinking_led_does_not_keep_the_run_going():
    result, text = run(habit(PLAIN))
    assert result["bytes"] == {"command": 3, "data": 1}
    assert ending(result) == "idle"
    assert result["cycles"] < 1000
    assert "until it went idle\nnot seen: " in text


def test_time_that_is_asked_for_is_run_whole():
    result, text = run(habit(PLAIN), "--for", "20ms")
    assert (ending(result), result["cycles"]) == ("asked", 20_000)
    assert "not seen: what it does after 20 ms" in text


def test_long_wait_is_not_taken_for_idle():
    result, _ = run(habit(LATE_BYTE))
    assert result["bytes"]["command"] == 4
    assert result["cycles"] > 3_000_000
    assert ending(result) == "idle"


def test_counter_that_never_repeats_meets_the_limit():
    result, text = run(habit(COUNTS, clock="100kHz"))
    assert (ending(result), result["cycles"]) == ("limit", 6_000_000)
    assert finding(result, "unfinished")["severity"] == "warning"
    assert "not seen: what it does after 60 s" in text


def test_limit_before_anything_is_shown_is_no_pass():
    binding = habit(COUNTS, clock="1Hz", pins="dc = 0\ncs_n = step > 32")
    result, _ = run(binding, status=1)
    assert "unfinished" in rules(result, "error")


def test_count_of_frames_outlasts_a_repeat():
    result, _ = run(EXAMPLE, "--frames", "9")
    assert result["bytes"]["data"] == 9 * 1024


def test_failed_assertion_has_its_time_and_place_and_none_counts_in_reset():
    ports = "rst = por\nenable = 1"
    result, _ = run(habit(ASSERTS, ports=ports), status=1)
    found = finding(result, "stopped")
    assert found["time_ps"] == 76_500_000  # 16 cycles of reset, and the 61st rise after it
    assert "habits.sv:" in found["message"]
    assert found["message"].endswith("step 60 at 76500 ns")
    result, _ = run(habit(ASSERTS, ports=ports, settings="assertions = off"))
    assert ending(result) == "idle"


def test_endless_loop_meets_the_watchdog():
    result, _ = run(habit(LOOPS), status=1)
    assert "watchdog" in finding(result, "stopped")["message"]
    assert finding(result, "stopped")["cycle"] == 61


def test_reset_pulse_that_starts_as_the_power_on_reset_ends_is_measured():
    result, _ = run(habit(SHORT_RESET, ports="rst = por\nenable = 1"), status=1)
    assert rules(result, "error") == {"tRES"}
    assert row(result, "tRES")["worst_ps"] == 2_000_000


def test_pin_that_sclk_launches_is_a_hold_fault():
    result, _ = run(habit(DC_FROM_SCLK), status=1)
    assert rules(result, "error") == {"tAH"}
    assert result["bytes"] == {"command": 3, "data": 1}
    assert ram()[0] == 0x55


def test_silence_names_undriven_pins_and_tied_inputs():
    result, _ = run(habit(PLAIN, ports="rst = 0\nenable = 0", pins="dc = forgotten"), status=1)
    assert finding(result, "undriven-pin")["message"].endswith(": dc = forgotten")
    assert any("enable = 0" in line for line in finding(result, "no-traffic")["details"])


def test_guessed_clock_gives_the_highest_rate_that_passes():
    binding = habit(PLAIN, clock="27MHz?")
    result, _ = run(binding)
    assert "the highest that passes is 20 MHz" in finding(result, "clock-unknown")["message"]
    assert "clock-unknown" not in rules(run(binding, "--set-clock", "20MHz")[0], "warning", "note")
    run(binding, "--set-clock", "20.1MHz", status=1)


def test_guessed_clock_excuses_no_edges_that_coincide():
    result, _ = run(habit(DC_FROM_SCLK, clock="27MHz?"), status=1)
    assert rules(result, "error") == {"tAH"}


def test_core_that_loses_a_byte_asserts_or_hangs():
    Path("core.ini").write_text(
        f'[core]\nchip = ssd1306\nbus = spi4\ntop = moody\nsources = "{ROOT}/tests/designs/moody.sv"\n'
        "[ram]\ncell = ram[col]\n"
    )
    for line, words in [
        ("data 01", "was never written"),
        ("cmd A6", "assertion failed at"),
        ("cmd A7", "watchdog"),
    ]:
        Path("one.vec").write_text(f"reset\n{line}\n")
        oledcheck("run", "one.vec", "--core", "core.ini", "--out", "out", status=1)
        found = next(found for found in load_result("out")["findings"] if found["severity"] == "error")
        assert words in found["message"]
        assert found["cycle"] == 8
        assert "one" in found["test"]
        assert not found["message"].endswith("at 0")
