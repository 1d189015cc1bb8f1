"""Spansion S29JL064J (S29JL064J_00 revision 05)."""

from harness import MS, US, S

from .am29f import AM29_STATUS
from .sheet import KB, Family, Part, Time, cfi_table, columns, named

AC = columns("""
    tRC 55 60 70
    tACC 55 60 70
    tCE 55 60 70
    tOE 25 25 30
    tDF 16 16 16
    tOH 0 0 0
    tOEH 0 0 0
    tOEH_polling 5 5 10
    tREADY 35000 35000 35000
    tRP 500 500 500
    tRH 50 50 50
    tRB 0 0 0
    tELFL 5 5 5
    tELFH 5 5 5
    tFLQZ 16 16 16
    tFHQV 55 60 70
    tWC 55 60 70
    tAS 0 0 0
    tASO 15 15 15
    tAH 30 35 40
    tAHT 0 0 0
    tDS 30 35 40
    tDH 0 0 0
    tOEPH 20 20 20
    tCEPH 25 25 30
    tGHWL 0 0 0
    tCS 0 0 0
    tCH 0 0 0
    tWP 25 25 30
    tWPH 25 25 30
    tSR/W 0 0 0
    tVCS 50000 50000 50000
    tBUSY 90 90 90
    tVLHT 4000 4000 4000
    tVLHT_protect 1000 1000 1000
    tVIDH 4000 4000 4000
    tGHEL 0 0 0
    tWS 0 0 0
    tWH 0 0 0
    tCP 25 25 40
    tCPH 25 25 30
""")
ACCELERATED_PROGRAM = Time(4 * US, 70 * US)

# The first sector of each bank, and of each protection group
BANKS = (0, 23, 71, 119)
GROUPS = (*range(9), *range(11, 132, 4), *range(134, 142))

FURTHER_IDS = {0x0E: 0x2202, 0x0F: 0x2201}
INDICATOR, NOT_LOCKED, CUSTOMER_LOCKED, FACTORY_LOCKED = 0x03, 0x01, 0x41, 0x81
SERIAL_NUMBER_WORDS = 16

CFI = cfi_table({
    0x10: "51 52 59  02 00  40 00  00 00  00 00",
    0x1B: "27 36 00 00  03 00 09 0F  04 00 04 00",
    0x27: "17  02 00  00 00  03",
    0x2D: "07 00 20 00  7D 00 00 01  07 00 20 00  00 00 00 00",
    0x40: "50 52 49  31 33  0C 02 01 01 04  77 00 00  85 95  01 00",
    0x57: "04  17 30 30 17",
})  # fmt: skip

S29JL064J = Family(
    package="flash",
    simulated=False,
    manufacturer_id=0x01,
    bank_starts=BANKS,
    group_starts=GROUPS,
    secured_silicon=True,
    byte_program=Time(6 * US, 80 * US),
    word_program=Time(6 * US, 80 * US),
    sector_erase=Time(S // 2, 5 * S),
    suspend_ps=35 * US,
    protected_program_ps=1 * US,
    protected_erase_ps=3 * MS,
    protect_command_ps=150 * US,
    unprotect_command_ps=15 * MS,
    protect_mode_outlasts_vid=True,
    unlock_address_bits=11,
    query_address_bits=11,
    id_address_bits=(0, 1, 2, 3, 6),
    status=AM29_STATUS,
    autoselect_in_suspend=True,
    trh_before_any_strobe=True,
)

PARTS = [
    Part(
        name := f"S29JL064J{grade}",
        S29JL064J,
        0x227E,
        (*[8 * KB] * 8, *[64 * KB] * 126, *[8 * KB] * 8),
        ac,
        CFI,
        (*(name + code for code in ("TFI00", "TFI000", "BHI00", "BHI003")), f"{name[3:]}TFI00"),
        (0, 1, 140, 141),
    )
    for grade, ac in zip((55, 60, 70), AC, strict=True)
]
SAMPLES = named(PARTS, "S29JL064J70")
