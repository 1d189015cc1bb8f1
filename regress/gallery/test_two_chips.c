/* Hosts that keep two chips busy at once pass under strict=yes, however far apart the chips end. */
#include "support/driver.h"
#include "support/host.h"
#include "support/inbox.h"
#include "support/unit.h"

enum { CHIPS = 2, BOTH = 3, POLLS = 50, SR_ERRORS = 0x3A };

/* Either chip may get each of these. The other one is healthy, and at its fastest or slowest. */
static const char *const faults[] = {"clear", "erase-fail", "erase-hang"};

/*
 * The chips lie side by side in a map, and get every cycle together; or they share all lines but
 * CE#, and are served in turn.
 */
struct board {
    const struct part *part;
    norsim_map *map;
    norsim_device *chips[CHIPS];
    uint64_t now_ps;
};

/* ---- Bus cycles ---- */

static void drive(struct board *board, unsigned chip, norsim_pins pins, unsigned duration_ns)
{
    for (unsigned i = 0; i < CHIPS; i++) {
        norsim_pins own = pins;
        own.high |= i == chip ? 0 : NORSIM_CE_N;
        norsim_set_pins(board->chips[i], board->now_ps, &own);
    }
    board->now_ps += duration_ns * NORSIM_NS;
}

static uint16_t cycle(struct board *board, unsigned chip, uint32_t address, uint16_t data,
                      enum norsim_pin strobe)
{
    const bool is_multiplexed = nor_part_has(board->part, NOR_HAS_MULTIPLEXED_BUS);
    const uint16_t idle = NORSIM_IDLE & ~NORSIM_AVD_N;
    norsim_pins pins = {.address = address << nor_part_has(board->part, NOR_HAS_BYTE_SELECT_A0),
                        .dq = is_multiplexed ? (uint16_t)address : data,
                        .high = idle};

    drive(board, chip, pins, 50);
    pins.high &= ~NORSIM_CE_N;
    drive(board, chip, pins, 50);
    if (is_multiplexed) {
        pins.high |= NORSIM_AVD_N;
        drive(board, chip, pins, 50);
        pins.dq = data;
    }
    pins.high &= ~strobe;
    drive(board, chip, pins, 200);
    if (strobe == NORSIM_OE_N)
        norsim_sample(board->chips[chip], board->now_ps);
    data = norsim_advance(board->chips[chip], board->now_ps)->dq;
    pins.high |= strobe;
    drive(board, chip, pins, 50);
    pins.high = idle;
    drive(board, chip, pins, 50);
    return data;
}

/* `chips` has a bit for each chip. A map cannot leave one out. */
static void send(struct board *board, unsigned chips, uint32_t address, uint8_t code)
{
    const unsigned lane_bytes = bus_bytes(board->part);

    if (board->map)
        norsim_map_write(board->map, (uint64_t)address * CHIPS * lane_bytes, CHIPS * lane_bytes,
                         code | (uint64_t)code << 8 * lane_bytes);
    for (unsigned chip = 0; !board->map && chip < CHIPS; chip++)
        if (chips >> chip & 1)
            cycle(board, chip, address, code, NORSIM_WE_N);
}

static uint8_t fetch(struct board *board, unsigned chip, uint32_t address)
{
    const unsigned lane_bytes = bus_bytes(board->part);

    if (!board->map)
        return (uint8_t)cycle(board, chip, address, 0, NORSIM_OE_N);
    return (uint8_t)(norsim_map_read(board->map, (uint64_t)address * CHIPS * lane_bytes,
                                     CHIPS * lane_bytes) >>
                     8 * lane_bytes * chip);
}

static void pause_for(struct board *board, uint64_t duration_ps)
{
    if (board->map)
        norsim_map_wait(board->map, duration_ps);
    board->now_ps += duration_ps;
}

static void restart(struct board *board)
{
    if (board->map) {
        norsim_map_power_cycle(board->map);
        return;
    }
    for (unsigned chip = 0; chip < CHIPS; chip++) {
        norsim_advance(board->chips[chip], board->now_ps);
        norsim_power_cycle(board->chips[chip]);
    }
    board->now_ps = norsim_now(board->chips[CHIPS - 1]);
}

/* ---- The host ---- */

static void start_erases(struct board *board, uint32_t address)
{
    const uint32_t *unlock = board->part->unlock_addresses;

    if (nor_part_has(board->part, NOR_HAS_INSTANT_LOCKS)) {
        send(board, BOTH, address, 0x60);
        send(board, BOTH, address, 0xD0);
    }
    if (is_intel(board->part)) {
        send(board, BOTH, address, 0x20);
        send(board, BOTH, address, 0xD0);
        return;
    }
    for (unsigned half = 0; half < 2; half++) {
        send(board, BOTH, unlock[0], 0xAA);
        send(board, BOTH, unlock[1], 0x55);
        send(board, BOTH, half ? address : unlock[0], half ? 0x30 : 0x80);
    }
}

