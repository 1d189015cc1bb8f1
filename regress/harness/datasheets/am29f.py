"""AMD Am29F040B and Am29F016D."""

from dataclasses import replace

from harness import MS, US, S

from .sheet import AMD_STATUS, KB, Family, Part, Time, cfi_table, columns, named

AC_040B = columns("""
    tRC 55 70 90 120 150
    tACC 55 70 90 120 150
    tCE 55 70 90 120 150
    tOE 30 30 35 50 55
    tOEH 0 0 0 0 0
    tOEH_polling 10 10 10 10 10
    tDF 18 20 20 30 35
    tOH 0 0 0 0 0
    tWC 55 70 90 120 150
    tAS 0 0 0 0 0
    tAH 40 45 45 50 50
    tDS 25 30 45 50 50
    tDH 0 0 0 0 0
    tOES 0 0 0 0 0
    tGHWL 0 0 0 0 0
    tCS 0 0 0 0 0
    tCH 0 0 0 0 0
    tWP 30 35 45 50 50
    tWPH 20 20 20 20 20
    tVCS 50000 50000 50000 50000 50000
    tGHEL 0 0 0 0 0
    tWS 0 0 0 0 0
    tWH 0 0 0 0 0
    tCP 30 35 45 50 50
    tCPH 20 20 20 20 20
""")

AC_016D = columns("""
    tRC 70 90
    tACC 70 90
    tCE 70 90
    tOE 40 40
    tOEH 0 0
    tOEH_polling 10 10
    tDF 20 20
    tOH 0 0
    tREADY 20000 20000
    tRP 500 500
    tRH 50 50
    tRB 0 0
    tWC 70 90
    tAS 0 0
    tAH 40 45
    tDS 40 45
    tDH 0 0
    tOES 0 0
    tGHWL 0 0
    tCS 0 0
    tCH 0 0
    tWP 40 45
    tWPH 20 20
    tVCS 50000 50000
    tBUSY 40 40
    tVLHT 4000 4000
    tVIDH 0 0
    tGHEL 0 0
    tWS 0 0
    tWH 0 0
    tCP 40 45
    tCPH 20 20
""")

CFI_016D = cfi_table({
    0x10: "51 52 59  02 00  40 00  00 00  00 00",
    0x1B: "45 55 00 00  03 00 0A 00  05 00 04 00",
    0x27: "15  00 00  00 00  01  1F 00 00 01",
    0x40: "50 52 49  31 31  00 02 04 01 04  00 00 00  00 00 00",
})  # fmt: skip

# The tables leave DQ2 open during a program in suspend, and the figures "DQ2 vs. DQ6" draw it.
AM29_STATUS = AMD_STATUS | {
    "program in suspend": "N T 0 - S",
    "program in suspend, suspended sector": "N T 0 - T",
}

AM29F016D = Family(
    package="tsop40",
    simulated=False,
    manufacturer_id=0x01,
    byte_program=Time(7 * US, 300 * US),
    word_program=None,
    sector_erase=Time(1 * S, 8 * S),
    chip_program_max_ps=43_200 * MS,
    suspend_ps=20 * US,
    protected_program_ps=2 * US,
    protected_erase_ps=100 * US,
    group_sectors=4,
    unlock_address_bits=11,
    query_address_bits=11,
    id_address_bits=(0, 1, 6),
    status=AM29_STATUS,
    autoselect_in_suspend=True,
    cfi_returns_to_autoselect=True,
    trh_before_any_strobe=True,
)
AM29F040B = replace(
    AM29F016D,
    package="flash",
    reset_pin=False,
    ready_pin=False,
    bypass=False,
    group_sectors=1,
    chip_program_max_ps=10_800 * MS,
)

PARTS = [
    Part(
        name := f"Am29F040B-{grade}",
        AM29F040B,
        0xA4,
        (64 * KB,) * 8,
        ac,
        ordering_codes=tuple(name.upper() + code for code in ("PC", "JI", "EE", "FC")),
    )
    for grade, ac in zip((55, 70, 90, 120, 150), AC_040B, strict=True)
] + [
    Part(
        name := f"Am29F016D-{grade}",
        AM29F016D,
        0xAD,
        (64 * KB,) * 32,
        ac,
        cfi=CFI_016D,
        ordering_codes=tuple(name.upper() + code for code in ("EI", "E4F", "SF")),
    )
    for grade, ac in zip((70, 90), AC_016D, strict=True)
]
SAMPLES = named(PARTS, "Am29F040B-90", "Am29F016D-90")
