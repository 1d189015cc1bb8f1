/*
 * How the edges of the timing table show on a controller's pins, in Verilog. This says for a
 * clocked bus what vpi/bus/ says for any bus, and regress/cli/monitor/ holds the two together.
 */
#include <inttypes.h>
#include <stdio.h>

#include "cli/monitor/monitor.h"

/* ---- The edges ---- */

static const struct monitor_edge edges[EDGE_COUNT] = {
    [EDGE_CAPTURE] = {"capture", .order = CAPTURES},
    [EDGE_WRITE_END] = {"write_end", ENDS, .is_of_cycle = true},
    [EDGE_RESET_RISE] = {"reset_rise", .order = ENDS},
    [EDGE_CE_RISE] = {"deselect", RELEASES, .is_of_cycle = true},
    [EDGE_OE_RISE] = {"oe_rise", RELEASES, .not_yet = "!OE_n"},
    [EDGE_WE_RISE] = {"we_hold_end", RELEASES, .only_if = "(CE_n || was_CE_n)"},
    [EDGE_ADDRESS_END] = {"address_hold_end", .order = RELEASES},
    [EDGE_DATA_END] = {"data_hold_end", .order = RELEASES},
    [EDGE_NEXT_READ_ADDRESS] = {"next_fetch", .order = RELEASES},
    [EDGE_ADDRESS] = {"address_move", .order = ARRIVES},
    [EDGE_DATA] = {"data_move", ARRIVES, .not_yet = "!was_DQ_oe"},
    [EDGE_DQ_FLOATS] = {"dq_enable", .order = ARRIVES},
    [EDGE_CE_FALL] = {"ce_fall", ARRIVES, .only_if = "live"},
    [EDGE_OE_FALL] = {"oe_fall", .order = ARRIVES},
    [EDGE_WE_FALL] = {"we_fall", .order = ARRIVES},
    [EDGE_RESET_FALL] = {"reset_fall", .order = ARRIVES},
    [EDGE_AVD_FALL] = {"avd_fall", ARRIVES, .judged_at = "latch_used"},
    [EDGE_AVD_RISE] = {"avd_rise", LATCHES, .judged_at = "latch_used"},
    [EDGE_READ_START] = {"read_start", .order = STARTS},
    [EDGE_WRITE_START] = {"write_start", STARTS, .is_of_cycle = true, .judged_at = "write_end"},
};

/* In some rows, an edge means something more particular. */
static const struct monitor_edge fetch = {"fetch", .order = ARRIVES};
static const struct monitor_edge page_fetch = {"fetch", ARRIVES, .age = "page_age"};
/* A read ends with one of these two, and most controllers only ever make the same one. */
static const struct monitor_edge ce_disable = {"ce_disable", ENDS, .is_of_cycle = true,
                                               .covered_by = "read_end"};
static const struct monitor_edge oe_disable = {"oe_disable", ENDS, .is_of_cycle = true,
                                               .covered_by = "read_end"};
static const struct monitor_edge ce_hold_end = {"ce_hold_end", RELEASES,
                                                .only_if = "(WE_n || was_WE_n)"};
static const struct monitor_edge reset_end = {"reset_end", .order = ENDS};
static const struct monitor_edge first_access = {"first_access", .order = STARTS};
static const struct monitor_edge next_write = {"write_start", STARTS, .judged_at = "write_end",
                                               .only_if = "!address_stood"};

static const struct monitor_edge *plain_edge(enum edge edge)
{
    return &edges[edge == EDGE_CE_WRITE_START ? EDGE_WRITE_START
                  : edge == EDGE_CE_WRITE_END ? EDGE_WRITE_END
                  : edge == EDGE_PAGE_ADDRESS ? EDGE_ADDRESS
                                              : edge];
}

