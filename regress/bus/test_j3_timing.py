"""Every AC row of the J3, on its limit and 1 ps past it, and the pins that only it has."""

from itertools import product

import pytest

from harness.flash import texts
from harness.intel import (
    EVERY_J3,
    ONE_J3,
    PROGRAM_ERROR,
    READY,
    TWO_DIES,
    VPEN_ERROR,
    IntelFlash,
    on,
)
from harness.outputs import report_of
from harness.script import NS, US, Bits, X, Z

EVERY_GRADE = on(EVERY_J3, simulated=ONE_J3)
RISE = 160 * NS  # of WE#, in a write with the usual edges
BY_CE = {"we_fall": 20 * NS, "ce_fall": 40 * NS, "ce_rise": RISE, "we_rise": 180 * NS}


def sides(flash, message_id, symbol=None):
    return flash.each_side(message_id, flash.ac[symbol or message_id])


@pytest.mark.parametrize("wiring", EVERY_J3, ids=str)
def test_the_report_has_a_margin_for_each_row_and_no_other(wiring):
    ac = wiring.part.ac
    same = "tELFL tELFH tFLQV tFHQV tAVWH tWHAX tWP tWPH tWHGL tPHQV tPHWL tVCCPH tVPWH tQVVL"
    renamed = (
        "tRC=tAVAV tWC=tAVAV tACC=tAVQV tPACC=tAPA tCE=tELQV tOE=tGLQV tDS=tDVWH tDH=tWHDX tCP=tWP "
        "tCPH=tWPH tCS=tELWL tWS=tELWL tCH=tWHEH tWH=tWHEH tRP=tPLPH_idle turnaround=tGHQZ"
    )
    wanted = {symbol: ac[symbol] for symbol in same.split()}
    wanted |= {ours: ac[its] for ours, its in (pair.split("=") for pair in renamed.split())}
    wanted |= {
        "tRP (busy)": ac["tPLPH"],
        "tWHQV": ac["tWHGL"] + ac["tAVQV"],
        "tGHWL": 0,
        "tGHEL": 0,
        "program time-out": 0,
        "erase time-out": 0,
    }
    margins = report_of(IntelFlash(wiring))["margins"]
    assert {margin["name"]: margin["limit_ps"] for margin in margins} == wanted


# Table 10


@EVERY_GRADE
def test_access_times(flash):
    flash.fill(1, 0x1234)
    for message_id, symbol, edge in (
        ("tACC", "tAVQV", "address"),
        ("tCE", "tELQV", "ce_fall"),
        ("tOE", "tGLQV", "oe_fall"),
    ):
        for time_ps in sides(flash, message_id, symbol):
            edges = {"oe_fall": 100 * NS, edge: 200 * NS - time_ps}
            if edge == "address":
                edges["oe_fall"] = edges[edge]
            flash.address(0x100).wait(US)
            flash.read(1, expect=0x1234 if time_ps == flash.ac[symbol] else X, **edges)
    for text, symbol in zip(texts(flash.play()), ["tAVQV", "tELQV", "tGLQV"], strict=True):
        assert symbol in text


@EVERY_GRADE
def test_outputs_turn_on_and_off(flash):
    for pin, symbol in (("oe_n", "tGHQZ"), ("ce_n", "tEHQZ")):
        flash.pins(**{"ce_n": 0, "oe_n": 0, pin: 1}).wait(US).expect_floating().pins(**{pin: 0})
        flash.wait(1).expect_invalid().wait(US).pins(**{pin: 1}).wait(1).expect_invalid()
        flash.expect_floating_from(flash.now - 1 + flash.ac[symbol]).wait(US).idle().wait(US)


@EVERY_GRADE
def test_byte_pin(flash):
    flash.fill(0, 0x1234)
    for level, late, settle, value in ((0, "tELFL", "tFLQV", 0x34), (1, "tELFH", "tFHQV", 0x1234)):
        mask = 0xFFFF if level else 0xFF
        for time_ps in flash.each_side(late, step_ps=1):
            flash.pins(byte_n=1 - level).wait(2 * US).pins(ce_n=0).wait(time_ps).pins(byte_n=level)
            flash.wait(2 * US).idle()
        for time_ps in sides(flash, settle):
            flash.pins(byte_n=1 - level).wait(2 * US).pins(byte_n=level).wait(time_ps - 200 * NS)
            flash.read(0, expect=value if time_ps == flash.ac[settle] else X, mask=mask)
    flash.pins(ce_n=0, oe_n=0).wait(5 * NS).pins(byte_n=0).wait(flash.ac["tFLQZ"])
    flash.expect_at(flash.now - 1, flash.expect_invalid).expect_floating(0xFF00).wait(US).idle()


