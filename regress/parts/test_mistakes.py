"""Each mistake in a part file is refused with its file, its line and its cause."""

import pytest

from harness import norsim

# The lines that follow `like = PART`; the last of them is to blame. Then a piece of the cause.
MISTAKES = {
    "28F128J3D-75": [
        ("packages = none\nbus = x8", "needs a bus of x16 or x8/x16"),
        ("cfi_query = no", "needs cfi_query = yes"),
        ("erase_suspend = no", "needs erase_suspend = yes"),
        ("device_id = 7Eh, 01h, 02h", "device_id is one word"),
        ("write_buffer = 1 bytes", "from 2 bytes to 4 KiB"),
        ("write_buffer = 8 KiB", "from 2 bytes to 4 KiB"),
        ("dies = 3", "3 dies need sectors of one size"),
        ("sectors = 4 x 32 KiB, 127 x 128 KiB\ndies = 2", "2 dies need sectors of one size"),
        ("cfi 2Ah = 06", "must be 05h to agree with write_buffer"),
        ("cfi 13h = 02", "must be 01h for command_set = intel"),
        ("tAVWH = none", "tAVWH is missing"),
        ("tAS = 0 ns", "applies only with command_set = amd"),
        ("erase_suspend_time = 20 us, 15 us", "is under the typical time"),
    ],
    "MT28GU256AAA1": [
        ("partitions = 3", "3 partitions need sectors of one size"),
        ("most_latency_count = 2", "least_latency_count is above most_latency_count"),
        ("word_line = 1 MiB", "word_line holds from 2 bytes to"),
        ("sts_pulse_time = 1 us\nready_pin = yes", "a part has STS or WAIT, and not both"),
        ("configuration_register = no", "burst_mode needs configuration_register = yes"),
        ("configuration_at_reset = 5007h", "must have bit 15 set"),
        ("tCKA = 5 ns", "applies only with command_set = amd"),
        ("tCHGL = 2 ns", "applies only with multiplexed = yes"),
        ("tGLTV = none", "tGLTV is missing"),
        ("tVPWH = none", "tVPWH is missing"),
        ("dies = 2", "partitions is modelled only for a part of one die"),
        ("otp_registers = 17", "16"),
        ("set_lock_time = 1 us, 2 us", "applies only with instant_locks = no"),
        ("blank_check_time = none", "a part with blank_check = yes needs it"),
        ("cfi 14h = 00", "must be 02h for programming_regions = yes"),
        ("cfi 12Fh = 04", "must be 08h for the number of partitions"),
        ("cfi 135h = 1F", "must be 0Fh for the blocks in a partition"),
        ("cfi 13Dh = 09", "must be 0Ah for regions as large as write_buffer"),
    ],
    "28F128P30T-65": [
        ("sectors = 128 x 128 KiB", "take them away with `cfi 12Dh = 00`"),
        ("cfi 147h = 01", "must be 00h for the size of those blocks"),
    ],
    "S29GL064N90-04": [
        ("cfi 80h = 01", "the table ends at 7Fh"),
        ("page_size = 8 KiB", "from 2 bytes to 4 KiB"),
        ("write_buffer = 24 bytes", "power of two"),
        ("tPACC = none", "tPACC is missing"),
        ("tPACC = 91 ns", "cannot be longer than tACC"),
        ("write_buffer = none", "a part with buffer_program = yes needs it"),
        ("program_suspend = no\nprogram_suspend_time = 5 us", "only with program_suspend = yes"),
        ("cfi 2Ah = 06", "must be 05h to agree with write_buffer"),
        ("status_buffer_abort = none", "status_buffer_abort is missing"),
    ],
    "PC28F256M29EWH": [
        ("short_buffer_times = 64 bytes 270 us, 716 us", "expected a colon"),
        ("short_buffer_times = 64 bytes: 270 us", "it takes two times"),
        (
            "short_buffer_times = 64 bytes: 1 us, 2 us, 128 bytes: 1 us, 2 us",
            "expected a semicolon",
        ),
        ("short_buffer_times = 64 bytes: 1 us, 2 us; 32 words: 1 us, 2 us", "the sizes must rise"),
        (
            "short_buffer_times = " + "; ".join(f"{n} words: 1 us, 2 us" for n in range(1, 10)),
            "it takes 8 sizes at most",
        ),
        ("dies = 3", "3 dies need sectors of one size"),
        ("cancel_time = 1 us\ndies = 2", "cancel_time is modelled only for a part of one die"),
        ("banks = 2 x 128\ndies = 2", "banks is modelled only for a part of one die"),
        ("status_not_blank = none", "status_not_blank is missing"),
    ],
    "JS28F064M29EWB": [("write_buffer = 4 bytes", "needs a write_buffer of 8 bytes or more")],
    "MBM29F160BE70": [
        ("tWP 30 ns", "is not `key = value`"),
        ("tWP =", "tWP has no value"),
        ("[TE", "ends with ]"),
        ("[]", "the heading is empty"),
        ("[timing]", "no name in this file ends in 'timing'"),
        ("sektors = 32 x 64 KiB", "no key 'sektors'; the nearest is sectors"),
        ("manufacturer = 1", "the nearest is manufacturer_id"),
        ("tWPHH = 1 ns", "the nearest is tWPH"),
        ("bypass = no", "the nearest is unlock_bypass"),
        ("tWP = 30 ns\nTWP = 31 ns", "line 2 has given tWP already"),
        ("like = M29F160BT70", "line 1 has given `like` already"),
        ("name = A, a", "has given A already"),
        ("name = A*", "without any of"),
        ("vendor = " + "x" * 48, "47 characters at most"),
        ("ordering_codes = *A*B*C*", "three stars at most"),
        ("tWP = 30", "30 has no unit"),
        ("tWP = 30 MHz", "'MHz' is not a unit of time"),
        ("tWP = -5 ns", "expected a time"),
        ("tWP = 13,5 ns", "a comma between digits"),
        ("tWP = 0.0001 ns", "whole number of picoseconds"),
        ("tWP = 99999999999999999999999 s", "at most"),
        ("tWP = 30 35 ns", "no `grades` line"),
        ("grades = my other\ntWP = 30 35 40 ns", "3 values for 2 grades"),
        ("grades = 70 90", "none of these fits"),
        ("grades = y my", "more than one"),
        ("tWP = none", "tWP is missing"),
        ("tCP = none", "tCP is missing"),
        ("tACC = 0 ns", "tACC cannot be 0"),
        ("tOH = 1 us", "tOH cannot be longer than tACC"),
        ("tBACC = 10 ns", "applies only with burst_mode = yes"),
        ("glitch_time = 5 us", "longer than tWP"),
        ("glitch_time as X = 5 ns", "only a timing parameter takes"),
        ("word_program_time = 16 us", "it takes two times"),
        ("word_program_time = 16 us, 15 us", "the maximum, 15 us, is under the typical time"),
        ("word_program_time = 0 us, 15 us", "cannot be 0"),
        ("sector_erase_time = 1 s, 80000 s", "over 10 days"),
        ("zeroed_chip_erase_time = 1 s", "needs a chip_erase_time"),
        ("sectors = 32 x 64", "the size 64 needs a unit"),
        ("sectors = 0 x 64 KiB", "a whole number from 1"),
        ("sectors = 8 x 8 KiB 31 x 64 KiB", "expected a comma"),
        (
            "sectors = 8 x 8 KiB, 64 x 64 KiB",
            "4160 KiB, which is not a power of two: that is 64 KiB",
        ),
        ("sectors = 96 KiB, 32 KiB", "a power of two from 4 KiB up, not 96 KiB"),
        ("sectors = 1024 x 2 KiB", "from 4 KiB up, not 2 KiB"),
        ("sectors = 16 KiB, 32 KiB, 16 KiB", "would start at byte 4000h"),
        ("sectors = 4096 x 128 KiB", "the largest part has 2 Gbit"),
        ("sectors = 31 x 64 KiB, 8 x 8 KiB", "wp_sectors comes from a part with WP# at the other"),
        ("sectors = 2 x 16 MiB", "CFI cannot describe"),
        ("sectors = 2 x 4 KB, 8 KB, 16 KB, 32 KB, 31 x 64 KB", "5 regions, but the CFI table has"),
        ("size = 4 MiB", "it is 4 MiB, but the sectors add up to 2 MiB"),
        ("size = 3 MiB", "not a power of two"),
        ("address_bits = 21", "has 20, from A19 to A0"),
        ("banks = 10, 20", "holds 30 sectors, but the part has 35"),
        ("protection_groups = 9 x 4", "holds 36 sectors"),
        ("wp_sectors = bottom 20, top 20", "more sectors than the part's 35"),
        ("wp_sectors = 2", "`bottom N`"),
        ("wp_pin = no\nwp_sectors = top 1", "applies only with wp_pin = yes"),
        ("wp_pin = maybe", "expected yes or no, not 'maybe'"),
        ("bus = x32", "x8, x16 or x8/x16"),
        ("bus = x8", "device_id has more than the 8 bits"),
        ("packages = TSOP40", "no pins for an x8/x16 bus"),
        ("packages = SO99", "one of TSOP48"),
        ("command_set = atmel", "expected amd"),
        ("device_id = 2249", "write 2249 as 0x2249 or 2249h"),
        ("device_id = 12249h", "up to FFFFh"),
        ("device_id = 227Eh, 2210h", "one word, or the three"),
        ("device_id = 227Eh, 2210h, 2200h", "id_decode must hold A3-A1"),
        ("unlock_addresses = 555h", "two addresses"),
        ("unlock_addresses = 5555h, 2AAAh", "bits outside unlock_decode"),
        ("unlock_decode = A20-A0", "above the part's highest pin, A19"),
        ("unlock_decode = A10, A-1", "leave out A-1"),
        ("id_decode = A0", "must hold A1"),
        ("command_protect = yes", "protect_time is missing"),
        ("acc_pin = yes", "accelerated_percent is missing"),
        ("burst_mode = yes", "applies only with bus = x16"),
        ("status_erase = 0 toggle 0 1", "4 flags for the 5 columns"),
        ("status_erase = 0 flips 0 1 1", "not 'flips'"),
        ("status_bits = DQ7 DQ7", "each once"),
        ("cfi = 51 52 59", "needs an address"),
        ("cfi 7Fh = 00 00", "the table ends at 7Fh"),
        ("cfi 1Bh = 100", "up to FFh"),
        ("cfi 1Bh = 27 36\ncfi 1Ch = 36", "line 2 has given 1Ch already"),
        ("cfi 11h = 00", "to spell QRY"),
        ("cfi 13h = 01", "for command_set = amd"),
        ("cfi 27h = 16", "27h must be 15h for the 2 MiB of `sectors`"),
        ("cfi 28h = 01", "28h must be 02h for an x8/x16 bus"),
        ("cfi 2Ch = 01 1F 00 00 01", "are 32 x 64 KiB, which disagrees with `sectors`"),
        ("cfi 46h = 00", "to agree with erase_suspend"),
        ("cfi 4Fh = 03", "4Fh must be 02h"),
    ],
    "MBM29LV017-80": [
        ("word_program_time = 1 us, 2 us", "applies only with bus = x16 or x8/x16"),
        ("tFLQZ = 20 ns", "applies only with bus = x8/x16"),
        ("wp_pin = yes", "wp_sectors is missing"),
        ("manufacturer_id = 100h", "more than the 8 bits"),
    ],
    "SST39SF020A-70": [("banks = 5, 59", "first bank ends before the unlock address 5555h")],
    "SST39VF1601C-70": [
        ("sectors = 1024 x 4 KiB", "blocks: they add up to 2 MiB, but the sectors to 4 MiB"),
        ("sectors = 128 x 16 KiB", "one of 8 KiB at byte 4000h does not fit"),
        ("sectors = 510 x 4 KiB, 8 KiB", "a power of two of equal sectors"),
        ("blocks = 48 KiB, 16 KiB, 31 x 64 KiB", "one of 48 KiB at byte 0h does not fit"),
        ("blocks = 32 KiB, 31 x 64 KiB, 32 KiB", "one of 64 KiB at byte 8000h does not fit"),
        ("block_erase_time = none", "a part with block_erase = yes needs it"),
        ("cfi 2Dh = 01", "disagrees with `blocks`"),
        ("erase_window = yes", "applies only with block_erase = no"),
        ("dies = 2", "block_erase is modelled only for a part of one die"),
    ],
    "S29JL064J70": [
        ("accelerated_program_time = none\nacc_pin = yes", "accelerated_percent is missing"),
        ("security_id = yes", "applies only with bus = x16"),
    ],
    "MBM29BS12DH15": [
        ("sectors = 256 x 64 KiB", "give that key again, or set it to none"),
        ("cfi 58h = 28", "for the sectors in that bank"),
        ("banks = 260, 10", "cannot hold these banks"),
        ("grades = slow_clock *\ntOH = - 1 ns", "slow_clock needs a value"),
    ],
}


