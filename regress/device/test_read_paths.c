/*
 * A read can take three paths: the bypass of bus/whole_read.c, the fast path, and the full commit,
 * which a trace forces for every step. Two devices get the same random calls by different paths.
 * Nothing that can be observed may differ.
 */
#include <stdio.h>
#include <string.h>

#include "device/device.h"
#include "support/inbox.h"
#include "support/scratch.h"
#include "support/traffic.h"

enum { SEEDS = 2, ACTIONS = 300, HOT_LOCATIONS = 12 };

static const char *const variants[] = {
    "",
    "undefined=random busy=random",
    "skew=3ns round_trip=11ns undefined=x",
    "tACC=400ns tOE=300ns",
    "tRC=500ns",
    "tOE=0ns",
    "capture=sample",
    "races=yes busy=min",
    "cycle_time=700ns",
    "inject=stuck,address=2,bit=1,value=0",
    "inject=power-cut,nth=3",
    "inject=power-cut,at=20us damage=partial",
    "inject=program-fail,nth=2",
    "inject=erase-fail,nth=2 undefined=x",
    "inject=erase-hang,nth=2 undefined=random",
    "time_limit=400us",
    "trace=trace",
};

/* How often the bypass was taken. */
typedef struct tally {
    unsigned array_reads;
    unsigned status_reads;
    unsigned paused_reads; /* those of them that have limits since the poll before */
    unsigned register_reads;
    unsigned repeated_polls;
    unsigned latch_reads; /* on a part with AVD# or ADV# */
} tally;

typedef struct twin {
    norsim_device *device;
    uint16_t (*read)(norsim_device *device, uint32_t address);
    bool shows_wake_ups; /* a trace may change when the model asks to be woken */
    inbox box;
    rng rng;
    uint64_t digest; /* of all that has been observed */
    uint32_t address;
    tally taken;
} twin;

static unsigned pick(twin *t, unsigned bound)
{
    return rng_below(&t->rng, bound);
}

static void observe_outputs(twin *t, const norsim_outputs *o)
{
    const uint64_t seen[] = {o->dq,
                             o->dq_unknown,
                             o->dq_driven,
                             o->dq_valid,
                             o->ready,
                             o->ready_unknown,
                             o->clock_matters,
                             o->status_revision,
                             t->shows_wake_ups ? o->next_ps : 0,
                             norsim_now(t->device),
                             t->box.digest};
    for (size_t i = 0; i < COUNT_OF(seen); i++)
        digest_number(&t->digest, seen[i]);
    for (unsigned die = 0; die < t->device->chip.dies; die++)
        digest_number(&t->digest, (uint64_t)nor_conduct_last_poll_ps(&t->device->conduct, die));
}

/* Each is then forgotten, so that an old margin cannot hide a wrong new one. */
static void observe_margins(twin *t)
{
    struct limits *limits = &t->device->bus.limits;
    for (enum timing_parameter i = 0; i < TIMING_PARAMETER_COUNT; i++) {
        struct margin *margin = &limits->margins[i];
        if (!nor_has_parameter(limits, i) || nor_timing_parameters[i].kind == TIMING_MAXIMUM)
            continue;
        digest_number(&t->digest, (uint64_t)margin->tightest_ps);
        digest_number(&t->digest, (uint64_t)margin->at_ps);
        margin->tightest_ps = NOR_NEVER;
    }
}

/*
 * It forgets the levels of the pins too. The chip's counters are taken directly, because
 * norsim_get_coverage searches its list for each entry.
 */
static void observe_tables(twin *t)
{
    const struct bus *bus = &t->device->bus;
    norsim_margin margin;
    norsim_coverage coverage;
    for (size_t i = 0; norsim_get_margin(t->device, i, &margin); i++) {
        digest_number(&t->digest, margin.count);
        digest_number(&t->digest, (uint64_t)margin.tightest_ps);
        digest_number(&t->digest, margin.tightest_at_ps);
    }
    for (size_t point = COVER_NOTHING + 1; point < COVER_POINT_COUNT; point++)
        digest_number(&t->digest, t->device->chip.coverage[point]);
    for (size_t i = 0; nor_pin_coverage_at(&bus->history.pins, &bus->step, i, &coverage); i++)
        digest_number(&t->digest, coverage.count);
    observe_margins(t);
    t->device->bus.limits.turnaround.tightest_ps = NOR_NEVER;
    nor_pin_coverage_init(&t->device->bus.history.pins);
}

/* ---- Actions ---- */

