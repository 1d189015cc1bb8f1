"""The control and object modes of the G18's programming regions."""

import pytest

from chip.intel.burst_parts import G18, OBJECT_IN_CONTROL, OBJECT_REWRITE, P30, flash_of, on
from harness.flash import texts
from harness.intel import PROGRAM_ERROR
from harness.script import US, S

REGION = 0x200  # words
A_HALF, B_HALF = REGION + 0x1F7, REGION + 0x1F8
ILLEGAL = OBJECT_IN_CONTROL | OBJECT_REWRITE

# Table 21: SR9 and SR8 in an erased, a control-mode and an object-mode region.
TABLE_21 = {
    ("41h", B_HALF): (ILLEGAL, ILLEGAL, ILLEGAL),
    ("41h", A_HALF): (0, 0, OBJECT_REWRITE),
    ("E9h", B_HALF): (0, OBJECT_IN_CONTROL, OBJECT_REWRITE),
    ("E9h", A_HALF): (0, 0, OBJECT_REWRITE),
}


def expect_rewrite_refused(flash, address):
    flash.unlock_block(address).program(address, 0)
    return flash.expect_refusal("region-mode", OBJECT_REWRITE | PROGRAM_ERROR, address)


@pytest.mark.parametrize("mode", range(3), ids=["erased", "control", "object"])
@pytest.mark.parametrize(("command", "address"), TABLE_21)
@on(G18)
def test_table_21(flash, command, address, mode):
    flash.unlock_block(0)
    if mode:
        flash.program_buffer(REGION + 6 + mode, [0xFFFE]).finish()
    if command == "41h":
        flash.program(address, 0x1234)
    else:
        flash.program_buffer(address, [0x1234])
    errors = TABLE_21[command, address][mode]
    if errors:
        flash.expect_refusal("region-mode", errors | PROGRAM_ERROR)
    flash.finish().expect_status().expect_contents(address, [0xFFFF if errors else 0x1234])


@on(G18)
def test_ffffh_in_the_b_half_keeps_control_mode_and_bits_can_be_cleared_in_turn(flash):
    flash.unlock_block(0)
    for value in 0xFFFE, 0xFFFC:
        flash.program_buffer(0, ([value] * 8 + [0xFFFF] * 8) * 2).finish().expect_status()
    flash.program(0x10, 0xFFF8).finish().expect_status().expect_contents(0x0F, [0xFFFF, 0xFFF8])


@pytest.mark.parametrize(
    ("addresses", "is_too_wide"),
    [([6, 7, *range(16, 24), 32], False), ([6, 7, 17], True), ([7, 8, 16], True)],
)
@on(P30 + G18)
def test_a_buffer_for_the_a_half_may_skip_the_b_half(flash, addresses, is_too_wide):
    flash.unlock_block(0).send(flash.family.buffer_code, len(addresses) - 1)
    for address in addresses:
        flash.write(address, address)
    warns = is_too_wide or not flash.family.programming_regions
    flash.send(0xD0).finish().expect_warning("buffer-range" if warns else "")
    flash.expect_status().expect_contents(addresses[-1], addresses[-1:])


@on(G18)
def test_a_mode_ends_with_its_region_and_with_an_erase(flash):
    flash.unlock_block(0).program_buffer(2 * REGION - 1, [0]).finish()
    expect_rewrite_refused(flash, REGION)
    for address in REGION - 9, 2 * REGION:
        flash.program(address, 0).finish().expect_status()
    flash.erase_sector(0).wait(S).program(REGION, 0).finish().expect_status()
    flash.program_buffer(REGION - 1, [0]).finish().expect_status()


@on(G18)
def test_a_buffer_across_two_regions_is_refused_whole_if_either_objects(flash):
    flash.unlock_block(0).program_buffer(B_HALF, [0]).finish().program_buffer(REGION - 1, [0, 0])
    flash.expect_refusal("region-mode", OBJECT_REWRITE | PROGRAM_ERROR).peek16(REGION - 1, 0xFFFF)


@on(G18)
def test_a_driver_with_a_small_buffer_is_told_of_its_second_program(flash):
    flash.unlock_block(0).program_buffer(REGION, [1] * 32).finish()
    flash.program_buffer(REGION + 32, [2] * 32).expect_warning("region-mode").send(0x50)
    [text] = texts(flash.play())
    assert text.startswith("the region at byte address 0x400 is in object mode")
    assert "no second program until its block is erased" in text


@on(P30)
def test_the_p30_has_no_regions(flash):
    flash.unlock_block(0).program(8, 0x1234).finish().program_buffer(9, [0x5678]).finish()
    flash.expect_status().expect_contents(8, [0x1234, 0x5678])


def test_the_modes_come_with_an_image_and_last_in_a_state_file(tmp_path):
    image, state = tmp_path / "image.bin", tmp_path / "chip.state"
    image.write_bytes(bytes(18))
    first = flash_of(G18, f"image={image} state={state}")
    expect_rewrite_refused(first, 0x20).program(REGION, 0).finish().play()
    second = expect_rewrite_refused(flash_of(G18, f"state={state}"), 0x20)
    second.program_buffer(B_HALF, [0])
    second.expect_refusal("region-mode", OBJECT_IN_CONTROL | PROGRAM_ERROR).play()


@pytest.mark.parametrize("erases", [False, True])
@on(G18)
def test_an_interrupted_object_or_erase_needs_an_erase(flash, erases):
    flash.unlock_block(0)
    (flash.erase_sector(0) if erases else flash.program_buffer(0, [0] * 16)).wait(100 * US)
    flash.pulse_reset().expect_warning("interrupted")
    expect_rewrite_refused(flash, 0x20)
