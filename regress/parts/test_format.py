"""What a part file can say, and the ways in which people write it."""

import codecs

import pytest

from harness import BUILD, norsim
from parts.described import cfi_bytes, part_names, settings

BOARD = """\
# only what differs from a known part
name = MX29LV320EB-70
like = MBM29F160BE70
sectors = 8 x 8 KiB, 63 x 64 KiB
manufacturer_id = 0xC2
device_id = 0x22A8
word_program_time = 11 us typical, 360 us maximum
tWP = 30 ns
"""


def test_a_file_says_only_what_differs(describe):
    own, base = settings(describe(BOARD)), settings(norsim("describe", "MBM29F160BE70"))
    changed = {key: own[key] for key in own if own[key] != base.get(key) and "cfi " not in key}
    assert changed == {
        "name": "MX29LV320EB-70",
        "chip": "MX29LV320EB-70",
        "sectors": "8 x 8 KiB, 63 x 64 KiB",
        "size": "4 MiB",
        "address_bits": "21",
        "manufacturer_id": "C2h",
        "device_id": "22A8h",
        "word_program_time": "11 us typical, 360 us maximum",
        "chip_program_time": "80 s",
        "tWP": "30 ns",
    }


def test_a_larger_copy_of_the_am29lv160d_needs_six_lines(describe):
    lines = [line for line in BOARD.splitlines() if "program_time" not in line]
    run = describe("\n".join(lines).replace("MBM29F160BE70", "Am29LV160DB-70"))
    own = settings(run)
    assert (own["size"], own["supply"], own["tWP"], own["tDF"]) == (
        "4 MiB",
        "3 V",
        "30 ns",
        "25 ns",
    )
    assert cfi_bytes(run, 0x27, 14) == "16 02 00 00 00 02 07 00 20 00 3E 00 00 01"


SPELLINGS = {
    "byte order mark": codecs.BOM_UTF8 + BOARD.encode(),
    "UTF-16": BOARD.replace("us", "\u00b5s").encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + BOARD.replace("us", "\u03bcs").encode("utf-16-be"),
    "Latin-1": BOARD.replace("us", "\u00b5s").encode("latin-1"),
    "micro sign": BOARD.replace("us", "\u00b5s"),
    "Greek mu": BOARD.replace("us", "\u03bcs"),
    "CRLF": BOARD.replace("\n", "\r\n"),
    "CR": BOARD.replace("\n", "\r"),
    "no last line end": BOARD.rstrip(),
    "tabs": BOARD.replace(" ", "\t"),
    "no-break spaces": BOARD.replace(" ", "\u00a0"),
    "no spaces": BOARD.replace(" = ", "=").replace(" x ", "x").replace(" KiB", "KiB"),
    "indented": BOARD.replace("\n", "  \n\n  "),
    "comments": BOARD.replace("\n", " # WE# = 1\n"),
    "capitals": BOARD.upper(),
    "small letters": BOARD.lower().replace("mx29lv320eb", "MX29LV320EB"),
    "spaces in keys": BOARD.replace("_", " "),
    "quotes": BOARD.replace("MX29LV320EB-70", '"MX29LV320EB-70"'),
    "KB": BOARD.replace("KiB", "KB"),
    "kB": BOARD.replace("KiB", "kB"),
    "words": BOARD.replace("8 KiB", "4 Kwords").replace("64 KiB", "32 Kword"),
    "times sign": BOARD.replace(" x ", " \u00d7 "),
    "regions in pieces": BOARD.replace("63 x 64 KiB", "64 KiB, 62 x 64 KiB"),
    "h suffix": BOARD.replace("0x22A8", "22A8h").replace("0xC2", "00C2H"),
    "other units": BOARD.replace("30 ns", "0.03us").replace("360 us", ".36 ms"),
    "bare times": BOARD.replace("11 us typical, 360 us maximum", "11 360 us"),
    "ordering code": BOARD.replace("MBM29F160BE70", "29F160BE-70PFTN"),
    "size and width given": BOARD + "size = 32 Mbit\naddress_bits = 21\n",
    "any order": "\n".join(reversed(BOARD.splitlines())),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_files_as_people_save_them_load_the_same(describe, spelling):
    assert describe(SPELLINGS[spelling]).check().stdout == describe(BOARD).stdout


def test_every_built_in_part_loads_back_from_its_description(describe):
    for name in part_names():
        printed = norsim("describe", name).check().stdout
        assert describe(printed).check().stdout == printed


def test_the_installed_files_are_the_built_in_parts():
    installed = BUILD / "share/norsim/parts/upd29f160l.part"
    from_file = norsim("describe", f"{installed}:uPD29F160LGZ-C15B-MJH").check()
    assert from_file.stdout == norsim("describe", "uPD29F160L-C15B").stdout


def test_a_description_takes_a_new_sector_map_with_no_other_change(describe):
    printed = norsim("describe", "MBM29LV017-80").stdout
    result = describe(printed.replace("32 x 64 KiB", "128 x 64 KiB"))
    assert (cfi_bytes(result, 0x27, 1), cfi_bytes(result, 0x2C, 5)) == ("17", "01 7F 00 00 01")


FAMILY = """\
name = A100T-70, A100T-120, A100B-70
name = A100B-120
like = MBM29F160TE70
device_id = 1
grades =  -70  -120
tACC   =   70   120 ns
tOH    =    -     5 ns
tDS    = 33 ns
[B-*]
device_id = 2
tDS = 44 ns
[*]
grades = T* B*
tDH = 1 ns, 2 ns
"""


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A100T-70", ["01h", "70 ns", "none", "33 ns", "1 ns"]),
        ("a100t120", ["01h", "120 ns", "5 ns", "33 ns", "1 ns"]),
        ("A100B-70", ["02h", "70 ns", "none", "44 ns", "2 ns"]),
    ],
)
def test_a_family_has_columns_and_sections(describe, name, values):
    found = settings(describe(FAMILY, f"my.part:{name}"))
    assert [found[key] for key in ("device_id", "tACC", "tOH", "tDS", "tDH")] == values


