/*
 * A generic driver does not know the make or the width of its chip. It sends the resets of both
 * command sets, and then ID and CFI commands at each stride and with each pair of unlock addresses
 * that it knows, until one is answered. The chip rejects most of these writes, and nothing is
 * wrong.
 *
 * A rejected write is excused if it has a probe's code, goes to a probe's address, follows what it
 * would follow in a probe, and comes before the first program or erase. Its message keeps its id,
 * so that counts, `waive` and `promote` see no difference, but is only a note.
 *
 * A driver with the wrong unlock addresses begins in just the same way. It differs in that its
 * command never works, so the first excused write of each kind is kept until the end of the run.
 */
#include "chip/core.h"

enum { PADDING = 0x00, IDLE_LANE = 0xFF, WIDEST_STRIDE_SHIFT = 3 };

static enum probe_step step_of_code(uint8_t code)
{
    switch (code) {
    case 0xF0:
    case 0xFF:
        return PROBE_RESET;
    case 0xAA:
        return PROBE_UNLOCK_1;
    case 0x55:
        return PROBE_UNLOCK_2;
    case 0x90:
        return PROBE_ID;
    case 0x98:
        return PROBE_QUERY;
    case PADDING:
        return PROBE_FILLER;
    default:
        return PROBE_NONE;
    }
}

bool nor_probe_uses_code(uint8_t code)
{
    return step_of_code(code) != PROBE_NONE;
}

/* A byte that is written to one lane of a wider bus is repeated on the other, or leaves it idle. */
static enum probe_step step_of(const struct write *write)
{
    uint8_t low = write->data & 0xFF;
    uint8_t high = write->byte_wide ? low : write->data >> 8;
    if (high == low || high == PADDING || (high == IDLE_LANE && low != PADDING))
        return step_of_code(low);
    return low == IDLE_LANE && nor_probe_uses_code(high) ? PROBE_FILLER : PROBE_NONE;
}

#define STEP(name) (1U << PROBE_##name)

/* Where U-Boot, Linux and flashrom send each step, before they scale it for a width of bus. */
static const struct {
    uint16_t address;
    unsigned steps;
    unsigned unscaled_steps; /* only flashrom sends these, and it knows its bus */
} probed_addresses[] = {
    {0x0000, .steps = STEP(UNLOCK_1) | STEP(UNLOCK_2) | STEP(ID) | STEP(QUERY)},
    {0x0055, .steps = STEP(QUERY)},
    {0x02AA, .steps = STEP(UNLOCK_2), .unscaled_steps = STEP(UNLOCK_1) | STEP(ID)},
    {0x0554, .steps = STEP(UNLOCK_2)},
    {0x0555, .steps = STEP(UNLOCK_1) | STEP(UNLOCK_2) | STEP(ID) | STEP(QUERY)},
    {0x0AAA, .steps = STEP(UNLOCK_1) | STEP(UNLOCK_2) | STEP(ID)},
    {0x2AAA, .steps = STEP(UNLOCK_1) | STEP(UNLOCK_2) | STEP(ID)},
    {0x5555, .steps = STEP(UNLOCK_1) | STEP(UNLOCK_2) | STEP(ID) | STEP(QUERY)},
    {0xAAAA, .steps = STEP(UNLOCK_1) | STEP(ID)},
};

/*
 * A guess of a wider chip scales the address up, and may continue its alternating bits downwards.
 * A guess of a narrower bus scales it down, but only a query is sent with such a guess. What looks
 * like a reset or a filler may be one lane of any step.
 */
static bool is_probed_address(enum probe_step step, uint32_t address, uint32_t lines)
{
    unsigned steps = step == PROBE_RESET || step == PROBE_FILLER ? ~0U : 1U << step;
    for (size_t i = 0; i < sizeof probed_addresses / sizeof *probed_addresses; i++) {
        uint32_t base = probed_addresses[i].address;
        uint32_t continued = base << 1 | ((base & 0xFF) == 0xAA);
        unsigned fitting = probed_addresses[i].steps & steps;
        if (probed_addresses[i].unscaled_steps & steps && address == base)
            return true;
        for (unsigned shift = 0; fitting && shift <= WIDEST_STRIDE_SHIFT; shift++)
            if (address == (base << shift & lines) ||
                address == (continued << shift >> 1 & lines) ||
                (fitting & STEP(QUERY) && address == base >> shift))
                return true;
    }
    return false;
}

