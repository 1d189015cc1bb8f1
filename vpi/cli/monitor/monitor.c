/* `norsim monitor`: a header, the timers, and a check for each row of the timing table. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "cli/monitor/monitor.h"

struct limit {
    const struct timing_parameter_info *row;
    struct phrase wire;
    int64_t ps;
    int64_t clocks;
    const struct monitor_edge *from; /* NULL if the monitor cannot see the row */
    const struct monitor_edge *to;
    const char *why_left_out; /* NULL if the limit is checked */
};

struct monitor {
    struct clocked_part clocked;
    struct limit list[TIMING_PARAMETER_COUNT];
    size_t count;
};

#define FOR_EACH_LIMIT(name, monitor)                                                              \
    for (const struct limit *(name) = (monitor)->list;                                             \
         (name) < (monitor)->list + (monitor)->count; (name)++)

#define FOR_EACH_RULE(rule, monitor)                                                               \
    for (const struct monitor_rule *(rule) = nor_monitor_rules; (rule)->wire; (rule)++)            \
        if (applies(monitor, rule))

/* ---- Which limits are checked ---- */

static bool is_waived(const struct monitor *monitor, enum message_id id)
{
    return monitor->clocked.limits->log->rules.waived[id];
}

static bool applies(const struct monitor *monitor, const struct monitor_rule *rule)
{
    return nor_part_has(monitor->clocked.limits->part, rule->needs) &&
           !is_waived(monitor, rule->id);
}

/* The time that DQ takes to float is the one delay of the part's that limits a controller. */
static void add_limit(struct monitor *monitor, enum timing_parameter parameter)
{
    const struct limits *limits = monitor->clocked.limits;
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    bool is_turnaround = row->to == EDGE_DQ_FLOATS;
    if (!nor_has_parameter(limits, parameter) || (row->kind == TIMING_OUTPUT && !is_turnaround))
        return;
    struct limit *limit = &monitor->list[monitor->count++];
    *limit = (struct limit){row, nor_phrase("%s", row->symbol), limits->ps[parameter],
                            nor_clocks_for(&monitor->clocked, limits->ps[parameter]),
                            .why_left_out = nor_monitor_why_unseen(limits->part, row)};
    if (limit->why_left_out)
        return;
    limit->from = nor_monitor_from(limits->part, row);
    limit->to = nor_monitor_to(row);
    for (char *letter = limit->wire.text; *letter; letter++)
        *letter = isalnum((unsigned char)*letter) ? *letter : '_';
    if (row->is_warning)
        limit->why_left_out = "the model only warns of them";
    else if (is_waived(monitor, is_turnaround ? ID_TURNAROUND : nor_id_of_parameter(parameter)))
        limit->why_left_out = "they are waived";
}

/* ---- The header ---- */

/* Tools read directives in comments, so a user's text keeps only its plainest characters. */
static void print_escaped(const char *text)
{
    for (; *text; text++)
        printf(isalnum((unsigned char)*text) || strchr("_-+.", *text) ? "%c" : "\\x%02X",
               (unsigned char)*text);
}

static void print_left_out(const struct monitor *monitor)
{
    puts("//\n// It leaves out these limits.");
    FOR_EACH_LIMIT (first, monitor) {
        const struct limit *limit = monitor->list;
        while (limit->why_left_out != first->why_left_out)
            limit++;
        if (!first->why_left_out || limit != first)
            continue;
        printf("//   Because %s:\n", first->why_left_out);
        for (; limit < monitor->list + monitor->count; limit++)
            if (limit->why_left_out == first->why_left_out)
                printf("//     %-21s %s\n", nor_timing_name(nor_timing_index(limit->row)),
                       nor_cli_duration(limit->ps).text);
    }
    for (const struct monitor_rule *rule = nor_monitor_rules; rule->wire; rule++)
        if (nor_part_has(monitor->clocked.limits->part, rule->needs) &&
            is_waived(monitor, rule->id))
            printf("//   Because it is waived, the rule that %s.\n", rule->meaning);
}

