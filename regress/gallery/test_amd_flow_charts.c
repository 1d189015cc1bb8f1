/* The flow charts and command sequences of the AMD-style datasheets pass under strict=yes. */
#include "support/driver.h"
#include "support/host.h"
#include "support/unit.h"

enum { VALUE = 0x1234, SECTOR = 4 };

/* ---- Steps that the charts share ---- */

static uint32_t spare_location(const struct host *host)
{
    return sector_address(host, SECTOR + 3) + 512 * host->attempt;
}

static bool holds(const struct host *host, uint32_t address, uint16_t data)
{
    return get(host, address) == (data & host->erased);
}

/* An SST39SF gives no sign of a failure, so several locations are read back. */
static bool is_blank(const struct host *host, uint32_t sector)
{
    for (uint32_t i = 0; i < 32; i++)
        if (!holds(host, sector_address(host, sector) + i, 0xFFFF))
            return false;
    return true;
}

static bool program_after_setup(struct host *host, uint32_t address, uint16_t data)
{
    put(host, address, data);
    return await(host, address, data, program_limit_ps(host)) && holds(host, address, data);
}

static bool program_at(struct host *host, uint32_t address, uint16_t data)
{
    put_command(host, 0xA0);
    return program_after_setup(host, address, data);
}

static void start_erase(const struct host *host, uint32_t sector)
{
    /* An M29EW would skip a blank sector. */
    norsim_poke8(host->device, norsim_sector_start(host->device, sector), 0);
    put_command(host, 0x80);
    put_unlock(host);
    put(host, sector_address(host, sector), sector_erase_code(host->part));
}

static uint64_t limit_of_sectors_ps(const struct host *host, uint32_t first, uint32_t count)
{
    uint64_t limit_ps = 0;

    for (uint32_t sector = first; sector < first + count; sector++)
        limit_ps += erase_limit_ps(host->part, norsim_sector_size(host->device, sector));
    return limit_ps;
}

static bool await_erase(struct host *host, uint32_t first, uint32_t count)
{
    return await(host, sector_address(host, first), 0xFFFF,
                 limit_of_sectors_ps(host, first, count)) &&
           is_blank(host, first);
}

static uint16_t toggling(const struct host *host, uint32_t address)
{
    const uint16_t first = get(host, address);

    return first ^ get(host, address);
}

/* Leaves bypass or a protection command set, unless RESET# has done so. */
static bool leave(const struct host *host, bool ok)
{
    if (!host->was_restarted) {
        put(host, 0, 0x90);
        put(host, 0, 0x00);
    }
    return ok;
}

/* Leaves secured silicon, HiddenROM, or a protection mode of the burst part. */
static bool leave_by_long_command(const struct host *host, bool ok)
{
    if (!host->was_restarted) {
        put_command(host, 0x90);
        put(host, 0, 0x00);
    }
    return ok;
}

static void high_voltage(const struct host *host, const char *pin, bool on)
{
    pause_us(host, 5);
    assert_true(norsim_high_voltage(host->device, norsim_now(host->device), pin, on));
    pause_us(host, 5);
}

/* ---- Identification ---- */

static bool shows_manufacturer(const struct host *host)
{
    return (get(host, 0) & 0xFF) == host->part->manufacturer_id;
}

static bool read_ids(const struct host *host)
{
    put_command(host, 0x90);
    pause_us(host, 1);
    const bool ok = shows_manufacturer(host);
    get(host, table_address(host, 1));
    for (unsigned word = 1; word < host->part->device_id.length; word++)
        get(host, table_address(host, 0x0D + word));
    return ok;
}

static bool identify(struct host *host)
{
    bool ok = read_ids(host);

    put(host, 0, 0xF0);
    pause_us(host, 1);
    ok = read_ids(host) && ok;
    put_command(host, 0xF0);
    pause_us(host, 1);
    return ok && is_blank(host, SECTOR);
}

static bool identify_by_vid(struct host *host)
{
    high_voltage(host, "A9", true);
    const bool ok = shows_manufacturer(host);
    high_voltage(host, "A9", false);
    return ok && is_blank(host, SECTOR);
}

/* Twenty-three sectors lie within the first bank of each part that has banks. */
static bool list_protected_sectors(struct host *host)
{
    bool ok = read_ids(host);

    for (uint32_t sector = 0; sector < 23 && sector < host->part->sector_count; sector++)
        ok = !(get(host, sector_address(host, sector) + table_address(host, 2)) & 1) && ok;
    put(host, 0, 0xF0);
    return ok;
}

