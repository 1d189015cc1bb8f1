/*
 * The probes of generic drivers pass under strict=yes, and a driver that only looks like one does
 * not. Each probe here makes the bus cycles that its namesake makes, and stops where that would.
 */
#include <stdio.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

static inbox box;

/* ---- A board, and what a driver guesses about it ---- */

struct board {
    const struct part *part;
    norsim_map *map;
    unsigned chips;
    unsigned bus_bytes;
};

struct guess {
    unsigned access_bytes;
    unsigned chip_bytes; /* a command is repeated for each chip of an access */
    unsigned stride;     /* bytes from one command address to the next */
};

static uint64_t for_each_chip(struct guess guess, uint8_t code)
{
    uint64_t value = 0;
    for (unsigned byte = 0; byte < guess.access_bytes; byte += guess.chip_bytes)
        value |= (uint64_t)code << 8 * byte;
    return value;
}

static void put(const struct board *board, struct guess guess, uint32_t offset, uint8_t code)
{
    uint64_t address = (uint64_t)offset * guess.stride;
    if (guess.stride > guess.access_bytes && (offset & 0xFF) == 0xAA)
        address |= guess.stride / 2;
    norsim_map_write(board->map, address % norsim_map_size(board->map), guess.access_bytes,
                     for_each_chip(guess, code));
}

static void put_unlocked(const struct board *board, struct guess guess, const uint16_t unlock[2],
                         uint8_t code)
{
    put(board, guess, unlock[0], 0xAA);
    put(board, guess, unlock[1], 0x55);
    put(board, guess, unlock[0], code);
}

static void reset_both_makes(const struct board *board, struct guess guess)
{
    put(board, guess, 0, 0xF0);
    put(board, guess, 0, 0xFF);
}

static bool shows(const struct board *board, struct guess guess, uint32_t offset, uint8_t code)
{
    return norsim_map_read(board->map, (uint64_t)offset * guess.stride, guess.access_bytes) ==
           for_each_chip(guess, code);
}

static bool shows_qry(const struct board *board, struct guess guess)
{
    return shows(board, guess, 0x10, 'Q') && shows(board, guess, 0x11, 'R') &&
           shows(board, guess, 0x12, 'Y');
}

/* The array is blank, so anything else at address 0 is the maker's code. */
static bool shows_ids(const struct board *board, struct guess guess)
{
    norsim_map_wait(board->map, NORSIM_US);
    uint8_t maker = (uint8_t)norsim_map_read(board->map, 0, guess.access_bytes);
    return maker != 0xFF && shows(board, guess, 0, maker);
}

static const uint16_t amd_unlock[2] = {0x555, 0x2AA}, jedec_unlock[2] = {0x5555, 0x2AAA};

static bool is_in_byte_mode(const struct board *board)
{
    return board->bus_bytes == board->chips && bus_bytes(board->part) == 2;
}

/* ---- U-Boot ---- */

static bool u_boot_cfi(const struct board *board)
{
    for (unsigned port = 1; port <= 8; port *= 2) {
        for (unsigned chip = 1; chip <= port; chip *= 2) {
            struct guess guess = {port, chip, port};
            reset_both_makes(board, guess);
            for (uint32_t offset = 0x55; offset <= 0x555; offset += 0x500) {
                put(board, guess, offset, 0x98);
                if (shows_qry(board, guess)) {
                    put(board, guess, 0, is_intel(board->part) ? 0xFF : 0xF0);
                    return true;
                }
            }
        }
    }
    return false;
}

/* For a chip without CFI, the board's code gives the width. */
static bool u_boot(const struct board *board)
{
    struct guess guess = {board->bus_bytes, board->bus_bytes / board->chips, board->bus_bytes};
    if (u_boot_cfi(board))
        return true;
    put(board, guess, 0, 0xF0);
    put_unlocked(board, guess, is_in_byte_mode(board) ? (uint16_t[]){0xAAA, 0x555} : jedec_unlock,
                 0x90);
    if (!shows_ids(board, guess)) { /* NEC's part decodes A11 */
        put(board, guess, 0, 0xF0);
        put_unlocked(board, guess, amd_unlock, 0x90);
    }
    bool is_found = shows_ids(board, guess);
    put(board, guess, 0, 0xF0);
    return is_found;
}

/* ---- Linux ---- */

static bool linux_cfi(const struct board *board, struct guess guess)
{
    bool is_found = false;
    for (int attempt = 0; attempt < 5 && !is_found; attempt++) {
        put(board, guess, 0, 0xF0);
        if (attempt == 1)
            put(board, guess, 0, 0xFF);
        if (attempt < 3)
            put(board, guess, attempt == 2 ? 0x555 : 0x55, 0x98);
        else
            put_unlocked(board, guess, attempt == 3 ? jedec_unlock : amd_unlock, 0x98);
        is_found = shows_qry(board, guess);
    }
    if (!is_found)
        return false;
    put(board, guess, 0, 0xF0);
    put_unlocked(board, guess, amd_unlock, 0x90);
    assert_true(shows_ids(board, guess));
    reset_both_makes(board, guess);
    return true;
}