def test_there_is_no_limit_on_grades_regions_or_banks(describe):
    grades = range(10, 50)
    text = f"name = {', '.join(f'X-{grade}' for grade in grades)}\nlike = M29F160BT70\n"
    text += "grades = {0}\ntDS = {0} ns\n".format(" ".join(map(str, grades)))
    sectors = ", ".join(["2 x 8 KiB, 1 x 16 KiB"] * 32)
    found = settings(describe(f"{text}sectors = {sectors}\nbanks = 96 x 1\n", "my.part:X-49"))
    assert (found["tDS"], found["sectors"], found["banks"]) == ("49 ns", sectors, "96 x 1 sector")


def test_like_follows_files_from_the_folder_of_each(describe, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/middle.part").write_text("like = family.part:A100B-70\ntDH = 9 ns\n")
    (tmp_path / "sub/family.part").write_text(FAMILY)
    found = settings(describe("like = sub/middle.part\n"))
    assert (found["name"], found["tDH"], found["tDS"]) == ("my", "9 ns", "44 ns")


def test_what_a_part_cannot_use_is_not_inherited(describe):
    found = settings(describe("like = MBM29F160TE70\nreset_pin = no\ncfi_query = no\ntEOE = none"))
    assert not {"tRP", "temporary_unprotect", "cfi 10h", "cfi_decode"} & set(found)
    assert found["tEOE"] == "none"


def test_inherited_times_of_the_whole_chip_follow_its_size(describe):
    found = settings(describe("like = M29F160BT70\nsectors = 8 x 64 KiB\n"))
    assert found["chip_erase_time"] == "4 s typical, 17.5 s maximum"


@pytest.mark.parametrize(
    ("lines", "size_and_bus", "regions", "boot_type"),
    [
        ("sectors = 8 x 8 KB, 63 x 64 KB", "16 02", "02 07 00 20 00 3E 00 00 01 00", "02"),
        (
            "sectors = 63 x 64 KB, 8 x 8 KB\nwp_sectors = top 2",
            "16 02",
            "02 07 00 20 00 3E 00 00 01 00",
            "03",
        ),
        ("sectors = 2048 x 128 KB\nbus = x16", "1C 01", "01 FF 07 00 02 00 00 00 00 00", "04"),
    ],
)
def test_cfi_follows_the_sectors(describe, lines, size_and_bus, regions, boot_type):
    result = describe(f"like = MBM29F160BE70\n{lines}\n")
    assert cfi_bytes(result, 0x27, 2) == size_and_bus
    assert cfi_bytes(result, 0x2C, 10) == regions
    assert cfi_bytes(result, 0x4F, 1) == boot_type


def test_inherited_cfi_time_outs_cover_the_files_own_maxima(describe):
    lines = "like = MBM29F160TE70\nword_program_time = 16 512 us\nsector_erase_time = 1 17 s\n"
    assert cfi_bytes(describe(lines), 0x23, 3) == "05 00 05"
    assert cfi_bytes(describe(lines.replace("512", "513") + "cfi 25h = 04"), 0x23, 3) == "06 00 04"


def test_cfi_follows_banks_and_suspend(describe):
    result = describe("like = MBM29BS12DH15\nbanks = 70, 200\nerase_suspend = no\n")
    assert [cfi_bytes(result, *span) for span in ((0x46, 1), (0x4A, 1), (0x57, 3))] == [
        "00",
        "C8",
        "02 46 C8",
    ]


@pytest.mark.parametrize("row", ["cfi 1Bh = 27 36", "CFI[0x1B] = 0x27, 0x36", "cfi_1b=0027h 0036h"])
def test_cfi_rows_replace_only_their_bytes(describe, row):
    assert cfi_bytes(describe(f"like = MBM29F160TE70\n{row}\n"), 0x1A, 4) == "00 27 36 00"


@pytest.mark.parametrize("key", ["TAA", "tACC as TAA"])
def test_a_row_keeps_its_datasheets_symbol(describe, key):
    assert settings(describe(f"like = M29F160BT70\n{key} = 75 ns\n"))["tACC as TAA"] == "75 ns"


def test_status_bits_names_the_columns(describe):
    found = settings(describe("like = M29F160BT70\nstatus_bits = DQ1 DQ7\nstatus_erase = 1 hold"))
    assert found["status_erase"] == "hold - - - - - 1 -"


def test_plcc32_is_the_package_that_dip32_is(describe):
    found = settings(describe("like = Am29F040B-70\npackages = TSOP32, PLCC32"))
    assert found["packages"] == "TSOP32, DIP32"


def test_an_unknown_package_is_told_all_that_there_are(describe):
    refusal = describe("like = Am29F040B-70\npackages = QFN8").stderr
    offered = refusal.partition("one of ")[2].partition(", or none, not 'QFN8'")[0].split(", ")
    used = {
        package
        for name in part_names()
        for package in settings(norsim("describe", name))["packages"].split(", ")
    }
    assert used - {"none"} | {"PLCC32"} <= set(offered)
