/*
 * `norsim check` agrees with the live run, on every built-in part. The traffic of a right host has
 * no alarm however it is captured, and a host that fails live fails on its exact dump.
 *
 * RECORDING_SEEDS=500 tries more seeds for each family.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/driver.h"
#include "support/recording.h"
#include "support/unit.h"

enum { SR7 = 0x80, SR6 = 0x40, SR_ERRORS = 0x3A, CAPTURES_OF_A_RUN = 12, STEPS_OF_A_RUN = 16 };
enum way { BY_DQ7, BY_DQ6, BY_PIN, BY_TIMER, WAYS };

/* ---- A right host ---- */

static bool has(const recording *r, nor_traits traits)
{
    return nor_part_has(r->traffic.part, traits);
}

static uint32_t pick(recording *r, uint32_t bound)
{
    return rng_below(&r->traffic.rng, bound);
}

static void pause_ps(recording *r, int64_t duration_ps)
{
    traffic_wait(&r->traffic, (uint64_t)duration_ps);
    recording_play(r);
}

/* Some reads last hardly longer than the access time, so that samples can miss their data. */
static uint16_t get(recording *r, uint32_t address)
{
    traffic *t = &r->traffic;

    if (has(r, NOR_HAS_BURST) || pick(r, 3)) {
        traffic_read(t, address, NULL);
    } else {
        traffic_set_address(t, address);
        t->pins.high &= ~(NORSIM_CE_N | NORSIM_OE_N);
        traffic_wait(t, (uint64_t)t->part->ac[T_ACC].ps + pick(r, 12) * NORSIM_NS);
        t->pins.high |= NORSIM_CE_N | NORSIM_OE_N;
        traffic_wait(t, 60 * NORSIM_NS);
        t->instants[t->count - 1].task = SAMPLE;
    }
    recording_play(r);
    return r->sampled_dq;
}

static void put(recording *r, uint32_t address, uint16_t data)
{
    traffic_write(&r->traffic, address, data);
    recording_play(r);
}

static uint32_t on_bus(const recording *r, uint32_t word)
{
    return word << r->traffic.in_byte_mode;
}

static uint32_t first_address(const recording *r, unsigned sector)
{
    return on_bus(r, hot_address(r->traffic.part, sector, 0));
}

static uint32_t some_address(recording *r, unsigned sector)
{
    return first_address(r, sector) + pick(r, HOT_ADDRESSES);
}

static uint16_t peek(recording *r, uint32_t address)
{
    return bus_bytes(r->traffic.part) == 1 || r->traffic.in_byte_mode
               ? norsim_peek8(r->device, address)
               : norsim_peek16(r->device, address);
}

static void read_some(recording *r, unsigned sector)
{
    const uint32_t address = some_address(r, sector);

    if (has(r, NOR_HAS_PAGE_MODE) && pick(r, 2))
        traffic_page_read(&r->traffic, address, NULL, 1 + pick(r, 6));
    for (unsigned n = pick(r, 6); n > 0; n--)
        get(r, pick(r, 3) ? some_address(r, sector) : address);
    recording_play(r);
}

static bool is_busy(recording *r, enum way way, uint32_t address, uint16_t data)
{
    if (way == BY_PIN)
        return !norsim_is_ready(r->device);
    if (is_intel(r->traffic.part) && way == BY_DQ6)
        put(r, address, 0x70);
    const uint16_t first = get(r, address);
    if (is_intel(r->traffic.part))
        return !(first & SR7);
    return way == BY_DQ7 ? (first ^ data) & DQ7 : (first ^ get(r, address)) & DQ6;
}

/* The pauses grow, so that an erase takes few polls. */
static void await(recording *r, uint32_t address, uint16_t data, int64_t limit_ps)
{
    enum way way = (enum way)pick(r, WAYS);

    if (way == BY_PIN && !has(r, NOR_HAS_READY_PIN))
        way = BY_TIMER;
    pause_ps(r, way == BY_TIMER ? limit_ps : way == BY_PIN ? NOR_US : 200 * NOR_NS);
    for (int64_t gap_ps = 100 * NOR_NS; way != BY_TIMER && is_busy(r, way, address, data);
         gap_ps *= 4) {
        assert_true(gap_ps < 100000 * NOR_S);
        pause_ps(r, gap_ps < limit_ps || way == BY_PIN ? gap_ps : limit_ps);
    }
    pause_ps(r, r->traffic.part->times.settle_ps + 100 * NOR_NS);
    if (is_intel(r->traffic.part)) {
        if (way < BY_PIN || pick(r, 2))
            assert_int_equal(get(r, address) & (SR7 | SR_ERRORS), SR7);
        put(r, address, 0xFF);
    }
}

