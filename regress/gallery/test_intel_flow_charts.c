/*
 * The flow charts of the J3's datasheet, figures 21 to 29, and those of the G18's, figures 42 to
 * 54, pass under strict=yes. The P30 follows the G18's.
 */
#include "support/host.h"
#include "support/unit.h"

enum { VALUE = 0x1234, BLOCK = 5 };
enum { SR7 = 0x80, SR6 = 0x40, SR2 = 0x04, SR0 = 0x01 };

/* ---- Steps that the charts share ---- */

static bool has(const struct host *host, enum trait trait)
{
    return nor_part_has(host->part, trait);
}

static uint32_t spare_location(const struct host *host)
{
    return sector_address(host, BLOCK + 1) + 1024 * host->attempt;
}

static void put_two(const struct host *host, uint32_t address, uint8_t setup, uint16_t data)
{
    put(host, address, setup);
    put(host, address, data);
}

static void unlock(const struct host *host, uint32_t address)
{
    if (has(host, NOR_HAS_INSTANT_LOCKS))
        put_two(host, address, 0x60, 0xD0);
}

static void start_word_program(const struct host *host, uint32_t address)
{
    unlock(host, address);
    put_two(host, address, program_code(host->part), VALUE);
}

static void start_erase(const struct host *host, uint32_t address)
{
    unlock(host, address);
    put_two(host, address, 0x20, 0xD0);
}

static void resume(const struct host *host, uint32_t address)
{
    put(host, address, 0xD0);
    if (has(host, NOR_QUIRK_RESUME_KEEPS_MODE))
        put(host, address, 0x70);
}

/* Ends a chart: FFh, and then a read if all has gone well. */
static bool array_holds(const struct host *host, bool ok, uint32_t address, uint16_t data)
{
    put(host, address, 0xFF);
    return ok && get(host, address) == (data & host->erased);
}

static bool await_erase(struct host *host, uint32_t address)
{
    const bool ok = await(host, address, 0, erase_limit_ps(host->part, 0));

    return array_holds(host, ok, address, 0xFFFF);
}

static void suspend(struct host *host, uint32_t address, uint16_t status_bit)
{
    assert_false(get(host, address) & SR7);
    put(host, address, 0xB0);
    assert_true(await(host, address, 0, (uint64_t)host->part->times.erase_suspend.maximum_ps));
    assert_true(get(host, address) & status_bit);
}

static bool lock_bit(const struct host *host, uint32_t block)
{
    return get(host, sector_address(host, block) + table_address(host, 2)) & 1;
}

/* ---- The charts ---- */

static bool identify(struct host *host)
{
    put(host, 0, 0x90);
    bool ok = (get(host, 0) & 0xFF) == 0x89;
    for (uint32_t block = 0; block < 16; block++)
        ok = lock_bit(host, block) == has(host, NOR_HAS_INSTANT_LOCKS) && ok;
    put(host, table_address(host, 0x55), 0x98);
    ok = (get(host, table_address(host, 0x10)) & 0xFF) == 'Q' && ok;
    for (uint32_t entry = 0; entry <= (has(host, NOR_HAS_INSTANT_LOCKS) ? 0x160 : 0x50); entry++)
        get(host, table_address(host, entry));
    return array_holds(host, ok, spare_location(host), 0xFFFF);
}

/* There is no FFh between the programs. */
static bool program_locations(struct host *host)
{
    bool ok = true;

    unlock(host, spare_location(host));
    for (uint32_t i = 0; ok && i < 20; i++) {
        if (is_in_b_half(host->part, i))
            continue;
        put_two(host, spare_location(host) + i,
                i % 2 && has(host, NOR_HAS_VPEN) ? 0x10 : program_code(host->part), VALUE);
        ok = await(host, spare_location(host) + i, 0, program_limit_ps(host));
    }
    return array_holds(host, ok, spare_location(host), VALUE);
}

/* Figure 23 lets the full status check wait until the end of a sequence of programs. */
static bool check_after_several_programs(struct host *host)
{
    const uint32_t first = spare_location(host);

    for (uint32_t address = first; address < first + 3; address++) {
        start_word_program(host, address);
        norsim_wait(host->device, program_limit_ps(host));
        if (!(get(host, address) & SR7)) {
            norsim_reset(host->device);
            return false;
        }
    }
    return array_holds(host, await(host, first + 2, 0, 0), first, VALUE);
}

