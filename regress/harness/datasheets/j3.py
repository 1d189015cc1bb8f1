"""Numonyx Embedded Flash Memory J3 v. D, order number 308551-05."""

from dataclasses import dataclass

from harness import MS, NS, US, S

from .sheet import KB, Family, Part, Time, cfi_table, columns, named


@dataclass(frozen=True, eq=False, kw_only=True)
class IntelFamily(Family):
    write_buffer_bytes: int
    full_buffer_program: Time
    set_lock: Time
    clear_locks: Time
    suspend_latency: Time
    sts_pulse_ps: int
    buffer_code: int = 0xE8


J3 = IntelFamily(
    manufacturer_id=0x89,
    package="tsop56_j3",
    command_set="intel",
    status={},
    unlock_address_bits=0,
    id_address_bits=(),
    byte_program=Time(40 * US, 175 * US),
    word_program=Time(40 * US, 175 * US),
    sector_erase=Time(1 * S, 4 * S),
    erase_adds_preprogramming=False,
    erase_window_ps=0,
    suspend_ps=20 * US,
    protected_program_ps=0,
    protected_erase_ps=0,
    write_buffer_bytes=32,
    full_buffer_program=Time(128 * US, 654 * US),
    set_lock=Time(50 * US, 60 * US),
    clear_locks=Time(500 * MS, 700 * MS),
    suspend_latency=Time(15 * US, 20 * US),
    sts_pulse_ps=500 * NS,
)

# Tables 10, 11 and 13, for 32, 64, 128 and 256 Mbit.
AC = columns("""
    tAVAV      75     75     75     95
    tAVQV      75     75     75     95
    tELQV      75     75     75     95
    tGLQV      25     25     25     25
    tPHQV     150    180    210    210
    tEHQZ      25     25     25     25
    tGHQZ      15     15     15     15
    tELFL      10     10     10     10
    tELFH      10     10     10     10
    tFLQV    1000   1000   1000   1000
    tFHQV    1000   1000   1000   1000
    tFLQZ    1000   1000   1000   1000
    tAPA       25     25     25     25
    tPHWL     150    180    210    210
    tELWL       0      0      0      0
    tWP        60     60     60     60
    tDVWH      50     50     50     50
    tAVWH      55     55     55     55
    tWHEH       0      0      0      0
    tWHDX       0      0      0      0
    tWHAX       0      0      0      0
    tWPH       30     30     30     30
    tVPWH       0      0      0      0
    tWHGL      35     35     35     35
    tWHRL     500    500    500    500
    tQVVL       0      0      0      0
    tPLPH   25000  25000  25000  25000
    tPLPH_idle 100   100    100    100
    tPHRH     100    100    100    100
    tVCCPH  60000  60000  60000  60000
""")


def cfi(size_log2, last_block):
    return cfi_table(
        {
            0x10: "51 52 59 01 00 31 00 00 00 00 00",
            0x1B: "27 36 00 00 06 07 0A 00 02 03 02 00",
            0x27: f"{size_log2} 02 00 05 00 01 {last_block} 00 00 02",
            0x31: "50 52 49 31 31 CE 00 00 00 01 01 00 33 00",
            0x3F: "01 80 00 03 03 03 00",
        }
    )


def discrete(density, blocks, device_id, ac, table):
    name = f"28F{density}J3D-75"
    codes = (*(package + name for package in ("TE", "JS", "RC", "PC")), name.removesuffix("-75"))
    return Part(name, J3, device_id, (128 * KB,) * blocks, ac, table, codes)


UPPER_DIE_CFI = cfi("18", "7F")
PARTS = [
    discrete("320", 32, 0x16, AC[0], cfi("16", "1F")),
    discrete("640", 64, 0x17, AC[1], cfi("17", "3F")),
    discrete("128", 128, 0x18, AC[2], cfi("18", "7F")),
    Part(
        "28F256J3D-95",
        J3,
        0x1D,
        (128 * KB,) * 256,
        AC[3],
        UPPER_DIE_CFI | cfi_table({0x39: "40", 0x46: "10 10 00 00 10"}),
        ("RC48F3300J0Z00S", "PC48F3300J0Z00S", "28F256J3D"),
    ),
]
SAMPLES = named(PARTS, "28F320J3D-75")
