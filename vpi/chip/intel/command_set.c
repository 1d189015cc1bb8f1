/* The Intel command set as the chip sees it: life cycle, state, timers, RP#, VPP and WP#. */
#include "chip/intel/intel.h"

#include <stdlib.h>

_Static_assert((int)INTEL_COVER_END <= (int)COVER_POINT_COUNT, "coverage has room for every point");
_Static_assert(NOR_MOST_DIES *OTP_ROOM <= NOR_STATE_HIDDEN_ROM_WORDS, "state files hold every die");

/* Gives every register its value after a reset. */
static void reset_die(struct chip *chip, unsigned index)
{
    uint32_t base = index * chip->intel->die_bytes;
    unsigned first = nor_sector_at(&chip->geometry, base);
    chip->intel->dies[index] = (struct die){
        .base = base,
        .first_sector = first,
        .sectors = nor_sector_at(&chip->geometry, base + chip->intel->die_bytes - 1) + 1 - first,
        .otp = &chip->nonvolatile.security->hidden_rom[(size_t)index * OTP_ROOM],
        .driver_control = DRIVER_CONTROL_AT_RESET,
        .machine = &chip->machines[index],
        .pulse_end_ps = NOR_NEVER,
    };
}

static void reset_registers(struct chip *chip)
{
    struct intel *intel = chip->intel;
    for (unsigned index = 0; index < chip->dies; index++)
        reset_die(chip, index);
    for (uint32_t address = 0; address < chip->part->size_bytes; address += intel->partition_bytes)
        *nor_intel_partition_at(chip, address) = (struct partition){
            .die = &intel->dies[address / intel->die_bytes], .latch.warn_ps = NOR_NEVER};
    intel->addressed = intel->partitions;
    nor_intel_reset_read_configuration(chip);
    nor_intel_reset_locks(chip);
}

static bool init(struct chip *chip)
{
    unsigned partitions = nor_part_partitions(chip->part);
    struct intel *intel = chip->intel =
        calloc(1, sizeof *intel + partitions * sizeof *intel->partitions);
    if (!intel)
        return false;
    intel->locks = calloc(chip->geometry.sectors, sizeof *intel->locks);
    if (!intel->locks)
        return false;
    intel->dies_end = intel->dies + chip->dies;
    intel->die_bytes = chip->part->size_bytes / chip->dies;
    intel->partition_count = partitions;
    intel->partition_bytes = chip->part->size_bytes / partitions;
    reset_registers(chip);
    return true;
}

static void release(struct chip *chip)
{
    if (chip->intel)
        free(chip->intel->locks);
    free(chip->intel);
}

static void finish(struct chip *chip)
{
    for (unsigned i = 0; i < chip->intel->partition_count; i++)
        nor_intel_end_status_reads(chip, &chip->intel->partitions[i], NULL);
}

/* ---- State and time ---- */

static enum intel_point busy_state(const struct die *die)
{
    const struct machine *machine = die->machine;
    const struct operation *program = &machine->program.operation;
    enum phase erase = machine->erase.operation.phase;
    if (program->phase == PHASE_SUSPENDING || erase == PHASE_SUSPENDING)
        return INTEL_STATE_SUSPENDING;
    if (die->step == STEP_FACTORY_DATA)
        return INTEL_STATE_FACTORY_PROGRAM;
    if (nor_intel_is_checking(die))
        return INTEL_STATE_BLANK_CHECK;
    if (machine->control.phase == PHASE_RUNNING)
        return nor_is_erase(machine->control.info.kind) ? INTEL_STATE_CLEAR_LOCKS
                                                        : INTEL_STATE_SET_LOCK;
    if (erase != PHASE_IDLE)
        return erase == PHASE_SUSPENDED ? INTEL_STATE_PROGRAM_IN_SUSPEND : INTEL_STATE_ERASE;
    if (program->info.kind == OPERATION_OTP_PROGRAM)
        return INTEL_STATE_OTP_PROGRAM;
    return program->info.kind == OPERATION_PROGRAM ? INTEL_STATE_PROGRAM
                                                   : INTEL_STATE_BUFFER_PROGRAM;
}

static enum intel_point ready_state(const struct partition *partition)
{
    const struct die *die = partition->die;
    bool erase_suspended = nor_intel_is_suspended(&die->machine->erase.operation);
    if (die->step == STEP_FACTORY_DATA)
        return INTEL_STATE_FACTORY_LOADING;
    if (die->step != STEP_COMMAND && die->setup->handler == nor_intel_confirm_buffer)
        return INTEL_STATE_LOADING;
    if (partition->mode == MODE_IDENTIFIER || partition->mode == MODE_QUERY)
        return partition->mode == MODE_QUERY ? INTEL_STATE_QUERY : INTEL_STATE_IDENTIFIER;
    if (partition->mode == MODE_STATUS && die->errors)
        return INTEL_STATE_ERROR;
    if (nor_intel_is_suspended(&die->machine->program.operation))
        return erase_suspended ? INTEL_STATE_BOTH_SUSPENDED : INTEL_STATE_PROGRAM_SUSPENDED;
    if (erase_suspended)
        return INTEL_STATE_ERASE_SUSPENDED;
    return partition->mode == MODE_STATUS ? INTEL_STATE_STATUS : INTEL_STATE_READ;
}

