"""The writes of the P30 and the G18, with VPP, WP# and RST#: the G18's tables 33 and 43."""

from harness import NS, US
from harness.bursts import pattern
from harness.flash import texts
from harness.intel_bursts import (
    ADV_TIED_LOW,
    BOTH_G18,
    EACH_BUS,
    EVERY_GRADE,
    G18,
    LATCH,
    LOOK,
    MULTIPLEXED,
    P30,
    PULSE_END,
    PULSE_START,
    SEPARATE_BUSES,
    on,
)
from harness.script import X, Z

HERE, THERE = 0x1230, 0x5A0
ADV_LOW_THROUGHOUT = {"avd_rise": 220 * NS}


def programs(flash, address, **edges):
    """The word must reach this address, whatever the edges of its write."""
    flash.program(address, 0x1234, **edges).finish_program()
    return flash.peek16(address, expect=0x1234).poke16(address, 0xFFFF)


@on(EACH_BUS, four_state=True, simulated=EACH_BUS)
def test_the_pulse_and_its_data(flash):
    ac = flash.ac
    for time_ps in flash.each_side("tWP", ac["tWLWH"]):
        flash.write(0, 0xFF, we_fall=PULSE_END - time_ps)
    for time_ps in flash.each_side("tDS", ac["tDVWH"]):
        flash.write(0, 0xFF, data=PULSE_END - time_ps)
    for time_ps in flash.each_side("tDH", ac["tWHDX"]):
        flash.write(0, 0xFF, data_end=PULSE_END + time_ps)


@on(EACH_BUS)
def test_a_pulse_under_5_ns_is_a_glitch(flash):
    flash.write(0, 0x90, we_fall=PULSE_END - 5 * NS + 1).expect_warning("glitch")
    flash.read(1, expect=0xFFFF)
    flash.write(0, 0x90, we_fall=PULSE_END - 5 * NS).expect_error("tWP")
    flash.read(1, expect=flash.sheet.device_id)


@on(SEPARATE_BUSES)
def test_ce_may_control_the_pulse(flash):
    held = {"we_fall": -20 * NS, "we_rise": 220 * NS, "ce_rise": PULSE_END}
    for time_ps in flash.each_side("tCP", flash.ac["tWLWH"]):
        start_ps = PULSE_END - time_ps
        early = {"address": 0, "avd_rise": start_ps + 10 * NS, "ce_fall": start_ps}
        flash.wait(US).write(0, 0xFF, **held | early)


@on(EACH_BUS)
def test_the_time_between_two_pulses(flash):
    for time_ps in flash.each_side("tWPH", flash.ac["tWHWL"]):
        flash.write(0, 0xFF, ce_rise=None, data_end=PULSE_END, end=PULSE_END + NS)
        flash.write(0, 0xFF, we_fall=time_ps - NS)


@on(SEPARATE_BUSES)
def test_the_time_between_two_pulses_of_ce(flash):
    by_ce = ADV_TIED_LOW | {"we_fall": None, "we_rise": None, "ce_rise": PULSE_END, "data": 0}
    flash.pins(avd_n=0, we_n=0).wait(US)
    for time_ps in flash.each_side("tCPH", flash.ac["tWHWL"]):
        flash.write(0, 0xFF, **by_ce, data_end=None, end=PULSE_END + time_ps).write(
            0, 0xFF, **by_ce
        )


@on(SEPARATE_BUSES, options="skew=1ns")
def test_the_limits_that_are_zero_show_with_skew(flash):
    for time_ps in flash.each_side("tCH", flash.ac["tWHEH"] + NS):
        flash.write(0, 0xFF, ce_rise=PULSE_END + time_ps)
    for time_ps in flash.each_side("tCS", flash.ac["tELWL"] + NS):
        flash.write(0, 0xFF, we_fall=time_ps)
    for time_ps in flash.each_side("tWHGL", flash.ac["tWHGL"] + NS):
        flash.write(0, 0xFF, data_end=PULSE_END + NS, ce_rise=None, end=PULSE_END + time_ps)
        flash.pins(oe_n=0, avd_n=0).wait(US).idle().wait(US).pins(avd_n=1).wait(US)


