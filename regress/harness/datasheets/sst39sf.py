"""SST39SF010A, SST39SF020A and SST39SF040."""

from harness import MS, US

from .sheet import KB, Family, Part, Time, columns, named

AC_55, AC_70 = columns("""
    tRC 55 70
    tCE 55 70
    tACC 55 70
    tOE 35 35
    tLZ 0 0
    tOLZ 0 0
    tHZ 20 25
    tDF 20 25
    tOH 0 0
    tAS 0 0
    tAH 30 30
    tCS 0 0
    tWS 0 0
    tCH 0 0
    tWH 0 0
    tOES 0 0
    tOEH 10 10
    tCP 40 40
    tWP 40 40
    tWPH 30 30
    tCPH 30 30
    tDS 40 40
    tDH 0 0
    tIDA 150 150
    tPU 100000 100000
    tVCS 100000 100000
""")
SETTLE_PS = 1 * US

SST = Family(
    package="flash",
    simulated=False,
    reset_pin=False,
    ready_pin=False,
    manufacturer_id=0xBF,
    byte_program=Time(14 * US, 20 * US),
    word_program=None,
    sector_erase=Time(18 * MS, 25 * MS),
    chip_erase=Time(70 * MS, 100 * MS),
    erase_adds_preprogramming=False,
    erase_window_ps=0,
    suspend_ps=0,
    settle_ps=SETTLE_PS,
    bypass=False,
    protected_program_ps=0,
    protected_erase_ps=0,
    unlock_addresses=(0x5555, 0x2AAA),
    unlock_address_bits=15,
    id_address_bits=tuple(range(19)),
    vid_autoselect=False,
    status={"program": "N T - - -", "erase": "0 T - - -"},
    dq7_at_any_address=True,
)

PARTS = [
    Part(
        name := f"SST39SF{density}-{grade}",
        SST,
        device_id,
        (4 * KB,) * (kb // 4),
        ac,
        ordering_codes=(
            f"{name}-4C-NHE",
            f"{name}-4I-TU-T",
            f"{name}-4C-WHE",
            f"{name.removeprefix('SST')}-4C-PHE",
        ),
    )
    for density, device_id, kb in (
        ("010A", 0xB5, 128),
        ("020A", 0xB6, 256),
        ("040", 0xB7, 512),
    )
    for grade, ac in (("55", AC_55), ("70", AC_70))
]
SAMPLES = named(PARTS, "SST39SF040-70")