static void print_relaxed(const struct limits *limits)
{
    const char *heading =
        "//\n// Options relax these limits, so a proof does not cover the datasheet's values.\n";
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++) {
        if (!nor_ac_was_relaxed(limits, parameter))
            continue;
        printf("%s//     %-21s %s in place of %s (relaxed)\n", heading, nor_timing_name(parameter),
               nor_cli_duration(limits->loosest_ps[parameter]).text,
               nor_cli_duration(limits->printed_ps[parameter]).text);
        heading = "";
    }
}

static void print_assumptions(const struct part *part)
{
    puts(
        "//\n"
        "// Nothing is checked while `rst` is high or in the clock after. A cycle before `rst` or\n"
        "// RESET# sets no limit on the cycles after it. The monitor knows no commands.");
    if (nor_part_has(part, NOR_HAS_PAGE_MODE))
        puts("// It allows page access in every read, although IDs, CFI and status take all of "
             "tACC.");
    if (nor_part_has(part, NOR_HAS_BURST))
        puts("// It takes the part to be in asynchronous mode.");
}

static void print_header(const struct monitor *monitor)
{
    const struct limits *limits = monitor->clocked.limits;
    fputs("// A monitor of the asynchronous timing of the ", stdout);
    print_escaped(limits->part->name);
    printf(", from norsim " NORSIM_VERSION ".\n"
           "// The clock period is %s ns, the skew %s ns, and the round trip %s ns.\n",
           nor_cli_ns((int64_t)(monitor->clocked.period_ps + 0.5)).text,
           nor_cli_ns(limits->board.skew_ps).text, nor_cli_ns(limits->board.round_trip_ps).text);
    puts("//\n"
         "// The inputs are the controller's pins, which change only on the rising edge of `clk`.\n"
         "// `sample` enables the register that captures DQ. `violation` is high for one clock "
         "after\n"
         "// any of the wires below. Define FORMAL to get an assertion and a cover for each.\n"
         "//\n"
         "//   wire            clocks         ns  what it checks");
    FOR_EACH_LIMIT (limit, monitor)
        if (!limit->why_left_out)
            printf("//   %-15s %6" PRId64 " %10s  %s%s\n", limit->wire.text, limit->clocks,
                   nor_cli_ns(limit->ps).text,
                   limit->row->to == EDGE_DQ_FLOATS ? "turnaround: " : "", limit->row->meaning);
    FOR_EACH_RULE (rule, monitor)
        printf("//   %-34s %s\n", rule->wire, rule->meaning);
    print_assumptions(limits->part);
    print_left_out(monitor);
    print_relaxed(limits);
}

/* ---- The timers ---- */

/* Whether this is the first limit that starts at its edge, and so stands for the edge's timer. */
static bool owns_timer(const struct monitor *monitor, const struct limit *limit)
{
    const struct limit *first = monitor->list;
    while (first->from != limit->from)
        first++;
    return limit->from && first == limit;
}

static void print_timer_declarations(const struct monitor *monitor)
{
    unsigned bits = 2;
    FOR_EACH_LIMIT (limit, monitor)
        while (limit->from && limit->clocks >> bits)
            bits++;
    printf("\n    // ---- The clocks since each edge ----\n\n"
           "    localparam TIMER_BITS = %u;\n"
           "    localparam [TIMER_BITS-1:0] LONG_AGO = {TIMER_BITS{1'b1}};\n\n",
           bits);
    FOR_EACH_LIMIT (limit, monitor)
        if (owns_timer(monitor, limit))
            printf("    reg [TIMER_BITS-1:0] since_%s = LONG_AGO;\n", limit->from->wire);
}

