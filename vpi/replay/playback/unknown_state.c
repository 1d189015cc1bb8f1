/*
 * What the chip may have been doing when the recording began, or during a gap.
 *
 * The model begins by reading its array, but the recorded chip may be inside a command, busy,
 * suspended, in unlock bypass or secured silicon, or showing its IDs. Each of these doubts lasts
 * until the recording rules it out:
 *
 * - Writes may be the tail of a command, or need one of those states, until one whole command has
 *   been seen.
 * - A bank may show status or a table until its reads cannot be those, or it takes a command.
 * - An erase may be suspended, and secured silicon entered, through any number of commands. Only
 *   the command that ends such a state, an erase or a reset rules it out.
 */
#include "replay/playback/playback.h"

#include <stdlib.h>
#include <string.h>

#include "replay/memory.h"

#define LONGEST_PAUSE_IN_BUFFER_PS (20 * NOR_US)

enum { TABLE_SPACING_WORDS = 0x800, LONGEST_COMMAND_WRITES = 7, UNLOCK_WRITES = 2 };
enum {
    SUSPEND = 0xB0,
    AMD_RESUME = 0x30,
    INTEL_RESUME = 0xD0,
    CLEAR_STATUS = 0x50,
    READ_ARRAY = 0xFF
};
enum { AUTOSELECT = 0x90, EXIT_SECURED_SILICON = 0x00 };

/* A status register has no bits above SR9. */
enum { NEVER_IN_STATUS_REGISTER = 0xFC00 };

/* ---- Banks ---- */

static unsigned banks_in_partition(const struct chip *chip)
{
    return chip->geometry.bank_count ? chip->geometry.bank_count : 1;
}

static unsigned bank_count(const struct chip *chip)
{
    return nor_part_partitions(chip->part) * banks_in_partition(chip);
}

static struct unknown_bank *partition_at(const struct unknown_start *start, uint32_t address)
{
    size_t partition = address / nor_chip_partition_bytes(start->chip);
    return &start->banks[partition * banks_in_partition(start->chip)];
}

static struct unknown_bank *bank_at(const struct unknown_start *start, uint32_t address)
{
    unsigned bank =
        banks_in_partition(start->chip) > 1 ? nor_bank_at(&start->chip->geometry, address) : 0;
    return partition_at(start, address) + bank;
}

/* The banks of a partition take commands together. */
static void set_partition(struct unknown_start *start, uint32_t address, bool is_unknown)
{
    for (unsigned bank = 0; bank < banks_in_partition(start->chip); bank++)
        partition_at(start, address)[bank] =
            (struct unknown_bank){.may_be_busy = is_unknown, .may_read_table = is_unknown};
}

static void set_all(struct unknown_start *start, bool is_unknown)
{
    struct chip *chip = start->chip;
    *start = (struct unknown_start){
        .chip = chip,
        .inferred = start->inferred,
        .banks = start->banks,
        .may_be_suspended = start->may_be_suspended,
        .in_unknown_command = is_unknown,
        .may_be_in_buffer =
            is_unknown && chip->part->buffer_bytes && nor_chip_has_status_register(chip),
        .may_be_in_secured_silicon =
            is_unknown &&
            nor_part_has_any(chip->part, NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_HIDDEN_ROM)),
        .tail_writes = is_unknown ? LONGEST_COMMAND_WRITES + chip->part->buffer_bytes : 0};
    bool may_suspend = is_unknown && (nor_chip_has(chip, NOR_HAS_ERASE_SUSPEND) ||
                                      nor_chip_has_status_register(chip));
    for (uint32_t at = 0; at < chip->part->size_bytes; at += nor_chip_partition_bytes(chip))
        set_partition(start, at, is_unknown);
    memset(start->may_be_suspended, may_suspend, chip->geometry.sectors);
    memset(start->die_may_be_suspended, may_suspend, sizeof start->die_may_be_suspended);
}

void nor_start_init(struct unknown_start *start, struct chip *chip,
                    struct inferred_contents *inferred)
{
    *start = (struct unknown_start){
        .chip = chip,
        .inferred = inferred,
        .banks = nor_allocate_zeroed(bank_count(chip), sizeof *start->banks),
        .may_be_suspended = nor_allocate_zeroed(chip->geometry.sectors, sizeof(bool))};
}

