"""The asynchronous reads of the P30 and the G18: the G18's table 42, and figures 23 and 27."""

from harness import NS, US
from harness.bursts import pattern
from harness.flash import texts
from harness.intel_bursts import (
    ADV_TIED_LOW,
    BOTH_G18,
    EACH_BUS,
    EVERY_GRADE,
    EVERY_P30_GRADE,
    G18,
    LATCH,
    LOOK,
    MULTIPLEXED,
    SEPARATE_BUSES,
    on,
)
from harness.script import X, Z

HERE, THERE = 0x31230, 0x2A5A7
WORD = pattern(HERE)


def until(end_ps):
    return {"look": None, "oe_rise": end_ps, "ce_rise": end_ps}


def early_enable(flash):
    """An address phase that is over in time for OE# not to matter."""
    return {"avd_rise": 12 * NS, "oe_fall": 24 * NS} | (
        {"address_end": 22 * NS} if flash.multiplexed else {}
    )


@on(EVERY_GRADE, simulated=EACH_BUS)
def test_each_access_time(flash):
    flash.fill_pattern(HERE)
    phase = ("address", "ce_fall", "avd_fall")
    for message_id, symbol, last in (
        ("tACC", "tAVQV", "address"),
        ("tCE", "tELQV", "ce_fall"),
        ("tVLQV", "tVLQV", "avd_fall"),
    ):
        for time_ps in flash.each_side(message_id, flash.ac[symbol]):
            flash.read(THERE, look=None).wait(US)
            flash.expect_at(flash.now + time_ps, flash.look, WORD if time_ps % 2 == 0 else X, -1)
            edges = dict.fromkeys(phase, -10 * NS) | {last: 0}
            flash.read(HERE, **edges | early_enable(flash) | until(time_ps))
    for time_ps in flash.each_side("tOE", flash.ac["tGLQV"]):
        flash.expect_at(flash.now + LOOK, flash.look, WORD if time_ps % 2 == 0 else X, -1)
        flash.read(HERE, oe_fall=LOOK - time_ps, look=None)


@on(EVERY_GRADE, options="tAVQV=50ns tELQV=50ns tVLQV=50ns")
def test_the_read_cycle(flash):
    for time_ps in flash.each_side("tRC", flash.ac["tAVAV"]):
        edges = early_enable(flash) | {"look": None, "oe_rise": 50 * NS, "ce_rise": None}
        flash.read(HERE, **edges, end=time_ps).read(THERE)


@on(G18 + EVERY_P30_GRADE, simulated=SEPARATE_BUSES)
def test_adv_may_be_tied_low(flash):
    flash.fill_pattern(HERE, THERE).pins(avd_n=0, a=HERE, ce_n=0, oe_n=0).wait(US)
    flash.expect_dq(WORD).pins(a=THERE)
    flash.expect_at(flash.now + 1, flash.expect_invalid)
    flash.expect_valid_from(flash.now + flash.ac["tAVQV"], pattern(THERE))
    flash.wait(US).idle().wait(US).write(0, 0x90, **ADV_TIED_LOW)
    flash.read(1, expect=flash.sheet.device_id, **ADV_TIED_LOW)


@on(SEPARATE_BUSES, simulated=SEPARATE_BUSES)
def test_the_latch_holds_the_page_and_lets_the_word_through(flash):
    words = flash.family.page_bytes // 2
    flash.fill_pattern(*range(HERE, HERE + 2 * words))
    for tied_low in False, True:
        for time_ps in flash.each_side("tPACC", flash.ac["tAPA"]):
            flash.pins(a=HERE, ce_n=0, oe_n=0, avd_n=0).wait(LATCH).pins(avd_n=not tied_low)
            flash.wait(LOOK).expect_dq(WORD)
            page = HERE if tied_low else THERE & ~0xF | words % 16
            for word in range(words - 1, 0, -1):
                flash.pins(a=page | word).wait(time_ps if word == 1 else flash.ac["tAPA"])
                flash.look(pattern(HERE + word) if word > 1 or time_ps % 2 == 0 else X, -1)
            flash.pins(avd_n=1).idle().wait(US)


