"""What a datasheet's file fills in. The generic suites ask these fields, and never for a name."""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from harness import NS, US

KB = 1024
BOTTOM_BOOT = (16 * KB, 8 * KB, 8 * KB, 32 * KB, *[64 * KB] * 31)
TOP_BOOT = (*[64 * KB] * 31, 32 * KB, 8 * KB, 8 * KB, 16 * KB)

DQ7, DQ6, DQ5, DQ3, DQ2, DQ1, DQ0 = 0x80, 0x40, 0x20, 0x08, 0x04, 0x02, 0x01

# A row of a status table has a letter for each of these bits. N: not the data, T: toggles,
# S: steady, -: the datasheet leaves it open.
STATUS_BITS = (DQ7, DQ6, DQ5, DQ3, DQ2)
FUJITSU_AND_NEC_STATUS = {
    "program": "N T 0 0 1",
    "erase window": "0 T 0 0 T",
    "erase window, other sector": "0 T 0 0 S",
    "erase": "0 T 0 1 T",
    "erase, other sector": "0 T 0 1 S",
    "suspended": "1 1 0 0 T",
    "program in suspend": "N T 0 0 1",
    "program in suspend, suspended sector": "N T 0 0 T",
    "program failed": "N T 1 0 1",
    "program in suspend failed": "N T 1 0 -",
    "erase failed": "0 T 1 1 -",
    "erase failed, good sector": "0 T 1 1 -",
}
AMD_STATUS = {
    "program": "N T 0 - S",
    "erase window": "0 T 0 0 T",
    "erase window, other sector": "0 T 0 0 S",
    "erase": "0 T 0 1 T",
    "erase, other sector": "0 T 0 1 S",
    "suspended": "1 S 0 - T",
    "program in suspend": "N T 0 - -",
    "program in suspend, suspended sector": "N T 0 - -",
    "program failed": "N T 1 - S",
    "program in suspend failed": "N T 1 - -",
    "erase failed": "0 T 1 1 T",
    "erase failed, good sector": "0 T 1 1 S",
}


class Time(NamedTuple):
    typ: int
    max: int


def columns(table):
    """One dictionary of picoseconds for each column of a table in nanoseconds."""
    symbols, *values = zip(*(line.split() for line in table.strip().splitlines()), strict=True)
    return [
        {symbol: round(float(ns) * NS) for symbol, ns in zip(symbols, column, strict=True)}
        for column in values
    ]


def cfi_table(rows):
    return {
        first + offset: value
        for first, values in rows.items()
        for offset, value in enumerate(bytes.fromhex(values))
    }


@dataclass(frozen=True, eq=False, kw_only=True)
class Family:
    """A default is what most of the datasheets say. None or 0 means that there is no such thing."""

    manufacturer_id: int
    package: str  # the script player's socket
    simulated: bool = True  # else only the tests that name it for a simulator leave the C player
    command_set: str = "amd"
    bursts: bool = False  # Fujitsu's kind
    has_wait: bool = False  # Intel's kind
    reset_pin: bool = True
    ready_pin: bool = True
    page_bytes: int = 0
    bank_starts: tuple = (0,)  # in sectors
    status: dict
    unlock_addresses: tuple = (0x555, 0x2AA)
    unlock_address_bits: int
    query_address_bits: int = 0
    id_address_bits: tuple

    byte_program: Time | None
    word_program: Time | None
    buffer_program: Time | None = None  # in the AMD command set; it paces the preprogramming
    write_buffer_bytes: int = 0
    sector_erase: Time
    sector_erase_code: int = 0x30
    erase_adds_preprogramming: bool = True
    chip_program_max_ps: int | None = None  # bounds the preprogramming
    chip_erase: Time | None = None  # if it is not the sum over the sectors
    chip_erase_of_zeros_ps: int | None = None
    erase_window_ps: int = 50 * US
    suspend_ps: int
    resume_to_suspend_ps: int = 0
    abort_ps: int = 0  # F0h aborts an erase, and takes this long over that and over DQ5
    cancel_ps: int = 0  # after a write has cancelled an erase in its window
    blank_check_ps: int = 0  # in the AMD command set; an erase of a blank sector takes no longer
    settle_ps: int = 0  # until the bits below DQ6 are valid after an operation
    glitch_ps: int = 5 * NS

    protected_program_ps: int
    protected_erase_ps: int
    group_sectors: int = 1
    group_starts: tuple = ()  # in sectors, where the groups differ in size
    vid_autoselect: bool = True
    temporary_unprotect: bool = True  # if there is a RESET# pin
    protects_by_vid: bool = False
    protect_command_ps: int | None = None
    unprotect_command_ps: int | None = None
    protect_mode_outlasts_vid: bool = False

    autoselect_takes_commands: bool = False
    autoselect_in_suspend: bool = False
    query_in_suspend: bool = False
    query_in_autoselect: bool = True
    autoselect_in_query: bool = False
    secured_silicon: bool = False
    deep_power_down: bool = False
    byte_unlock_is_narrower: bool = False
    dq7_at_any_address: bool = False
    id_at_either_byte: bool = False
    cfi_returns_to_autoselect: bool = False
    cfi_only_at_0: bool = False
    bypass: bool = True
    bypass_erases: bool = False
    bypass_buffer: bool = False
    bypass_in_suspend: bool = False
    f0_leaves_bypass: bool = False
    masks_overwrite: bool = False
    errors_release_ready: bool = False
    window_restarts_as_we_falls: bool = False
    window_ignores_other_writes: bool = False
    busy_during_reset: bool = False
    trh_before_any_strobe: bool = False

    @property
    def byte_pin(self):
        return bool(self.byte_program and self.word_program)


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    family: Family
    device_id: int
    sector_bytes: tuple
    ac: dict
    cfi: dict | None = None
    ordering_codes: tuple = ()
    wp_sectors: tuple = ()
    max_clock: str = ""  # selects the column, where one name has several
    handshakes: bool = False

    @property
    def sector_starts(self):
        """Byte addresses, with the size of the part as the last."""
        return [0, *accumulate(self.sector_bytes)]


def named(parts, *names):
    return [part for part in parts if part.name in names]
