"""The four read modes, the status latch, and the mistakes that show in reads."""

import pytest

from harness import norsim
from harness.datasheets.j3 import UPPER_DIE_CFI
from harness.flash import texts
from harness.intel import BOTH_WIDTHS, EVERY_J3, ONE_J3, READY, TWO_DIES, on
from harness.script import NS, US, Bits, X
from harness.wirings import in_both_widths


@on(in_both_widths(EVERY_J3), "undefined=x", simulated=BOTH_WIDTHS)
def test_identifier_and_cfi(flash):
    for command in (0x90, 0x98):
        flash.send(command).expect_ids()
        flash.read(flash.sector(3) + flash.on_pins(2), expect=0).read(flash.on_pins(3), expect=X)
    for word in range(0x10, 0x82):
        for byte in range(1 + flash.byte_mode):
            flash.read(flash.on_pins(word) + byte, expect=flash.sheet.cfi.get(word, X))
    flash.send(0x90).read(flash.on_pins(0x10), expect=X).send(0xFF).expect_array()


@pytest.mark.parametrize("wiring", EVERY_J3, ids=str)
def test_ordering_codes(wiring):
    for code in wiring.part.ordering_codes:
        for spelling in (code, code.replace("-", "").lower()):
            assert f"\nname = {wiring.part.name}\n" in norsim("describe", spelling).check().stdout


@on(EVERY_J3, simulated=())
def test_every_block_is_where_the_map_says(flash):
    for block in (0, 1, flash.sectors[-1]):
        first, end = flash.sector(block), flash.sector(block + 1)
        inside = [first, end - 1]
        outside = [a for a in (first - 1, end) if 0 <= a < flash.sector(len(flash.sectors))]
        for address in inside + outside:
            flash.fill(address, 0)
        flash.erase_sector(end - 1).expect_busy_for(flash.erase_ps(block)).send(0xFF, at=first)
        for address in inside + outside:
            flash.read(address, expect=0xFFFF if address in inside else 0)


@on(TWO_DIES, "undefined=x")
def test_the_upper_die_has_a_table_with_no_link(flash):
    upper = flash.sector(128)
    flash.fill(0x10, 0x1234).send(0x98, at=upper).read(0x10, expect=0x1234)
    flash.read(upper, expect=0x89).read(upper + 1, expect=0x1D)
    for word in range(0x10, 0x4C):
        flash.read(upper + word, expect=UPPER_DIE_CFI.get(word, X))


@on(BOTH_WIDTHS)
def test_a_mode_lasts_until_the_next(flash):
    flash.fill(0, 0x5A5A)
    shown = {0xFF: 0x5A5A, 0x70: READY, 0x90: 0x89, 0x98: 0x89, 0x50: READY}
    for first in shown:
        for second, value in shown.items():
            flash.send(first, second).read(0, expect=value).read(0, expect=value)


@on(ONE_J3)
def test_the_upper_byte_and_the_address_of_a_command_are_junk(flash):
    flash.write(0x12345, 0xA590).read(1, expect=0x16).write(0x54321, 0x5AFF).expect_array()


@on(ONE_J3, four_state=True)
def test_only_the_bits_that_a_write_needs_must_be_known(flash):
    flash.write(X, 0x20).write(X, 0xD0).expect_error("unknown-address").pulse_reset()
    flash.write(X, 0x40).write(X, 0).expect_error("unknown-address").pulse_reset()
    flash.write(X, 0xE8).expect_error("unknown-address")
    flash.write(X, 0x60).write(X, 0x04).expect_error("unknown-address").pulse_reset()
    flash.write(0, 0xE8).write(X, 0).write(X, 0).expect_error("unknown-address").pulse_reset()
    flash.write(X, 0xB8).write(X, 0).write(X, 0x70).expect_status()


