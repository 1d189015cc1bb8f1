/* races=yes: each polling bug bites where the datasheet warns of it, and no flow chart fails. */
#include <stdio.h>
#include <string.h>

#include "support/catalogue.h"
#include "support/driver.h"
#include "support/inbox.h"
#include "support/unit.h"

/* Each word has DQ5 set, as erased data has. The races come round within this many operations. */
enum { OPERATIONS = 6, ADDRESS = 0x100 };
static const uint16_t words[] = {0x5AA5, 0x1234, 0xFFEF, 0x0160};

/* A host returns what it takes for the programmed word, or FAILED. */
enum { FAILED = -1 };
typedef int host_fn(norsim_device *device, uint32_t address, uint16_t word);

static bool has_dq5(const norsim_device *device)
{
    norsim_part_info part;
    norsim_get_part(device, &part);
    return strncmp(part.name, "SST", 3) != 0;
}

/* An SST39SF needs 1 us for the bits below DQ6. */
static int read_back(norsim_device *device, uint32_t address)
{
    norsim_wait(device, has_dq5(device) ? 0 : NORSIM_US);
    return norsim_read(device, address);
}

static uint16_t poll_dq7(norsim_device *device, uint32_t address, uint16_t word)
{
    uint16_t status = norsim_read(device, address);
    while ((status ^ word) & DQ7 && !(status & DQ5 && has_dq5(device)))
        status = norsim_read(device, address);
    return status;
}

/* Returns the second read of the last pair, with bit 16 set if DQ6 toggled in it. */
enum { TOGGLED = 1 << 16 };
static int read_pair(norsim_device *device, uint32_t address)
{
    uint16_t first = norsim_read(device, address);
    uint16_t second = norsim_read(device, address);
    return second | ((first ^ second) & DQ6 ? TOGGLED : 0);
}

static int poll_dq6(norsim_device *device, uint32_t address)
{
    int pair = read_pair(device, address);
    while (pair & TOGGLED && !(pair & DQ5 && has_dq5(device)))
        pair = read_pair(device, address);
    return pair;
}

static int data_polling_chart(norsim_device *device, uint32_t address, uint16_t word)
{
    bool fails = (poll_dq7(device, address, word) ^ word) & DQ7 &&
                 (norsim_read(device, address) ^ word) & DQ7;
    return fails ? FAILED : read_back(device, address);
}

static int toggle_chart(norsim_device *device, uint32_t address, uint16_t word)
{
    (void)word;
    bool fails = poll_dq6(device, address) & TOGGLED && read_pair(device, address) & TOGGLED;
    return fails ? FAILED : read_back(device, address);
}

static int takes_poll_for_data(norsim_device *device, uint32_t address, uint16_t word)
{
    uint16_t status = poll_dq7(device, address, word);
    return (status ^ word) & DQ7 ? norsim_read(device, address) : status;
}

static int trusts_dq5_with_dq7(norsim_device *device, uint32_t address, uint16_t word)
{
    return (poll_dq7(device, address, word) ^ word) & DQ7 ? FAILED : read_back(device, address);
}

static int trusts_dq5_with_dq6(norsim_device *device, uint32_t address, uint16_t word)
{
    (void)word;
    return poll_dq6(device, address) & TOGGLED ? FAILED : read_back(device, address);
}

static int takes_pair_for_data(norsim_device *device, uint32_t address, uint16_t word)
{
    (void)word;
    int pair = poll_dq6(device, address);
    return pair & TOGGLED ? norsim_read(device, address) : pair;
}

/* In how many of the programs the host comes to the wrong end. */
static unsigned bites(const char *name, const char *options, host_fn *host, uint16_t word)
{
    inbox box;
    unsigned count = 0;
    norsim_device *device = open_device(&box, name, options);
    word &= erased_word(builtin_named(name));
    for (uint32_t address = ADDRESS; address < ADDRESS + OPERATIONS; address++) {
        start_program(device, address, word);
        count += host(device, address, word) != word;
        norsim_wait(device, NORSIM_US);
    }
    assert_quiet(&box);
    norsim_close(device);
    return count;
}

