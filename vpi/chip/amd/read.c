/* What a read gives: the array, status, or one of the tables that a mode lays over the array. */
#include "chip/amd/amd.h"

enum id_address {
    MANUFACTURER_ID = 0x00,
    DEVICE_ID = 0x01,
    SECTOR_PROTECTION = AMD_PROTECT_ADDRESS,
    INDICATOR_BITS = 0x03,
    EXTENDED_ID = 0x0E,
};

/* ---- Status ---- */

/* Data polling needs the address being programmed, or one in a sector being erased. */
static bool may_poll_at(const struct chip *chip, enum status_row row, uint32_t address,
                        bool selected)
{
    const struct program *program = chip->amd->program;
    /* DQ7 is unspecified in the protection command sets, and after the abort of an empty buffer. */
    if (chip->amd->sets.entered != STATE_READ && chip->amd->sets.work != STATE_READ)
        return chip->amd->sets.entered == STATE_LOCK_REGISTER_SET &&
               nor_chip_has(chip, NOR_QUIRK_LOCK_REGISTER_HAS_DQ7);
    /* The datasheet of the security ID allows only toggle polling for it. */
    if (row == STATUS_PROGRAM && program->target == TARGET_REGISTERS &&
        nor_chip_has(chip, NOR_HAS_SECURITY_ID))
        return false;
    if (row == STATUS_BUFFER_ABORT && program->count == 0)
        return false;
    if (nor_chip_has(chip, NOR_QUIRK_DQ7_AT_ANY_ADDRESS) || row == STATUS_BLANK_CHECK ||
        row == STATUS_NOT_BLANK)
        return true;
    if (row == STATUS_ERASE_WINDOW || row == STATUS_ERASE || row == STATUS_ERASE_FAILED ||
        row == STATUS_SUSPENDED)
        return selected || chip->amd->erase->sectors == 0; /* every sector named was protected */
    bool is_password = chip->amd->checks_password || chip->amd->program_bank == AMD_ALL_BANKS;
    return is_password || (address ^ program->last.address) >> !program->byte_wide == 0;
}

static struct reading read_status(const struct chip *chip, enum status_row row, uint32_t address,
                                  unsigned sector)
{
    const struct flag_row *flags = &chip->part->flags[row];
    bool selected = nor_erase_holds(chip->amd->erase, sector);
    const uint8_t *pins = flags->pins;
    bool is_erasing = selected && (row != STATUS_ERASE || sector >= chip->amd->finished_end);
    unsigned toggling = pins[FLAG_TOGGLE], holding = pins[FLAG_HOLD], ones = pins[FLAG_ONE];
    if (is_erasing) {
        toggling |= pins[FLAG_TOGGLE_ELSE_HOLD] | pins[FLAG_TOGGLE_ELSE_ONE];
    } else {
        holding |= pins[FLAG_TOGGLE_ELSE_HOLD];
        ones |= pins[FLAG_TOGGLE_ELSE_ONE];
    }
    struct answer answer = {
        .value = ones | (pins[FLAG_NOT_DATA] & ~chip->amd->program->last.data) |
                 (toggling & chip->amd->machine->toggles) |
                 (holding & ~chip->amd->machine->toggles),
        .defined = flags->specified,
    };
    if (!may_poll_at(chip, row, address, selected))
        answer.defined &= ~NOR_DQ7;

    struct reading reading = nor_read_answer(chip, SOURCE_STATUS, answer, 0);
    reading.toggling = (uint8_t)toggling;
    reading.point = AMD_COVER_STATUS + row;
    return reading;
}

