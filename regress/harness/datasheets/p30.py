"""Numonyx StrataFlash P30, 65 nm. The figures are second-hand: see docs/p30-g18.md."""

from dataclasses import replace

from harness import MS, US

from .g18 import IntelBurstFamily
from .sheet import KB, Part, Time, cfi_table, columns, named

# The maxima are those of the CFI table.
SMALLER_P30 = IntelBurstFamily(
    manufacturer_id=0x89,
    status={},
    page_bytes=16,
    program_code=0x40,
    buffer_code=0xE8,
    configuration_at_reset=0xBBCF,
    latency_counts=range(2, 16),
    burst_lengths=(4, 8, 16),
    has_edge_and_wrap_bits=True,
    write_buffer_bytes=512,
    word_program=Time(40 * US, 256 * US),
    one_word_buffer=Time(700 * US, 2048 * US),
    full_buffer_program=Time(700 * US, 2048 * US),
    sector_erase=Time(500 * MS, 4096 * MS),
    small_sector_erase=Time(400 * MS, 4096 * MS),
    suspend_latency=Time(15 * US, 15 * US),
    suspend_ps=15 * US,
)
LARGEST_P30 = replace(
    SMALLER_P30,
    configuration_at_reset=0xF94F,
    write_buffer_bytes=1024,
    page_bytes=32,
    word_program=Time(150 * US, 512 * US),
    one_word_buffer=Time(700 * US, 4096 * US),
    full_buffer_program=Time(700 * US, 4096 * US),
    sector_erase=Time(800 * MS, 4096 * MS),
    small_sector_erase=Time(800 * MS, 4096 * MS),
    suspend_latency=Time(20 * US, 20 * US),
    suspend_ps=20 * US,
)

GRADES = (65, 75, 100, 110)
# tPHQV and tPLRH are the G18's.
(COMMON_AC,) = columns("""
    tGLQV      25
    tAPA       25
    tELQX       0
    tGLQX       0
    tOH         0
    tEHQZ      20
    tGHQZ      15
    tEHEL      17
    tELTV      17
    tEHTZ      20
    tGLTV      17
    tGLTX       0
    tGHTZ      20
    tCHTV      17
    tCHTX       3
    tAVVH      10
    tELVH      10
    tVLVH      10
    tVHAX       9
    tCLK     19.2
    tCH         5
    tAVCH       9
    tVLCH       9
    tELCH       9
    tCHAX      10
    tCHVL       3
    tCHQV      17
    tCHQX       3
    tELWL       0
    tWLWH      50
    tDVWH      50
    tAVWH      50
    tWHEH       0
    tWHDX       0
    tWHAX       0
    tWHWL      20
    tWHGL       0
    tWHAV       0
    tWHVL       7
    tVPWH     200
    tBHWH     200
    tQVVL       0
    tQVBL       0
    tPLPH     100
    tPHWL     150
    tPHQV     150
    tPLRH   25000
""")
AC = columns("""
    tAVAV      65     75    100    110
    tAVQV      65     75    100    110
    tELQV      65     75    100    110
    tVLQV      65     75    100    110
    tWHQV     100    110    135    145
    tLC      62.4     72     96  105.6
    tVCCPH  60000  60000 300000 300000
""")

# The times at 1Fh, the size, the buffer, and the number of large blocks less one.
CFI_BY_DENSITY = {
    "640": ("06 08 09 00 02 03 03 00", "17", "09", "3E"),
    "128": ("06 08 09 00 02 03 03 00", "18", "09", "7E"),
    "256": ("08 0A 0A 00 01 02 02 00", "19", "0A", "FE"),
}


def cfi(density, boot):
    times, size, buffer, last_block = CFI_BY_DENSITY[density]
    large, small = f"{last_block} 00 00 02", "03 00 80 00"
    page = "05" if density == "256" else "04"
    low, high = (large, small) if boot == "T" else (small, large)
    return cfi_table(
        {
            0x10: f"51 52 59 01 00 0A 01 00 00 00 00 17 20 85 95 {times}",
            0x27: f"{size} 01 00 {buffer} 00 02 {low} {high} 00 00 00 00",
            0x10A: "50 52 49 31 35 E6",
            0x110: "01 00 00 01 03 00 18 90 02 80 00 03 03 89 00 00",
            0x120: f"00 00 00 00 10 00 04 {page} 04 01 02 03 07 01 24 00",
            0x130: f"01 00 11 00 00 02 {low} 64 00 02 03 00 80",
            0x140: f"00 00 00 80 {high} 64 00 02 03 00 80 00 00",
            0x150: "00 80 FF FF FF FF FF",
        }
    )


def ordering_codes(density, boot, grade):
    stem = f"28F{density}P30{boot}F"
    if density != "256":
        return tuple(f"{package}{stem}{grade}" for package in ("PC", "RC", "JS", "TE"))
    packages = ("PC", "RC") if grade == 100 else ("JS", "TE")
    return tuple(package + stem + medium for package in packages for medium in ("", "E"))


def part(density, large_blocks, boot, device_id, grade):
    large, small = (128 * KB,) * large_blocks, (32 * KB,) * 4
    return Part(
        f"28F{density}P30{boot}-{grade}",
        LARGEST_P30 if density == "256" else SMALLER_P30,
        device_id,
        large + small if boot == "T" else small + large,
        COMMON_AC | AC[GRADES.index(grade)],
        cfi(density, boot),
        ordering_codes(density, boot, grade),
    )


PARTS = [
    part(density, large_blocks, boot, device_id, grade)
    for density, large_blocks, device_ids, grades in (
        ("640", 63, (0x8817, 0x881A), (65, 75)),
        ("128", 127, (0x8818, 0x881B), (65, 75)),
        ("256", 255, (0x8919, 0x891C), (100, 110)),
    )
    for boot, device_id in zip("TB", device_ids, strict=True)
    for grade in grades
]
SAMPLES = named(PARTS, "28F640P30B-65")
