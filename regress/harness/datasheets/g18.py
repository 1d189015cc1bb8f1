"""Micron StrataFlash G18, MT28GU256 to MT28GU01G, revision I."""

from dataclasses import dataclass, replace

from harness import MS, US, S

from .sheet import KB, Family, Part, Time, cfi_table, columns, named


@dataclass(frozen=True, eq=False, kw_only=True)
class IntelBurstFamily(Family):
    """What the G18 and the P30 have beyond the fields of every family."""

    package: str = "easybga64"
    has_wait: bool = True
    simulated: bool = False
    command_set: str = "intel"
    ready_pin: bool = False
    unlock_address_bits: int = 0
    id_address_bits: tuple = ()
    byte_program: Time | None = None
    erase_adds_preprogramming: bool = False
    erase_window_ps: int = 0
    protected_program_ps: int = 0
    protected_erase_ps: int = 0

    instant_locks: bool = True
    multiplexed: bool = False
    partitions: int = 1
    programming_regions: bool = False
    program_code: int
    buffer_code: int
    configuration_at_reset: int
    later_word_program: Time | None = None
    one_word_buffer: Time
    full_buffer_program: Time
    small_sector_erase: Time | None = None
    suspend_latency: Time
    factory_setup_ps: int = 5 * US
    factory_word_ps: int = 2 * US
    blank_check_ps: int = 3200 * US
    latency_counts: range
    burst_lengths: tuple  # besides continuous
    has_edge_and_wrap_bits: bool = False


# Tables 8 and 44
G18 = IntelBurstFamily(
    manufacturer_id=0x89,
    status={},
    page_bytes=32,
    partitions=8,
    programming_regions=True,
    program_code=0x41,
    buffer_code=0xE9,
    configuration_at_reset=0x8000,
    latency_counts=range(3, 15),
    burst_lengths=(8, 16),
    write_buffer_bytes=1024,
    word_program=Time(115 * US, 230 * US),
    later_word_program=Time(65 * US, 230 * US),
    one_word_buffer=Time(250 * US, 500 * US),
    full_buffer_program=Time(1020 * US, 2050 * US),
    sector_erase=Time(900 * MS, 4 * S),
    suspend_latency=Time(20 * US, 30 * US),
    suspend_ps=30 * US,
)
G18_MULTIPLEXED = replace(G18, package="easybga64_mux", multiplexed=True, page_bytes=0)

# Tables 33, 42 and 43, with notes 8 and 9 of the last. tCH is 45% of tCLK.
(AC,) = columns("""
    tAVAV          96
    tAVQV          96
    tELQV          96
    tGLQV           7
    tPHQV         150
    tELQX           0
    tGLQX           0
    tEHQZ           7
    tGHQZ           7
    tOH             0
    tEHEL           7
    tELTV           8
    tEHTZ           7
    tGHTV         5.5
    tGLTV         5.5
    tGLTX           0
    tGHTZ           7
    tAVVH           5
    tELVH           7
    tVLQV          96
    tVLVH           7
    tVHVL           7
    tVHAX           5
    tVHGL           2
    tAPA           15
    tPHVH          30
    tCLK          7.5
    tCH         3.375
    tAVCH           2
    tVLCH           2
    tELCH         2.5
    tCHQV         5.5
    tCHQX           2
    tCHAX         1.5
    tCHTV         5.5
    tCHVL           2
    tCHTX         1.5
    tCHVH           2
    tCHGL           2
    tACC           96
    tVHCH           2
    tPHWL         150
    tELWL           0
    tWLWH          40
    tDVWH          40
    tAVWH          40
    tWHEH           0
    tWHDX           0
    tWHAX           0
    tWHWL          20
    tVPWH         200
    tQVVL           0
    tQVBL           0
    tBHWH         200
    tWHGL           0
    tWHGL_status   20
    tVLWH          55
    tWHQV         126
    tWHQV_setting 136
    tWHCH          15
    tWHEL           9
    tWHVL           7
    tVHWL          30
    tCHWL          30
    tPLPH         100
    tPLRH       25000
    tVCCPH     300000
""")

# Table 13: the highest frequency for each latency count.
HIGHEST_MHZ = {
    3: 32.6,
    4: 43.5,
    5: 54.3,
    6: 65.2,
    7: 76.1,
    8: 87.0,
    9: 97.8,
    10: 108.7,
    11: 119.6,
    12: 130.4,
    13: 133.3,
}

# Tables 48, 50 and 56: the bytes at 20h, 24h, 27h, 2Dh and 2Eh, and 135h.
CFI_BY_DENSITY = {
    "256": ("0A", "02", "19", "7F 00", "0F"),
    "512": ("0A", "02", "1A", "FF 00", "1F"),
    "01G": ("0B", "01", "1B", "FF 01", "3F"),
}


def cfi(density, multiplexed):
    buffer_time, buffer_factor, size, blocks, partition_blocks = CFI_BY_DENSITY[density]
    features, page, reads = ("66", "00", "02") if multiplexed else ("E6", "05", "03")
    return cfi_table(
        {
            0x10: "51 52 59 00 02 0A 01 00 00 00 00",
            0x1B: f"17 20 85 95 06 {buffer_time} 0A 00 02 {buffer_factor} 02 00",
            0x27: f"{size} 01 00 0A 00 01 {blocks} 00 04",
            0x10A: f"50 52 49 31 34 {features} 07 00 00 01 33 00 18 90",
            0x118: "02 80 00 03 03 89 00 00 00 00 00 00 10 00 04",
            0x127: f"{page} 03 02 03 07",
            0x12C: f"01 16 00 08 00 11 00 00 01 {partition_blocks} 00 00 04",
            0x139: f"64 00 12 {reads} 0A 00 10 00 10 00",
        }
    )


def part(density, legacy_density, blocks, interface, device_id):
    """Tables 1 and 4."""
    multiplexed = interface == 2
    name = f"MT28GU{density}AAA{interface}"
    legacy = f"PC28F{legacy_density}G18{'A' if multiplexed else 'F'}"
    codes = (f"{name}EGC-0SIT", f"{name}EGC-0AAT", f"{name}EGC", legacy + "E", legacy + "F")
    return Part(
        name,
        G18_MULTIPLEXED if multiplexed else G18,
        device_id,
        (256 * KB,) * blocks,
        AC,
        cfi(density, multiplexed),
        codes if multiplexed else (*codes, f"MT28GU{density}"),
    )


PARTS = [
    part("256", "256", 128, 1, 0x8901),
    part("256", "256", 128, 2, 0x8904),
    part("512", "512", 256, 1, 0x887E),
    part("512", "512", 256, 2, 0x8881),
    part("01G", "00A", 512, 1, 0x88B0),
    part("01G", "00A", 512, 2, 0x88B1),
]
SAMPLES = named(PARTS, "MT28GU256AAA1")
