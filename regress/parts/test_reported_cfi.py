"""A part can answer the CFI query with other bytes than the truth."""

from harness.flash import flash_of
from parts.described import cfi_bytes, settings

LARGE_BUFFER = "like = S29GL128N10-01\nwrite_buffer = 512 bytes\n"


def expect_answers(tmp_path, text, answers, options=""):
    (tmp_path / "own.part").write_text(text)
    flash = flash_of("S29GL128N10-01", options)
    flash.part = str(tmp_path / "own.part")
    flash.write(0x55, 0x98)
    for address, byte in answers.items():
        flash.read(address, expect=byte)
    flash.reset_command().play()


def test_the_chip_answers_with_the_reported_bytes_and_needs_no_option(tmp_path):
    text = LARGE_BUFFER + "reported_cfi 2Ah = 08\nreported_cfi 2Dh = 80\n"
    expect_answers(tmp_path, text, {0x27: 0x18, 0x2A: 0x08, 0x2B: 0, 0x2D: 0x80})


def test_a_misprint_outranks_a_reported_byte_only_with_its_option(tmp_path):
    text = LARGE_BUFFER + "reported_cfi 2Ah = 08\nprinted_cfi 2Ah = 07\n"
    expect_answers(tmp_path, text, {0x2A: 0x08})
    expect_answers(tmp_path, text, {0x2A: 0x07}, "cfi_geometry=printed")


def test_describe_keeps_both_the_true_and_the_reported_byte(describe):
    first = describe(LARGE_BUFFER + "reported_cfi 2Ah = 08\n").check()
    assert (cfi_bytes(first, 0x2A, 1), settings(first)["reported_cfi 2Ah"]) == ("09", "08")
    again = describe(first.stdout)
    assert (again.stdout, again.stderr) == (first.stdout, "")
