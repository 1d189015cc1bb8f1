"""A recording of a miswired board gets the same diagnosis as a simulation."""

import pytest

from harness import MS, NS, US
from replay.waves import Wave, check, texts, verdict


def booted():
    return Wave().read(0, 0x1111).read(0x4000, 0x2222).read(0x4001, 0x3333)


@pytest.mark.parametrize(
    ("writes", "slip"),
    [
        ([(0x555, 0xA9), (0x2AA, 0x56), (0x555, 0x90)], "DQ0 and DQ1 are crossed"),
        ([(0xAAA, 0xAA), (0x554, 0x55), (0xAAA, 0x90)], "shifted up by one line"),
    ],
)
def test_a_slip_of_the_bus_is_named(tmp_path, writes, slip):
    wave = booted()
    for write in writes:
        wave.write(*write)
    (text,) = texts(check(tmp_path, wave), "miswired")
    assert slip in text


def test_crossed_enables_are_named(tmp_path):
    wave = booted()
    for address, data in (0x555, 0xAA), (0x2AA, 0x55), (0x555, 0x90):
        wave.set(A=address, OE_n=0, DQ=data).wait(40 * NS).set(WE_n=0).wait(120 * NS).set(WE_n=1)
        wave.wait(60 * NS).set(OE_n=1, DQ="z").wait(100 * NS)
    (text,) = texts(check(tmp_path, wave), "miswired")
    assert "CE# and OE# are crossed" in text


def cut_buffer():
    """The count, the seven words and the confirm of a buffer that began before the recording."""
    wave = Wave(A=24).write(0x100, 6)
    for offset in range(7):
        wave.write(0x100 + 2 * offset, 0x20)
    return wave.write(0x100, 0xD0).wait(US).read(0x100, 0).wait(MS).read(0x100, 0x80)


def test_a_buffer_that_is_cut_shows_no_slip(tmp_path):
    checked = check(tmp_path, cut_buffer().write(0, 0xFF).vcd(NS), part="28F128J3D-75")
    assert verdict(checked) == (0, [])


def test_the_last_word_of_a_buffer_may_look_like_a_factory_setup(tmp_path):
    wave = Wave(A=22).write(3, 0x8280).write(0, 0xD0).wait(MS).read(3, 0x80).write(3, 0xFF)
    assert verdict(check(tmp_path, wave.vcd(NS), part="28F640P30B-65")) == (0, [])


def test_a_slip_is_still_named_after_such_writes(tmp_path):
    wave = cut_buffer().write(0x200, 0x06).write(0x200, 0x20).write(0x200, 0x04).write(0x200, 0x0B)
    (text,) = texts(check(tmp_path, wave.vcd(NS), part="28F128J3D-75"), "miswired")
    assert "DQ0 to DQ7 are in reverse order" in text


def test_a_probe_passes_a_strict_check(tmp_path):
    wave = booted().write(0, 0xF0).write(0, 0xFF).write(0x2A, 0x98).write(0, 0xF0)
    wave.write(0x55, 0x98).read(0x10, ord("Q")).write(0, 0xF0)
    checked = check(tmp_path, wave, "--set", "strict=yes")
    assert checked.returncode == 0, checked.output
    assert "probing" in checked.output