static bool is_byte_mode(const twin *t)
{
    return nor_bus_is_active(&t->device->bus, SIG_BYTE);
}

static uint32_t locations(const twin *t)
{
    const struct bus *bus = &t->device->bus;
    return bus->step.pinout.size_bytes / (nor_bus_is_byte_wide(bus) ? 1 : 2);
}

static uint32_t next_address(twin *t)
{
    if (rng_one_in(&t->rng, 20))
        return t->address = locations(t) - pick(t, 4);
    return rng_one_in(&t->rng, 3) ? t->address : (t->address = pick(t, HOT_LOCATIONS));
}

/* Nothing reads the changes of a closed step, and only the pins would set them again. */
static void read_once(twin *t, uint32_t address)
{
    struct bus *bus = &t->device->bus;
    int64_t start_ps = bus->time_ps;
    if (!bus->step_is_open)
        bus->step.changed = SIG_ANY_CHANGE;
    digest_number(&t->digest, t->read(t->device, address));
    digest_number(&t->digest, norsim_unknown_bits(t->device));
    observe_outputs(t, &bus->outputs);
    if (bus->step.changed == SIG_ANY_CHANGE && bus->time_ps != start_ps && !bus->is_out_of_time) {
        t->taken.array_reads += bus->output.current.reading.source == SOURCE_ARRAY;
        t->taken.status_reads += bus->output.current.reading.source == SOURCE_STATUS;
        t->taken.paused_reads += bus->reads.polling.after_status;
        t->taken.register_reads += bus->output.current.reading.source == SOURCE_STATUS_REGISTER;
        t->taken.latch_reads += bus->skipped_pulse.is_pending;
        t->taken.repeated_polls += nor_chip_repeated_poll_ps(bus->chip, 0) == bus->step.time_ps;
    }
}

static void read_some(twin *t)
{
    for (unsigned count = 1 + pick(t, 6); count > 0; count--)
        read_once(t, next_address(t));
}

/* Long enough to meet the end of a program, and to count as a walk. */
static void poll_or_walk(twin *t)
{
    uint32_t stride = pick(t, 2);
    for (unsigned i = 0, count = pick(t, 60); i < count; i++)
        read_once(t, t->address + i * stride);
}

static uint32_t unlock_address(const twin *t, unsigned cycle)
{
    uint32_t word = t->device->chip.part->unlock_addresses[cycle];
    return is_byte_mode(t) ? word << 1 | cycle : word;
}

/* The unlock cycles go to the die of `address`. A `code` of 0 is left out. */
static void unlock(twin *t, uint32_t address, uint8_t code)
{
    uint32_t base = address - address % (locations(t) / t->device->chip.dies);
    norsim_write(t->device, base + unlock_address(t, 0), 0xAA);
    norsim_write(t->device, base + unlock_address(t, 1), 0x55);
    if (code)
        norsim_write(t->device, base + unlock_address(t, 0), code);
}

/* Sets for both kinds of part: each ignores the other's commands, with a message. */
static void send_command(twin *t)
{
    static const uint8_t commands[] = {0xA0, 0xA0, 0xA0, 0x80, 0x90, 0x40, 0xF0, 0xFF, 0xB0, 0x30};
    uint8_t command = commands[pick(t, COUNT_OF(commands))];
    if (command == 0xA0 || command == 0x80 || command == 0x90)
        unlock(t, 0, command);
    else
        norsim_write(t->device, unlock_address(t, 0), command);
    if (command == 0x80) {
        unlock(t, 0, 0);
        norsim_write(t->device, 0, 0x30);
    }
    if (command == 0xA0 || command == 0x40)
        norsim_write(t->device, next_address(t), 0);
}

/* As a driver does: straight after the last write, and at its address. */
static void start_and_poll(twin *t)
{
    send_command(t);
    for (unsigned count = pick(t, 40); count > 0; count--) {
        read_once(t, t->address);
        if (rng_one_in(&t->rng, 8))
            norsim_wait(t->device, pick(t, NORSIM_US));
    }
}

static void advance_to(twin *t, uint64_t time_ps)
{
    observe_outputs(t, norsim_advance(t->device, time_ps));
}

static void wait_a_while(twin *t)
{
    advance_to(t, norsim_now(t->device) + ((uint64_t)pick(t, 1000) << pick(t, 24)));
}

static void set_pins_at(twin *t, uint64_t time_ps, const norsim_pins *pins)
{
    observe_outputs(t, norsim_set_pins(t->device, time_ps, pins));
}