void nor_start_free(struct unknown_start *start)
{
    free(start->banks);
    free(start->may_be_suspended);
}

void nor_start_mark_unknown(struct unknown_start *start)
{
    set_all(start, true);
}

/* Reads that may have shown a table or secured silicon have been kept as the array's. */
static void forget_table_reads(struct unknown_start *start, const struct unknown_bank *bank)
{
    if (bank->may_read_table && bank->has_read && !start->inferred->has_image)
        nor_inferred_forget(start->inferred, "the earlier read may have shown an ID or CFI");
}

void nor_start_mark_known(struct unknown_start *start)
{
    for (unsigned bank = 0; bank < bank_count(start->chip); bank++)
        forget_table_reads(start, &start->banks[bank]);
    set_all(start, false);
}

/*
 * Intel's commands are so short that the count and data of a buffer can spell some on crossed
 * lines. The search for a slip in the wiring therefore starts again after those writes.
 */
static void leave_buffer(struct unknown_start *start)
{
    if (start->may_be_in_buffer)
        nor_wiring_restart(&start->chip->wiring);
    start->may_be_in_buffer = false;
}

/* ---- Reads ---- */

static bool makes_pair(const struct unknown_bank *bank, struct recorded_dq seen, uint16_t bit)
{
    return bank->has_read && !seen.uncertainty && !bank->last.uncertainty &&
           seen.known & bank->last.known & bit;
}

/* A status register reads the same at every address, but may float below SR7 while that is 0. */
static bool rules_out_status_register(const struct unknown_bank *bank, const struct read *read,
                                      struct recorded_dq seen)
{
    if (bank->moves > 1 ||
        (seen.value & NOR_DQ7 && seen.value & NEVER_IN_STATUS_REGISTER && !seen.uncertainty))
        return true;
    return makes_pair(bank, seen, NOR_DQ7) && read->address != bank->last_address &&
           bank->last.value & NOR_DQ7 && seen.value != bank->last.value;
}

/* The poll in which DQ6 stops may still show status in other bits. */
static bool rules_out_toggling(const struct unknown_bank *bank, const struct read *read,
                               struct recorded_dq seen)
{
    uint16_t changed = seen.value ^ bank->last.value;
    return makes_pair(bank, seen, NOR_DQ6) && !(changed & NOR_DQ6) &&
           (read->address != bank->last_address || !changed);
}

/* Three reads of one address with DQ5 high, in which nothing but the toggle bits changes. */
static void look_for_failure(struct unknown_start *start, struct unknown_bank *bank,
                             const struct read *read, struct recorded_dq seen)
{
    uint16_t changed = (seen.value ^ bank->last.value) & (NOR_DQ7 | NOR_DQ6 | NOR_DQ5);
    bool toggles = makes_pair(bank, seen, NOR_DQ6) && bank->moves == 0 && changed == NOR_DQ6 &&
                   seen.value & NOR_DQ5 && !nor_chip_has(start->chip, NOR_QUIRK_NO_DQ5);
    bank->toggles = toggles ? bank->toggles + 1 : 0;
    if (bank->toggles == 2)
        nor_report_failure_flags(start->chip, nor_read_origin(read), NULL, NOR_DQ5);
}

static bool may_be_busy(struct unknown_start *start, struct unknown_bank *bank,
                        const struct read *read, struct recorded_dq seen)
{
    bool has_register = nor_chip_has_status_register(start->chip);
    bool has_lagged =
        bank->dq7_may_lag && bank->moves == 0 && (seen.value ^ bank->last.value) == NOR_DQ7;
    bank->may_be_busy |= has_lagged;
    bank->dq7_may_lag = false;
    if (bank->may_be_busy && (has_register ? rules_out_status_register(bank, read, seen)
                                           : rules_out_toggling(bank, read, seen))) {
        bank->may_be_busy = false;
        bank->dq7_may_lag = !has_register && bank->moves == 0;
        bank->settled_ps = read->start_ps + start->chip->part->times.settle_ps;
    }
    if (!bank->may_be_busy)
        return bank->moves == 0 && read->start_ps < bank->settled_ps;
    if (!has_register)
        look_for_failure(start, bank, read, seen);
    if (bank->has_read && bank->moves == 0 && seen.value != bank->last.value)
        nor_inferred_forget(start->inferred,
                            "the chip seems to have been busy when the recording began");
    return true;
}

