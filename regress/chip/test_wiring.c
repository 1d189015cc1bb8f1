/* Right drivers on miswired boards get the slip named, and stray stores on a right board do not. */
#include <stdio.h>
#include <string.h>

#include "support/catalogue.h"
#include "support/inbox.h"
#include "support/random.h"
#include "support/unit.h"

static inbox box;
static kept_message diagnosis;

static void receive(void *context, const norsim_message *message)
{
    inbox_receive(context, message);
    if (strcmp(message->id, "miswired") == 0)
        diagnosis = box.problem;
}

/* ---- A board ---- */

struct board {
    const struct part *part;
    bool byte_wide;
    norsim_device *device;
    unsigned address_lines, data_lines;
    /* For each of the chip's lines, the host's line that is on it, or -1 if it is grounded. */
    int address_from[32], data_from[16];
};

static struct board board_of(const struct part *part, bool byte_wide)
{
    struct board board = {part, byte_wide, .data_lines = byte_wide ? 8 : 16};
    while (part->size_bytes >> !byte_wide >> board.address_lines > 1)
        board.address_lines++;
    for (int line = 0; line < 32; line++)
        board.address_from[line] = line;
    for (int line = 0; line < 16; line++)
        board.data_from[line] = line;
    return board;
}

static void power_up(struct board *board, const char *options)
{
    box = (inbox){0};
    diagnosis = (kept_message){0};
    board->device = norsim_open(&(norsim_config){
        .part = board->part->name, .options = options, .on_message = receive, .context = &box});
    assert_non_null(board->device);
    if (board->byte_wide && bus_bytes(board->part) == 2)
        norsim_set_pin(board->device, NORSIM_BYTE_N, false);
}

static uint64_t finish(struct board *board)
{
    norsim_finish(board->device, 0);
    uint64_t count = norsim_count(board->device, "miswired");
    norsim_close(board->device);
    return count;
}

static uint32_t route(uint32_t bits, const int *from, unsigned lines)
{
    uint32_t routed = 0;
    for (unsigned line = 0; line < lines; line++)
        routed |= from[line] < 0 ? 0 : (bits >> from[line] & 1) << line;
    return routed;
}

static void put(const struct board *board, uint32_t address, uint16_t data)
{
    norsim_write(board->device, route(address, board->address_from, board->address_lines),
                 (uint16_t)route(data, board->data_from, board->data_lines));
}

static void cross(int *from, unsigned low, unsigned high)
{
    from[low] = (int)high;
    from[high] = (int)low;
}

static void reverse(int *from, unsigned first, unsigned end)
{
    for (unsigned line = first; line < end; line++)
        from[line] = (int)(first + end - 1 - line);
}

static void shift_up(struct board *board, int lines)
{
    for (int line = 0; line < (int)board->address_lines; line++)
        board->address_from[line] = line - lines;
}

/* ---- Drivers that are right ---- */

enum { TARGET = 0x10000 };

static bool is_in_byte_mode(const struct board *board)
{
    return board->byte_wide && bus_bytes(board->part) == 2;
}

static uint32_t unlock_address(const struct board *board, int which)
{
    uint32_t address = board->part->unlock_addresses[which];
    return is_in_byte_mode(board) ? address << 1 | (unsigned)which : address;
}

static void command(const struct board *board, uint32_t address, uint8_t code)
{
    if (!is_intel(board->part)) {
        put(board, unlock_address(board, 0), 0xAA);
        put(board, unlock_address(board, 1), 0x55);
    }
    put(board, is_intel(board->part) || code == 0x30 ? address : unlock_address(board, 0), code);
}

static void leave(const struct board *board, uint32_t address)
{
    norsim_wait(board->device, LONGEST_ERASE_PS);
    put(board, address, is_intel(board->part) ? 0xFF : 0xF0);
}

static void identify(const struct board *board)
{
    command(board, 0, 0x90);
    leave(board, 0);
}

static void rewrite(const struct board *board)
{
    if (nor_part_has(board->part, NOR_HAS_INSTANT_LOCKS)) {
        put(board, TARGET, 0x60);
        put(board, TARGET, 0xD0);
    }
    command(board, TARGET, is_intel(board->part) ? 0x20 : 0x80);
    command(board, TARGET, is_intel(board->part) ? 0xD0 : 0x30);
    leave(board, TARGET);
    command(board, TARGET, is_intel(board->part) ? program_code(board->part) : 0xA0);
    put(board, TARGET, 0x1234);
    leave(board, TARGET);
}

static void whole_session(const struct board *board)
{
    identify(board);
    rewrite(board);
    identify(board);
}