/* Mostly long enough for a read, and else on or beside a time that decides something. */
static uint64_t next_time(twin *t)
{
    const struct bus *bus = &t->device->bus;
    uint64_t now_ps = norsim_now(t->device);
    uint64_t next_ps =
        t->shows_wake_ups ? bus->outputs.next_ps
                          : (uint64_t)nor_earlier(bus->output.current.valid_ps, bus->next_event_ps);
    uint64_t beside_ps = (uint64_t)pick(t, 4) - 1;
    switch (pick(t, 12)) {
    case 0:
        return now_ps + beside_ps;
    case 1:
        return (uint64_t)(bus->step.time_ps + bus->limits.glitch_ps) + beside_ps;
    case 2:
    case 3:
        return next_ps - now_ps < NORSIM_MS ? next_ps + beside_ps : now_ps;
    case 4:
        return now_ps + pick(t, 60 * NORSIM_NS);
    default:
        return now_ps + 100 * NORSIM_NS + pick(t, 100 * NORSIM_NS);
    }
}

static void read_by_pins(twin *t)
{
    static const uint16_t flips[] = {0, NORSIM_CE_N | NORSIM_OE_N, NORSIM_CE_N | NORSIM_OE_N,
                                     NORSIM_CE_N, NORSIM_OE_N};
    norsim_pins pins = t->device->bus.inputs.pins;
    pins.high |= NORSIM_WE_N;
    for (unsigned count = pick(t, 24); count > 0; count--) {
        uint64_t time_ps = next_time(t);
        time_ps = time_ps < NOR_END_OF_TIME ? time_ps : 0;
        pins.high ^= flips[pick(t, COUNT_OF(flips))];
        if (rng_one_in(&t->rng, 2))
            pins.address = pick(t, HOT_LOCATIONS) << pick(t, 2) * 12;
        if (rng_one_in(&t->rng, 30) || pins.address_unknown)
            pins.address_unknown ^= 2;
        if (rng_one_in(&t->rng, 2))
            advance_to(t, time_ps);
        if (rng_one_in(&t->rng, 8))
            norsim_sample(t->device, time_ps);
        if (!rng_one_in(&t->rng, 8))
            set_pins_at(t, time_ps, &pins);
        if (rng_one_in(&t->rng, 8))
            norsim_sample(t->device, time_ps);
    }
}

/* Edges at any distance, from the pins as the last cycle left them. Many break a limit. */
static void move_pins(twin *t)
{
    static const uint16_t flips[] = {
        0,           NORSIM_CE_N | NORSIM_OE_N, NORSIM_CE_N | NORSIM_OE_N, NORSIM_CE_N,
        NORSIM_OE_N, NORSIM_CE_N | NORSIM_WE_N};
    norsim_pins pins = t->device->bus.inputs.pins;
    for (unsigned count = 1 + pick(t, 4); count > 0; count--) {
        pins.high ^= flips[pick(t, COUNT_OF(flips))];
        if (rng_one_in(&t->rng, 4))
            pins.high ^= NORSIM_AVD_N;
        if (rng_one_in(&t->rng, 3))
            pins.address = pick(t, HOT_LOCATIONS);
        set_pins_at(t, norsim_now(t->device), &pins);
        advance_to(t, norsim_now(t->device) + pick(t, 2 * NORSIM_NS << pick(t, 9)));
        if (rng_one_in(&t->rng, 4))
            norsim_sample(t->device, norsim_now(t->device));
    }
}

static void drive_dq(twin *t)
{
    norsim_host_drives(t->device, norsim_now(t->device), 0xFFFF);
    if (rng_one_in(&t->rng, 4))
        (pick(t, 2) ? read_some : read_by_pins)(t);
    norsim_wait(t->device, NORSIM_NS);
    norsim_host_drives(t->device, norsim_now(t->device), 0);
}

static void pulse_reset(twin *t)
{
    norsim_set_pin(t->device, NORSIM_RESET_N, false);
    norsim_wait(t->device, pick(t, NORSIM_US));
    norsim_set_pin(t->device, NORSIM_RESET_N, true);
}

