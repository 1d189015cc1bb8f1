#include "base/timing_parameters.h"

/* The shorthand of timing_table.h. */
#define ALWAYS .required = true
#define ALWAYS_WITH(traits) .needs = (traits), .required = true
#define ALWAYS_UNLESS(traits) .unless = (traits), .required = true
#define ALWAYS_WITH_EITHER(...) .either = NOR_TRAITS(__VA_ARGS__), .required = true
#define ONLY_WITH(traits) .needs = (traits)
#define INSIDE(parameter) .inside = (&nor_timing_parameters[parameter])
#define OTHERWISE(parameter) .otherwise = (&nor_timing_parameters[parameter])
#define TIMING(parameter, its_symbol, its_kind, first, second, board, ...)                         \
    [parameter] = {.symbol = (its_symbol),                                                         \
                   .kind = TIMING_##its_kind,                                                      \
                   .from = EDGE_##first,                                                           \
                   .to = EDGE_##second,                                                            \
                   .margin = BOARD_##board,                                                        \
                   .meaning = __VA_ARGS__},

const struct timing_parameter_info nor_timing_parameters[TIMING_PARAMETER_COUNT] = {
#include "base/timing_table.h"
};

int64_t nor_timing_longest_ps(const int64_t *values_ps, uint64_t from, uint64_t to)
{
    int64_t longest_ps = TIMING_ABSENT;
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (nor_timing_spans(parameter, from, to))
            longest_ps = nor_later(longest_ps, values_ps[parameter]);
    return longest_ps;
}

const char *nor_timing_name(enum timing_parameter parameter)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    return row->name ? row->name : row->symbol;
}

const char *nor_timing_key(enum timing_parameter parameter)
{
    const char *key = nor_timing_parameters[parameter].key;
    return key ? key : nor_timing_name(parameter);
}