static void print_timers(const struct monitor *monitor)
{
    puts("\n"
         "    function [TIMER_BITS-1:0] tick(input restart, input [TIMER_BITS-1:0] clocks);\n"
         "        if (restart) tick = 1;\n"
         "        else tick = clocks == LONG_AGO ? LONG_AGO : clocks + 1'b1;\n"
         "    endfunction\n\n"
         "    always @(posedge clk) begin");
    FOR_EACH_LIMIT (limit, monitor) {
        if (!owns_timer(monitor, limit))
            continue;
        const struct monitor_edge *edge = limit->from;
        struct phrase age = edge->age ? nor_phrase("%s", edge->age)
                            : edge->is_of_cycle
                                ? nor_phrase("live ? since_%s : LONG_AGO", edge->wire)
                                : nor_phrase("since_%s", edge->wire);
        printf("        since_%-12s <= tick(%s, %s);\n", edge->wire, edge->wire, age.text);
    }
    puts("    end");
}

/* ---- The checks ---- */

static void add_term(struct phrase *terms, const char *between, const char *term)
{
    if (term)
        nor_text_append(terms->text, sizeof terms->text, "%s%s", *terms->text ? between : "", term);
}

static struct phrase as_factor(const char *terms)
{
    return nor_phrase(strchr(terms, '|') ? "(%s)" : "%s", terms);
}

/* What holds at the second edge if the first is too near. It is empty if that cannot happen. */
static struct phrase too_soon(const struct limit *limit)
{
    const struct monitor_edge *from = limit->from;
    struct phrase terms = {""};
    add_term(&terms, " || ", from->not_yet);
    if (limit->clocks >= 1 && from->order < limit->to->order)
        add_term(&terms, " || ", from->wire);
    if (limit->clocks >= 2)
        add_term(&terms, " || ", nor_phrase("since_%s < %" PRId64, from->wire, limit->clocks).text);
    return terms;
}

static void print_data_is_late(const struct monitor *monitor)
{
    const char *between = "";
    fputs("\n    wire data_is_late =", stdout);
    FOR_EACH_LIMIT (limit, monitor) {
        if (limit->from && limit->row->to == EDGE_CAPTURE && limit->clocks >= 2) {
            printf("%s\n        %s", between, too_soon(limit).text);
            between = " ||";
        }
    }
    puts(*between ? ";" : " 1'b0;");
}

static const char *judged_at(const struct limit *limit)
{
    return limit->to->judged_at ? limit->to->judged_at : limit->to->wire;
}

static bool is_judged_later(const struct limit *limit)
{
    return limit->to->judged_at && *too_soon(limit).text;
}

static void print_limit(const struct monitor *monitor, const struct limit *limit)
{
    const char *wire = limit->wire.text;
    struct phrase terms = too_soon(limit);
    if (!*terms.text) {
        printf("    wire %-5s = 1'b0;  // on this clock, what breaks it raises another wire\n",
               wire);
        return;
    }
    if (is_judged_later(limit)) {
        printf("\n    reg  %s_missed = 1'b0;\n"
               "    always @(posedge clk) if (%s) %s_missed <= %s;\n",
               wire, limit->to->wire, wire, terms.text);
        terms = nor_phrase("%s_missed", wire);
    }
    enum signal control = nor_write_control_of(nor_timing_index(limit->row));
    if (nor_part_has(monitor->clocked.limits->part, NOR_QUIRK_WE_CONTROLLED_ONLY))
        control = 0;
    struct phrase factors = nor_phrase("%s", judged_at(limit));
    add_term(&factors, " && ", control == SIG_CE ? "by_ce" : control ? "!by_ce" : NULL);
    add_term(&factors, " && ", limit->to->only_if);
    printf("    wire %-5s = %s && %s;\n", wire, factors.text, as_factor(terms.text).text);
}

