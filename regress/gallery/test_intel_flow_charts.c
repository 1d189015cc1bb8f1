/* The flow charts of the J3's datasheet, figures 21 to 29, pass under strict=yes. */
#include "support/host.h"
#include "support/unit.h"

enum { VALUE = 0x1234, BLOCK = 5 };
enum { SR7 = 0x80, SR6 = 0x40, SR2 = 0x04 };

/* ---- Steps that the charts share ---- */

static uint32_t spare_location(const struct host *host)
{
    return sector_address(host, BLOCK + 1) + 64 * host->attempt;
}

static void put_two(const struct host *host, uint32_t address, uint8_t setup, uint16_t data)
{
    put(host, address, setup);
    put(host, address, data);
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
    assert_true(await(host, address, 0, 20 * NORSIM_US));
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
    for (uint32_t block = 0; block < 32; block++)
        ok = !lock_bit(host, block) && ok;
    put(host, table_address(host, 0x55), 0x98);
    ok = (get(host, table_address(host, 0x10)) & 0xFF) == 'Q' && ok;
    for (uint32_t entry = 0; entry <= 0x50; entry++)
        get(host, table_address(host, entry));
    return array_holds(host, ok, spare_location(host), 0xFFFF);
}

/* There is no FFh between the programs. */
static bool program_locations(struct host *host)
{
    bool ok = true;

    for (uint32_t i = 0; ok && i < 20; i++) {
        put_two(host, spare_location(host) + i, i % 2 ? 0x10 : 0x40, VALUE);
        ok = await(host, spare_location(host) + i, 0, program_limit_ps(host));
    }
    return array_holds(host, ok, spare_location(host), VALUE);
}

/* Figure 23 lets the full status check wait until the end of a sequence of programs. */
static bool check_after_several_programs(struct host *host)
{
    const uint32_t first = spare_location(host);

    for (uint32_t address = first; address < first + 3; address++) {
        put_two(host, address, 0x40, VALUE);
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
    const uint32_t count = 32 / host->location_bytes;
    bool ok = true;

    for (uint32_t done = 0; ok && done < 2 * count; done += count) {
        put(host, block, 0xE8);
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

    put_two(host, address, 0x40, VALUE);
    suspend(host, address, SR2);
    assert_true(array_holds(host, true, 0, 0xFFFF));
    put(host, address, 0xD0);
    return array_holds(host, await(host, address, 0, program_limit_ps(host)), address, VALUE);
}

static bool erase_block(struct host *host)
{
    const uint32_t address = sector_address(host, host->part->sector_count - 1);

    put_two(host, address, 0x20, 0xD0);
    return await_erase(host, address);
}

/* Figure 25 reads status at any address. */
static bool poll_at_another_block(struct host *host)
{
    put_two(host, sector_address(host, BLOCK), 0x20, 0xD0);
    return await_erase(host, 0);
}

static bool suspend_erase(struct host *host)
{
    const uint32_t block = sector_address(host, BLOCK);
    const uint32_t address = spare_location(host);

    put_two(host, block, 0x20, 0xD0);
    pause_us(host, 1000);
    suspend(host, block, SR6);
    assert_true(array_holds(host, true, 0, 0xFFFF));
    put_two(host, address, 0x40, VALUE);
    const bool ok = await(host, address, 0, program_limit_ps(host));
    if (host->was_restarted)
        return false;
    put(host, block, 0xD0);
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

static const struct flow_chart charts[] = {
    {"identifier and CFI", 0, 0, identify, NULL},
    {"program", 0, PROGRAMS, program_locations, NULL},
    {"one status check for several programs", 0, PROGRAMS, check_after_several_programs, NULL},
    {"write to buffer", 0, PROGRAMS, program_by_buffer, NULL},
    {"program suspend", 0, PROGRAMS, suspend_program, NULL},
    {"block erase", 0, ERASES, erase_block, NULL},
    {"status at any address", 0, ERASES, poll_at_another_block, NULL},
    {"erase suspend", 0, PROGRAMS | ERASES, suspend_erase, NULL},
    {"set and clear lock bits", 0, 0, set_and_clear_locks, NULL},
    {"locked block", 0, 0, meet_a_locked_block, "protect=5 waive=protected-sector"},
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
