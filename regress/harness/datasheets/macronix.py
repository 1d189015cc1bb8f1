"""Macronix MX29GL256F (PM1544 rev. 1.5), and MX29LV640ET and EB (PM1328 rev. 1.7)."""

from dataclasses import dataclass

from harness import MS, NS, US, S

from .s29gl import MirrorBit, Model
from .sheet import AMD_STATUS, KB, Family, Time, cfi_table, columns, named


@dataclass(frozen=True, eq=False, kw_only=True)
class BootBlock(Family):
    accelerated_program: Time


# Neither datasheet has Q2 in the table of a program.
STATUS = AMD_STATUS | {"program": "N T 0 - -", "program failed": "N T 1 - -"}
# The MX29GL256F's rows have a sixth letter, for Q1.
STATUS_WITH_Q1 = {row: f"{bits} -" for row, bits in STATUS.items()} | {
    "program": "N T 0 - - 0",
    "program failed": "N T 1 - - 0",
    "buffer": "N T 0 - - 0",
    "buffer abort": "N T 0 - - 1",
}

BOTH_SHEETS = {
    "simulated": False,
    "manufacturer_id": 0xC2,
    "suspend_ps": 20 * US,
    "protected_program_ps": 1 * US,
    "protected_erase_ps": 100 * US,
    "bypass": False,
    "masks_overwrite": True,
    "secured_silicon": True,
    "cfi_only_at_0": True,
    "autoselect_in_query": True,
    "autoselect_in_suspend": True,
    "query_in_suspend": True,
    "trh_before_any_strobe": True,
}
MX29GL256F = MirrorBit(
    **BOTH_SHEETS,
    package="flash",
    status=STATUS_WITH_Q1,
    temporary_unprotect=False,
    query_in_autoselect=False,
    deep_power_down=True,
    unlock_address_bits=16,
    query_address_bits=16,
    id_address_bits=(0, 1, 2, 3, 6),
    page_bytes=16,
    write_buffer_bytes=64,
    byte_program=Time(10 * US, 180 * US),
    word_program=Time(10 * US, 180 * US),
    buffer_program=Time(120 * US, 240 * US),
    accelerated_program_ps=10 * US,
    accelerated_buffer_ps=70 * US,
    sector_erase=Time(S // 2, 7 * S // 2),
    chip_erase=Time(100 * S, 250 * S),
    erase_suspend=Time(20 * US, 20 * US),
    program_suspend=Time(20 * US, 20 * US),
    resume_to_suspend_ps=400 * US,
)
PROGRAM_RESUME_TO_SUSPEND_PS = 5 * US

MX29LV640E = BootBlock(
    **BOTH_SHEETS,
    package="tsop48",
    status=STATUS,
    unlock_address_bits=12,
    query_address_bits=12,
    id_address_bits=(0, 1, 6),
    byte_program=Time(9 * US, 300 * US),
    word_program=Time(11 * US, 360 * US),
    accelerated_program=Time(7 * US, 210 * US),
    sector_erase=Time(S // 2, 2 * S),
    chip_erase=Time(45 * S, 65 * S),
    erase_adds_preprogramming=False,
    resume_to_suspend_ps=4 * MS,
    group_sectors=4,
    protect_command_ps=150 * US,
    unprotect_command_ps=15 * MS,
    protect_mode_outlasts_vid=True,
)


def with_sums(ac, tsrw_ns):
    """The read waveform has Taa follow Tsrw, and the power-up waveform has Tce follow Tvcs."""
    return ac | {"tWHQV_any": tsrw_ns * NS + ac["tACC"], "tPU": ac["tVCS"] + ac["tCE"]}


GL_90, GL_100, GL_110 = columns("""
    tACC 90 100 110
    tPACC 25 25 30
    tCE 90 100 110
    tOE 25 25 30
    tDF 20 20 20
    tOH 0 0 0
    tRC 90 100 110
    tWC 90 100 100
    tAS 0 0 0
    tASO 15 15 15
    tAH 45 45 45
    tAHT 0 0 0
    tDS 30 30 30
    tDH 0 0 0
    tVCS 500000 500000 500000
    tCS 0 0 0
    tCH 0 0 0
    tOES 0 0 0
    tOEH 0 0 0
    tOEH_polling 10 10 10
    tWS 0 0 0
    tWH 0 0 0
    tCP 35 35 35
    tCPH 30 30 30
    tWP 35 35 35
    tWPH 30 30 30
    tBUSY 90 100 110
    tGHWL 0 0 0
    tGHEL 0 0 0
    tRP_busy 10000 10000 10000
    tRP 500 500 500
    tRH 200 200 200
    tRB 0 0 0
    tRB_write 50 50 50
    tREADY 20000 20000 20000
    tELFL 5 5 5
    tELFH 5 5 5
    tFLQZ 30 30 30
    tFHQV 90 90 90
    tDP 20000 20000 20000
    tRDP 200000 200000 200000
""")
[LV_70] = columns("""
    tACC 70
    tCE 70
    tOE 30
    tDF 16
    tOH 0
    tRC 70
    tWC 70
    tAS 0
    tAH 45
    tDS 45
    tDH 0
    tVCS 200000
    tCS 0
    tCH 0
    tOES 0
    tOEH 0
    tOEH_polling 10
    tWS 0
    tWH 0
    tCP 35
    tCPH 30
    tWP 35
    tWPH 30
    tBUSY 70
    tGHWL 0
    tGHEL 0
    tRP_busy 10000
    tRP 500
    tRH 50
    tRB 0
    tRB_write 50
    tREADY 20000
    tVLHT 4000
    tVLHT_protect 1000
    tELFL 5
    tELFH 5
    tFLQZ 30
    tFHQV 70
""")


def gl256f(kind, speed, ac, option):
    guards_top = kind in "HU"
    cfi = cfi_table({
        0x10: "51 52 59  02 00  40 00  00 00  00 00",
        0x1B: "27 36 00 00  03 06 09 13  03 05 03 02",
        0x27: "19  02 00  06 00  01",
        0x2D: "FF 00 00 02" + " 00" * 12,
        0x40: f"50 52 49  31 33  14 02 01 00 08 00 00 02 95 A5 {'05' if guards_top else '04'} 01",
    })  # fmt: skip
    packages = ("XF", "T2", "XG") if option else ()
    return Model(
        f"MX29GL256F{kind}-{speed}",
        MX29GL256F,
        0x227E,
        (128 * KB,) * 256,
        with_sums(ac, 35),
        cfi,
        tuple(f"MX29GL256F{kind}{package}I-{speed}{option}" for package in packages),
        (255,) if guards_top else (0,),
        further_ids=(0x2222, 0x2201),
        indicator=0x19 if guards_top else 0x09,
        chip_erase=MX29GL256F.chip_erase,
    )


def lv640e(boot, device_id, sector_bytes, wp_sectors, flag):
    cfi = cfi_table({
        0x10: "51 52 59  02 00  40 00  00 00  00 00",
        0x1B: "27 36 00 00  04 00 0A 00  05 00 04 00",
        0x27: "17  02 00  00 00  02",
        0x2D: "07 00 20 00  7E 00 00 01" + " 00" * 8,
        0x40: f"50 52 49  31 31  00 02 04 01 04 00 00 00 95 A5 {flag}",
    })  # fmt: skip
    return Model(
        f"MX29LV640E{boot}-70",
        MX29LV640E,
        device_id,
        sector_bytes,
        with_sums(LV_70, 45),
        cfi,
        (f"MX29LV640E{boot}XEI-70G", f"MX29LV640E{boot}TI-70G"),
        wp_sectors,
        indicator=0x08,
    )


# Tables 1-1 and 1-2: the first sector of each group, and the byte address of the security sector.
GROUP_STARTS = {
    "MX29LV640ET-70": [*range(0, 125, 4), *range(127, 135)],
    "MX29LV640EB-70": [*range(9), *range(11, 132, 4)],
}
SECURITY_SECTOR = {"MX29LV640ET-70": 0x7FFF00, "MX29LV640EB-70": 0}

PARTS = [
    *(gl256f(kind, "90", GL_90, "Q") for kind in "HL"),
    *(gl256f(kind, "10", GL_100, None) for kind in "HL"),
    *(gl256f(kind, "11", GL_110, "G") for kind in "UD"),
    lv640e("T", 0x22C9, (64 * KB,) * 127 + (8 * KB,) * 8, (133, 134), "03"),
    lv640e("B", 0x22CB, (8 * KB,) * 8 + (64 * KB,) * 127, (0, 1), "02"),
]
SAMPLES = named(PARTS, "MX29GL256FH-90", "MX29LV640ET-70")
