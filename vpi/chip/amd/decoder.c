/*
 * Matches writes against the command table, runs the handler of each complete command, and explains
 * a write that fits no row.
 *
 * The decoder keeps the list of rows that fit the writes so far, and each write narrows that list.
 * Unlock cycles are accepted even where the command that they begin is not, so that the refusal can
 * name the command. Data is matched before the address, because a row whose data fits shows which
 * address bits matter, and which address the write should have had.
 */
#include "chip/amd/amd.h"

enum { INTEL_RESET_DATA = 0xFF, SUSPEND_DATA = 0xB0, RESUME_DATA = 0x30, USUAL_UNLOCK_PINS = 11 };

/* ---- Explanations ---- */

/* Where a cycle should have gone, as an address on this bus. */
static uint32_t bus_address_of(const struct chip *chip, const struct command_cycle *cycle,
                               const struct write *write)
{
    uint32_t address = nor_amd_byte_address_of(chip, cycle);
    if (!write->byte_wide)
        return address >> chip->pin_shift;
    bool ignores_a_minus_1 = cycle->decoded == DECODE_ID || cycle->decoded == DECODE_LOW_BYTE;
    return ignores_a_minus_1 ? address >> chip->pin_shift << chip->pin_shift : address;
}

/*
 * A driver that was written for a smaller chip gets the low pins right, and sets higher ones. Boot
 * loaders and debuggers double the address of word mode, and so leave A-1 low.
 */
static struct phrase explain_wrong_pins(const struct chip *chip, const struct command_cycle *cycle,
                                        const struct write *write)
{
    uint32_t wrong_bits = (write->address ^ nor_amd_byte_address_of(chip, cycle)) &
                          nor_amd_compared_bits(chip, cycle, write);
    unsigned pin = USUAL_UNLOCK_PINS;
    if (chip->pin_shift && wrong_bits == 1)
        return nor_phrase("; if your chip ignores A-1 here, give it unlock_ignores_a_minus_1 = yes "
                          "in a part file");
    if (!wrong_bits || wrong_bits % (1U << (pin + chip->pin_shift)))
        return nor_phrase("%s", "");
    while (!(wrong_bits >> (pin + chip->pin_shift) & 1))
        pin++;
    return nor_phrase("; %s also decodes A%u, which is %u here (the key is %s)", chip->part->name,
                      pin, (unsigned)(write->address >> (pin + chip->pin_shift) & 1),
                      cycle->decoded == DECODE_QUERY ? "cfi_decode" : "unlock_decode");
}

/* Whether this is the second unlock cycle, or the command that follows the two. */
static bool lacks_only_unlock(const struct chip *chip, const struct write *write)
{
    for (unsigned i = 0; i < chip->amd->commands.count; i++) {
        unsigned id = chip->amd->commands.ids[i];
        const struct command_cycle *cycles = nor_amd_commands[id].cycles;
        if (cycles[0].data != AMD_UNLOCK_DATA)
            continue;
        for (int cycle = 1; cycle <= 2; cycle++)
            if (nor_amd_data_fits(&cycles[cycle], write) &&
                nor_amd_address_fits(chip, &cycles[cycle], write))
                return true;
    }
    return false;
}

/* Names the right address if only the address was wrong, as it often is on a byte-wide bus. */
static struct phrase explain_bad_write(const struct chip *chip, const struct write *write)
{
    struct rows rows = nor_amd_rows_with_data(chip, write);
    unsigned data = write->data & 0xFF;
    if (rows.count) {
        const struct command_cycle *cycle =
            &nor_amd_commands[rows.ids[0]].cycles[chip->amd->decoder.cycle];
        return nor_phrase("%02Xh is a command only at address %Xh%s%s", data,
                          (unsigned)bus_address_of(chip, cycle, write),
                          write->byte_wide && chip->pin_shift ? " in byte mode" : "",
                          explain_wrong_pins(chip, cycle, write).text);
    }
    if (chip->amd->decoder.cycle)
        return nor_phrase("%02Xh cannot follow '%s' on %s", data, chip->amd->decoder.label,
                          chip->part->name);
    for (unsigned die = 0; die < chip->dies; die++)
        if (nor_amd_die(chip, die)->decoder.cycle)
            return nor_phrase(
                "this write goes to die %u, but '%s' went to die %u; every write of a "
                "command must address the same die",
                chip->amd->index, nor_amd_die(chip, die)->decoder.label, die);
    if (lacks_only_unlock(chip, write))
        return nor_phrase("%02Xh must come directly after the unlock cycles", data);
    return nor_phrase("%02Xh begins no command of %s", data, chip->part->name);
}

