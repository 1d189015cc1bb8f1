/* Puts a diagnosis into words, with what else is known of the location and the value. */
#include "device/diagnosis.h"

#include "chip/command_set.h"

#include <inttypes.h>

struct phrase nor_describe_location(const norsim_device *device, uint32_t address, unsigned bytes)
{
    const struct bus_lane *lane = &device->log.lane;
    struct cycle cycle = nor_pinout_cycle(&device->bus.step.pinout, CYCLE_READ,
                                          (struct address){address, 0}, bytes == 1);
    struct phrase place =
        nor_phrase("the %s at %s", bytes == 1 ? "byte" : "word", nor_cycle_address(&cycle).text);
    uint64_t first = nor_lane_cpu_byte(lane, address);
    uint64_t last = nor_lane_cpu_byte(lane, address + bytes - 1);
    if (lane->bus_bytes)
        nor_text_append(place.text, sizeof place.text, " (CPU address 0x%" PRIX64 ")",
                        first < last ? first : last);
    return place;
}

/* The number in the pin's name, which is -1 for A-1. */
static int address_pin(const struct diagnosis *diagnosis, unsigned line)
{
    return (int)(line + diagnosis->shift) - (int)diagnosis->device->bus.step.pinout.pin_shift;
}

static const char *name_source(struct reading reading)
{
    static const char *const names[SOURCE_ABORTING_CHIP + 1] = {
        [SOURCE_STATUS] = "a status word",
        [SOURCE_STATUS_REGISTER] = "a status word",
        [SOURCE_ID] = "an ID code",
        [SOURCE_CFI] = "CFI data",
        [SOURCE_HIDDEN_ROM] = "data of the secured area",
        [SOURCE_SECURITY_ID] = "the security ID",
        [SOURCE_PROTECTION] = "the state of a protection bit",
        [SOURCE_PASSWORD] = "a part of the password",
        [SOURCE_RACE] = "the mixture of status and data at the end of an operation",
    };
    return names[reading.source] ? names[reading.source] : "invalid data";
}

static struct phrase describe_cause(const struct diagnosis *diagnosis, const struct slip *slip)
{
    const char *level = slip->is_high ? "high" : "low";
    int pin = address_pin(diagnosis, slip->line);
    int lowest = address_pin(diagnosis, 0);
    switch (slip->kind) {
    case SHOWN_INSTEAD:
        return nor_phrase("this is %s, which the chip showed in place of the array",
                          name_source(slip->reading));
    case INVALID_DATA:
        return nor_phrase("it was captured while DQ was invalid, when a two-state simulator shows "
                          "the complement");
    case STALE_DATA:
        return nor_phrase("this is the previous read's value");
    case BYTES_SWAPPED:
        return nor_phrase("the bytes are swapped");
    case OTHER_CHIP:
        return nor_phrase("%.80s holds this at the same address, so lanes or selects are swapped",
                          slip->other_chip->entry->name);
    case ADDRESS_STUCK:
        return nor_phrase("A%d is stuck %s", pin, level);
    case ADDRESS_SHIFTED:
        return nor_phrase("the address is shifted %s, with the bit for A%d on A%d",
                          slip->is_high ? "up" : "down", slip->is_high ? lowest : pin,
                          slip->is_high ? pin : lowest);
    case ADDRESS_OFF_BY_ONE:
        return nor_phrase("the address is one too %s", level);
    case ADDRESS_CROSSED:
        return nor_phrase("A%d and A%d are crossed", pin, address_pin(diagnosis, slip->other_line));
    case DATA_REVERSED:
        return nor_phrase("the bits of each %s are in reverse order",
                          slip->line == 8 ? "byte" : "word");
    case LANE_STUCK:
        return nor_phrase("DQ%u-DQ%u are all %s", slip->line + 7, slip->line, level);
    case DATA_STUCK:
        if (diagnosis->check->may_be_store)
            return nor_phrase("DQ%u is stuck %s in writes or %s in reads, or the value is outdated",
                              slip->line, slip->is_high ? "low" : "high", level);
        return nor_phrase("DQ%u is stuck %s", slip->line, level);
    default:
        return nor_phrase("DQ%u and DQ%u are crossed", slip->line, slip->other_line);
    }
}

/* "this is the word at 10000", or nothing if the value is not that of one other location. */
static struct phrase describe_origin(const struct diagnosis *diagnosis, const struct slip *slip)
{
    const struct check *check = diagnosis->check;
    uint32_t first = nor_slip_address(diagnosis, slip, check->address);
    uint32_t last = nor_slip_address(diagnosis, slip, check->address + check->bytes - 1);
    if (first == check->address || first % check->bytes || last != first + check->bytes - 1)
        return (struct phrase){""};
    return nor_phrase("this is %s",
                      nor_describe_location(diagnosis->device, first, check->bytes).text);
}