/* Returns STATUS_ROW_COUNT if no program answers in `bank`. */
static enum status_row program_status_row(const struct amd *amd, unsigned bank)
{
    bool in_suspend = amd->erase->operation.phase == PHASE_SUSPENDED;
    if (!nor_amd_bank_matches(amd->program_bank, bank))
        return STATUS_ROW_COUNT;
    if (amd->state == STATE_BUFFER_ABORT)
        return STATUS_BUFFER_ABORT;
    /* A buffer's DQ1 tells a failure from an abort, in an erase suspend too. */
    if (amd->program->operation.phase == PHASE_FAILED)
        return in_suspend && !amd->is_buffered ? STATUS_SUSPENDED_PROGRAM_FAILED
                                               : STATUS_PROGRAM_FAILED;
    if (!nor_operation_is_working(&amd->program->operation))
        return STATUS_ROW_COUNT;
    if (amd->is_buffered)
        return STATUS_BUFFER;
    return in_suspend ? STATUS_SUSPENDED_PROGRAM : STATUS_PROGRAM;
}

/*
 * STATUS_ROW_COUNT if this sector does not answer with status. Fujitsu's Hardware Sequence Flags
 * give an address only for some bits, so the whole busy bank shows status, apart from DQ7. Command
 * Definitions 9 has status valid after the sixth write of an erase, so the window shows it too.
 */
static enum status_row status_row_of(const struct chip *chip, unsigned sector)
{
    const struct amd *amd = chip->amd;
    enum phase erase_phase = amd->erase->operation.phase;
    unsigned bank = chip->geometry.banks[sector];
    bool suspended = erase_phase == PHASE_SUSPENDED;

    if (amd->state == STATE_BLANK_CHECK || amd->state == STATE_NOT_BLANK)
        return amd->state == STATE_BLANK_CHECK ? STATUS_BLANK_CHECK : STATUS_NOT_BLANK;
    if (nor_is_erase(amd->program->operation.info.kind) &&
        amd->program->operation.phase != PHASE_IDLE)
        return amd->state == STATE_ERASE_FAILED ? STATUS_ERASE_FAILED : STATUS_ERASE;
    enum status_row row = program_status_row(amd, bank);
    if (row != STATUS_ROW_COUNT)
        return row;
    if (suspended && nor_erase_holds(amd->erase, sector) &&
        (amd->mode == STATE_READ || amd->mode == STATE_BUFFER_LOAD))
        return STATUS_SUSPENDED;
    if (suspended || erase_phase == PHASE_IDLE || !amd->erase_banks[bank])
        return STATUS_ROW_COUNT;
    if (erase_phase == PHASE_FAILED)
        return STATUS_ERASE_FAILED;
    return erase_phase == PHASE_WINDOW ? STATUS_ERASE_WINDOW : STATUS_ERASE;
}

/* ---- Tables ---- */

/*
 * Most datasheets want A-1 low in autoselect, although the chips do not decode it. With
 * `undefined=x` or `random`, odd bytes are unspecified, which holds a bench to the datasheet.
 */
static bool ids_repeat_at_odd_bytes(const struct chip *chip)
{
    return nor_chip_has(chip, NOR_QUIRK_ID_AT_EITHER_BYTE) ||
           chip->behaviour.undefined == UNSPECIFIED_ZERO;
}

static bool shows_as_protected(const struct chip *chip, unsigned sector)
{
    return nor_amd_bit_is_set(chip, BIT_SECTOR, sector) ||
           (nor_chip_has(chip, NOR_HAS_PROTECTION_SETS) && chip->amd->protection.dpbs[sector]);
}

static uint16_t secured_indicator(const struct chip *chip)
{
    uint16_t code = (uint16_t)chip->part->indicator_code;
    if (nor_chip_has(chip, NOR_QUIRK_FACTORY_LOCKED))
        return code | NOR_DQ7;
    bool shows_lock =
        nor_chip_has(chip, NOR_QUIRK_INDICATOR_SHOWS_LOCK) && chip->amd->security->customer_locked;
    return shows_lock ? code | NOR_DQ6 : code;
}

