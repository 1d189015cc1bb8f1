/* The rows of a window: their names and levels, and how each edge of the timing table shows. */
#include "bus/window.h"

#include "parts/signals.h"

/* The rows that are one input pin. */
static const struct pin_row {
    enum pin_role role;
    uint32_t low; /* signals */
    uint32_t high_voltage;
} pin_rows[ROW_ADDRESS] = {
    [ROW_VCC] = {ROLE_VCC, SIG_OFF, 0},
    [ROW_RESET] = {ROLE_RESET, SIG_RESET, SIG_VID_RESET},
    [ROW_BYTE] = {ROLE_BYTE, SIG_BYTE, 0},
    [ROW_WP] = {ROLE_WP, SIG_WP, 0},
    [ROW_ACC] = {ROLE_ACC, SIG_ACC_LOW, SIG_VACC},
    [ROW_A9] = {ROLE_ADDRESS, 0, SIG_VID_A9},
    [ROW_CLK] = {ROLE_CLK, SIG_CLK_LOW, 0},
    [ROW_AVD] = {ROLE_AVD, SIG_AVD, 0},
    [ROW_CE] = {ROLE_CE, SIG_CE, 0},
    [ROW_OE] = {ROLE_OE, SIG_OE, SIG_VID_OE},
    [ROW_WE] = {ROLE_WE, SIG_WE, 0},
};

/* ---- Changes ---- */

/* On a multiplexed bus, the low bits of the address belong to the row of DQ. */
static uint32_t own_address_bits(const struct levels *levels)
{
    return levels->is_multiplexed ? UINT32_MAX << 17 : UINT32_MAX;
}

static bool address_moves(const struct levels *before, const struct levels *after, uint32_t bits)
{
    return bits & ((before->address.bits ^ after->address.bits) |
                   (before->address.unknown ^ after->address.unknown));
}

static bool dq_moves(const struct levels *before, const struct levels *after)
{
    return !nor_is_same_data(before->own, after->own) ||
           !nor_is_same_data(before->host, after->host) || before->is_driven != after->is_driven ||
           before->is_contended != after->is_contended ||
           before->follows_host != after->follows_host || before->is_gap != after->is_gap;
}

unsigned nor_rows_changed(const struct levels *before, const struct levels *after)
{
    uint32_t signals = (before->active ^ after->active) | (before->unknown ^ after->unknown);
    unsigned rows = address_moves(before, after, UINT32_MAX) << ROW_ADDRESS |
                    dq_moves(before, after) << ROW_DQ |
                    (before->ready != after->ready) << ROW_READY |
                    (before->follows_clock != after->follows_clock) << ROW_CLK;
    if (!after->follows_clock)
        signals &= ~SIG_CLK_LOW;
    signals &= ~(SIG_READING | SIG_STROBE);
    /* The strobes come last, and are most often all that has moved. */
    for (enum row row = ROW_ADDRESS; signals && row-- > 0;) {
        uint32_t own = signals & (pin_rows[row].low | pin_rows[row].high_voltage);
        rows |= (own != 0) << row;
        signals ^= own;
    }
    return rows;
}

bool nor_row_is_active(enum row row, const struct levels *levels)
{
    if (row >= ROW_ADDRESS)
        return row == ROW_READY && levels->ready == '0';
    return levels->active & (pin_rows[row].low | pin_rows[row].high_voltage);
}

/* ---- Edges ---- */

enum sense {
    NO_SIGN,
    FALLS,
    RISES,
    MOVES,
    MOVES_IN_ADDRESS_PHASE,
    MOVES_HIGH_VOLTAGE,
    MOVES_ADDRESS
};

enum { MOST_SIGNS = 6 };

/* clang-format off */
#define ADDRESS_MOVES {ROW_ADDRESS, MOVES}, {ROW_DQ, MOVES_ADDRESS}, {ROW_BYTE, MOVES}, {ROW_AVD, FALLS}
#define NEW_ADDRESS {ADDRESS_MOVES, {ROW_CLK, MOVES_IN_ADDRESS_PHASE}, {ROW_AVD, RISES}}
#define READ_STARTS {{ROW_OE, FALLS}, {ROW_CE, FALLS}, {ROW_WE, RISES}, {ROW_RESET, RISES}}
#define WRITE_STARTS {{ROW_WE, FALLS}, {ROW_CE, FALLS}, {ROW_OE, RISES}}
#define WRITE_ENDS {{ROW_WE, RISES}, {ROW_CE, RISES}, {ROW_OE, FALLS}}