@on(SEPARATE_BUSES, simulated=SEPARATE_BUSES)
def test_a_host_that_counts_on_the_latch_for_the_word_is_told(flash):
    def read_with_the_pins_moved_to(address):
        flash.expect_at(flash.now + 60 * NS, lambda: flash.pins(a=address))
        flash.read(HERE + 5, expect=pattern(HERE + address % 8))

    flash.fill_pattern(HERE, HERE + 5)
    read_with_the_pins_moved_to(0)
    flash.expect_warning("wrong-mode").case("the word is held, or the page is")
    read_with_the_pins_moved_to(5)
    read_with_the_pins_moved_to(HERE)
    assert (
        "ADV# rose at word address 31235h, but it latches only the page" in texts(flash.play())[0]
    )


@on(SEPARATE_BUSES)
def test_the_next_address_may_come_ahead_of_its_pulse_of_adv(flash):
    flash.fill_pattern(THERE)
    for address, error in (THERE, ""), (HERE + 7, "tPACC"):
        flash.read(HERE, oe_rise=None, ce_rise=None).pins(a=address).wait(flash.ac["tAPA"] - 1)
        flash.read(THERE, expect=pattern(THERE)).expect_error(error)


@on(SEPARATE_BUSES)
def test_a_new_pulse_of_adv_opens_the_page_anew(flash):
    flash.fill_pattern(HERE + 1).read(HERE, oe_rise=None, ce_rise=None).pins(a=HERE + 1, avd_n=0)
    flash.expect_valid_from(flash.now + flash.ac["tAVQV"], pattern(HERE + 1)).wait(US).idle()


@on(MULTIPLEXED, simulated=MULTIPLEXED)
def test_a_multiplexed_bus_carries_the_low_address_lines(flash):
    addresses = [1 << line for line in range(flash.address_pins)]
    flash.fill_pattern(*addresses)
    for address in addresses:
        flash.read(address, expect=pattern(address))


@on(EACH_BUS, simulated=EACH_BUS)
def test_the_limits_of_the_latch(flash):
    ac = flash.ac
    flash.fill_pattern(HERE)
    for time_ps in flash.each_side("tAAS", ac["tAVVH"]):
        flash.read(THERE).read(HERE, expect=WORD, address=LATCH - time_ps)
    for time_ps in flash.each_side("tCLAH", ac["tELVH"]):
        flash.read(HERE, expect=WORD, ce_fall=LATCH - time_ps)
    for time_ps in flash.each_side("tAVDP", ac["tVLVH"]):
        flash.read(HERE, expect=WORD, avd_fall=LATCH - time_ps)
    for time_ps in flash.each_side("tAAH", ac["tVHAX"]):
        flash.read(HERE, expect=WORD, address_end=LATCH + time_ps)
    flash.case("the address leaves as ADV# rises")
    flash.read(HERE, expect=WORD, address_end=LATCH).expect_error("tAAH")


@on(BOTH_G18)
def test_adv_high_before_an_address_and_after_a_reset(flash):
    for time_ps in flash.each_side("tVHVL"):
        flash.pins(avd_n=0).wait(US).pins(avd_n=1).wait(time_ps).read(HERE)
    for time_ps in flash.each_side("tPHVH"):
        flash.pins(reset_n=0).wait(US)
        flash.expect_at(flash.now + LATCH - time_ps, lambda: flash.pins(reset_n=1)).read(HERE)
    flash.case("latched during the reset")
    flash.pins(reset_n=0).wait(US).expect_at(flash.now + LATCH + NS, lambda: flash.pins(reset_n=1))
    flash.read(HERE).expect_error("tPHVH")


@on(MULTIPLEXED)
def test_oe_waits_for_the_address_phase(flash):
    for time_ps in flash.each_side("tVHGL"):
        flash.read(HERE, oe_fall=LATCH + time_ps, address_end=LATCH + 5 * NS)
    flash.read(HERE, oe_fall=LATCH - NS, address_end=LATCH + 5 * NS).expect_error("tVHGL")
    assert "OE# and ADV# were both low" in texts(flash.play(), "tVHGL")[-1]


@on(MULTIPLEXED, simulated=MULTIPLEXED)
def test_the_address_hold_outlasts_the_fall_of_oe(flash):
    """tVHGL is shorter than tVHAX. Only the address on DQ leaves, and the upper lines stay."""
    ac = flash.ac
    flash.fill_pattern(HERE)
    for oe_ps in None, ac["tVHGL"]:
        for time_ps in flash.each_side("tAAH", ac["tVHAX"]):
            edges = {"oe_fall": LATCH + (oe_ps or time_ps), "data_end": LATCH + time_ps}
            flash.read(HERE, expect=WORD, address_end=None, **edges)