static void change_conditions(twin *t)
{
    static const char *const options[] = {
        "tACC=150ns", "tCE=200ns",   "round_trip=7ns",   "skew=0ns",    "tDF=0ns",    "tDF=20ns",
        "tCEPH=90ns", "tOEPH=120ns", "tVLQV=150ns",      "tVLQV=230ns", "tVHVL=70ns", "tEHEL=50ns",
        "tRC=150ns",  "tAAH=60ns",   "undefined=random", "undefined=x"};
    switch (pick(t, 6)) {
    case 0:
        norsim_set_pin(t->device, NORSIM_BYTE_N, pick(t, 2));
        break;
    case 1:
        norsim_set_pin(t->device, NORSIM_WP_N, pick(t, 4));
        break;
    case 2:
        norsim_set(t->device, options[pick(t, COUNT_OF(options))]);
        break;
    case 3:
        norsim_poke8(t->device, pick(t, HOT_LOCATIONS), pick(t, 256));
        break;
    case 4:
        norsim_power_cycle(t->device);
        break;
    default:
        pulse_reset(t);
    }
}

static void flip_and_hold(twin *t, norsim_pins *pins, uint16_t flipped)
{
    pins->high ^= flipped;
    set_pins_at(t, norsim_now(t->device), pins);
    advance_to(t, norsim_now(t->device) + 500 * NORSIM_NS);
}

/*
 * One slow read or write, whose margins are seen alone, since they run from the last cycle's edges.
 * Without a pulse of AVD# of its own, it also uses the address that the last cycle has latched.
 */
static void follow_by_pins(twin *t)
{
    norsim_pins pins = t->device->bus.inputs.pins;
    uint16_t strobe = rng_one_in(&t->rng, 3) ? NORSIM_WE_N : NORSIM_OE_N;
    uint16_t pulse = rng_one_in(&t->rng, 2) ? NORSIM_AVD_N : 0;
    if (rng_one_in(&t->rng, 2))
        pins.address = pick(t, HOT_LOCATIONS);
    observe_margins(t);
    flip_and_hold(t, &pins, NORSIM_CE_N | pulse);
    flip_and_hold(t, &pins, pulse);
    flip_and_hold(t, &pins, strobe);
    flip_and_hold(t, &pins, NORSIM_CE_N | strobe);
    observe_margins(t);
}

/* ---- Long polls, in every die, bank and partition ---- */

static uint32_t pick_place(twin *t)
{
    uint32_t base = locations(t) / 16 * pick(t, 16);
    return base + pick(t, 2);
}

static void start_work(twin *t, uint32_t address, bool erases)
{
    if (!is_intel(t->device->chip.part)) {
        unlock(t, address, erases ? 0x80 : 0xA0);
        if (erases)
            unlock(t, address, 0);
        norsim_write(t->device, address, erases ? 0x30 : pick(t, 256));
        return;
    }
    if (nor_chip_has(&t->device->chip, NOR_HAS_INSTANT_LOCKS)) {
        norsim_write(t->device, address, 0x60);
        norsim_write(t->device, address, 0xD0);
    }
    bool has_regions = nor_chip_has(&t->device->chip, NOR_HAS_PARTITIONS);
    norsim_write(t->device, address, erases ? 0x20 : has_regions ? 0x41 : 0x40);
    norsim_write(t->device, address, erases ? 0xD0 : pick(t, 256));
}

/* Each place is read a few times, as in a search for the sectors that are being erased. */
static void poll_around(twin *t)
{
    for (unsigned places = pick(t, 12); places > 0; places--) {
        uint32_t address = pick_place(t);
        for (unsigned count = 1 + pick(t, 8) / 5 * pick(t, 8); count > 0; count--)
            read_once(t, address);
    }
}

static void interrupt_polls(twin *t)
{
    static void (*const others[])(twin *) = {
        poll_around, poll_around,       follow_by_pins,  follow_by_pins, read_by_pins,
        move_pins,   change_conditions, observe_margins, drive_dq,
    };
    switch (pick(t, 12)) {
    case 0:
        norsim_write(t->device, t->address, 0xB0);
        break;
    case 1:
        norsim_write(t->device, t->address, is_intel(t->device->chip.part) ? 0xD0 : 0x30);
        break;
    case 2:
        start_work(t, t->address = pick_place(t), false);
        break;
    case 3:
        norsim_write(t->device, pick_place(t), is_intel(t->device->chip.part) ? 0x70 : 0xF0);
        break;
    case 4:
        norsim_wait(t->device, pick(t, 20 * NORSIM_US));
        break;
    default:
        others[pick(t, COUNT_OF(others))](t);
    }
}

static void work_and_poll(twin *t)
{
    if (rng_one_in(&t->rng, 2))
        norsim_power_cycle(t->device);
    t->address = pick_place(t);
    start_work(t, t->address, pick(t, 3));
    for (unsigned runs = pick(t, 12); runs > 0; runs--) {
        for (unsigned count = pick(t, 2 << pick(t, 7)); count > 0; count--)
            read_once(t, t->address);
        interrupt_polls(t);
        if (rng_one_in(&t->rng, 4))
            read_once(t, t->address ^ 2);
    }
}

