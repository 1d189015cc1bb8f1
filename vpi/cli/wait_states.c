/*
 * `norsim cycles`: the fewest clocks for each phase of a bus cycle, for a controller whose pins all
 * change on one clock edge. AVD# is taken as tied low outside bursts, unless the bus is
 * multiplexed.
 */
#include <inttypes.h>
#include <stdio.h>

#include "cli/cli.h"
#include "cli/clocked_part.h"

struct plan {
    const struct clocked_part *clocked;
    const struct limits *limits;
    struct nor_table table;
    int64_t address_clocks; /* that come before each cycle on a multiplexed bus */
    unsigned latency_count; /* 0 unless the part has one that suits the clock */
};

/* The limits between these edges, less `other_clocks`, which neighbouring phases supply. */
struct need {
    uint64_t from;
    uint64_t to;
    int64_t other_clocks;
};

#define NEEDS(...) ((const struct need[]){__VA_ARGS__, {0, 0, 0}})

/* ---- Phases ---- */

static int64_t clocks_for(const struct plan *plan, int64_t time_ps)
{
    return nor_clocks_for(plan->clocked, time_ps);
}

/* The first limit that needs the most clocks, or TIMING_PARAMETER_COUNT if the part has none. */
static enum timing_parameter find_decisive(const struct plan *plan, const struct need *needs,
                                           int64_t *most)
{
    enum timing_parameter decisive = TIMING_PARAMETER_COUNT;
    for (; needs->from; needs++) {
        for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
            if (!nor_timing_spans(parameter, needs->from, needs->to) ||
                !nor_has_parameter(plan->limits, parameter))
                continue;
            int64_t clocks = clocks_for(plan, plan->limits->ps[parameter]) - needs->other_clocks;
            if (decisive == TIMING_PARAMETER_COUNT || clocks > *most) {
                decisive = parameter;
                *most = nor_later(clocks, 0);
            }
        }
    }
    return decisive;
}

static void add_row(struct plan *plan, const char *name, int64_t clocks,
                    enum timing_parameter decisive, const char *pins)
{
    nor_table_add(&plan->table, "%s", name);
    nor_table_add(&plan->table, "%" PRId64, clocks);
    if (clocks && decisive < TIMING_PARAMETER_COUNT)
        nor_table_add(&plan->table, "%s %s ns",
                      nor_timing_parameters[decisive].to == EDGE_DQ_FLOATS
                          ? "turnaround"
                          : nor_timing_name(decisive),
                      nor_cli_ns(plan->limits->ps[decisive]).text);
    else
        nor_table_add(&plan->table, "-");
    nor_table_add(&plan->table, "%s", pins);
}

/* Returns its clocks. A phase for which the part has no limit gets no row. */
static int64_t add_phase(struct plan *plan, const char *name, const char *pins,
                         const struct need *needs)
{
    int64_t clocks = 0;
    enum timing_parameter decisive = find_decisive(plan, needs, &clocks);
    if (decisive == TIMING_PARAMETER_COUNT)
        return 0;
    add_row(plan, name, clocks, decisive, pins);
    return clocks;
}

static void add_polling(struct plan *plan)
{
    int64_t hold = add_phase(plan, "poll hold", "the address after a status read, if it changes",
                             NEEDS({EDGE(POLL_END), GATES_HOLD, 0}));
    add_phase(plan, "poll to poll", "CE# or OE# high between status reads",
              NEEDS({EDGE(POLL_END), ANY_EDGE, 0}, {EDGE(ADDRESS), EDGE(POLL_START), -hold}));
}

/* The other phases supply these clocks from a write to the next capture, and to the next write. */
static void add_id_switch(struct plan *plan, int64_t to_capture, int64_t to_write)
{
    const int64_t *limit_ps = plan->limits->ps;
    if (!nor_has_parameter(plan->limits, T_IDA))
        return;
    int64_t clocks = nor_later(clocks_for(plan, limit_ps[T_IDA] + limit_ps[T_ACC]) - to_capture,
                               clocks_for(plan, limit_ps[T_IDA]) - to_write);
    add_row(plan, "ID switch", nor_later(clocks, 0), T_IDA,
            "idle for longer, after entering or leaving autoselect");
}