static bool fits_probe(const struct probe *probe, enum probe_step step, const struct write *write,
                       uint32_t size_bytes)
{
    enum probe_step last = probe->last_step;
    uint32_t address = write->cycle.address;
    /* A write that is wider than the bus comes as several, to consecutive addresses. */
    bool continues = last != PROBE_NONE && address == probe->last_address + 1 &&
                     (step == last || step == PROBE_FILLER || last == PROBE_FILLER);
    if (probe->awaits_reset ||
        !(continues || is_probed_address(step, address, (size_bytes - 1) >> !write->byte_wide)))
        return false;
    switch (step) {
    case PROBE_UNLOCK_1:
        return continues || (last != PROBE_UNLOCK_1 && last != PROBE_UNLOCK_2);
    case PROBE_UNLOCK_2:
        return continues || last == PROBE_UNLOCK_1 || last == PROBE_FILLER;
    case PROBE_ID:
        return last != PROBE_NONE;
    case PROBE_QUERY: /* the reset before it may have gone to another chip's lane */
        return true;
    case PROBE_RESET:
        return probe->has_missed;
    case PROBE_FILLER:
        /* A store of 0 through a null pointer must not begin a probe. */
        return probe->has_missed || (write->data & 0xFF) != PADDING ||
               (address != 0 && last != PROBE_NONE);
    default:
        return false;
    }
}

bool nor_probe_finds_chip(const struct event *event)
{
    enum probe_step step = step_of_code(event->write->data & 0xFF);
    return event->kind == EVENT_COMMAND_ACCEPTED && !event->carries_data &&
           (step == PROBE_ID || step == PROBE_QUERY);
}

static void note_success(struct probe *probe, enum probe_step step)
{
    probe->id_worked |= step == PROBE_ID;
    probe->query_worked |= step == PROBE_QUERY;
    probe->first[PROBE_RESET].is_set = probe->first[PROBE_FILLER].is_set = false;
}

static void excuse(struct probe *probe, enum probe_step step, const struct event *event)
{
    const struct write *write = event->write;
    struct excused_write excused = {true, event->id, write->cycle, write->end_ps,
                                    nor_phrase("%s", event->reason)};
    if (!probe->unlock.is_set && (step == PROBE_UNLOCK_1 || step == PROBE_UNLOCK_2))
        probe->unlock = excused;
    /* If the unlock was rejected, that is why the command failed. */
    if (!probe->first[step].is_set)
        probe->first[step] = probe->unlock.is_set ? probe->unlock : excused;
}

bool nor_probe_take_write(struct chip *chip, const struct event *event, char *remark, size_t size)
{
    struct probe *probe = &chip->probe;
    const struct write *write = event->write;
    if (nor_probe_finds_chip(event))
        note_success(probe, step_of_code(write->data & 0xFF));
    if (probe->is_over)
        return false;

    enum probe_step step = event->carries_data ? PROBE_NONE : step_of(write);
    bool is_rejected = event->kind == EVENT_WRITE_REJECTED;
    bool warns = is_rejected && (event->id == ID_UNKNOWN_COMMAND || event->id == ID_BAD_SEQUENCE);
    bool is_excused =
        warns && !write->is_merged && fits_probe(probe, step, write, chip->part->size_bytes);
    if (is_excused) {
        excuse(probe, step, event);
        nor_text_append(remark, size, "; a driver may be probing for the chip");
    } else if (warns && probe->unlock.is_set) {
        /* The unlock was for a program or erase, so this warning gives its reason too. */
        nor_text_append(remark, size, "; before it, %s", probe->unlock.reason.text);
        probe->is_over = true;
        probe->first[PROBE_UNLOCK_1].is_set = probe->first[PROBE_UNLOCK_2].is_set = false;
    }
    probe->has_missed |= is_excused || (is_rejected && event->id == ID_FOREIGN_RESET);
    probe->unlock.is_set &= is_excused && (step == PROBE_UNLOCK_1 || step == PROBE_UNLOCK_2);
    if (warns ? !is_excused : step == PROBE_NONE)
        probe->awaits_reset = true;
    else if (step == PROBE_RESET)
        probe->awaits_reset = false;
    probe->last_step = step;
    probe->last_address = write->cycle.address;
    return is_excused;
}

void nor_probe_end(struct probe *probe)
{
    probe->is_over = true;
}

void nor_probe_restart(struct probe *probe)
{
    probe->is_over = probe->awaits_reset = probe->has_missed = probe->unlock.is_set = false;
    probe->last_step = PROBE_NONE;
}

/*
 * Some probes try every chip that they know even after a match, so a command may work before or
 * after its failures. Resets and fillers may be stray stores, and need a success that follows them.
 */
const struct excused_write *nor_probe_failure(const struct chip *chip)
{
    const struct probe *probe = &chip->probe;
    bool was_found = probe->id_worked || probe->query_worked;
    const bool is_justified[PROBE_STEP_COUNT] = {
        [PROBE_UNLOCK_1] = was_found,
        [PROBE_UNLOCK_2] = was_found,
        [PROBE_ID] = probe->id_worked,
        [PROBE_QUERY] = nor_chip_has(chip, NOR_HAS_CFI) ? probe->query_worked : probe->id_worked,
    };
    static const enum probe_step order[] = {PROBE_ID,       PROBE_QUERY, PROBE_UNLOCK_1,
                                            PROBE_UNLOCK_2, PROBE_RESET, PROBE_FILLER};
    for (size_t i = 0; i < sizeof order / sizeof *order; i++)
        if (probe->first[order[i]].is_set && !is_justified[order[i]])
            return &probe->first[order[i]];
    return NULL;
}