static struct answer id_at(const struct chip *chip, uint32_t address, unsigned sector)
{
    const struct part *part = chip->part;
    uint32_t id = address >> chip->pin_shift & part->id_bits;
    if (chip->pin_shift && address % 2 && !ids_repeat_at_odd_bytes(chip))
        return (struct answer){0, 0};
    if (id == MANUFACTURER_ID)
        return nor_whole_word(part->manufacturer_id);
    if (id == DEVICE_ID)
        return nor_whole_word(part->device_id.words[0]);
    if (id == SECTOR_PROTECTION && !nor_chip_has(chip, NOR_QUIRK_NO_PROTECTION))
        return nor_whole_word(shows_as_protected(chip, sector));
    if (id == INDICATOR_BITS && nor_chip_has(chip, NOR_HAS_SECURED_SILICON))
        return (struct answer){secured_indicator(chip),
                               nor_chip_has(chip, NOR_QUIRK_INDICATOR_IS_A_WORD) ? 0xFFFF : 0xFF};
    if (id == INDICATOR_BITS && nor_chip_has(chip, NOR_HAS_HIDDEN_ROM))
        return (struct answer){NOR_DQ7 | (chip->amd->security->customer_locked ? NOR_DQ6 : 0) |
                                   (nor_chip_has(chip, NOR_HAS_HANDSHAKE) ? NOR_DQ5 : 0),
                               NOR_DQ7 | NOR_DQ6 | NOR_DQ5};
    if ((id & ~1U) == EXTENDED_ID && part->device_id.length > 1)
        return nor_whole_word(part->device_id.words[1 + id % 2]);
    return (struct answer){0, 0};
}

static struct answer verified_bit(const struct chip *chip, unsigned sector)
{
    if (chip->amd->mode == STATE_BIT_SETUP)
        sector = chip->amd->protection.verified_sector;
    bool is_set = nor_amd_bit_is_set(chip, chip->amd->protection.verified, sector);
    return chip->amd->mode == STATE_PROTECT ? nor_whole_word(is_set)
                                            : (struct answer){is_set, NOR_DQ0};
}

/* In byte mode, an odd address has the upper half. */
static struct answer stored_word(const uint16_t *words, uint32_t address)
{
    return nor_whole_word(words[address / 2] >> address % 2 * 8);
}

/* In a protection command set a bit that is set reads as 0, and no address reads the array. */
static struct answer set_answer(const struct chip *chip, uint32_t address, unsigned sector)
{
    const struct security *state = chip->amd->security;
    uint16_t lock_register =
        ~(state->customer_locked | state->persistent_mode << 1 | state->password_mode << 2);
    uint32_t low_pins = nor_amd_low_pins(chip, address);
    uint32_t offset = nor_amd_password_offset(chip, address);
    uint16_t defined = nor_chip_has(chip, NOR_QUIRK_SETS_READ_WHOLE_BYTE) ? 0xFF : NOR_DQ0;
    switch (chip->amd->sets.entered) {
    case STATE_LOCK_REGISTER_SET:
        if (nor_chip_has(chip, NOR_QUIRK_LOCK_REGISTER_ANYWHERE))
            return nor_whole_word(lock_register);
        return low_pins < 2 ? stored_word(&lock_register, low_pins) : (struct answer){0, 0};
    case STATE_PASSWORD_SET:
        if (state->password_mode)
            return nor_whole_word(0xFFFF);
        return offset < AMD_PASSWORD_BYTES ? stored_word(state->password, offset)
                                           : (struct answer){0, 0};
    case STATE_PPB_SET: /* DQ3 falls when their erase has ended */
        return (struct answer){!chip->nonvolatile.protection[sector], NOR_DQ3 | defined};
    case STATE_PPB_LOCK_SET:
        return (struct answer){!chip->amd->protection.ppb_lock, defined};
    case STATE_DYB_SET:
        return (struct answer){!chip->amd->protection.dpbs[sector], defined};
    default: /* no other state is a command set */
        return (struct answer){0, 0};
    }
}

