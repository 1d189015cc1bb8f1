"""An inherited value follows the key that it depends on, and a given one stays."""

import pytest

from parts.described import cfi_bytes, rows, settings

J3, P30, G18 = "28F128J3D-75", "28F128P30T-65", "MT28GU256AAA1"
GL, LV, SST = "S29GL128N10-01", "Am29LV160DB-70", "SST39SF040-70"
MX, EW = "MX29GL256FH-90", "JS28F128M29EWH"


def slower(time_ns):
    return "".join(f"{row} = {time_ns} ns\n" for row in ("tRC", "tACC", "tCE"))


@pytest.mark.parametrize(
    ("like", "lines", "expected"),
    [
        # tWHQV is tWHGL + tAVQV on the J3, tAVQV + 35 ns on the P30 and + 30 ns on the G18.
        (J3, slower(120), {"tWHQV": "155 ns"}),
        (J3, "tWHGL = 45 ns", {"tWHQV": "120 ns"}),
        (J3, slower(120) + "tWHQV = 140 ns", {"tWHQV": "140 ns"}),
        (J3, slower(120) + "tWHQV = none", {"tWHQV": "none"}),
        (P30, slower(85), {"tWHQV (any read)": "120 ns", "tLC": "82.4 ns"}),
        (G18, slower(106), {"tWHQV (any read)": "136 ns", "tWHQV (new setting)": "146 ns"}),
        (G18, slower(106), {"tIACC": "106 ns"}),
        # Macronix's first read takes Tsrw + Taa after a write, and Tvcs + Tce after power-on.
        (MX, slower(120) + "Tsrw = 45 ns", {"tWHQV (any read)": "165 ns"}),
        (MX, slower(120), {"tWHQV (any read)": "155 ns"}),
        (MX, slower(120) + "Tvcs = 300 us", {"tPU": "300.12 us"}),
        (SST, slower(90) + "TPU-WRITE = 200 us", {"tPU": "100 us"}),
        # A special case stays on its side of the general row.
        (J3, "tPLPH = 35 us", {"tRP": "35 us", "tRP (busy)": "35 us"}),
        (J3, "tPLPH = 200 ns", {"tRP": "200 ns", "tRP (busy)": "25 us"}),
        (GL, "tOEH = 20 ns", {"tOEH (polling)": "20 ns"}),
        (GL, "tOEH = 5 ns", {"tOEH (polling)": "10 ns"}),
        (G18, "tWHGL = 30 ns", {"tWHGL (status)": "30 ns"}),
        (G18, "tWHQV = 120 ns", {"tWHQV (any read)": "120 ns", "tWHQV (new setting)": "136 ns"}),
        # One figure of the datasheet in two rows
        (J3, "tRC = 90 ns", {"tWC": "90 ns"}),
        (P30, "tWHWL = 25 ns", {"tWPH": "25 ns", "tCPH": "25 ns"}),
        (SST, "TCS = 5 ns", {"tCS": "5 ns", "tWS": "5 ns"}),
        # Two figures that only happen to be equal
        (GL, "tRC = 120 ns\ntWP = 40 ns", {"tWC": "100 ns", "tCP": "35 ns"}),
        # The times of short buffers stay below the full one's size and time.
        (
            EW,
            "write_buffer = 128 bytes",
            {"short_buffer_times": "32 bytes: 70 us, 200 us; 64 bytes: 85 us, 200 us"},
        ),
        (
            EW,
            "buffer_program_time = 80 us, 300 us",
            {"short_buffer_times": "32 bytes: 70 us, 200 us"},
        ),
        (EW, "write_buffer = 32 bytes", {"short_buffer_times": "none"}),
        (GL, "accelerated_percent = 50", {"accelerated_buffer_time": "none"}),
        # DQ4 of the indicator says at which end WP# is.
        (GL, "wp_sectors = bottom 1", {"indicator_code": "08h"}),
        ("S29GL064N90-04", "wp_sectors = top 2", {"indicator_code": "1Ah"}),
        (EW, "wp_sectors = bottom 1", {"indicator_code": "09h"}),
        ("MX29GL256FL-90", "wp_sectors = top 1", {"indicator_code": "19h"}),
        ("MX29LV640EB-70", "wp_sectors = top 2", {"indicator_code": "08h"}),
        (GL, "wp_sectors = bottom 1\nindicator_code = 19h", {"indicator_code": "19h"}),
    ],
)
def test_a_value_follows(describe, like, lines, expected):
    found = rows(describe(f"like = {like}\n{lines}\n"))
    assert {key: found[key] for key in expected} == expected