/* It first guesses too narrow a bus. */
static void probe_for_cfi(const struct board *board)
{
    for (int shift = 1; shift >= 0; shift--) {
        put(board, 0, 0xF0);
        put(board, 0, 0xFF);
        put(board, (is_in_byte_mode(board) ? 0xAA : 0x55) >> shift, 0x98);
    }
}

/* ---- The loud side ---- */

static void expect_named(struct board board, void (*driver)(const struct board *), const char *slip)
{
    power_up(&board, "message_limit=100");
    driver(&board);
    uint64_t count = finish(&board);
    if (count != 1 || !strstr(diagnosis.text, slip))
        fail_msg("%s x%u: \"%s\" was wanted once, and %u came: %s", board.part->name,
                 board.data_lines, slip, (unsigned)count, diagnosis.text);
}

static void for_each_board(void (*check)(struct board board))
{
    const struct part *part;
    for (size_t family = 0; (part = builtin_family(family)); family++) {
        if (nor_part_has(part, NOR_HAS_X8))
            check(board_of(part, true));
        if (nor_part_has(part, NOR_HAS_X16))
            check(board_of(part, false));
    }
}

static void expect_named_by_any_driver(struct board board, const char *slip)
{
    expect_named(board, identify, slip);
    expect_named(board, rewrite, slip);
    expect_named(board, whole_session, slip);
}

static void check_data_bus(struct board right)
{
    struct board board = right;
    cross(board.data_from, 0, 4);
    if (nor_part_has(right.part, NOR_HAS_CFI) && (is_intel(right.part) || right.part->query_bits))
        expect_named(board, probe_for_cfi, "DQ0 and DQ4 are crossed");
    reverse(board.data_from, 0, 8);
    if (nor_part_has(right.part, NOR_HAS_CFI))
        expect_named(board, probe_for_cfi, "DQ0 to DQ7 are in reverse order");
    expect_named_by_any_driver(board, "DQ0 to DQ7 are in reverse order");
    if (right.byte_wide)
        return;
    reverse(board.data_from, 0, 16);
    expect_named_by_any_driver(board, "DQ0 to DQ15 are in reverse order");
    for (unsigned line = 0; line < 8; line++)
        cross(board.data_from, line, line + 8);
    expect_named_by_any_driver(board, "the byte lanes are swapped");
}

TEST(a_reversed_or_swapped_data_bus_is_named)
{
    for_each_board(check_data_bus);
}

static bool decodes_addresses(const struct board *board)
{
    return !is_intel(board->part) && board->part->unlock_bits;
}

static void check_address_bus(struct board right)
{
    struct board board = right;
    if (!decodes_addresses(&right))
        return;
    shift_up(&board, 1);
    expect_named_by_any_driver(board, "shifted up by one line");
    shift_up(&board, 2);
    expect_named_by_any_driver(board, "shifted up by two lines");
    shift_up(&board, -1);
    expect_named_by_any_driver(board, "shifted down by one line");
    reverse(board.address_from, 0, board.address_lines);
    expect_named_by_any_driver(board, is_in_byte_mode(&board) ? "that A-1 to A" : "that A0 to A");
    reverse(board.data_from, 0, board.data_lines);
    expect_named_by_any_driver(board, "both the address lines and the data lines");
    if (!is_in_byte_mode(&right))
        return;
    board = right;
    board.address_from[0] = -1;
    expect_named_by_any_driver(board, "BYTE# is low on a 16-bit bus");
    board = right;
    reverse(board.address_from, 1, board.address_lines);
    expect_named_by_any_driver(board, "that A0 to A");
}

TEST(a_shifted_or_reversed_address_bus_is_named)
{
    for_each_board(check_address_bus);
}

/* AAh and 55h set every other line, so they show a crossing of an odd line with an even one. */
TEST(every_crossing_that_breaks_an_unlock_is_named_alone)
{
    const struct board right = board_of(builtin_named("MBM29F160BE70"), false);
    char slip[64];
    for (unsigned high = 1; high < right.address_lines; high++) {
        for (unsigned low = 0; low < high && low <= 10; low++) {
            struct board board = right;
            if (high <= 10 && (high - low) % 2 == 0)
                continue;
            cross(board.address_from, low, high);
            (void)snprintf(slip, sizeof slip, "; it seems that A%u and A%u are crossed", low, high);
            expect_named(board, identify, slip);
            assert_null(strstr(diagnosis.text, ", or that"));
        }
    }
    for (unsigned high = 1; high < 16; high++) {
        for (unsigned low = 0; low < high && low < 8; low++) {
            struct board board = right;
            if (high < 8 && (high - low) % 2 == 0)
                continue;
            cross(board.data_from, low, high);
            (void)snprintf(slip, sizeof slip, "; it seems that DQ%u and DQ%u are crossed", low,
                           high);
            expect_named(board, identify, slip);
            assert_null(strstr(diagnosis.text, ", or that"));
        }
    }
}