/* Lists the one-cycle commands that this write is in other states. 00h is too common to list. */
static struct phrase commands_of_other_states(const struct chip *chip, const struct write *write)
{
    struct phrase names = {""};
    for (unsigned i = 0; i < chip->amd->commands.count; i++) {
        unsigned id = chip->amd->commands.ids[i];
        /* A lone 25h is far more likely to lack its unlock cycles than to lack bypass. */
        const struct command_cycle *cycle = nor_amd_commands[id].cycles;
        if (nor_amd_commands[id].contexts & ~(CONTEXT_BYPASS | CONTEXT_BYPASS_BY_VACC) &&
            !cycle->label && cycle->data > 0 && nor_amd_data_fits(cycle, write) &&
            nor_amd_address_fits(chip, cycle, write))
            nor_text_append(names.text, sizeof names.text, "%s%s", *names.text ? " or " : "",
                            nor_amd_commands[id].name);
    }
    return names;
}

/* ---- Complete commands ---- */

/*
 * The command tables of the datasheets do not cover every command in every mode. A command that is
 * not listed for the present mode is refused, with a warning.
 */
static enum write_result refuse_command(struct chip *chip, const struct write *write,
                                        const char *name)
{
    bool needs_reset = nor_amd_states[chip->amd->state].contexts &
                       (CONTEXT_AUTOSELECT | CONTEXT_QUERY | CONTEXT_SECURITY_ID | CONTEXT_FAILURE);
    const char *advice = "";
    if (nor_amd_is_in_bypass(chip) && chip->amd->state == STATE_SUSPENDED)
        advice = chip->amd->bypass ? " while it is in bypass; write 90h and 00h first"
                                   : " while the high voltage on ACC keeps it in bypass";
    return nor_reject_write(chip, write, ID_WRONG_MODE, "%s is not accepted in the state '%s'%s",
                            name, chip->amd->label, needs_reset ? "; write F0h first" : advice);
}

/* Why the command cannot have this width, or go to the bank of this address. NULL if it can. */
static const char *bus_problem(const struct chip *chip, unsigned rules, const struct write *write)
{
    unsigned bank = nor_bank_at(&chip->geometry, write->address);
    if (rules & (write->byte_wide ? RULE_IN_WORD_MODE : RULE_IN_BYTE_MODE))
        return write->byte_wide ? "works only in word mode" : "works only in byte mode";
    if (rules & RULE_IN_ERASING_BANK && !chip->amd->erase_banks[bank])
        return "must address a bank that is being erased";
    if (rules & RULE_IN_SAME_BANK && chip->amd->mode == STATE_AUTOSELECT &&
        bank != chip->amd->mode_bank)
        return "cannot move to another bank; write F0h first";
    return NULL;
}

/*
 * The mode in which a command leaves the chip, unless its handler enters another. Fujitsu's Command
 * Definitions 7 does not say where F0h goes from a query that began in autoselect. It returns to
 * the array, unless the part's own datasheet says otherwise.
 */
static enum state mode_after(struct chip *chip, unsigned id)
{
    struct amd *amd = chip->amd;
    if (amd->mode != STATE_QUERY)
        amd->query_began_in_autoselect = amd->mode == STATE_AUTOSELECT;
    else if (id == AMD_RESET_ROW && amd->query_began_in_autoselect &&
             nor_chip_has(chip, NOR_QUIRK_CFI_RETURNS_TO_AUTOSELECT))
        return STATE_AUTOSELECT;
    return STATE_READ;
}