@on(SEPARATE_BUSES, simulated=SEPARATE_BUSES)
def test_with_adv_low_the_end_of_the_pulse_takes_the_address(flash):
    flash.unlock_block()
    for time_ps in flash.each_side("tAVWH"):
        flash.write(THERE, flash.family.program_code)
        flash.write(HERE, 0x1234, **ADV_LOW_THROUGHOUT, address=PULSE_END - time_ps)
        flash.finish_program().peek16(HERE, expect=0x1234).poke16(HERE, 0xFFFF)
    flash.set("skew=1ns")
    for time_ps in flash.each_side("tWHAX", flash.ac["tWHAX"] + NS):
        programs(flash, HERE, **ADV_LOW_THROUGHOUT, address_end=PULSE_END + time_ps)


@on(P30, options="tWHAX=0ns")
def test_the_next_address_after_a_write(flash):
    flash.unlock_block()
    programs(flash, HERE, **ADV_LOW_THROUGHOUT, address_end=PULSE_END + flash.ac["tWHAV"])
    flash.expect_quiet().set("tWHAV=5ns")
    for time_ps in flash.each_side("tWHAV", 5 * NS):
        programs(flash, HERE, **ADV_LOW_THROUGHOUT, address_end=PULSE_END + time_ps)


@on(EACH_BUS, simulated=EACH_BUS)
def test_a_pulse_of_adv_latches_the_address_of_a_write(flash):
    ac = flash.ac
    flash.unlock_block()
    for time_ps in flash.each_side("tAAH", ac["tVHAX"]):
        programs(flash, HERE, address_end=LATCH + time_ps)
    for time_ps in flash.each_side("tAAS", ac["tAVVH"]):
        flash.read(THERE).write(HERE, 0xFF, address=LATCH - time_ps)
    for time_ps in flash.each_side("tAVDP", ac["tVLVH"]):
        programs(flash, HERE, avd_fall=LATCH - time_ps)
    flash.case("inside the write pulse")
    programs(flash, HERE, we_fall=10 * NS, address_end=60 * NS).expect_quiet()


@on(SEPARATE_BUSES)
def test_a_latched_address_needs_its_setup_too(flash):
    for time_ps in flash.each_side("tAVWH"):
        late = {"address": PULSE_END - time_ps, "avd_rise": PULSE_END - 20 * NS}
        flash.read(THERE).write(HERE, 0xFF, **late)


@on(SEPARATE_BUSES)
def test_without_a_pulse_of_adv_a_write_takes_the_pins(flash):
    flash.unlock_block().read(THERE).write(THERE, flash.family.program_code)
    flash.write(HERE, 0x1234, **ADV_TIED_LOW).finish_program().peek16(HERE, expect=0x1234)


@on(MULTIPLEXED)
def test_a_multiplexed_write_needs_a_latched_address(flash):
    flash.write(HERE, 0xFF, **ADV_TIED_LOW).expect_error("unknown-address")
    assert "pulse ADV# low" in texts(flash.play())[0]


@on(MULTIPLEXED, simulated=MULTIPLEXED)
def test_a_multiplexed_write_with_adv_low_takes_its_data_for_the_address(flash):
    flash.unlock_block().program(HERE, THERE, **ADV_LOW_THROUGHOUT, address_end=None)
    flash.expect_warning("wrong-mode").finish_program()
    flash.peek16(HERE, expect=0xFFFF).peek16(THERE, expect=THERE)
    assert "ADV# stayed low to the end of a write" in texts(flash.play())[0]


@on(BOTH_G18)
def test_adv_low_to_the_end_of_the_write(flash):
    for time_ps in flash.each_side("tVLWH"):
        start_ps = PULSE_END - time_ps
        short = {"avd_fall": start_ps, "avd_rise": start_ps + 8 * NS, "data": PULSE_END - 40 * NS}
        flash.write(0, 0xFF, **short, address_end=None)