static bool program_by_buffer(struct host *host)
{
    const uint32_t block = sector_address(host, BLOCK + 1);
    const uint32_t count = host->part->buffer_bytes / host->location_bytes;
    bool ok = true;

    unlock(host, block);
    for (uint32_t done = 0; ok && done < 2 * count; done += count) {
        put(host, block, buffer_code(host->part));
        assert_true(get(host, block) & SR7);
        put(host, block, (uint16_t)(count - 1));
        for (uint32_t i = 0; i < count; i++)
            put(host, spare_location(host) + done + i, VALUE);
        put(host, block, 0xD0);
        ok = await_buffer(host, block, 0);
    }
    return array_holds(host, ok, spare_location(host), VALUE);
}

static bool suspend_program(struct host *host)
{
    const uint32_t address = spare_location(host);

    start_word_program(host, address);
    suspend(host, address, SR2);
    assert_true(array_holds(host, true, 0, 0xFFFF));
    resume(host, address);
    return array_holds(host, await(host, address, 0, program_limit_ps(host)), address, VALUE);
}

static bool erase_block(struct host *host)
{
    const uint32_t address = sector_address(host, host->part->sector_count - 1);

    start_erase(host, address);
    return await_erase(host, address);
}

/* Figure 25 reads status at any address. */
static bool poll_at_another_block(struct host *host)
{
    start_erase(host, sector_address(host, BLOCK));
    return await_erase(host, 0);
}

static bool suspend_erase(struct host *host)
{
    const uint32_t block = sector_address(host, BLOCK);
    const uint32_t address = spare_location(host);

    start_erase(host, block);
    pause_us(host, 1000);
    suspend(host, block, SR6);
    assert_true(array_holds(host, true, 0, 0xFFFF));
    start_word_program(host, address);
    const bool ok = await(host, address, 0, program_limit_ps(host));
    if (host->was_restarted)
        return false;
    resume(host, block);
    return array_holds(host, await_erase(host, block) && ok, address, VALUE);
}

static bool set_and_clear_locks(struct host *host)
{
    const struct operation_times *times = &host->part->times;
    const uint32_t block = sector_address(host, BLOCK);

    put_two(host, block, 0x60, 0x01);
    bool ok = await(host, block, 0, (uint64_t)times->set_lock.maximum_ps);
    put(host, 0, 0x90);
    ok = lock_bit(host, BLOCK) && ok;
    put_two(host, 0, 0x60, 0xD0);
    ok = await(host, 0, 0, (uint64_t)times->clear_locks.maximum_ps) && ok;
    put(host, 0, 0x90);
    return array_holds(host, !lock_bit(host, BLOCK) && ok, block, 0xFFFF);
}

/* The refusal is a warning of its own, which this chart waives. */
static bool meet_a_locked_block(struct host *host)
{
    const uint32_t block = sector_address(host, BLOCK);

    put_two(host, block, 0x20, 0xD0);
    return !await_erase(host, block) && !host->was_restarted && program_locations(host);
}

static bool program_protection_register(struct host *host)
{
    const uint32_t address = table_address(host, 0x85 + host->attempt);

    put_two(host, address, 0xC0, VALUE);
    bool ok = await(host, address, 0, program_limit_ps(host));
    put(host, 0, 0x90);
    for (uint32_t at = table_address(host, 0x80); at < table_address(host, 0x89); at++)
        get(host, at);
    ok = ok && get(host, address) == (VALUE & host->erased);
    return array_holds(host, ok, address, 0xFFFF);
}

/* Figure 50 */
static bool change_instant_locks(struct host *host)
{
    static const struct {
        uint8_t code;
        uint16_t bits;
    } steps[] = {{0xD0, 0}, {0x01, 1}, {0x2F, 3}, {0xD0, 2}};
    const uint32_t block = sector_address(host, host->part->sector_count - 2);
    bool ok = true;

    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        put_two(host, block, 0x60, steps[i].code);
        put(host, block + 2, 0x90);
        ok = (get(host, block + 2) & 3) == steps[i].bits && ok;
    }
    return array_holds(host, ok, block, 0xFFFF);
}

/* False, after a reset, if the buffer is not free within the time. */
static bool await_sr0(struct host *host, uint32_t address, uint64_t limit_ps)
{
    for (unsigned polls = 0; polls <= 10; polls++) {
        if (!(get(host, address) & SR0))
            return true;
        norsim_wait(host->device, limit_ps / 10);
    }
    norsim_reset(host->device);
    return false;
}