# Table 18: the writes of each command, and which of A1, A16 and A17 its last one needs.
# The ECR is on A15 to A0, and A17 is the lowest pin that chooses a block.
LAST_ADDRESSES = {
    "program": ([0x40, 0x00], {1, 16, 17}),
    "program by 10h": ([0x10, 0x00], {1, 16, 17}),
    "protection program": ([0xC0, 0x00], {1, 16, 17}),
    "buffer program": ([0xE8, 0, 0x00, 0xD0], set()),
    "block erase": ([0x20, 0xD0], {17}),
    "lock": ([0x60, 0x01], {17}),
    "unlock": ([0x60, 0xD0], set()),
    "ECR": ([0x60, 0x04], {1}),
    "STS": ([0xB8, 0x00], set()),
}


@pytest.mark.parametrize("command", LAST_ADDRESSES)
@on(ONE_J3, four_state=True, simulated=())
def test_the_address_pins_that_a_last_write_needs(flash, command):
    (*first, last), needed = LAST_ADDRESSES[command]
    for pin in 1, 16, 17:
        flash.case(f"A{pin}")
        flash.send(*first).write(Bits(x=1 << pin - 1), last).wait(1_000_000 * US)
        flash.expect_messages(errors="unknown-address" * (pin in needed)).pulse_reset()


@on(ONE_J3)
def test_reads_while_busy(flash):
    flash.fill(flash.sector(5), 0x1234).erase_sector(0).expect_busy_status()
    end_ps = flash.last_write_ps + flash.erase_ps(0)
    flash.send(0x90).expect_ids().send(0x98).read(0x10, expect=ord("Q"))
    flash.send(0x70).expect_busy_status().expect_quiet()
    flash.send(0xFF).read(flash.sector(5), expect=X).expect_warning("undefined-data early-timeout")
    flash.expect_busy_until(end_ps).read(flash.sector(5), expect=0x1234)


@on(ONE_J3)
def test_code_that_runs_from_a_busy_part_is_told(flash):
    flash.erase_sector(0)
    for address in range(0x100, 0x140):
        flash.expect_busy_status(at=address)
    flash.expect_warning("read-while-busy")


@on(ONE_J3)
def test_a_sample_of_the_array_of_a_busy_part_is_an_error(flash):
    flash.erase_sector(0).send(0xFF).pins(ce_n=0, oe_n=0).wait(US).sample().wait(US).idle()
    flash.expect_error("bad-sample", "undefined-data")


@on(BOTH_WIDTHS)
def test_a_probe_that_tries_amd_first_finds_the_chip(flash):
    flash.send(0xF0).unlock().write(flash.unlock_addresses[0], 0x90).expect_ids()
    flash.send(0xF0).expect_ids().send(0xFF).write(flash.on_pins(0x55), 0x98)
    flash.read(flash.on_pins(0x10), expect=ord("Q")).send(0x70).expect_status()
    flash.expect_quiet().expect_count("foreign-reset", 4)


@on(ONE_J3)
def test_any_other_use_of_amds_unlock_cycles_is_told(flash):
    for codes in ([0xAA, 0x55, 0xA0], [0xAA, 0x55, 0xAA], [0xAA, 0xAA], [0xAA, 0xFF, 0x55]):
        flash.send(*codes).expect_warning("unknown-command")
    flash.send(0xAA).pulse_reset().send(0x55).expect_warning("unknown-command")
    assert "AMD's command set" in texts(flash.play(), "unknown-command")[0]


@on(ONE_J3)
def test_every_other_code_is_ignored(flash):
    known = {0xFF, 0x70, 0x90, 0x98, 0x50, 0x40, 0x10, 0xE8, 0x20, 0xB0, 0xD0, 0x60, 0xC0, 0xB8}
    for code in sorted(set(range(256)) - known - {0xF0, 0xAA}):
        flash.send(code).expect_warning("unknown-command")
    flash.expect_array().send(0x70).expect_status()


# The latch


