/* The DPI-C adapter: the functions that rtl-wrappers/norsim_dpi.vh imports. */
#include <string.h>

#include "base/inlining.h"
#include "device/adapter.h"
#include "sim/dpi.h"

#define LABEL_WORDS (NORSIM_LABEL_CHARS / 4)

#define CHECKPOINT_LINE                                                                            \
    "norsim: fatal: [checkpoint] the design was restored from a checkpoint, which does not hold "  \
    "the flash; start from time 0, and carry the contents over with +norsim.state=FILE"

/* The fields of the wrapper's `norsim_pins` and `norsim_outputs`. */
enum { PINS_DQ_SHIFT = 32, PINS_CONTROLS_SHIFT = 48 };
enum {
    OUT_ENABLE_SHIFT = 16,
    OUT_READY = 32,
    OUT_READY_ENABLE,
    OUT_VALID,
    OUT_CLK_MATTERS,
    OUT_REVISION_SHIFT
};

/*
 * ---- Wake-ups ----
 *
 * Each wake-up is a delay in norsim_stepper.v. The real length of a delay depends on the version
 * and on options: 5.006 with --flatten scales it by the top module's unit. The adapter therefore
 * measures it. The first wake-up asks for one tick, and for ten times as much whenever no time has
 * passed. A later wake-up that is late is fatal.
 */

/* A delay of up to this many ticks is still exact after it has been scaled as a real number. */
#define LONGEST_EXACT_DELAY_TICKS (UINT64_C(1) << 46)

/* Refuses a precision that is too coarse for the model. */
static void start_wakes(struct dpi_link *link, int precision)
{
    struct instance *instance = link->instance;
    double ticks_per_second = 1;
    for (int exponent = precision; exponent < 0; exponent++)
        ticks_per_second *= 10;
    link->seconds_per_tick = 1 / ticks_per_second;
    instance->longest_delay_ticks = 1;

    if (precision > NOR_PICOSECOND_EXPONENT)
        nor_instance_refuse(instance, "coarse-precision",
                            "the simulation's precision is 1e%d s, and the model needs 1 ps; end "
                            "--timescale-override in /1ps, or leave it out",
                            precision);
}

static void refuse_missed_wake(struct instance *instance, uint64_t due_tick)
{
    struct phrase due = nor_text_ns((int64_t)(due_tick / instance->ticks_per_ps));
    nor_instance_refuse(instance, "missed-wake-up",
                        "the simulator did not wake the model at %s, so its outputs are late; "
                        "stop at each nextTimeSlot(), or use norsim_clocked",
                        due.text);
}

/* nor_instance_step, with the delay in the stepper's seconds. `woken` is set for a wake-up. */
static double step_with_wakes(struct dpi_link *link, uint64_t now_tick, const norsim_pins *pins,
                              bool woken)
{
    struct instance *instance = link->instance;
    uint64_t due_tick = wakes_first(&instance->wakes);
    if (due_tick < now_tick)
        refuse_missed_wake(instance, due_tick);
    wakes_retire(&instance->wakes, now_tick);

    bool came_early = woken && !link->is_delay_measured && now_tick < due_tick;
    if (came_early) {
        link->seconds_per_tick *= 10;
    } else if (woken && !link->is_delay_measured) {
        link->is_delay_measured = true;
        instance->longest_delay_ticks =
            nor_verilator_wraps_delays() ? INT32_MAX : LONGEST_EXACT_DELAY_TICKS;
    }
    uint64_t delay_ticks = nor_instance_step(instance, now_tick, pins);
    return (double)(int64_t)(came_early ? 1 : delay_ticks) * link->seconds_per_tick;
}

/* ---- The imports ---- */

static const char *instance_path(void)
{
    const char *scope = nor_verilator_scope_name();
    return strncmp(scope, "TOP.", 4) == 0 ? scope + 4 : scope;
}

unsigned long long norsim_dpi_open(const char *package, const char *part, const char *image,
                                   const char *options, uint8_t clocked, long long period_ps)
{
    int precision = nor_verilator_precision();
    struct dpi_link *link =
        nor_contexts_open_link(&(struct wrapper){instance_path(), package, part, image, options,
                                                 clocked, period_ps, nor_ticks_per_ps(precision)});
    if (link && !clocked) {
        start_wakes(link, precision);
        nor_setup_checks_start(&link->setup_checks, strcmp(package, "any") != 0);
    }
    return link ? link->handle : 0;
}

void norsim_dpi_check_fit(unsigned long long handle, const char *package, int address_bits,
                          int data_bits)
{
    struct dpi_link *link = nor_dpi_link_find(handle);
    if (link)
        nor_wrapper_check_fit(link->instance, package, address_bits, data_bits);
}