/* Drivers copy the whole range, with the entries that the table skips. */
static bool copy_cfi_table(struct host *host)
{
    uint8_t table[0x51];

    put(host, table_address(host, 0x55), 0x98);
    for (uint32_t entry = 0x10; entry < sizeof table; entry++)
        table[entry] = (uint8_t)get(host, table_address(host, entry));
    put(host, 0, 0xF0);
    return table[0x10] == 'Q' && table[0x13] == 2 && is_blank(host, SECTOR);
}

/* ---- Programs ---- */

/* Zeros leave a failed program the most bits to get wrong, and only those bits tell on an SST. */
static bool program_locations(struct host *host)
{
    const uint32_t address = spare_location(host);

    return program_at(host, address, 0) && program_at(host, address + 1, 0x80A5) &&
           program_at(host, address + 2, 0xFF7F);
}

/* The loop of "Toggle Bit Algorithm" reads once, and compares with the read before. */
static bool toggles_until_done(const struct host *host, uint32_t address)
{
    const uint16_t dq5 = nor_part_has(host->part, NOR_QUIRK_NO_DQ5) ? 0 : DQ5;

    for (uint16_t last = get(host, address), next;; last = next) {
        next = get(host, address);
        if (!((last ^ next) & DQ6))
            return true;
        if (next & dq5)
            return !(toggling(host, address) & DQ6);
    }
}

/* "Program Operation" polls until the whole location has its data. */
static bool poll_without_a_pause(struct host *host)
{
    bool ok = true;

    for (uint32_t i = 0; ok && i < 8; i++) {
        const uint32_t address = spare_location(host) + i;
        const uint16_t data = (uint16_t)(i / 2 * DQ5);
        put_command(host, 0xA0);
        put(host, address, data);
        const uint64_t end_ps = norsim_now(host->device) + program_limit_ps(host) + 2 * NORSIM_US;
        ok = i % 2 == 0 || toggles_until_done(host, address);
        while (ok && i % 2 == 0 && !holds(host, address, data))
            ok = norsim_now(host->device) < end_ps;
        norsim_wait(host->device, (uint64_t)host->part->times.settle_ps);
        ok = ok && holds(host, address, data);
    }
    return ok;
}

static bool program_in_bypass(struct host *host)
{
    bool ok = true;

    put_command(host, 0x20);
    for (uint32_t i = 0; ok && i < 3; i++) {
        put(host, 0, 0xA0);
        ok = program_after_setup(host, spare_location(host) + i, (uint16_t)(VALUE << i));
    }
    return leave(host, ok);
}

static bool program_accelerated(struct host *host)
{
    high_voltage(host, "ACC", true);
    if (nor_part_has_any(host->part, NOR_TRAITS(NOR_HAS_BYPASS, NOR_HAS_SHORT_ACC_PROGRAM)))
        put(host, 0, 0xA0);
    else
        put_command(host, 0xA0);
    const bool ok = program_after_setup(host, spare_location(host), VALUE);
    high_voltage(host, "ACC", false);
    return ok;
}

static uint32_t load_buffer(const struct host *host, uint32_t first)
{
    const uint32_t locations = host->part->buffer_bytes / host->location_bytes;
    const uint32_t count = host->location_bytes == 1 && locations > 256 ? 256 : locations;

    put_unlock(host);
    put(host, first, 0x25);
    put(host, first, (uint16_t)(count - 1));
    for (uint32_t i = 0; i < count; i++)
        put(host, first + i, VALUE);
    put(host, first, 0x29);
    return first + count - 1;
}

static bool program_by_buffer(struct host *host)
{
    const uint32_t last = load_buffer(host, spare_location(host));

    return await_buffer(host, last, VALUE) && holds(host, last, VALUE);
}

/* The chart's own way to abort is a write to another sector. */
static bool abort_buffer(struct host *host)
{
    const uint32_t address = spare_location(host);

    put_unlock(host);
    put(host, address, 0x25);
    put(host, address, 3);
    put(host, address, VALUE);
    put(host, sector_address(host, SECTOR), VALUE);
    return !await_buffer(host, address, VALUE) && !host->was_restarted && program_by_buffer(host);
}

