"""The codes, tables, registers and times of every P30 and G18, against their datasheets."""

import re

import pytest

from chip.intel.burst_parts import (
    BOTH,
    BUSY_ELSEWHERE,
    EACH_FAMILY,
    G18,
    P30,
    flash_of,
    on,
)
from harness import norsim
from harness.flash import texts
from harness.intel import ERASE_SUSPENDED, PROGRAM_SUSPENDED, READY, SEQUENCE_ERROR
from harness.intel_bursts import EVERY_PART, PULSE_END, Mode
from harness.script import NS, US, S, X
from parts.described import cfi_table, settings

SPEEDS = pytest.mark.parametrize("busy", ["typ", "max"])


@on(EVERY_PART, "undefined=x")
def test_the_codes_and_the_whole_cfi_table(flash):
    flash.send(0x90).expect_ids().read(5, expect=flash.family.configuration_at_reset).send(0x98)
    for address in range(0x10, 0x160):
        flash.read(address, expect=flash.sheet.cfi.get(address, X))
    flash.send(0xFF)


@pytest.mark.parametrize("wiring", EVERY_PART, ids=str)
def test_what_describe_prints_under_each_ordering_code(wiring):
    sheet, family = wiring.part, wiring.part.family
    described = norsim("describe", sheet.name)
    found = settings(described)
    assert cfi_table(described) == sheet.cfi
    assert int(found["device_id"].removesuffix("h"), 16) == sheet.device_id
    assert (found["multiplexed"] == "yes") == family.multiplexed
    assert found.get("page_size") == (f"{family.page_bytes} bytes" if family.page_bytes else None)
    for code in sheet.ordering_codes:
        assert settings(norsim("describe", code))["name"] == sheet.name, code


@on(EVERY_PART)
def test_the_blocks_at_each_end_have_their_size(flash):
    last = flash.sectors[-1]
    for block in 0, 3, 4, last - 4, last - 3, last:
        first = flash.sector(block)
        end = first + flash.sheet.sector_bytes[block] // 2
        words = [first - 1] * (block > 0) + [first, end - 1] + [end] * (block < last)
        for address in words:
            flash.fill(address, 0)
        flash.unlock_block(end - 1).erase_sector(end - 1).wait(S)
        for address in words:
            flash.peek16(address, 0xFFFF if first <= address < end else 0)


@on(BOTH)
def test_there_is_one_chip_enable(flash):
    flash.pins(ce1=1).wait(US).expect_id(0, 0x89)


@on(BOTH)
def test_a_pulse_under_5_ns_is_no_write(flash):
    for width_ps, error, warning in (5 * NS - 1, "", "glitch"), (5 * NS, "tWP", ""):
        flash.write(0, 0x70, we_fall=PULSE_END - width_ps).expect_error(error, warning)
        flash.read(0, expect=READY if error else 0xFFFF)


# ---- Times: the G18's table 44


@SPEEDS
@on(EACH_FAMILY)
def test_program_times(flash, busy):
    family = flash.family
    flash.set(f"busy={busy}").unlock_block(0)
    later = family.later_word_program or family.word_program
    for start, time in (
        (lambda run: flash.program(0x200 * run, 0), family.word_program),
        (lambda run: flash.program(1 + run, 0), later),
        (lambda run: flash.program_otp(0x8A + run, 0), family.word_program),
        (lambda run: flash.program_buffer(0x400 + run, [0]), family.one_word_buffer),
        (
            lambda run: flash.program_buffer(0x800 + 0x200 * run, [0] * flash.buffer_words),
            family.full_buffer_program,
        ),
    ):
        flash.expect_duration(start, getattr(time, busy))


@on(G18)
def test_a_buffer_takes_time_for_its_words_and_twice_that_across_a_boundary(flash):
    least_ps, most_ps = flash.family.one_word_buffer.typ, flash.family.full_buffer_program.typ
    duration_ps = least_ps + (most_ps - least_ps) * 63 // 511
    for start, factor in (0x000, 1), (0x3E0, 2):
        flash.unlock_block(0).program_buffer(start, [0] * 64)
        end_ps = flash.last_write_ps + factor * duration_ps
        flash.at(end_ps - 600_000).expect_busy().at(end_ps + 1000).expect_status()


@SPEEDS
@on(EACH_FAMILY)
def test_erase_and_blank_check_times(flash, busy):
    family, sizes = flash.family, flash.sheet.sector_bytes
    flash.set(f"busy={busy}")
    for block in 0, len(sizes) - 1:
        at = flash.sector(block)
        time = family.sector_erase if sizes[block] == max(sizes) else family.small_sector_erase
        flash.unlock_block(at)
        flash.expect_duration(lambda _, at=at: flash.erase_sector(at), getattr(time, busy), at)
    flash.expect_duration(lambda _: flash.send(0xBC, 0xD0), family.blank_check_ps)


@SPEEDS
@on(EACH_FAMILY)
def test_suspend_latencies(flash, busy):
    latency_ps = getattr(flash.family.suspend_latency, busy)
    flash.set(f"busy={busy}").unlock_block(0)
    for start, bit in (
        (lambda: flash.erase_sector(0), ERASE_SUSPENDED),
        (lambda: flash.program_buffer(0, [0]), PROGRAM_SUSPENDED),
    ):
        start()
        flash.expect_duration(
            lambda run: flash.send(*[0xD0] * run, 0xB0), latency_ps, after=READY | bit
        )
        flash.send(0xD0).wait(5 * S).expect_status()


