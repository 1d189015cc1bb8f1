/*
 * Follows writes through the command table, and deals with one that fits no row.
 *
 * The decoder keeps the list of rows that the writes so far fit, and each write
 * narrows it. Unlock cycles are followed even where the command that they begin is not accepted, so
 * that the refusal can name the command. Data is matched before the address: a write whose data
 * fits shows which address bits matter, and which address it should have had.
 */
#include "chip/amd/match.h"
#include "chip/writing.h"

enum { INTEL_RESET_DATA = 0xFF };

static void accept_write(struct chip *chip, const struct command_cycle *cycle, const char *label)
{
    chip->amd->decoder.label = label;
    nor_accept_write(chip, label, cycle->data == AMD_ANY_DATA);
}

static void ignore_write(struct chip *chip, enum message_id id, struct phrase reason)
{
    nor_log_ignored(chip->log, chip->origin, id, "%s", reason.text);
}

static void refuse_command(struct chip *chip, const char *name)
{
    bool needs_reset = nor_amd_states[chip->amd->state].contexts &
                       (CONTEXT_AUTOSELECT | CONTEXT_QUERY | CONTEXT_FAILURE);
    ignore_write(chip, ID_WRONG_MODE,
                 nor_phrase("%s is not accepted in the state '%s'%s", name,
                            nor_amd_states[chip->amd->state].label,
                            needs_reset ? "; write F0h first" : ""));
}

static void ignore_while_busy(struct chip *chip)
{
    ignore_write(chip, ID_WRITE_WHILE_BUSY,
                 nor_phrase("the part is busy (%s), and ignores this write",
                            nor_amd_states[chip->amd->state].label));
}

/* What the command needs of the write's bank, if this bank is another. */
static const char *bank_problem(const struct chip *chip, enum command_id id, uint32_t address)
{
    unsigned bank = nor_bank_at(&chip->geometry, address);
    if ((id == CMD_SUSPEND || id == CMD_RESUME) && !chip->amd->erase_banks[bank])
        return "must address a bank that is being erased";
    if (id == CMD_AUTOSELECT && chip->amd->mode == STATE_AUTOSELECT && bank != chip->amd->mode_bank)
        return "cannot move to another bank; write F0h first";
    return NULL;
}

static void complete(struct chip *chip, enum command_id id, const struct write *write)
{
    const struct command *command = &nor_amd_commands[id];
    const struct command_cycle *last =
        &command->cycles[id == CMD_RESET ? 0 : chip->amd->decoder.cycle];
    const char *problem =
        last->operand == OPERAND_BANK ? bank_problem(chip, id, write->address) : NULL;
    bool erases_twice =
        command->needs & NOR_HAS_BYPASS_ERASE && chip->amd->erase.operation.phase != PHASE_IDLE;
    chip->amd->decoder.cycle = 0;

    if (!(command->contexts & nor_amd_contexts_for(chip, write)) || erases_twice ||
        (id == CMD_CONFIGURE && chip->amd->mode != STATE_READ)) {
        refuse_command(chip, command->name);
    } else if (command->contexts & CONTEXT_NOT_HIDDEN_ROM && chip->amd->hidden_rom) {
        ignore_write(chip, ID_WRONG_MODE,
                     nor_phrase("%s is not accepted until %s is left", command->name,
                                nor_amd_hidden_rom_name(chip)));
    } else if (problem) {
        ignore_write(chip, ID_WRONG_MODE, nor_phrase("%s %s", command->name, problem));
    } else if (id == CMD_SUSPEND && chip->amd->erase.operation.phase == PHASE_SUSPENDING) {
        ignore_while_busy(chip);
    } else {
        accept_write(chip, last, command->name);
        nor_cover(chip, AMD_COVER_COMMAND + id);
        nor_amd_execute_command(chip, id, write);
    }
}

/* Drivers that probe for a chip of any make send Intel's reset too. 12FFh is only a stray store. */
static bool is_foreign_reset(const struct chip *chip, const struct write *write)
{
    enum state state = chip->amd->state;
    unsigned high_byte = write->byte_wide ? 0 : write->data >> 8;
    return (state == STATE_READ || state == STATE_SUSPENDED) && chip->amd->decoder.cycle == 0 &&
           (write->data & 0xFF) == INTEL_RESET_DATA && (high_byte == 0 || high_byte == 0xFF);
}

static bool is_needless_resume(const struct chip *chip, const struct write *write)
{
    return (chip->amd->suspend_came_late || chip->amd->program_suspend_came_late) &&
           chip->amd->state == STATE_READ && chip->amd->decoder.cycle == 0 &&
           nor_amd_data_fits(nor_amd_commands[CMD_RESUME].cycles, write);
}