#define SAY(...) nor_text_append(text, NOR_TEXT_BYTES, __VA_ARGS__)

static void tell_slips(const struct diagnosis *diagnosis, char *text)
{
    for (unsigned i = 0; i < diagnosis->count && i < MOST_LISTED; i++) {
        struct phrase origin = describe_origin(diagnosis, &diagnosis->best[i]);
        struct phrase cause = describe_cause(diagnosis, &diagnosis->best[i]);
        if (nor_diagnosis_is_certain(diagnosis))
            SAY("; %s%s%s", origin.text, *origin.text ? ": " : "", cause.text);
        else if (*origin.text)
            SAY("%s %s (%s)", i ? ", or" : "; possibly", cause.text, origin.text);
        else
            SAY("%s %s", i ? ", or" : "; possibly", cause.text);
    }
}

static void tell_unknown_bits(const struct diagnosis *diagnosis, char *text)
{
    const struct check *check = diagnosis->check;
    unsigned first_line = check->bytes == 1 ? 8 * (check->address & diagnosis->shift) : 0;
    bool is_floating = check->floating == check->unknown;
    if (check->unknown == nor_all_bits(check->bytes)) {
        SAY(is_floating ? "; it was captured while nothing drove DQ"
                        : "; it was captured while DQ was invalid, or never captured at all");
    } else if (check->floating == LANE_HIGH && !diagnosis->shift) {
        SAY("; the chip is byte-wide, and does not drive DQ15-DQ8");
    } else if (check->bytes > 1 + diagnosis->shift) {
        SAY("; one of its bytes was captured while DQ was invalid or not driven");
    } else {
        SAY("; there is %s on", is_floating ? "Z" : "X");
        for (unsigned bit = 8 * check->bytes; bit-- > 0;)
            if (check->unknown >> bit & 1)
                SAY(" DQ%u", first_line + bit);
        SAY(is_floating ? ": look for an open line" : ": look for an open line or another driver");
    }
}

/* Returns false if nothing is wrong with the location itself. */
static bool tell_state_of_cells(const norsim_device *device, const struct check *check, char *text)
{
    const struct chip *chip = &device->chip;
    const char *change = nor_chip_pending_change(chip, check->address, check->bytes);
    if (change)
        SAY("; the location is still being %s", change);
    else if (nor_array_is_undefined(&chip->array, check->address, check->bytes == 1))
        SAY("; an interrupted or failed operation left the location undefined");
    else if (nor_array_location(&chip->array, check->address, check->bytes == 1) == check->value)
        SAY("; an injected fault holds a bit of the location stuck");
    else
        return false;
    return true;
}

/* A check also stands for a program or an erase that should have happened. */
static void tell_of_missing_store(const norsim_device *device, const struct check *check,
                                  char *text)
{
    const struct chip *chip = &device->chip;
    unsigned sector = nor_sector_at(&chip->geometry, check->address);
    if (check->held == nor_all_bits(check->bytes))
        SAY("; the location is erased");
    if (device->bus.history.counts.writes == 0)
        return;
    /* Where every block starts out locked, a lock says nothing unless it has refused something. */
    bool lock_tells = chip->operation_failed || !nor_chip_has(chip, NOR_HAS_INSTANT_LOCKS);
    if (lock_tells && nor_chip_sector_is_protected(chip, sector))
        SAY("; %s %u is protected", chip->command_set->sector_name, sector);
    else if (chip->operation_failed)
        SAY("; the last program or erase did not succeed");
}

void nor_explain_mismatch(const norsim_device *device, struct check *check, char *text)
{
    struct diagnosis diagnosis = nor_diagnosis_begin(device, check);
    if ((check->address & ~1U) == device->bus.burst_checks.stalled_address)
        SAY("; a burst stalled before this word, at the end of a word line, so the host may be "
            "ignoring WAIT");
    if (check->unknown && diagnosis.count == 0) {
        tell_unknown_bits(&diagnosis, text);
        return;
    }
    if (tell_state_of_cells(device, check, text) || check->unknown) {
        tell_slips(&diagnosis, text);
        return;
    }

    nor_diagnosis_try_all(&diagnosis);
    tell_slips(&diagnosis, text);
    if (nor_diagnosis_is_certain(&diagnosis))
        return;
    bool has_written = device->bus.history.counts.writes > 0;
    bool is_blank = check->value == nor_all_bits(check->bytes);
    if (diagnosis.count == 0 && (check->value == 0 || is_blank))
        SAY("; possibly %sit was captured while nothing drove DQ",
            is_blank && has_written ? "an erase missed this location, or " : "");
    tell_of_missing_store(device, check, text);
    if (check->is_common && device->settings.fill == FILL_ERASED)
        SAY("; many locations may hold this value, so use fill=pattern to find a wrong address");
}