/* Often a command code, which a recording that starts inside the command must not take for one. */
static uint16_t some_data(recording *r, uint32_t address)
{
    static const uint8_t codes[] = {0xF0, 0x98, 0xAA, 0x30, 0xB0, 0xFF, 0x40,
                                    0x20, 0xD0, 0x90, 0x70, 0x60, 0xE8, 0x50};

    return peek(r, address) &
           (pick(r, 3) ? (uint16_t)rng_next(&r->traffic.rng) : codes[pick(r, sizeof codes)]);
}

/*
 * The program may end first. Only a status register shows that, and the host resumes in either
 * case.
 */
static void suspend_program(recording *r, unsigned sector, uint32_t address)
{
    const struct part *part = r->traffic.part;
    const int64_t latency_ps = part->times.program_suspend.maximum_ps;

    pause_ps(r, NOR_US + pick(r, (uint32_t)part->times.word_program.typical_ps));
    if (!is_busy(r, BY_DQ6, address, 0))
        return;
    put(r, address, 0xB0);
    if (is_intel(part))
        await(r, address, 0, latency_ps + NOR_US);
    else
        pause_ps(r, latency_ps + NOR_US);
    read_some(r, sector ^ 1);
    put(r, address, is_intel(part) ? 0xD0 : 0x30);
    if (is_intel(part))
        put(r, address, 0x70);
}

static void program_some(recording *r, unsigned sector, bool may_suspend)
{
    const struct part *part = r->traffic.part;
    const uint32_t first = first_address(r, sector);
    uint32_t address = first + pick(r, 8);
    uint16_t data[8] = {0};
    unsigned words = 1;

    if (has(r, NOR_HAS_REGIONS) && peek(r, first + 8) != 0xFFFF)
        return;
    if (part->buffer_bytes && !has(r, NOR_HAS_REGIONS) && pick(r, 2)) {
        words += pick(r, COUNT_OF(data));
        for (unsigned i = 0; i < words; i++)
            data[i] = some_data(r, first + i);
        traffic_buffer_program(&r->traffic, first, data, words);
        address = first + words - 1;
    } else {
        data[0] = some_data(r, address);
        traffic_program(&r->traffic, address, data[0]);
    }
    if (may_suspend && (is_intel(part) || has(r, NOR_HAS_PROGRAM_SUSPEND)) && pick(r, 3) == 0)
        suspend_program(r, sector, address);
    await(r, address, data[words - 1], LONGEST_PROGRAM_PS);
    if (pick(r, 2))
        get(r, address);
}

static void program_in_bypass(recording *r, unsigned sector)
{
    const uint32_t first = first_address(r, sector);

    traffic_command(&r->traffic, first, 0x20);
    for (unsigned n = 1 + pick(r, 3); n > 0; n--) {
        const uint32_t address = some_address(r, sector);
        const uint16_t data = some_data(r, address);

        put(r, address, 0xA0);
        put(r, address, data);
        await(r, address, data, LONGEST_PROGRAM_PS);
    }
    put(r, first, 0x90);
    put(r, first, 0x00);
}

/* Meanwhile it reads and programs the next sector, and looks at the status of this one. */
static void suspend_erase(recording *r, unsigned sector)
{
    const struct part *part = r->traffic.part;
    const uint32_t address = some_address(r, sector);

    pause_ps(r, part->times.resume_to_suspend_ps + 100 * NOR_US);
    if (!is_busy(r, BY_DQ6, address, 0))
        return;
    put(r, address, 0xB0);
    await(r, address, 0xFF, NOR_MS);
    for (unsigned n = pick(r, 5); n > 0; n--) {
        if (pick(r, 3) == 0)
            program_some(r, sector ^ 1, false);
        else if (is_intel(part) || pick(r, 2))
            read_some(r, sector ^ 1);
        else
            is_busy(r, BY_DQ6, address, 0);
    }
    put(r, address, is_intel(part) ? 0xD0 : 0x30);
    if (is_intel(part))
        put(r, address, 0x70);
}

