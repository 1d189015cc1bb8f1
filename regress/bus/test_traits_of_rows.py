"""An absent AC row is only unchecked. What the part does is set by its traits."""

import pytest

from harness import NS, US, Z
from harness.flash import on
from harness.wirings import ONE_PART, wired

BURST_PART = wired("MBM29BS12DH15")[:1]
CE_ROWS = "tCP = 20 ns\ntCPH = 20 ns\n"


def change(flash, tmp_path, lines):
    path = tmp_path / "own.part"
    path.write_text(f"like = {flash.part}\n{lines}")
    flash.part = str(path)


def write_by_ce(flash):
    flash.address(0).data(0xF0).pins(avd_n=0).wait(US).pins(we_n=0).wait(50 * NS).pins(ce_n=0)
    return flash.wait(100 * NS).pins(ce_n=1).wait(50 * NS).pins(we_n=1).wait(US).idle().data(Z)


@on(ONE_PART, simulated=[])
def test_a_ce_controlled_write_needs_no_twh(flash, tmp_path):
    change(flash, tmp_path, "tWH = none\n")
    write_by_ce(flash).expect_quiet()


@pytest.mark.parametrize(
    ("lines", "errors"),
    [
        ("", "tCS tCH"),
        ("we_controlled_only = no\n", ""),
        (CE_ROWS, ""),  # a file that is older than the key
        (CE_ROWS + "we_controlled_only = yes\n", "tCS tCH"),
    ],
)
@on(BURST_PART, simulated=[])
def test_whether_ce_may_control_a_write(flash, tmp_path, lines, errors):
    change(flash, tmp_path, lines)
    write_by_ce(flash).expect_error(errors)


@pytest.mark.parametrize(
    ("lines", "warnings"),
    [
        ("", ""),
        ("tPS = 0 ns\n", "tPS tPS"),  # a file that is older than the key
        ("tPS = 0 ns\npower_needs_reset = no\n", ""),
    ],
)
@on(ONE_PART, simulated=[])
def test_whether_the_power_may_switch_outside_a_reset(flash, tmp_path, lines, warnings):
    change(flash, tmp_path, lines)
    flash.power(False).wait(US).power(True).expect_warning(warnings)
