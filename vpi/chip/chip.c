/*
 * The entry points of a chip. Each one sets the chip's time, passes the call on to the command set,
 * and then has nor_chip_update work out what the bus needs to know.
 */
#include "chip/chip.h"

#include "chip/command_set.h"
#include "chip/replay_hooks.h"
#include "parts/format.h"

#include <stdlib.h>

static bool init_nonvolatile(struct chip *chip)
{
    nor_state *state = &chip->nonvolatile;
    unsigned sectors = chip->geometry.sectors;
    *state = (nor_state){
        .chip = chip->part->chip,
        .size_bytes = chip->part->size_bytes,
        .sectors = sectors,
        .protection = calloc(sectors, sizeof *state->protection),
        .erase_counts = calloc(sectors, sizeof *state->erase_counts),
    };
    nor_state_clear_security(state);
    return state->protection && state->erase_counts;
}

static bool init_machines(struct chip *chip)
{
    unsigned dies = nor_part_dies(chip->part);
    unsigned capacity = chip->part->buffer_bytes ? chip->part->buffer_bytes : 1;
    chip->machines = calloc(dies, sizeof *chip->machines);
    while (chip->machines && chip->dies < dies) {
        unsigned die = chip->dies++;
        struct machine *machine = &chip->machines[die];
        machine->program.operation.info.die = machine->erase.operation.info.die = die;
        machine->program.capacity = capacity;
        machine->program.buffer = calloc(capacity, sizeof *machine->program.buffer);
        machine->erase.roles = calloc(chip->geometry.sectors, sizeof *machine->erase.roles);
        machine->erase.selected = malloc(chip->geometry.sectors * sizeof *machine->erase.selected);
        if (!machine->program.buffer || !machine->erase.roles || !machine->erase.selected)
            return false;
    }
    return chip->machines != NULL;
}

bool nor_chip_init(struct chip *chip, const struct part *part, struct log *log)
{
    *chip = (struct chip){.part = part, .log = log};
    chip->pin_shift = nor_chip_has(chip, NOR_HAS_X16) ? 1 : 0;
    chip->command_set =
        nor_chip_has(chip, NOR_SET_INTEL) ? &nor_intel_command_set : &nor_amd_command_set;
    return nor_geometry_init(&chip->geometry, part) && init_nonvolatile(chip) &&
           nor_array_init(&chip->array, chip->part->size_bytes, log) && init_machines(chip) &&
           chip->command_set->init(chip);
}

void nor_chip_free(struct chip *chip)
{
    if (chip->command_set)
        chip->command_set->free(chip);
    for (unsigned die = 0; die < chip->dies; die++) {
        free(chip->machines[die].program.buffer);
        free(chip->machines[die].erase.roles);
        free(chip->machines[die].erase.selected);
    }
    free(chip->machines);
    nor_array_free(&chip->array);
    free(chip->nonvolatile.protection);
    free(chip->nonvolatile.erase_counts);
    nor_geometry_free(&chip->geometry);
}

void nor_chip_listen(struct chip *chip, struct listener *listener)
{
    listener->next = chip->listeners;
    chip->listeners = listener;
}

void nor_chip_manufacture(struct chip *chip, const struct behaviour *behaviour)
{
    chip->behaviour = *behaviour;
    chip->command_set->manufacture(chip);
}

bool nor_chip_sector_is_protected(const struct chip *chip, unsigned sector)
{
    return chip->command_set->is_protected(chip, sector);
}

const char *nor_chip_pending_change(const struct chip *chip, uint32_t address, uint32_t count)
{
    for (unsigned die = 0; die < chip->dies; die++) {
        if (nor_program_changes(&chip->machines[die].program, address, count))
            return "programmed";
        if (nor_erase_changes(chip, &chip->machines[die].erase, address, count))
            return "erased";
    }
    return NULL;
}

const struct operation_info *nor_chip_running_operation(const struct chip *chip, unsigned die)
{
    const struct operation *operation = nor_machine_operation(&chip->machines[die]);
    bool runs = operation && operation->phase != PHASE_SUSPENDED && !operation->is_dummy;
    return runs ? &operation->info : NULL;
}

const struct operation_info *nor_chip_suspended_operation(const struct chip *chip, unsigned die)
{
    const struct operation *operation = nor_machine_operation(&chip->machines[die]);
    return operation && operation->phase == PHASE_SUSPENDED ? &operation->info : NULL;
}

int64_t nor_chip_repeated_poll_ps(const struct chip *chip, unsigned die)
{
    return chip->machines[die].repeated_poll_ps;
}