static bool suspend_program(struct host *host)
{
    const uint32_t last = load_buffer(host, spare_location(host));

    assert_true(toggling(host, last) & DQ6);
    put(host, 0, 0xB0);
    norsim_wait(host->device, (uint64_t)host->part->times.program_suspend.maximum_ps);
    assert_true(is_blank(host, SECTOR) && read_ids(host));
    put(host, 0, 0xF0);
    put(host, 0, 0x30);
    return await_buffer(host, last, VALUE) && holds(host, last, VALUE);
}

static bool program_by_buffer_in_bypass(struct host *host)
{
    const uint32_t address = spare_location(host);

    put_command(host, 0x20);
    put(host, address, 0x25);
    put(host, address, 0);
    put(host, address, VALUE);
    put(host, address, 0x29);
    const bool ok =
        await(host, address, VALUE, (uint64_t)host->part->times.buffer_program.maximum_ps);
    return leave(host, ok && holds(host, address, VALUE));
}

static bool program_four_locations(struct host *host)
{
    const uint32_t first = spare_location(host);

    put(host, table_address(host, 0x555), 0x56);
    for (uint32_t i = 0; i < 4; i++)
        put(host, first + i, VALUE);
    return await(host, first + 3, VALUE,
                 (uint64_t)host->part->times.multi_word_program.maximum_ps) &&
           holds(host, first, VALUE);
}

/* ---- Erases ---- */

static bool erase_one_sector(struct host *host)
{
    start_erase(host, SECTOR);
    return await_erase(host, SECTOR, 1);
}

static bool erase_block(struct host *host)
{
    put_command(host, 0x80);
    put_unlock(host);
    put(host, sector_address(host, SECTOR), 0x30);
    bool ok = await(host, sector_address(host, SECTOR), 0xFFFF,
                    (uint64_t)host->part->times.block_erase.maximum_ps);
    for (uint32_t sector = SECTOR; ok && sector < SECTOR + 2; sector++)
        ok = is_blank(host, sector);
    return ok;
}

/* DQ3 is read before and after each further sector, to see that the window was open. */
static bool erase_three_sectors(struct host *host)
{
    const uint32_t address = sector_address(host, SECTOR);

    start_erase(host, SECTOR);
    assert_true(toggling(host, address) & DQ6);
    for (uint32_t sector = SECTOR + 1; sector < SECTOR + 3; sector++) {
        assert_false(get(host, address) & DQ3);
        put(host, sector_address(host, sector), 0x30);
        assert_false(get(host, address) & DQ3);
    }
    return await_erase(host, SECTOR, 3);
}

/* The S29GL's chip erase time leaves out preprogramming, which goes at the buffer's rate. */
static uint64_t chip_erase_limit_ps(const struct host *host)
{
    const struct part *part = host->part;
    const uint64_t buffers = part->buffer_bytes ? part->size_bytes / part->buffer_bytes : 0;

    if (part->times.chip_erase.maximum_ps == 0)
        return limit_of_sectors_ps(host, 0, part->sector_count);
    return (uint64_t)part->times.chip_erase.maximum_ps +
           buffers * (uint64_t)part->times.buffer_program.maximum_ps;
}

static bool erase_chip(struct host *host)
{
    put_command(host, 0x80);
    put_command(host, 0x10);
    return await(host, 0, 0xFFFF, chip_erase_limit_ps(host)) && is_blank(host, 0);
}

static bool erase_in_bypass(struct host *host)
{
    put_command(host, 0x20);
    put(host, 0, 0x80);
    put(host, sector_address(host, SECTOR), 0x30);
    return leave(host, await_erase(host, SECTOR, 1));
}

static void suspend_erase(struct host *host)
{
    const uint32_t address = sector_address(host, SECTOR);

    put(host, address, 0xB0);
    assert_true(await(host, address, DQ7, (uint64_t)host->part->times.erase_suspend.maximum_ps));
    assert_int_equal(toggling(host, address) & (DQ6 | DQ2), DQ2);
}

/* The first suspend comes inside the window. */
static bool read_in_erase_suspend(struct host *host)
{
    start_erase(host, SECTOR);
    for (unsigned suspends = 0; suspends < 3; suspends++) {
        suspend_erase(host);
        assert_true(is_blank(host, 0));
        put(host, sector_address(host, SECTOR), 0x30);
        pause_us(host, 5000);
        assert_true(toggling(host, sector_address(host, SECTOR)) & DQ6);
    }
    return await_erase(host, SECTOR, 1);
}

