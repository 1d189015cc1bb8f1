/*
 * The clock of an embedded algorithm. An operation has an amount of work, which passes only while
 * it runs. A suspend takes effect after a latency, and keeps the rest of the work for the resume.
 *
 *     idle -> running -> suspending -> suspended -> running -> idle, or failed
 *
 * Work that ends within the latency simply ends. Cells change at the end, not along the way.
 *
 * An injected power cut is a point in the work, and not in time. It therefore waits while the
 * operation is suspended, and never comes if the operation is interrupted first.
 */
#include "chip/command_set.h"

/* Datasheets give no minimum. This is still long enough for RY/BY# to fall, and to be seen low. */
#define SHORTEST_OPERATION_PS NOR_US

static uint64_t speedup_of(const struct chip *chip, const struct operation *operation)
{
    return nor_is_erase(operation->info.kind) ? chip->behaviour.erase_speedup
                                              : chip->behaviour.program_speedup;
}

/* Keeps what a host's time-out is judged by. */
static void time_host(const struct chip *chip, struct operation *operation, enum event_kind kind)
{
    struct operation_info *info = &operation->info;
    if (kind == EVENT_OPERATION_STARTED || kind == EVENT_OPERATION_EXTENDED) {
        info->speedup = speedup_of(chip, operation);
        info->started_ps = nor_chip_now(chip);
        info->allowed_ps = info->maximum_ps / (int64_t)info->speedup;
        if (info->kind == OPERATION_SECTOR_ERASE)
            info->allowed_ps += chip->part->times.erase_window_ps;
    } else if (kind == EVENT_OPERATION_SUSPENDED) {
        operation->suspend_ps = nor_chip_now(chip);
    } else if (kind == EVENT_OPERATION_RESUMED) {
        info->started_ps += nor_chip_now(chip) - operation->suspend_ps;
    }
}

void nor_operation_emit(struct chip *chip, struct operation *operation, enum event_kind kind)
{
    time_host(chip, operation, kind);
    if (!operation->is_dummy)
        nor_emit(chip, &(struct event){kind, .operation = &operation->info,
                                       .shows_failure = operation->phase == PHASE_FAILED});
}

static void plan_cut(struct operation *operation, unsigned percent)
{
    if (operation->cut != CUT_DURING || percent < operation->cut_percent)
        operation->cut_percent = percent;
    operation->cut = CUT_DURING;
}

bool nor_operation_take_fault(struct operation *operation, const struct fault *fault)
{
    enum fault_kind kind = fault->kind;
    if (kind == FAULT_PROGRAM_HANG || kind == FAULT_ERASE_HANG)
        operation->hangs = operation->info.is_made_to_hang = true;
    if (kind == FAULT_POWER_CUT)
        plan_cut(operation, fault->percent);
    else if (kind == FAULT_POWER_CUT_AFTER && operation->cut == CUT_NONE)
        operation->cut = CUT_AFTER;
    return !nor_fault_cuts_power(kind);
}

bool nor_failure_spoils_data(const struct chip *chip, const struct fault *fault)
{
    return !fault->is_intact || nor_chip_has(chip, NOR_QUIRK_NO_DQ5);
}

void nor_operation_plan(const struct chip *chip, struct operation *operation, int64_t duration_ps)
{
    int64_t speedup = (int64_t)speedup_of(chip, operation);
    operation->work_ps = duration_ps / speedup;
    if (chip->behaviour.busy == BUSY_MINIMUM && !operation->fails)
        operation->work_ps = nor_earlier(operation->work_ps, SHORTEST_OPERATION_PS);
    operation->spare_ps =
        nor_chip_races(chip)
            ? nor_later(operation->info.maximum_ps / speedup - operation->work_ps, 0)
            : 0;
    operation->whole_work_ps = operation->work_ps;
    /* A hung operation has no end for the cut to wait for. */
    if (operation->cut == CUT_AFTER && operation->hangs)
        plan_cut(operation, FAULT_HALFWAY);
}

void nor_operation_run(struct chip *chip, struct operation *operation)
{
    if (operation->phase == PHASE_SUSPENDED)
        nor_operation_emit(chip, operation, EVENT_OPERATION_RESUMED);
    operation->phase = PHASE_RUNNING;
    operation->work_start_ps = nor_chip_now(chip);
}