static void print_limits(const struct monitor *monitor)
{
    struct nor_cli_folded wires = {.label = "        "};
    puts("\n    // ---- The limits ----\n");
    FOR_EACH_LIMIT (limit, monitor)
        if (!limit->why_left_out && !is_judged_later(limit))
            print_limit(monitor, limit);
    puts(
        "\n    // ---- The limits that are measured as a cycle starts, and judged as it ends ----");
    FOR_EACH_LIMIT (limit, monitor)
        if (!limit->why_left_out && is_judged_later(limit))
            print_limit(monitor, limit);
    puts("\n    // ---- The rules without a time ----\n");
    FOR_EACH_RULE (rule, monitor)
        printf("    wire %s = %s &&%s%s;\n", rule->wire, rule->checked_at,
               strchr(rule->broken, '|') ? "\n        " : " ", as_factor(rule->broken).text);

    puts("\n    // In a simulation, a pin that is X or Z must not pass for a clean bus.\n"
         "    always @(posedge clk) violation <= {");
    FOR_EACH_LIMIT (limit, monitor)
        if (!limit->why_left_out)
            nor_cli_fold(&wires, "%s,", limit->wire.text);
    FOR_EACH_RULE (rule, monitor)
        nor_cli_fold(&wires, "%s,", rule->wire);
    nor_cli_fold(&wires, "1'b0} !== 0;");
    nor_cli_fold_end(&wires);
}

static void print_properties(const struct monitor *monitor)
{
    puts("\n`ifdef FORMAL\n"
         "    // A limit's cover asks for its first edge, and later for the clock that judges it.");
    FOR_EACH_LIMIT (limit, monitor)
        if (owns_timer(monitor, limit))
            printf("    reg had_%s = 1'b0;\n", limit->from->wire);
    puts("\n    always @(posedge clk) begin");
    FOR_EACH_LIMIT (limit, monitor)
        if (owns_timer(monitor, limit))
            printf("        if (%s%s) had_%s <= 1'b1;\n",
                   limit->from->is_of_cycle ? "live && " : "",
                   limit->from->covered_by ? limit->from->covered_by : limit->from->wire,
                   limit->from->wire);
    putchar('\n');
    FOR_EACH_LIMIT (limit, monitor)
        if (!limit->why_left_out)
            printf("        %s_holds: assert (!%s);\n        %s_checked: cover (had_%s && %s);\n",
                   limit->wire.text, limit->wire.text, limit->wire.text, limit->from->wire,
                   judged_at(limit));
    FOR_EACH_RULE (rule, monitor)
        printf("        %s_holds: assert (!%s);\n        %s_checked: cover (%s);\n", rule->wire,
               rule->wire, rule->wire, rule->checked_at);
    puts("    end\n`endif");
}

static void print_monitor(const struct monitor *monitor, const char *name)
{
    print_header(monitor);
    printf("\n"
           "/* verilator lint_save */\n"
           "/* verilator lint_off DECLFILENAME */\n"
           "/* verilator lint_off TIMESCALEMOD */\n"
           "/* verilator lint_off UNUSED */\n"
           "module %s #(\n",
           name);
    nor_monitor_print_pins(monitor->clocked.limits);
    print_timer_declarations(monitor);
    print_data_is_late(monitor);
    nor_monitor_print_history(&monitor->clocked);
    print_timers(monitor);
    print_limits(monitor);
    print_properties(monitor);
    puts("endmodule\n/* verilator lint_restore */");
}

int nor_cli_monitor(int argc, char **argv)
{
    struct monitor monitor = {0};
    const char *name = "norsim_monitor";
    if (!nor_clocked_part_open(&monitor.clocked, argc, argv, &name))
        return NOR_CLI_TROUBLE;
    bool good = nor_cli_check_module_name(name);
    for (enum timing_parameter parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        add_limit(&monitor, parameter);
    if (good)
        print_monitor(&monitor, name);
    norsim_close(monitor.clocked.device);
    return good ? NOR_CLI_OK : NOR_CLI_TROUBLE;
}