/* Without DQ5, a failure can keep DQ7 wrong, and the reset after that time-out ends the erase. */
static bool program_in_erase_suspend(struct host *host)
{
    if (host->way == BY_DATA_POLLING && nor_part_has(host->part, NOR_QUIRK_NO_DQ5))
        host->way = BY_TOGGLE_BIT;
    start_erase(host, SECTOR);
    pause_us(host, 100);
    assert_true(toggling(host, sector_address(host, SECTOR)) & DQ6);
    suspend_erase(host);
    const bool ok = program_at(host, sector_address(host, 1) + host->attempt, VALUE);
    if (host->was_restarted)
        return false;
    put(host, sector_address(host, SECTOR), 0x30);
    return await_erase(host, SECTOR, 1) && ok;
}

static bool read_another_bank(struct host *host)
{
    start_erase(host, SECTOR);
    assert_true(toggling(host, sector_address(host, SECTOR)) & DQ6);
    assert_true(is_blank(host, host->part->sector_count - 1));
    return await_erase(host, SECTOR, 1);
}

/* norsim_set_pin keeps the setup and hold times that a part may have for WP#. */
static bool program_with_wp_low(struct host *host)
{
    put(host, 0, 0xF0);
    norsim_set_pin(host->device, NORSIM_WP_N, false);
    const bool ok = program_at(host, spare_location(host), VALUE);
    put(host, 0, 0xF0);
    norsim_set_pin(host->device, NORSIM_WP_N, true);
    return ok;
}

/* ---- Protection with a high voltage ---- */

static uint32_t protection_address(const struct host *host, uint32_t sector, uint32_t low_bits)
{
    return sector_address(host, sector) + table_address(host, low_bits);
}

static bool protect_by_vid(struct host *host)
{
    const uint32_t address = protection_address(host, SECTOR, 0x02);
    norsim_pins pins = {.address = address >> host->in_byte_mode,
                        .high = NORSIM_IDLE & ~NORSIM_CE_N};

    if (host->in_byte_mode)
        pins.high &= ~NORSIM_BYTE_N;
    high_voltage(host, "A9", true);
    high_voltage(host, "OE", true);
    const uint64_t start_ps = norsim_now(host->device);
    norsim_set_pins(host->device, start_ps, &pins);
    pins.high &= ~NORSIM_WE_N;
    norsim_set_pins(host->device, start_ps + 5 * NORSIM_US, &pins);
    pins.high |= NORSIM_WE_N;
    norsim_set_pins(host->device, start_ps + 105 * NORSIM_US, &pins);
    pins.high |= NORSIM_CE_N;
    norsim_set_pins(host->device, start_ps + 110 * NORSIM_US, &pins);
    high_voltage(host, "OE", false);
    const bool ok = get(host, address) & 1;
    high_voltage(host, "A9", false);
    put(host, 0, 0xF0);
    return ok;
}

static bool protect_sectors(const struct host *host, uint32_t count)
{
    bool ok = true;

    high_voltage(host, "RESET", true);
    put(host, 0, 0x60);
    for (uint32_t sector = 0; sector < count; sector++) {
        const uint32_t address = protection_address(host, sector, 0x02);
        put(host, address, 0x60);
        norsim_wait(host->device, (uint64_t)host->part->times.protect_ps);
        put(host, address, 0x40);
        ok = get(host, address) & 1 && ok;
    }
    return ok;
}

static bool end_protection(const struct host *host, bool ok)
{
    high_voltage(host, "RESET", false);
    put(host, 0, 0xF0);
    return ok;
}

static bool protect_by_command(struct host *host)
{
    return end_protection(host, protect_sectors(host, 2));
}

static bool unprotect_all(struct host *host)
{
    bool ok = protect_sectors(host, host->part->sector_count);

    put(host, protection_address(host, 0, 0x42), 0x60);
    norsim_wait(host->device, (uint64_t)host->part->times.unprotect_ps);
    for (uint32_t sector = 0; sector < host->part->sector_count; sector++) {
        put(host, protection_address(host, sector, 0x42), 0x40);
        ok = !(get(host, protection_address(host, sector, 0x42)) & 1) && ok;
    }
    return end_protection(host, ok);
}

