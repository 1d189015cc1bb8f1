/* Nothing outlives its cause: a power cut its operation, or any earlier state a restore. */
#include <string.h>

#include "commands.h"
#include "support/catalogue.h"
#include "support/inbox.h"

static inbox box;

/* ---- Injected power cuts ---- */

/* Starts an erase of the sector at 0 that is to be cut, and lets it run for a millisecond. */
static norsim_device *start_doomed_erase(const char *part, const char *fault)
{
    norsim_device *device = open_device(&box, part, "");
    norsim_poke8(device, 0, 0x12);
    assert_true(norsim_inject(device, fault));
    start_sector_erase(device, 0);
    norsim_wait(device, NORSIM_MS);
    return device;
}

static void expect_power_stays_on(norsim_device *device)
{
    norsim_wait(device, LONGEST_ERASE_PS);
    assert_true(norsim_is_powered(device));
}

static void cut_ends_with_its_operation(const struct part *part, uint64_t seed)
{
    const char *fault = seed % 2 ? "power-cut" : "power-cut-after";
    norsim_device *device = start_doomed_erase(part->name, fault);
    assert_true(norsim_inject(device, "clear"));
    expect_power_stays_on(device);
    assert_int_equal(norsim_peek8(device, 0), 0xFF);

    assert_true(norsim_inject(device, fault));
    start_program(device, 0, 0x34);
    assert_true(norsim_set(device, "inject=clear"));
    expect_power_stays_on(device);
    assert_int_equal(norsim_peek8(device, 0), 0x34);
    assert_quiet(&box);
    norsim_close(device);

    if (!nor_part_has(part, NOR_HAS_RESET_PIN))
        return;
    device = start_doomed_erase(part->name, fault);
    norsim_reset(device);
    expect_power_stays_on(device);
    assert_true(program(device, 0x8000, 0));
    expect_power_stays_on(device);
    norsim_close(device);
}

TEST(clear_and_reset_withdraw_a_cut)
{
    for_every_part(2, cut_ends_with_its_operation);
}

TEST(an_abort_by_command_or_vpen_withdraws_a_cut)
{
    norsim_device *device = start_doomed_erase("M29F160BT70", "power-cut");
    norsim_write(device, 0, 0xF0);
    expect_power_stays_on(device);
    norsim_close(device);

    device = start_doomed_erase("28F128J3D-75", "power-cut");
    norsim_set_pin(device, NORSIM_VPEN, false);
    expect_power_stays_on(device);
    norsim_close(device);
}

TEST(clear_leaves_a_hung_operation_hung)
{
    norsim_device *device = open_device(&box, "28F128J3D-75", "inject=erase-hang inject=power-cut");
    start_sector_erase(device, 0);
    assert_true(norsim_inject(device, "clear"));
    expect_power_stays_on(device);
    assert_false(norsim_wait_ready(device, NORSIM_MS));
    norsim_close(device);
}

/* The block erase of these datasheets takes 0.6 s and 1 s. */
TEST(a_cut_waits_while_its_erase_is_suspended)
{
    static const struct {
        const char *part;
        uint8_t resume;
        uint64_t half_ps;
    } cases[] = {{"M29F160BT70", 0x30, 300 * NORSIM_MS}, {"28F128J3D-75", 0xD0, 500 * NORSIM_MS}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        norsim_device *device = start_doomed_erase(cases[i].part, "power-cut");
        norsim_wait(device, 99 * NORSIM_MS);
        norsim_write(device, 0, 0xB0);
        expect_power_stays_on(device);
        assert_true(program(device, 0x20000, 0));
        norsim_write(device, 0, cases[i].resume);
        norsim_wait(device, cases[i].half_ps - 101 * NORSIM_MS);
        assert_true(norsim_is_powered(device));
        norsim_wait(device, 2 * NORSIM_MS);
        assert_false(norsim_is_powered(device));
        norsim_close(device);
    }
}

TEST(a_cut_in_one_die_survives_the_work_of_another)
{
    norsim_device *device = start_doomed_erase("28F256J3D-95", "power-cut");
    norsim_wait(device, 400 * NORSIM_MS);
    assert_true(norsim_inject(device, "power-cut"));
    start_sector_erase(device, 0x800000);
    norsim_wait(device, 100 * NORSIM_MS);
    assert_false(norsim_is_powered(device));
    norsim_close(device);
}

/* ---- Snapshots ---- */

/* Time goes on through a restore. */
static bool names_a_time(const char *text)
{
    return strstr(text, " ns ") != NULL;
}

/* Sends seeded commands and reads, and returns a digest of all that the host could see. */
static uint64_t play(norsim_device *device, uint64_t seed, unsigned steps)
{
    uint64_t digest = 0;
    uint64_t start_ps = norsim_now(device);
    uint64_t warnings = norsim_get_status(device).warnings;
    rng random = {seed};
    for (unsigned step = 0; step < steps; step++) {
        norsim_status status = norsim_get_status(device);
        digest_text(&digest, status.state);
        digest_text(&digest, status.command);
        digest_number(&digest, status.warnings - warnings);
        if (status.warnings > warnings)
            digest_text(&digest,
                        names_a_time(box.problem.text) ? box.problem.id : box.problem.text);
        digest_number(&digest, norsim_operation_failed(device));
        digest_number(&digest, norsim_now(device) - start_ps);
        uint32_t address = send_any_command(device, &random);
        for (unsigned reads = rng_below(&random, 4); reads > 0; reads--)
            digest_number(&digest, norsim_read(device, address));
    }
    return digest;
}

static void restore_erases_history(const struct part *part, uint64_t seed)
{
    norsim_device *device = open_device(
        &box, part->name, "erase_speedup=20000 busy=random undefined=random message_limit=100000");
    play(device, seed + 100, 10);
    norsim_snapshot *snapshot = norsim_snapshot_take(device);
    uint64_t digests[4];
    for (unsigned round = 0; round < COUNT_OF(digests); round++) {
        play(device, seed * 7 + round, 5 * round);
        assert_true(norsim_snapshot_restore(device, snapshot));
        norsim_wait(device, NORSIM_MS);
        digests[round] = play(device, seed, 30);
        assert_int_equal(digests[round], digests[0]);
    }
    norsim_snapshot_free(snapshot);
    norsim_close(device);
}

TEST(nothing_from_before_a_restore_shows_after_it)
{
    for_every_part(6, restore_erases_history);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clear_and_reset_withdraw_a_cut),
        cmocka_unit_test(an_abort_by_command_or_vpen_withdraws_a_cut),
        cmocka_unit_test(clear_leaves_a_hung_operation_hung),
        cmocka_unit_test(a_cut_waits_while_its_erase_is_suspended),
        cmocka_unit_test(a_cut_in_one_die_survives_the_work_of_another),
        cmocka_unit_test(nothing_from_before_a_restore_shows_after_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
