/*
 * The model takes the chip to be reading its array. After a cut it may be anywhere: inside a
 * command, busy, in unlock bypass, or showing its IDs. Until the model has seen one whole command,
 * it is excused for rejecting the first run of writes, and those that need such a state. Reads are
 * in doubt while they could all be polls or table look-ups.
 */
#include "replay/follow/cut.h"

#include "chip/port.h"

enum { TABLE_WORDS = 0x100, TABLE_SPACING_WORDS = 0x800, LONGEST_COMMAND_WRITES = 7 };

/* How many writes a command has that begins so, and needs bypass mode or an operation. */
static unsigned writes_in_unknown_state(const struct chip *chip, uint8_t code)
{
    switch (code) {
    case 0xA0: /* program */
    case 0x80: /* erase */
    case 0x90: /* leave bypass */
        return 2;
    case 0x25: /* write to buffer */
        return 3 + chip->part->buffer_bytes;
    case 0xB0: /* suspend */
    case 0x30: /* resume, or add a sector */
    case 0xD0: /* resume */
        return 1;
    default:
        return 0;
    }
}

void nor_cut_lose_track(struct nor_cut *cut)
{
    *cut =
        (struct nor_cut){.chip = cut->chip,
                         .learnt = cut->learnt,
                         .in_unknown_command = true,
                         .excusable_writes = LONGEST_COMMAND_WRITES + cut->chip->part->buffer_bytes,
                         .may_poll = true,
                         .may_read_table = true};
}

void nor_cut_regain_track(struct nor_cut *cut)
{
    *cut = (struct nor_cut){.chip = cut->chip, .learnt = cut->learnt};
}

void nor_cut_expect_polls(struct nor_cut *cut, uint32_t address, struct nor_seen seen)
{
    cut->may_poll = true;
    cut->reads = 1;
    cut->polled_address = address;
    cut->polled = seen;
}

/* A status register reads the same at every address, and the same each time while it is busy. */
static bool rules_out_polling(const struct nor_cut *cut, const struct read *read,
                              struct nor_seen seen)
{
    if (cut->reads == 0)
        return false;
    if (nor_lead_has_status_register(cut->chip))
        return read->address != cut->polled_address && seen.value != cut->polled.value;
    return read->address != cut->polled_address ||
           (seen.value == cut->polled.value && !seen.doubt && !cut->polled.doubt);
}

const char *nor_cut_take_read(struct nor_cut *cut, const struct read *read, struct nor_seen seen)
{
    uint32_t word = read->address >> nor_chip_pin_shift(cut->chip);
    cut->write_was_rejected = false;
    cut->excusable_writes = cut->has_written ? 0 : cut->excusable_writes;
    cut->may_read_table &= word % TABLE_SPACING_WORDS < TABLE_WORDS;
    if (cut->may_poll && !rules_out_polling(cut, read, seen)) {
        if (cut->in_unknown_command && cut->reads > 0 && seen.value != cut->polled.value)
            nor_learnt_forget(cut->learnt, "the chip seems to have been busy at a cut");
        nor_cut_expect_polls(cut, read->address, seen);
        return "the chip may have been busy";
    }
    cut->may_poll = false;
    bool has_image = nor_array_is_known(&cut->chip->array, read->address) &&
                     cut->chip->log->counts[ID_LOADED].all > 0;
    return cut->may_read_table && has_image ? "the chip may have been showing its IDs or CFI"
                                            : NULL;
}

const char *nor_cut_excuse(struct nor_cut *cut, enum message_id id)
{
    bool is_rejection = id == ID_BAD_SEQUENCE || id == ID_UNKNOWN_COMMAND || id == ID_WRONG_MODE;
    /* The end of no command looks like the first write of one, and then a wrong one. */
    bool began_in_sight = id == ID_BAD_SEQUENCE && cut->open_writes == 1;
    if (!cut->in_unknown_command || !is_rejection || began_in_sight || cut->excusable_writes == 0)
        return NULL;
    cut->write_was_rejected = true;
    return "a command or mode may have begun before the recording did";
}

uint64_t nor_cut_before_write(struct nor_cut *cut, const struct write *write)
{
    if (!cut->in_unknown_command)
        return 0;
    if (cut->excusable_writes == 0)
        cut->excusable_writes = writes_in_unknown_state(cut->chip, write->data & 0xFF);
    /* What follows a rejected write may be data that only looks like a command. */
    bool may_be_data = cut->write_was_rejected;
    cut->write_was_rejected = false;
    return may_be_data ? UINT64_MAX : nor_lead_count_commands(cut->chip);
}

void nor_cut_after_write(struct nor_cut *cut, uint64_t before)
{
    if (!cut->in_unknown_command)
        return;
    bool is_complete = nor_lead_count_commands(cut->chip) > before;
    bool leaves_table =
        is_complete && cut->open_writes == 0 && cut->may_read_table && cut->reads > 0;
    if (cut->write_was_rejected)
        nor_learnt_forget(cut->learnt, "a command that was cut may have changed it");
    else if (leaves_table && cut->chip->log->counts[ID_LOADED].all == 0)
        nor_learnt_forget(cut->learnt, "the earlier read may have shown an ID or CFI");

    /* The very first cycle may be a program's data, whatever it looks like. */
    bool may_be_data = cut->write_was_rejected || (!cut->has_written && cut->reads == 0);
    cut->has_written = true;
    cut->excusable_writes -= cut->excusable_writes > 0;
    cut->open_writes = cut->write_was_rejected || is_complete ? 0 : cut->open_writes + 1;
    cut->may_poll |= may_be_data;
    cut->may_read_table |= cut->write_was_rejected;
    cut->reads = cut->write_was_rejected ? 0 : cut->reads;
    if (is_complete && !may_be_data)
        nor_cut_regain_track(cut);
}