bool nor_chip_takes_faults(const struct chip *chip, const struct operation_info *operation)
{
    return operation != &chip->machines[operation->die].control.info;
}

struct phrase nor_chip_describe_operation(const struct chip *chip,
                                          const struct operation_info *operation)
{
    static const char *const names[] = {
        [OPERATION_NONE] = "a command",
        [OPERATION_PROGRAM] = "the program",
        [OPERATION_BUFFER_PROGRAM] = "the buffer program",
        [OPERATION_OTP_PROGRAM] = "the program of one-time data",
        [OPERATION_PROTECT] = "the program of a protection bit",
        [OPERATION_UNPROTECT] = "the erase of the protection bits",
        [OPERATION_FACTORY_SETUP] = "the setup of the factory program",
        [OPERATION_BLANK_CHECK] = "the blank check",
        [OPERATION_SECTOR_ERASE] = "the erase",
        [OPERATION_BLOCK_ERASE] = "the block erase",
        [OPERATION_CHIP_ERASE] = "the chip erase",
    };
    const char *name = names[operation->kind];
    if (operation->byte_count == 0 || operation->kind == OPERATION_CHIP_ERASE)
        return nor_phrase("%s", name);
    if (!nor_is_erase(operation->kind) || operation->kind == OPERATION_BLOCK_ERASE)
        return nor_phrase("%s at byte address 0x%X", name, (unsigned)operation->first_byte);
    unsigned first = nor_sector_at(&chip->geometry, operation->first_byte);
    bool is_one = operation->byte_count == nor_sector_bytes(&chip->geometry, first);
    return nor_phrase("%s of %s%s", name, nor_chip_describe_sector(chip, first).text,
                      is_one ? "" : " and others");
}

struct standing nor_chip_standing(const struct chip *chip, unsigned die)
{
    return chip->command_set->standing(chip, die);
}

enum busy_write nor_chip_classify_busy_write(const struct chip *chip, const struct write *write)
{
    return chip->command_set->classify_busy_write(chip, write);
}

uint32_t nor_chip_table_words(const struct chip *chip)
{
    unsigned length = nor_cfi_length(chip->part->cfi);
    return length == NOR_SHORT_CFI_ENTRIES ? 2 * length : length;
}

bool nor_chip_has_register_at(const struct chip *chip, uint32_t address)
{
    return chip->command_set->has_register_at && chip->command_set->has_register_at(chip, address);
}

uint16_t nor_chip_configuration_word(const struct chip *chip, unsigned latency_count)
{
    return chip->command_set->configuration_word(chip->part, latency_count);
}

/* A host is right to reset a chip that has hung for longer than the datasheet allows. */
static bool is_overdue(const struct chip *chip)
{
    for (unsigned die = 0; die < chip->dies; die++) {
        const struct operation *operation = nor_machine_operation(&chip->machines[die]);
        if (operation && operation->hangs && nor_operation_is_working(operation) &&
            nor_chip_now(chip) - operation->info.started_ps >= operation->info.allowed_ps)
            return true;
    }
    return false;
}

static void enter_state(struct chip *chip, const struct activity *activity, enum event_kind kind)
{
    chip->state_label = activity->label;
    chip->state_point = activity->point;
    nor_emit(chip, &(struct event){kind, .point = activity->point, .label = activity->label});
}

void nor_chip_power_up(struct chip *chip)
{
    chip->abort_end_ps = chip->cut_after_ps = NOR_NEVER;
    for (unsigned die = 0; die < chip->dies; die++) {
        chip->machines[die].toggles = 0;
        chip->machines[die].control.phase = PHASE_IDLE;
        nor_program_prepare(&chip->machines[die].program, OPERATION_NONE, false);
        nor_erase_clear(chip, &chip->machines[die].erase);
    }
    chip->command_set->power_up(chip);
    struct activity activity = chip->command_set->update(chip);
    enter_state(chip, &activity, EVENT_INITIALISED);
    nor_chip_update(chip);
}

