#include "bus/read/delivery.h"

#include "bus/inlining.h"

NOR_NOINLINE void nor_delivery_complete(struct delivery *delivery, const struct step *step,
                                        enum cycle_kind kind)
{
    const struct access *access = &delivery->output->previous;
    struct log *log = delivery->log;
    bool byte_wide = nor_is_byte_wide(step, &step->previous);
    struct read read = {access->address.bits,
                        byte_wide,
                        access->start_ps,
                        access->valid_ps,
                        step->time_ps,
                        access->reading,
                        nor_pinout_cycle(&step->pinout, kind, access->address, byte_wide)};
    log->now_ps = step->time_ps;
    if (nor_log_is_traced(log)) {
        norsim_outputs seen;
        nor_access_show(access, nor_output_previous_override(delivery->output, step), step->time_ps,
                        &seen);
        read.cycle.data = seen.dq;
        read.cycle.data_unknown = seen.dq_unknown;
    }
    delivery->toggles_shown |= access->reading.toggling;
    nor_chip_was_read(delivery->chip, &read);
    log->cycle.kind = CYCLE_NONE;
    if (kind == CYCLE_READ)
        nor_delivery_check_walk(delivery, step, kind);
}

NOR_NOINLINE void nor_delivery_check_walk(struct delivery *delivery, const struct step *step,
                                          enum cycle_kind kind)
{
    struct output *output = delivery->output;
    const struct access *access = &output->previous;
    struct log *log = delivery->log;
    bool is_status =
        access->reading.source == SOURCE_STATUS || nor_chip_floating_bits(access->reading);
    if (!is_status || !nor_chip_is_busy(delivery->chip))
        return;
    if (nor_busy_walk_add(&delivery->walk, access->address.bits)) {
        log->cycle = nor_pinout_cycle(&step->pinout, kind, access->address,
                                      nor_is_byte_wide(step, &step->previous));
        nor_log_at(
            log, nor_bus_origin(log), ID_READ_WHILE_BUSY,
            "reads have walked through %d addresses of a busy bank, and got status, not data",
            BUSY_WALK_ADDRESSES);
        log->cycle.kind = CYCLE_NONE;
    }
    output->report_from_source =
        nor_busy_walk_is_near(&delivery->walk) ? SOURCE_STATUS : SOURCE_NONE;
}

void nor_delivery_forget_walk(struct delivery *delivery)
{
    delivery->walk.count = 0;
    delivery->output->report_from_source = SOURCE_NONE;
}

void nor_delivery_end_access(struct delivery *delivery)
{
    if (!delivery->toggles_shown)
        return;
    nor_chip_toggle(delivery->chip, delivery->toggles_shown);
    delivery->toggles_shown = 0;
}