static bool unprotect_temporarily(struct host *host)
{
    high_voltage(host, "RESET", true);
    start_erase(host, SECTOR);
    const bool ok =
        await_erase(host, SECTOR, 1) && program_at(host, sector_address(host, SECTOR), VALUE);
    high_voltage(host, "RESET", false);
    return ok;
}

/* ---- The S29GL's command sets and secured silicon ---- */

/* In a command set only DQ6 tells of the end. */
static bool await_in_set(struct host *host, uint32_t address, uint64_t limit_ps)
{
    const enum way_to_wait way = host->way;

    host->way = way == BY_DATA_POLLING ? BY_TOGGLE_BIT : way;
    const bool ok = await(host, address, 0, limit_ps);
    host->way = way;
    return ok;
}

static bool program_in_set(struct host *host, uint32_t address, uint16_t data)
{
    put(host, 0, 0xA0);
    put(host, address, data);
    return await_in_set(host, address, program_limit_ps(host));
}

static bool program_and_erase_ppbs(struct host *host)
{
    const uint32_t address = sector_address(host, SECTOR);

    put_command(host, 0xC0);
    if (!program_in_set(host, address, 0) || get(host, address) & 1)
        return leave(host, false);
    put(host, 0, 0x80);
    put(host, 0, 0x30);
    bool ok = await_in_set(host, 0, erase_limit_ps(host->part, 0x10000));
    const uint32_t sectors = host->part->sector_count / nor_part_dies(host->part);
    for (uint32_t sector = 0; ok && sector < sectors; sector++)
        ok = get(host, sector_address(host, sector)) & 1;
    return leave(host, ok);
}

static bool set_dybs_and_ppb_lock(struct host *host)
{
    bool ok = true;

    put_command(host, 0xE0);
    for (uint32_t sector = 0; sector < 32; sector++)
        ok = program_in_set(host, sector_address(host, sector), sector % 2) && ok;
    for (uint32_t sector = 0; sector < 32; sector++)
        ok = (get(host, sector_address(host, sector)) & 1) == sector % 2 && ok;
    leave(host, ok);
    put_command(host, 0x50);
    return leave(host, program_in_set(host, 0, 0) && !(get(host, 0) & 1) && ok);
}

static bool clear_lock_register_bit(struct host *host, uint16_t bit)
{
    put_command(host, 0x40);
    return leave(host, program_in_set(host, 0, (uint16_t)~bit) && !(get(host, 0) & bit));
}

/* Here too, only DQ6 tells of the end. */
static bool passes_blank_check(struct host *host)
{
    static const uint8_t codes[] = {0xEB, 0x76, 0x00, 0x00, 0x29};

    put_unlock(host);
    for (size_t i = 0; i < sizeof codes; i++)
        put(host, sector_address(host, SECTOR), codes[i]);
    return await_in_set(host, 0, (uint64_t)host->part->times.blank_check.maximum_ps);
}

static bool check_blank(struct host *host)
{
    return passes_blank_check(host) && program_at(host, sector_address(host, SECTOR), VALUE) &&
           !passes_blank_check(host) && !host->was_restarted;
}

static bool lock_secured_silicon(struct host *host)
{
    return clear_lock_register_bit(host, 1);
}

static bool use_password(struct host *host)
{
    const uint32_t parts_of_password = 8 / host->location_bytes;
    bool ok = true;

    put_command(host, 0x60);
    for (uint32_t i = 0; ok && i < parts_of_password; i++)
        ok =
            program_in_set(host, i, (uint16_t)(VALUE + i)) && holds(host, i, (uint16_t)(VALUE + i));
    if (!leave(host, ok) || !clear_lock_register_bit(host, 4))
        return false;
    norsim_reset(host->device);
    put_command(host, 0x60);
    put(host, 0, 0x25);
    put(host, 0, 0x03);
    for (uint32_t i = 0; i < parts_of_password; i++)
        put(host, i, (uint16_t)(VALUE + i));
    put(host, 0, 0x29);
    ok = leave(host, await_in_set(host, 0, 2 * NORSIM_US));
    put_command(host, 0x50);
    return leave(host, get(host, 0) & 1 && ok);
}

