"""Who each part says it is: IDs, CFI, sector map and ordering codes."""

import pytest

from harness import NS, US, X
from harness.datasheets.mbm29lv017 import CFI_AS_PRINTED, MBM29LV017
from harness.flash import Flash, on
from harness.wirings import EACH_FAMILY_AND_WIDTH, EVERY_PART, EVERY_WIRING, having, lacking, only

BYTE_MODE = [wiring for wiring in EACH_FAMILY_AND_WIDTH if wiring.byte_mode]


def query(flash):
    return flash.write(flash.on_pins(0x55), 0x98)


def expect_cfi(flash, table):
    query(flash)
    for offset in range(0x0F, max(0x52, max(table) + 2)):
        flash.case(f"CFI {offset:02X}h")
        if offset in table:
            flash.read(flash.on_pins(offset), expect=table[offset])
        else:
            flash.read(flash.on_pins(offset), X)
    flash.reset_command().expect_array()


@on(EVERY_WIRING)
def test_ids_by_command_and_by_vid(flash):
    flash.command(0x90).expect_ids().expect_ids().reset_command().expect_array()
    if flash.family.vid_autoselect:
        flash.vid(True, "A9").expect_ids().vid(False, "A9").expect_array()


@on(EACH_FAMILY_AND_WIDTH, "undefined=x")
def test_address_bits_that_select_an_id(flash):
    flash.command(0x90)
    for bit in range(2, flash.bank_pins):
        flash.case(f"A{bit}")
        address = flash.on_pins(1 << bit | 1)
        if bit in flash.family.id_address_bits:
            flash.read(address, X)
        else:
            flash.read(address, expect=flash.sheet.device_id)


@on(having(EACH_FAMILY_AND_WIDTH, "id_at_either_byte"), "undefined=x")
def test_st_ids_ignore_the_lowest_address_bit(flash):
    flash.command(0x90).read(flash.on_pins(1) | flash.byte_mode, expect=flash.sheet.device_id)


@on(lacking(BYTE_MODE, "id_at_either_byte"), "undefined=x")
def test_the_other_ids_need_the_lowest_address_bit_low(flash):
    flash.command(0x90).read(1, X).read(3, X).read(5, X)


@on(having(EVERY_WIRING, "cfi"), "undefined=x")
def test_every_cfi_byte(flash):
    expect_cfi(flash, flash.sheet.cfi)


@on(only(EVERY_PART, MBM29LV017), "undefined=x cfi_geometry=printed")
def test_cfi_as_printed(flash):
    expect_cfi(flash, CFI_AS_PRINTED)


@on(having(EACH_FAMILY_AND_WIDTH, "cfi"))
def test_cfi_entry_and_exit(flash):
    def expect_q():
        flash.read(flash.on_pins(0x10), expect=ord("Q"))

    flash.case("the high address pins do not count")
    decoded = max(7, flash.family.query_address_bits)
    high = (1 << min(20, flash.bank_pins)) - 1
    flash.write(flash.on_pins(high >> decoded << decoded | 0x55) | flash.byte_mode, 0x98)
    flash.read(
        flash.on_pins(high & ~0x7F | 0x10), expect=0 if flash.family.cfi_only_at_0 else ord("Q")
    )
    expect_q()
    flash.case("the long reset command leaves")
    flash.command(0xF0).expect_array()
    flash.case("entered from autoselect, it leaves for the array or for autoselect")
    query(query(flash.command(0x90) if flash.family.query_in_autoselect else flash))
    expect_q()
    if flash.family.cfi_returns_to_autoselect:
        flash.reset_command().expect_ids()
    flash.reset_command().expect_array().expect_quiet()
    for bit in range(decoded):
        flash.case(f"98h with A{bit} wrong")
        flash.write(flash.on_pins(0x55 ^ 1 << bit), 0x98)
        if bit < flash.family.query_address_bits:
            flash.expect_array().expect_warning("unknown-command")
        else:
            expect_q()
            flash.reset_command()


@on(lacking(EACH_FAMILY_AND_WIDTH, "cfi"))
def test_no_cfi(flash):
    """The query may be a probe, so its warning comes only when the run ends with no ID read."""
    query(flash).expect_array().expect_quiet().expect_count("unknown-command", 1)
    assert [m.id for m in flash.play().messages if m.severity == "warning"] == ["unknown-command"]


@on(EVERY_PART + BYTE_MODE)
def test_sector_map_and_erase_times(flash):
    """Each erase clears its first and last locations, and spares the two beside them."""
    for sector in flash.sectors:
        flash.case(f"sector {sector}")
        first, last = flash.sector(sector), flash.sector(sector + 1) - 1
        beside = [a for a in (first - 1, last + 1) if 0 <= a < flash.sector(len(flash.sectors))]
        for address in (first, last, *beside):
            flash.fill(address, 0x1234)
        flash.erases(sector).read(first, expect=flash.erased).read(last, expect=flash.erased)
        for address in beside:
            flash.read(address, expect=0x1234)


@on(EACH_FAMILY_AND_WIDTH)
def test_every_address_line(flash):
    addresses = [0, *(1 << bit for bit in range(flash.address_pins + flash.byte_mode))]
    for mark, address in enumerate(addresses):
        flash.programs(address, mark)
    for mark, address in enumerate(addresses):
        flash.read(address, expect=mark).peek8(address * flash.location_bytes, expect=mark)


@pytest.mark.parametrize("wiring", EVERY_PART, ids=str)
def test_ordering_codes_select_the_same_part(wiring):
    part = wiring.part
    for code in (part.name.lower(), *part.ordering_codes):
        flash = Flash(wiring)
        flash.part = code
        flash.command(0x90).expect_ids().wait(US)
        flash.read(0, look=None, oe_rise=part.ac["tACC"] - NS).expect_error("tACC")
        assert part.name in flash.play().messages[0].text


@on(EACH_FAMILY_AND_WIDTH, "undefined=random")
def test_random_open_bits_leave_the_codes_alone(flash):
    flash.command(0x90).expect_ids()