@on(EACH_BUS, simulated=EACH_BUS)
def test_ce_high_between_two_cycles(flash):
    late_address = {"address": 20 * NS} if flash.multiplexed else {}
    for time_ps in flash.each_side("tEHEL"):
        flash.read(HERE, end=LOOK + time_ps).read(THERE, **late_address)
    flash.case("a decoder's pulse is no cycle")
    flash.pins(ce_n=0).wait(20 * NS).pins(ce_n=1).wait(6 * NS).read(HERE)


@on(EACH_BUS, simulated=EACH_BUS)
def test_when_dq_is_driven_and_released(flash):
    flash.fill_pattern(HERE)
    for pin, other, symbol in ("oe", "ce", "tGHQZ"), ("ce", "oe", "tEHQZ"):
        start_ps = flash.now
        flash.read(HERE, expect=WORD, **{f"{other}_rise": LOOK + 50 * NS})
        flash.case(f"after {pin} rises")
        flash.expect_at(start_ps + LOOK + 1, flash.expect_invalid)
        flash.expect_floating_from(start_ps + LOOK + flash.ac[symbol])
    for pin in "oe", "ce":
        flash.read(HERE, **{f"{pin}_rise": None}).pins(oe_n=pin == "oe", ce_n=pin == "ce").wait(US)
        flash.expect_floating().pins(oe_n=0, ce_n=0).wait(1).expect_invalid().wait(US).idle()
        flash.wait(US)


@on(SEPARATE_BUSES, simulated=SEPARATE_BUSES)
def test_wait_is_deasserted_while_the_outputs_are_enabled(flash):
    ac = flash.ac
    for pin, other, valid, floats in ("oe", "ce", "tGLTV", "tGHTZ"), ("ce", "oe", "tELTV", "tEHTZ"):
        flash.pins(avd_n=0, **{f"{other}_n": 0}).wait(US).expect_ready(Z).pins(**{f"{pin}_n": 0})
        flash.expect_at(flash.now + 1, flash.expect_ready, X)
        flash.expect_rdy_change(flash.now + ac[valid], X, 1).wait(US).pins(**{f"{pin}_n": 1})
        flash.expect_rdy_change(flash.now + ac[floats], X, Z).wait(US).idle().wait(US)
    flash.expect_at(flash.now + 150 * NS, flash.expect_ready, Z).write(0, 0xFF)


@on(MULTIPLEXED, simulated=MULTIPLEXED)
def test_on_a_multiplexed_bus_wait_is_driven_while_ce_is_low(flash):
    for cycle in lambda: flash.read(HERE, ce_rise=220 * NS), lambda: flash.write(0, 0xFF):
        start_ps = flash.now
        flash.expect_ready(Z).expect_rdy_change(start_ps + flash.ac["tELTV"], X, 1)
        for offset_ps in 71 * NS, 150 * NS, 201 * NS:
            flash.expect_at(start_ps + offset_ps, flash.expect_ready, 1)
        flash.expect_rdy_change(start_ps + 220 * NS + flash.ac["tEHTZ"], X, Z)
        cycle()


@on(EACH_BUS)
def test_the_polarity_of_wait_holds_in_asynchronous_mode(flash):
    flash.send(0x60, 0x03, at=0x8400)
    flash.expect_at(flash.now + LOOK, flash.expect_ready, 0).read(HERE).pulse_reset()
    flash.expect_at(flash.now + LOOK, flash.expect_ready, 1).read(HERE)


@on(G18)
def test_messages_use_the_datasheets_names(flash):
    flash.pins(ce_n=0, oe_n=0).wait(US).idle().expect_warning("wrong-mode")
    flash.read(HERE, avd_fall=LATCH - 6 * NS).expect_error("tAVDP")
    assert texts(flash.play()) == [
        "a read came before any address was latched; pulse ADV# low, or tie it low",
        "ADV# was low for 6.000 ns; MT28GU256AAA1 needs 7.000 ns (its tVLVH) (read of 031230)",
    ]