/* `access` is the clocks of a read, which may come between two writes. */
static void add_write(struct plan *plan, int64_t access)
{
    const uint64_t start = EDGE(WRITE_START), end = EDGE(WRITE_END);
    const uint64_t select = EDGE(ADDRESS) | EDGE(DATA) | EDGE(CE_FALL) | EDGE(AVD_FALL);
    const uint64_t release = GATES_HOLD & ~EDGE(AVD_RISE);
    int64_t setup = add_phase(plan, "write setup", "address, data and CE# before WE# falls",
                              NEEDS({select, start, plan->address_clocks}));
    int64_t pulse = add_phase(plan, "write pulse", "WE# low",
                              NEEDS({start, end, 0}, {select, end, plan->address_clocks + setup},
                                    {EDGE(DATA), end, setup}));
    int64_t hold =
        add_phase(plan, "write hold", "address, data and CE# after WE# rises",
                  NEEDS({end, EDGE(DATA_END), 0}, {end, release, 0}, {start, release, pulse}));
    int64_t to_write = add_phase(plan, "write to write", "idle, up to the next setup",
                                 NEEDS({end, GATES_NEXT_WRITE, hold + plan->address_clocks + setup},
                                       {EDGE(CE_RISE), EDGE(CE_FALL), 0},
                                       {start, GATES_NEXT_WRITE, setup + pulse + hold}));
    int64_t idle =
        add_phase(plan, "write to read", "idle, until CE# and OE# fall",
                  NEEDS({end, GATES_NEXT_READ, hold}, {end, GATES_READ_DATA, hold + access},
                        {EDGE(CE_RISE), EDGE(CE_FALL), 0}));
    add_id_switch(plan, hold + idle + access, hold + to_write + setup);
    int64_t since_end = hold + idle + access + setup;
    add_phase(plan, "read to write", "idle, until DQ may be driven",
              NEEDS({EDGE(OE_RISE), EDGE(DQ_FLOATS), 0}, {EDGE(OE_RISE), GATES_NEXT_WRITE, setup},
                    {EDGE(CE_RISE), EDGE(CE_FALL), 0}, {end, GATES_NEXT_WRITE, since_end},
                    {start, GATES_NEXT_WRITE, pulse + since_end}));
}

/* On a multiplexed bus, these two come before the phases of every read and write. */
static void add_address_phase(struct plan *plan)
{
    const uint64_t select = EDGE(ADDRESS) | EDGE(CE_FALL) | EDGE(AVD_FALL);
    plan->address_clocks =
        add_phase(plan, "address pulse", "address, CE# and ADV# low, before each read or write",
                  NEEDS({select, EDGE(AVD_RISE), 0}));
    plan->address_clocks +=
        add_phase(plan, "address hold", "ADV# high, before OE# falls or the data comes",
                  NEEDS({EDGE(AVD_RISE), GATES_HOLD | EDGE(OE_FALL) | EDGE(AVD_FALL), 0}));
}

static void add_phases(struct plan *plan)
{
    const uint64_t enable = EDGE(OE_FALL) | EDGE(POLL_START);
    const uint64_t select = EDGE(ADDRESS) | EDGE(CE_FALL) | EDGE(AVD_FALL) | enable;
    if (nor_part_has(plan->limits->part, NOR_HAS_MULTIPLEXED_BUS))
        add_address_phase(plan);
    int64_t access = add_phase(
        plan, "read access", "address, CE# and OE# low, up to the capturing edge",
        NEEDS({select, GATES_READ_DATA, plan->address_clocks}, {enable, GATES_READ_DATA, 0},
              {select, EDGE(NEXT_READ_ADDRESS), plan->address_clocks}));
    add_phase(plan, "page access", "a further address in the page",
              NEEDS({EDGE(PAGE_ADDRESS), GATES_READ_DATA, 0}));
    add_phase(
        plan, "read to read", "idle, between two reads",
        NEEDS({EDGE(CE_RISE) | EDGE(OE_RISE), EDGE(CE_FALL) | EDGE(OE_FALL) | GATES_NEXT_READ, 0}));
    add_polling(plan);
    add_write(plan, plan->address_clocks + access);
    if (nor_ac_longest_ps(plan->limits, EDGE(READY_RISE), ANY_EDGE) > 0)
        add_phase(plan, "ready to cycle", "idle, after RY/BY# has risen",
                  NEEDS({EDGE(READY_RISE), ANY_EDGE, 0}));
}

static int64_t shortest_burst_period_ps(const struct limits *limits)
{
    int64_t period_ps = nor_ac_longest_ps(limits, EDGE(CLK), EDGE(CLK) | GATES_READ_DATA);
    int64_t level_ps = nor_ac_longest_ps(limits, EDGE(CLK), EDGE(CLK_INACTIVE));
    return nor_later(period_ps, 2 * level_ps);
}