/* SOURCE_ARRAY if the mode lays nothing over this address. */
static enum source look_up(const struct chip *chip, uint32_t address, unsigned sector,
                           struct answer *answer)
{
    const struct protection *protection = &chip->amd->protection;
    bool in_mode_bank = nor_amd_bank_matches(chip->amd->mode_bank, chip->geometry.banks[sector]);
    enum state mode = in_mode_bank ? chip->amd->mode : STATE_READ;
    /* Fujitsu's Functional Description 4 gives no delay from VID on A9, so it acts at once. */
    if (mode == STATE_AUTOSELECT || (chip->conditions.vid_on_a9 && mode != STATE_POWER_DOWN)) {
        *answer = id_at(chip, address, sector);
        return SOURCE_ID;
    }
    if (mode == STATE_QUERY) {
        /*
         * The CFI tables list only even addresses in byte mode. A query ignores A-1, which is how
         * drivers recognise byte mode: "QQRRYY".
         */
        uint32_t pins = (address - chip->amd->base) >> chip->pin_shift;
        bool is_too_high =
            pins >= NOR_SHORT_CFI_ENTRIES && nor_chip_has(chip, NOR_QUIRK_CFI_ONLY_AT_0);
        *answer =
            is_too_high ? (struct answer){0, 0} : nor_read_cfi(chip, pins % NOR_SHORT_CFI_ENTRIES);
        return SOURCE_CFI;
    }
    if ((mode == STATE_PROTECT || mode == STATE_BIT_SETUP) && protection->verified != BIT_NONE) {
        *answer = verified_bit(chip, sector);
        return SOURCE_PROTECTION;
    }
    if (mode == STATE_SECURITY_ID) {
        *answer = nor_amd_read_security_id(chip, address);
        return SOURCE_SECURITY_ID;
    }
    if (mode == STATE_LOCK_VERIFY) {
        *answer = (struct answer){protection->dpbs[sector] | (protection->ppb_lock ? NOR_DQ1 : 0),
                                  NOR_DQ1 | NOR_DQ0};
        return SOURCE_PROTECTION;
    }
    if (mode == STATE_PASSWORD_VERIFY) {
        uint16_t word = chip->amd->security->password[address / 2 % NOR_STATE_PASSWORD_WORDS];
        *answer = nor_whole_word(chip->amd->security->password_mode ? 0xFFFF : word);
        return SOURCE_PASSWORD;
    }
    if (chip->amd->sets.entered != STATE_READ) {
        *answer = set_answer(chip, address - chip->amd->base, sector);
        return chip->amd->sets.entered == STATE_PASSWORD_SET ? SOURCE_PASSWORD : SOURCE_PROTECTION;
    }
    if (nor_amd_in_hidden_rom(chip, address)) {
        *answer = stored_word(chip->amd->security->hidden_rom, address % AMD_HIDDEN_ROM_BYTES);
        return SOURCE_HIDDEN_ROM;
    }
    return SOURCE_ARRAY;
}

/* ---- The array ---- */

static bool is_in_suspended_program(const struct chip *chip, uint32_t address)
{
    const struct program *program = chip->amd->program;
    const struct geometry *geometry = &chip->geometry;
    return program->operation.phase == PHASE_SUSPENDED && program->target == TARGET_ARRAY &&
           nor_sector_at(geometry, address) == nor_sector_at(geometry, program->last.address);
}

static struct reading read_array(const struct chip *chip, uint32_t address, bool byte_wide)
{
    struct reading reading = nor_read_array(chip, address, byte_wide);
    if (chip->amd->state == STATE_ABORTING || chip->amd->state == STATE_POWER_DOWN ||
        is_in_suspended_program(chip, address)) {
        reading.source = SOURCE_ABORTING_CHIP;
        reading.value = ~reading.value;
        reading.unknown = 0xFFFF;
    } else if (reading.source == SOURCE_UNDEFINED_CELLS) {
        return reading;
    } else if (chip->amd->settle_end_ps != NOR_NEVER) {
        reading.source = SOURCE_SETTLING_ARRAY;
        reading.unknown = (uint16_t) ~(NOR_DQ7 | NOR_DQ6);
        reading.value ^= reading.unknown;
        reading.point = COVER_READ_WHILE_SETTLING;
    } else if (chip->amd->busy) {
        reading.point = COVER_READ_WHILE_BUSY;
    } else if (chip->amd->program->operation.phase == PHASE_SUSPENDED) {
        reading.point = COVER_READ_IN_PROGRAM_SUSPEND;
    } else if (chip->amd->erase->operation.phase == PHASE_SUSPENDED) {
        reading.point = COVER_READ_IN_SUSPEND;
    }
    return reading;
}

