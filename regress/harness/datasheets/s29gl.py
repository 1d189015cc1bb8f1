"""Spansion S29GL032N and S29GL064N (001-98525), and S29GL128N to S29GL512N (002-01522)."""

from dataclasses import dataclass, replace

from harness import MS, NS, US, S

from .sheet import KB, Family, Part, Time, cfi_table, columns, named


@dataclass(frozen=True, eq=False, kw_only=True)
class MirrorBit(Family):
    accelerated_program_ps: int
    accelerated_buffer_ps: int
    erase_suspend: Time
    program_suspend: Time
    acc_shares_wp: bool = True
    password_check_ps: int = 2 * US


@dataclass(frozen=True, eq=False)
class Model(Part):
    further_ids: tuple = ()
    indicator: int = 0
    chip_erase: Time | None = None


# Here the rows have a sixth letter, for DQ1.
STATUS = {
    "program": "N T 0 - S 0",
    "erase window": "0 T 0 0 T -",
    "erase window, other sector": "0 T 0 0 S -",
    "erase": "0 T 0 1 T -",
    "erase, other sector": "0 T 0 1 S -",
    "suspended": "1 S 0 - T -",
    "program in suspend": "N T 0 - S -",
    "program in suspend, suspended sector": "N T 0 - T -",
    "program failed": "N T 1 - S 0",
    "program in suspend failed": "N T 1 - - -",
    "erase failed": "0 T 1 1 T -",
    "erase failed, good sector": "0 T 1 1 S -",
    "buffer": "N T 0 - - 0",
    "buffer abort": "N T 0 - - 1",
}

