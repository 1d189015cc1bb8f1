/*
 * Finds mistakes in a Verilator build or harness, which a timed wrapper can see only by their
 * effect on its pins. Each watch ends as soon as the pins have ruled its mistake out.
 */
#include "sim/dpi.h"

enum {
    WATCH_STILL_TIME = 1 << 0,
    WATCH_NO_TIMESCALE = 1 << 1,
    WATCH_WRAPPED_DELAY = 1 << 2,
    WATCH_UNDRIVEN_DQ = 1 << 3,
};

static bool is_low(const norsim_pins *pins, unsigned mask)
{
    return (pins->high & mask) == 0;
}

static bool is_writing(const norsim_pins *pins)
{
    return is_low(pins, NORSIM_CE_N | NORSIM_WE_N) && !is_low(pins, NORSIM_OE_N);
}

static bool is_reading(const norsim_pins *pins)
{
    return is_low(pins, NORSIM_CE_N | NORSIM_OE_N);
}

/* ---- A harness that never moves time ---- */

/* Far more than the delta cycles that Verilator allows in one eval(). */
enum { MOST_CHANGES_AT_TIME_0 = 500 };

static void watch_still_time(struct setup_checks *checks, struct instance *instance, uint64_t now)
{
    if (now > 0)
        checks->watches &= ~WATCH_STILL_TIME;
    else if (++checks->changes_at_time_0 == MOST_CHANGES_AT_TIME_0)
        nor_instance_refuse(instance, "time-stands-still",
                            "the pins keep changing but time is still 0, so nothing can be "
                            "checked; move time on in the harness, or use norsim_clocked");
}

/* ---- A bench without a timescale, which is given the wrapper's unit of 1 ps ---- */

/* No real bus cycle is this short, but nearly all are when nanoseconds are taken as picoseconds. */
#define SHORTEST_REAL_ACCESS_PS (2 * NORSIM_NS)

static void watch_accesses(struct setup_checks *checks, const struct instance *instance,
                           uint64_t now, const norsim_pins *pins)
{
    const norsim_pins *was = &checks->pins;
    if (pins->address == was->address && is_reading(pins) == is_reading(was) &&
        is_writing(pins) == is_writing(was))
        return;
    uint64_t length = now - checks->access_start_tick;
    if ((is_reading(was) || is_writing(was)) && length > checks->longest_access_ticks)
        checks->longest_access_ticks = length;
    checks->access_start_tick = now;
    if (checks->longest_access_ticks >= SHORTEST_REAL_ACCESS_PS * instance->ticks_per_ps)
        checks->watches &= ~WATCH_NO_TIMESCALE;
}

/* ---- Delays that Verilator 5.006 has scaled in 32 bits ---- */

enum { WRAP_RESIDUE = 8, PAUSES_THAT_CONFIRM = 8 };
#define SHORTEST_SUSPECT_PAUSE_PS NORSIM_US

/* Odd means not whole units. Waiting for an output of the model shifts a bench by one tick. */
static bool is_odd(const struct setup_checks *checks, uint64_t pause)
{
    uint64_t rest = pause % checks->ticks_per_unit;
    return rest > 1 && rest < checks->ticks_per_unit - 1;
}

/*
 * A wrap subtracts a multiple of 2^32 ticks from a whole number of units. That leaves a fraction of
 * a unit which is a multiple of 8 ticks, and seldom a round number.
 */
static bool looks_wrapped(const struct setup_checks *checks, const struct instance *instance,
                          uint64_t pause)
{
    uint64_t rest = pause % checks->ticks_per_unit;
    return pause / instance->ticks_per_ps >= SHORTEST_SUSPECT_PAUSE_PS && pause <= UINT32_MAX &&
           rest % WRAP_RESIDUE == 0 && rest % 100 != 0;
}

static void conclude_pauses(struct setup_checks *checks, struct instance *instance)
{
    uint64_t pause_ps = checks->suspect_ticks / instance->ticks_per_ps;
    if (checks->watches & WATCH_WRAPPED_DELAY && pause_ps)
        nor_instance_say(instance, "wrapped-delay",
                         "the bench paused for %s, which looks like a longer delay that "
                         "Verilator 5.006 has cut to 32 bits; write it with 64, as in "
                         "#(64'd10_000_000), or use a later Verilator",
                         nor_text_ns((int64_t)pause_ps).text);
    checks->watches &= ~WATCH_WRAPPED_DELAY;
}

/*
 * A wrapped pause stands out only in a bench whose other pauses are whole units. One more odd pause
 * may realign the bench with its clock, but a second one shows that the clock itself is odd.
 */