static void erase_one(recording *r, unsigned sector)
{
    const struct part *part = r->traffic.part;
    const uint32_t address = some_address(r, sector);
    const bool has_other_banks = has(r, NOR_HAS_BANKS) || nor_part_partitions(part) > 1;

    traffic_sector_erase(&r->traffic, address);
    pause_ps(r, 200 * NOR_NS);
    if (has_other_banks && sector < 2 && pick(r, 2))
        read_some(r, HOT_SECTORS - 1);
    if (nor_part_dies(part) > 1 && sector < 2 && pick(r, 2))
        program_some(r, HOT_SECTORS - 1, false);
    for (unsigned n = pick(r, 3); n > 0 && (is_intel(part) || has(r, NOR_HAS_ERASE_SUSPEND)); n--)
        suspend_erase(r, sector);
    await(r, address, 0xFF, LONGEST_ERASE_PS);
    read_some(r, sector);
}

static void erase_chip(recording *r)
{
    const struct part *part = r->traffic.part;

    traffic_command(&r->traffic, 0, 0x80);
    traffic_command(&r->traffic, 0, 0x10);
    await(r, some_address(r, 0), 0xFF, (int64_t)(part->sector_count * LONGEST_ERASE_PS));
    read_some(r, pick(r, HOT_SECTORS));
}

static void read_table(recording *r, bool is_cfi)
{
    static const uint8_t cfi[] = {0x10, 0x11, 0x12, 0x13, 0x27, 0x2C, 0x2D, 0x2F, 0x30, 0x31, 0x4F};
    static const uint8_t ids[] = {0x00, 0x01, 0x02, 0x0E, 0x0F};
    const uint8_t *words = is_cfi ? cfi : ids;
    const size_t count = is_cfi ? sizeof cfi : r->traffic.part->device_id.length + 2;

    if (is_cfi && !has(r, NOR_HAS_UNLOCKED_QUERY))
        put(r, on_bus(r, 0x55), 0x98);
    else
        traffic_command(&r->traffic, 0, is_cfi ? 0x98 : 0x90);
    pause_ps(r, 200 * NOR_NS);
    for (size_t i = 0; i < count; i++)
        get(r, on_bus(r, words[i]));
    traffic_return_to_array(&r->traffic, 0);
    pause_ps(r, 200 * NOR_NS);
    for (unsigned n = pick(r, 3); n > 0; n--)
        get(r, on_bus(r, words[pick(r, (uint32_t)count)]));
}

static void read_secured_silicon(recording *r)
{
    traffic_command(&r->traffic, 0, 0x88);
    for (uint32_t word = 0; word < 3; word++)
        get(r, word);
    traffic_command(&r->traffic, 0, 0x90);
    put(r, 0, 0x00);
    get(r, pick(r, 3));
}

static void take_step(recording *r)
{
    const unsigned choice = pick(r, 16), sector = pick(r, HOT_SECTORS);

    if (choice < 4)
        program_some(r, sector, true);
    else if (choice < 7)
        erase_one(r, sector);
    else if (choice < 9)
        read_table(r, has(r, NOR_HAS_CFI) && pick(r, 2));
    else if (choice == 9 && has(r, NOR_HAS_BYPASS))
        program_in_bypass(r, sector);
    else if (choice == 10 && has(r, NOR_HAS_SECURED_SILICON) && !has(r, NOR_QUIRK_SECURED_AT_TOP))
        read_secured_silicon(r);
    else if (choice == 11 && has(r, NOR_HAS_RESET_PIN) && pick(r, 2))
        traffic_reset(&r->traffic);
    else if (choice == 12 && !is_intel(r->traffic.part) && pick(r, 2))
        erase_chip(r);
    else
        read_some(r, sector);
    pause_ps(r, 100 * NOR_NS);
}

