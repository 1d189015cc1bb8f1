"""RESET#, power, high voltages and RY/BY#, and the recovery times that follow them."""

from harness import NS, US, Z
from harness.flash import on
from harness.trials import HERE, VALUE, try_limit, try_zero_limit
from harness.wirings import EACH_FAMILY, EVERY_PART, ONE_PART, having

ADDRESS = 0x123


@on(having(EVERY_PART, "reset_pin"))
def test_reset_power_and_ready(flash):
    def write_now():
        flash.write(0, 0xF0, ce_fall=0, we_fall=0)

    def reset_pulse(t):
        flash.pins(reset_n=0).wait(t).pins(reset_n=1).wait(30 * US)

    def read_after_reset(t):
        flash.pins(reset_n=0).wait(30 * US).pins(reset_n=1).wait(t).read(0, look=None)

    def write_after_reset(t):
        flash.pins(reset_n=0).wait(30 * US).pins(reset_n=1).wait(t)
        write_now()

    def start_program():
        flash.fill(ADDRESS, flash.erased).program(ADDRESS, 0)

    def abort(pulse_ps, until_ps):
        start_program()
        return flash.pins(reset_n=0).wait(pulse_ps).pins(reset_n=1).wait(until_ps - pulse_ps)

    def aborting_pulse(t):
        abort(t, flash.ac["tREADY"] + 10 * US)

    def read_after_abort(t):
        abort(flash.reset_pulse_ps, t).read(0, look=None)

    def write_after_abort(t):
        abort(flash.reset_pulse_ps, t)
        write_now()

    def write_after_abort_and_ready(t):
        write_after_abort(flash.ac["tREADY"] + t)

    def read_after_ready(t):
        start_program()
        flash.at(flash.last_write_ps + flash.program_ps() + t)
        flash.read(ADDRESS, 0, 0xC0 if flash.family.settle_ps else 0xFFFF)

    def write_after_ready(t):
        start_program()
        flash.at(flash.last_write_ps + flash.program_ps() + t)
        write_now()

    def write_after_power_on(t):
        flash.power(0).wait(US).power(1).wait(t)
        write_now()

    def read_after_power_on(t):
        flash.power(0).wait(US).power(1).wait(t - 200 * NS).read(0, look=None)

    try_limit(flash, "tRP", reset_pulse)
    try_limit(flash, "tRH", read_after_reset)
    if flash.family.trh_before_any_strobe:
        try_limit(flash, "tRH", write_after_reset)
    else:
        flash.case("tRH is for reads only")
        write_after_reset(NS)
        flash.expect_quiet()
    try_limit(flash, "tREADY", read_after_abort, warnings="interrupted")
    try_limit(flash, "tRP", aborting_pulse, flash.reset_pulse_ps, warnings="interrupted")
    if "tRB_write" in flash.ac:
        try_limit(
            flash, "tRB", write_after_abort_and_ready, flash.ac["tRB_write"], warnings="interrupted"
        )
        write_after_abort(flash.ac["tREADY"] - 1)
        flash.expect_error("tREADY", "interrupted")
    else:
        try_limit(flash, "tREADY", write_after_abort, warnings="interrupted")
    try_zero_limit(flash, "tRB", read_after_ready)
    try_zero_limit(flash, "tRB", write_after_ready)
    try_limit(flash, "tVCS", write_after_power_on)
    if "tPU" in flash.ac:
        try_limit(flash, "tPU", read_after_power_on)


@on(having(EVERY_PART, "protects_by_vid"))
def test_high_voltage(flash):
    def protect(a9=20 * US, oe=20 * US, ce=20 * US, width=200 * US):
        fall_ps = flash.address(2).now + 30 * US
        flash.at(fall_ps - a9).high_voltage("A9", True).at(fall_ps - oe).high_voltage("OE", True)
        flash.at(fall_ps - ce).pins(ce_n=0).at(fall_ps).pins(we_n=0).wait(width).pins(we_n=1)
        flash.wait(10 * US).pins(ce_n=1).vid(False, "OE", "A9")

    def write_after_vid(t):
        flash.high_voltage("RESET", True).wait(t).write(0, 0xF0, ce_fall=0, we_fall=0)
        flash.vid(False, "RESET")

    try_limit(flash, "tVLHT", lambda t: protect(a9=t))
    try_limit(flash, "tOESP", lambda t: protect(oe=t))
    try_limit(flash, "tCSP", lambda t: protect(ce=t))
    try_limit(flash, "tWPP", lambda t: protect(width=t))
    try_limit(flash, "tVLHT", write_after_vid)


