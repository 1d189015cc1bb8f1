"""`norsim describe --from-cfi` makes a part from a chip's table, however that was dumped."""

import re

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


def prefixed(prefix, text):
    return "\n".join(prefix + line for line in text.splitlines())


MD = word_rows("fe00", TABLE)
LISTED = list(enumerate(TABLE))[0x10:]
DUMPS = {
    "quoted in a mail": "He wrote:\n" + prefixed("> > ", MD),
    "wrapped by a mail": prefixed("> ", MD.replace("    Q.R.Y.", "\n0000 ....")),
    "kernel log": prefixed("[   12.345678] cfi: ", MD),
    "terminal log": prefixed("2024-11-21 16:06:40,796 # ", MD),
    "after a dump of the array": word_rows("fe00", b"\xff" * 0x80) + "\n=> mw.w fe0000aa 98\n" + MD,
    "before a dump of the array": MD + "\n=> mw.w fe000000 f0\n" + word_rows("fe00", b"\1" * 0x50),
    "after a look at QRY alone": "fe000020: 0051 0052 0059\n=> md.w fe000000 50\n" + MD,
    "in two commands": MD.replace("\r\nfe000080", "\n=> md.w fe000080 10\nfe000080"),
    "in colour": prefixed("\x1b[0;32m", MD.replace(": ", ":\x1b[0m ")),
    "no-break spaces": MD.replace(" ", "\u00a0"),
    "GDB": "\n".join(
        f"0x{2 * at:x} <flash+{2 * at}>:\t" + "\t".join(f"0x{byte:04x}" for byte in row)
        for at, row in rows(TABLE, 8)
    ),
    "32-bit words": "\n".join(
        f"0x{at:08x}: " + " ".join(word[::-1].hex() for _, word in rows(row, 4))
        for at, row in rows(WORDS, 32)
    ),
    "J-Link": "\n".join(f"{at:08X} = {row.hex(' ').upper()}" for at, row in rows(WORDS, 16)),
    "od": "\n".join(f"{at:07o} {row.hex(' ')}" for at, row in rows(WORDS, 16)),
    "xxd -p": "\n".join(row.hex() for _, row in rows(WORDS, 30)),
    "printf": "\n".join(f"CFI[0x{at:02X}] = 0x{byte:02X}" for at, byte in LISTED),
    "decimal addresses": "\n".join(f"cfi[{at}] = 0x{byte:02X}" for at, byte in LISTED),
    "both addresses": "\n".join(f"{at:X}h {2 * at:X}h {byte:04X}h Text" for at, byte in LISTED),
    "descriptions first": "\n".join(
        f"{'a word ' * (at % 3)}{at:X} {2 * at:X} {byte:04X}" for at, byte in LISTED
    ),
    "Markdown": "\n".join(f"| {at:X}h | {byte:04X}h | text |" for at, byte in LISTED),
    "Intel's tables": "\n".join(
        f"{'a word ' * (at % 3)}{at:X}: --{byte:02X}" for at, byte in LISTED
    ),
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


def test_every_built_in_table_gives_back_its_own_part(from_cfi, describe):
    seen = {bytes(0x180)}
    for name in part_names():
        original = norsim("describe", name)
        if (dump := answers(original)) in seen:
            continue
        seen.add(dump)
        part = describe(from_cfi(dump, name).check().stdout)
        before, after = settings(original), settings(part)
        changes = {key for key in before if before[key] != after.get(key)}
        rough = re.compile(r"name|chip|vendor|supply|(\w+_)?cfi .*|.*_time(s|_.*)?")
        assert (name, [key for key in changes if not rough.fullmatch(key)]) == (name, [])
        assert (name, answers(part).rstrip(b"\0\xff"), part.stderr) == (
            name,
            dump.rstrip(b"\0\xff"),
            "",
        )
    assert len(seen) > 1


def changed(address, *values, table=TABLE):
    return table[:address] + bytes(values) + table[address + len(values) :]


BUFFERED = changed(0x20, 7, table=changed(0x2A, 5))


def test_a_write_buffer_that_like_lacks_is_pointed_out(from_cfi):
    assert "# The chip has a write buffer." in from_cfi(BUFFERED).check().stdout
    assert "warning: cfi.txt: cfi: 2Ah announces a write buffer" in from_cfi(BUFFERED).stderr


def test_the_star_of_hexdump_repeats_the_line_above_it(from_cfi, describe):
    table = TABLE.ljust(0x58, b"\0") + bytes(range(1, 9)) * 3 + bytes(range(9, 17))
    words = b"".join(bytes([byte, 0]) for byte in table)
    dump = hexdump(words)
    assert dump.count("*") >= 2
    from_dump, from_bytes = (from_cfi(form).check().stdout for form in (dump, words))
    assert answers(describe(from_dump)) == answers(describe(from_bytes))
    assert answers(describe(from_dump))[0x58:0x78] == table[0x58:]


def answers(result):
    """The table that a described part shows to a driver."""
    table = cfi_table(result) | cfi_table(result, "reported_cfi")
    return bytes(table.get(address, 0) for address in range(0x180))


def table_of(name):
    return answers(norsim("describe", name))


@pytest.mark.parametrize("like", ["28F128J3D-75", "28F128P30T-65", "MT28GU256AAA1"])
def test_a_table_at_10ah_gives_its_blocks_and_instant_locks(from_cfi, describe, like):
    dump = table_of("28F256P30B-100")
    result = describe(from_cfi(word_rows("", dump), like).check().stdout)
    found = settings(result)
    assert (found["instant_locks"], found["vpp_pin"], found["otp_registers"]) == (
        "yes",
        "yes",
        "16",
    )
    assert (found["sectors"], found["partitions"]) == ("4 x 32 KiB, 255 x 128 KiB", "none")
    assert (found["programming_regions"], found["page_size"]) == ("no", "32 bytes")
    assert answers(result) == dump


def test_a_table_with_partitions_and_regions_gives_both(from_cfi, describe):
    found = settings(describe(from_cfi(table_of("MT28GU256AAA1"), "28F128P30T-65").check().stdout))
    assert (found["partitions"], found["programming_regions"]) == ("8", "yes")


def test_lock_bits_that_like_lacks_are_pointed_out_now_and_in_every_run(from_cfi, describe):
    result = from_cfi(changed(0x10F, 0xCE, table=table_of("28F256P30B-100")), "28F128P30T-65")
    assert "Start from a J3 instead" in result.check().stderr
    assert "announces non-volatile lock bits" in describe(result.stdout).check().stderr


# A 16 Mbit bottom-boot part with Intel's standard set, instant locks and no buffer.
STANDARD = (
    bytes(0x10)
    + b"QRY"
    + bytes.fromhex("0300 3500 0000 0000 2736B4C6 05000A00 04000300 15 0100 0000")
    + bytes.fromhex("02 07002000 1E000001")
    + b"PRI10"
    + bytes.fromhex("66000000 01 0300 33C0 01 8000 0303")
)


@pytest.mark.parametrize("like", ["28F128J3D-75", "28F128P30T-65"])
@pytest.mark.parametrize("words_at_once", [0, 3])
def test_command_set_0003h_makes_a_part_with_no_buffer(from_cfi, describe, like, words_at_once):
    dump = changed(0x2A, words_at_once, table=STANDARD)
    result = describe(from_cfi(dump, like).check().stdout)
    found = settings(result)
    assert (found["lacks_buffer"], found["instant_locks"], found["page_mode"]) == (
        "yes",
        "yes",
        "no",
    )
    assert (found["sectors"], result.stderr) == ("8 x 8 KiB, 31 x 64 KiB", "")
    assert answers(result).startswith(dump)


@pytest.mark.parametrize(
    ("fault", "sectors", "blocks"),
    [
        ("a region too many", "1024 x 4 KiB", "63 x 64 KiB, 8 x 8 KiB"),
        ("SST's two erase sizes and its own set", "1024 x 4 KiB", None),
    ],
)
def test_the_regions_are_the_blocks_of_a_part_with_two_erase_sizes(
    from_cfi, describe, fault, sectors, blocks
):
    printed = from_cfi(WRONG_ON_THE_CHIP[fault][0], "SST39VF1601C-70").check().stdout
    found = settings(describe(printed))
    assert (found["sectors"], found.get("blocks")) == (sectors, blocks)


def test_features_that_the_table_denies_are_turned_off(from_cfi, describe):
    dump = changed(0x49, 4, 0, 0, 1, 0, 0, 5, 0, table=table_of("S29GL128N10-01"))
    found = settings(describe(from_cfi(dump, "S29GL128N10-01").check().stdout))
    keys = ("protection_sets", "page_size", "program_suspend")
    assert [found[key] for key in keys] == ["no", "8 bytes", "no"]


@pytest.mark.parametrize(
    ("name", "end", "like", "borrowed"),
    [
        ("S29GL064N90-04", 0x40, "S29GL128N10-01", 0x40),
        ("S29GL064N90-04", 0x35, "Am29LV160DB-70", 0x40),
        ("S29GL064N90-04", 0x48, "S29GL128N10-01", 0x48),
        ("28F640J3D-75", 0x40, "28F128J3D-75", 0x40),
        ("28F256P30B-100", 0x80, "28F128P30T-65", 0x10A),
        ("MT28GU256AAA1", 0x40, "28F128P30T-65", 0x10A),
    ],
)
def test_a_short_dump_takes_the_rest_from_like_and_says_so(
    from_cfi, describe, name, end, like, borrowed
):
    result = from_cfi(table_of(name)[:end], like).check()
    assert f"the primary table from {borrowed:X}h on" in result.stderr
    part = describe(result.stdout)
    assert settings(part)["sectors"] == settings(norsim("describe", name))["sectors"]
    assert answers(part)[:end] == table_of(name)[:end]
    assert answers(part)[borrowed : borrowed + 5] == table_of(like)[borrowed : borrowed + 5]


@pytest.mark.parametrize(
    ("dump", "like"),
    [(TABLE, "M29F160BT55"), (changed(0x15, 0x0A, 1, table=STANDARD), "28F128J3D-75")],
)
def test_a_short_dump_with_no_table_to_borrow_points_to_none(from_cfi, describe, dump, like):
    result = from_cfi(dump[:0x35], like).check()
    assert "so the part has none" in result.stderr
    assert answers(describe(result.stdout))[0x15:0x17] == bytes(2)


@pytest.mark.parametrize(
    ("dump", "address"), [(TABLE[:0x48], "48h"), (DUMPS["Markdown"].replace("00A5h", "?"), "4Eh")]
)
def test_a_hole_in_a_primary_table_of_another_version_is_pointed_out(from_cfi, dump, address):
    warnings = from_cfi(dump, "S29GL064N90-04").check().stderr
    assert f"the dump lacks address {address} of the primary table" in warnings


NO_PRIMARY = changed(0x15, 0)[:0x40]
WRONG_ON_THE_CHIP = {
    "a main sector too many": (changed(0x31, 0x3F), "63 x 64 KiB, 8 x 8 KiB", "counted again"),
    "twice the size": (changed(0x27, 0x17), "63 x 64 KiB, 8 x 8 KiB", "regions are taken as true"),
    "a region too many": (changed(0x2C, 3), "63 x 64 KiB, 8 x 8 KiB", ""),
    "the other boot type": (
        changed(0x2D, 0x3E, 0, 0, 1, 7, 0, 0x20, 0, table=changed(0x4F, 2)),
        "63 x 64 KiB, 8 x 8 KiB",
        "",
    ),
    "SST's two erase sizes and its own set": (
        changed(0x13, 1, 7, table=changed(0x2D, 0xFF, 3, 0x10, 0, 0x3F, table=NO_PRIMARY)),
        "1024 x 4 KiB",
        "each covers the whole chip",
    ),
}


@pytest.mark.parametrize("fault", WRONG_ON_THE_CHIP)
def test_a_wrong_table_gives_true_sectors_and_is_answered_as_it_was(from_cfi, describe, fault):
    dump, sectors, warning = WRONG_ON_THE_CHIP[fault]
    result = from_cfi(dump).check()
    assert warning in result.stderr
    assert "\nreported_cfi " in result.stdout.partition("disagree with the keys")[2]
    part = describe(result.stdout)
    assert (settings(part)["sectors"], part.stderr) == (sectors, "")
    assert answers(part).startswith(dump)


def test_a_write_buffer_that_the_chip_lacks_is_taken_away(from_cfi, describe):
    found = settings(describe(from_cfi(TABLE, "S29GL064N90-04").check().stdout))
    assert found["buffer_program"] == "no"


def test_a_table_that_hides_its_boot_type_takes_that_of_like_and_says_so(from_cfi):
    printed = from_cfi(changed(0x44, ord("0")), "MBM29F160TE70").check().stdout
    assert "small sectors are.\nsectors = 63 x 64 KiB, 8 x 8 KiB\n" in printed


@pytest.mark.parametrize(
    ("dump", "cause"),
    [
        (b"\xff" * 256, "there is no QRY"),
        (TABLE[:0x30], "lacks address 30h"),
        (changed(0x40, 0xFF), "the primary table is not at 40h"),
        (MD.replace("fe000040", "..."), "lacks address 20h"),
        (DUMPS["Markdown"].replace("0016h |", "0016h | 0017h |"), "lacks address 27h"),
        (DUMPS["both addresses"].replace("1Fh 3Eh", "?"), "lacks address 1Fh"),
        (changed(0x13, 0, 1), "0100h, which is neither"),
        (changed(0x13, 1), "command set 0001h"),
        (changed(0x28, 3), "the bus code at 28h is 3"),
        (changed(0x2C, 0), "lists 0 regions"),
        (changed(0x2D, 0x06), "not a power of two"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_dump_gives_its_cause_and_no_file(from_cfi, dump, cause):
    result = from_cfi(dump)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("norsim: cfi.txt: ")
    assert cause in result.stderr


def sheet(row):
    return DUMPS["both addresses"].replace("27h 4Eh 0016h Text", row)


@pytest.mark.parametrize(
    "row",
    [
        "27h 4Eh 0016h Size 4MB\n   0017h   8MB\n   0018h   16MB",
        "27h 4Eh 0016h Size of the\n   device\n   0017h",
        "27h 4Eh 0016h 32 Mbit\n27h 4Eh 0017h 64 Mbit",
        "27h 4Eh 0016h (32 Mbit), 0017h (64 Mbit)",
        "27h 4Eh 0016h or 0017h",
    ],
)
def test_a_row_with_a_value_for_each_model_is_refused(from_cfi, row):
    result = from_cfi(sheet(row))
    assert (result.returncode, result.stdout) == (2, "")
    assert "address 27h of the table, or has several values for it" in result.stderr


@pytest.mark.parametrize(
    "row",
    [
        "27h 4Eh 0016h Size\n   0017h = 64 Mbit\n   51\n   2012 Edition",
        "27h 4Eh 0016h Size = 0015h + 1",
        "27h 4Eh 0016h Top boot\n   0016h Bottom boot",
    ],
)
def test_numbers_in_a_rows_description_are_no_further_values(from_cfi, row):
    assert from_cfi(sheet(row)).check().stdout == from_cfi(DUMPS["both addresses"]).stdout


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["--like", "M29F160BT55"],
        ["--from-cfi", "x"],
        ["M29F160BT55", "more"],
        ["--inherited", "--from-cfi", "x", "--like", "M29F160BT55"],
    ],
)
def test_usage(arguments):
    result = norsim("describe", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert "describe --help" in result.stderr