static bool linux_jedec(const struct board *board, struct guess guess)
{
    static const uint16_t pairs[][2] = {{0x555, 0x2AA}, {0x555, 0xAAA}, {0x5555, 0x2AAA},
                                        {0xAAA, 0x554}, {0xAAA, 0x555}, {0xAAAA, 0x5555}};
    bool is_found = false;
    for (size_t i = 0; i < COUNT_OF(pairs) && !is_found; i++) {
        put_unlocked(board, guess, pairs[i], 0xF0);
        put(board, guess, 0, 0xFF);
        put_unlocked(board, guess, pairs[i], 0x90);
        is_found = shows_ids(board, guess) && guess.chip_bytes == board->bus_bytes / board->chips;
        if (is_found) {
            put_unlocked(board, guess, pairs[i], 0xF0);
            put(board, guess, 0, 0xFF);
        }
    }
    return is_found;
}

static bool try_each_geometry(const struct board *board,
                              bool (*probe)(const struct board *, struct guess))
{
    unsigned width = board->bus_bytes;
    for (unsigned chips = width; chips >= 1 && width / chips <= 4; chips /= 2)
        for (unsigned type = width / chips; type <= 4; type *= 2)
            if (probe(board, (struct guess){width, width / chips, type * chips}))
                return true;
    return false;
}

static bool linux_by_ids(const struct board *board)
{
    return try_each_geometry(board, linux_jedec);
}

static bool linux_by_cfi_then_ids(const struct board *board)
{
    return try_each_geometry(board, linux_cfi) || linux_by_ids(board);
}

/* ---- flashrom, which tries every chip that it knows even after a match ---- */

static bool flashrom(const struct board *board)
{
    static const uint16_t pairs[][2] = {{0x5555, 0x2AAA}, {0x555, 0x2AA}, {0x555, 0xAAA},
                                        {0x2AAA, 0x5555}, {0xAAA, 0x555}, {0x2AA, 0x555}};
    struct guess guess = {board->bus_bytes, board->bus_bytes / board->chips, board->bus_bytes};
    bool is_found = false;
    for (size_t i = 0; i < 2 * COUNT_OF(pairs); i++) {
        const uint16_t *pair = pairs[i / 2];
        for (int pass = 0; pass < 2; pass++) {
            if (i % 2)
                put_unlocked(board, guess, pair, 0xF0);
            else
                put(board, guess, pair[0], 0xF0);
            if (pass == 0) {
                put_unlocked(board, guess, pair, 0x90);
                is_found |= shows_ids(board, guess);
            }
        }
        put(board, guess, 0, 0xFF);
        put(board, guess, 0, 0x90);
        is_found |= shows_ids(board, guess);
        put(board, guess, 0, 0xFF);
    }
    return is_found;
}

/* ---- The quiet side ---- */

static void probe_board(bool (*probe)(const struct board *), struct board board,
                        const char *options)
{
    box = (inbox){0};
    norsim_config config = {
        .part = board.part->name, .options = options, .on_message = inbox_receive, .context = &box};
    board.map = norsim_map_open(&config, board.chips, board.bus_bytes);
    assert_non_null(board.map);
    bool is_found = probe(&board);
    bool passes = norsim_map_finish(board.map);
    norsim_map_close(board.map);
    if (!is_found || !passes)
        fail_msg("%u of %s on %u bytes with %s: %s", board.chips, board.part->name, board.bus_bytes,
                 options, is_found ? box.problem.line : "not found");
}

static void probe_every_board(bool (*probe)(const struct board *), const char *options)
{
    const struct part *part;
    for (size_t family = 0; (part = builtin_family(family)); family++)
        for (unsigned lane = 1; lane <= 2; lane++)
            for (unsigned chips = 1; chips <= 4; chips *= 2)
                if (nor_part_has(part, lane == 1 ? NOR_HAS_X8 : NOR_HAS_X16))
                    probe_board(probe, (struct board){part, NULL, chips, chips * lane}, options);
}

TEST(u_boot_passes_however_its_narrow_writes_are_wired)
{
    static const char *const wirings[] = {"ones", "repeat", "strobes"};
    for (size_t i = 0; i < 2 * COUNT_OF(wirings); i++) {
        char options[80];
        (void)snprintf(options, sizeof options, "strict=yes narrow_write=%s byte_order=%s",
                       wirings[i / 2], i % 2 ? "big" : "little");
        probe_every_board(u_boot, options);
    }
}

TEST(linux_passes)
{
    probe_every_board(linux_by_cfi_then_ids, "strict=yes");
    probe_every_board(linux_by_ids, "strict=yes");
}

TEST(flashrom_passes)
{
    probe_every_board(flashrom, "strict=yes");
}

/* ---- The loud side ---- */

#define SST "SST39SF040-70" /* it unlocks at 5555h and 2AAAh, and has no CFI */