BUFFER = """buffer_program = yes
write_buffer = 64 bytes
buffer_program_time = 200 us typical, 1 ms maximum
status_buffer_program = not_data toggle 0 - -
status_buffer_abort = not_data toggle 0 - -"""
LOCK_BITS = "instant_locks = no\nset_lock_time = 1 us, 2 us\nclear_locks_time = 1 s, 2 s"


@pytest.mark.parametrize(
    ("like", "lines", "expected"),
    [
        (GL, "protection_sets = no", {0x49: "04"}),
        (GL, "page_mode = no", {0x4C: "00"}),
        (GL, "page_size = 16 words", {0x4C: "03"}),
        (GL, "page_size = 4 words", {0x4C: "01"}),
        (GL, "program_suspend = no", {0x50: "00"}),
        (GL, "acc_pin = no", {0x4D: "00", 0x4E: "00"}),
        (GL, "wp_pin = no", {0x4F: "00"}),
        (GL, "buffer_program = no", {0x20: "00", 0x24: "00", 0x2A: "00", 0x49: "04"}),
        (GL, "protection_groups = 32 x 4", {0x47: "04"}),
        (LV, BUFFER, {0x20: "08", 0x24: "02", 0x2A: "06"}),
        (LV, "temporary_unprotect = no", {0x48: "00"}),
        (LV, "lacks_protection = yes", {0x47: "00", 0x48: "00", 0x49: "00"}),
        (LV, "supply = 5 V", {0x1B: "45", 0x1C: "55"}),
        (LV, "supply = 3.3 V", {0x1B: "27", 0x1C: "36"}),
        ("MBM29BS12DH15", "burst_mode = no\ntDF = 9 ns\ntCP = 50 ns\ntCPH = 20 ns", {0x4B: "00"}),
        (J3, "page_mode = no", {0x36: "4E", 0x44: "00"}),
        (J3, "page_size = 16 words", {0x44: "05"}),
        (J3, "vpen_pin = no\ninstant_locks = yes", {0x36: "E6", 0x3B: "03"}),
        ("28F256J3D-95", "dies = none", {0x39: "00"}),
        (P30, LOCK_BITS, {0x10F: "CE", 0x114: "01"}),
        (P30, "otp_registers = 4", {0x124: "04"}),
        (G18, "partitions = none", {0x110: "05"}),
        (GL, "page_mode = no\ncfi 4Ch = 01", {0x4C: "01"}),
    ],
)
def test_a_cfi_byte_follows(describe, like, lines, expected):
    result = describe(f"like = {like}\n{lines}\n")
    assert {address: cfi_bytes(result, address, 1) for address in expected} == expected


def test_the_cfi_time_out_grows_with_a_chip_erase_that_is_scaled(describe):
    base = f"like = {GL}\ncfi 22h = 10\ncfi 26h = 02\n"  # 2^18 ms covers its 256 s
    result = describe("like = base.part\nsectors = 512 x 128 KiB", base=base)
    assert cfi_bytes(result, 0x26, 1) == "04"


@pytest.mark.parametrize(
    ("lines", "kept"),
    [
        ("tWP = 40 ns", ["2Ah", "2Dh"]),
        ("write_buffer = 64 bytes", ["2Dh"]),
        ("sectors = 256 x 64 KiB", ["2Ah"]),
    ],
)
def test_a_reported_byte_is_inherited_only_while_the_true_one_stays(describe, lines, kept):
    base = f"like = {GL}\nreported_cfi 2Ah = 04\nreported_cfi 2Dh = 80\n"
    found = settings(describe(f"like = base.part\n{lines}", base=base))
    assert [key.split()[1] for key in found if key.startswith("reported_cfi")] == kept


def test_the_m29ews_smaller_buffer_is_reported_only_for_its_own_buffer(describe):
    assert settings(describe(f"like = {EW}"))["reported_cfi 2Ah"] == "08"
    assert "reported_cfi" not in describe(f"like = {EW}\nwrite_buffer = 64 bytes").check().stdout


def test_the_misprints_of_another_geometry_are_not_inherited(describe):
    assert "printed_cfi 2Ch" in settings(describe("like = MBM29LV017-80"))
    larger = describe("like = MBM29LV017-80\nsectors = 64 x 64 KiB\nprotection_groups = none")
    assert "printed_cfi" not in larger.check().stdout