static enum write_result execute(struct chip *chip, const struct write *write, unsigned id,
                                 bool carries_data)
{
    const struct command *command = &nor_amd_commands[id];
    struct event event = {EVENT_COMMAND_ACCEPTED, .point = AMD_COVER_COMMAND + id,
                          .label = command->name, .carries_data = carries_data};
    if (command->rules & RULE_NOT_WITH_VACC && chip->conditions.vacc) {
        struct phrase reason = nor_phrase("%s is ignored while ACC has %s on it", command->name,
                                          nor_amd_vacc_name(chip));
        event.kind = EVENT_WRITE_REJECTED;
        event.id = ID_WRONG_MODE;
        event.reason = reason.text;
        nor_emit_write(chip, write, &event);
        nor_emit_refusal(chip, &(struct operation_info){OPERATION_NONE, .die = chip->amd->index},
                         false);
        return WRITE_REJECTED;
    }
    nor_emit_write(chip, write, &event);
    if (command->rules & RULE_NEEDS_SECURED_EXIT)
        nor_amd_check_secured_exit(chip, command->name);
    if (!(command->rules & RULE_KEEPS_MODE))
        chip->amd->mode = mode_after(chip, id);
    chip->amd->protection.verified = BIT_NONE;
    command->handler(chip, (struct request){write, command->argument});
    return WRITE_COMPLETES_COMMAND;
}

static enum write_result complete(struct chip *chip, const struct write *write, unsigned id)
{
    struct amd *amd = chip->amd;
    const struct command *command = &nor_amd_commands[id];
    const struct command_cycle *last =
        &command->cycles[id == AMD_RESET_ROW ? 0 : amd->decoder.cycle];
    const char *problem = bus_problem(chip, command->rules, write);
    enum phase erase_phase = amd->erase->operation.phase;
    amd->decoder.cycle = 0;

    if (!(command->contexts & nor_amd_contexts_for(chip, write)) ||
        (command->rules & RULE_NOT_IN_SUSPEND && erase_phase != PHASE_IDLE) ||
        (command->rules & RULE_ONLY_IN_READ_MODE && amd->mode != STATE_READ))
        return refuse_command(chip, write, command->name);
    if (command->rules & RULE_NOT_IN_HIDDEN_ROM && amd->hidden_rom)
        return nor_reject_write(chip, write, ID_WRONG_MODE, "%s is not accepted until %s is left",
                                command->name, nor_amd_hidden_rom_name(chip));
    if (problem)
        return nor_reject_write(chip, write, ID_WRONG_MODE, "%s %s", command->name, problem);
    if (command->handler == nor_amd_suspend_erase && erase_phase == PHASE_SUSPENDING)
        return nor_reject_while_busy(chip, write);
    return execute(chip, write, id, last->data == AMD_ANY_DATA);
}

/* ---- Writes that fit no row ---- */

/*
 * Drivers that probe for a chip of any make send Intel's reset too. A word such as 12FFh is a stray
 * store, and not that reset.
 */
static bool is_foreign_reset(const struct chip *chip, const struct write *write)
{
    enum state state = chip->amd->state;
    unsigned high_byte = write->byte_wide ? 0 : write->data >> 8;
    return (state == STATE_READ || state == STATE_SUSPENDED) && chip->amd->decoder.cycle == 0 &&
           (write->data & 0xFF) == INTEL_RESET_DATA && (high_byte == 0 || high_byte == 0xFF);
}

static bool is_needless_resume(const struct chip *chip, const struct write *write)
{
    return chip->amd->suspend_came_late && chip->amd->state == STATE_READ &&
           chip->amd->decoder.cycle == 0 && (write->data & 0xFF) == RESUME_DATA;
}

/*
 * A suspended program has no status, so a host cannot tell it from one that has ended, and must
 * resume both. In an erase suspend that write resumes the erase, as it does on a real chip.
 */
static bool resumes_ended_program(const struct amd *amd, const struct write *write)
{
    return amd->program_suspend_came_late && amd->decoder.cycle == 0 &&
           (amd->state == STATE_READ || amd->state == STATE_BYPASS) &&
           (write->data & 0xFF) == RESUME_DATA;
}

static bool suspends_ended_program(const struct amd *amd, const struct write *write)
{
    return amd->program_may_be_suspended_late && (write->data & 0xFF) == SUSPEND_DATA &&
           (amd->state == STATE_READ || amd->state == STATE_BYPASS ||
            amd->state == STATE_SUSPENDED);
}

