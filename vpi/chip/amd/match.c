/* Finds the rows of the command table that a write fits in the present state. Nothing changes. */
#include "chip/amd/amd.h"
#include "chip/replay_hooks.h"

enum { CONFIGURATION_PINS = 0xFF000, BELOW_CONFIGURATION_PINS = 0xFFF };

static uint64_t usual_contexts(const struct chip *chip, const struct write *write)
{
    uint64_t contexts = nor_amd_states[chip->amd->state].contexts;
    if (nor_amd_window_takes(chip, write))
        return CONTEXT_WINDOW;
    if (chip->amd->state == STATE_SUSPENDING && nor_chip_has(chip, NOR_QUIRK_F0_ABORTS_ERASE))
        return CONTEXT_ERASE;
    if (chip->amd->erase->operation.phase == PHASE_SUSPENDED && !chip->amd->busy &&
        (chip->amd->mode == STATE_READ || !nor_chip_has(chip, NOR_QUIRK_AUTOSELECT_NEEDS_RESET)))
        return CONTEXT_SUSPEND | (nor_chip_has(chip, NOR_QUIRK_AUTOSELECT_IN_SUSPEND)
                                      ? CONTEXT_SUSPEND_WITH_AUTOSELECT
                                      : 0);
    if (contexts & CONTEXT_AUTOSELECT && !nor_chip_has(chip, NOR_QUIRK_AUTOSELECT_NEEDS_RESET))
        contexts |= CONTEXT_READ;
    bool protects_secured = chip->amd->hidden_rom && nor_chip_has(chip, NOR_HAS_SECURED_PROTECT);
    if (contexts & CONTEXT_READ && (chip->conditions.vid_on_reset || protects_secured))
        contexts |= CONTEXT_READ_WITH_PROTECT;
    /* The exit from secured silicon begins like autoselect, and may follow the verify at once. */
    if ((contexts & CONTEXT_PROTECT && protects_secured) ||
        (contexts & CONTEXT_QUERY && nor_chip_has(chip, NOR_QUIRK_AUTOSELECT_IN_QUERY)))
        contexts |= CONTEXT_WITH_AUTOSELECT;
    if (contexts & CONTEXT_BIT_SETUP && chip->amd->hidden_rom)
        contexts |= CONTEXT_HIDDEN_BIT_SETUP;
    return contexts;
}

static uint64_t loading_context(const struct amd *amd)
{
    if (amd->state == STATE_PASSWORD_LOAD)
        return amd->sets.writes_left ? CONTEXT_PASSWORD_DATA : CONTEXT_PASSWORD_CONFIRM;
    if (!amd->load.count)
        return CONTEXT_BUFFER_COUNT;
    return amd->load.writes_left ? CONTEXT_BUFFER_DATA : CONTEXT_BUFFER_CONFIRM;
}

uint64_t nor_amd_contexts_for(const struct chip *chip, const struct write *write)
{
    const struct amd *amd = chip->amd;
    if (amd->state == STATE_BUFFER_LOAD || amd->state == STATE_PASSWORD_LOAD)
        return loading_context(amd);
    if (amd->state == STATE_PROGRAM && amd->sets.entered != STATE_READ)
        return 0;
    bool mode_holds =
        amd->mode != STATE_READ && nor_chip_has(chip, NOR_QUIRK_AUTOSELECT_NEEDS_RESET);
    uint64_t contexts = amd->program->operation.phase == PHASE_SUSPENDED && !mode_holds
                            ? CONTEXT_PROGRAM_SUSPEND
                            : usual_contexts(chip, write);
    if (contexts & (CONTEXT_SUSPEND | CONTEXT_PROGRAM_SUSPEND) &&
        nor_chip_has(chip, NOR_QUIRK_QUERY_IN_SUSPEND))
        contexts |= CONTEXT_SUSPEND_WITH_QUERY;
    if (contexts & CONTEXT_AUTOSELECT && !nor_chip_has(chip, NOR_QUIRK_QUERY_NEEDS_RESET))
        contexts |= CONTEXT_AUTOSELECT_WITH_QUERY;
    if (contexts & CONTEXT_SUSPEND && nor_chip_has(chip, NOR_QUIRK_BYPASS_IN_SUSPEND))
        contexts =
            nor_amd_is_in_bypass(chip) ? CONTEXT_BYPASS : contexts | CONTEXT_SUSPEND_WITH_BYPASS;
    else if (contexts & CONTEXT_SUSPEND && amd->bypass)
        contexts |= CONTEXT_BYPASS;
    if (contexts & CONTEXT_BYPASS && chip->conditions.vacc && !amd->hidden_rom)
        contexts |= CONTEXT_BYPASS_BY_VACC;
    if (contexts & (CONTEXT_READ | CONTEXT_SUSPEND) && chip->conditions.vacc)
        contexts |= CONTEXT_READ_WITH_VACC;
    return contexts | (amd->state == STATE_AUTOSELECT ? CONTEXT_SHOWING_IDS : 0);
}

/* The address pins that a cycle compares, with A0 as bit 0. */
static uint32_t compared_pins(const struct chip *chip, const struct command_cycle *cycle)
{
    const uint32_t pins[] = {
        [DECODE_NONE] = 0,
        [DECODE_UNLOCK] = chip->part->unlock_bits,
        [DECODE_QUERY] = chip->part->query_bits,
        [DECODE_ID] = chip->part->id_bits,
        [DECODE_CONFIGURATION] = BELOW_CONFIGURATION_PINS,
        [DECODE_LOW_BYTE] = 0xFF,
    };
    return pins[cycle->decoded];
}