@SPEEDS
@on(EACH_FAMILY)
def test_factory_times(flash, busy):
    family = flash.family
    flash.set(f"busy={busy}").vid(True, "VPP").unlock_block(0)

    def set_up(run):
        if run:
            flash.write(flash.sector(1), 0xFFFF)
        flash.send(0x80, 0xD0)

    for start, duration_ps in (
        (set_up, family.factory_setup_ps),
        (
            lambda _: flash.send(*[0] * flash.buffer_words),
            flash.buffer_words * family.factory_word_ps,
        ),
    ):
        flash.expect_duration(start, duration_ps, before=BUSY_ELSEWHERE, after=0)
    flash.write(flash.sector(1), 0xFFFF).expect_status()


# ---- The configuration registers


@on(BOTH)
def test_the_read_configuration_comes_from_the_address_and_lasts_until_a_reset(flash):
    flash.fill(0x9C02, 0x1234).send(0x60, at=0x9C02).expect_status(at=0x9C02)
    value = 0x9D02 if flash.family.programming_regions else 0x9DC2
    flash.send(0xD0, at=0x9C02).send(0x60, 0x03, at=value).read(0x9C02, expect=0x1234)
    flash.expect_id(5, value).pulse_reset().expect_id(5, flash.family.configuration_at_reset)


@on(BOTH)
def test_both_writes_must_carry_the_configuration(flash):
    flash.write(0, 0x60).write(0x9DC2, 0x03).expect_warning("bad-sequence")
    flash.expect_id(5, flash.family.configuration_at_reset)


def refusal_of(wirings, address):
    flash = flash_of(wirings).send(0x60, 0x03, at=address).expect_error("reserved-configuration")
    return texts(flash.play())[0]


@pytest.mark.parametrize(
    ("wirings", "meant"),
    [(G18, 0x5502), (G18, 0x2807), (G18, 0xD507), (P30, 0x19CF), (P30, 0xBBCF)],
)
def test_a_word_that_is_not_shifted_for_the_board_is_named(wirings, meant):
    for lines in 1, 2:
        text = refusal_of(wirings, meant >> lines)
        guess = int(re.search(r"If (\w+)h was meant, it was not shifted", text)[1], 16)
        assert (guess >> lines, f"shift it left by {lines}" in text) == (meant >> lines, True)


def test_a_word_that_is_shifted_too_far_is_named_and_a_plain_mistake_is_not():
    assert "If 2807h was meant, it was shifted left once too" in refusal_of(G18, 0x2807 << 1)
    assert "was meant" not in refusal_of(G18, 0x5005)


@on(G18 + P30)
def test_a_word_that_is_shifted_into_asynchronous_mode_is_named(flash):
    meant = Mode(10).word(flash.family)
    for word in 0x8000, 0x8400, 0xFFFF, 0x8000 | Mode(10, 8).word(flash.family):
        flash.send(0x60, 0x03, at=word).expect_quiet()
    flash.send(0x60, 0x03, at=meant << 1).expect_warning("wrong-mode")
    assert f"If {meant:04X}h was meant, it was shifted left once too" in texts(flash.play())[0]


@on(G18)
def test_an_unshifted_word_that_is_valid_is_named_when_its_latency_is_too_low(flash):
    assert Mode(10).word(flash.family) >> 1 == Mode(5, 16).word(flash.family)
    for length in 16, 8:
        flash.configure(5, length=length).burst(0, period_ps=10 * NS)
        flash.expect_error("tLC")
    suspects = ["may not have been shifted" in text for text in texts(flash.play())]
    assert suspects == [True, False]


@on(G18)
def test_the_extended_configuration_register(flash):
    base = flash.partition(5)
    flash.expect_id(6, 4)
    for code in range(1, 7):
        flash.send(0x60, 0x04, at=base + code).read(base, expect=0xFFFF).expect_id(6, code)
    for reserved in 0, 7, 8, 0x8004:
        flash.send(0x60, 0x04, at=reserved).expect_error("reserved-configuration")
    flash.expect_id(base + 6, 6).pulse_reset().expect_id(6, 4)


@on(P30, "undefined=x")
def test_the_p30_has_no_extended_register_and_no_sts(flash):
    flash.send(0x60, 0x04).expect_refusal("bad-sequence", SEQUENCE_ERROR)
    flash.send(0xB8).expect_warning("unknown-command").expect_id(6, X)


# ---- The other part's codes


@on(BOTH)
def test_the_program_codes_of_other_parts_are_named(flash):
    own = flash.family.program_code, flash.family.buffer_code
    wrong = [(0x10, "program", own[0]), (own[0] ^ 1, "program", own[0])]
    wrong.append((own[1] ^ 1, "buffer program", own[1]))
    flash.unlock_block(0).send(0xFF)
    for code, _, _ in wrong:
        flash.send(code).expect_warning("unknown-command").read(0, expect=0xFFFF)
    assert [text.partition(",")[0] for text in texts(flash.play())] == [
        f"{code:02X}h begins no command of {flash.sheet.name}: its {name} begins with {right:02X}h"
        for code, name, right in wrong
    ]