@on(ONE_J3)
def test_a0_selects_the_byte_and_nothing_in_word_mode(flash):
    flash.fill(4, 0x1234).pins(a=8, ce_n=0, oe_n=0).wait(US).pins(a=9).wait(1).expect_dq(0x1234)
    flash.pins(a=Bits(8, x=1)).wait(1).expect_dq(0x1234).wait(US).idle().pins(a=9).wait(US)
    flash.pins(byte_n=0).wait(US).pins(ce_n=0, oe_n=0).wait(US).expect_dq(0x12, 0xFF)
    flash.pins(a=8).wait(US).expect_dq(0x34, 0xFF).expect_floating(0xFF00).idle()


@on(ONE_J3)
def test_a0_takes_its_access_time_while_the_upper_lane_lets_go(flash):
    flash.fill(0, 0x1234).pins(ce_n=0, oe_n=0).wait(5 * NS).pins(byte_n=0)
    flash.wait(flash.ac["tFLQZ"] - NS).pins(a=1).wait(flash.ac["tAPA"] - 1).look(X, 0xFF)
    flash.wait(1).look(0x12, 0xFF).wait(US).idle().expect_error("tFLQV")


# Table 15

ENABLED = {(0, 0, 0), (1, 0, 0), (1, 0, 1), (1, 1, 0)}


@on(ONE_J3 + TWO_DIES)
def test_the_chip_enables(flash):
    for levels in product((0, 1), repeat=3):
        flash.case(f"CE2, CE1, CE0 = {levels}")
        ce2, ce1, ce0 = levels
        enabled = levels in ENABLED if len(flash.sectors) < 256 else ce0 == 0
        flash.fill(0, 0x1234).pins(ce2=ce2, ce1=ce1, ce_n=ce0, oe_n=0).wait(US)
        flash.expect_dq(0x1234) if enabled else flash.expect_floating()
        flash.pins(oe_n=1).wait(US).write(0, 0x70, ce_fall=None, ce_rise=None)
        flash.pins(ce2=0, ce1=0, ce_n=1).wait(US).read(0, READY if enabled else 0x1234).send(0xFF)


@on(ONE_J3)
def test_any_enable_times_the_cycle(flash):
    flash.pins(ce1=1).wait(US).pins(ce_n=0, oe_n=0).wait(US).pins(ce1=0)
    flash.expect_valid_from(flash.now + flash.ac["tELQV"], 0xFFFF).wait(US)
    flash.pins(ce2=1).wait(1).expect_dq(0xFFFF).pins(ce1=1).wait(1).expect_dq(0xFFFF).pins(ce_n=1)
    flash.expect_floating_from(flash.now + flash.ac["tEHQZ"]).wait(US).idle()


@on(ONE_J3, four_state=True)
def test_an_unknown_enable_matters_only_where_it_decides(flash):
    flash.pins(ce2=X).read(0, expect=0xFFFF).pins(ce2=1, ce1=X).wait(US)
    flash.pins(ce_n=0).read(0, expect=0xFFFF, ce_rise=None).pins(ce2=0, ce1=1).wait(US)
    flash.pins(ce1=X).write(0, 0x70, ce_rise=None).pins(ce1=1).expect_error("unknown-control")


# Table 11


@pytest.mark.parametrize("by_ce", [False, True])
@EVERY_GRADE
def test_write_limits(flash, by_ce):
    edges = BY_CE if by_ce else {}
    strobe = "ce" if by_ce else "we"
    for time_ps in sides(flash, "tCP" if by_ce else "tWP", "tWP"):
        flash.write(0, 0xFF, **edges | {f"{strobe}_fall": RISE - time_ps})
    for time_ps in sides(flash, "tDS", "tDVWH"):
        flash.data(0).write(0, 0xFF, **edges | {"data": RISE - time_ps})
    for time_ps in sides(flash, "tAVWH"):
        flash.address(1).write(0, 0xFF, **edges | {"address": RISE - time_ps})
    for time_ps in sides(flash, "tCPH" if by_ce else "tWPH", "tWPH"):
        other = "we" if by_ce else "ce"
        flash.write(0, 0xFF, **edges | {f"{other}_rise": None, "data_end": None, "end": RISE})
        flash.write(0, 0xFF, **edges | {f"{other}_fall": None, f"{strobe}_fall": time_ps})
    for time_ps in sides(flash, "tWHGL"):
        flash.write(0, 0x70, **edges | {"data_end": RISE, "end": RISE + time_ps}).read(0, READY)
    for time_ps in flash.each_side("tGHEL" if by_ce else "tGHWL", 0):
        flash.pins(oe_n=0).write(
            0,
            0xFF,
            **edges
            | {
                "oe_rise": 40 * NS - time_ps,
                "we_fall": 20 * NS if by_ce else 40 * NS,
                "ce_fall": 40 * NS,
            },
        )