static void act(twin *t)
{
    static void (*const actions[])(twin *) = {
        read_some,      read_some,     read_some,      read_some,         poll_or_walk,
        send_command,   read_by_pins,  read_by_pins,   read_by_pins,      move_pins,
        wait_a_while,   wait_a_while,  drive_dq,       change_conditions, observe_tables,
        start_and_poll, work_and_poll, follow_by_pins,
    };
    actions[pick(t, COUNT_OF(actions))](t);
}

/* ---- Comparing ---- */

static void play(twin *t, const char *part, const char *variant, uint64_t *digests)
{
    static char trace[1 << 20];
    char options[160];
    snprintf(options, sizeof options,
             "message_limit=100000 erase_speedup=10000 program_speedup=4 %s", variant);
    remove("trace");
    t->device = open_device(&t->box, part, options);
    for (uint32_t address = 0; address < 2 * HOT_LOCATIONS; address++)
        norsim_poke8(t->device, address, pick(t, 256));
    for (unsigned i = 0; i < ACTIONS; i++) {
        act(t);
        digests[i] = t->digest;
    }
    norsim_wait(t->device, NOR_END_OF_TIME - norsim_now(t->device) - NORSIM_US);
    for (unsigned i = 0; i < 20; i++)
        read_once(t, i);
    read_by_pins(t);
    bool is_traced = t->device->trace && t->shows_wake_ups;
    norsim_finish(t->device, 0);
    observe_tables(t);
    norsim_close(t->device);
    for (size_t i = 0, size = is_traced ? read_file("trace", trace, sizeof trace) : 0; i < size;
         i++)
        digest_number(&t->digest, trace[i]);
    digests[ACTIONS] = t->digest ^ t->box.digest;
}

static void assert_same_digests(const uint64_t *got, const uint64_t *expected, const char *part,
                                const char *variant, uint64_t seed)
{
    for (unsigned i = 0; i <= ACTIONS; i++)
        if (got[i] != expected[i])
            fail_msg("%s \"%s\", seed %u: action %u differs", part, variant, (unsigned)seed, i);
}

static void compare(const char *part, const char *variant, uint64_t seed, tally *taken)
{
    twin quick = {.read = norsim_read, .shows_wake_ups = true, .rng = {seed}, .taken = *taken};
    twin slow = {.read = nor_bus_api_read_by_pins, .shows_wake_ups = true, .rng = {seed}};
    uint64_t got[ACTIONS + 1];
    uint64_t expected[ACTIONS + 1];
    play(&quick, part, variant, got);
    play(&slow, part, variant, expected);
    assert_same_digests(got, expected, part, variant, seed);
    assert_int_equal(slow.taken.array_reads + slow.taken.status_reads + slow.taken.register_reads,
                     0);
    *taken = quick.taken;
}

static bool is_multiplexed(const char *part)
{
    inbox box = {0};
    norsim_device *device = open_device(&box, part, "");
    bool answer = device->bus.step.pinout.is_multiplexed;
    norsim_close(device);
    return answer;
}

TEST(the_bypass_cannot_be_told_from_the_pins)
{
    norsim_part_info part;
    tally taken = {0};
    uint64_t seed = 0;
    for (size_t index = 0; norsim_list_parts(index, &part); index++) {
        unsigned polls_before = taken.repeated_polls;
        compare(part.name, "", ++seed, &taken);
        for (unsigned i = 0; i < SEEDS; i++)
            compare(part.name, variants[(index * SEEDS + i) % COUNT_OF(variants)], ++seed, &taken);
        if (taken.repeated_polls == polls_before && !is_multiplexed(part.name))
            fail_msg("%s repeated no poll", part.name);
    }
    assert_true(taken.array_reads > 1000 && taken.status_reads > 1000);
    assert_true(taken.paused_reads > 1000 && taken.register_reads > 1000);
    assert_true(taken.repeated_polls > 1000 && taken.latch_reads > 1000);
}

/* ---- With a trace and without ---- */

/* The last variant is the trace itself. */
static const char *untraced_variant(uint64_t seed)
{
    return variants[seed % (COUNT_OF(variants) - 1)];
}