static void begin_run(recording *r, const struct part *part, uint64_t seed)
{
    static const char *const speeds[] = {"typ", "max", "random"};
    char options[100];

    (void)snprintf(options, sizeof options, "seed=%ju busy=%s undefined=%s races=%s",
                   (uintmax_t)seed, speeds[seed % COUNT_OF(speeds)],
                   seed / 3 % 2 ? "random" : "zero", seed / 6 % 2 ? "yes" : "no");
    recording_open(r, part, seed, options);
    if (has(r, NOR_HAS_BYTE_PIN) && pick(r, 3) == 0)
        traffic_enter_byte_mode(&r->traffic);
    pause_ps(r, NOR_MS);
}

/* ---- Properties ---- */

static unsigned seeds(void)
{
    const char *text = getenv("RECORDING_SEEDS");

    return text ? (unsigned)strtoul(text, NULL, 10) : 6;
}

static uint64_t some_time_ps(recording *r)
{
    return r->moments[pick(r, (uint32_t)r->count)].time_ps + pick(r, 50) * NORSIM_NS;
}

static analyser some_capture(recording *r)
{
    const uint64_t longest_ps = recording_longest_period_ps(r);
    analyser how = {.start_ps = pick(r, 6) ? some_time_ps(r) : 0,
                    .end_ps = pick(r, 2) ? some_time_ps(r) : 0,
                    .period_ps =
                        pick(r, 3) ? NORSIM_NS + pick(r, (uint32_t)(longest_ps - NORSIM_NS)) : 0,
                    .has_ready_pin = pick(r, 2)};

    how.idle_bus = how.period_ps ? BUS_PULLED_UP + pick(r, 2) : pick(r, IDLE_BUS_KINDS);
    how.end_ps = how.end_ps > how.start_ps + NORSIM_US ? how.end_ps : 0;
    return how;
}

static void keep_first_alarm(void *context, const norsim_message *message)
{
    if (!inbox_problems(context))
        inbox_receive(context, message);
}

static void check_legal_traffic(const struct part *part, uint64_t seed)
{
    recording r;

    begin_run(&r, part, seed);
    for (unsigned step = 0; step < STEPS_OF_A_RUN; step++)
        take_step(&r);
    assert_true(recording_finish(&r));
    assert_quiet(&r.box);
    for (unsigned n = 0; n < CAPTURES_OF_A_RUN; n++) {
        const analyser how = some_capture(&r);
        inbox box = {0};

        if (!recording_check(&r, how, keep_first_alarm, &box) || inbox_problems(&box))
            fail_msg("from %ju to %ju ps, every %ju ps, idle bus %d, %s RY/BY#: %s",
                     (uintmax_t)how.start_ps, (uintmax_t)how.end_ps, (uintmax_t)how.period_ps,
                     (int)how.idle_bus, how.has_ready_pin ? "with" : "without", box.problem.line);
    }
    recording_free(&r);
}

TEST(legal_traffic_raises_no_alarm_however_it_is_captured)
{
    for_every_part(seeds(), check_legal_traffic);
}

/* One slip in a right host's run, so that no other error can hide the loss of this one. */
static void slip(recording *r)
{
    traffic *t = &r->traffic;
    const uint32_t address = some_address(r, 0);

    if (pick(r, 2) && has(r, NOR_HAS_RESET_PIN)) {
        traffic_sector_erase(t, address);
        pause_ps(r, pick(r, 2) ? 1 + pick(r, 400) * NOR_NS : 1 + pick(r, 200) * NOR_US);
        if (!has(r, NOR_HAS_READY_PIN))
            get(r, address);
        t->pins.high &= ~NORSIM_RESET_N;
        pause_ps(r, (100 + pick(r, 600)) * NOR_NS);
        t->pins.high |= NORSIM_RESET_N;
        pause_ps(r, (1 + pick(r, 2000)) * NOR_NS);
        get(r, address);
        return;
    }
    t->reckless = true;
    while (r->box.received[NORSIM_ERROR] == 0 && !rng_one_in(&t->rng, 20)) {
        if (pick(r, 2))
            traffic_program(t, address, some_data(r, address));
        for (unsigned n = pick(r, 3); n > 0; n--)
            traffic_read(t, address, NULL);
        pause_ps(r, LONGEST_PROGRAM_PS);
        traffic_return_to_array(t, address);
        read_some(r, 1);
    }
}

static unsigned failed_runs;

