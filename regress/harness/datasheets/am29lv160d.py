"""AMD Am29LV160DT and Am29LV160DB."""

from harness import MS, US, S

from .am29f import AM29_STATUS
from .sheet import BOTTOM_BOOT, TOP_BOOT, Family, Part, Time, cfi_table, columns, named

AC = columns("""
    tRC 70 90 120
    tACC 70 90 120
    tCE 70 90 120
    tOE 30 35 50
    tDF 25 30 30
    tOEH 0 0 0
    tOEH_polling 10 10 10
    tOH 0 0 0
    tREADY 20000 20000 20000
    tRP 500 500 500
    tRH 50 50 50
    tRB 0 0 0
    tELFL 5 5 5
    tELFH 5 5 5
    tFLQZ 25 30 30
    tFHQV 70 90 120
    tWC 70 90 120
    tAS 0 0 0
    tAH 45 45 50
    tDS 35 45 50
    tDH 0 0 0
    tOES 0 0 0
    tGHWL 0 0 0
    tCS 0 0 0
    tCH 0 0 0
    tWP 35 35 50
    tWPH 30 30 30
    tVCS 50000 50000 50000
    tBUSY 90 90 90
    tVLHT 4000 4000 4000
    tVIDH 0 0 0
    tVLHT_protect 1000 1000 1000
    tGHEL 0 0 0
    tWS 0 0 0
    tWH 0 0 0
    tCP 35 35 50
    tCPH 30 30 30
""")

CFI = cfi_table({
    0x10: "51 52 59  02 00  40 00  00 00  00 00",
    0x1B: "27 36 00 00  04 00 0A 00  05 00 04 00",
    0x27: "15  02 00  00 00  04",
    0x2D: "00 00 40 00  01 00 20 00  00 00 80 00  1E 00 00 01",
    0x40: "50 52 49  31 30  00 02 01 01 04  00 00 00",
})  # fmt: skip

AM29LV160D = Family(
    package="tsop48",
    simulated=False,
    manufacturer_id=0x01,
    byte_program=Time(5 * US, 150 * US),
    word_program=Time(7 * US, 210 * US),
    sector_erase=Time(700 * MS, 15 * S),
    chip_program_max_ps=21_600 * MS,
    suspend_ps=20 * US,
    protected_program_ps=1 * US,
    protected_erase_ps=100 * US,
    protect_command_ps=150 * US,
    unprotect_command_ps=15 * MS,
    protect_mode_outlasts_vid=True,
    unlock_address_bits=11,
    query_address_bits=11,
    id_address_bits=(0, 1, 6),
    status=AM29_STATUS,
    autoselect_in_suspend=True,
    cfi_returns_to_autoselect=True,
    cfi_only_at_0=True,
    trh_before_any_strobe=True,
)

PARTS = [
    Part(
        name := f"Am29LV160D{boot}-{grade}",
        AM29LV160D,
        device_id,
        sector_bytes,
        ac,
        cfi=CFI,
        ordering_codes=tuple(name.upper() + code for code in ("EC", "FI", "SE", "WCC")),
    )
    for boot, device_id, sector_bytes in (("T", 0x22C4, TOP_BOOT), ("B", 0x2249, BOTTOM_BOOT))
    for grade, ac in zip((70, 90, 120), AC, strict=True)
]
SAMPLES = named(PARTS, "Am29LV160DB-90")