/* The fault `clear` also withdraws a cut that an operation has already been given. */
static void update_power_cut(struct chip *chip)
{
    if (chip->faults.were_cleared || chip->conditions.off)
        chip->cut_after_ps = NOR_NEVER;
    chip->power_cut_ps = chip->cut_after_ps;
    if (chip->faults.count > 0 && !chip->conditions.off)
        chip->power_cut_ps = nor_earlier(chip->power_cut_ps,
                                         nor_faults_next_cut_ps(&chip->faults, chip->powered_ps));
    for (unsigned die = 0; die < chip->dies; die++) {
        struct operation *program = &chip->machines[die].program.operation;
        struct operation *erase = &chip->machines[die].erase.operation;
        if (chip->faults.were_cleared)
            program->cut = erase->cut = CUT_NONE;
        chip->power_cut_ps = nor_earlier(chip->power_cut_ps, nor_operation_cut_ps(chip, program));
        chip->power_cut_ps = nor_earlier(chip->power_cut_ps, nor_operation_cut_ps(chip, erase));
    }
    chip->faults.were_cleared = false;
}

void nor_chip_update(struct chip *chip)
{
    update_power_cut(chip);
    struct activity activity = chip->command_set->update(chip);
    if (activity.point != chip->state_point)
        enter_state(chip, &activity, EVENT_STATE_ENTERED);
    chip->busy = activity.busy;
    chip->pulls_ready_low = activity.pulls_ready_low;
    chip->is_powered_down = activity.is_powered_down;
    chip->tracks_reads = activity.tracks_reads;
    chip->needs_every_read =
        activity.needs_every_read || chip->hooks || nor_faults_await_read(&chip->faults);
    chip->reads_give_array = activity.reads_give_array && chip->faults.count == 0 && !chip->hooks;
    chip->next_ps = nor_earlier(activity.next_ps, chip->power_cut_ps);
}

void nor_chip_finish(struct chip *chip, int64_t time_ps)
{
    chip->origin.time_ps = time_ps;
    chip->command_set->finish(chip);
    nor_emit(chip, &(struct event){.kind = EVENT_RUN_ENDED});
}

/* ---- For the bus ---- */

void nor_chip_run_timer(struct chip *chip)
{
    chip->origin.time_ps = chip->next_ps;
    chip->command_set->run_timer(chip);
    nor_chip_update(chip);
}

bool nor_chip_set_conditions(struct chip *chip, int64_t time_ps, struct conditions conditions,
                             int64_t recovery_ps)
{
    const struct command_set *set = chip->command_set;
    struct conditions previous = chip->conditions;
    bool aborted = false;
    chip->origin.time_ps = time_ps;
    chip->conditions = conditions;
    chip->origin.is_excused = is_overdue(chip);
    if (!conditions.off && previous.off)
        chip->powered_ps = time_ps;
    if (conditions.off && !previous.off) {
        if (nor_chip_power_cut_is_due(chip, time_ps) &&
            nor_faults_strike_cuts(&chip->faults, chip->power_cut_ps))
            nor_chip_report(chip, ID_FAULT, "injected fault power-cut switches the supply off");
        nor_emit(chip, &(struct event){.kind = EVENT_POWER_LOST});
        set->stop(chip, "power loss", COVER_POWER_INTERRUPTS);
        chip->abort_end_ps = NOR_NEVER;
    } else if (conditions.reset && !previous.reset) {
        nor_emit(chip, &(struct event){.kind = EVENT_RESET});
        aborted = set->stop(chip, nor_chip_reset_pin_name(chip), COVER_RESET_INTERRUPTS);
        chip->abort_end_ps = aborted ? time_ps + recovery_ps : chip->abort_end_ps;
    }
    chip->origin.is_excused = false;
    set->on_conditions(chip, previous);
    nor_chip_update(chip);
    return aborted;
}

bool nor_chip_is_in_command(const struct chip *chip)
{
    for (unsigned die = 0; die < chip->dies; die++)
        if (nor_chip_standing(chip, die).command)
            return true;
    return false;
}

bool nor_chip_is_in_chip_erase(const struct chip *chip)
{
    for (unsigned die = 0; die < chip->dies; die++) {
        const struct operation_info *operation = nor_chip_running_operation(chip, die);
        if (operation && operation->kind == OPERATION_CHIP_ERASE)
            return true;
    }
    return false;
}

struct used_bits nor_chip_bits_used(const struct chip *chip, const struct write *write)
{
    return chip->command_set->bits_used(chip, write);
}

enum write_result nor_chip_decode_write(struct chip *chip, const struct write *write)
{
    chip->origin = nor_write_origin(write);
    chip->origin.is_excused = chip->busy && is_overdue(chip) &&
                              nor_chip_classify_busy_write(chip, write) == BUSY_WRITE_RESETS;
    enum write_result result = chip->command_set->write(chip, write);
    nor_chip_update(chip);
    chip->origin = (struct origin){.time_ps = write->end_ps};
    return result;
}

