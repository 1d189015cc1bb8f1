"""Page-mode reads, on a part of the test's own that has pages of 16 bytes."""

import pytest

from harness import NS, US
from harness.flash import on, texts
from harness.outputs import report_of
from harness.wirings import ONE_PART, in_both_widths

ACCESS_PS, PAGE_PS = 70 * NS, 25 * NS
PART_FILE = """
name = PAGED
like = MBM29F160TE70
page_mode = yes
page_size = 16 bytes
tPACC = 25 ns
"""


@pytest.fixture
def with_pages(flash, tmp_path):
    path = tmp_path / "PAGED.part"
    path.write_text(PART_FILE)
    flash.part = str(path)


def read_page(flash, addresses, first_ps=ACCESS_PS, later_ps=PAGE_PS):
    flash.wait(US).pins(ce_n=0, oe_n=0)
    for index, address in enumerate(addresses):
        flash.address(address).wait(later_ps if index else first_ps)
    return flash.idle()


@on(in_both_widths(ONE_PART), simulated=ONE_PART)
def test_data_is_valid_after_tpacc_in_the_page_and_after_tacc_beyond_it(flash, with_pages):
    locations = 16 // flash.location_bytes
    for address in range(2 * locations):
        flash.fill(address, 0x1100 + address)
    flash.pins(ce_n=0, oe_n=0).wait(US)
    for address in [*range(locations - 1, -1, -1), locations, locations + 1]:
        flash.address(address).wait(ACCESS_PS if address == locations else PAGE_PS)
        flash.expect_valid_from(flash.now, 0x1100 + address)


@on(ONE_PART, simulated=[])
def test_tpacc_on_its_limit_and_past_it(flash, with_pages):
    for t in flash.each_side("tPACC", PAGE_PS):
        read_page(flash, [8, 13], later_ps=t)
    for t in flash.each_side("tPACC", PAGE_PS):
        flash.pins(ce_n=0, oe_n=0).wait(US).address(9).wait(t).sample().wait(US).idle().address(8)
    assert "within the page was stable for 24.999 ns" in texts(flash.play(), "tPACC")[0]


@on(ONE_PART, simulated=[])
def test_the_page_takes_tacc_from_its_first_address(flash, with_pages):
    flash.fill(9, 0x1234).pins(ce_n=0, oe_n=0).wait(US).address(8).wait(10 * NS).address(9)
    flash.expect_valid_from(flash.now - 10 * NS + ACCESS_PS, 0x1234).wait(US)


@on(ONE_PART, simulated=[])
def test_ce_high_closes_the_page_and_oe_high_does_not(flash, with_pages):
    flash.fill(1, 0x1234).fill(2, 0x5678).pins(ce_n=0, oe_n=0).wait(US)
    flash.pins(oe_n=1).wait(US).address(1).pins(oe_n=0)
    flash.expect_valid_from(flash.now + flash.ac["tOE"], 0x1234).wait(US)
    flash.pins(ce_n=1).wait(US).address(2).pins(ce_n=0)
    flash.expect_valid_from(flash.now + ACCESS_PS, 0x5678).wait(US)


@on(ONE_PART, simulated=[])
def test_a_write_closes_the_page(flash, with_pages):
    flash.fill(1, 0x1234).write(0, 0xF0, ce_rise=None, data_end=160 * NS, end=170 * NS)
    flash.address(1).pins(oe_n=0)
    flash.expect_valid_from(flash.last_write_ps + ACCESS_PS, 0x1234).wait(US)


@on(ONE_PART, simulated=[])
def test_only_array_data_comes_in_pages(flash, with_pages):
    read_page(flash.command(0x90), [0, 1, 2]).expect_error("tACC")
    assert "page mode applies only to array data" in texts(flash.play(), "tACC")[0]


@on(ONE_PART, simulated=[])
def test_a_controller_with_longer_pages_is_told_so(flash, with_pages):
    read_page(flash, range(10)).expect_error("tACC")
    assert "the first read of each page takes tACC" in texts(flash.play(), "tACC")[0]


@on(ONE_PART, simulated=[])
def test_margins_and_coverage_tell_pages_from_words(flash, with_pages):
    read_page(flash, [8, 9, 10, 11], first_ps=80 * NS, later_ps=30 * NS)
    report = report_of(read_page(flash, [16, 17], first_ps=80 * NS, later_ps=80 * NS))
    margins = {row["name"]: (row["count"], row.get("tightest_ps")) for row in report["margins"]}
    assert margins["tPACC"] == (4, 30 * NS)
    assert margins["tACC"] == (6, 80 * NS)
    assert margins["tRC"][1] > US
    assert [row["count"] for row in report["coverage"] if row["name"] == "page-mode read"] == [3]


@on(ONE_PART)
def test_a_page_mode_controller_on_a_part_without_pages_is_told_so(flash):
    read_page(flash, [8, 9, 10, 11]).expect_error("tACC tACC")
    flash.pins(ce_n=0, oe_n=0).wait(US).address(9).wait(PAGE_PS).sample().wait(US).idle()
    flash.expect_error("tACC")
    read_page(flash, [8, 9], later_ps=ACCESS_PS - NS).expect_error("tACC")
    read_page(flash, [8, 0x100, 0x200]).expect_error("tACC")
    told = ["the part has no page mode" in text for text in texts(flash.play(), "tACC")]
    assert told == [True, True, True, False, False]


@on(ONE_PART, simulated=[])
def test_an_unsampled_address_in_the_page_may_trail_a_sampled_read(flash, with_pages):
    def trail(sample_before, sample_in):
        flash.address(0).pins(ce_n=0, oe_n=0).wait(US)
        if sample_before:
            flash.sample()
        flash.address(1).wait(PAGE_PS - NS)
        if sample_in:
            flash.sample()
        return flash.idle()

    trail(sample_before=True, sample_in=False).expect_quiet().expect_count("short-read", 1)
    trail(sample_before=True, sample_in=True).expect_error("tPACC")
    trail(sample_before=False, sample_in=False).expect_error("tPACC")
    flash.case("a word in the middle of a run is no trailing address")
    flash.address(0).pins(ce_n=0, oe_n=0).wait(US).sample().address(1).wait(PAGE_PS - NS)
    flash.address(2).wait(US).idle().expect_error("tPACC")
