"""Micron M29EW: the datasheets of 32 to 128 Mbit (rev. B) and of 256 Mbit to 2 Gbit (rev. E)."""

from dataclasses import dataclass, replace

from harness import MS, NS, US, S

from .s29gl import NO_REGION, SMALL_SECTORS, MirrorBit, Model
from .sheet import KB, Time, cfi_table, columns, named


@dataclass(frozen=True, eq=False, kw_only=True)
class M29EW(MirrorBit):
    buffer_times: dict  # by words
    accelerated_buffer: Time
    multi_word_program: Time | None = None
    enhanced_buffer: bool = False


# Figures 6 and 7 test DQ1 in every poll, so it is 0 for as long as an operation runs.
STATUS = {
    "program": "N T 0 - - 0",
    "buffer": "N T 0 - - 0",
    "blank check": "1 T 0 - - 0",
    "erase window": "0 T 0 0 T 0",
    "erase window, other sector": "0 T 0 0 S 0",
    "erase": "0 T 0 1 T 0",
    "erase, other sector": "0 T 0 1 S 0",
    "suspended": "1 S 0 - T -",
    "program in suspend": "N T 0 - S 0",
    "program in suspend, suspended sector": "N T 0 - T 0",
    "buffer abort": "N T 0 - - 1",
    "program failed": "N T 1 - - -",
    "program in suspend failed": "N T 1 - - -",
    "erase failed": "0 T 1 1 T -",
}


def in_us(table):
    return {words: Time(typ * US, most * US) for words, (typ, most) in table.items()}


SMALL_BUFFERS = in_us({16: (70, 200), 32: (85, 200), 128: (160, 710), 256: (284, 1280)})
LARGE_BUFFERS = in_us(
    {32: (270, 716), 64: (310, 900), 128: (375, 1140), 256: (505, 1690), 512: (900, 3016)}
)