/* In the read in which a racing operation ends, some bits still show status. */
static struct reading mix_with_status(const struct chip *chip, uint32_t address,
                                      struct reading data)
{
    const struct race *race = &chip->amd->race;
    if (race->end_ps == NOR_NEVER || nor_bank_at(&chip->geometry, address) != race->bank)
        return data;
    if (data.source == SOURCE_ARRAY)
        data.source = SOURCE_RACE;
    data.value = (data.value & ~race->late_bits) | (race->status.value & race->late_bits);
    data.unknown = (data.unknown & ~race->late_bits) | (race->status.unknown & race->late_bits);
    return data;
}

struct reading nor_amd_read(const struct chip *chip, uint32_t address, bool byte_wide)
{
    unsigned sector = nor_sector_at(&chip->geometry, address);
    enum status_row row = status_row_of(chip, sector);
    bool is_overlaid = row == STATUS_SUSPENDED && nor_amd_in_hidden_rom(chip, address);
    if (row != STATUS_ROW_COUNT && chip->amd->state != STATE_ABORTING && !is_overlaid)
        return read_status(chip, row, address, sector);

    struct answer answer;
    enum source source = look_up(chip, address, sector, &answer);
    if (source == SOURCE_ARRAY)
        return mix_with_status(chip, address, read_array(chip, address, byte_wide));
    struct reading reading = nor_read_answer(chip, source, answer, address);
    reading.point = chip->conditions.vid_on_a9 ? COVER_VID_AUTOSELECT : COVER_NOTHING;
    return mix_with_status(chip, address, reading);
}

/* ---- After a read ---- */

/* Does not warn of reads in the sector under secured silicon, or at the address last polled. */
static void check_read_in_secured_silicon(struct chip *chip, uint32_t address)
{
    const struct amd *amd = chip->amd;
    if (!amd->has_warned_of_exit &&
        !nor_amd_hidden_rom_covers(chip, nor_sector_at(&chip->geometry, address)) &&
        address != amd->polled_address)
        nor_amd_check_secured_exit(chip, "a read of the array");
}

void nor_amd_was_read(struct chip *chip, uint32_t address, struct reading reading)
{
    if (reading.source == SOURCE_ABORTING_CHIP &&
        chip->amd->program->operation.phase == PHASE_SUSPENDED)
        nor_chip_report(chip, ID_SUSPENDED_SECTOR,
                        "a program in this sector is suspended, so it has no valid data");
    else if (reading.source == SOURCE_ABORTING_CHIP && chip->amd->state == STATE_POWER_DOWN)
        nor_chip_report(chip, ID_WRONG_MODE,
                        "no data is valid in deep power-down; leave that mode with ABh");
    else if (reading.source == SOURCE_ABORTING_CHIP)
        nor_chip_report(chip, ID_UNDEFINED_DATA, "no data is valid while the part is aborting");
    if (reading.source == SOURCE_SETTLING_ARRAY && !chip->amd->is_polled && !chip->hooks)
        nor_chip_report(
            chip, ID_SETTLING,
            "only DQ7 and DQ6 were valid; %s needs %s after an operation for the other bits",
            chip->part->name, nor_text_ns(chip->part->times.settle_ps).text);
    if (reading.source == SOURCE_ARRAY)
        check_read_in_secured_silicon(chip, address);
    if (reading.source == SOURCE_STATUS)
        chip->amd->polled_address = address;
    chip->amd->is_polled = reading.source == SOURCE_STATUS;
}