const char *nor_monitor_why_unseen(const struct part *part, const struct timing_parameter_info *row)
{
    uint64_t both = UINT64_C(1) << row->from | UINT64_C(1) << row->to;
    if (both & (EDGE(CLK) | EDGE(CLK_LATCH)))
        return "they belong to synchronous cycles";
    if (both & (EDGE(AVD_FALL) | EDGE(AVD_RISE)) && !nor_part_has(part, NOR_HAS_MULTIPLEXED_BUS))
        return "AVD# or ADV# must be tied low";
    if (both & (EDGE(BYTE) | EDGE(VCC) | EDGE(HIGH_VOLTAGE) | EDGE(PROTECT_START) |
                EDGE(VPEN_RISE) | EDGE(WP_RISE) | EDGE(WP_CHANGE)))
        return "the monitor lacks the pin";
    if (row->depends_on_mode || !plain_edge(row->from)->wire || !plain_edge(row->to)->wire)
        return "they depend on what the chip is doing";
    return NULL;
}

const struct monitor_edge *nor_monitor_from(const struct part *part,
                                            const struct timing_parameter_info *row)
{
    bool is_latched = row->to == EDGE_WRITE_END && nor_part_has(part, NOR_HAS_MULTIPLEXED_BUS);
    if (row->from == EDGE_ADDRESS &&
        (row->to == EDGE_CAPTURE || row->to == EDGE_NEXT_READ_ADDRESS || is_latched))
        return nor_part_has(part, NOR_HAS_PAGE_MODE) ? &page_fetch : &fetch;
    if (row->to == EDGE_DQ_FLOATS)
        return row->from == EDGE_CE_RISE ? &ce_disable : &oe_disable;
    return plain_edge(row->from);
}

const struct monitor_edge *nor_monitor_to(const struct timing_parameter_info *row)
{
    if (row->to == EDGE_READ_START && row->from == EDGE_RESET_RISE)
        return &first_access;
    if (row->to == EDGE_WRITE_START && row->from == EDGE_WRITE_START)
        return &next_write;
    if (row->to == EDGE_RESET_RISE)
        return &reset_end;
    if (row->to == EDGE_CE_RISE)
        return &ce_hold_end;
    return plain_edge(row->to == EDGE_OE_FALL ? EDGE_READ_START : row->to);
}

/* ---- The rules without a time ---- */

const struct monitor_rule nor_monitor_rules[] = {
    {ID_BAD_SAMPLE, 0, "bad_sample", "DQ is captured only in a read", "capture", "!was_reading"},
    {ID_CONTENTION, 0, "contention", "DQ is not driven in a read", "checking && reading", "DQ_oe"},
    /* These parts latch the address when the write starts, and a late OE# would move that edge. */
    {ID_WRITE_INHIBITED, NOR_SET_AMD, "write_inhibited", "OE# and RESET# are high in a write",
     "checking && was_writing", "!(awake && was_awake) || !was_OE_n"},
    {ID_WRITE_INHIBITED, NOR_SET_INTEL, "write_inhibited", "OE# and RESET# are high in a write",
     "checking && was_writing", "!(awake && was_awake) || (writing ? oe_fall : !was_OE_n)"},
    {(enum message_id)T_CH, NOR_QUIRK_WE_CONTROLLED_ONLY, "ce_controlled",
     "WE# starts and ends each write", "checking && (write_start || write_end)",
     "was_WE_n == WE_n"},
    {ID_WRONG_MODE, NOR_HAS_MULTIPLEXED_BUS, "wrong_mode", "ADV# has latched each cycle's address",
     "checking && (reading || latch_used)", "reading && !AVD_n || latch_used && !is_latched"},
    {0},
};

/* ---- The pins ---- */

/* Verilog for the parts that have all of `needs`, and lack `unless`. */
struct passage {
    nor_traits needs;
    nor_traits unless;
    const char *text;
};