static void check_illegal_traffic(const struct part *part, uint64_t seed)
{
    recording r;
    inbox box = {0};

    begin_run(&r, part, seed);
    for (unsigned step = pick(&r, 3); step > 0; step--)
        take_step(&r);
    slip(&r);
    if (!recording_finish(&r)) {
        failed_runs++;
        if (recording_check(&r, (analyser){.has_ready_pin = true}, inbox_receive, &box))
            fail_msg("the dump passed, though the live run had: %s", r.box.problem.line);
    }
    recording_free(&r);
}

TEST(traffic_that_fails_live_fails_on_its_dump)
{
    size_t family_count = 0;

    while (builtin_family(family_count))
        family_count++;
    for_every_part(4 * seeds(), check_illegal_traffic);
    assert_true(failed_runs > family_count * seeds());
}

/* ---- What the recorded chip did ---- */

static void keep_chip_failure(void *context, const norsim_message *message)
{
    if (strcmp(message->id, "chip-failure") == 0)
        inbox_receive(context, message);
}

/* The host may look at the status at once, or only after the time-out or a rise of RY/BY#. */
static void check_failure(const struct part *part, uint64_t seed)
{
    const bool erases = seed % 2, polls_early = seed / 2 % 2;
    const uint32_t address = hot_address(part, 0, 1);
    recording r;

    if (nor_part_has(part, NOR_QUIRK_NO_DQ5))
        return;
    recording_open(&r, part, seed, erases ? "inject=erase-fail" : "inject=program-fail");
    pause_ps(&r, NOR_MS);
    if (erases)
        traffic_sector_erase(&r.traffic, address);
    else
        traffic_program(&r.traffic, address, 0);
    pause_ps(&r, NOR_US);
    if (polls_early)
        get(&r, address);
    pause_ps(&r, erases ? LONGEST_ERASE_PS : LONGEST_PROGRAM_PS);
    if (is_intel(part) && pick(&r, 2))
        put(&r, address, 0x70);
    for (unsigned poll = 0; poll < 3; poll++)
        traffic_read(&r.traffic, address, NULL);
    put(&r, address, is_intel(part) ? 0x50 : 0xF0);
    assert_true(recording_finish(&r));
    for (unsigned has_pin = 0; has_pin < 2; has_pin++) {
        inbox box = {0};

        assert_true(
            recording_check(&r, (analyser){.has_ready_pin = has_pin}, keep_chip_failure, &box));
        assert_int_equal(box.received[NORSIM_WARNING], 1);
        assert_contains(box.problem.text, erases ? "the erase of" : "the program at");
        assert_contains(box.problem.text, !is_intel(part) ? "DQ5" : erases ? "(SR5)" : "(SR4)");
    }
    recording_free(&r);
}

TEST(a_failure_of_the_chip_is_reported_once)
{
    for_every_part(4, check_failure);
}

static bool shares_bus_and_not_codes(const struct part *part, const struct part *other)
{
    return other->size_bytes == part->size_bytes && strcmp(other->vendor, part->vendor) == 0 &&
           memcmp(&other->traits, &part->traits, sizeof part->traits) == 0 &&
           memcmp(other->device_id.words, part->device_id.words, sizeof part->device_id.words) != 0;
}

static void keep_wrong_chip(void *context, const norsim_message *message)
{
    if (strcmp(message->id, "wrong-chip") == 0)
        inbox_receive(context, message);
}

TEST(a_sibling_with_other_codes_is_the_wrong_chip)
{
    const struct part *part, *other;
    unsigned pairs = 0;

    for (size_t family = 0; (part = builtin_family(family)); family++) {
        size_t index = 0;
        recording r;
        inbox box = {0};

        while ((other = builtin_part(index++)) && !shares_bus_and_not_codes(part, other))
            continue;
        if (!other)
            continue;
        begin_run(&r, part, family);
        read_table(&r, false);
        assert_true(recording_finish(&r));
        assert_false(recording_check(&r, (analyser){.as_part = other}, keep_wrong_chip, &box));
        assert_contains(box.problem.text, part->name);
        recording_free(&r);
        pairs++;
    }
    assert_true(pairs > 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legal_traffic_raises_no_alarm_however_it_is_captured),
        cmocka_unit_test(traffic_that_fails_live_fails_on_its_dump),
        cmocka_unit_test(a_failure_of_the_chip_is_reported_once),
        cmocka_unit_test(a_sibling_with_other_codes_is_the_wrong_chip),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