/* The state is that of a busy die, or else of the partition that was last written to. */
static enum intel_point present_state(const struct chip *chip)
{
    if (chip->conditions.off)
        return INTEL_STATE_OFF;
    if (chip->abort_end_ps != NOR_NEVER)
        return INTEL_STATE_ABORTING;
    if (chip->conditions.reset)
        return INTEL_STATE_RESET;
    const struct die *shown = chip->intel->addressed->die;
    for (struct die *die = chip->intel->dies; die < chip->intel->dies_end; die++)
        if (!nor_intel_is_busy(shown) && nor_intel_is_busy(die))
            shown = die;
    return nor_intel_is_busy(shown) ? busy_state(shown) : ready_state(chip->intel->addressed);
}

static void add_die(struct activity *activity, const struct die *die)
{
    bool busy = nor_intel_is_busy(die);
    activity->busy |= busy;
    activity->pulls_ready_low |= (busy && !die->sts_code) || die->pulse_end_ps != NOR_NEVER;
    activity->reads_give_array &=
        !die->ids_hide_array && nor_intel_status(die) == (SR_READY | die->errors);
    activity->next_ps =
        nor_earlier(activity->next_ps, nor_earlier(nor_intel_next_ps(die), die->pulse_end_ps));
}

static void add_partition(struct activity *activity, const struct partition *partition)
{
    activity->reads_give_array &= partition->mode == MODE_ARRAY;
    activity->next_ps = nor_earlier(activity->next_ps, partition->latch.warn_ps);
}

static struct activity update(struct chip *chip)
{
    unsigned point = present_state(chip);
    bool aborting = chip->abort_end_ps != NOR_NEVER;
    struct activity activity = {
        .label = nor_intel_describe_point(point).name,
        .point = point,
        .busy = aborting,
        .pulls_ready_low = aborting,
        .reads_give_array = true, /* while it aborts, tPHQV keeps DQ invalid */
        .next_ps = chip->abort_end_ps,
    };
    for (const struct die *die = chip->intel->dies; die < chip->intel->dies_end; die++)
        add_die(&activity, die);
    for (unsigned i = 0; i < chip->intel->partition_count; i++)
        add_partition(&activity, &chip->intel->partitions[i]);
    activity.tracks_reads = !activity.reads_give_array;
    return activity;
}

static void run_timer(struct chip *chip)
{
    int64_t now_ps = nor_chip_now(chip);
    if (now_ps >= chip->abort_end_ps)
        chip->abort_end_ps = NOR_NEVER;
    for (struct die *die = chip->intel->dies; die < chip->intel->dies_end; die++) {
        if (now_ps >= die->pulse_end_ps)
            die->pulse_end_ps = NOR_NEVER;
        if (now_ps >= nor_intel_next_ps(die))
            nor_intel_run_machine(chip, die);
    }
    for (unsigned i = 0; i < chip->intel->partition_count; i++)
        nor_intel_watch_latch(chip, &chip->intel->partitions[i]);
}

/* ---- RP#, power, VPP and WP# ---- */

/*
 * Section 8.3.1 has STS low in a reset only if an operation was running. A suspended one is
 * therefore lost at once, and needs only the short tPLPH.
 */
static bool stop_everything(struct chip *chip, const char *cause, enum point point)
{
    bool was_working = false;
    for (struct die *die = chip->intel->dies; die < chip->intel->dies_end; die++) {
        was_working |= nor_intel_is_busy(die);
        if (nor_intel_interrupt(chip, die, cause))
            nor_cover(chip, point);
    }
    reset_registers(chip);
    return was_working;
}

/* VPP has no bearing on a blank check. */
static void abort_for_vpp(struct chip *chip, struct die *die)
{
    struct phrase cause = nor_phrase("%s low", nor_part_vpp_name(chip->part));
    uint16_t errors = nor_intel_is_checking(die) ? 0 : nor_intel_interrupt(chip, die, cause.text);
    if (!errors)
        return;
    die->errors |= SR_VPEN_ERROR | errors;
    nor_cover(chip, nor_chip_has(chip, NOR_HAS_VPP) ? INTEL_COVER_VPP_INTERRUPTS
                                                    : INTEL_COVER_VPEN_INTERRUPTS);
}