/* An erase may end between a host's last look at it and the suspend, and no host can help that. */
static bool is_late_suspend(const struct chip *chip, const struct write *write)
{
    return chip->amd->may_be_suspended_late && nor_chip_has(chip, NOR_HAS_ERASE_SUSPEND) &&
           chip->amd->state == STATE_READ && (write->data & 0xFF) == SUSPEND_DATA;
}

/*
 * The datasheets say both that a bad write resets the part, and that only F0h ends a mode. The
 * model leaves the mode, and the message says that a real chip may not.
 */
static enum write_result break_sequence(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    enum message_id id = amd->decoder.cycle ? ID_BAD_SEQUENCE : ID_UNKNOWN_COMMAND;
    struct phrase reason = explain_bad_write(chip, write);
    struct phrase effect = {""};
    if (!chip->amd->busy && amd->mode != STATE_READ) {
        effect = nor_phrase("; the model leaves '%s' for it, but a real chip may stay until F0h",
                            nor_amd_states[amd->mode].label);
        amd->mode = STATE_READ;
    }
    amd->decoder.cycle = 0;
    return nor_reject_write(chip, write, id, "%s%s", reason.text, effect.text);
}

static enum write_result take_bad_write(struct chip *chip, const struct write *write,
                                        uint64_t contexts)
{
    bool in_sequence = chip->amd->decoder.cycle > 0;
    if ((write->data & 0xFF) == AMD_RESET_DATA && contexts & CONTEXTS_WITH_UNLOCK)
        return complete(chip, write, AMD_RESET_ROW);
    if (contexts & CONTEXT_WINDOW && !nor_chip_has(chip, NOR_QUIRK_WINDOW_IGNORES_WRITES)) {
        nor_accept_write(chip, write, "cancel erase");
        nor_amd_cancel_erase(chip);
        return WRITE_ACCEPTED;
    }
    if (chip->amd->busy && !(contexts & CONTEXT_FAILURE))
        return nor_reject_while_busy(chip, write);
    if (is_foreign_reset(chip, write))
        return nor_reject_write(chip, write, ID_FOREIGN_RESET,
                                "FFh resets Intel-style chips; %s ignores it", chip->part->name);
    if (is_needless_resume(chip, write))
        return nor_reject_write(
            chip, write, ID_WRONG_MODE,
            "there is no erase to resume: it ended before the suspend took effect");
    if (resumes_ended_program(chip->amd, write)) {
        chip->amd->program_suspend_came_late = false;
        chip->origin.is_excused = true;
        return nor_reject_write(
            chip, write, ID_WRONG_MODE,
            "there is no program to resume: it ended before the suspend took effect");
    }
    struct phrase others =
        in_sequence ? (struct phrase){""} : commands_of_other_states(chip, write);
    if (*others.text || (!in_sequence && contexts & (CONTEXT_BYPASS | CONTEXT_FAILURE)))
        return refuse_command(chip, write, *others.text ? others.text : "this write");
    return break_sequence(chip, write);
}

/* The contexts that neither F0h nor a bad write ends. */
#define STRICT_CONTEXTS                                                                            \
    (CONTEXT_BUFFER_CONFIRM | CONTEXT_PASSWORD_CONFIRM | CONTEXT_BUFFER_ABORT |                    \
     CONTEXT_POWER_DOWN | CONTEXTS_OF_SETS)

