/* The table of pins, the taps that a pin map comes to, and its description for the user. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "norsim.h"
#include "replay/pins/search.h"

#define ACTIVE_LOW(line) NOR_LINES_CONTROL, (line), true, true
#define IDLE_HIGH(line) NOR_LINES_CONTROL, (line), false, true
#define IDLE_LOW(line) NOR_LINES_CONTROL, (line), false, false
#define BUS(group) (group), 0, false, false

/* clang-format off */
const struct nor_pin nor_pins[NOR_PIN_COUNT] = {
    [NOR_PIN_CE]          = {"CE_n",        ACTIVE_LOW(NORSIM_CE_N),    "ce cs chipenable chipselect", "e", ""},
    [NOR_PIN_OE]          = {"OE_n",        ACTIVE_LOW(NORSIM_OE_N),    "oe foe rd outputenable", "g re", ""},
    [NOR_PIN_WE]          = {"WE_n",        ACTIVE_LOW(NORSIM_WE_N),    "we fwe wr writeenable", "w", ""},
    [NOR_PIN_A]           = {"A",           BUS(NOR_LINES_ADDRESS),     "a addr adr address", "", ""},
    [NOR_PIN_DQ]          = {"DQ",          BUS(NOR_LINES_DQ),          "dq d data dat db io", "", "adq ad"},
    [NOR_PIN_DQ_OUT]      = {"DQ_OUT",      BUS(NOR_LINES_DQ_OUT),      "", "", ""},
    [NOR_PIN_CE1]         = {"CE1",         IDLE_LOW(NORSIM_CE1),       "", "", ""},
    [NOR_PIN_CE2]         = {"CE2",         IDLE_LOW(NORSIM_CE2),       "", "", ""},
    [NOR_PIN_RESET]       = {"RESET_n",     ACTIVE_LOW(NORSIM_RESET_N), "reset rst rp", "", ""},
    [NOR_PIN_BYTE]        = {"BYTE_n",      ACTIVE_LOW(NORSIM_BYTE_N),  "byte", "", ""},
    [NOR_PIN_WP]          = {"WP_n",        ACTIVE_LOW(NORSIM_WP_N),    "wp wpacc vpen", "", ""},
    [NOR_PIN_ACC]         = {"ACC",         IDLE_HIGH(NORSIM_ACC),      "acc", "", "vpp"},
    /* An unprobed AVD# counts as low, which lets every address through. */
    [NOR_PIN_AVD]         = {"AVD_n",       NOR_LINES_CONTROL, NORSIM_AVD_N, true, false, "avd adv", "", ""},
    [NOR_PIN_CLK]         = {"CLK",         IDLE_LOW(NORSIM_CLK),       "clk", "clock", ""},
    [NOR_PIN_VCC]         = {"VCC",         IDLE_HIGH(NORSIM_VCC),      "vcc", "", ""},
    [NOR_PIN_READY]       = {"RY_BY_n",     IDLE_HIGH(NOR_LINE_READY),  "ryby rdybsy rb ry sts", "rdy ready", "wait fwait"},
    [NOR_PIN_SAMPLE]      = {"SAMPLE",      IDLE_LOW(NOR_LINE_SAMPLE),  "", "", ""},
    [NOR_PIN_HOST_DRIVES] = {"HOST_DRIVES", IDLE_LOW(NOR_LINE_HOST_DRIVES), "", "", ""},
};
/* clang-format on */

const char *nor_pin_name(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    static const char *const of_j3[NOR_PIN_COUNT] = {[NOR_PIN_CE] = "CE0",
                                                     [NOR_PIN_RESET] = "RP_n",
                                                     [NOR_PIN_WP] = "VPEN",
                                                     [NOR_PIN_READY] = "STS"};
    static const char *const of_p30[NOR_PIN_COUNT] = {[NOR_PIN_RESET] = "RST_n",
                                                      [NOR_PIN_ACC] = "VPP",
                                                      [NOR_PIN_AVD] = "ADV_n",
                                                      [NOR_PIN_READY] = "WAIT"};
    if (pin == NOR_PIN_DQ && map->lowest_address_pin)
        return "ADQ";
    if (map->has_wait && of_p30[pin])
        return of_p30[pin];
    return nor_pin_width(map, NOR_PIN_CE1) && of_j3[pin] ? of_j3[pin] : nor_pins[pin].name;
}

unsigned nor_pin_width(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    const struct nor_pin *info = &nor_pins[pin];
    uint32_t present = map->present[info->group];
    return (unsigned)__builtin_popcount(info->line ? present & info->line : present);
}

uint32_t nor_pin_map_probed(const struct nor_pin_map *map, enum nor_line_group group)
{
    uint32_t lines = 0;
    for (unsigned bit = 0; bit < 32; bit++)
        lines |= (uint32_t)(map->wires[group][bit].kind >= NOR_WIRE_LOW) << bit;
    return lines;
}

/* ---- Taps ---- */

static bool continues(const struct nor_wire *wire, const struct nor_wire *below)
{
    return wire->kind == NOR_WIRE_SIGNAL && below->kind == NOR_WIRE_SIGNAL &&
           wire->inverted == below->inverted && wire->signal == below->signal &&
           wire->bit == below->bit + 1;
}