/*
 * The G18's section on suspends: WP# must stay as it is, or the operation aborts. It names no
 * status for that. WP# governs the locks, so the model sets SR1 beside SR4 or SR5.
 */
static void abort_for_wp(struct chip *chip, struct die *die)
{
    if (nor_intel_is_suspended(&die->machine->erase.operation) ||
        nor_intel_is_suspended(&die->machine->program.operation))
        die->errors |=
            SR_LOCKED_ERROR | nor_intel_interrupt(chip, die, "a change of WP# in a suspend");
}

static void on_conditions(struct chip *chip, struct conditions was)
{
    struct conditions now = chip->conditions;
    for (struct die *die = chip->intel->dies; die < chip->intel->dies_end; die++) {
        nor_intel_check_factory_voltage(chip, die);
        if (now.vpp_low && !was.vpp_low)
            abort_for_vpp(chip, die);
        if (now.wp_low != was.wp_low && nor_chip_has(chip, NOR_HAS_INSTANT_LOCKS))
            abort_for_wp(chip, die);
    }
    for (unsigned i = 0; i < chip->intel->partition_count; i++)
        nor_intel_watch_latch(chip, &chip->intel->partitions[i]);
}

static uint32_t page_bytes(const struct chip *chip, uint32_t address)
{
    return chip->part->page_bytes << nor_intel_partition_at(chip, address)->die->long_pages;
}

static bool is_protected(const struct chip *chip, unsigned sector)
{
    return nor_intel_is_locked(chip, sector) || chip->conditions.vpp_low;
}

/* ---- What the host is doing ---- */

/* A host may go on using the other partitions, and has not given up for choosing their mode. */
static enum busy_write classify_busy_write(const struct chip *chip, const struct write *write)
{
    const struct partition *partition = nor_intel_partition_at(chip, write->address);
    bool is_elsewhere = nor_intel_is_busy(partition->die) && !nor_intel_works_in(chip, partition);
    switch (write->data & 0xFF) {
    case 0x70: /* read status */
    case 0xB0: /* suspend */
    case 0xD0: /* resume */
    case 0xE8: /* ask whether the write buffer is free */
        return BUSY_WRITE_WAITS;
    case 0x50: /* clear status */
        return BUSY_WRITE_RESETS;
    case 0xFF: /* read array */
        return is_elsewhere ? BUSY_WRITE_WAITS : BUSY_WRITE_RESETS;
    case 0x90: /* read identifier */
    case 0x98: /* CFI query */
        return is_elsewhere ? BUSY_WRITE_WAITS : BUSY_WRITE_MOVES_ON;
    default:
        return BUSY_WRITE_MOVES_ON;
    }
}

static struct standing standing(const struct chip *chip, unsigned index)
{
    const struct die *die = &chip->intel->dies[index];
    struct standing found = {0};
    if (die->step == STEP_FACTORY_DATA)
        return (struct standing){die->setup->name, .awaits_poll = true, .is_streaming = true};
    if (die->step != STEP_COMMAND)
        return (struct standing){die->setup->setup_label,
                                 .awaits_poll = die->step == STEP_BUFFER_COUNT};
    for (unsigned i = 0; i < chip->intel->partition_count; i++) {
        const struct partition *partition = &chip->intel->partitions[i];
        if (partition->die == die &&
            (partition->mode == MODE_IDENTIFIER || partition->mode == MODE_QUERY))
            found.mode = nor_intel_describe_point(ready_state(partition)).name;
    }
    return found;
}

const struct command_set nor_intel_command_set = {
    .sector_name = "block",
    .has_status_register = true,
    .init = init,
    .free = release,
    .manufacture = nor_intel_manufacture_otp,
    .power_up = reset_registers,
    .finish = finish,
    .update = update,
    .run_timer = run_timer,
    .stop = stop_everything,
    .on_conditions = on_conditions,
    .bits_used = nor_intel_bits_used,
    .write = nor_intel_write,
    .list_signatures = nor_intel_list_signatures,
    .read = nor_intel_read,
    .on_sample = nor_intel_on_sample,
    .track_read = nor_intel_track_read,
    .page_bytes = page_bytes,
    .configuration_word = nor_intel_configuration_word,
    .classify_busy_write = classify_busy_write,
    .standing = standing,
    .has_register_at = nor_intel_has_otp_at,
    .forget_locks = nor_intel_forget_locks,
    .set_errors = nor_intel_set_errors,
    .was_read = nor_intel_was_read,
    .is_protected = is_protected,
    .decode_status = nor_intel_decode_status,
    .point_end = INTEL_COVER_END,
    .describe_point = nor_intel_describe_point,
};