enum write_result nor_chip_write(struct chip *chip, const struct write *write)
{
    return chip->hooks ? chip->hooks->on_write(chip->hooks->context, write)
                       : nor_chip_decode_write(chip, write);
}

void nor_chip_protect_by_vid(struct chip *chip, struct origin at, uint32_t address, bool vid_held)
{
    chip->origin = at;
    chip->command_set->protect_by_vid(chip, address, vid_held);
    chip->origin = (struct origin){.time_ps = at.time_ps};
}

struct reading nor_chip_read_any(const struct chip *chip, uint32_t address, bool byte_wide)
{
    return chip->command_set->read(chip, address, byte_wide);
}

uint32_t nor_chip_page_bytes(const struct chip *chip, uint32_t address)
{
    const struct command_set *set = chip->command_set;
    return set->page_bytes ? set->page_bytes(chip, address) : chip->part->page_bytes;
}

void nor_chip_track_read(struct chip *chip, int64_t time_ps, bool enabled, uint32_t address)
{
    chip->origin.time_ps = time_ps;
    if (chip->command_set->track_read(chip, enabled, address))
        nor_chip_update(chip);
}

void nor_chip_was_read(struct chip *chip, const struct read *read)
{
    struct cycle cycle = read->cycle;
    struct reading reading =
        chip->hooks ? chip->hooks->on_read(chip->hooks->context, read, &cycle) : read->reading;
    struct event event = {EVENT_DATA_SHOWN, .point = reading.point, .address = read->address,
                          .reading = reading, .may_be_captured = read->may_be_captured};
    if (nor_is_status(reading)) {
        event.kind = EVENT_STATUS_SHOWN;
        event.status = chip->command_set->decode_status(reading);
    }
    chip->origin = (struct origin){.time_ps = read->end_ps, .cycle = &cycle};
    nor_emit(chip, &event);
    nor_chip_note_read(chip, read->address, read->byte_wide, reading);
    chip->weak_reads += reading.source == SOURCE_UNDEFINED_CELLS;
    if (read->may_be_captured)
        chip->command_set->was_read(chip, read->address, reading);
    chip->origin.cycle = NULL;
}

/* A fault on a map is armed in every chip, and it need not change the data of them all. */
void nor_chip_note_read(struct chip *chip, uint32_t address, bool byte_wide, struct reading reading)
{
    if (chip->faults.count == 0 || reading.source != SOURCE_ARRAY)
        return;
    nor_faults_note_read(&chip->faults, address, byte_wide,
                         nor_array_location(&chip->array, address, byte_wide),
                         chip->behaviour.has_neighbours);
}

void nor_chip_was_sampled(struct chip *chip, int64_t time_ps, const struct read *read)
{
    struct event event = {EVENT_SAMPLED, .address = read->address, .reading = read->reading,
                          .may_be_captured = true};
    if (nor_is_status(read->reading))
        event.status = chip->command_set->decode_status(read->reading);
    chip->origin = (struct origin){.time_ps = time_ps, .cycle = &read->cycle};
    nor_emit(chip, &event);
    chip->origin.cycle = NULL;
}

void nor_chip_on_sample(struct chip *chip, int64_t time_ps)
{
    chip->origin.time_ps = time_ps;
    if (chip->command_set->on_sample)
        chip->command_set->on_sample(chip);
}

void nor_chip_toggle(struct chip *chip, uint32_t address, uint16_t bits)
{
    chip->machines[nor_chip_die_at(chip, address)].toggles ^= bits;
    chip->status_reads++;
}

/* A part file may make DQ7 toggle, and that bit is not specified at every address. */
bool nor_chip_poll_may_repeat(const struct chip *chip, struct reading reading)
{
    return nor_is_status(reading) && chip->command_set->decode_status(reading) == SHOWS_BUSY &&
           !(reading.toggling & NOR_DQ7) && !chip->hooks;
}

/* Status is the same at either width. Its unspecified bits are drawn again with each toggle. */
void nor_chip_repeat_poll(struct chip *chip, uint32_t address, int64_t end_ps,
                          struct reading *reading)
{
    chip->origin.time_ps = chip->machines[nor_chip_die_at(chip, address)].repeated_poll_ps = end_ps;
    nor_cover(chip, reading->point);
    if (!reading->toggling)
        return;
    if (chip->behaviour.undefined == UNSPECIFIED_RANDOM)
        *reading = nor_chip_read_any(chip, address, false);
    else
        reading->value ^= reading->toggling;
    nor_chip_toggle(chip, address, reading->toggling);
}