static void refuse_checkpoint(void)
{
    if (!nor_verilator_has_stopped())
        nor_contexts_refuse(CHECKPOINT_LINE);
}

/* The handle is 0 after a failure that has been reported. */
static struct dpi_link *link_of(unsigned long long handle)
{
    struct dpi_link *link = nor_dpi_link_find(handle);
    if (!link && handle)
        refuse_checkpoint();
    return link;
}

/* A harness may install its handlers at any time, so they are looked at now and then. */
static void poll_signals(struct dpi_link *link)
{
    uint16_t steps = ++link->steps;
    if (nor_caught_signal || (steps & (steps - 1)) == 0)
        nor_contexts_check_signals();
}

static norsim_pins unpack_pins(uint64_t packed)
{
    return (norsim_pins){
        .address = (uint32_t)packed,
        .dq = (uint16_t)(packed >> PINS_DQ_SHIFT),
        .high = (uint16_t)(packed >> PINS_CONTROLS_SHIFT),
    };
}

static inline uint64_t pack_outputs(const struct instance *instance)
{
    const norsim_outputs *outputs = instance->outputs;
    return outputs->dq | (uint64_t)outputs->dq_driven << OUT_ENABLE_SHIFT |
           (uint64_t)(outputs->ready == NORSIM_HIGH) << OUT_READY |
           (uint64_t)(outputs->ready != NORSIM_FLOATING) << OUT_READY_ENABLE |
           (uint64_t)outputs->dq_valid << OUT_VALID |
           (uint64_t)outputs->clock_matters << OUT_CLK_MATTERS |
           (uint64_t)outputs->status_revision << OUT_REVISION_SHIFT;
}

/*
 * Verilator ORs the drivers of a net, so a 1 on a bit that the part drives low comes from another
 * driver. Invalid data is the complement of valid data, so every read drives each bit low at some
 * time. A driver of zeros cannot be seen, nor can any driver while the part is off the bus.
 */
static void sense_other_drivers(struct instance *instance, uint64_t now_tick, uint16_t ones)
{
    if (!instance->device)
        return;
    if (ones && nor_instance_follows_another(instance))
        ones = 0;
    nor_device_sense_others(instance->device, now_tick / instance->ticks_per_ps, ones);
}

static double step(struct dpi_link *link, uint64_t now_tick, uint64_t pins, bool woken)
{
    struct instance *instance = link->instance;
    uint16_t foreign_ones = (uint16_t)(pins >> PINS_DQ_SHIFT) & link->shown_enable;
    if (foreign_ones | link->foreign_ones) {
        link->foreign_ones = foreign_ones;
        sense_other_drivers(instance, now_tick, foreign_ones);
    }
    if (link->has_pins && pins == link->packed_pins)
        return step_with_wakes(link, now_tick, NULL, woken);

    if (!link->has_pins)
        nor_simulation_start(instance->simulation);
    link->has_pins = true;
    link->packed_pins = pins;
    norsim_pins unpacked = unpack_pins(pins);
    double delay_s = step_with_wakes(link, now_tick, &unpacked, woken);
    if (link->setup_checks.watches)
        nor_setup_checks_on_pins(&link->setup_checks, instance, now_tick, &unpacked);
    return delay_s;
}

NOR_FLATTEN unsigned long long norsim_dpi_step(unsigned long long handle, unsigned long long pins,
                                               uint8_t woken, double *delay_s)
{
    struct dpi_link *link = link_of(handle);
    *delay_s = 0;
    if (!link)
        return 0;
    *delay_s = step(link, nor_verilator_tick(), pins, woken);
    link->shown_enable = link->instance->outputs->dq_driven;
    poll_signals(link);
    return pack_outputs(link->instance);
}

/* The wrapper counts its calls too, so the counts differ after a checkpoint has been restored. */
unsigned long long norsim_dpi_clock(unsigned long long handle, unsigned earlier_calls,
                                    uint8_t level, unsigned long long pins)
{
    struct dpi_link *link = link_of(handle);
    if (!link)
        return 0;
    if (earlier_calls != link->clock_calls++)
        refuse_checkpoint();
    struct instance *instance = link->instance;
    nor_simulation_start(instance->simulation);

    link->packed_pins = pins;
    link->shown_enable = instance->outputs->dq_driven;
    norsim_pins unpacked = unpack_pins(pins);
    nor_instance_clock(instance, level, &unpacked);
    poll_signals(link);
    return pack_outputs(instance);
}

/*
 * A hier_block is a model of its own, which gets a clock edge in one call and the inputs that
 * answer it in a later one. Those inputs would count half a clock late, so the wrapper reports each
 * change between two edges here. There are none if the block's own flops drive the bus.
 */
