"""busy=min, races and weak bits at the pins, where every simulator must show the same."""

from harness import NS, US
from harness.datasheets.sheet import DQ5, DQ7
from harness.flash import on
from harness.wirings import EACH_FAMILY, EACH_FAMILY_AND_WIDTH, ONE_PART, wired

RACING = wired("S29GL064N90-04", "MBM29F160TE70")
WORD = 0x5AA5


@on(EACH_FAMILY, "busy=min", simulated=EACH_FAMILY[:1])
def test_the_fastest_chip_takes_1_us_for_anything_but_a_failure(flash):
    address = flash.sector(1)
    flash.program(address, 0x12).expect_busy_for(US).read(address, expect=0x12)
    flash.erase_sector(address).expect_busy_for(flash.family.erase_window_ps + US)
    flash.read(address, expect=flash.erased)
    flash.erase_chip().expect_busy_for(US)

    flash.inject("program-fail").program(address, 0x12)
    failed_ps = flash.last_write_ps + flash.program_ps("max")
    flash.at(failed_ps - US).read(address, expect=0, mask=DQ5)
    flash.at(failed_ps).read(address, expect=DQ5, mask=DQ5).reset_command().wait(20 * US)

    flash.inject("erase-fail").erase_sector(address).wait(flash.erase_ps(1))
    flash.read(address, expect=0, mask=DQ5).wait(flash.erase_ps(1, busy="max"))
    flash.read(address, expect=DQ5, mask=DQ5).reset_command().wait(20 * US)


@on(RACING, "races=yes busy=min", simulated=RACING)
def test_each_operation_ends_in_one_read_that_mixes_status_and_data(flash):
    for address in range(6):
        flash.program(address, WORD).wait(2 * US)
        for _ in range(4):
            flash.read(address)
    reads = [capture.dq for capture in flash.play().captures]

    mixtures = []
    for polls in (reads[first : first + 4] for first in range(0, 24, 4)):
        ending = polls.index(WORD) - 1
        assert ending > 0 and set(polls[ending + 1 :]) == {WORD}
        assert not any(status & (DQ7 | DQ5) for status in polls[:ending])
        mixtures.append(polls[ending])
    assert mixtures.count(WORD & ~DQ7) == 4
    assert sum(mixture & (DQ7 | DQ5) == DQ7 for mixture in mixtures) == 2


@on(wired("S29JL064J70", "SST39VF1601C-70"), "races=yes busy=min waive=settling")
def test_dq7_turns_to_data_both_before_and_after_the_upper_byte(flash):
    for address in range(6):
        flash.program(address, WORD).wait(2 * US)
        for _ in range(4):
            flash.read(address)
        flash.wait(US)
    seen = {(bool(read.dq & DQ7), read.dq > 0xFF) for read in flash.play().captures}
    assert seen >= {(True, False), (False, True)}


def count_races(flash, reads_per_program):
    """How many programs ended in a mixture. None may show a second one."""
    reads = [capture.dq for capture in flash.play().captures]
    mixtures = [
        sum(dq != WORD and dq & (DQ7 | DQ5) != 0 for dq in reads[first : first + reads_per_program])
        for first in range(0, len(reads), reads_per_program)
    ]
    assert max(mixtures) == 1
    return sum(mixtures)


@on(RACING, "races=yes busy=min")
def test_the_mixture_ends_with_its_read_however_long_an_earlier_poll_was(flash):
    for address in range(6):
        flash.program(address, WORD).wait(US)
        flash.address(address).pins(ce_n=0, oe_n=0).wait(5 * US).idle().wait(US)
        for _ in range(4):
            flash.read(address)
    assert count_races(flash, 4) == 6


@on(RACING, "races=yes busy=min")
def test_an_address_that_passes_by_does_not_use_up_the_race(flash):
    for address in range(6):
        flash.program(address, WORD).wait(2 * US)
        for _ in range(4):
            flash.address(0x100).pins(ce_n=0, oe_n=0).wait(10 * NS).address(address)
            flash.wait(150 * NS).capture().idle().wait(100 * NS)
    assert count_races(flash, 4) == 6


@on(ONE_PART, "races=yes busy=min")
def test_polls_that_only_move_the_address_race_once_too(flash):
    for address in range(0, 12, 2):
        flash.fill(address + 1, WORD).program(address, WORD).wait(2 * US)
        flash.address(address).pins(ce_n=0, oe_n=0).wait(US)
        for poll in range(1, 6):
            flash.address(address + poll % 2).wait(150 * NS).capture()
        flash.wait(NS).idle().wait(US)
    reads = [capture.dq for capture in flash.play().captures]
    for polls in (reads[first : first + 5] for first in range(0, 30, 5)):
        assert polls[2:] == [WORD] * 3 and polls[0] != WORD


@on(RACING, "races=yes", simulated=RACING)
def test_in_a_read_that_stays_open_dq7_leads_by_one_access_at_the_maximum_time(flash):
    flash.program(1, WORD).wait(US).address(1).pins(ce_n=0, oe_n=0)
    end_ps = flash.last_write_ps + flash.program_ps("max")
    flash.at(end_ps - 1).expect_dq(0, DQ7 | DQ5).at(end_ps).expect_dq(DQ7, DQ7 | DQ5)
    flash.at(end_ps + flash.ac["tACC"] - 1).expect_dq(DQ7, DQ7 | DQ5)
    flash.wait(1).expect_dq(WORD).wait(NS).idle()


@on(ONE_PART, "races=yes busy=min")
def test_a_poll_that_lasts_longer_than_the_others_gets_the_data(flash):
    for address in range(6):
        flash.program(address, WORD).wait(2 * US).read(address)
        for _ in range(2):
            flash.address(address).pins(ce_n=0, oe_n=0).wait(US).capture().idle().wait(US)
    reads = [capture.dq for capture in flash.play().captures]
    assert WORD in reads[1::3]
    assert all(dq == WORD or not dq & (DQ7 | DQ5) for dq in reads[1::3])


@on(EACH_FAMILY_AND_WIDTH, "damage=partial waive=undefined-data", simulated=ONE_PART)
def test_a_weak_bit_changes_from_one_read_to_the_next(flash):
    flash.inject("power-cut progress=90").program(3, 0x12).wait(flash.program_ps())
    flash.expect_warning("interrupted").restore_power()
    for _ in range(40):
        flash.read(3).read(2)
    playback = flash.wait(US).expect_messages(waived="undefined-data " * 40).play()
    low, high = sorted({capture.dq & flash.data_mask for capture in playback.captures[::2]})
    assert low == 0x12 and (high ^ low).bit_count() == 1
    assert {capture.dq & flash.data_mask for capture in playback.captures[1::2]} == {flash.erased}
