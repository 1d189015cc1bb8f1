"""What boot loaders send though no datasheet promises it: refused, unless a key allows it."""

import pytest

from harness.flash import texts
from harness.mirrorbit import BOTH_WIDTHS, ONE_LARGE, ONE_S29GL, SETS, on_s29gl
from harness.own_parts import vary
from harness.wirings import in_both_widths, wired

BYTE_MODE = [BOTH_WIDTHS[1], in_both_widths(wired("Am29LV160DB-90"))[1]]


@on_s29gl(BYTE_MODE)
def test_the_warning_of_an_unlock_at_554_names_the_key(flash):
    flash.programs(0, 0)  # until then, the write could be a probe's
    flash.write(0xAAA, 0xAA).write(0x554, 0x55).expect_warning("bad-sequence")
    flash.write(0xAAA, 0xAA).write(0x556, 0x55).expect_warning("bad-sequence")
    named = ["unlock_ignores_a_minus_1 = yes" in text for text in texts(flash.play())]
    assert named == [True, False]


@on_s29gl(BYTE_MODE)
def test_the_key_frees_a_minus_1_and_no_other_pin(flash, tmp_path):
    vary(flash, tmp_path, "unlock_ignores_a_minus_1 = yes")
    for first, second in (0xAAA, 0x554), (0xAAB, 0x555):
        flash.write(first, 0xAA).write(second, 0x55).write(first, 0x90).expect_ids().reset_command()
    flash.programs(9, 0)
    for bit in range(1, 12):
        flash.write(0xAAA, 0xAA).write(0x554 ^ 1 << bit, 0x55).expect_warning("bad-sequence")


@on_s29gl(ONE_S29GL)
def test_the_warning_of_f0_in_a_set_names_the_key(flash):
    flash.enter("PPB").reset_command().write(0, 0x12).expect_warning("wrong-mode wrong-mode")
    named = ["f0_leaves_sets = yes" in text for text in texts(flash.leave().play())]
    assert named == [True, False]


@on_s29gl(ONE_S29GL)
@pytest.mark.parametrize("name", SETS)
def test_with_the_key_f0_leaves_each_set(flash, tmp_path, name):
    vary(flash, tmp_path, "f0_leaves_sets = yes").enter(name).write(0x123, 0xF0).expect_array()
    flash.enter(name).leave().expect_array()


@on_s29gl(in_both_widths(ONE_LARGE))
def test_a_buffer_has_a_page_of_256_bytes_at_most_in_byte_mode(flash, tmp_path):
    vary(flash, tmp_path, "write_buffer = 512 bytes")
    flash.load_buffer(0x100 // flash.location_bytes - 1, [0x11, 0x22])
    flash.expect_warning("buffer-abort" * flash.byte_mode).pulse_reset()