@pytest.mark.parametrize(
    ("like", "lines", "cause"), [(like, *row) for like, rows in MISTAKES.items() for row in rows]
)
def test_a_mistake_gets_its_line_and_cause(describe, like, lines, cause):
    result = describe(f"like = {like}\n{lines}\n")
    assert (result.returncode, result.stdout) == (2, "")
    start = f"norsim: my.part:{2 + lines.count(chr(10))}: "
    assert [line for line in result.stderr.splitlines() if line.startswith(start) and cause in line]


def test_every_mistake_is_shown_at_once(describe):
    result = describe("like = M29F160BT70\r\ntWP = 3\r\n\r\ntDS = 4 ns\r\nsector = 1\r\n")
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == [
        "my.part:2",
        "my.part:5",
    ]


def test_a_file_without_like_is_told_each_key_that_it_needs(describe):
    whole = norsim("describe", "M29F160BT70").stdout
    kept = [line for line in whole.splitlines() if not line.startswith(("tDS", "sectors"))]
    lines = describe("\n".join(kept)).stderr.splitlines()
    assert [line.split()[2:5] for line in lines] == [
        ["sectors", "is", "missing"],
        ["tDS", "is", "missing"],
    ]


def test_the_columns_of_another_section_give_no_value(describe):
    family = "name = T70, T90, B70, B90\nlike = M29F160BT70\n[T*]\ngrades = T70 T90\n"
    family += "[*]\ntACC = 70 90 ns\n"
    assert "tACC = 90 ns" in describe(family, "my.part:T90").stdout
    assert "my.part:6: tACC: it has 2 values, but no" in describe(family, "my.part:B90").stderr