@on(having(EVERY_PART, "ready_pin"))
def test_ready_pin(flash):
    def expect_busy_after_the_write():
        flash.wait(flash.ac["tBUSY"] - 1).expect_ready(Z).wait(1).expect_ready(0).wait(US)

    flash.case("tBUSY of a program")
    flash.program(0, 0).at(flash.last_write_ps)
    expect_busy_after_the_write()
    flash.wait(flash.program_ps())
    flash.case("tBUSY of an erase")
    flash.erase_chip().at(flash.last_write_ps)
    expect_busy_after_the_write()

    flash.case("RESET# low to ready")
    ready_ps = flash.now + flash.ac.get("tRRB", flash.ac.get("tREADY_chip", flash.ac["tREADY"]))
    flash.pins(reset_n=0).wait(flash.reset_pulse_ps).pins(reset_n=1).expect_busy_until(ready_ps)
    flash.expect_warning("interrupted")

    flash.case("RESET# low while idle")
    flash.pins(reset_n=0).wait(30 * US).expect_ready(0 if flash.family.busy_during_reset else Z)
    flash.pins(reset_n=1).wait(US).expect_ready(Z)


@on(having(EACH_FAMILY, "reset_pin"), simulated=ONE_PART)
def test_a_system_reset_may_cut_any_cycle_short(flash):
    def reset_everything():
        flash.idle().pins(reset_n=0).address(0).data(Z).wait(US).pins(reset_n=1).wait(US)

    flash.case("a read")
    flash.address(HERE).pins(ce_n=0, oe_n=0).wait(50 * NS)
    reset_everything()
    flash.expect_quiet().case("a write")
    flash.command(0xA0).address(HERE).data(VALUE).pins(ce_n=0, we_n=0).wait(20 * NS)
    reset_everything()
    flash.expect_warning("write-inhibited").read(HERE, expect=flash.erased)
    flash.case("the address hold after a write")
    with flash.overridden(tAH=300 * NS):
        flash.write(HERE, 0xF0, end=210 * NS)
        reset_everything()


@on(having(EACH_FAMILY, "reset_pin"), simulated=ONE_PART)
def test_a_read_too_soon_after_reset_is_one_error(flash):
    for symbol, start, warnings in (
        ("tRH", flash.wait, ""),
        ("tREADY", flash.start_erase, "interrupted"),
    ):
        flash.case(symbol)
        start(5)
        flash.pins(reset_n=0).wait(flash.reset_pulse_ps).pins(reset_n=1).wait(10 * NS).pins(
            ce_n=0, oe_n=0
        )
        flash.wait(flash.ac["tACC"]).sample().idle().wait(30 * US).expect_messages(symbol, warnings)


@on(having(EACH_FAMILY, "reset_pin"), simulated=ONE_PART)
def test_a_write_too_soon_after_an_abort_is_lost(flash):
    flash.start_erase(5)
    flash.pins(reset_n=0).wait(flash.reset_pulse_ps).pins(reset_n=1).wait(US).write(
        0x555, 0xAA
    ).wait(flash.ac["tREADY"])
    flash.expect_messages("tREADY", "interrupted").command(0x90).expect_ids()


@on(having(EACH_FAMILY, "busy_during_reset"))
def test_the_ready_pin_follows_reset_and_the_supply_at_once(flash):
    flash.pins(reset_n=0).wait(1).expect_ready(0).wait(US).power(False).wait(1).expect_ready(Z)


@on(having(EACH_FAMILY, "reset_pin"), simulated=ONE_PART)
def test_a_read_inside_trh_is_counted_once_it_is_more_than_a_glitch(flash):
    flash.pins(reset_n=0).wait(30 * US).pins(reset_n=1).wait(10 * NS).pins(ce_n=0, oe_n=0)
    flash.wait(flash.family.glitch_ps + NS).expect_messages("tRH")
