#include "bus/write/merged.h"

/* An undriven bus reads as zeros on Verilator, and as ones with pull-ups. */
static bool may_be_undriven(struct data data, uint16_t lanes)
{
    return data.unknown & 0xFF || (data.bits & lanes) == 0 || (data.bits & lanes) == lanes;
}

void nor_merged_follow(struct merged_writes *merged, const struct step *step,
                       const struct pulse *pulse, const struct limits *limits)
{
    const struct snapshot *pins = &step->current;
    uint16_t lanes = pulse->byte_wide ? 0x00FF : 0xFFFF;
    int64_t now_ps = step->time_ps;
    int64_t address_needs_ps = nor_later(nor_delay_ps(limits, T_AH), limits->ps[T_AVWH]);
    if (!(pins->active & SIG_STROBE))
        return;
    if (step->changed & SIG_ADDRESS && !pins->address.unknown &&
        now_ps - nor_later(merged->address_ps, pulse->start_ps) >= address_needs_ps) {
        merged->address_moves++;
        merged->address_ps = now_ps;
    }
    if (step->changed & SIG_DATA && nor_moved_data_bits(step) & lanes) {
        bool was_data =
            !may_be_undriven(step->previous.data, lanes) && !(pins->data.unknown & 0xFF);
        int64_t stood_ps = now_ps - nor_later(merged->data_ps, pulse->start_ps);
        merged->data_changes += was_data && stood_ps >= nor_delay_ps(limits, T_DS);
        merged->data_ps = now_ps;
    }
}

bool nor_merged_report(const struct merged_writes *merged, const struct step *step,
                       const struct pulse *pulse, const struct limits *limits)
{
    if (!merged->address_moves || !merged->data_changes)
        return false;
    nor_log_at(
        limits->log, nor_bus_origin(limits->log), ID_MERGED_WRITES,
        "CE# and WE# stayed low for %s while address and data both moved on, so the part saw "
        "one write: the last data, to the %s address",
        nor_text_ns(step->time_ps - pulse->strobe_ps).text,
        nor_has_parameter(limits, T_AVWH) ? "last" : "first");
    return true;
}