@pytest.mark.parametrize("strobe", ["oe_n", "ce_n"])
@on(ONE_J3)
def test_status_is_latched_until_a_strobe_toggles(flash, strobe):
    end_ps = flash.program(0, 0).last_write_ps + flash.program_ps()
    flash.pins(ce_n=0, oe_n=0).at(end_ps + US - 1).expect_messages()
    flash.wait(2).expect_messages(warnings="stale-status")
    flash.wait(US).address(1).wait(US).expect_dq(0, 0x80).expect_floating(0x7F)
    flash.pins(**{strobe: 1}).wait(50 * NS).pins(**{strobe: 0})
    flash.wait(US).expect_dq(READY).wait(100 * US).idle()


@pytest.mark.parametrize("strobe", ["oe_n", "ce_n"])
@on(ONE_J3)
def test_the_briefest_pause_between_polls_latches_status_anew(flash, strobe):
    end_ps = flash.program(0, 0).last_write_ps + flash.program_ps()
    flash.at(end_ps - 200 * NS).pins(ce_n=0, oe_n=0).wait(400 * NS).pins(**{strobe: 1})
    flash.wait(NS).pins(**{strobe: 0}).wait(200 * NS).expect_dq(READY).idle()


@on(ONE_J3)
def test_an_operation_may_end_inside_a_slow_poll(flash):
    for past_ps, warning in ((-2, ""), (2, "stale-status")):
        end_ps = flash.program(0, 0).last_write_ps + flash.program_ps()
        flash.at(end_ps - US).pins(ce_n=0, oe_n=0).wait(10 * US + past_ps).expect_dq(0, 0x80)
        flash.idle().expect_warning(warning).expect_status()


@on(TWO_DIES)
def test_a_change_of_die_latches_status_anew(flash):
    upper = flash.sector(128)
    end_ps = flash.program(0, 0).last_write_ps + flash.program_ps()
    flash.at(end_ps - 200 * NS).pins(ce_n=0, oe_n=0).wait(400 * NS).expect_dq(0, 0x80)
    flash.address(upper).wait(200 * NS).expect_dq(0xFFFF)
    flash.address(0).wait(200 * NS).expect_dq(READY).idle()


# Status taken for data


def program_and_poll(flash, address):
    flash.program(address, 0x12).expect_busy_status(at=0x400).expect_busy_for(flash.program_ps())
    return flash.expect_status(at=address)


@on(BOTH_WIDTHS)
def test_reading_on_without_ffh_is_told_once(flash):
    per_long = 4 // flash.location_bytes
    program_and_poll(flash, 0x100)
    for address in range(0x100, 0x100 + 2 * per_long):
        flash.expect_status(at=address)
    flash.expect_quiet().expect_status(at=0x100 + 2 * per_long).expect_warning("status-as-data")
    flash.expect_status(at=0x200).expect_status(at=0x300).expect_status(at=0x400).send(0xFF)
    [text] = texts(flash.expect_quiet().play(), "status-as-data")
    assert "write FFh" in text and f"(read of {0x100 + per_long:06X})" in text


@on(ONE_J3)
def test_one_read_elsewhere_is_told_once_the_next_command_goes_to_another_place(flash):
    program_and_poll(flash, 0x100).expect_status(at=0x200).expect_quiet()
    flash.send(0x40, at=0x202).expect_warning("status-as-data").write(0x202, 0).wait(50 * US)
    flash.case("a reset leaves it open what was to follow")
    flash.expect_status(at=0x202).expect_status(at=0x300).pulse_reset().send(0xFF)


@on(TWO_DIES)
def test_one_read_elsewhere_is_told_as_the_run_ends(flash):
    start = flash.sector(129)
    flash.program(start, 0).wait(50 * US).expect_status(at=start).expect_status(at=start + 2)
    assert len(texts(flash.play(), "status-as-data")) == 1


@on(ONE_J3)
def test_waiting_for_the_data_to_appear_is_told_too(flash):
    flash.program(0, 0x1234).expect_busy_for(flash.program_ps())
    for _ in range(16):
        flash.expect_status()
    flash.expect_quiet().expect_status().expect_warning("status-as-data").send(0x70)
    for _ in range(40):
        flash.expect_status()