@on(ONE_J3)
def test_a_glitch_is_no_write(flash):
    for width_ps, error, warning in (5 * NS - 1, "", "glitch"), (5 * NS, "tWP", ""):
        flash.write(0, 0x70, we_fall=RISE - width_ps).expect_error(error, warning)
        flash.read(0, expect=READY if error else 0xFFFF)


@EVERY_GRADE
def test_write_cycle_time(flash):
    pulse = {"ce_fall": 0, "data": 0, "we_fall": 0, "we_rise": 60 * NS, "ce_rise": 60 * NS}
    flash.set("tWPH=10ns").wait(US)
    for time_ps in sides(flash, "tWC", "tAVAV"):
        flash.write(0, 0xFF, **pulse, data_end=None, end=time_ps).write(0, 0xFF, **pulse)


@on(ONE_J3)
def test_the_address_is_latched_as_the_write_ends(flash):
    flash.send(0x40).write(0x10001, 0x1234, address=RISE - 55 * NS, address_end=RISE)
    flash.wait(50 * US).expect_contents(0x10000, [0xFFFF, 0x1234]).expect_contents(0, [0xFFFF])
    flash.address(0x20001).send(0x40, at=0x20001).write(1, 0x4321, address=RISE - NS)
    flash.expect_error("tAVWH").wait(50 * US).expect_contents(1, [0x4321])
    flash.case("junk on high bits of a command")
    flash.address(0x20000).write(0, 0xFF, address=RISE - NS)


@on(ONE_J3)
def test_limits_of_zero_are_measured(flash):
    flash.set("tWHAX=5ns tWHDX=5ns tELWL=5ns tWHEH=5ns tVPWH=5ns tQVVL=5ns").wait(US)
    for message_id, edge in (("tWHAX", "address_end"), ("tDH", "data_end"), ("tCH", "ce_rise")):
        for time_ps in flash.each_side(message_id, 5 * NS):
            flash.write(0, 0xFF, **{edge: RISE + time_ps})
    for time_ps in flash.each_side("tCS", 5 * NS):
        flash.write(0, 0xFF, ce_fall=40 * NS - time_ps)
    for time_ps in flash.each_side("tVPWH", 5 * NS):
        flash.pins(wp_n=0).send(0x40).expect_at(
            flash.now + RISE - time_ps, lambda: flash.pins(wp_n=1)
        )
        flash.write(0, 0).expect_busy_for(flash.program_ps())
    for time_ps in flash.each_side("tQVVL", 5 * NS, warns=True):
        flash.program(0, 0).at(flash.last_write_ps + flash.program_ps() + time_ps)
        flash.pins(wp_n=0).wait(US).pins(wp_n=1).expect_status()
    flash.expect_count("tWHDX", 1).set("waive=tDVWH tAVAV=2us").wait(US)
    flash.data(0).write(0, 0xFF, data=RISE - NS).write(0, 0xFF).wait(US)
    flash.expect_messages("tWC", waived="tDS")


@on(ONE_J3)
def test_vpen_may_rise_with_we_and_fall_with_sts(flash):
    for late_ps in (0, 1):
        flash.pins(wp_n=0).send(0x40).expect_at(
            flash.now + RISE + late_ps, lambda: flash.pins(wp_n=1)
        )
        flash.write(0, 0).at(flash.last_write_ps + flash.program_ps()).pins(wp_n=0).wait(US)
        flash.expect_refusal("protected-sector" * late_ps, (VPEN_ERROR | PROGRAM_ERROR) * late_ps)


@on(ONE_J3, four_state=True)
def test_an_unknown_vpen_matters_only_to_an_operation(flash):
    flash.pins(wp_n=X).send(0x70).expect_status().send(0x40).expect_quiet()
    flash.write(0, 0).expect_error("unknown-control").expect_busy_for(flash.program_ps())


@EVERY_GRADE
def test_the_array_needs_a_whole_access_time_after_twhgl(flash):
    parked = {"ce_rise": None, "data_end": RISE, "end": RISE + flash.ac["tWHGL"]}
    limit_ps = flash.ac["tWHGL"] + flash.ac["tAVQV"]
    for time_ps in flash.each_side("tWHQV", limit_ps):
        flash.write(0, 0xFF, **parked).pins(oe_n=0).at(flash.last_write_ps + time_ps)
        flash.look(0xFFFF if time_ps == limit_ps else X, 0xFFFF).idle()
    flash.write(0, 0x70, **parked).pins(oe_n=0)
    flash.expect_valid_from(flash.now + flash.ac["tGLQV"], READY).wait(US).idle()