uint32_t nor_amd_compared_bits(const struct chip *chip, const struct command_cycle *cycle,
                               const struct write *write)
{
    uint32_t pins = compared_pins(chip, cycle);
    bool with_a_minus_1 =
        pins && chip->pin_shift && write->byte_wide && cycle->decoded == DECODE_UNLOCK;
    bool is_narrower = with_a_minus_1 && nor_chip_has(chip, NOR_QUIRK_BYTE_UNLOCK_IS_NARROWER);
    uint32_t bits = is_narrower ? pins & ~1U : pins << chip->pin_shift;
    return bits | (with_a_minus_1 && !nor_chip_has(chip, NOR_QUIRK_UNLOCK_IGNORES_A_MINUS_1));
}

uint32_t nor_amd_byte_address_of(const struct chip *chip, const struct command_cycle *cycle)
{
    uint32_t address = cycle->decoded == DECODE_UNLOCK
                           ? chip->part->unlock_addresses[cycle->address]
                           : cycle->address;
    return chip->pin_shift ? address << 1 | !(address & 1) : address;
}

bool nor_amd_data_fits(const struct command_cycle *cycle, const struct write *write)
{
    return cycle->data == AMD_ANY_DATA || cycle->data == (write->data & 0xFF);
}

bool nor_amd_address_fits(const struct chip *chip, const struct command_cycle *cycle,
                          const struct write *write)
{
    uint32_t unrecorded = chip->hooks ? chip->hooks->unrecorded_address_bits : 0;
    return !((write->address ^ nor_amd_byte_address_of(chip, cycle)) & ~unrecorded &
             nor_amd_compared_bits(chip, cycle, write));
}

struct rows nor_amd_rows_with_data(const struct chip *chip, const struct write *write)
{
    const struct decoder *decoder = &chip->amd->decoder;
    uint64_t contexts = nor_amd_contexts_for(chip, write);
    const struct rows *candidates = decoder->cycle ? &decoder->candidates : &chip->amd->commands;
    struct rows rows = {0};
    for (unsigned i = 0; i < candidates->count; i++) {
        const struct command *command = &nor_amd_commands[candidates->ids[i]];
        if (!nor_amd_data_fits(&command->cycles[decoder->cycle], write))
            continue;
        if (decoder->cycle || command->contexts & contexts ||
            (contexts & CONTEXTS_WITH_UNLOCK && command->cycles[0].data == AMD_UNLOCK_DATA))
            rows.ids[rows.count++] = candidates->ids[i];
    }
    return rows;
}

static uint32_t operand_bits(const struct chip *chip, enum operand operand, uint32_t address)
{
    const struct geometry *geometry = &chip->geometry;
    switch (operand) {
    case OPERAND_BANK:
        return geometry->bank_bits;
    case OPERAND_SECTOR:
        return nor_sector_bits(geometry, address);
    case OPERAND_BLOCK:
        return ~(nor_block_bytes_at(chip->part, address) - 1);
    case OPERAND_LOCATION:
        return UINT32_MAX;
    case OPERAND_CONFIGURATION:
        return CONFIGURATION_PINS << chip->pin_shift;
    case OPERAND_PASSWORD_WORD:
        return (NOR_STATE_PASSWORD_WORDS - 1) << chip->pin_shift;
    case OPERAND_NONE:
        break;
    }
    return 0;
}

struct used_bits nor_amd_bits_used(const struct chip *chip, const struct write *write)
{
    struct used_bits used = {.data = 0xFF};
    struct rows rows = nor_amd_rows_with_data(chip, write);
    for (unsigned i = 0; i < rows.count; i++) {
        unsigned id = rows.ids[i];
        const struct command_cycle *cycle = &nor_amd_commands[id].cycles[chip->amd->decoder.cycle];
        used.address |= nor_amd_compared_bits(chip, cycle, write);
        used.address |= operand_bits(chip, cycle->operand, write->address);
        if (cycle->data == AMD_ANY_DATA && !write->byte_wide)
            used.data = 0xFFFF;
        used.by_protect_command |=
            nor_amd_commands[id].contexts & CONTEXT_PROTECT && id != AMD_RESET_ROW;
    }
    return used;
}

/* The signature of up to three cycles of a command, from this one on. */
static struct signature signature_of(const struct chip *chip, const struct command *command,
                                     unsigned first, bool byte_wide)
{
    struct signature signature = {.name = command->name};
    const struct write width = {.byte_wide = byte_wide};
    for (const struct command_cycle *cycle = &command->cycles[first];; cycle++) {
        signature.cycles[signature.count++] = (struct signature_cycle){
            nor_amd_byte_address_of(chip, cycle) >> !byte_wide,
            nor_amd_compared_bits(chip, cycle, &width) >> !byte_wide, (uint8_t)cycle->data};
        if (!cycle->label)
            return signature;
        if (signature.count == SIGNATURE_CYCLES) {
            signature.name = cycle->label;
            signature.takes_data = !cycle[1].label;
            return signature;
        }
    }
}

/* An erase has two signatures, each of which begins with the unlock. */
unsigned nor_amd_list_signatures(const struct chip *chip, bool byte_wide,
                                 struct signature signatures[MOST_SIGNATURES])
{
    unsigned count = 0;
    for (unsigned i = 0; i < chip->amd->commands.count && count + 2 <= MOST_SIGNATURES; i++) {
        const struct command *command = &nor_amd_commands[chip->amd->commands.ids[i]];
        if (!(command->contexts & CONTEXT_READ))
            continue;
        signatures[count++] = signature_of(chip, command, 0, byte_wide);
        if (command->cycles[SIGNATURE_CYCLES].data == AMD_UNLOCK_DATA)
            signatures[count++] = signature_of(chip, command, SIGNATURE_CYCLES, byte_wide);
    }
    return count;
}