/* clang-format off */
static const struct passage pins[] = {
    {.text =
     ") (\n"
     "    input  wire                    clk,\n"
     "    input  wire                    rst,\n"
     "    input  wire [ADDRESS_BITS-1:0] A,\n"},
    {NOR_HAS_MULTIPLEXED_BUS, .text =
     "    input  wire                    AVD_n,\n"},
    {.text =
     "    input  wire [DATA_BITS-1:0]    DQ_out,\n"
     "    input  wire                    DQ_oe,\n"
     "    input  wire                    CE_n,\n"
     "    input  wire                    OE_n,\n"
     "    input  wire                    WE_n,\n"
     "    input  wire                    RESET_n,\n"
     "    input  wire                    sample,\n"
     "    output reg                     violation = 1'b0\n"
     ");\n"
     "    // ---- The pins, and what they were a clock ago ----\n"
     "\n"},
    {NOR_HAS_RESET_PIN, .text =
     "    wire awake   = RESET_n;\n"},
    {.unless = NOR_HAS_RESET_PIN, .text =
     "    wire awake   = 1'b1;  // the part has no RESET#\n"},
    {.text =
     "    wire reading = !CE_n && !OE_n && WE_n && awake;\n"
     "    wire writing = !CE_n && !WE_n;\n"
     "\n"
     "    reg [ADDRESS_BITS-1:0] was_A = 0;\n"
     "    reg [DATA_BITS-1:0]    was_DQ_out = 0;\n"
     "    reg was_CE_n = 1'b1, was_OE_n = 1'b1, was_WE_n = 1'b1, was_awake = 1'b1, was_rst = 1'b1;\n"
     "    reg was_DQ_oe = 1'b0, was_reading = 1'b0, was_writing = 1'b0, was_sample = 1'b0;\n"
     "    reg started = 1'b0;\n"
     "\n"
     "    always @(posedge clk) begin\n"
     "        {was_A, was_DQ_out, was_DQ_oe} <= {A, DQ_out, DQ_oe};\n"
     "        {was_CE_n, was_OE_n, was_WE_n, was_awake} <= {CE_n, OE_n, WE_n, awake};\n"
     "        {was_reading, was_writing, was_sample} <= {reading, writing, sample};\n"
     "        {was_rst, started} <= {rst, 1'b1};\n"
     "    end\n"
     "\n"
     "    // A reset may cut a cycle short, and the pins follow `rst` a clock late.\n"
     "    wire checking = !rst && !was_rst;\n"
     "    wire live     = checking && awake;\n"
     "\n"
     "    // ---- The edges between which the limits run ----\n"
     "\n"
     "    wire ce_fall      = was_CE_n && !CE_n;\n"
     "    wire ce_rise      = CE_n && !was_CE_n;\n"
     "    wire oe_fall      = was_OE_n && !OE_n;\n"
     "    wire oe_rise      = OE_n && !was_OE_n;\n"
     "    wire we_fall      = was_WE_n && !WE_n;\n"
     "    wire we_rise      = WE_n && !was_WE_n;\n"
     "    wire reset_fall   = started && was_awake && !awake;\n"
     "    wire reset_rise   = awake && !was_awake;\n"
     "    wire data_move    = DQ_oe ? !was_DQ_oe || DQ_out !== was_DQ_out : was_DQ_oe;\n"},
    {.unless = NOR_HAS_MULTIPLEXED_BUS, .text =
     "    wire address_move = !started || A !== was_A;\n"},
    {NOR_HAS_MULTIPLEXED_BUS, .text =
     "    wire address_move = !started || A >> DATA_BITS !== was_A >> DATA_BITS || data_move;\n"},
    {.text =
     "\n"
     "    wire write_start      = writing && !was_writing;\n"
     "    wire write_end        = live && was_writing && !writing;\n"
     "    wire address_hold_end = live && address_move;\n"
     "    wire data_hold_end    = live && data_move;\n"
     "    wire ce_hold_end      = live && ce_rise;\n"
     "    wire we_hold_end      = live && we_rise;\n"
     "    wire reset_end        = live && reset_rise;\n"
     "\n"},
    {.unless = NOR_QUIRK_WE_CONTROLLED_ONLY, .text =
     "    // CE# controls a write if it falls after WE#, or falls with WE# and rises first.\n"
     "    reg  was_by_ce = 1'b0, fell_together = 1'b0;\n"
     "    wire by_ce = write_end && fell_together ? !WE_n : was_by_ce;\n"
     "    always @(posedge clk)\n"
     "        if (write_start) {was_by_ce, fell_together} <= {ce_fall, ce_fall && we_fall};\n"
     "        else was_by_ce <= by_ce;\n"
     "\n"},
    {.text =
     "    wire read_start = checking && reading && !was_reading;\n"
     "    wire read_end   = live && was_reading && !reading;\n"
     "    wire capture    = checking && was_sample;\n"
     "    wire dq_enable  = live && DQ_oe && !was_DQ_oe;\n"
     "\n"
     "    // A read that is already open when RESET# rises must wait for its data.\n"},
    {.unless = NOR_QUIRK_TRH_BEFORE_ANY_STROBE, .text =
     "    wire first_access = capture || live && reading && (ce_fall || oe_fall);\n"},
    {NOR_QUIRK_TRH_BEFORE_ANY_STROBE, .text =
     "    wire first_access = capture || live && !CE_n && (ce_fall || oe_fall || we_fall);\n"},
    {NOR_HAS_MULTIPLEXED_BUS, .text =
     "\n"
     "    // ADV# latches the address as it rises, and the next read or write uses it.\n"
     "    reg  was_AVD_n = 1'b1, is_latched = 1'b0;\n"
     "    wire avd_fall = was_AVD_n && !AVD_n;\n"
     "    wire avd_rise = AVD_n && !was_AVD_n;\n"
     "    wire fetch    = avd_fall || address_move && !AVD_n || reset_rise;\n"
     "    always @(posedge clk) begin\n"
     "        was_AVD_n <= AVD_n;\n"
     "        if (!awake || !AVD_n) is_latched <= 1'b0;\n"
     "        else if (avd_rise) is_latched <= was_DQ_oe && !address_move && !(CE_n && was_CE_n);\n"
     "    end\n"},
    {NOR_HAS_PAGE_MODE, NOR_HAS_MULTIPLEXED_BUS,
     "\n"
     "    // The part fetches a whole page, which stays open while CE# is low.\n"
     "    wire in_page = A >> PAGE_BITS === was_A >> PAGE_BITS && !CE_n && !was_CE_n &&\n"
     "                   !writing && !was_writing;\n"
     "    wire fetch   = address_move && !in_page || reset_rise;\n"},
    {.unless = NOR_TRAITS(NOR_HAS_PAGE_MODE, NOR_HAS_MULTIPLEXED_BUS), .text =
     "    wire fetch = address_move || reset_rise;\n"},
};
/* clang-format on */