def soon_after_a_write(flash, data_ps):
    """The edges of a read that starts as early as it may, and ends `data_ps` after the write."""
    flash.at(flash.last_write_ps + 21 * NS)
    end_ps = data_ps - 21 * NS
    edges = {"avd_rise": 10 * NS, "oe_fall": 20 * NS, "look": None, "ce_fall": None}
    edges |= {"address_end": 19 * NS} if flash.multiplexed else {}
    return edges | {"oe_rise": end_ps, "ce_rise": end_ps}


@on(EVERY_GRADE, simulated=EACH_BUS)
def test_a_write_delays_data_of_every_kind(flash):
    flash.fill_pattern(1)
    for code, word in (0xFF, pattern(1)), (0x90, flash.sheet.device_id):
        for time_ps in flash.each_side("tWHQV"):
            flash.write(0, code, ce_rise=None)
            flash.expect_at(
                flash.last_write_ps + time_ps, flash.look, X if time_ps % 2 else word, -1
            )
            flash.read(1, **soon_after_a_write(flash, time_ps))


@on(BOTH_G18)
def test_a_new_lock_or_configuration_delays_it_further(flash):
    changes = iter([(0, 0xD0), (0, 0x01), (0x8400, 0x03), (0x8000, 0x03)])
    for _ in "lock", "configuration":
        for time_ps in flash.each_side("tWHQV", flash.ac["tWHQV_setting"]):
            address, code = next(changes)
            flash.send(0x60, code, at=address, ce_rise=None)
            flash.read(0, **soon_after_a_write(flash, time_ps))
    flash.case("a lock that is set already")
    flash.send(0x60, 0x01, ce_rise=None).read(0, **soon_after_a_write(flash, flash.ac["tWHQV"]))


@on(G18)
def test_status_that_a_write_has_changed_needs_a_pause(flash):
    def poll_after(gap_ps):
        flash.at(flash.last_write_ps + gap_ps).pins(oe_n=0).wait(LOOK).idle().wait(US)

    held = {"ce_rise": None, "avd_rise": None, "data_end": PULSE_END}
    flash.unlock_block()
    for time_ps in flash.each_side("tWHGL", flash.ac["tWHGL_status"]):
        flash.program(HERE + time_ps % 2, 0, **held)
        poll_after(time_ps)
        flash.wait(200 * US)
    flash.write(0, 0x70, **held)
    poll_after(flash.ac["tWHGL"])


@on(EACH_BUS)
def test_a_read_and_a_write_with_no_toggle_between_them(flash):
    warning = "" if flash.family.has_edge_and_wrap_bits else "missing-toggle"
    unlatched = ADV_TIED_LOW | {"address": None, "address_end": None}
    flash.read(HERE, ce_rise=None).write(HERE, 0xFF, **unlatched, ce_rise=None)
    flash.expect_warning(warning).read(HERE, **unlatched).expect_warning(warning)
    flash.case("ADV# alone will do")
    flash.read(HERE, ce_rise=None).write(HERE, 0xFF, ce_rise=None).read(HERE)


@on(EACH_BUS, simulated=EACH_BUS)
def test_vpp_and_wp_before_a_write(flash):
    def rises_before_the_end(pin, time_ps):
        flash.expect_at(flash.now + PULSE_END - time_ps, lambda: flash.pins(**{pin: 1}))

    flash.unlock_block()
    for message_id, pin in ("tVPWH", "acc"), ("tBHWH", "wp_n"):
        for time_ps in flash.each_side(message_id):
            flash.pins(**{pin: 0}).write(HERE, flash.family.program_code)
            rises_before_the_end(pin, time_ps)
            flash.write(HERE, 0).finish_program()
    for time_ps in flash.each_side("tBHWH"):
        flash.send(0x60, 0x2F).pins(wp_n=0).write(0, 0x60)
        rises_before_the_end("wp_n", time_ps)
        flash.write(0, 0xD0)
    assert texts(flash.play(), "tVPWH")[0].startswith("VPP setup before")


@on(EACH_BUS, options="waive=interrupted")
def test_vpp_and_wp_after_an_operation(flash):
    flash.unlock_block()
    address = 0
    for message_id, pin in ("tQVBL", "wp_n"), ("tQVVL", "acc"):
        for time_ps in flash.each_side(message_id, warns=True):
            address += 0x400
            flash.program(address, 0)
            flash.at(flash.last_write_ps + flash.family.word_program.typ + time_ps).pins(**{pin: 0})
            flash.wait(US).pins(**{pin: 1}).wait(US).send(0x50, 0xFF)