GL064N = MirrorBit(
    simulated=False,
    temporary_unprotect=False,
    package="flash",
    manufacturer_id=0x01,
    status=STATUS,
    unlock_address_bits=12,
    query_address_bits=8,
    id_address_bits=(0, 1, 2, 3, 6),
    # Each maximum is CFI's: 128 us, times 8 or times 32.
    byte_program=Time(60 * US, 128 * 8 * US),
    word_program=Time(60 * US, 128 * 8 * US),
    buffer_program=Time(240 * US, 128 * 32 * US),
    page_bytes=16,
    query_in_suspend=True,
    byte_unlock_is_narrower=True,
    write_buffer_bytes=32,
    accelerated_program_ps=54 * US,
    accelerated_buffer_ps=200 * US,
    sector_erase=Time(S // 2, 7 * S // 2),
    suspend_ps=5 * US,
    erase_suspend=Time(5 * US, 20 * US),
    program_suspend=Time(20 * US, 20 * US),
    protected_program_ps=1 * US,
    protected_erase_ps=100 * US,
    glitch_ps=3 * NS,
    autoselect_in_suspend=True,
    trh_before_any_strobe=True,
)
GL064N_X16 = replace(GL064N, byte_program=None, acc_shares_wp=False, ready_pin=False)
GL128N = replace(
    GL064N,
    accelerated_buffer_ps=16 * 13_500 * NS,
    program_suspend=Time(5 * US, 15 * US),
    resume_to_suspend_ps=5 * MS,
    bypass_erases=True,
    glitch_ps=5 * NS,
)

[EVERY_GRADE] = columns("""
    tDF 20
    tOH 0
    tOEH 0
    tOEH_polling 10
    tREADY 20000
    tRP 500
    tRH 50
    tRB 0
    tAS 0
    tASO 15
    tAH 45
    tAHT 0
    tDH 0
    tCEPH 20
    tOEPH 20
    tGHWL 0
    tCS 0
    tCH 0
    tWP 35
    tWPH 30
    tVCS 50000
    tGHEL 0
    tWS 0
    tWH 0
    tCP 35
""")
SMALL_90, SMALL_110 = columns("""
    tRC    90  110
    tACC   90  110
    tCE    90  110
    tPACC  25   30
    tOE    25   30
    tWC    90  110
    tDS    35   35
    tBUSY  90  110
    tCPH   25   25
    tPU 50000 50000
""")
LARGE_90, LARGE_100, LARGE_110, LARGE_110_LOW_VIO = columns("""
    tRC    90  100  110  110
    tACC   90  100  110  110
    tCE    90  100  110  110
    tPACC  25   25   25   30
    tOE    25   25   35   35
    tOE_polling  35  35  35  45
    tWC    90  100  110  110
    tDS    45   45   45   45
    tBUSY  90   90   90   90
    tCPH   30   30   30   30
    tCEH   35   35   35   35
""")

NO_REGION = "00 00 00 00"
SMALL_SECTORS = (8 * KB,) * 8


def cfi(size, interface, regions, flag):
    first, second = (*regions, NO_REGION)[:2]
    return cfi_table({
        0x10: "51 52 59  02 00  40 00  00 00  00 00",
        0x1B: "27 36 00 00  07 07 0A 00  03 05 04 00",
        0x27: f"{size}  {interface} 00  05 00  0{len(regions)}",
        0x2D: f"{first} {second} {NO_REGION} {NO_REGION}",
        0x40: f"50 52 49  31 33  10 02 01 00 08 00 00 02 B5 C5 {flag} 01",
    })  # fmt: skip


def codes(density, speed, model, packages):
    whole = [f"S29GL{density}N{speed}{package}I{model}" for package in packages]
    return (*whole, *(code + "0" for code in whole), whole[-1].removeprefix("S29"))


def small(density, model):
    size, big, uniform_id, boot_id, uniform_region, boot_region, chip_erase = {
        "032": ("16", 64, (0x221D, 0x2200), 0x221A, "3F", "3E", Time(32 * S, 64 * S)),
        "064": ("17", 128, (0x220C, 0x2201), 0x2210, "7F", "7E", Time(64 * S, 128 * S)),
    }[density]
    speed, ac = ("11", SMALL_110) if model[0] == "V" else ("90", SMALL_90)
    is_x16, guards_top = model[1] in "67", model[1] in "136"
    if model in ("03", "04"):
        large = (64 * KB,) * (big - 1)
        sectors = large + SMALL_SECTORS if guards_top else SMALL_SECTORS + large
        ids, flag = (boot_id, 0x2200 + guards_top), "03" if guards_top else "02"
        regions = ("07 00 20 00", f"{boot_region} 00 00 01")
        guarded = (len(sectors) - 2, len(sectors) - 1) if guards_top else (0, 1)
    else:
        sectors, regions = (64 * KB,) * big, (f"{uniform_region} 00 00 01",)
        ids, flag = (0x2213, 0x2201) if is_x16 else uniform_id, "05" if guards_top else "04"
        guarded = (big - 1,) if guards_top else (0,)
    packages = ("TF",) if is_x16 else ("TF", "DF", *["BF"] * (len(regions) - 1), "FF")
    return Model(
        f"S29GL{density}N{speed}-{model}",
        GL064N_X16 if is_x16 else GL064N,
        0x227E,
        sectors,
        EVERY_GRADE | ac,
        cfi(size, "01" if is_x16 else "02", regions, flag),
        codes(density, speed, model, packages),
        guarded,
        further_ids=ids,
        indicator=0x1A if guards_top else 0x0A,
        chip_erase=chip_erase,
    )


def large(density, speed, model, ac):
    size, count, second_id, region, chip_erase = {
        "128": ("18", 128, 0x2221, "7F 00 00 02", Time(64 * S, 256 * S)),
        "256": ("19", 256, 0x2222, "FF 00 00 02", Time(128 * S, 512 * S)),
        "512": ("1A", 512, 0x2223, "FF 01 00 02", Time(256 * S, 1024 * S)),
    }[density]
    guards_top = model[1] == "1"
    return Model(
        f"S29GL{density}N{speed}-{model}",
        GL128N,
        0x227E,
        (128 * KB,) * count,
        EVERY_GRADE | ac,
        cfi(size, "02", (region,), "05" if guards_top else "04"),
        codes(density, speed, model, ("TA", "TF", "FA", "FF")),
        (count - 1,) if guards_top else (0,),
        further_ids=(second_id, 0x2201),
        indicator=0x18 if guards_top else 0x08,
        chip_erase=chip_erase,
    )


PARTS = [
    *(
        small(density, m)
        for density in ("032", "064")
        for m in ("01", "02", "03", "04", "V1", "V2")
    ),
    *(small("064", model) for model in ("06", "07", "V6", "V7")),
    *(
        large(density, speed, supply + end, ac)
        for density in ("128", "256", "512")
        for speed, supply, ac in (
            ("90", "R", LARGE_90),
            ("10", "0", LARGE_100),
            ("11", "0", LARGE_110),
            ("11", "V", LARGE_110_LOW_VIO),
        )
        if (density, speed) != ("512", "90")
        for end in "12"
    ),
]
SAMPLES = named(PARTS, "S29GL064N90-04", "S29GL128N10-01")