static bool fits_one_clock(const struct plan *plan)
{
    return clocks_for(plan, shortest_burst_period_ps(plan->limits)) <= 1;
}

/*
 * Returns the latency count of a part with WAIT, or 0 if none is high enough. The count ends one
 * clock before the capture. The address, CE# and ADV# may come as late as their setup times allow.
 */
static unsigned add_latency_count(struct plan *plan)
{
    static const struct {
        enum timing_parameter access, setup;
    } paths[] = {{T_ACC, T_ACS}, {T_CE, T_CES}, {T_VLQV, T_AVSC}};
    const struct limits *limits = plan->limits;
    enum timing_parameter decisive = T_LC;
    int64_t count = clocks_for(plan, nor_delay_ps(limits, T_LC));
    if (clocks_for(plan, nor_delay_ps(limits, T_IACC)) - 1 > count) {
        decisive = T_IACC;
        count = clocks_for(plan, limits->ps[T_IACC]) - 1;
    }
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        int64_t access_ps =
            nor_delay_ps(limits, paths[i].access) - nor_ac_chip_ps(limits, paths[i].setup);
        if (clocks_for(plan, access_ps) - 1 > count) {
            decisive = paths[i].access;
            count = clocks_for(plan, access_ps) - 1;
        }
    }
    if (count > limits->part->bursts.most_latency_count)
        return 0;
    if (count < limits->part->bursts.least_latency_count) {
        decisive = TIMING_PARAMETER_COUNT;
        count = limits->part->bursts.least_latency_count;
    }
    add_row(plan, "burst latency", count + 1, decisive,
            "the latching edge to the first word's capture");
    /* tWHCH takes the place of tWHQV on a part that has it. */
    uint64_t first_word = nor_has_parameter(limits, T_WHCH) ? 0 : GATES_READ_DATA;
    add_phase(plan, "write to burst", "WE# high, up to the latching edge",
              NEEDS({EDGE(WRITE_END), EDGE(CLK_LATCH), 0},
                    {EDGE(WRITE_END), EDGE(CE_FALL) | EDGE(AVD_FALL), -1},
                    {EDGE(WRITE_END), first_word, count + 1}));
    return (unsigned)count;
}

/* False if no latency count is high enough for this clock. */
static bool add_burst(struct plan *plan)
{
    if (nor_part_has(plan->limits->part, NOR_HAS_WAIT)) {
        plan->latency_count = add_latency_count(plan);
        return plan->latency_count != 0;
    }
    add_phase(plan, "burst latency", "the latching edge to the first word's capture",
              NEEDS({EDGE(CLK_LATCH), GATES_READ_DATA, 0}));
    return true;
}

static void print_plan(const struct clocked_part *clocked)
{
    static const char *const headings[] = {"phase", "clocks", "set by", "pins"};
    struct plan plan = {clocked, clocked->limits, .table = nor_table_open("lrll", headings)};
    norsim_part_info part;
    norsim_get_part(clocked->device, &part);
    nor_cli_print_line("%s, with a clock period of %s ns", part.name,
                       nor_cli_ns((int64_t)(clocked->period_ps + 0.5)).text);
    add_phases(&plan);
    bool period_fits = fits_one_clock(&plan);
    bool bursts_work = period_fits && add_burst(&plan);
    nor_table_print(&plan.table, 2);
    if (!period_fits)
        printf("This clock is too fast for bursts, which need a period of %s ns%s.\n",
               nor_cli_ns(shortest_burst_period_ps(plan.limits)).text,
               plan.limits->board.round_trip_ps ? " with this round_trip" : "");
    else if (!bursts_work)
        puts("This clock is too fast for bursts, because no latency count is high enough.");
    if (plan.latency_count)
        nor_cli_print_line("The configuration word is %04Xh: a latency count of %u, continuous "
                           "bursts, and WAIT active low with the data.",
                           nor_chip_configuration_word(&clocked->device->chip, plan.latency_count),
                           plan.latency_count);
}

int nor_cli_cycles(int argc, char **argv)
{
    struct clocked_part clocked;
    if (!nor_clocked_part_open(&clocked, argc, argv, NULL))
        return NOR_CLI_TROUBLE;
    print_plan(&clocked);
    norsim_close(clocked.device);
    return NOR_CLI_OK;
}