@on(EACH_BUS)
def test_vpp_low_refuses_a_program_and_wp_low_does_not(flash):
    flash.unlock_block().pins(wp_n=0).wait(US)
    programs(flash, HERE).pins(acc=0).wait(US).program(HERE, 0).finish_program()
    flash.expect_no_errors().peek16(HERE, expect=0xFFFF).send(0x70).read(0, expect=0x08, mask=0x08)
    flash.send(0x50)


@on(EVERY_GRADE)
def test_reset_and_power(flash):
    flash.fill_pattern(HERE)
    for time_ps in flash.each_side("tRP", flash.ac["tPLPH"]):
        flash.pins(reset_n=0).wait(time_ps).pins(reset_n=1)
    for time_ps in flash.each_side("tPHWL"):
        flash.pins(reset_n=0).wait(US).pins(reset_n=1).wait(time_ps - PULSE_START).write(0, 0xFF)
    for time_ps in flash.each_side("tPHQV"):
        flash.pins(reset_n=0).wait(US).pins(reset_n=1)
        flash.read(HERE, look=None, oe_rise=time_ps, ce_rise=time_ps)
    for time_ps in flash.each_side("tVCCPH"):
        flash.pins(reset_n=0).wait(US).power(False).wait(US).power(True)
        flash.wait(time_ps).pins(reset_n=1)


@on(EVERY_GRADE, simulated=G18)
def test_with_rst_tied_high_the_first_cycle_waits_for_the_power(flash):
    def power_up():
        return flash.power(False).wait(US).power(True)

    for time_ps in flash.each_side("tVCCPH"):
        power_up().wait(time_ps - PULSE_START).read(HERE, oe_fall=PULSE_START)
    for time_ps in flash.each_side("tVCCPH"):
        power_up().wait(time_ps - PULSE_START).write(0, 0xFF)
    flash.case("one message for each power-up")
    power_up().wait(US).read(HERE).write(0, 0xFF).expect_error("tVCCPH")
    assert texts(flash.play())[-1].startswith("VCC came on with RST# high, and a cycle began")


@on(EACH_BUS, options="waive=interrupted")
def test_a_short_reset_aborts_an_operation_in_its_own_time(flash):
    def abort():
        flash.unlock_block().send(0x20, 0xD0).wait(US)
        start_ps = flash.now
        flash.pulse_reset()
        return start_ps

    other_block = 0x80000
    flash.fill_pattern(other_block)
    for time_ps in flash.each_side("tPLRH"):
        flash.at(abort() + time_ps - PULSE_START).write(0, 0xFF).wait(US)
    flash.at(abort() + flash.ac["tPLRH"])
    flash.expect_valid_from(flash.now + flash.ac["tPHQV"], pattern(other_block)).read(other_block)


@on(SEPARATE_BUSES)
def test_a_read_that_begins_as_the_write_ends_is_delayed_too(flash):
    flash.fill_pattern(1)
    for time_ps in flash.each_side("tWHQV"):
        flash.address(1).data(0xFF).pins(ce_n=0, avd_n=0).wait(200 * NS).pins(we_n=0)
        flash.wait(200 * NS).pins(we_n=1, oe_n=0).data(Z)
        flash.wait(time_ps).look(X if time_ps % 2 else pattern(1), -1)
        flash.pins(ce_n=1, oe_n=1).wait(200 * NS)


@on(SEPARATE_BUSES)
def test_recovery_from_a_reset_ends_at_we_even_if_oe_rises_later(flash):
    for time_ps in flash.each_side("tPHWL"):
        flash.pins(reset_n=0, oe_n=0, avd_n=0).wait(US).pins(reset_n=1).address(0).data(0xFF)
        flash.wait(time_ps).pins(ce_n=0, we_n=0).wait(20 * NS).pins(oe_n=1)
        flash.wait(200 * NS).pins(ce_n=1, we_n=1).wait(US).data(Z)