/* Figure 46. The data looks like commands, which it must not be taken for after a failure. */
static bool program_in_factory(struct host *host)
{
    const uint32_t first = spare_location(host);
    const uint32_t words = host->part->buffer_bytes / 2;

    norsim_high_voltage(host->device, norsim_now(host->device), "VPP", true);
    unlock(host, first);
    put_two(host, first, 0x80, 0xD0);
    pause_us(host, 5);
    assert_false(get(host, first) & (SR7 | SR0));
    for (uint32_t i = 1; i <= 2 * words; i++) {
        put(host, first, i % 2 ? 0x20 : 0xD0);
        if (i % words == 0 && !await_sr0(host, first, 2 * NORSIM_US * words))
            return false;
    }
    put(host, sector_address(host, BLOCK), 0xFFFF);
    return array_holds(host, await(host, first, 0, 0), first + 2 * words - 1, 0xD0);
}

/* Figures 53 and 54. The block that is not blank is erased, and checked again. */
static bool check_blank(struct host *host)
{
    const uint64_t limit_ps = (uint64_t)host->part->times.blank_check.maximum_ps;
    const uint32_t block = sector_address(host, BLOCK);

    norsim_poke16(host->device, block + 9, 0xFFFE);
    put_two(host, block, 0xBC, 0xD0);
    assert_false(await(host, block, 0, limit_ps) || host->was_restarted);
    start_erase(host, block);
    if (!await_erase(host, block))
        return false;
    put_two(host, block, 0xBC, 0xD0);
    return array_holds(host, await(host, block, 0, limit_ps), block + 9, 0xFFFF);
}

/* Code runs from the first partition, inside a command too, and polls from a third. */
static bool read_while_erasing(struct host *host)
{
    const uint32_t block = 3 * partition_words(host->part);
    const uint32_t other = 5 * partition_words(host->part);

    unlock(host, block);
    put(host, block, 0x20);
    assert_int_equal(get(host, 0x1234), 0xFFFF);
    put(host, block, 0xD0);
    put(host, other, 0x70);
    assert_int_equal(get(host, other) & (SR7 | SR0), SR0);
    for (uint32_t address = 0; address < 100; address++)
        assert_int_equal(get(host, address * 0x1001), 0xFFFF);
    const bool ok = await_erase(host, other);
    return array_holds(host, ok, block, 0xFFFF);
}

static const struct flow_chart charts[] = {
    {"identifier and CFI", 0, 0, identify, NULL},
    {"program", 0, PROGRAMS, program_locations, NULL},
    {"one status check for several programs", 0, PROGRAMS, check_after_several_programs, NULL},
    {"write to buffer", 0, PROGRAMS, program_by_buffer, NULL},
    {"program suspend", 0, PROGRAMS, suspend_program, NULL},
    {"block erase", 0, ERASES, erase_block, NULL},
    {"status at any address", 0, ERASES, poll_at_another_block, NULL},
    {"erase suspend", 0, PROGRAMS | ERASES, suspend_erase, NULL},
    {"set and clear lock bits", NOR_HAS_VPEN, 0, set_and_clear_locks, NULL},
    {"locked block", NOR_HAS_VPEN, 0, meet_a_locked_block, "protect=5 waive=protected-sector"},
    {"block locked at power-up", NOR_HAS_INSTANT_LOCKS, 0, meet_a_locked_block,
     "waive=protected-sector"},
    {"lock operations", NOR_HAS_INSTANT_LOCKS, 0, change_instant_locks, NULL},
    {"factory program", NOR_HAS_FACTORY_PROGRAM, PROGRAMS, program_in_factory, NULL},
    {"blank check", NOR_HAS_BLANK_CHECK, ERASES, check_blank, NULL},
    {"read while erase", NOR_HAS_PARTITIONS, ERASES, read_while_erasing, NULL},
    {"protection register", 0, PROGRAMS, program_protection_register, NULL},
};

static void follow_intel_charts(const struct part *part, uint64_t seed)
{
    if (is_intel(part))
        follow_flow_charts(part, seed, charts, COUNT_OF(charts));
}

TEST(every_chart_is_quiet_on_every_part)
{
    for_every_part(24, follow_intel_charts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_chart_is_quiet_on_every_part)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