/* The datasheets have a bad write reset the part, and yet have only F0h end a mode. */
static void break_sequence(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    struct phrase reason = nor_amd_explain_misfit(chip, write);
    struct phrase effect = {""};
    if (!chip->busy && amd->mode != STATE_READ) {
        effect = nor_phrase("; the model leaves '%s' for it, but a real chip may stay until F0h",
                            nor_amd_states[amd->mode].label);
        amd->mode = STATE_READ;
    }
    nor_log_ignored(chip->log, chip->origin,
                    amd->decoder.cycle ? ID_BAD_SEQUENCE : ID_UNKNOWN_COMMAND, "%s%s", reason.text,
                    effect.text);
    amd->decoder.cycle = 0;
}

static void reject(struct chip *chip, const struct write *write)
{
    unsigned contexts = nor_amd_contexts_for(chip, write);
    bool in_sequence = chip->amd->decoder.cycle > 0;
    struct phrase others =
        in_sequence ? (struct phrase){""} : nor_amd_commands_of_other_states(chip, write);

    if ((write->data & 0xFF) == AMD_RESET_DATA && contexts & CONTEXTS_WITH_UNLOCK) {
        complete(chip, CMD_RESET, write);
    } else if (contexts & CONTEXT_WINDOW && !(chip->traits & NOR_QUIRK_WINDOW_IGNORES_WRITES)) {
        accept_write(chip, nor_amd_commands[CMD_RESET].cycles, "cancel erase");
        nor_amd_cancel_erase(chip);
    } else if (chip->busy && !(contexts & CONTEXT_FAILURE)) {
        ignore_while_busy(chip);
    } else if (is_foreign_reset(chip, write)) {
        ignore_write(chip, ID_FOREIGN_RESET,
                     nor_phrase("FFh resets Intel-style chips; %s ignores it", chip->part->name));
    } else if (is_needless_resume(chip, write)) {
        ignore_write(chip, ID_WRONG_MODE,
                     nor_phrase("there is no %s to resume: it ended before the suspend took effect",
                                chip->amd->program_suspend_came_late ? "program" : "erase"));
    } else if (*others.text || (!in_sequence && contexts & (CONTEXT_BYPASS | CONTEXT_FAILURE))) {
        refuse_command(chip, *others.text ? others.text : "this write");
    } else {
        break_sequence(chip, write);
    }
}

/* The modes that F0h does not end. False if the chip is in none of them. */
static bool reject_in_strict_mode(struct chip *chip, const struct write *write)
{
    struct amd *amd = chip->amd;
    unsigned contexts = nor_amd_contexts_for(chip, write);
    if (contexts & CONTEXT_BUFFER_CONFIRM) {
        accept_write(chip, nor_amd_commands[CMD_RESET].cycles, "abort buffer");
        nor_amd_abort_load(
            chip, COVER_ABORT_BY_CONFIRM,
            nor_phrase("all the data that the count asks for has come, so this write must be 29h"));
    } else if (contexts & CONTEXT_PASSWORD_CONFIRM) {
        accept_write(chip, nor_amd_commands[CMD_RESET].cycles, "abort unlock");
        nor_amd_abort_load(chip, COVER_NOTHING,
                           nor_phrase("29h at address 0 must follow the password"));
    } else if (contexts & CONTEXT_BUFFER_ABORT) {
        bool bytes = write->byte_wide;
        const struct command_cycle *cycles = nor_amd_commands[CMD_BUFFER_RESET].cycles;
        ignore_write(
            chip, ID_WRONG_MODE,
            nor_phrase(
                "only the abort reset ends a buffer abort: the two unlock cycles, then F0h at %Xh",
                (unsigned)nor_amd_byte_address_of(chip, cycles) >> !bytes));
    } else if (contexts & CONTEXTS_OF_SETS &&
               (amd->decoder.cycle || nor_amd_rows_with_data(chip, write).count)) {
        ignore_write(chip, ID_BAD_SEQUENCE, nor_amd_explain_misfit(chip, write));
    } else if (contexts & CONTEXTS_OF_SETS) {
        ignore_write(
            chip, ID_WRONG_MODE,
            nor_phrase("%02Xh is not accepted in the state '%s'; leave it with 90h, then 00h",
                       write->data & 0xFF, nor_amd_states[amd->state].label));
    } else {
        return false;
    }
    amd->decoder.cycle = 0;
    return true;
}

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

void nor_amd_write(struct chip *chip, const struct write *write)
{
    struct decoder *decoder = &chip->amd->decoder;
    nor_amd_end_pulse(chip);

    struct rows rows = keep_fitting_addresses(chip, nor_amd_rows_with_data(chip, write), write);
    if (rows.count) {
        enum command_id id = rows.ids[0];
        const struct command_cycle *cycle = &nor_amd_commands[id].cycles[decoder->cycle];
        if (cycle->label) {
            accept_write(chip, cycle, cycle->label);
            decoder->candidates = rows;
            decoder->cycle++;
        } else {
            /* Without an abort, the abort reset is the long form of the plain one. */
            bool is_plain = id == CMD_BUFFER_RESET && chip->amd->state != STATE_BUFFER_ABORT;
            complete(chip, is_plain ? CMD_RESET : id, write);
        }
    } else if (!reject_in_strict_mode(chip, write)) {
        reject(chip, write);
    }
}