/* A sector whose erase is suspended shows the same flags at every address, and DQ2 toggles. */
static bool may_be_suspended(struct unknown_start *start, const struct unknown_bank *bank,
                             const struct read *read, struct recorded_dq seen)
{
    const struct chip *chip = start->chip;
    const struct flag_row *flags = &chip->part->flags[STATUS_SUSPENDED];
    unsigned sector = nor_sector_at(&chip->geometry, read->address);
    if (!start->die_may_be_suspended[nor_chip_die_at(chip, read->address)] ||
        nor_chip_has_status_register(chip) || !start->may_be_suspended[sector])
        return false;
    bool fits = true;
    for (unsigned bit = 0; bit < NOR_STATUS_BITS; bit++) {
        uint16_t line = 1U << bit & seen.known;
        enum flag flag = nor_flag_on(flags, bit);
        bool toggles =
            flag == FLAG_TOGGLE || flag == FLAG_TOGGLE_ELSE_HOLD || flag == FLAG_TOGGLE_ELSE_ONE;
        if (toggles && makes_pair(bank, seen, line) &&
            nor_sector_at(&chip->geometry, bank->last_address) == sector)
            fits &= ((seen.value ^ bank->last.value) & line) != 0;
        else if (flag == FLAG_ONE || flag == FLAG_ZERO)
            fits &= (seen.value & line) == (flag == FLAG_ONE ? line : 0);
    }
    if (!fits && !seen.uncertainty && !bank->may_be_busy && !bank->may_read_table)
        start->may_be_suspended[sector] = false;
    return fits;
}

const char *nor_start_take_read(struct unknown_start *start, const struct read *read,
                                struct recorded_dq seen)
{
    struct unknown_bank *bank = bank_at(start, read->address);
    uint32_t word = read->address >> nor_chip_pin_shift(start->chip);
    const char *uncertainty = NULL;
    bank->moves = bank->has_read && read->address != bank->last_address ? bank->moves + 1 : 0;
    bank->may_read_table &= word % TABLE_SPACING_WORDS < nor_chip_table_words(start->chip);
    if (may_be_busy(start, bank, read, seen))
        uncertainty = "the chip may have been busy";
    else if (may_be_suspended(start, bank, read, seen))
        uncertainty = "an erase of the sector may have been suspended";
    else if (bank->may_read_table && start->inferred->has_image &&
             nor_array_is_known(&start->chip->array, read->address))
        uncertainty = "the chip may have been showing its IDs or CFI";
    bank->has_read = true;
    bank->last_address = read->address;
    bank->last = seen;
    return uncertainty;
}

void nor_start_confirm_array(struct unknown_start *start, const struct read *read)
{
    struct unknown_bank *bank = bank_at(start, read->address);
    if (start->inferred->has_image)
        bank->may_be_busy = bank->may_read_table = false;
}

/* A host reads inside a command only to see whether it has been granted the write buffer. */
bool nor_start_before_read(struct unknown_start *start, const struct read *read,
                           struct recorded_dq seen)
{
    struct chip *chip = start->chip;
    bool is_first = start->in_unknown_command && start->write_may_be_data && !start->has_read;
    start->write_was_rejected = false;
    start->tail_writes = start->writes ? 0 : start->tail_writes;
    start->has_read = true;
    if (start->writes > 0)
        leave_buffer(start);
    if (!is_first)
        return false;
    struct standing standing = nor_chip_standing(chip, nor_chip_die_at(chip, read->address));
    if (!standing.command ||
        (standing.awaits_poll && !standing.is_streaming && seen.value & NOR_DQ7))
        return false;
    nor_replayed_drop_command(chip);
    start->open_writes = 0;
    return true;
}

