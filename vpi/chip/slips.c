#include "chip/slips.h"

static bool is_possible(struct miswiring slip, struct bus_lines lines)
{
    switch (slip.kind) {
    case WIRED_LANES_SWAPPED:
    case WIRED_WORD_REVERSED:
        return lines.data > 8;
    case WIRED_REVERSED_ABOVE_A_MINUS_1:
    case WIRED_NO_A_MINUS_1:
        return lines.has_a_minus_1;
    default:
        return true;
    }
}

static bool next_pair(struct miswiring *slip, unsigned count)
{
    if (++slip->low >= slip->high) {
        slip->low = 0;
        slip->high++;
    }
    return slip->high < count;
}

bool nor_slip_next(struct miswiring *slip, struct bus_lines lines)
{
    if (slip->kind == WIRED_ADDRESS_CROSSED)
        return next_pair(slip, lines.address);
    if (slip->kind == WIRED_DATA_CROSSED && next_pair(slip, lines.data))
        return true;
    do
        *slip = (struct miswiring){slip->kind + 1, 0, 1};
    while (!is_possible(*slip, lines));
    return true;
}

/* Reverses the order of the bits from `first` up to, but not including, `end`. */
static uint32_t reverse(uint32_t bits, unsigned first, unsigned end)
{
    uint32_t result = bits;
    for (unsigned bit = first; bit < end; bit++)
        result = (result & ~(1U << bit)) | (bits >> (first + end - 1 - bit) & 1) << bit;
    return result;
}

static uint32_t cross(uint32_t bits, struct miswiring slip)
{
    uint32_t differ = (bits >> slip.low ^ bits >> slip.high) & 1;
    return bits ^ differ << slip.low ^ differ << slip.high;
}

static uint32_t undo_data(struct miswiring slip, struct bus_lines lines, uint32_t data)
{
    switch (slip.kind) {
    case WIRED_LANES_SWAPPED:
        return data << 8 | data >> 8;
    case WIRED_BYTES_REVERSED:
        return reverse(reverse(data, 0, 8), 8, lines.data);
    case WIRED_WORD_REVERSED:
    case WIRED_BOTH_REVERSED:
        return reverse(data, 0, lines.data);
    case WIRED_DATA_CROSSED:
        return cross(data, slip);
    default:
        return data;
    }
}

/* A bit that the slip has lost comes back as 0, so the same function serves for `known`. */
static uint32_t undo_address(struct miswiring slip, struct bus_lines lines, uint32_t address)
{
    switch (slip.kind) {
    case WIRED_ADDRESS_REVERSED:
    case WIRED_BOTH_REVERSED:
        return reverse(address, 0, lines.address);
    case WIRED_REVERSED_ABOVE_A_MINUS_1:
        return reverse(address, 1, lines.address);
    case WIRED_SHIFTED_UP:
        return address >> 1;
    case WIRED_SHIFTED_UP_TWICE:
        return address >> 2;
    case WIRED_SHIFTED_DOWN:
        return address << 1;
    case WIRED_SHIFTED_DOWN_TWICE:
        return address << 2;
    case WIRED_NO_A_MINUS_1:
        return address & ~1U;
    case WIRED_ADDRESS_CROSSED:
        return cross(address, slip);
    default:
        return address;
    }
}

struct write_levels nor_slip_undo(struct miswiring slip, struct bus_lines lines,
                                  struct write_levels seen)
{
    return (struct write_levels){undo_address(slip, lines, seen.address),
                                 undo_address(slip, lines, seen.known),
                                 (uint16_t)undo_data(slip, lines, seen.data)};
}

static const char *cause_of_shift_up(struct bus_lines lines)
{
    if (lines.data > 8)
        return "a CPU's byte address is on A0 of a 16-bit chip, or a driver uses the addresses of "
               "byte mode";
    return lines.has_a_minus_1 ? "a CPU's byte address starts on A0, and not on A-1"
                               : "a driver is set up for a 16-bit chip";
}

static const char *cause_of_shift_down(struct bus_lines lines)
{
    if (lines.data > 8)
        return "a driver uses a word address as the CPU's byte address";
    return lines.has_a_minus_1 ? "a driver uses the addresses of word mode in byte mode"
                               : "an 8-bit chip is wired as a 16-bit one";
}

struct phrase nor_slip_describe(struct miswiring slip, struct bus_lines lines)
{
    int first = lines.has_a_minus_1 ? -1 : 0;
    int last = first + (int)lines.address - 1;
    switch (slip.kind) {
    case WIRED_LANES_SWAPPED:
        return nor_phrase("the byte lanes are swapped, on the board or by the driver's byte order");
    case WIRED_BYTES_REVERSED:
        return nor_phrase("DQ0 to DQ7 are in reverse order");
    case WIRED_WORD_REVERSED:
        return nor_phrase("DQ0 to DQ15 are in reverse order");
    case WIRED_ADDRESS_REVERSED:
        return nor_phrase("A%d to A%d are in reverse order", first, last);
    case WIRED_REVERSED_ABOVE_A_MINUS_1:
        return nor_phrase("A0 to A%d are in reverse order", last);
    case WIRED_BOTH_REVERSED:
        return nor_phrase("both the address lines and the data lines are in reverse order");
    case WIRED_SHIFTED_UP:
        return nor_phrase("the address is shifted up by one line, as when %s",
                          cause_of_shift_up(lines));
    case WIRED_SHIFTED_DOWN:
        return nor_phrase("the address is shifted down by one line, as when %s",
                          cause_of_shift_down(lines));
    case WIRED_SHIFTED_UP_TWICE:
        return nor_phrase("the address is shifted up by two lines");
    case WIRED_SHIFTED_DOWN_TWICE:
        return nor_phrase("the address is shifted down by two lines");
    case WIRED_NO_A_MINUS_1:
        return nor_phrase("A-1 (DQ15) does not carry the lowest address bit, as when BYTE# is low "
                          "on a 16-bit bus");
    case WIRED_DATA_CROSSED:
        return nor_phrase("DQ%u and DQ%u are crossed", slip.low, slip.high);
    case WIRED_ADDRESS_CROSSED:
        return nor_phrase("A%d and A%d are crossed", first + (int)slip.low, first + (int)slip.high);
    default:
        return nor_phrase("CE# and OE# are crossed");
    }
}