void norsim_dpi_pins_between_edges(unsigned long long handle, unsigned long long pins)
{
    const uint16_t strobes = NORSIM_CE_N | NORSIM_OE_N | NORSIM_WE_N | NORSIM_AVD_N | NORSIM_CLK;
    struct dpi_link *link = nor_dpi_link_find(handle);
    if (!link || link->clock_calls <= 1 || link->instance->simulation->stopped)
        return; /* a reset may give the pins their first levels */
    norsim_pins now = unpack_pins(pins), changed = unpack_pins(pins ^ link->packed_pins);
    uint16_t own_dq = link->shown_enable | link->instance->outputs->dq_driven;
    bool is_selected = !(now.high & NORSIM_CE_N);
    bool is_writing = is_selected && !(now.high & NORSIM_WE_N);
    if (changed.high & (is_selected ? strobes : NORSIM_CE_N) || (is_selected && changed.address) ||
        (is_writing && changed.dq & ~own_dq))
        nor_instance_refuse(link->instance, "hier-block",
                            "the bus comes from outside this hier_block, and would be seen half a "
                            "clock late; move the flash out of the block or its controller into "
                            "it, or build without --hierarchical");
    link->packed_pins = pins;
}

unsigned norsim_dpi_call(unsigned long long handle, const char *name, const char *text,
                         unsigned first, unsigned second, int *errors, int *warnings,
                         int *step_requests)
{
    struct dpi_link *link = link_of(handle);
    struct instance *instance = link ? link->instance : NULL;
    *errors = *warnings = *step_requests = 0;
    if (!instance || !nor_task_begin(instance, nor_verilator_tick() / instance->ticks_per_ps))
        return 0;
    uint32_t result = nor_task_find(name)->run(
        instance, &(struct task_arguments){text, .numbers = {first, second}});

    norsim_status status = nor_instance_take_status(instance);
    *errors = (int)status.errors;
    *warnings = (int)status.warnings;
    link->step_requests += nor_task_needs_step(instance);
    *step_requests = (int)link->step_requests;
    return result;
}

/* As Verilog holds a string: the last character in the lowest byte. */
static void pack_label(const char *label, uint32_t words[LABEL_WORDS])
{
    memset(words, 0, LABEL_WORDS * sizeof *words);
    size_t length = strlen(label);
    for (size_t i = 0; i < length && i < NORSIM_LABEL_CHARS; i++)
        words[i / 4] |= (uint32_t)(uint8_t)label[length - 1 - i] << (i % 4 * 8);
}

void norsim_dpi_status(unsigned long long handle, int *errors, int *warnings, uint32_t *state,
                       uint32_t *command, uint32_t *violation)
{
    norsim_status status = {.state = "", .command = "", .violation = ""};
    struct dpi_link *link = nor_dpi_link_find(handle);
    if (link)
        status = nor_instance_take_status(link->instance);
    *errors = (int)status.errors;
    *warnings = (int)status.warnings;
    pack_label(status.state, state);
    pack_label(status.command, command);
    pack_label(status.violation, violation);
}

unsigned long long norsim_dpi_limit_tick(unsigned long long handle)
{
    const struct dpi_link *link = nor_dpi_link_find(handle);
    if (!link || link->instance->period_ps || link->instance->outputs->limit_ps == NORSIM_NEVER)
        return UINT64_MAX;
    nor_run_may_be_ended = 1;
    return nor_instance_limit_tick(link->instance);
}

/* The main() of 5.006 moves time on once more after $finish, before the final blocks. */
static void note_end(struct dpi_link *link)
{
    if (link && !link->has_end_tick) {
        link->end_tick = nor_verilator_tick();
        link->has_end_tick = true;
    }
}

/* The wrapper has seen $finish, a fatal signal or the time limit. */
void norsim_dpi_note_end(unsigned long long handle)
{
    struct dpi_link *link = nor_dpi_link_find(handle);
    note_end(link);
    if (link && link->end_tick >= norsim_dpi_limit_tick(handle))
        nor_task_begin(link->instance, link->end_tick / link->instance->ticks_per_ps);
    if (nor_fatal_signal && !nor_verilator_has_stopped())
        nor_contexts_check_signals();
}

/* Newer Verilators run no process after $finish, so the pins of that instant come only here. */
void norsim_dpi_finish(unsigned long long handle, unsigned long long pins)
{
    struct dpi_link *link = nor_dpi_link_find(handle);
    if (!link)
        return;
    note_end(link);
    wakes_retire(&link->instance->wakes, link->end_tick); /* the last one may go unserved */
    if (link->has_pins && pins != link->packed_pins)
        step(link, link->end_tick, pins, false);
    nor_contexts_finish_link(link, link->end_tick);
}
