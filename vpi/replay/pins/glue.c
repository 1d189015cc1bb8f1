#include "replay/pins/glue.h"

#include "norsim.h"
#include "replay/pins/search.h"

/* The lines above the part's own are known only by their names. */
static bool is_latched(const struct nor_pin_map *map, const struct nor_wire *wire)
{
    struct nor_pin_name read;
    if (map->latch.count == 0 || wire->kind != NOR_WIRE_SIGNAL)
        return false;
    for (unsigned bit = 0; bit < 32; bit++)
        if (nor_wires_share_line(&map->wires[NOR_LINES_ADDRESS][bit], wire) ||
            nor_wires_share_line(&map->wires[NOR_LINES_DQ][bit], wire))
            return true;
    const char *name = map->signals->list[wire->signal].name;
    return nor_read_pin_name(name, nor_length_without_number(name), true, &read) &&
           (read.pin == NOR_PIN_A || (read.pin == NOR_PIN_DQ && read.needs_wait));
}

bool nor_glue_latches_select(const struct nor_pin_map *map, enum nor_pin_id pin)
{
    if (!nor_pin_is_select(pin))
        return false;
    for (unsigned line = 0; line < 32; line++) {
        const struct nor_wire *input = &map->wires[NOR_LINES_GLUE][line];
        if (is_latched(map, input) && nor_expression_takes(map, &map->expressions[pin], input))
            return true;
    }
    return is_latched(map, nor_pin_wires(map, pin));
}

static void forget_address(struct nor_glue *glue)
{
    for (int group = 0; group < NOR_LINE_GROUPS; group++)
        glue->latched.groups[group] = (struct nor_lines){.unknown = UINT32_MAX};
}

void nor_glue_take_gap(struct nor_glue *glue)
{
    forget_address(glue);
    glue->before = glue->latched;
    glue->awaits_address = glue->map->latch.count > 0;
}

void nor_glue_init(struct nor_glue *glue, const struct nor_pin_map *map, bool is_capture)
{
    *glue = (struct nor_glue){.map = map};
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        const struct nor_wire *wire = nor_pin_wires(map, pin);
        glue->expression_pins |= (uint32_t)(wire->kind == NOR_WIRE_EXPRESSION) << pin;
        if (nor_pin_is_select(pin) && is_latched(map, wire))
            glue->latched_selects |= nor_pins[pin].line;
    }
    for (unsigned bit = 0; bit < 32; bit++) {
        glue->address_lines |=
            (uint32_t)(map->wires[NOR_LINES_ADDRESS][bit].kind == NOR_WIRE_SIGNAL) << bit;
        glue->latched_inputs |= (uint32_t)is_latched(map, &map->wires[NOR_LINES_GLUE][bit]) << bit;
    }
    glue->is_needed = glue->expression_pins || map->latch.count > 0 || map->pulled_up;
    nor_glue_take_gap(glue);
    glue->awaits_address &= is_capture;
}

/* Until the latch has closed on a line, the line passes through it. */
static void take_from_latch(const struct nor_glue *glue, enum nor_line_group group, uint32_t mask,
                            struct nor_lines *lines)
{
    const struct nor_lines *latched = &glue->latched.groups[group];
    nor_lines_copy(lines, latched, mask & ~latched->unknown);
}

/* A decoder of chip selects stands behind the latch. */
static void decode_strobes(struct nor_glue *glue)
{
    const struct nor_lines *inputs = &glue->pins.groups[NOR_LINES_GLUE];
    struct nor_lines select_inputs = *inputs;
    take_from_latch(glue, NOR_LINES_GLUE, glue->latched_inputs, &select_inputs);
    take_from_latch(glue, NOR_LINES_CONTROL, glue->latched_selects,
                    &glue->pins.groups[NOR_LINES_CONTROL]);
    for (uint32_t pins = glue->expression_pins; pins; pins &= pins - 1) {
        int pin = __builtin_ctz(pins);
        enum nor_level level = nor_expression_level(
            &glue->map->expressions[pin], nor_pin_is_select(pin) ? &select_inputs : inputs);
        struct nor_lines lines = {level == NOR_HIGH ? UINT32_MAX : 0,
                                  level == NOR_UNKNOWN ? UINT32_MAX : 0, 0};
        nor_lines_copy(&glue->pins.groups[NOR_LINES_CONTROL], &lines, nor_pins[pin].line);
    }
}

/* The lines may move in the very sample in which the latch closes, so it takes the one before. */
static void clock_latch(struct nor_glue *glue, const struct nor_levels *recorded)
{
    const struct nor_expression *enable = &glue->map->latch;
    enum nor_level was = nor_expression_level(enable, &glue->before.groups[NOR_LINES_GLUE]);
    enum nor_level is = nor_expression_level(enable, &recorded->groups[NOR_LINES_GLUE]);
    if (was == NOR_HIGH && is == NOR_LOW) {
        glue->latched = glue->before;
        glue->awaits_address = false;
        glue->has_latched = true;
    } else if (is < was) {
        forget_address(glue);
    }
    glue->before = *recorded;
}

/* Constants and lines that were not recorded stay as they are. In byte mode, DQ15 is A-1. */
static void drive_address(struct nor_glue *glue)
{
    const struct nor_pin_map *map = glue->map;
    struct nor_lines *groups = glue->pins.groups;
    const struct nor_lines *controls = &groups[NOR_LINES_CONTROL];
    nor_lines_copy(&groups[NOR_LINES_ADDRESS], &glue->latched.groups[NOR_LINES_ADDRESS],
                   glue->address_lines);
    if (!map->has_byte_select && !((controls->high | controls->unknown) & NORSIM_BYTE_N) &&
        map->wires[NOR_LINES_DQ][NOR_A_MINUS_1_BIT].kind == NOR_WIRE_SIGNAL)
        nor_lines_copy(&groups[NOR_LINES_DQ], &glue->latched.groups[NOR_LINES_DQ],
                       1U << NOR_A_MINUS_1_BIT);
}

const struct nor_levels *nor_glue_take_levels(struct nor_glue *glue,
                                              const struct nor_levels *recorded)
{
    if (!glue->is_needed)
        return recorded;
    struct nor_lines *controls = &glue->pins.groups[NOR_LINES_CONTROL];
    uint32_t was_high = controls->high;
    glue->pins = *recorded;
    nor_lines_copy(controls, &(struct nor_lines){UINT32_MAX, 0, 0},
                   controls->floating & glue->map->pulled_up);
    if (glue->map->latch.count > 0) {
        clock_latch(glue, recorded);
        drive_address(glue);
    }
    decode_strobes(glue);
    if (!glue->awaits_address)
        return &glue->pins;
    glue->skipped_strobes += (was_high & ~controls->high & (NORSIM_OE_N | NORSIM_WE_N)) != 0;
    return NULL;
}