/* An unprobed data line is high, which programs nothing. */
static uint32_t idle_lines(enum nor_line_group group)
{
    uint32_t lines = 0;
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++)
        lines |= nor_pins[pin].idles_high ? nor_pins[pin].line : 0;
    return group == NOR_LINES_CONTROL ? lines : group == NOR_LINES_ADDRESS ? 0 : UINT16_MAX;
}

void nor_pin_map_make_taps(const struct nor_pin_map *map, struct nor_taps *taps,
                           struct nor_levels *levels)
{
    *levels = (struct nor_levels){0};
    taps->count = 0;
    for (int group = 0; group < NOR_LINE_GROUPS; group++) {
        uint32_t *high = &levels->groups[group].high;
        *high = idle_lines(group) & ~nor_pin_map_probed(map, group);
        for (unsigned bit = 0; bit < 32; bit++) {
            const struct nor_wire *wire = &map->wires[group][bit];
            *high |= (uint32_t)(wire->kind == NOR_WIRE_HIGH) << bit;
            if (bit > 0 && continues(wire, wire - 1))
                taps->list[taps->count - 1].count++;
            else if (wire->kind == NOR_WIRE_SIGNAL)
                taps->list[taps->count++] =
                    (struct nor_tap){wire->signal, wire->bit, 1, group, bit, wire->inverted};
        }
    }
}

/* ---- Describing the map ---- */

/* A wire as a name and an index, whether its signal is written addr[3] or A3. */
struct term {
    const struct nor_wire *wire;
    const struct nor_signal *signal; /* NULL for a constant */
    int name_length;
    long index;
    bool is_indexed;
};

static struct term term_of(const struct nor_pin_map *map, const struct nor_wire *wire)
{
    struct term term = {.wire = wire};
    if (wire->kind != NOR_WIRE_SIGNAL)
        return term;
    const struct nor_signal *signal = term.signal = &map->signals->list[wire->signal];
    term.name_length = (int)strlen(signal->name);
    term.is_indexed = signal->has_range || signal->width > 1;
    term.index = signal->right + (signal->left < signal->right ? -1 : 1) * (long)wire->bit;
    if (term.is_indexed || !signal->name[strspn(signal->name, "0123456789")])
        return term;
    while (term.name_length > 1 && isdigit((unsigned char)signal->name[term.name_length - 1]))
        term.name_length--;
    term.index = strtol(signal->name + term.name_length, NULL, 10);
    return term;
}

static bool joins(struct term first, struct term last, struct term next)
{
    long step = next.index - last.index;
    if (!first.signal || !next.signal)
        return false;
    bool keeps_direction = first.wire == last.wire || (step > 0) == (last.index > first.index);
    return labs(step) == 1 && keeps_direction && next.signal->scope == first.signal->scope &&
           strcmp(next.signal->suffix, first.signal->suffix) == 0 &&
           next.wire->inverted == first.wire->inverted && next.name_length == first.name_length &&
           strncmp(next.signal->name, first.signal->name, (size_t)first.name_length) == 0;
}

static char *describe_run(const struct nor_pin_map *map, struct term first, struct term last)
{
    const struct nor_signal *signal = first.signal;
    if (!signal)
        return nor_print_new("%c", "xx01"[first.wire->kind]);
    bool is_single = first.wire == last.wire;
    char *name = !is_single ? nor_print_new("%.*s[%ld:%ld]", first.name_length, signal->name,
                                            first.index, last.index)
                 : first.is_indexed ? nor_print_new("%s[%ld]", signal->name, first.index)
                                    : nor_print_new("%s", signal->name);
    char *path = nor_signals_path(
        map->signals, signal->scope == map->scope ? NOR_TOP_SCOPE : signal->scope, name);
    bool looks_constant = strlen(path) == 1 && strchr("01xX", *path);
    char *text = nor_print_new("%s%s%s%s", first.wire->inverted ? "!" : "",
                               looks_constant ? "@" : "", path, signal->suffix);
    free(path);
    free(name);
    return text;
}

char *nor_wire_describe(const struct nor_pin_map *map, const struct nor_wire *wire)
{
    return describe_run(map, term_of(map, wire), term_of(map, wire));
}

char *nor_pin_map_describe(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    const struct nor_wire *wires = nor_pin_wires(map, pin);
    unsigned count = nor_pin_width(map, pin);
    char *text = NULL;
    if (wires->kind == NOR_WIRE_EXPRESSION)
        return NULL;
    while (count > 0 && wires[count - 1].kind < NOR_WIRE_LOW)
        count--;
    while (count > 0) {
        struct term first = term_of(map, &wires[--count]), last = first;
        while (count > 0 && joins(first, last, term_of(map, &wires[count - 1])))
            last = term_of(map, &wires[--count]);
        char *run = describe_run(map, first, last);
        char *longer = nor_print_new("%s%s%s", text ? text : "", text ? "," : "", run);
        free(run);
        free(text);
        text = longer;
    }
    return text;
}

struct phrase nor_describe_lines(const char *name, uint32_t lines)
{
    struct phrase list = {""};
    while (lines) {
        int high = 31 - __builtin_clz(lines), low = high;
        while (low > 0 && lines >> (low - 1) & 1)
            low--;
        lines &= nor_low_bits((unsigned)low);
        nor_text_append(list.text, sizeof list.text, "%s%s%d", *list.text ? ", " : "", name, high);
        if (low < high)
            nor_text_append(list.text, sizeof list.text, "..%s%d", name, low);
    }
    return list;
}