/* A counts words, except in byte mode and on a part whose A0 selects the byte. */
static struct phrase address_bits_for(const struct part *part, uint32_t bytes)
{
    unsigned bits = nor_log2(bytes);
    if (!nor_part_has(part, NOR_HAS_X16) || nor_part_has(part, NOR_HAS_BYTE_SELECT_A0))
        return nor_phrase("%u", bits);
    if (!nor_part_has(part, NOR_HAS_X8))
        return nor_phrase("%u", bits - 1);
    return nor_phrase("DATA_BITS == 8 ? %u : %u", bits, bits - 1);
}

/* If CE# and OE# rise together, DQ floats after the shorter of their two delays. */
static void print_disables(const struct limits *limits)
{
    int64_t by_oe_ps = nor_timing_longest_ps(limits->ps, EDGE(OE_RISE), EDGE(DQ_FLOATS));
    int64_t by_ce_ps = nor_timing_longest_ps(limits->ps, EDGE(CE_RISE), EDGE(DQ_FLOATS));
    if (by_ce_ps == TIMING_ABSENT)
        puts("\n    wire oe_disable = read_end;");
    else
        printf("\n    wire ce_disable = read_end && ce_rise%s;\n"
               "    wire oe_disable = read_end && !ce_disable;\n",
               by_ce_ps < by_oe_ps ? "" : " && !oe_rise");
}