static void charts_pass(const struct part *part, uint64_t seed)
{
    static const char *const others[] = {"undefined=random", "busy=min", "busy=random",
                                         "cycle_time=3us", "program_speedup=1000"};
    char options[80];
    if (is_intel(part))
        return;
    (void)snprintf(options, sizeof options, "races=yes seed=%ju %s", (uintmax_t)seed,
                   others[seed % COUNT_OF(others)]);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        assert_int_equal(bites(part->name, options, data_polling_chart, words[i]), 0);
        assert_int_equal(bites(part->name, options, toggle_chart, words[i]), 0);
    }
}

TEST(the_flow_charts_survive_every_race)
{
    for_every_part(5, charts_pass);
}

/* What each datasheet warns of. vpi/chip/amd/race.c has the places. */
static const struct {
    const char *part;
    bool dq7_leads;
    bool dq7_lags;
} sheets[] = {
    {"S29GL064N90-04", true, true},   {"S29GL128N10-01", true, true},
    {"Am29LV160DB-90", true, true},   {"Am29F040B-90", true, true},
    {"Am29F016D-90", true, true},     {"MBM29F160TE70", true, true},
    {"MBM29LV017-90", true, true},    {"MBM29BS12DH15", true, true},
    {"uPD29F160L-B90T", true, false}, {"M29F160BB55", false, false},
};

TEST(each_bug_bites_where_the_datasheet_warns_of_its_race)
{
    for (size_t i = 0; i < COUNT_OF(sheets) * COUNT_OF(words); i++) {
        const char *part = sheets[i % COUNT_OF(sheets)].part;
        bool leads = sheets[i % COUNT_OF(sheets)].dq7_leads;
        bool lags = sheets[i % COUNT_OF(sheets)].dq7_lags;
        uint16_t word = words[i / COUNT_OF(sheets)];
        assert_int_equal(bites(part, "races=yes", takes_poll_for_data, word) > 0, leads);
        assert_int_equal(bites(part, "races=yes", trusts_dq5_with_dq7, word) > 0, lags);
        /* DQ6 stops in a pair's second read in half of the races, and has toggled in two. */
        assert_int_equal(bites(part, "races=yes", takes_pair_for_data, word), lags);
        assert_int_equal(bites(part, "races=yes", trusts_dq5_with_dq6, word), 2);
        assert_int_equal(bites(part, "", trusts_dq5_with_dq7, word), 0);
    }
}

/* A bench with a single operation depends on the seed for its race. */
TEST(two_seeds_in_a_row_give_both_orders_to_the_first_erase)
{
    unsigned orders = 0;
    for (unsigned seed = 1; seed <= 2; seed++) {
        inbox box;
        char options[80];
        (void)snprintf(options, sizeof options, "races=yes erase_speedup=10000 seed=%u", seed);
        norsim_device *device = open_device(&box, "S29GL064N90-04", options);
        start_sector_erase(device, ADDRESS);
        uint16_t last = poll_dq7(device, ADDRESS, 0xFFFF);
        assert_true(last == 0xFF7F || (last & DQ7 && !(last & DQ5)));
        orders |= last & DQ7 ? 1 : 2;
        assert_int_equal(norsim_read(device, ADDRESS), 0xFFFF);
        norsim_close(device);
    }
    assert_int_equal(orders, 3);
}

TEST(dq6_stops_as_often_with_a_toggle_in_an_erase)
{
    inbox box;
    unsigned count = 0;
    norsim_device *device = open_device(&box, "S29GL064N90-04", "races=yes busy=min");
    for (unsigned erase = 0; erase < OPERATIONS; erase++) {
        norsim_poke16(device, ADDRESS, 0);
        start_sector_erase(device, ADDRESS);
        count += trusts_dq5_with_dq6(device, ADDRESS, 0xFFFF) == FAILED;
    }
    assert_int_equal(count, 2);
    norsim_close(device);
}

