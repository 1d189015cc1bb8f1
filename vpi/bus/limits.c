#include "bus/limits.h"

#include <stdlib.h>
#include <string.h>

#include "parts/signals.h"

/* The edges that a step on the fast path can have. */
#define FAST_PATH_EDGES                                                                            \
    (EDGE(ADDRESS) | EDGE(CE_FALL) | EDGE(OE_FALL) | EDGE(OE_RISE) | GATES_NEXT_READ |             \
     (GATES_HOLD & ~EDGE(AVD_RISE)))

/* The edges after which some part of the bus keeps steps off the fast path, for as long as it must.
 */
#define TRACKED_EDGES                                                                              \
    (EDGE(WRITE_START) | EDGE(WRITE_END) | EDGE(CE_WRITE_END) | EDGE(RESET_RISE) | EDGE(ABORT) |   \
     EDGE(READY_RISE) | EDGE(AVD_RISE) | EDGE(CLK_LATCH) | EDGE(POLL_END) | EDGE(ID_COMMAND) |     \
     EDGE(WAKE_UP))

/* ---- Values ---- */

struct board_share {
    const char *option;
    int64_t ps; /* is added to the parameter, and so is negative for a maximum */
};

static struct board_share board_share_of(const struct board *board, enum timing_parameter parameter)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    if (row->margin == BOARD_ROUND_TRIP)
        return (struct board_share){"round_trip", board->round_trip_ps};
    if (row->margin == BOARD_SKEW)
        return (struct board_share){"skew",
                                    row->kind == TIMING_MAXIMUM ? -board->skew_ps : board->skew_ps};
    return (struct board_share){NULL, 0};
}

void nor_limits_init(struct limits *limits, const struct chip *chip, bool slow_clock)
{
    *limits = (struct limits){.glitch_ps = nor_chip_glitch_ps(chip),
                              .known_from_ps = -NOR_END_OF_TIME,
                              .turnaround = {.tightest_ps = NOR_NEVER},
                              .part = nor_chip_part(chip),
                              .log = nor_chip_log(chip)};
    nor_part_timing(limits->part, slow_clock, limits->printed_ps);
    memcpy(limits->loosest_ps, limits->printed_ps, sizeof limits->loosest_ps);
    nor_limits_configure(limits, limits->printed_ps, (struct board){0});
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        limits->margins[parameter].tightest_ps =
            nor_timing_parameters[parameter].kind == TIMING_MAXIMUM ? NOR_LONG_AGO : NOR_NEVER;
}

/* The time that DQ takes to float is the one output delay that is a limit for the host. */
static void keep_loosest(struct limits *limits, enum timing_parameter parameter, int64_t ps)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    int64_t *loosest_ps = &limits->loosest_ps[parameter];
    if (*loosest_ps == TIMING_ABSENT || (row->kind == TIMING_OUTPUT && row->to != EDGE_DQ_FLOATS))
        return;
    *loosest_ps =
        row->kind == TIMING_MAXIMUM ? nor_later(*loosest_ps, ps) : nor_earlier(*loosest_ps, ps);
}

void nor_limits_configure(struct limits *limits, const int64_t *overrides_ps, struct board board)
{
    limits->board = board;
    for (enum edge edge = 0; edge < EDGE_COUNT; edge++)
        limits->window_ps[edge] = 0;
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        bool overridden = overrides_ps[parameter] != TIMING_ABSENT;
        int64_t *window_ps = &limits->window_ps[nor_timing_parameters[parameter].from];
        limits->ps[parameter] =
            overridden ? overrides_ps[parameter] : limits->printed_ps[parameter];
        keep_loosest(limits, parameter, limits->ps[parameter]);
        if (nor_has_parameter(limits, parameter))
            limits->ps[parameter] += board_share_of(&board, parameter).ps;
        if (nor_timing_spans(parameter, ANY_EDGE, FAST_PATH_EDGES | GATES_HOLD))
            *window_ps = nor_later(*window_ps, limits->ps[parameter]);
    }
    uint64_t tracked =
        TRACKED_EDGES | (nor_part_has(limits->part, NOR_HAS_WAIT) ? EDGE(CE_RISE) : 0);
    /* read.c sees every step between two polls. */
    limits->forbid_fast_path =
        nor_timing_longest_ps(limits->ps, ~tracked, FAST_PATH_EDGES & ~EDGE(POLL_START)) !=
        TIMING_ABSENT;
}

int64_t nor_ac_chip_ps(const struct limits *limits, enum timing_parameter parameter)
{
    return limits->ps[parameter] - board_share_of(&limits->board, parameter).ps;
}

unsigned nor_ac_latency_count(const struct limits *limits, int64_t period_ps, int64_t access_ps)
{
    int64_t to_launch = (nor_delay_ps(limits, T_LC) + period_ps - 1) / period_ps;
    int64_t to_sample = (access_ps + period_ps - 1) / period_ps;
    int64_t count = nor_later(to_launch, to_sample - 1);
    return (unsigned)nor_earlier(nor_later(count, limits->part->bursts.least_latency_count),
                                 INT32_MAX);
}

/* ---- Checks ---- */

bool nor_ac_measure(struct limits *limits, int64_t now_ps, enum timing_parameter parameter,
                    int64_t measured_ps)
{
    if (!nor_has_parameter(limits, parameter) || measured_ps >= now_ps - limits->known_from_ps)
        return true;
    struct margin *margin = &limits->margins[parameter];
    if (nor_timing_parameters[parameter].kind != TIMING_MAXIMUM) {
        nor_margin_keep(margin, measured_ps, now_ps);
    } else if (margin->count++ == 0 || measured_ps > margin->tightest_ps) {
        margin->tightest_ps = measured_ps;
        margin->at_ps = now_ps;
    }
    return nor_ac_holds(limits, parameter, measured_ps);
}