static void send(norsim_device *device, const uint16_t unlock[2], uint8_t code)
{
    norsim_write(device, unlock[0], 0xAA);
    norsim_write(device, unlock[1], 0x55);
    norsim_write(device, unlock[0], code);
}

static void find_sst(norsim_device *device)
{
    send(device, amd_unlock, 0x90);
    norsim_write(device, 0, 0xF0);
    send(device, jedec_unlock, 0x90);
    norsim_write(device, 0, 0xF0);
}

static void expect_warning_at_end(norsim_device *device, const char *text)
{
    assert_quiet(&box);
    norsim_finish(device, 0);
    assert_int_equal(inbox_problems(&box), 1);
    assert_contains(box.problem.text, "never worked");
    assert_contains(box.problem.text, text);
    norsim_close(device);
}

TEST(a_program_with_the_wrong_unlock_warns_at_once_and_says_why)
{
    norsim_device *device = open_device(&box, SST, "");
    find_sst(device);
    assert_quiet(&box);
    send(device, amd_unlock, 0xA0);
    assert_int_equal(inbox_problems(&box), 1);
    assert_contains(box.problem.text, "AAh is a command only at address 5555h");
    norsim_write(device, 0, 0xF0);
    send(device, amd_unlock, 0x90);
    assert_int_equal(inbox_problems(&box), 4);
    norsim_close(device);
}

TEST(an_id_command_that_never_works_warns_at_the_end)
{
    norsim_device *device = open_device(&box, SST, "");
    send(device, amd_unlock, 0x90);
    assert_true(program(device, 0x100, 0x12));
    expect_warning_at_end(device, "AAh is a command only at address 5555h");

    device = open_device(&box, "S29GL064N90-04", "");
    norsim_write(device, 0x55, 0x98);
    norsim_write(device, 0, 0xF0);
    send(device, jedec_unlock, 0x90);
    expect_warning_at_end(device, "also decodes A11");
}

TEST(a_query_must_work_on_a_chip_with_cfi_and_be_followed_up_on_another)
{
    norsim_device *device = open_device(&box, "MBM29F160BE70", "");
    norsim_write(device, 0, 0xF0);
    norsim_write(device, 0x555, 0x98); /* A6 to A0 are right */
    norsim_write(device, 0, 0xF0);
    assert_true(norsim_finish(device, 0));
    assert_quiet(&box);
    norsim_close(device);

    device = open_device(&box, "S29GL064N90-04", "");
    norsim_write(device, 0, 0xF0);
    norsim_write(device, 0xAA, 0x98);
    send_command(device, 0x90);
    norsim_write(device, 0, 0xF0);
    expect_warning_at_end(device, "98h is a command only at address 55h");

    device = open_device(&box, SST, "");
    norsim_write(device, 0, 0xF0);
    norsim_write(device, 0x55, 0x98);
    expect_warning_at_end(device, "98h begins no command");
}

TEST(a_null_store_is_never_lost)
{
    norsim_device *device = open_device(&box, SST, "");
    norsim_write(device, 0, 0xF0);
    norsim_write(device, 0, 0);
    assert_int_equal(inbox_problems(&box), 1);
    norsim_close(device);

    device = open_device(&box, SST, "");
    find_sst(device);
    norsim_write(device, 0, 0);
    expect_warning_at_end(device, "00h begins no command");
}

TEST(a_program_ends_the_probing_until_the_host_boots_again)
{
    norsim_device *device = open_device(&box, SST, "");
    assert_true(program(device, 0x100, 0x12));
    norsim_write(device, 0, 0xF0);
    find_sst(device);
    assert_int_equal(inbox_problems(&box), 3);
    norsim_power_cycle(device);
    find_sst(device);
    norsim_finish(device, 0);
    assert_int_equal(inbox_problems(&box), 3);
    norsim_close(device);
}

TEST(an_excused_write_keeps_its_id)
{
    norsim_device *device = open_device(&box, SST, "");
    find_sst(device);
    assert_int_equal(norsim_count(device, "unknown-command"), 3);
    norsim_close(device);

    device = open_device(&box, SST, "promote=unknown-command");
    find_sst(device);
    assert_int_equal(box.received[NORSIM_ERROR], 3);
    norsim_close(device);

    device = open_device(&box, SST, "strict=yes waive=unknown-command");
    send(device, amd_unlock, 0x90);
    assert_true(norsim_finish(device, 0));
    norsim_close(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(u_boot_passes_however_its_narrow_writes_are_wired),
        cmocka_unit_test(linux_passes),
        cmocka_unit_test(flashrom_passes),
        cmocka_unit_test(a_program_with_the_wrong_unlock_warns_at_once_and_says_why),
        cmocka_unit_test(an_id_command_that_never_works_warns_at_the_end),
        cmocka_unit_test(a_query_must_work_on_a_chip_with_cfi_and_be_followed_up_on_another),
        cmocka_unit_test(a_null_store_is_never_lost),
        cmocka_unit_test(a_program_ends_the_probing_until_the_host_boots_again),
        cmocka_unit_test(an_excused_write_keeps_its_id),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