/* In synchronous mode each norsim_read is a burst. */
TEST(the_first_word_of_a_burst_races)
{
    inbox box;
    unsigned early = 0;
    unsigned late = 0;
    norsim_device *device = open_device(&box, "MBM29BS12DH15", "races=yes");
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0x2AA, 0x55);
    norsim_write(device, 0x6D555, 0xC0); /* 7 cycles, 8 words, on the rising edge */
    for (uint32_t address = ADDRESS; address < ADDRESS + OPERATIONS; address++) {
        start_program(device, address, 0x5AA5);
        uint16_t last = poll_dq7(device, address, 0x5AA5);
        early += last & DQ7 && last != 0x5AA5;
        late += last == 0x5A25;
        assert_int_equal(norsim_read(device, address), 0x5AA5);
    }
    assert_true(early > 0 && late > 0);
    assert_quiet(&box);
    norsim_close(device);
}

/* Table 15.3 and CFI: a word takes 60 us, and 1024 us at most. */
TEST(an_operation_waits_for_a_poll_but_not_past_its_maximum)
{
    inbox box;
    norsim_device *device = open_device(&box, "S29GL064N90-04", "races=yes strict=yes");
    start_program(device, ADDRESS, 0x1234);
    uint64_t start_ps = norsim_now(device);
    assert_int_equal(data_polling_chart(device, ADDRESS, 0x1234), 0x1234);
    assert_in_range(norsim_now(device) - start_ps, 60 * NORSIM_US, 61 * NORSIM_US);

    start_program(device, ADDRESS + 1, 0x1234);
    start_ps = norsim_now(device);
    assert_true(norsim_wait_ready(device, NORSIM_NEVER));
    assert_in_range(norsim_now(device) - start_ps, 1023 * NORSIM_US, 1024 * NORSIM_US);
    assert_int_equal(norsim_read(device, ADDRESS + 1), 0x1234);
    assert_quiet(&box);
    norsim_close(device);
}

TEST(a_poll_ends_neither_a_hang_nor_an_operation_that_is_to_lose_power)
{
    inbox box;
    norsim_device *device = open_device(&box, "Am29LV160DB-90", "races=yes busy=min");
    norsim_inject(device, "program-hang");
    start_program(device, ADDRESS, 0x1234);
    for (int pair = 0; pair < 100; pair++)
        assert_true(read_pair(device, ADDRESS) & TOGGLED);
    norsim_reset(device);

    norsim_inject(device, "power-cut");
    start_program(device, ADDRESS + 1, 0x1234);
    for (int pair = 0; pair < 100 && norsim_is_powered(device); pair++)
        read_pair(device, ADDRESS + 1);
    assert_false(norsim_is_powered(device));
    assert_int_equal(norsim_count(device, "interrupted"), 2);
    norsim_close(device);
}

TEST(a_mismatch_names_the_race_and_blames_no_data_line)
{
    inbox box;
    norsim_device *device = open_device(&box, "S29GL064N90-04", "races=yes");
    for (uint32_t address = ADDRESS; address < ADDRESS + 2; address++) {
        start_program(device, address, 0x5AA5);
        assert_false(norsim_check16(device, address, poll_dq7(device, address, 0x5AA5)));
        assert_contains(box.problem.text, "this is the mixture of status and data");
    }
    norsim_close(device);
}

/* Section 9.1: the status register is latched, so there is nothing to race. */
TEST(an_intel_part_takes_its_usual_time)
{
    inbox box;
    norsim_device *device = open_device(&box, "28F128J3D-75", "races=yes");
    start_program(device, ADDRESS, 0x1234);
    assert_true(norsim_wait_ready(device, 40 * NORSIM_US));
    norsim_close(device);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_flow_charts_survive_every_race),
        cmocka_unit_test(each_bug_bites_where_the_datasheet_warns_of_its_race),
        cmocka_unit_test(two_seeds_in_a_row_give_both_orders_to_the_first_erase),
        cmocka_unit_test(dq6_stops_as_often_with_a_toggle_in_an_erase),
        cmocka_unit_test(the_first_word_of_a_burst_races),
        cmocka_unit_test(an_operation_waits_for_a_poll_but_not_past_its_maximum),
        cmocka_unit_test(a_poll_ends_neither_a_hang_nor_an_operation_that_is_to_lose_power),
        cmocka_unit_test(a_mismatch_names_the_race_and_blames_no_data_line),
        cmocka_unit_test(an_intel_part_takes_its_usual_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