static uint32_t one_time_start(const struct host *host)
{
    const bool is_at_top = nor_part_has(host->part, NOR_QUIRK_SECURED_AT_TOP);
    return is_at_top ? (host->part->size_bytes - 0x100) / host->location_bytes : 0;
}

static bool use_one_time_area(struct host *host)
{
    const uint32_t start = one_time_start(host);

    put_command(host, 0x88);
    for (uint32_t address = 0; address < table_address(host, 0x80); address++)
        get(host, start + address);
    return leave_by_long_command(
               host, program_at(host, start + table_address(host, 0x40) + host->attempt, VALUE)) &&
           is_blank(host, 0);
}

static bool protect_secured_silicon(struct host *host)
{
    const uint32_t address = one_time_start(host) + table_address(host, 0x02);

    put_command(host, 0x88);
    put(host, 0, 0x60);
    put(host, address, 0x60);
    norsim_wait(host->device, (uint64_t)host->part->times.protect_ps);
    put(host, address, 0x40);
    const bool ok = get(host, address) & 1;
    put(host, 0, 0xF0);
    return leave_by_long_command(host, ok);
}

static bool power_down(struct host *host)
{
    put_command(host, 0xB9);
    norsim_wait(host->device, (uint64_t)host->part->ac[T_DP].ps);
    put(host, 0, 0xAB);
    norsim_wait(host->device, (uint64_t)host->part->ac[T_RDP].ps);
    put_command(host, 0xB9);
    norsim_reset(host->device);
    return is_blank(host, 0);
}

/* ---- The security ID ---- */

static bool use_security_id(struct host *host)
{
    const uint32_t address = 0x08 + host->attempt;

    put_command(host, 0xA5);
    put(host, address, 0);
    if (!await_in_set(host, address, program_limit_ps(host)))
        return false;
    put_command(host, 0x88);
    bool ok = holds(host, address, 0);
    put(host, 0, 0xF0);
    if (!ok)
        return false;
    put_command(host, 0x85);
    put(host, 0, 0);
    ok = await_in_set(host, 0, program_limit_ps(host));
    put_command(host, 0x88);
    ok = !(get(host, 0xFF) & DQ3) && ok;
    put_command(host, 0xF0);
    return ok;
}

/* ---- The protection commands of the burst part ---- */

static bool pulse_and_verify(const struct host *host, uint32_t address, uint8_t start,
                             uint8_t verify, int64_t pulse_ps)
{
    put_command(host, 0x60);
    put(host, address, start);
    norsim_wait(host->device, (uint64_t)pulse_ps);
    put(host, address, verify);
    return leave_by_long_command(host, get(host, address) & 1);
}

static bool pulse_ppbs(struct host *host)
{
    const struct operation_times *times = &host->part->times;
    bool ok = true;

    for (uint32_t sector = 0; sector < host->part->sector_count; sector++)
        ok = pulse_and_verify(host, protection_address(host, sector, 0x02), 0x68, 0x48,
                              times->protect_ps) &&
             ok;
    return !pulse_and_verify(host, 0x42, 0x60, 0x40, times->unprotect_ps) && ok;
}

static bool set_dpb_and_ppb_lock(struct host *host)
{
    const uint32_t address = sector_address(host, SECTOR);

    put_command(host, 0x48);
    put(host, address, 0x01);
    leave_by_long_command(host, true);
    put_command(host, 0x78);
    leave_by_long_command(host, true);
    put_command(host, 0x58);
    return leave_by_long_command(host, (get(host, address) & 3) == 3);
}

static bool program_password_words(struct host *host)
{
    bool ok = true;

    for (uint32_t word = 0; ok && word < 4; word++) {
        put_command(host, 0x38);
        ok = leave_by_long_command(host, program_after_setup(host, word, VALUE));
    }
    return ok;
}

