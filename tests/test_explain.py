"""oledcheck explain, and the manual's page of rules."""

from harness import ROOT, oledcheck, refusal

RELEASED_RULES = """
dc-sampling no-reset extra-clock early-dc single-control-byte missing-control-byte lone-control-byte
commands-as-data arguments-as-data wrong-chip sh1106-driver stray-argument missing-argument
short-scroll-setup short-frame page-overrun stale-pointer no-charge-pump ram-never-written display-off
com-pins mux-ratio rotation short-byte both-strobes strobe-order control-byte no-ack serial-read
access-in-reset unknown-command later-silicon invalid-argument fixed-bits split-command data-in-command
wrong-mode unknown-pointer scroll-access scroll-race scroll-setup scroll-area pump-order missing-nop locked
content-scroll busy partial-pixel master-config precharge-group tcycle tcycle_read tCLKL tCLKH tPWLW tPWLR
tPWHW tPWHR PWCSL PWCSL_read PWCSH PWCSH_read tAS tAH tCSS tCS tCSH tCSF tDSW tDHW tDW tSD tHD tHSTART
tSSTART tSSTOP tIDLE tR tF tRES tREC tACC tDHR tOH tHD_out ram register read drive ack com seg fr dclk pixel
stopped no-reset-pin expect not-claimed no-margins survivor mutation-score nothing-compared contention
fell-short no-traffic assumed-state mid-transfer glitch short-pulse undefined-level inverted-pin file-guess
file-cut vector-cut
"""


def test_an_entry_has_the_severity_cause_and_fix():
    words = " ".join(oledcheck("explain", "Both-Strobes").stdout.split())
    assert words.startswith("both-strobes (error) RD# and WR# are low together. Fix: Keep RD# high")


def test_a_timing_rule_lists_each_chips_limit():
    rows = [line.split() for line in oledcheck("explain", "tDSW").stdout.splitlines()]
    assert ["ssd1306", "spi4", "at", "least", "15", "ns", "table", "13-4"] in rows


def test_an_unknown_rule_is_refused_with_the_nearest():
    assert "did you mean 'early-dc'" in refusal("explain", "earlydc")


def test_every_released_rule_still_has_its_name():
    assert set(RELEASED_RULES.split()) <= set(oledcheck("explain").stdout.split())


def test_the_page_of_rules_is_made_from_the_table():
    page = (ROOT / "docs/reference/rules.md").read_text(encoding="utf-8")
    assert page == oledcheck("explain", "--markdown").stdout