static struct phrase describe_board_margin(const struct limits *limits,
                                           enum timing_parameter parameter, int64_t measured_ps)
{
    struct board_share share = board_share_of(&limits->board, parameter);
    if (!share.ps)
        return (struct phrase){""};
    bool holds_without_it = nor_ac_holds(limits, parameter, measured_ps + share.ps);
    return nor_phrase(", and %s %s %s%s", share.option, share.ps < 0 ? "takes off" : "adds",
                      nor_text_ns(llabs(share.ps)).text,
                      holds_without_it ? ": that margin is what breaks the limit" : "");
}

/* Only a setup or a hold reads well as a negative time. Any other says "before" in words. */
static struct phrase describe_time(const struct timing_parameter_info *row, int64_t measured_ps)
{
    if (!row->since)
        return nor_phrase("%s %s", row->what, nor_text_ns(measured_ps).text);
    return nor_phrase("%s %s %s %s", row->what, nor_text_ns(llabs(measured_ps)).text,
                      measured_ps < 0 ? "before" : "after", row->since);
}

static struct phrase rename_pin(struct phrase words, const char *usual, const char *own)
{
    const char *found = strstr(words.text, usual);
    if (!found)
        return words;
    return nor_phrase("%.*s%s%s", (int)(found - words.text), words.text, own,
                      found + strlen(usual));
}

/* Puts the datasheet's names of the pins in place of those that the table uses. */
static struct phrase name_pins(const struct part *part, struct phrase words)
{
    words = rename_pin(words, "RP#", nor_part_pin_name(part, ROLE_RESET));
    words = rename_pin(words, "AVD#", nor_part_pin_name(part, ROLE_AVD));
    return rename_pin(words, "VPEN", nor_part_vpp_name(part));
}

void nor_ac_report(const struct limits *limits, struct origin at, enum timing_parameter parameter,
                   int64_t measured_ps, const char *advice)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    int64_t limit_ps = nor_ac_chip_ps(limits, parameter);
    const char *symbol = limits->part->ac[parameter].symbol;
    at.miss_ps = llabs(limits->ps[parameter] - measured_ps);
    at.is_measured = true;
    at.parameter = (uint8_t)parameter;
    enum message_id id = nor_id_of_parameter(parameter);
    if (limits->log->only_counts && nor_log_count_repeat(limits->log, id, at.miss_ps))
        return;
    nor_log_at(limits->log, at, id, "%s; %s %s %s%s%s%s%s%s",
               name_pins(limits->part, describe_time(row, measured_ps)).text, limits->part->name,
               row->kind == TIMING_MAXIMUM ? "allows" : "needs", nor_text_ns(limit_ps).text,
               row->since && measured_ps < 0 ? " after that" : "",
               *symbol ? nor_phrase(" (its %s)", symbol).text : "",
               limit_ps != limits->printed_ps[parameter] ? " as overridden" : "",
               describe_board_margin(limits, parameter, measured_ps).text, advice);
}

bool nor_ac_check(struct limits *limits, struct origin at, enum timing_parameter parameter,
                  int64_t measured_ps)
{
    bool holds = nor_ac_measure(limits, at.time_ps, parameter, measured_ps);
    if (!holds)
        nor_ac_report(limits, at, parameter, measured_ps, "");
    return holds;
}

void nor_ac_fail(const struct limits *limits, struct origin at, enum timing_parameter parameter,
                 const char *text)
{
    if (nor_has_parameter(limits, parameter))
        nor_log_at(limits->log, at, nor_id_of_parameter(parameter), "%s",
                   name_pins(limits->part, nor_phrase("%s", text)).text);
}

bool nor_ac_all_hold(const struct limits *limits, const struct measurements *measurements)
{
    for (unsigned i = 0; i < measurements->count; i++)
        if (!nor_ac_holds(limits, measurements->list[i].parameter, measurements->list[i].ps))
            return false;
    return true;
}

void nor_ac_check_all(struct limits *limits, struct origin at, struct measurements *measurements)
{
    for (unsigned i = 0; i < measurements->count; i++)
        nor_ac_check(limits, at, measurements->list[i].parameter, measurements->list[i].ps);
    measurements->count = 0;
}

/* ---- Margins ---- */

static norsim_margin describe_margin(const char *name, int64_t limit_ps, const struct margin *seen)
{
    return (norsim_margin){
        .name = name,
        .limit_ps = limit_ps,
        .count = seen->count,
        .tightest_ps = seen->count ? seen->tightest_ps : 0,
        .tightest_at_ps = (uint64_t)seen->at_ps,
    };
}

bool nor_margin_at(const struct limits *limits, size_t index, norsim_margin *margin)
{
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        enum timing_kind kind = nor_timing_parameters[parameter].kind;
        if (kind == TIMING_OUTPUT || !nor_has_parameter(limits, parameter) || index-- > 0)
            continue;
        *margin = describe_margin(nor_timing_name(parameter), limits->ps[parameter],
                                  &limits->margins[parameter]);
        margin->is_maximum = kind == TIMING_MAXIMUM;
        return true;
    }
    if (index == 0)
        *margin =
            describe_margin("turnaround", nor_ac_longest_ps(limits, EDGE(OE_RISE), EDGE(DQ_FLOATS)),
                            &limits->turnaround);
    return index == 0;
}

size_t nor_margin_count(const struct limits *limits)
{
    size_t count = 0;
    for (norsim_margin margin; nor_margin_at(limits, count, &margin);)
        count++;
    return count;
}