static const struct flow_chart charts[] = {
    {"ID entry and both exits", 0, 0, identify, NULL},
    {"autoselect by VID", NOR_HAS_VID_AUTOSELECT, 0, identify_by_vid, NULL},
    {"sector protection verify", NOR_HAS_ERASE_WINDOW, 0, list_protected_sectors, NULL},
    {"CFI query", NOR_HAS_CFI, 0, copy_cfi_table, NULL},
    {"program", 0, PROGRAMS, program_locations, NULL},
    {"polls as they are drawn", 0, 0, poll_without_a_pause, "program_speedup=8"},
    {"bypass program", NOR_HAS_BYPASS, PROGRAMS, program_in_bypass, NULL},
    {"accelerated program", NOR_HAS_ACC, 0, program_accelerated, NULL},
    {"buffer program", NOR_HAS_BUFFER_PROGRAM, PROGRAMS, program_by_buffer, NULL},
    {"buffer abort", NOR_HAS_BUFFER_PROGRAM, 0, abort_buffer, "waive=buffer-abort"},
    {"bypass buffer", NOR_HAS_BYPASS_BUFFER, PROGRAMS, program_by_buffer_in_bypass, NULL},
    {"quadruple program", NOR_HAS_MULTI_WORD_PROGRAM, PROGRAMS, program_four_locations, NULL},
    {"blank check", NOR_HAS_BLANK_CHECK, 0, check_blank, NULL},
    {"program suspend", NOR_HAS_PROGRAM_SUSPEND, PROGRAMS, suspend_program, NULL},
    {"sector erase", 0, ERASES, erase_one_sector, NULL},
    {"block erase", NOR_HAS_BLOCK_ERASE, 0, erase_block, NULL},
    {"erase with DQ3", NOR_HAS_ERASE_WINDOW, ERASES, erase_three_sectors, NULL},
    {"bypass erase", NOR_HAS_BYPASS_ERASE, ERASES, erase_in_bypass, NULL},
    {"read in suspend", NOR_HAS_ERASE_SUSPEND, ERASES, read_in_erase_suspend, NULL},
    {"program in suspend", NOR_HAS_ERASE_SUSPEND, PROGRAMS | ERASES, program_in_erase_suspend,
     NULL},
    {"read while erasing", NOR_HAS_BANKS, ERASES, read_another_bank, NULL},
    {"program with WP# low", NOR_HAS_WP, 0, program_with_wp_low, NULL},
    {"protect by VID", NOR_HAS_VID_PROTECT, 0, protect_by_vid, NULL},
    {"protect by command", NOR_HAS_COMMAND_PROTECT, 0, protect_by_command, NULL},
    {"unprotect", NOR_HAS_UNPROTECT_ALL, 0, unprotect_all, NULL},
    {"temporary unprotect", NOR_HAS_TEMPORARY_UNPROTECT, 0, unprotect_temporarily, "protect=4"},
    {"PPB set", NOR_HAS_PROTECTION_SETS, PROGRAMS | ERASES, program_and_erase_ppbs, NULL},
    {"DYB and PPB lock sets", NOR_HAS_PROTECTION_SETS, 0, set_dybs_and_ppb_lock, NULL},
    {"lock register", NOR_HAS_PROTECTION_SETS, PROGRAMS, lock_secured_silicon, NULL},
    {"password set", NOR_HAS_PROTECTION_SETS, PROGRAMS, use_password, NULL},
    {"secured silicon", NOR_HAS_SECURED_SILICON, PROGRAMS, use_one_time_area, NULL},
    {"secured silicon protect", NOR_HAS_SECURED_PROTECT, 0, protect_secured_silicon, NULL},
    {"deep power-down", NOR_HAS_POWER_DOWN, 0, power_down, NULL},
    {"HiddenROM", NOR_HAS_HIDDEN_ROM, PROGRAMS, use_one_time_area, NULL},
    {"security ID", NOR_HAS_SECURITY_ID, PROGRAMS, use_security_id, NULL},
    {"PPB pulses", NOR_HAS_PPB, 0, pulse_ppbs, NULL},
    {"DPB and PPB lock", NOR_HAS_DPB, 0, set_dpb_and_ppb_lock, NULL},
    {"password program", NOR_HAS_PASSWORD, PROGRAMS, program_password_words, NULL},
};

static void follow_amd_charts(const struct part *part, uint64_t seed)
{
    /* Ending a hung chip erase fills the whole array with noise, which takes long in a large one.
     */
    const unsigned operations = part->size_bytes <= 2048 * NOR_KIB ? ERASES : 0;

    if (is_intel(part))
        return;
    follow_flow_charts(part, seed, charts, COUNT_OF(charts));
    follow_flow_charts(part, seed,
                       &(struct flow_chart){"chip erase", 0, operations, erase_chip, NULL}, 1);
}

TEST(every_chart_is_quiet_on_every_part)
{
    for_every_part(16, follow_amd_charts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_chart_is_quiet_on_every_part)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
