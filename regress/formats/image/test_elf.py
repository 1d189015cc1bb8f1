"""ELF files load as objcopy converts them."""

import struct
from pathlib import Path

import pytest

from harness import Bus, run
from harness.images import (
    DATA,
    OBJCOPY,
    PART,
    array_with,
    assert_array,
    play_cleanly,
    refusal_at_start,
    tool,
    write_image,
)

BASE = 0x8000000
SOURCE = """
const char text[] = "firmware";
int initialised[] = {1, 2, 3};
int zeroed[4096];
int *const pointers[] = {initialised, zeroed};
"""
# As for a microcontroller: .data runs in RAM and is stored after the constants, and the first
# segment starts at a page boundary below them, with the file's own headers.
SCRIPT = """SECTIONS {
  .rodata 0x8000400 : { *(.rodata*) }
  .data 0x20000000 : AT(0x8000480) { *(.data*) }
  .bss : { *(.bss*) }
  /DISCARD/ : { *(.note*) *(.eh_frame*) }
}"""


def link(*flags):
    Path("main.c").write_text(SOURCE)
    Path("main.ld").write_text(SCRIPT)
    tool("cc -fno-pic -c main.c")
    tool(f"ld -T main.ld {' '.join(flags)} main.o -o main.elf")
    tool("objcopy -O binary --gap-fill 0xFF main.elf main.bin")
    return Path("main.bin").read_bytes()


def test_linked_program_lies_at_its_load_addresses_without_bss(player):
    stored = link()
    assert b"firmware" in stored and len(stored) == 0x80 + 12
    bus = Bus(PART, f"image=main.elf image_base={BASE}")
    assert_array(bus, player, array_with((0x400, stored)))


def test_program_for_another_machine_loads():
    stored = link()
    program = bytearray(Path("main.elf").read_bytes())
    program[18:20] = struct.pack("=H", 40)
    Path("arm.axf").write_bytes(program)
    assert_array(Bus(PART, f"image=arm.axf image_base={BASE}"), "c", array_with((0x400, stored)))


@pytest.mark.parametrize("target", ["elf32-little", "elf32-big", "elf64-little", "elf64-big"])
def test_every_class_and_byte_order(target):
    write_image(OBJCOPY + target, 0x1001)
    assert_array(Bus(PART, "image=image.hex"), "c", array_with((0x1001, DATA)))


def test_address_with_its_sign_extended_is_one_of_32_bits():
    write_image(OBJCOPY + "elf64-big", 0xFFFFFFFFBFC00100)
    bus = Bus(PART, "image=image.hex image_base=0xBFC00000")
    assert_array(bus, "c", array_with((0x100, DATA)))


HIGH_BASES = [0xFFFF0000, 0x10_0000_0000, 0x9000_0000_1FC0_0000, 0xFFFF_8000_0000_0000]


@pytest.mark.parametrize("base", HIGH_BASES[1:])
def test_file_above_4_gib_loads_with_the_base_that_its_refusal_names(base):
    write_image(OBJCOPY + "elf64-little", base + 0x100)
    advice = f"image_base=0x{base:X}"
    assert refusal_at_start("c", "image=image.hex", "bad-image").endswith(f"fits with {advice}")
    assert_array(Bus(PART, f"image=image.hex {advice}"), "c", array_with((0x100, DATA)))


def test_high_half_of_an_address_is_not_dropped():
    write_image(OBJCOPY + "elf64-little", 0x20_0000_0000)
    text = refusal_at_start("c", "image=image.hex image_base=0x1000000000", "bad-image")
    assert "byte address 0x2000000000 is outside the part" in text


def test_base_may_have_its_sign_extended_too():
    write_image(OBJCOPY + "elf64-big", 0xFFFFFFFFBFC00100)
    bus = Bus(PART, "image=image.hex image_base=0xFFFFFFFFBFC00000")
    assert_array(bus, "c", array_with((0x100, DATA)))


@pytest.mark.parametrize("base", HIGH_BASES)
def test_dump_above_4_gib_loads_back_or_is_refused_at_the_start(base):
    Path("data.bin").write_bytes(DATA)
    options = f"image_base={base}"
    play_cleanly(Bus(PART, f"{options} image=data.bin dump=dump.elf").dump("dump.mem"), "c")
    for name in "dump.elf", "dump.mem":
        assert_array(Bus(PART, f"{options} image={name}"), "c", array_with((0, DATA)))
    segments = run("readelf", "-lSW", "dump.elf").check()
    assert segments.stderr == ""
    assert f"0x{base:016x} 0x{base:016x} 0x200000 0x200000 R " in segments.stdout
    assert "past 32-bit addresses" in refusal_at_start("c", f"{options} dump=a.hex", "bad-output")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("stated", "expected"), [((0x10, 0x40), (0x10, 0x40)), ((0, 0), (8, 32))])
def test_file_without_sections_loads_by_segments(order, stated, expected):
    ident = b"\x7fELF\x01" + (b"\x01" if order == "<" else b"\x02") + b"\x01"
    header = struct.pack(f"{order}16s2H5I6H", ident, 2, 8, 1, 0, 52, 0, 0, 52, 32, 3, 0, 0, 0)
    segments = [
        (1, 148, 8, stated[0], 4, 16, 5, 4),
        (4, 148, 0x80, 0x80, 4, 4, 4, 4),  # a note, which is not loaded
        (1, 152, 32, stated[1], 2, 2, 6, 4),
    ]
    table = b"".join(struct.pack(f"{order}8I", *segment) for segment in segments)
    Path("bare.elf").write_bytes(header + table + b"ABCDEF")
    array = array_with((expected[0], b"ABCD"), (expected[1], b"EF"))
    assert_array(Bus(PART, "image=bare.elf"), "c", array)


def test_refusals_name_the_cause():
    link()
    assert "fits with image_base=0x8000000" in refusal_at_start("c", "image=main.elf", "bad-image")
    assert "has yet to be linked" in refusal_at_start("c", "image=main.o", "bad-image")
    text = refusal_at_start("c", "image=main.c image_format=elf", "bad-image")
    assert text == "main.c: is not an ELF file"


@pytest.mark.parametrize(
    ("offset", "patch", "length", "cause"),
    [
        (4, b"\3", None, "unknown class or byte order"),
        (0, b"", 40, "its header lies past its end"),
        (0, b"", 70, "a table of headers lies past its end"),
        (0, b"", 87, "some of its contents lies past its end"),
        (42, b"\x10", None, "its headers are too small"),
    ],
)
def test_a_damaged_file_loads_nothing(offset, patch, length, cause):
    header = struct.pack("<16s2H5I6H", b"\x7fELF\1\1\1", 2, 8, 1, 0, 52, 0, 0, 52, 32, 1, 0, 0, 0)
    content = bytearray(header + struct.pack("<8I", 1, 84, 0, 0, 4, 4, 5, 4) + b"ABCD")
    content[offset : offset + len(patch)] = patch
    Path("bad.elf").write_bytes(content[:length])
    assert cause in refusal_at_start("c", "image=bad.elf", "bad-image")