TEST(a_crossing_that_spares_the_unlock_is_named_from_two_commands)
{
    struct board board = board_of(builtin_named("Am29F040B-90"), true);
    cross(board.data_from, 2, 4);
    expect_named(board, identify, "DQ2 and DQ4 are crossed");
}

/* The codes of this session use only DQ4 to DQ7, so those are crossed with a line that stays low.
 */
TEST(crossed_data_lines_of_an_intel_part_are_named)
{
    char slip[64];
    for (unsigned high = 4; high < 8; high++) {
        for (unsigned low = 0; low < 3; low++) {
            struct board board = board_of(builtin_named("28F320J3D-75"), low % 2);
            if (high == 5)
                continue; /* see the next test */
            cross(board.data_from, low, high);
            (void)snprintf(slip, sizeof slip, "DQ%u and DQ%u are crossed", low, high);
            expect_named(board, whole_session, slip);
        }
    }
}

TEST(one_lost_code_proves_no_crossing)
{
    struct board board = board_of(builtin_named("28F320J3D-75"), false);
    cross(board.data_from, 0, 5);
    power_up(&board, "");
    put(&board, 0, 0x70);
    leave(&board, 0);
    assert_int_equal(inbox_problems(&box), 1);
    assert_int_equal(finish(&board), 0);
}

static void identify_on_both_lanes(const struct board *board)
{
    put(board, 0x555, 0xAAAA);
    put(board, 0x2AA, 0x5555);
    put(board, 0x555, 0x9090);
}

TEST(every_slip_that_fits_is_named)
{
    struct board board = board_of(builtin_named("MBM29F160BE70"), false);
    reverse(board.data_from, 0, 16);
    expect_named(board, identify_on_both_lanes,
                 "DQ0 to DQ7 are in reverse order, or that DQ0 to DQ15 are in reverse order");
}

static void query(const struct board *board)
{
    put(board, 0, 0xF0);
    put(board, 0x55, 0x98);
}

TEST(a_query_alone_shows_a_shifted_address)
{
    struct board board = board_of(builtin_named("MBM29F160BE70"), false);
    shift_up(&board, 1);
    expect_named(board, query, "a CPU's byte address is on A0 of a 16-bit chip");
}

TEST(later_rejections_repeat_the_slip_unless_it_is_waived)
{
    struct board board = board_of(builtin_named("Am29F040B-90"), true);
    cross(board.data_from, 0, 1);
    for (int is_waived = 0; is_waived <= 1; is_waived++) {
        power_up(&board, is_waived ? "waive=miswired" : "");
        identify(&board);
        identify(&board);
        assert_string_equal(box.problem.id, "unknown-command");
        assert_int_equal(!strstr(box.problem.text, "DQ0 and DQ1 are crossed"), is_waived);
        assert_int_equal(finish(&board), 1);
    }
}

static void restore_as_it_is(const struct board *board)
{
    norsim_snapshot *snapshot = norsim_snapshot_take(board->device);
    assert_true(norsim_snapshot_restore(board->device, snapshot));
    norsim_snapshot_free(snapshot);
    norsim_wait(board->device, NORSIM_MS);
}

TEST(a_slip_is_named_again_after_a_restore)
{
    struct board board = board_of(builtin_named("Am29F040B-90"), true);
    cross(board.data_from, 0, 1);
    power_up(&board, "");
    identify(&board);
    restore_as_it_is(&board);
    identify(&board);
    assert_int_equal(finish(&board), 2);
}

static void query_and_restore(const struct board *board)
{
    query(board);
    assert_int_equal(norsim_count(board->device, "miswired"), 0);
    restore_as_it_is(board);
}

TEST(a_slip_that_is_held_back_outlasts_a_restore)
{
    struct board board = board_of(builtin_named("MBM29F160BE70"), false);
    shift_up(&board, 1);
    expect_named(board, query_and_restore, "a CPU's byte address is on A0 of a 16-bit chip");
}

TEST(a_map_names_only_the_chip_with_the_slip)
{
    norsim_map *map = norsim_map_open(
        &(norsim_config){.part = "MBM29F160BE70", .on_message = receive, .context = &box}, 2, 4);
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0xAA0000AA);
    norsim_map_write(map, UINT64_C(4) * 0x2AA, 4, 0x55000055);
    norsim_map_write(map, UINT64_C(4) * 0x555, 4, 0x90000090);
    assert_contains(diagnosis.text, "the byte lanes are swapped");
    assert_int_equal(norsim_count(norsim_map_device(map, 0), "miswired"), 0);
    assert_int_equal(norsim_count(norsim_map_device(map, 1), "miswired"), 1);
    norsim_map_close(map);
}