/* ---- Writes ---- */

/* The length of a command with this first code that needs bypass mode or a running operation. */
static unsigned writes_in_unknown_state(const struct chip *chip, uint8_t code)
{
    switch (code) {
    case 0xA0: /* program */
    case 0x80: /* erase */
    case 0x90: /* leave bypass */
        return 2;
    case 0x25: /* write to buffer */
        return 3 + chip->part->buffer_bytes;
    case SUSPEND:
    case AMD_RESUME: /* or add a sector */
    case INTEL_RESUME:
        return 1;
    default:
        return 0;
    }
}

bool nor_start_may_explain(const struct unknown_start *start, enum message_id id)
{
    if (id == ID_MISWIRED)
        return start->may_be_in_buffer && start->chip->wiring.was_selected;
    if (id == ID_BUFFER_RANGE)
        return start->may_be_in_buffer && start->write_may_be_data;
    /* A valid first write and then a bad one cannot be the tail of an earlier command. */
    bool start_was_recorded = id == ID_BAD_SEQUENCE && start->open_writes == 1 &&
                              !start->command_may_be_data &&
                              !nor_chip_has_status_register(start->chip);
    bool may_be_tail =
        start->tail_writes > 0 || (id == ID_BAD_SEQUENCE && start->write_may_be_data);
    return nor_is_rejection(id) &&
           (start->write_ends_hidden_state ||
            (start->in_unknown_command && !start_was_recorded && may_be_tail));
}

void nor_start_on_event(void *context, const struct event *event)
{
    struct unknown_start *start = context;
    const struct operation_info *operation = event->operation;
    if (event->kind == EVENT_WRITE_REJECTED && nor_start_may_explain(start, event->id))
        start->write_was_rejected = true;
    if (event->kind == EVENT_OPERATION_REFUSED && start->may_be_in_buffer &&
        start->write_may_be_data)
        start->write_was_rejected = true;
    if (event->kind == EVENT_OPERATION_STARTED) {
        start->has_started_work = true;
        start->work_may_be_false = start->write_may_be_data;
        if (nor_is_erase(operation->kind) && !start->write_may_be_data)
            start->die_may_be_suspended[operation->die] = false;
    }
    if (event->kind == EVENT_OPERATION_ENDED && start->work_may_be_false)
        nor_inferred_forget(start->inferred,
                            "a command that was only partly recorded may have changed it");
}

/* Whether the model has no use for the write, which a state from before the start would have. */
static bool ends_hidden_state(const struct unknown_start *start, const struct write *write)
{
    struct chip *chip = start->chip;
    unsigned die = nor_chip_die_at(chip, write->address);
    uint8_t code = write->data & 0xFF;
    if (nor_chip_standing(chip, die).command || nor_replayed_is_suspended(chip, write->address))
        return false;
    if (code == (nor_chip_has_status_register(chip) ? INTEL_RESUME : AMD_RESUME))
        return start->die_may_be_suspended[die] && !nor_chip_suspended_operation(chip, die) &&
               !nor_replayed_has_just_begun(chip, write->address, write->end_ps);
    if (code == SUSPEND)
        return bank_at(start, write->address)->may_be_busy &&
               !nor_replayed_is_working(chip, write->address);
    return code == EXIT_SECURED_SILICON && start->may_be_in_secured_silicon &&
           (start->last_write.data & 0xFF) == AUTOSELECT &&
           nor_chip_read(chip, write->address, true).source == SOURCE_ID;
}

/* The data of a write buffer goes to one address after another, before anything is read. */
static bool continues_buffer(const struct unknown_start *start, const struct write *write)
{
    return start->in_unknown_command && start->chip->part->buffer_bytes && !start->has_read &&
           start->writes > 0 && start->write_may_be_data &&
           write->start_ps - start->last_write.end_ps < LONGEST_PAUSE_IN_BUFFER_PS &&
           write->address == start->last_write.address + (write->byte_wide ? 1 : 2);
}