M29EW_128 = M29EW(
    simulated=False,
    temporary_unprotect=False,
    vid_autoselect=False,
    package="flash",
    manufacturer_id=0x89,
    status=STATUS | {"erase failed, good sector": "0 T 1 1 S -", "not blank": "- T 1 1 T -"},
    unlock_address_bits=16,
    query_address_bits=16,
    id_address_bits=tuple(range(11)),
    id_at_either_byte=True,
    byte_program=Time(15 * US, 175 * US),
    word_program=Time(15 * US, 175 * US),
    buffer_program=SMALL_BUFFERS[256],
    buffer_times=SMALL_BUFFERS,
    write_buffer_bytes=512,
    enhanced_buffer=True,
    accelerated_program_ps=15 * US,
    accelerated_buffer_ps=160 * US,
    accelerated_buffer=Time(160 * US, 800 * US),
    page_bytes=16,
    sector_erase=Time(S // 2, 4 * S),
    erase_adds_preprogramming=False,
    blank_check_ps=3200 * US,
    cancel_ps=10 * US,
    suspend_ps=20 * US,
    erase_suspend=Time(20 * US, 25 * US),
    program_suspend=Time(20 * US, 25 * US),
    protected_program_ps=0,
    protected_erase_ps=0,
    password_check_ps=1 * US,
    glitch_ps=3 * NS,
    autoselect_in_suspend=True,
    query_in_suspend=True,
    cfi_returns_to_autoselect=True,
    dq7_at_any_address=True,
    bypass_erases=True,
    bypass_buffer=True,
    bypass_in_suspend=True,
    masks_overwrite=True,
    errors_release_ready=True,
    trh_before_any_strobe=True,
)
M29EW_064 = replace(M29EW_128, enhanced_buffer=False, multi_word_program=Time(10 * US, 200 * US))
M29EW_256 = replace(
    M29EW_128,
    status=STATUS | {"erase failed, good sector": "0 T 1 1 T -", "not blank": "0 T 1 1 T -"},
    query_address_bits=8,
    id_address_bits=tuple(range(16)),
    byte_program=Time(210 * US, 456 * US),
    word_program=Time(210 * US, 456 * US),
    buffer_program=LARGE_BUFFERS[512],
    buffer_times=LARGE_BUFFERS,
    write_buffer_bytes=1024,
    enhanced_buffer=False,
    accelerated_program_ps=210 * US,
    accelerated_buffer_ps=900 * US,
    accelerated_buffer=LARGE_BUFFERS[512],
    page_bytes=32,
    sector_erase=Time(800 * MS, 4 * S),
    cancel_ps=0,
    suspend_ps=27 * US,
    erase_suspend=Time(27 * US, 37 * US),
    program_suspend=Time(27 * US, 37 * US),
    resume_to_suspend_ps=500 * US,
)

[BOTH_SHEETS] = columns("""
    tPACC 25
    tOE 25
    tLZ 0
    tOLZ 0
    tHZ 20
    tDF 15
    tOH 0
    tELFL 10
    tELFH 10
    tFLQV 1000
    tFHQV 1000
    tCS 0
    tWP 35
    tDS 30
    tDH 0
    tCH 0
    tWPH 20
    tAS 0
    tAH 45
    tGHWL 0
    tOEH 0
    tBUSY 90
    tWS 0
    tCP 35
    tWH 0
    tCPH 20
    tGHEL 0
    tASO 15
    tAHT 0
    tOEH_polling 20
    tOEPH 20
    tRH 50
    tPHWL 150
    tRP 100
    tRB 0
""")
SMALL_AC, LARGE_AC = columns("""
    tVCS    60000  300000
    tPU     60000  300000
    tVCCPH  60000  300000
    tREADY  25000   32000
    tCEPH      20      30
""")
SMALL_AC |= {"tFLQZ": 1 * US, "tVHHWH": 50 * NS}
LARGE_AC |= {"tPS": 0}


def ac(sheet, cycle_ns):
    return BOTH_SHEETS | sheet | dict.fromkeys(("tRC", "tACC", "tCE", "tWC"), cycle_ns * NS)


def cfi(times, size, buffer, regions, page, flag):
    first, second = (*regions, NO_REGION)[:2]
    return cfi_table({
        0x10: "51 52 59  02 00  40 00  00 00  00 00",
        0x1B: f"27 36 B5 C5  {times}",
        0x27: f"{size}  02 00  {buffer} 00  0{len(regions)}",
        0x2D: f"{first} {second} {NO_REGION} {NO_REGION}",
        0x40: f"50 52 49  31 33  18 02 01 00 08 00 00 {page} B5 C5 {flag} 01",
    })  # fmt: skip


def chip_erase(log2_ms):
    """CFI's: four times the typical time at most."""
    return Time(MS << log2_ms, 4 * MS << log2_ms)


def codes(name, has_leaded_form):
    names = [name, "R" + name[1:]] if name[:2] == "PC" and has_leaded_form else [name]
    return (*(each + packing for each in names for packing in "AB"), *names[1:])


def small(package, density, function, low_vccq=False):
    size, erase, big, region, uniform_ids, boot_id = {
        "032": ("16", 0x0F, 64, "3F 00 00 01", (0x221D, 0x2200), 0x221A),
        "064": ("17", 0x10, 128, "7F 00 00 01", (0x220C, 0x2201), 0x2210),
        "128": ("18", 0x11, 128, "7F 00 00 02", (0x2221, 0x2201), None),
    }[density]
    if function in "TB":
        main = (64 * KB,) * (big - 1)
        sectors = main + SMALL_SECTORS if function == "T" else SMALL_SECTORS + main
        ids = (boot_id, 0x2201 if function == "T" else 0x2200)
        regions = ("07 00 20 00", f"{big - 2:02X} 00 00 01")
    else:
        sectors = ((128 if density == "128" else 64) * KB,) * big
        ids, regions = uniform_ids, (region,)
    last = len(sectors) - 1
    flag, guarded = {
        "B": ("02", (0, 1)),
        "T": ("03", (last - 1, last)),
        "L": ("04", (0,)),
        "H": ("05", (last,)),
    }[function]
    name = f"{package}28F{density}M29EW{function}"
    return Model(
        name + "-1V8" * low_vccq,
        M29EW_128 if density == "128" else M29EW_064,
        0x227E,
        sectors,
        ac(SMALL_AC, (60 if package in ("PC", "PZ") else 70) + 5 * low_vccq),
        cfi(f"04 09 09 {erase:02X}  04 02 03 02", size, "08", regions, "02", flag),
        () if low_vccq else codes(name, density == "128"),
        guarded,
        further_ids=ids,
        indicator=(0x09 if density == "128" else 0x0A) | 0x10 * (function in "HT"),
        chip_erase=chip_erase(erase),
    )


def large(package, density, function):
    size, erase, count, region, second_id = {
        "256": ("19", 0x12, 256, "FF 00 00 02", 0x2222),
        "512": ("1A", 0x13, 512, "FF 01 00 02", 0x2223),
        "00A": ("1B", 0x14, 1024, "FF 03 00 02", 0x2228),
        "00B": ("1C", 0x15, 2048, "FF 07 00 02", 0x2248),
    }[density]
    name = f"{package}28F{density}M29EW{function}"
    flag, guarded = ("05", (count - 1,)) if function == "H" else ("04", (0,))
    return Model(
        name,
        M29EW_256,
        0x227E,
        (128 * KB,) * count,
        ac(LARGE_AC, 100 if package == "PC" else 110),
        cfi(f"09 0A 0A {erase:02X}  01 02 02 02", size, "0A", (region,), "03", flag),
        codes(name, True),
        (0, *guarded) if density == "00B" else guarded,
        further_ids=(second_id, 0x2201),
        indicator=0x19 if function == "H" else 0x09,
        chip_erase=chip_erase(min(erase, 0x14)),  # of one die
    )


PARTS = [
    *(small(package, "032", function) for package in ("JR", "PZ") for function in "HLTB"),
    *(small(package, "064", function) for package in ("JR", "PZ") for function in "HLTB"),
    *(
        small(package, density, function, low_vccq)
        for density, functions in (("064", "HLTB"), ("128", "HL"))
        for low_vccq in (False, True)
        for package in ("JS", "PC")
        for function in functions
    ),
    *(
        large(package, density, function)
        for density in ("256", "512", "00A")
        for package in ("JS", "PC")
        for function in "HL"
    ),
    large("PC", "00B", "H"),
]
# The suites switch the supply with RESET# high, which the larger parts do not allow.
SAMPLES = named(PARTS, "JS28F064M29EWB")
