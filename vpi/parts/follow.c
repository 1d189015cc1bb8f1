/*
 * What a file inherits through `like` must not contradict what it gives. This file moves the
 * inherited values that the datasheets tie to another key, and cfi_features.c does the same for
 * the CFI table. A value that the file gives itself is never changed.
 */
#include "parts/internal.h"

#include <string.h>

/* In autoselect word 3 of a GL part, DQ4 says that WP# guards the highest sectors. */
enum { INDICATOR_WP_AT_TOP = 0x10 };

static bool is_given(const struct draft *draft, enum timing_parameter parameter)
{
    return draft->key_lines[nor_ac_key_index(parameter)] != 0;
}

static bool is_inherited(const struct draft *draft, enum timing_parameter parameter)
{
    return draft->part->ac[parameter].listed && !is_given(draft, parameter);
}

/* ---- Two rows of one symbol ---- */

static const char *symbol_in(const struct part *part, enum timing_parameter parameter)
{
    const char *own = part->ac[parameter].symbol;
    return *own ? own : nor_timing_key(parameter);
}

static bool is_special_case(enum timing_parameter special, enum timing_parameter general)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[special];
    return special > general && row->name &&
           strcmp(row->symbol, nor_timing_parameters[general].symbol) == 0;
}

/* The special case stays equal to the general one, or on the same side of it. */
static int64_t keep_order(int64_t special_ps, int64_t general_ps, int64_t old_excess_ps)
{
    if (old_excess_ps == 0)
        return general_ps;
    return old_excess_ps > 0 ? nor_later(special_ps, general_ps)
                             : nor_earlier(special_ps, general_ps);
}

/* A part may have only the special rows of a symbol. The first of them is then the general one. */
static const struct ac_row *old_general_row(const struct part *like, enum timing_parameter general)
{
    enum timing_parameter first = general;
    while (!like->ac[first].listed && first + 1 < TIMING_PARAMETER_COUNT &&
           is_special_case(first + 1, general))
        first++;
    return &like->ac[first];
}

static void follow_row(struct draft *draft, enum timing_parameter follower,
                       enum timing_parameter given)
{
    const struct part *like = draft->like;
    const struct ac_row *old = old_general_row(like, given);
    const struct ac_row *now = &draft->part->ac[given];
    struct ac_row *row = &draft->part->ac[follower];
    const char *symbol = symbol_in(like, follower);
    bool was_one_figure = like->ac[given].listed && like->ac[given].ps == like->ac[follower].ps &&
                          (nor_text_same(symbol, symbol_in(like, given)) ||
                           nor_text_same(symbol, nor_timing_key(given)));
    if (!was_one_figure && !is_special_case(follower, given))
        return;
    const struct ac_row *was = &like->ac[follower];
    row->ps = keep_order(row->ps, now->ps, was->ps - old->ps);
    row->slow_clock_ps =
        keep_order(row->slow_clock_ps, now->slow_clock_ps, was->slow_clock_ps - old->slow_clock_ps);
}

static void follow_symbols(struct draft *draft)
{
    for (enum timing_parameter given = 0; given < TIMING_PARAMETER_COUNT; given++) {
        if (!is_given(draft, given) || !draft->part->ac[given].listed)
            continue;
        for (enum timing_parameter other = 0; other < TIMING_PARAMETER_COUNT; other++)
            if (is_inherited(draft, other))
                follow_row(draft, other, given);
    }
}

/* ---- Limits that the datasheets give as a sum ---- */

static const struct {
    enum timing_parameter sum;
    enum timing_parameter term;
} sums[] = {
    {T_WHQV, T_WHGL}, /* 28F128J3D, note 7 of table 11: tWHGL + tAVQV */
    {T_WHQV, T_ACC},
    {T_WHQV_ANY, T_ACC}, /* MT28GU01G, table 43: tAVQV + 30 ns */
    {T_WHQV_SETTING, T_ACC},
    {T_LC, T_ACC}, /* the latency count covers the access time, less a part of the last clock */
};