void nor_monitor_print_pins(const struct limits *limits)
{
    const struct part *part = limits->part;
    printf("    parameter DATA_BITS    = %d,%s\n", nor_part_has(part, NOR_HAS_X16) ? 16 : 8,
           !nor_part_has(part, NOR_BOTH_WIDTHS) ? ""
           : nor_part_has(part, NOR_HAS_BYTE_SELECT_A0)
               ? "  // 8 in byte mode; A counts bytes in both"
               : "  // 8 in byte mode, where A[0] is A-1");
    if (nor_part_has(part, NOR_HAS_PAGE_MODE))
        printf("    parameter PAGE_BITS    = %s,\n", address_bits_for(part, part->page_bytes).text);
    printf("    parameter ADDRESS_BITS = %s\n", address_bits_for(part, part->size_bytes).text);
    for (const struct passage *at = pins; at < pins + sizeof pins / sizeof *pins; at++)
        if (nor_part_has(part, at->needs) && !nor_part_has_any(part, at->unless))
            fputs(at->text, stdout);
    print_disables(limits);
}

/* ---- What depends on the timers ---- */

static void print_address_stood(const struct clocked_part *clocked)
{
    printf("\n    // A write cycle is also long enough if its address is stable for that long.\n   "
           " wire has_stood = since_address_move >= %" PRId64
           ";\n    reg  left_early = 1'b0, had_stood = 1'b0, is_held = 1'b0, address_stood = "
           "1'b0;\n    always @(posedge clk) begin\n",
           nor_later(nor_clocks_for(clocked, clocked->limits->ps[T_WC]), 1));
    if (!nor_part_has(clocked->limits->part, NOR_LATCHES_ADDRESS_AT_END))
        puts("        if (write_start) left_early <= 1'b0;\n"
             "        else if (address_move && !left_early)\n"
             "            {left_early, had_stood} <= {1'b1, has_stood};");
    puts("        if (write_end && left_early) {is_held, address_stood} <= {1'b0, had_stood};\n"
         "        else if (write_end || is_held)\n"
         "            {is_held, address_stood} <= {!address_move, address_move && has_stood};\n"
         "    end");
}

void nor_monitor_print_history(const struct clocked_part *clocked)
{
    puts("\n"
         "    // The read cycle time counts only once a read has lasted until its data.\n"
         "    reg  was_read   = 1'b0;\n"
         "    wire is_read    = was_read || was_reading && !data_is_late;\n"
         "    wire next_fetch = live && fetch && is_read;\n"
         "    always @(posedge clk) was_read <= live && is_read && !fetch;");
    if (nor_part_has(clocked->limits->part, NOR_HAS_MULTIPLEXED_BUS))
        puts("    wire latch_used =\n"
             "        capture || write_end || checking && was_reading && !reading && "
             "!data_is_late;");
    if (nor_part_has(clocked->limits->part, NOR_HAS_PAGE_MODE))
        puts("\n"
             "    // After a write, the part fetches the open page again.\n"
             "    wire [TIMER_BITS-1:0] page_age =\n"
             "        address_move && since_write_end < since_fetch ? since_write_end : "
             "since_fetch;");
    if (nor_timing_longest_ps(clocked->limits->ps, EDGE(CE_RISE),
                              ~(EDGE(DQ_FLOATS) | EDGE(READY_CHANGES))) != TIMING_ABSENT)
        puts("\n"
             "    // A decoder's pulse on CE# is no cycle, and nor is a short read at start-up.\n"
             "    reg  was_in_use = 1'b0, had_cycle = 1'b0;\n"
             "    wire in_use     = live && (was_in_use || write_end || is_read);\n"
             "    wire has_cycle  = had_cycle || write_end || read_end && in_use;\n"
             "    wire deselect   = live && ce_rise && has_cycle;\n"
             "    always @(posedge clk) {was_in_use, had_cycle} <= {in_use, has_cycle && !CE_n};");
    if (nor_has_parameter(clocked->limits, T_WC))
        print_address_stood(clocked);
}