/* The first write was the data of a program, if the host waits and then asks for the array. */
static bool follows_wait(const struct unknown_start *start, const struct write *write)
{
    return start->write_may_be_data && nor_chip_has_status_register(start->chip) &&
           (write->data & 0xFF) == READ_ARRAY &&
           write->start_ps - start->last_write.end_ps >= LONGEST_PAUSE_IN_BUFFER_PS;
}

bool nor_start_before_write(struct unknown_start *start, const struct write *write)
{
    struct chip *chip = start->chip;
    bool is_first = start->writes == 0 && !start->has_read;
    bool is_buffer_data = continues_buffer(start, write);
    bool is_in_command = nor_chip_standing(chip, nor_chip_die_at(chip, write->address)).command;
    bool has_register = nor_chip_has_status_register(chip);
    if (is_in_command && (is_buffer_data || follows_wait(start, write)))
        nor_replayed_drop_command(chip);
    if (!is_in_command)
        start->command_may_be_data = start->write_was_rejected;
    /* A write that comes after a rejected one may be data that only looks like a command. */
    bool follows_doubt = start->write_was_rejected || is_buffer_data ||
                         (has_register && start->write_may_be_data && is_in_command);
    start->write_may_be_data = start->in_unknown_command && (is_first || follows_doubt);
    start->write_ends_hidden_state = ends_hidden_state(start, write);
    unsigned needed_writes = writes_in_unknown_state(chip, write->data & 0xFF);
    if (start->in_unknown_command && start->tail_writes < needed_writes)
        start->tail_writes = needed_writes;
    start->has_started_work = false;
    start->write_was_rejected = is_buffer_data;
    return !is_buffer_data;
}

/* With a status register, these commands leave the partition showing what it did. */
static bool sets_read_mode(const struct unknown_start *start, const struct write *write)
{
    uint8_t code = write->data & 0xFF;
    return !nor_chip_has_status_register(start->chip) || start->open_writes > 0 ||
           (code != CLEAR_STATUS && code != SUSPEND && code != INTEL_RESUME);
}

static void take_whole_command(struct unknown_start *start, const struct write *write)
{
    start->in_unknown_command = false;
    if (sets_read_mode(start, write))
        set_partition(start, write->address, false);
}

/* A resumed operation may be in any bank of the die. */
static void doubt_die(struct unknown_start *start, uint32_t address)
{
    uint32_t die_bytes = nor_chip_die_bytes(start->chip), first = address - address % die_bytes;
    for (uint32_t at = first; at < first + die_bytes; at += nor_chip_partition_bytes(start->chip))
        set_partition(start, at, true);
    memset(start->may_be_suspended, true, start->chip->geometry.sectors);
}

void nor_start_after_write(struct unknown_start *start, const struct write *write,
                           enum write_result result)
{
    bool is_complete = result == WRITE_COMPLETES_COMMAND;
    /* The last write of a command whose unlock cycles were cut off is no probe that has failed. */
    if (start->write_was_rejected && !start->has_read && start->writes < UNLOCK_WRITES)
        start->chip->probe = (struct probe){0};
    /* A sequence that the model saw break has left errors in its status register. */
    if (start->write_was_rejected && start->in_unknown_command && start->open_writes > 0 &&
        nor_chip_has_status_register(start->chip))
        nor_replayed_drop_command(start->chip);
    if (start->write_was_rejected || start->write_ends_hidden_state) {
        nor_inferred_forget(start->inferred,
                            "a command that was only partly recorded may have changed it");
        doubt_die(start, write->address);
        start->may_be_in_secured_silicon &=
            start->in_unknown_command || (write->data & 0xFF) != EXIT_SECURED_SILICON;
    } else if (is_complete) {
        for (unsigned bank = 0; bank < banks_in_partition(start->chip); bank++)
            if (!start->has_started_work)
                forget_table_reads(start, partition_at(start, write->address) + bank);
        if (!start->write_may_be_data)
            take_whole_command(start, write);
    }
    start->write_ends_hidden_state = false;
    start->writes++;
    start->last_write = *write;
    start->tail_writes -= start->tail_writes > 0;
    if (start->tail_writes == 0 || !start->in_unknown_command)
        leave_buffer(start);
    start->open_writes = start->write_was_rejected || is_complete ? 0 : start->open_writes + 1;
}