# Table 13


@EVERY_GRADE
def test_reset_of_an_idle_part(flash):
    for time_ps in sides(flash, "tRP", "tPLPH_idle"):
        flash.pins(reset_n=0).wait(time_ps).expect_ready(Z).pins(reset_n=1)
    for time_ps in sides(flash, "tPHQV"):
        flash.pins(reset_n=0).wait(US).pins(reset_n=1).wait(10 * NS).pins(ce_n=0, oe_n=0)
        flash.wait(time_ps - 10 * NS).look(
            0xFFFF if time_ps == flash.ac["tPHQV"] else X, 0xFFFF
        ).idle()
    for time_ps in sides(flash, "tPHWL"):
        flash.pins(reset_n=0).wait(US).pins(reset_n=1).wait(time_ps - 40 * NS).send(0x70)
        flash.read(0, expect=READY if time_ps == flash.ac["tPHWL"] else 0xFFFF)
    for time_ps in sides(flash, "tVCCPH"):
        flash.pins(reset_n=0).wait(US).power(False).wait(US).power(True)
        flash.wait(time_ps).pins(reset_n=1)


@EVERY_GRADE
def test_reset_of_a_busy_part(flash):
    flash.set("waive=interrupted").wait(US)
    for time_ps in sides(flash, "tRP", "tPLPH"):
        ready_ps = flash.erase_sector(0).wait(US).now + flash.ac["tPLPH"] + flash.ac["tPHRH"]
        flash.pins(reset_n=0).wait(time_ps).pins(reset_n=1).expect_rdy_change(ready_ps, 0, Z)
        flash.address(flash.sector(1)).pins(ce_n=0, oe_n=0)
        flash.expect_valid_from(ready_ps + flash.ac["tPHQV"], 0xFFFF).wait(US).idle()
    flash.erase_sector(0).suspend()
    flash.pins(reset_n=0).wait(flash.ac["tPLPH_idle"]).expect_ready(Z).pins(reset_n=1)


@on(ONE_J3)
def test_a_reset_that_is_too_short_still_takes_its_time(flash):
    ready_ps = flash.erase_sector(0).wait(US).now + flash.ac["tPLPH"] + flash.ac["tPHRH"]
    flash.pins(reset_n=0).wait(US).pins(reset_n=1).expect_error("tRP", "interrupted")
    flash.read(flash.sector(1), expect=X).expect_error("tPHQV")
    flash.pins(reset_n=0).wait(US).pins(reset_n=1).wait(US).read(flash.sector(1), expect=X)
    flash.expect_error("tPHQV").expect_busy_until(ready_ps)
    flash.read(flash.sector(1), expect=0xFFFF)


@on(ONE_J3)
def test_a_read_inside_an_abort_is_told_how_long_the_abort_goes_on(flash):
    ready_ps = flash.erase_sector(0).wait(US).now + flash.ac["tPLPH"] + flash.ac["tPHRH"]
    flash.pins(reset_n=0).wait(US).pins(reset_n=1).at(ready_ps - 21 * US).pins(ce_n=0, oe_n=0)
    flash.wait(US).idle().expect_error("tRP tPHQV", "interrupted")
    [text] = texts(flash.play(), "tPHQV")
    assert text.startswith("the read ended 20000.000 ns before the end of the reset; ")
    assert f"needs {flash.ac['tPHQV'] // NS}.000 ns after that; the part was still aborting" in text


@on(ONE_J3, "capture=sample")
def test_with_capture_at_sample_status_is_judged_only_where_it_is_captured(flash):
    def walk(captures):
        for address in (0x400, 0x800):
            flash.address(address).pins(ce_n=0, oe_n=0).wait(US)
            if captures:
                flash.sample()
        return flash.idle()

    def park_through_a_program(address):
        flash.program(address, 0).wait(US).pins(ce_n=0, oe_n=0)
        return flash.wait(flash.program_ps() + 100 * US)

    park_through_a_program(0x100).idle().wait(US).pins(ce_n=0, oe_n=0).wait(US).sample().idle()
    walk(captures=False).expect_quiet()
    walk(captures=True).expect_warning("status-as-data")
    park_through_a_program(0x101).expect_quiet().wait(US).sample().wait(US).sample().idle()
    flash.expect_warning("stale-status")
