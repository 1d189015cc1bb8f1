#include "bus/limits.h"

#include "parts/part.h"

#include <stdlib.h>
#include <string.h>

void nor_limits_init(struct limits *limits, const struct chip *chip, bool slow_clock)
{
    const struct part *part = nor_chip_part(chip);
    *limits = (struct limits){.glitch_ps = nor_chip_glitch_ps(chip),
                              .known_from_ps = -NOR_END_OF_TIME,
                              .part = part->name,
                              .rows = part->ac,
                              .log = nor_chip_log(chip)};
    nor_part_timing(part, slow_clock, limits->printed_ps);
    memcpy(limits->ps, limits->printed_ps, sizeof limits->ps);
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        limits->margins[parameter].tightest_ps =
            nor_timing_parameters[parameter].kind == TIMING_MAXIMUM ? NOR_LONG_AGO : NOR_NEVER;
    limits->turnaround.tightest_ps = NOR_NEVER;
}

void nor_limits_configure(struct limits *limits, const int64_t *overrides_ps, struct board board)
{
    limits->board = board;
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        bool overridden = overrides_ps[parameter] != TIMING_ABSENT;
        limits->ps[parameter] =
            overridden ? overrides_ps[parameter] : limits->printed_ps[parameter];
        if (nor_has_parameter(limits, parameter))
            limits->ps[parameter] += nor_board_margin(&board, parameter).ps;
    }
}

bool nor_measure(struct limits *limits, enum timing_parameter parameter, int64_t measured_ps)
{
    if (!nor_has_parameter(limits, parameter) ||
        measured_ps >= limits->log->now_ps - limits->known_from_ps)
        return true;
    struct margin *margin = &limits->margins[parameter];
    if (nor_timing_parameters[parameter].kind != TIMING_MAXIMUM) {
        nor_note_margin(limits, parameter, measured_ps, limits->log->now_ps);
    } else if (margin->count++ == 0 || measured_ps > margin->tightest_ps) {
        margin->tightest_ps = measured_ps;
        margin->at_ps = limits->log->now_ps;
    }
    return nor_limit_holds(limits, parameter, measured_ps);
}

static struct phrase blame_board(const struct limits *limits, enum timing_parameter parameter,
                                 int64_t measured_ps)
{
    struct board_margin margin = nor_board_margin(&limits->board, parameter);
    if (!margin.ps)
        return (struct phrase){""};
    bool chip_is_content = nor_limit_holds(limits, parameter, measured_ps + margin.ps);
    return nor_phrase(", and %s %s %s%s", margin.option, margin.ps < 0 ? "takes off" : "adds",
                      nor_text_ns(margin.ps < 0 ? -margin.ps : margin.ps).text,
                      chip_is_content ? ": that margin is what breaks the limit" : "");
}

void nor_report_limit(struct limits *limits, enum timing_parameter parameter, int64_t measured_ps,
                      const char *advice)
{
    const struct timing_parameter_info *info = &nor_timing_parameters[parameter];
    int64_t limit_ps = nor_chip_limit_ps(limits, parameter);
    bool overridden = limit_ps != limits->printed_ps[parameter];
    const char *symbol = limits->rows[parameter].symbol;
    limits->log->miss_ps = llabs(limits->ps[parameter] - measured_ps);
    nor_log_at(limits->log, nor_bus_origin(limits->log), nor_id_of_parameter(parameter),
               "%s %s; %s %s %s%s%s%s%s", info->what, nor_text_ns(measured_ps).text, limits->part,
               info->kind == TIMING_MAXIMUM ? "allows" : "needs", nor_text_ns(limit_ps).text,
               *symbol ? nor_phrase(" (its %s)", symbol).text : "",
               overridden ? " as overridden" : "", blame_board(limits, parameter, measured_ps).text,
               advice);
    limits->log->miss_ps = 0;
}

bool nor_check(struct limits *limits, enum timing_parameter parameter, int64_t measured_ps)
{
    bool holds = nor_measure(limits, parameter, measured_ps);
    if (!holds)
        nor_report_limit(limits, parameter, measured_ps, "");
    return holds;
}

bool nor_all_hold(const struct limits *limits, const struct measurements *measurements)
{
    for (unsigned i = 0; i < measurements->count; i++)
        if (!nor_limit_holds(limits, measurements->list[i].parameter, measurements->list[i].ps))
            return false;
    return true;
}

void nor_check_all(struct limits *limits, struct measurements *measurements)
{
    for (unsigned i = 0; i < measurements->count; i++)
        nor_check(limits, measurements->list[i].parameter, measurements->list[i].ps);
    measurements->count = 0;
}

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
        const struct timing_parameter_info *info = &nor_timing_parameters[parameter];
        if (info->kind == TIMING_OUTPUT || !nor_has_parameter(limits, parameter) || index-- > 0)
            continue;
        *margin = describe_margin(info->name ? info->name : info->symbol, limits->ps[parameter],
                                  &limits->margins[parameter]);
        margin->is_maximum = info->kind == TIMING_MAXIMUM;
        return true;
    }
    if (index == 0)
        *margin = describe_margin("turnaround", nor_limits_float_ps(limits), &limits->turnaround);
    return index == 0;
}