static struct phrase with_report(const char *variant, bool traced, const char *diagrams)
{
    return nor_phrase("%s diagrams=%s report=%s", variant, diagrams,
                      traced ? "traced trace=/dev/null" : "plain");
}

static void assert_same_reports(void)
{
    static char plain[1 << 20], traced[1 << 20];
    assert_true(read_file("plain", plain, sizeof plain) > 0);
    read_file("traced", traced, sizeof traced);
    size_t same = 0;
    while (plain[same] && plain[same] == traced[same])
        same++;
    if (plain[same] != traced[same])
        fail_msg("the reports differ after: %.200s", plain + (same > 150 ? same - 150 : 0));
}

/* A diagram leaves out the reads that took the bypass, so it would differ. */
static void trace_random_calls(const struct part *part, uint64_t seed)
{
    uint64_t digests[2][ACTIONS + 1];
    for (int traced = 0; traced < 2; traced++) {
        twin t = {.read = norsim_read, .rng = {seed}};
        play(&t, part->name, with_report(untraced_variant(seed), traced, "no").text,
             digests[traced]);
    }
    assert_same_digests(digests[1], digests[0], part->name, untraced_variant(seed), seed);
    assert_same_reports();
}

/* This traffic adds the part's own commands, its bursts and its page reads. */
static void trace_traffic(const struct part *part, uint64_t seed)
{
    traffic chaos = traffic_for(part, seed, seed & 1);
    twin twins[2] = {0};
    traffic_chaos(&chaos, 300, true);
    for (twin *t = twins; t < twins + 2; t++) {
        t->device = open_device(&t->box, part->name,
                                with_report(untraced_variant(seed / 2), t > twins, "yes").text);
        for (const instant *at = chaos.instants; at < chaos.instants + chaos.count; at++) {
            advance_to(t, at->time_ps);
            set_pins_at(t, at->time_ps, &at->pins);
            instant_call_task(at, t->device);
        }
        norsim_close(t->device);
    }
    traffic_free(&chaos);
    assert_int_equal(twins[0].digest, twins[1].digest);
    assert_same_reports();
}

TEST(a_trace_changes_no_output_no_message_and_no_report)
{
    for_every_part(10, trace_random_calls);
    for_every_part(10, trace_traffic);
}

/* ---- Diagrams ---- */

/* What the recorder holds of the last of some polls, and of the end of the one before it. */
static struct phrase draw_polls(const char *options, uint16_t (*read)(norsim_device *, uint32_t))
{
    twin t = {0};
    struct phrase drawn = {""};
    t.device = open_device(&t.box, "S29GL064N90-01", nor_phrase("report=report %s", options).text);
    norsim_power_cycle(t.device);
    start_work(&t, 0, true);
    norsim_wait(t.device, NORSIM_US);
    for (unsigned i = 0; i < 8; i++)
        read(t.device, 0);
    const struct bus *bus = &t.device->bus;
    int64_t from_ps = bus->output.current.start_ps - 1;
    norsim_wait(t.device, NORSIM_US);
    for (uint64_t i = bus->recorder->oldest; i < bus->recorder->count; i++) {
        const struct levels *levels = nor_recorded(bus->recorder, i);
        if (levels->time_ps >= from_ps)
            nor_text_append(drawn.text, sizeof drawn.text, "%d: %X %X %X; ",
                            (int)(levels->time_ps - from_ps), levels->active & (SIG_CE | SIG_OE),
                            levels->own.bits, levels->own.unknown);
    }
    norsim_close(t.device);
    assert_true(*drawn.text);
    return drawn;
}

/* Some of these make the read outlast its access time, so that DQ shows the status. */
TEST(a_diagram_shows_a_poll_as_the_pins_would)
{
    static const char *const options[] = {"", "tACC=300ns", "tRC=300ns", "tCE=300ns", "skew=9ns"};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        assert_string_equal(draw_polls(options[i], norsim_read).text,
                            draw_polls(options[i], nor_bus_api_read_by_pins).text);
}

/* With this tDF, each read begins just as DQ floats after the one before it. */
TEST(inverted_data_does_not_show_between_two_polls)
{
    assert_string_equal(draw_polls("tDF=40ns invalid=inverted", nor_bus_api_read_by_pins).text,
                        draw_polls("tDF=40ns", nor_bus_api_read_by_pins).text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_bypass_cannot_be_told_from_the_pins),
        scratch_test(a_trace_changes_no_output_no_message_and_no_report),
        scratch_test(a_diagram_shows_a_poll_as_the_pins_would),
        scratch_test(inverted_data_does_not_show_between_two_polls),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