/* The changes that can make each edge, with the usual one first. */
static const struct sign {
    enum row row;
    enum sense sense;
} signs[EDGE_COUNT][MOST_SIGNS] = {
    [EDGE_ADDRESS] = NEW_ADDRESS,
    [EDGE_ADDRESS_END] = {ADDRESS_MOVES},
    [EDGE_CE_FALL] = {{ROW_CE, FALLS}},
    [EDGE_CE_RISE] = {{ROW_CE, RISES}},
    [EDGE_OE_FALL] = {{ROW_OE, FALLS}},
    [EDGE_OE_RISE] = {{ROW_OE, RISES}},
    [EDGE_WE_FALL] = {{ROW_WE, FALLS}},
    [EDGE_WE_RISE] = {{ROW_WE, RISES}},
    [EDGE_CYCLE_START] = {{ROW_WE, FALLS}, {ROW_OE, FALLS}, {ROW_CE, FALLS}, {ROW_OE, RISES}},
    [EDGE_PAGE_ADDRESS] = NEW_ADDRESS,
    [EDGE_READ_START] = READ_STARTS,
    [EDGE_CAPTURE] = {{ROW_OE, RISES}, {ROW_CE, RISES}, {ROW_ADDRESS, MOVES}, {ROW_CLK, MOVES}},
    [EDGE_NEXT_READ_ADDRESS] = NEW_ADDRESS,
    [EDGE_POLL_START] = READ_STARTS,
    [EDGE_POLL_END] = {{ROW_OE, RISES}, {ROW_CE, RISES}, {ROW_WE, FALLS}},
    [EDGE_WRITE_START] = WRITE_STARTS,
    [EDGE_WRITE_END] = WRITE_ENDS,
    [EDGE_CE_WRITE_START] = {{ROW_CE, FALLS}, {ROW_OE, RISES}},
    [EDGE_CE_WRITE_END] = {{ROW_CE, RISES}, {ROW_WE, RISES}, {ROW_OE, FALLS}},
    [EDGE_DATA] = {{ROW_DQ, MOVES}, {ROW_OE, RISES}, {ROW_CE, RISES}, {ROW_WE, FALLS}},
    [EDGE_DATA_END] = {{ROW_DQ, MOVES}},
    [EDGE_ID_COMMAND] = WRITE_ENDS,
    [EDGE_POWER_DOWN] = WRITE_ENDS,
    [EDGE_WAKE_UP] = {{ROW_WE, RISES}, {ROW_CE, RISES}, {ROW_RESET, MOVES}},
    [EDGE_READY_RISE] = {{ROW_READY, RISES}},
    [EDGE_OPERATION_END] = {{ROW_READY, RISES}},
    [EDGE_BYTE] = {{ROW_BYTE, MOVES}},
    [EDGE_RESET_FALL] = {{ROW_RESET, FALLS}},
    [EDGE_RESET_RISE] = {{ROW_RESET, RISES}, {ROW_READY, RISES}},
    [EDGE_ABORT] = {{ROW_RESET, FALLS}},
    [EDGE_VCC] = {{ROW_VCC, MOVES}},
    [EDGE_HIGH_VOLTAGE] = {{ROW_RESET, MOVES_HIGH_VOLTAGE}, {ROW_ACC, MOVES_HIGH_VOLTAGE},
                           {ROW_OE, MOVES_HIGH_VOLTAGE}, {ROW_A9, MOVES_HIGH_VOLTAGE}},
    [EDGE_PROTECT_START] = WRITE_STARTS,
    [EDGE_PROTECT_END] = WRITE_ENDS,
    [EDGE_VPEN_RISE] = {{ROW_ACC, RISES}, {ROW_WP, RISES}, {ROW_ACC, MOVES_HIGH_VOLTAGE}},
    [EDGE_VPEN_FALL] = {{ROW_ACC, FALLS}, {ROW_WP, FALLS}, {ROW_ACC, MOVES_HIGH_VOLTAGE}},
    [EDGE_WP_RISE] = {{ROW_WP, RISES}},
    [EDGE_WP_FALL] = {{ROW_WP, FALLS}},
    [EDGE_WP_CHANGE] = {{ROW_WP, MOVES}},
    [EDGE_AVD_FALL] = {{ROW_AVD, FALLS}},
    [EDGE_AVD_RISE] = {{ROW_AVD, RISES}},
    [EDGE_CLK_LATCH] = {{ROW_CLK, MOVES_IN_ADDRESS_PHASE}, {ROW_AVD, RISES}},
    [EDGE_CLK] = {{ROW_CLK, MOVES}},
    [EDGE_CLK_INACTIVE] = {{ROW_CLK, MOVES}},
    [EDGE_CLK_LAUNCH] = {{ROW_CLK, MOVES}},
    [EDGE_BURST_END] = {{ROW_CLK, MOVES}},
};
/* clang-format on */