/* True once the chip has finished or failed. */
static bool has_ended(struct board *board, unsigned chip, uint32_t address, unsigned *failed)
{
    uint8_t status = fetch(board, chip, address);

    if (is_intel(board->part)) {
        *failed |= (unsigned)(status & DQ7 && status & SR_ERRORS) << chip;
        return status & DQ7;
    }
    if (status & DQ7 || !(status & DQ5) || nor_part_has(board->part, NOR_QUIRK_NO_DQ5))
        return status & DQ7;
    *failed |= (unsigned)!(fetch(board, chip, address) & DQ7) << chip;
    return true;
}

/* Returns a bit for each chip that has failed or hung. No command is sent until both have ended. */
static unsigned erase_both(struct board *board, uint32_t sector)
{
    const uint32_t address = norsim_sector_start(board->chips[0], sector) / bus_bytes(board->part);
    const uint64_t limit_ps =
        erase_limit_ps(board->part, norsim_sector_size(board->chips[0], sector));
    unsigned ended = 0;
    unsigned failed = 0;

    start_erases(board, address);
    for (unsigned polls = 0; ended != BOTH && polls <= POLLS; polls++) {
        for (unsigned chip = 0; chip < CHIPS; chip++)
            if (!(ended >> chip & 1) && has_ended(board, chip, address, &failed))
                ended |= 1U << chip;
        pause_for(board, limit_ps / POLLS + 1);
    }
    if (ended != BOTH) {
        restart(board);
        return BOTH & ~ended;
    }
    if (failed)
        send(board, failed, address, is_intel(board->part) ? 0x50 : 0xF0);
    if (is_intel(board->part))
        send(board, BOTH, address, 0xFF);
    pause_for(board, 10 * NORSIM_US);
    return failed;
}

static void erase_with_a_fault(struct board *board, const char *fault, unsigned faulty_chip)
{
    /* An SST39SF has no DQ5, and ends a failed erase like any other. */
    const bool shows =
        fault == faults[2] || (fault == faults[1] && !nor_part_has(board->part, NOR_QUIRK_NO_DQ5));

    if (fault == faults[1] && !shows)
        return;
    assert_true(norsim_inject(board->chips[faulty_chip], fault));
    assert_int_equal(erase_both(board, 3), shows << faulty_chip);
    assert_int_equal(erase_both(board, 3), 0);
}

static void erase_with_each_fault(struct board *board, uint64_t seed)
{
    assert_true(norsim_set(board->chips[seed / 2 % 2], "busy=max"));
    for (size_t fault = 0; fault < COUNT_OF(faults); fault++)
        erase_with_a_fault(board, faults[fault], seed % 2);
}

static void poll_in_turn(const struct part *part, uint64_t seed)
{
    struct board board = {.part = part};
    inbox boxes[CHIPS];

    for (unsigned chip = 0; chip < CHIPS; chip++)
        board.chips[chip] = open_device(&boxes[chip], part->name, "strict=yes");
    erase_with_each_fault(&board, seed);
    for (unsigned chip = 0; chip < CHIPS; chip++) {
        const bool passed = norsim_finish(board.chips[chip], board.now_ps);
        norsim_close(board.chips[chip]);
        assert_quiet(&boxes[chip]);
        assert_true(passed);
    }
}

static void poll_a_map(const struct part *part, uint64_t seed)
{
    inbox box = {0};
    const norsim_config config = {
        .part = part->name, .options = "strict=yes", .on_message = inbox_receive, .context = &box};
    struct board board = {.part = part,
                          .map = norsim_map_open(&config, CHIPS, CHIPS * bus_bytes(part))};

    assert_non_null(board.map);
    for (unsigned chip = 0; chip < CHIPS; chip++)
        board.chips[chip] = norsim_map_device(board.map, chip);
    erase_with_each_fault(&board, seed);
    const bool passed = norsim_map_finish(board.map);
    norsim_map_close(board.map);
    assert_quiet(&box);
    assert_true(passed);
}

TEST(two_chips_are_polled_in_turn)
{
    for_every_part(4, poll_in_turn);
}

TEST(the_chips_of_a_map_end_and_fail_apart)
{
    for_every_part(4, poll_a_map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_chips_are_polled_in_turn),
        cmocka_unit_test(the_chips_of_a_map_end_and_fail_apart),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
