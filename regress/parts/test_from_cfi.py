"""`norsim describe --from-cfi` makes a part from a chip's table, however that was dumped."""

import pytest

from harness import norsim
from parts.described import cfi_table, part_names, settings

# A 32 Mbit top-boot part at 3 V, composed by the CFI specification.
TABLE = (
    bytes(0x10)
    + b"QRY"
    + bytes.fromhex("0200 4000 0000 0000 27360000 04000A00 05000400 16 0200 0000")
    + bytes.fromhex("02 07002000 3E000001 00000000 00000000 000000")
    + b"PRI11"
    + bytes.fromhex("00 02 04 01 04 00 00 00 95 A5 03")
)
WORDS = b"".join(bytes([byte, 0]) for byte in TABLE)


def rows(data, length):
    return [(at, data[at : at + length]) for at in range(0, len(data), length)]


def hexdump(data):
    lines, previous = [], None
    for at, row in rows(data, 16):
        if row != previous:
            characters = "".join(chr(byte) if 32 < byte < 127 else "." for byte in row)
            lines.append(f"{at:08x}  {row.hex(' ')}  |{characters}|")
        elif lines[-1] != "*":
            lines.append("*")
        previous = row
    return "\n".join([*lines, f"{len(data):08x}"])


def word_rows(prefix, data):
    return "\r\n".join(
        f"{prefix}{2 * at:04x}: {' '.join(f'{byte:04x}' for byte in row)}    Q.R.Y."
        for at, row in rows(data, 8)
    )


DUMPS = {
    "bytes": TABLE,
    "bytes from 10h": TABLE[0x10:],
    "little-endian words": WORDS,
    "big-endian words": b"\0" + WORDS[:-1],
    "byte mode": b"".join(bytes([byte, byte]) for byte in TABLE),
    "two chips": b"".join(bytes([byte, 0, byte, 0]) for byte in TABLE),
    "erased after its end": TABLE + b"\xff" * 1000,
    "hexdump -C": hexdump(WORDS),
    "xxd": "\n".join(f"{at:08x}: {row.hex(' ', 2)}  .." for at, row in rows(WORDS, 16)),
    "hexdump of bytes": "\n".join(
        f"{at:07x} {' '.join(pair[::-1].hex() for _, pair in rows(row, 2))}"
        for at, row in rows(TABLE, 16)
    ),
    "U-Boot": "=> md.w 0xfe000000 0x50\r\n" + word_rows("fe00", TABLE) + "\r\n=> ",
    "UTF-16": word_rows("", TABLE).encode("utf-16"),
    "C array": "{" + ", ".join(hex(byte) for byte in TABLE) + "};",
    "one a line": "\n".join(f"{byte:04X}" for byte in TABLE),
    "pairs with a gap": "QRY table\n"
    + "\n".join(
        f"{at:02X}h {byte:04X}h" for at, byte in enumerate(TABLE) if at >= 0x10 and at != 0x3E
    ),
}


@pytest.fixture
def from_cfi(tmp_path):
    def run_on(dump, like="MBM29F160BE70"):
        (tmp_path / "cfi.txt").write_bytes(dump if isinstance(dump, bytes) else dump.encode())
        return norsim("describe", "--from-cfi", "cfi.txt", "--like", like, cwd=tmp_path)

    return run_on


@pytest.mark.parametrize("form", DUMPS)
def test_each_form_of_dump_gives_the_chips_table(from_cfi, describe, form):
    result = describe(from_cfi(DUMPS[form]).check().stdout)
    table = cfi_table(result)
    assert bytes(table.get(address, 0) for address in range(0x80)) == TABLE.ljust(0x80, b"\0")
    assert settings(result)["sectors"] == "63 x 64 KiB, 8 x 8 KiB"


@pytest.mark.parametrize("like", ["MBM29F160BE70", "MBM29LV017-80", "M29F160BT55"])
def test_the_table_outranks_the_like_part(from_cfi, describe, like):
    found = settings(describe(from_cfi(TABLE, like).check().stdout))
    assert (found["supply"], found["bus"], found["size"]) == ("3 V", "x8/x16", "4 MiB")
    assert found["word_program_time"] == "16 us typical, 512 us maximum"
    assert found["sector_erase_time"] == "1.024 s typical, 16.384 s maximum"


@pytest.mark.parametrize("name", ["MBM29F160TE70", "MBM29LV017-80", "MBM29BS12DH15"])
def test_a_built_in_parts_table_gives_back_its_geometry(from_cfi, describe, name):
    original = norsim("describe", name)
    dump = bytes(cfi_table(original).get(address, 0) for address in range(0x80))
    found = settings(describe(from_cfi(dump).check().stdout))
    keys = ("sectors", "banks", "bus")
    assert [found[key] for key in keys] == [settings(original)[key] for key in keys]


def test_every_built_in_table_is_accepted_with_its_own_part(from_cfi):
    seen = set()
    for name in part_names():
        table = cfi_table(norsim("describe", name))
        dump = bytes(table.get(address, 0) for address in range(0x180))
        if table and dump not in seen:
            assert f"\nlike = {name}\n" in from_cfi(dump, name).check().stdout
            seen.add(dump)
    assert seen


def changed(address, *values):
    return TABLE[:address] + bytes(values) + TABLE[address + len(values) :]


def test_a_write_buffer_that_like_lacks_is_pointed_out(from_cfi):
    assert "# The chip has a write buffer." in from_cfi(changed(0x2A, 5)).check().stdout


@pytest.mark.parametrize(
    ("features", "like", "advice"),
    [(0xE6, "28F128J3D-75", "P30"), (0xCE, "28F128P30T-65", "J3"), (0xE6, "28F128P30T-65", None)],
)
def test_another_kind_of_lock_is_pointed_out(from_cfi, features, like, advice):
    table = cfi_table(norsim("describe", "28F256P30B-100")) | {0x10F: features}
    printed = from_cfi(bytes(table.get(address, 0) for address in range(0x180)), like).check()
    assert (f"Start from a {advice} instead" if advice else "") in printed.stdout
    assert ("does not lock its blocks" in printed.stdout) == bool(advice)


def test_a_write_buffer_that_the_chip_lacks_is_taken_away(from_cfi, describe):
    found = settings(describe(from_cfi(TABLE, "S29GL064N90-04").check().stdout))
    assert found["buffer_program"] == "no"


def test_a_table_that_hides_its_boot_type_takes_that_of_like_and_says_so(from_cfi):
    printed = from_cfi(changed(0x44, ord("0")), "MBM29F160TE70").check().stdout
    assert "check this.\nsectors = 63 x 64 KiB, 8 x 8 KiB\n" in printed


@pytest.mark.parametrize(
    ("dump", "cause"),
    [
        (b"\xff" * 256, "there is no QRY"),
        (TABLE[:0x30], "lacks address 30h"),
        (TABLE[:0x40], "the primary table is not at 40h"),
        (changed(0x13, 1), "command set 0001h"),
        (changed(0x27, 0x17), "27h must be 16h"),
        (changed(0x28, 3), "the bus code at 28h is 3"),
        (changed(0x2C, 0), "lists 0 regions"),
        (changed(0x31, 0x3D), "no power of two"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_dump_gives_its_cause_and_no_file(from_cfi, dump, cause):
    result = from_cfi(dump)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("norsim: cfi.txt: ")
    assert cause in result.stderr


@pytest.mark.parametrize(
    "arguments", [[], ["--like", "M29F160BT55"], ["--from-cfi", "x"], ["M29F160BT55", "more"]]
)
def test_usage(arguments):
    result = norsim("describe", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert "describe --help" in result.stderr