/* ---- The quiet side ---- */

static void check_right_board(struct board board)
{
    power_up(&board, "");
    whole_session(&board);
    finish(&board);
    assert_quiet(&box);
}

TEST(the_drivers_are_right)
{
    for_each_board(check_right_board);
}

/* An unsupported command, an address with one wrong bit, and another family's addresses. */
TEST(a_drivers_own_mistake_is_not_blamed_on_the_board)
{
    struct board board = board_of(builtin_named("S29GL064N90-04"), false);
    for (unsigned mistake = 0; mistake < 0x100 + 12 + 1; mistake++) {
        bool is_code = mistake < 0x100, is_bit = !is_code && mistake < 0x100 + 12;
        power_up(&board, "");
        put(&board, is_code || is_bit ? 0x555 : 0x5555, 0xAA);
        put(&board, is_code ? 0x2AA : is_bit ? 0x2AA ^ 1U << (mistake - 0x100) : 0x2AAA, 0x55);
        put(&board, is_code || is_bit ? 0x555 : 0x5555, is_code ? mistake : 0xA0);
        leave(&board, 0x555);
        if (finish(&board))
            fail_msg("%s", diagnosis.text);
    }
}

enum stray { STRAY_RANDOM, STRAY_SMALL, STRAY_TEXT, STRAY_COUNTER, STRAY_WALKING_ONE, STRAY_KINDS };

static uint16_t stray_data(enum stray kind, rng *random, unsigned index)
{
    uint16_t bits = (uint16_t)rng_next(random);
    const uint16_t values[] = {bits, bits % 16, ' ' + bits % 95, index, 1U << index % 16};
    return values[kind];
}

static void check_stray_stores(struct board board)
{
    for (uint64_t run = 0; run < UINT64_C(4) * STRAY_KINDS; run++) {
        rng random = {run + 1};
        power_up(&board, "message_limit=0");
        for (unsigned i = 0; i < 40; i++)
            put(&board, run % 2 ? TARGET + i : i, stray_data(run % STRAY_KINDS, &random, i));
        if (finish(&board))
            fail_msg("run %u on %s x%u", (unsigned)run, board.part->name, board.data_lines);
    }
}

TEST(stray_stores_name_no_slip)
{
    for_each_board(check_stray_stores);
}

/* With their bits reversed, these are 90h, 50h, 70h, and 40h with its data. */
TEST(small_numbers_that_are_stored_to_one_variable_name_no_slip)
{
    static const uint8_t numbers[] = {9, 10, 14, 2, 7, 0, 15};
    struct board board = board_of(builtin_named("28F320J3D-75"), true);
    power_up(&board, "");
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        put(&board, TARGET, numbers[i]);
    assert_int_equal(finish(&board), 0);
}

TEST(codes_that_have_worked_rule_a_slip_out)
{
    struct board board = board_of(builtin_named("28F320J3D-75"), true);
    for (int has_worked = 0; has_worked <= 1; has_worked++) {
        power_up(&board, "");
        if (has_worked)
            identify(&board);
        put(&board, 0, 0x09);
        put(&board, 0, 0xFF);
        assert_int_equal(finish(&board), !has_worked);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reversed_or_swapped_data_bus_is_named),
        cmocka_unit_test(a_shifted_or_reversed_address_bus_is_named),
        cmocka_unit_test(every_crossing_that_breaks_an_unlock_is_named_alone),
        cmocka_unit_test(a_crossing_that_spares_the_unlock_is_named_from_two_commands),
        cmocka_unit_test(crossed_data_lines_of_an_intel_part_are_named),
        cmocka_unit_test(one_lost_code_proves_no_crossing),
        cmocka_unit_test(every_slip_that_fits_is_named),
        cmocka_unit_test(a_query_alone_shows_a_shifted_address),
        cmocka_unit_test(later_rejections_repeat_the_slip_unless_it_is_waived),
        cmocka_unit_test(a_slip_is_named_again_after_a_restore),
        cmocka_unit_test(a_slip_that_is_held_back_outlasts_a_restore),
        cmocka_unit_test(a_map_names_only_the_chip_with_the_slip),
        cmocka_unit_test(the_drivers_are_right),
        cmocka_unit_test(a_drivers_own_mistake_is_not_blamed_on_the_board),
        cmocka_unit_test(stray_stores_name_no_slip),
        cmocka_unit_test(small_numbers_that_are_stored_to_one_variable_name_no_slip),
        cmocka_unit_test(codes_that_have_worked_rule_a_slip_out),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
