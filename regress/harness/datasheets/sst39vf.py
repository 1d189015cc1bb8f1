"""SST39VF1601C and SST39VF1602C (DS20005018B)."""

from dataclasses import dataclass

from harness import MS, US

from .sheet import BOTTOM_BOOT, KB, TOP_BOOT, Family, Part, Time, cfi_table, columns, named


@dataclass(frozen=True, eq=False)
class BlockPart(Part):
    block_bytes: tuple = ()


[AC] = columns("""
    tRC 70
    tCE 70
    tACC 70
    tOE 35
    tLZ 0
    tOLZ 0
    tHZ 20
    tDF 20
    tOH 0
    tRP 500
    tRH 50
    tREADY 20_000
    tREADY_chip 50_000_000
    tAS 0
    tAH 30
    tCS 0
    tWS 0
    tCH 0
    tWH 0
    tOES 0
    tOEH 10
    tCP 40
    tWP 40
    tWPH 30
    tCPH 30
    tDS 30
    tDH 0
    tIDA 150
    tBUSY 90
    tRB 0
    tWPS 1000
    tWPHD 1000
    tPU 100_000
    tVCS 100_000
""")
SETTLE_PS = 1 * US
BLOCK_ERASE = Time(18 * MS, 25 * MS)

# The security ID, in word addresses
FACTORY_WORDS, USER_WORDS, LOCK_STATUS = range(0x08), range(0x08, 0x88), 0xFF

CFI = cfi_table({
    0x10: "51 52 59  02 00  00 00  00 00  00 00",
    0x1B: "27 36 00 00  03 00 04 05  01 00 01 01",
    0x27: "15  01 00  00 00  05",
    0x2D: "00 00 40 00  01 00 20 00  00 00 80 00  1E 00 00 01",
})  # fmt: skip

SST39VF = Family(
    package="flash",
    simulated=False,
    manufacturer_id=0xBF,
    byte_program=None,
    word_program=Time(7 * US, 10 * US),
    sector_erase=Time(18 * MS, 25 * MS),
    sector_erase_code=0x50,
    chip_erase=Time(40 * MS, 50 * MS),
    erase_adds_preprogramming=False,
    erase_window_ps=0,
    suspend_ps=20 * US,
    settle_ps=SETTLE_PS,
    bypass=False,
    query_in_autoselect=False,
    protected_program_ps=0,
    protected_erase_ps=0,
    unlock_address_bits=11,
    query_address_bits=11,
    id_address_bits=tuple(range(20)),
    vid_autoselect=False,
    temporary_unprotect=False,
    cfi_only_at_0=True,
    trh_before_any_strobe=True,
    status={
        "program": "N T - - S",
        "erase": "0 T - - T",
        "erase, other sector": "0 T - - S",
        "suspended": "1 1 - - T",
        "program in suspend": "N T - - -",
    },
)

PARTS = [
    BlockPart(
        name := f"SST39VF{model}C-70",
        SST39VF,
        device_id,
        (4 * KB,) * 512,
        AC,
        CFI,
        (
            *(f"{name}-4{heat}-{package}" for heat in "CI" for package in ("EKE", "B3KE", "MAQE")),
            f"{name.removeprefix('SST')}-4C-EKE",
        ),
        tuple(guarded),
        block_bytes=blocks,
    )
    for model, device_id, blocks, guarded in (
        ("1601", 0x234F, BOTTOM_BOOT, range(4)),
        ("1602", 0x234E, TOP_BOOT, range(508, 512)),
    )
]
SAMPLES = named(PARTS, "SST39VF1601C-70")