static bool shows(struct sign sign, const struct levels *before, const struct levels *after)
{
    if (sign.row == ROW_ADDRESS)
        return address_moves(before, after, own_address_bits(after));
    if (sign.sense == MOVES_ADDRESS)
        return address_moves(before, after, ~own_address_bits(after));
    if (sign.row == ROW_DQ)
        return !nor_is_same_data(before->host, after->host);
    if (sign.row == ROW_READY)
        return before->ready == '0' && after->ready != '0';
    const struct pin_row *pin = &pin_rows[sign.row];
    uint32_t changed = before->active ^ after->active;
    if (sign.row == ROW_CLK && !before->follows_clock)
        return false;
    switch (sign.sense) {
    case FALLS:
        return changed & after->active & pin->low;
    case RISES:
        return changed & before->active & pin->low;
    case MOVES_IN_ADDRESS_PHASE:
        return changed & pin->low && (before->active | after->active) & SIG_AVD;
    case MOVES_HIGH_VOLTAGE:
        return changed & pin->high_voltage;
    default:
        return changed & pin->low;
    }
}

unsigned nor_rows_of_edge(enum edge edge, const struct change *change)
{
    unsigned rows = 0;
    for (size_t i = 0; i < MOST_SIGNS && signs[edge][i].sense != NO_SIGN; i++)
        rows |= shows(signs[edge][i], &change->before, &change->after) << signs[edge][i].row;
    return rows;
}

enum row nor_likeliest_row(enum edge edge, unsigned rows)
{
    for (size_t i = 0; i < MOST_SIGNS && signs[edge][i].sense != NO_SIGN; i++)
        if (rows >> signs[edge][i].row & 1)
            return signs[edge][i].row;
    return ROW_NONE;
}

/* ---- Names and levels ---- */

const char *nor_row_name(const struct part *part, enum row row)
{
    static const enum pin_role others[] = {ROLE_ADDRESS, ROLE_DATA, ROLE_READY};
    enum pin_role role = row < ROW_ADDRESS ? pin_rows[row].role : others[row - ROW_ADDRESS];
    if (row == ROW_A9)
        return "A9";
    if (row == ROW_ADDRESS && nor_part_has(part, NOR_HAS_MULTIPLEXED_BUS))
        return "A[MAX:16]";
    /* The three enables of a J3 are shown as the one that they decode to. */
    if (row == ROW_CE)
        return "CE#";
    if (row == ROW_ACC && nor_part_has(part, NOR_QUIRK_ACC_ON_WP))
        return "ACC";
    const struct pin_signal *signal = nor_part_signal(part, role);
    return signal ? signal->name : NULL;
}

static char level_of_pin(enum row row, const struct levels *levels)
{
    const struct pin_row *pin = &pin_rows[row];
    if (levels->active & pin->high_voltage)
        return 'V';
    if (row == ROW_A9 || (row == ROW_CLK && !levels->follows_clock))
        return '-';
    if (levels->unknown & pin->low)
        return 'X';
    return levels->active & pin->low ? '0' : '1';
}

static struct phrase level_of_dq(struct cycle cycle, const struct levels *levels)
{
    bool is_own = levels->own.floating != LANE_BOTH;
    if (!levels->is_driven && !levels->follows_host)
        return nor_phrase("-");
    struct data data = levels->is_driven ? levels->own : levels->host;
    /* The part goes on driving the upper byte for a while after BYTE# has fallen. */
    if (~levels->own.floating & LANE_HIGH)
        cycle.data_digits = 4;
    cycle.data = data.bits;
    cycle.data_unknown = data.unknown;
    struct phrase digits = nor_cycle_data(&cycle);
    for (unsigned i = 0; i < cycle.data_digits; i++)
        if ((data.floating >> 4 * (cycle.data_digits - 1 - i) & 0xF) == 0xF)
            digits.text[i] = 'Z';
    return nor_phrase("%s%s", levels->is_contended ? "!" : is_own ? "<" : "", digits.text);
}

struct phrase nor_row_level(const struct part *part, const struct pinout *pinout, enum row row,
                            const struct levels *levels)
{
    if (row < ROW_ADDRESS)
        return nor_phrase("%c", level_of_pin(row, levels));
    /* RY/BY# and STS are open drains, which the board pulls up. */
    if (row == ROW_READY)
        return nor_phrase(
            "%c", levels->ready == 'Z' && !nor_part_has(part, NOR_HAS_BURST) ? '1' : levels->ready);
    struct cycle cycle = nor_pinout_cycle(pinout, CYCLE_NONE, levels->address,
                                          !pinout->shift || levels->active & SIG_BYTE);
    if (row == ROW_DQ)
        return level_of_dq(cycle, levels);
    if (levels->is_multiplexed) {
        cycle.address >>= 16;
        cycle.address_unknown >>= 16;
        cycle.address_digits = 3;
    }
    return nor_cycle_address(&cycle);
}
