"""Each row of the command tables is taken only as printed, and only in the modes that allow it."""

from harness import US, S
from harness.flash import on
from harness.wirings import EACH_FAMILY, EACH_FAMILY_AND_WIDTH, having

PLACE = 0x40000
ERASING, FAILING = 5, 0x777


def rows(flash):
    first, second = flash.unlock_addresses
    unlock = [(first, 0xAA), (second, 0x55)]
    erase = [*unlock, (first, 0x80), *unlock]
    table = {
        "autoselect": [*unlock, (first, 0x90)],
        "program": [*unlock, (first, 0xA0), (PLACE, 0x42)],
        "bypass": [*unlock, (first, 0x20)],
        "chip erase": [*erase, (first, 0x10)],
        "sector erase": [*erase, (PLACE, 0x30)],
        "suspend": [(0, 0xB0)],
        "resume": [(0, 0x30)],
    }
    if not flash.family.bypass:
        del table["bypass"]
    return table | ({"query": [(flash.on_pins(0x55), 0x98)]} if flash.sheet.cfi else {})


def send(flash, writes):
    for write in writes:
        flash.write(*write)
    return flash


def start_afresh(flash):
    flash.pulse_reset().fill(PLACE, flash.erased).wait(US).expect_no_errors()


@on(EACH_FAMILY, simulated=())
def test_no_other_code_is_a_command(flash):
    table = rows(flash)
    at_55 = flash.on_pins(0x55)
    first = flash.unlock_addresses[0]
    query = [0x98] if flash.sheet.cfi else []
    bypass = [0x20] if flash.family.bypass else []
    has_buffer = bool(flash.family.buffer_program)
    mirrorbit = [0x25, 0x88, 0x40, 0x50, 0x60, 0xC0, 0xE0] * has_buffer
    mirrorbit += [0xEB] * bool(flash.family.blank_check_ps)
    others = [0x88] * flash.family.secured_silicon + [0xB9] * flash.family.deep_power_down
    release = [0xAB] * flash.family.deep_power_down
    for before, address, known, warning in (
        (
            [],
            at_55,
            [0xAA, 0xB0, 0x30, *query, 0x60, 0xFF, *[0x29] * has_buffer, *release],
            "unknown-command",
        ),
        (
            table["autoselect"][:2],
            first,
            [0x90, 0xA0, 0x80, *bypass, *mirrorbit, *others],
            "bad-sequence",
        ),
        (table["chip erase"][:5], first, [0x10, 0x30], "bad-sequence"),
    ):
        for code in sorted(set(range(0x100)) - {0xF0, *known}):
            flash.case(f"{code:02X}h after {len(before)} writes")
            send(flash, before).write(address, code).expect_messages(warnings=warning)
        flash.expect_array()


@on(having(EACH_FAMILY_AND_WIDTH, "unlock_address_bits"), simulated=())
def test_every_unlock_address_of_every_command_is_decoded(flash):
    for name, writes in rows(flash).items():
        for index, (address, data) in enumerate(writes):
            if address in flash.unlock_addresses:
                flash.case(f"write {index} of {name}")
                send(flash, writes[:index]).write(address ^ 1, data).expect_array()
                flash.expect_warning("bad-sequence" if index else "unknown-command")


def enter(flash, mode):
    if mode == "suspended":
        flash.suspend_erase(ERASING)
    elif mode == "failed":
        flash.inject("program-fail intact=1").program(FAILING, 0).wait(S)
    elif mode == "protect":
        flash.vid(True, "RESET").write(0, 0x60)
    elif mode != "read":
        send(flash, rows(flash)[mode])


def commands_by_mode(sheet):
    """What each mode takes, apart from the reset command."""
    family = sheet.family
    in_read = {"autoselect", "query", "program", "bypass", "chip erase", "sector erase"}
    modes = {
        "read": in_read,
        "autoselect": in_read if family.autoselect_takes_commands else {"autoselect", "query"},
        "suspended": {"program", "resume"}
        | ({"autoselect"} if family.autoselect_in_suspend else set())
        | ({"query"} if family.query_in_suspend else set())
        | ({"bypass"} if family.bypass_in_suspend else set()),
        "failed": set(),
    }
    if sheet.cfi:
        modes["query"] = {"query", "autoselect"} if family.autoselect_in_query else {"query"}
    if not family.query_in_autoselect:
        modes["autoselect"] -= {"query"}
    if family.protect_command_ps:
        modes["protect"] = set()
    return modes


@on(EACH_FAMILY, simulated=())
def test_the_modes_that_take_each_command(flash):
    for mode, taken in commands_by_mode(flash.sheet).items():
        for name, writes in rows(flash).items():
            flash.case(f"{name} in the mode {mode}")
            enter(flash, mode)
            send(flash, writes).expect_warning("" if name in taken else "wrong-mode")
            start_afresh(flash.vid(False, "RESET") if mode == "protect" else flash)
            flash.erases(ERASING).erase_sector(PLACE).wait(20 * S)


@on(having(EACH_FAMILY, "bypass"), simulated=())
def test_bypass_takes_only_its_own_commands(flash):
    flash.command(0x20)
    erase_setup = {0x80} if flash.family.bypass_erases else set()
    buffer_setup = {0x25} if flash.family.bypass_buffer else set()
    for code in sorted(set(range(0x100)) - {0xA0, 0x90} - erase_setup - buffer_setup):
        flash.case(f"{code:02X}h")
        address = flash.on_pins(0x55) if code == 0x98 else flash.unlock_addresses[0]
        flash.write(address, code).expect_messages(warnings="wrong-mode")
        if code != 0x00 and not (code == 0xF0 and flash.family.f0_leaves_bypass):
            flash.write(0, 0x90).write(0, code).expect_messages(warnings="bad-sequence")
    flash.write(0, 0xA0).write(PLACE, 0x42).expect_busy_for(flash.program_ps())