static enum write_result take_bad_write_strictly(struct chip *chip, const struct write *write,
                                                 uint64_t contexts)
{
    if (contexts & CONTEXT_BUFFER_CONFIRM) {
        nor_accept_write(chip, write, "abort buffer");
        nor_amd_abort_load(
            chip, COVER_ABORT_BY_CONFIRM,
            nor_phrase(
                "the buffer has as much data as the count announced, so this write must be 29h"));
        return WRITE_ACCEPTED;
    }
    if (contexts & CONTEXT_PASSWORD_CONFIRM) {
        nor_accept_write(chip, write, "abort unlock");
        nor_amd_abort_load(chip, COVER_NOTHING,
                           nor_phrase("29h at address 0 must follow the password"));
        return WRITE_ACCEPTED;
    }
    if (contexts & CONTEXT_BUFFER_ABORT)
        return nor_reject_write(
            chip, write, ID_WRONG_MODE,
            "only the abort reset ends a buffer abort: the two unlock cycles, then F0h at %Xh",
            (unsigned)bus_address_of(
                chip, &(struct command_cycle){DECODE_UNLOCK, .address = AMD_UNLOCK_1}, write));
    if (contexts & CONTEXT_POWER_DOWN)
        return nor_reject_write(chip, write, ID_WRONG_MODE,
                                "%02Xh is ignored in deep power-down; leave that mode with ABh",
                                write->data & 0xFF);
    if (chip->amd->decoder.cycle || nor_amd_rows_with_data(chip, write).count)
        return nor_reject_write(chip, write, ID_BAD_SEQUENCE, "%s",
                                explain_bad_write(chip, write).text);
    bool is_reset = (write->data & 0xFF) == AMD_RESET_DATA;
    return nor_reject_write(
        chip, write, ID_WRONG_MODE,
        "%02Xh is not accepted in the state '%s'; leave it with 90h, then 00h%s",
        write->data & 0xFF, chip->amd->label,
        is_reset ? ", or if your chip takes F0h, give it f0_leaves_sets = yes in a part file" : "");
}

/* ---- Any write ---- */

static struct rows keep_fitting_addresses(const struct chip *chip, struct rows rows,
                                          const struct write *write)
{
    unsigned cycle = chip->amd->decoder.cycle;
    unsigned kept = 0;
    for (unsigned i = 0; i < rows.count; i++)
        if (nor_amd_address_fits(chip, &nor_amd_commands[rows.ids[i]].cycles[cycle], write))
            rows.ids[kept++] = rows.ids[i];
    rows.count = (uint8_t)kept;
    return rows;
}

/* A command whose setup names a sector must go on in that sector. */
static bool leaves_sector(const struct chip *chip, unsigned id, const struct write *write)
{
    const struct decoder *decoder = &chip->amd->decoder;
    return decoder->cycle &&
           nor_amd_commands[id].cycles[decoder->cycle - 1].operand == OPERAND_SECTOR &&
           (decoder->address ^ write->address) & nor_sector_bits(&chip->geometry, write->address);
}

enum write_result nor_amd_write(struct chip *chip, const struct write *write)
{
    struct decoder *decoder = &chip->amd->decoder;
    nor_amd_end_pulse(chip, write->start_ps);
    bool is_late = is_late_suspend(chip, write);
    bool is_late_for_program = suspends_ended_program(chip->amd, write);
    chip->amd->may_be_suspended_late = chip->amd->program_may_be_suspended_late = false;
    if (is_late_for_program) {
        chip->amd->program_suspend_came_late = chip->origin.is_excused = true;
        return nor_reject_write(chip, write, ID_WRONG_MODE, "the program ended before its suspend");
    }
    if (is_late) {
        chip->amd->suspend_came_late = chip->origin.is_excused = true;
        return nor_reject_write(chip, write, ID_WRONG_MODE, "the erase ended before its suspend");
    }

    struct rows rows = keep_fitting_addresses(chip, nor_amd_rows_with_data(chip, write), write);
    if (rows.count == 0) {
        uint64_t contexts = nor_amd_contexts_for(chip, write);
        if (!(contexts & STRICT_CONTEXTS))
            return take_bad_write(chip, write, contexts);
        enum write_result result = take_bad_write_strictly(chip, write, contexts);
        decoder->cycle = 0;
        return result;
    }
    unsigned id = rows.ids[0];
    if (leaves_sector(chip, id, write)) {
        decoder->cycle = 0;
        return nor_reject_write(chip, write, ID_BAD_SEQUENCE,
                                "'%s' named sector %u, but this write is in another",
                                decoder->label, nor_sector_at(&chip->geometry, decoder->address));
    }
    const char *label = nor_amd_commands[id].cycles[decoder->cycle].label;
    if (label) {
        *decoder = (struct decoder){decoder->cycle + 1, rows, label, write->address};
        return nor_accept_write(chip, write, label);
    }
    /* Unless a buffer has aborted, the abort reset is the long form of the plain reset. */
    bool is_plain = nor_amd_commands[id].handler == nor_amd_reset_buffer &&
                    chip->amd->state != STATE_BUFFER_ABORT;
    return complete(chip, write, is_plain ? AMD_RESET_ROW : id);
}