void nor_control_start(struct chip *chip, struct machine *machine, enum operation_kind kind,
                       uint32_t address, struct duration duration)
{
    struct operation *control = &machine->control;
    *control =
        (struct operation){.info = {kind, .die = (unsigned)(machine - chip->machines),
                                    .first_byte = address, .maximum_ps = duration.maximum_ps}};
    nor_operation_emit(chip, control, EVENT_OPERATION_STARTED);
    nor_operation_plan(chip, control, nor_pick_time(chip, duration));
    nor_operation_run(chip, control);
}

void nor_operation_suspend(struct chip *chip, struct operation *operation, struct duration latency)
{
    operation->phase = PHASE_SUSPENDING;
    operation->suspend_ps = nor_chip_now(chip) + nor_pick_time(chip, latency);
}

/* Even an operation that is shorter than the least delay of its cut must not end before the cut. */
static int64_t work_end_ps(const struct operation *operation)
{
    bool never_ends = operation->hangs || operation->cut == CUT_DURING;
    return never_ends ? NOR_NEVER
                      : operation->work_start_ps + operation->work_ps + operation->spare_ps;
}

int64_t nor_operation_next_ps(const struct operation *operation)
{
    if (operation->phase == PHASE_SUSPENDING)
        return nor_earlier(work_end_ps(operation), operation->suspend_ps);
    return operation->phase == PHASE_RUNNING ? work_end_ps(operation) : NOR_NEVER;
}

/* The supply is off from the time of its cut, and so goes 1 ps sooner. */
double nor_operation_progress(const struct chip *chip, const struct operation *operation)
{
    int64_t left_ps = operation->work_ps;
    if (nor_operation_is_working(operation))
        left_ps -= nor_chip_now(chip) + 1 - operation->work_start_ps;
    if (left_ps <= 0 || operation->whole_work_ps == 0)
        return 1;
    return (double)(operation->whole_work_ps - left_ps) / (double)operation->whole_work_ps;
}

bool nor_operation_awaits_poll(const struct chip *chip, const struct operation *operation)
{
    return operation->spare_ps > 0 && nor_operation_is_working(operation) &&
           nor_chip_now(chip) >= work_end_ps(operation) - operation->spare_ps;
}

void nor_operation_end_at(struct operation *operation, int64_t end_ps)
{
    operation->hangs = false;
    operation->cut = operation->cut == CUT_DURING ? CUT_NONE : operation->cut;
    operation->work_ps = end_ps - operation->work_start_ps;
    operation->spare_ps = 0;
}

/* A cut waits for longer than the glitch filter, so that the bus has no write undecided by then. */
static int64_t least_cut_delay_ps(const struct chip *chip)
{
    return 2 * chip->part->times.glitch_ps + NOR_NS;
}

int64_t nor_operation_cut_ps(const struct chip *chip, const struct operation *operation)
{
    if (operation->cut != CUT_DURING || !nor_operation_is_working(operation))
        return NOR_NEVER;
    int64_t whole_ps = operation->whole_work_ps;
    int64_t percent = operation->cut_percent;
    int64_t at_cut_ps = whole_ps / 100 * percent + whole_ps % 100 * percent / 100;
    return operation->work_start_ps +
           nor_later(at_cut_ps - (whole_ps - operation->work_ps), least_cut_delay_ps(chip));
}

bool nor_operation_run_timer(struct chip *chip, struct operation *operation)
{
    int64_t now_ps = nor_chip_now(chip);
    bool is_done = now_ps >= work_end_ps(operation);
    operation->work_ps -= now_ps - operation->work_start_ps;
    operation->phase = is_done ? PHASE_IDLE : PHASE_SUSPENDED;
    if (!is_done)
        nor_operation_emit(chip, operation, EVENT_OPERATION_SUSPENDED);
    else if (operation->cut == CUT_AFTER)
        chip->cut_after_ps = now_ps + least_cut_delay_ps(chip);
    return is_done;
}

void nor_operation_stop(struct chip *chip, struct operation *operation)
{
    if (nor_operation_is_unfinished(operation))
        nor_operation_emit(chip, operation, EVENT_OPERATION_INTERRUPTED);
    operation->phase = PHASE_IDLE;
}