static void watch_pause(struct setup_checks *checks, struct instance *instance, uint64_t now)
{
    uint64_t pause = now - checks->change_tick;
    if (checks->suspect_ticks && pause > 0)
        checks->later_pauses++;
    if (is_odd(checks, pause)) {
        if (!checks->suspect_ticks && looks_wrapped(checks, instance, pause))
            checks->suspect_ticks = pause;
        else if (!checks->suspect_ticks ||
                 (pause / instance->ticks_per_ps < SHORTEST_SUSPECT_PAUSE_PS &&
                  ++checks->later_odd_pauses > 1))
            checks->watches &= ~WATCH_WRAPPED_DELAY;
    }
    if (checks->later_pauses == PAUSES_THAT_CONFIRM)
        conclude_pauses(checks, instance);
}

/* ---- DQ as an inout of the top module, where Verilator overwrites what C++ has put ---- */

#define TOP_LEVEL_INOUT_FIX                                                                        \
    "Verilator drops what C++ or cocotb writes to an inout of the top module, so drive DQ from "   \
    "inside the design, or use norsim_device"

static bool are_unlock_addresses(uint32_t first, uint32_t second)
{
    const uint32_t decoded = 0x7FF;
    return (first & decoded) == 0x555 && (second & decoded) == 0x2AA;
}

static void watch_writes(struct setup_checks *checks, struct instance *instance,
                         const norsim_pins *pins)
{
    if (!is_writing(&checks->pins))
        return;
    if (checks->pins.dq != 0) {
        checks->watches &= ~WATCH_UNDRIVEN_DQ;
    } else if (!is_writing(pins)) {
        uint32_t previous = checks->write_address;
        checks->write_address = checks->pins.address;
        checks->zero_writes++;
        /* A loop that clears memory also writes to both addresses, but not in succession. */
        if (are_unlock_addresses(previous, checks->write_address)) {
            checks->watches &= ~WATCH_UNDRIVEN_DQ;
            nor_instance_say(instance, "undriven-dq", "both unlock cycles arrived as 0000; %s",
                             TOP_LEVEL_INOUT_FIX);
        }
    }
}

/* ---- Running the watches ---- */

void nor_setup_checks_start(struct setup_checks *checks, bool has_pads)
{
    *checks = (struct setup_checks){
        .watches = WATCH_STILL_TIME | (has_pads ? WATCH_UNDRIVEN_DQ : 0),
        .pins = {.high = NORSIM_IDLE},
        .ticks_per_unit = 1,
    };
    int unit = nor_verilator_unit();
    for (int exponent = nor_verilator_precision(); exponent < unit; exponent++)
        checks->ticks_per_unit *= 10;
    if (unit == NOR_PICOSECOND_EXPONENT)
        checks->watches |= WATCH_NO_TIMESCALE;
    if (nor_verilator_wraps_delays() && checks->ticks_per_unit > 1)
        checks->watches |= WATCH_WRAPPED_DELAY;
}

void nor_setup_checks_on_pins(struct setup_checks *checks, struct instance *instance,
                              uint64_t now_tick, const norsim_pins *pins)
{
    if (checks->watches & WATCH_STILL_TIME)
        watch_still_time(checks, instance, now_tick);
    if (checks->watches & WATCH_NO_TIMESCALE)
        watch_accesses(checks, instance, now_tick, pins);
    if (checks->watches & WATCH_WRAPPED_DELAY)
        watch_pause(checks, instance, now_tick);
    if (checks->watches & WATCH_UNDRIVEN_DQ)
        watch_writes(checks, instance, pins);
    checks->pins = *pins;
    checks->change_tick = now_tick;
}

void nor_setup_checks_conclude(struct setup_checks *checks, struct instance *instance,
                               uint64_t end_tick)
{
    if (checks->watches && instance->device)
        norsim_advance(instance->device, end_tick / instance->ticks_per_ps);
    unsigned longest_ps = (unsigned)(checks->longest_access_ticks / instance->ticks_per_ps);
    if (checks->watches & WATCH_NO_TIMESCALE && longest_ps > 0)
        nor_instance_say(instance, "no-timescale",
                         "the longest bus cycle took %u ps, since the top module counts "
                         "picoseconds, as one without a timescale does; put `timescale 1ns/1ps "
                         "at the top of its file",
                         longest_ps);
    if (checks->watches & WATCH_WRAPPED_DELAY && end_tick > checks->change_tick)
        watch_pause(checks, instance, end_tick);
    conclude_pauses(checks, instance);
    if (checks->watches & WATCH_UNDRIVEN_DQ && checks->zero_writes > 0)
        nor_instance_say(instance, "zero-writes", "every write arrived as 0000; %s",
                         TOP_LEVEL_INOUT_FIX);
    checks->watches = 0;
}