def test_the_lines_of_other_parts_are_checked_too(describe):
    result = describe("name = A1, A2\nlike = M29F160BT70\n[2]\ntWP = 30\n", "my.part:A1")
    assert "my.part:4: tWP: 30 has no unit" in result.stderr


@pytest.mark.parametrize(
    ("text", "request_", "message"),
    [
        ("", "my.part", "my.part: has no keys"),
        ("like = a\0", "my.part", "my.part: holds a zero byte"),
        ("#" * (256 * 1024 + 1), "my.part", "larger than the 256 KiB"),
        ("", "other.part", "other.part: cannot open"),
        ("name = A, B", "my.part", "holds 2 parts; choose one by adding :NAME, from A, B"),
        ("name = A, B", "my.part:C", "has no part 'C', only A, B"),
        ("\nlike = MBM29F160TE55", "my.part", "my.part:2: like: there is no part 'MBM29F160TE55'"),
        ("like = MBM29F160TE55", "my.part", "are MBM29F160TE70, MBM29F160TE90"),
        ("like = gone.part", "my.part", "my.part:1: like: there is no file gone.part"),
        ("like = ./my.part", "my.part", "my.part:1: like: this is a loop"),
        ("like = second.part", "my.part", "third.part:2: like: this is a loop, back to my.part"),
        ("like = broken.part", "my.part", "broken.part:2: tWP"),
    ],
    ids=lambda value: value[:30],
)
def test_a_file_that_cannot_be_used(describe, text, request_, message):
    others = {
        "second": "like = third.part",
        "third": "\nlike = my.part",
        "broken": "like = M29F160BT70\ntWP = 1",
    }
    result = describe(text, request_, **others)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_message_holds_no_control_characters(describe):
    assert "\x1b" not in describe("like = M29F160BT70\n\x1b[2J = 1\n").stderr