static void move_with(struct draft *draft, struct ac_row *sum, enum timing_parameter term)
{
    const struct ac_row *now = &draft->part->ac[term];
    const struct ac_row *old = &draft->like->ac[term];
    if (!now->listed || !old->listed)
        return;
    sum->ps = nor_later(0, sum->ps + now->ps - old->ps);
    sum->slow_clock_ps = nor_later(0, sum->slow_clock_ps + now->slow_clock_ps - old->slow_clock_ps);
}

/* A symbol such as Tvcs+Tce declares a sum. If the `like` part lacked a term, all are added anew.
 */
static void follow_declared_sum(struct draft *draft, struct ac_row *sum)
{
    const char *terms = sum->symbol;
    struct ac_row total = *sum;
    bool has_all = true;
    bool has_new_term = false;
    total.ps = total.slow_clock_ps = 0;
    for (struct part_name each; nor_name_next(&terms, "+", &each);) {
        struct symbol_rows rows = nor_rows_of_symbol(each.text, draft->part);
        const struct ac_row *term = &draft->part->ac[rows.list[0]];
        if (!rows.count || !term->listed) {
            has_all = false;
            continue;
        }
        has_new_term |= !draft->like->ac[rows.list[0]].listed;
        total.ps += term->ps;
        total.slow_clock_ps += term->slow_clock_ps;
        move_with(draft, sum, rows.list[0]);
    }
    if (has_all && has_new_term)
        *sum = total;
}

static void follow_sums(struct draft *draft)
{
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        struct ac_row *row = &draft->part->ac[parameter];
        if (!is_inherited(draft, parameter))
            continue;
        if (strchr(row->symbol, '+')) {
            follow_declared_sum(draft, row);
            continue;
        }
        for (size_t i = 0; i < sizeof sums / sizeof *sums; i++)
            if (sums[i].sum == parameter)
                move_with(draft, row, sums[i].term);
    }
}

/* ---- Codes ---- */

static bool guards_top(const struct part *part)
{
    return part->wp_sectors.top && !part->wp_sectors.bottom;
}

/* Older parts, which lack the protection command sets, have DQ4 low for WP# at either end. */
static void follow_indicator(struct draft *draft)
{
    const struct part *like = draft->like;
    struct part *part = draft->part;
    bool shows_wp = like->indicator_code & INDICATOR_WP_AT_TOP
                        ? guards_top(like)
                        : !guards_top(like) && nor_part_has(like, NOR_HAS_PROTECTION_SETS);
    if (!shows_wp || !part->has_key[nor_key_find("indicator_code")] ||
        nor_draft_line(draft, "indicator_code"))
        return;
    part->indicator_code &= ~(uint32_t)INDICATOR_WP_AT_TOP;
    part->indicator_code |= guards_top(part) ? INDICATOR_WP_AT_TOP : 0;
}

/* ---- Times of operations ---- */

/* A percentage that the file gives takes the place of an inherited time. */
static void follow_acceleration(struct draft *draft, const char *time_key)
{
    if (nor_draft_line(draft, "accelerated_percent") && !nor_draft_line(draft, time_key))
        nor_key_clear(nor_key_find(time_key), draft->part);
}

/* An inherited time of a short buffer must not hide or exceed that of the full one. */
static void follow_buffer(struct draft *draft)
{
    struct operation_times *times = &draft->part->times;
    struct buffer_times *shorter = &times->short_buffers;
    if (nor_draft_line(draft, "short_buffer_times"))
        return;
    for (; shorter->length; shorter->length--) {
        const struct buffer_time *last = &shorter->list[shorter->length - 1];
        if (last->bytes < draft->part->buffer_bytes &&
            last->duration.typical_ps <= times->buffer_program.typical_ps &&
            last->duration.maximum_ps <= times->buffer_program.maximum_ps)
            return;
    }
    nor_key_clear(nor_key_find("short_buffer_times"), draft->part);
}

void nor_follow_keys(struct draft *draft)
{
    if (!draft->like_line)
        return;
    follow_sums(draft); /* first, because a row that the file gives outranks a sum */
    follow_symbols(draft);
    follow_acceleration(draft, "accelerated_program_time");
    follow_acceleration(draft, "accelerated_buffer_time");
    if (nor_draft_line(draft, "write_buffer") || nor_draft_line(draft, "buffer_program_time"))
        follow_buffer(draft);
    follow_indicator(draft);
}
