/*
 * Why a check failed. Each usual slip, such as a stuck address line, predicts a value, and every
 * slip is tried. The hard part is to tell a cause from a coincidence: there are hundreds of slips,
 * a byte has only 256 values, and an erased array matches everywhere.
 *
 * So each slip that fits is given its evidence, counted in bits. A match is worth about as many
 * bits as the value has, and next to nothing if the array holds that value all over. Earlier
 * mismatches that the slip explains add theirs. The last address that the chip saw, and earlier
 * checks that passed, speak for or against it. Its kind then costs some bits, the more so the more
 * slips of that kind were tried. Only a slip with much evidence left, no rival and no doubt
 * against it is stated as the cause. Others are listed as possible.
 */
#include "device/diagnosis.h"

#include "chip/command_set.h"

enum { WORD_MATCH = 14, BYTE_MATCH = 7, COMMON_MATCH = 2, SEEN_ON_PINS = 8, CONTRADICTED = 6 };
enum { CERTAIN = 8 };

/* A value that is a bit or two off has many other causes, so one mismatch never proves a DQ line.
 */
static const int costs[SLIP_KINDS] = {
    [SHOWN_INSTEAD] = 1,   [INVALID_DATA] = 1,  [STALE_DATA] = 3,      [BYTES_SWAPPED] = 3,
    [OTHER_CHIP] = 3,      [ADDRESS_STUCK] = 5, [ADDRESS_SHIFTED] = 3, [ADDRESS_OFF_BY_ONE] = 3,
    [ADDRESS_CROSSED] = 8, [DATA_REVERSED] = 3, [LANE_STUCK] = 7,      [DATA_STUCK] = 7,
    [DATA_CROSSED] = 7,
};

static bool is_of_address(enum slip_kind kind)
{
    return kind >= ADDRESS_STUCK && kind <= ADDRESS_CROSSED;
}

static uint16_t cells(const norsim_device *device, uint32_t address, unsigned bytes)
{
    return nor_read_array(&device->chip, address, bytes == 1).value;
}

/* ---- What each slip predicts ---- */

static uint32_t stick(uint32_t bits, uint32_t mask, bool is_high)
{
    return is_high ? bits | mask : bits & ~mask;
}

static uint32_t cross(uint32_t bits, const struct slip *slip)
{
    uint32_t differ = (bits >> slip->line ^ bits >> slip->other_line) & 1;
    return bits ^ differ << slip->line ^ differ << slip->other_line;
}

static uint32_t slip_location(const struct diagnosis *diagnosis, const struct slip *slip,
                              uint32_t location)
{
    if (slip->kind == ADDRESS_STUCK)
        location = stick(location, 1U << slip->line, slip->is_high);
    else if (slip->kind == ADDRESS_SHIFTED)
        location = slip->is_high ? location << slip->line : location >> slip->line;
    else if (slip->kind == ADDRESS_OFF_BY_ONE)
        location = slip->is_high ? location + 1 : location - 1;
    else if (slip->kind == ADDRESS_CROSSED)
        location = cross(location, slip);
    return location % diagnosis->locations;
}

uint32_t nor_slip_address(const struct diagnosis *diagnosis, const struct slip *slip,
                          uint32_t address)
{
    unsigned shift = diagnosis->shift;
    if (slip->kind == BYTES_SWAPPED)
        return address ^ 1;
    return slip_location(diagnosis, slip, address >> shift) << shift | (address & shift);
}

static uint32_t slip_data(const struct slip *slip, uint32_t data, unsigned lines)
{
    uint32_t reversed = 0;
    switch (slip->kind) {
    case SHOWN_INSTEAD:
        return slip->reading.value;
    case INVALID_DATA:
        return ~data;
    case DATA_REVERSED:
        for (unsigned line = 0; line < lines; line++)
            reversed |= (data >> line & 1) << (line ^ (slip->line - 1));
        return reversed;
    case LANE_STUCK:
        return stick(data, 0xFFU << slip->line, slip->is_high);
    case DATA_STUCK:
        return stick(data, 1U << slip->line, slip->is_high);
    case DATA_CROSSED:
        return cross(data, slip);
    default:
        return data;
    }
}

/* A check may be half a bus cycle or two of them, so each byte is worked out by itself. */
static uint16_t predict(const struct diagnosis *diagnosis, const struct slip *slip,
                        const struct check *check)
{
    const norsim_device *source = slip->other_chip ? slip->other_chip : diagnosis->device;
    unsigned shift = diagnosis->shift;
    uint16_t value = 0;
    for (unsigned byte = 0; byte < check->bytes; byte++) {
        uint32_t address = nor_slip_address(diagnosis, slip, check->address + byte);
        uint32_t data = slip_data(slip, cells(source, address & ~shift, 1 + shift), 8 << shift);
        value |= (data >> 8 * (address & shift) & 0xFF) << 8 * byte;
    }
    return value;
}

/* The bits of the check that these bits of DQ carry. */
static uint16_t bits_on(const struct diagnosis *diagnosis, const struct check *check, uint16_t dq)
{
    return predict(diagnosis, &(struct slip){SHOWN_INSTEAD, .reading.value = dq}, check);
}

static bool fits(const struct diagnosis *diagnosis, const struct slip *slip,
                 const struct check *check)
{
    if (slip->kind == STALE_DATA)
        return check->is_stale;
    uint16_t differing = (predict(diagnosis, slip, check) ^ check->value) | check->unknown;
    if (slip->kind != SHOWN_INSTEAD)
        return !differing;

    /* Toggle bits may be at either level. Bits with no level read as X, Z, all 0 or all 1. */
    struct reading reading = slip->reading;
    uint16_t open =
        bits_on(diagnosis, check,
                reading.unknown | nor_chip_floating_bits(&diagnosis->device->chip, reading));
    return !(differing & ~open & ~bits_on(diagnosis, check, reading.toggling)) &&
           ((check->value & open) == 0 || (check->value & open) == open);
}

/* ---- Weighing the evidence ---- */

static int worth_of_match(const struct slip *slip, const struct check *check)
{
    if (check->is_common && slip->kind < DATA_REVERSED)
        return COMMON_MATCH;
    return check->bytes == 1 ? BYTE_MATCH : WORD_MATCH;
}

static unsigned remembered(const struct scoreboard *scoreboard)
{
    return scoreboard->count < REMEMBERED_CHECKS ? (unsigned)scoreboard->count : REMEMBERED_CHECKS;
}

static const struct check *last_check(const struct scoreboard *scoreboard)
{
    return &scoreboard->recent[(scoreboard->count - 1) % REMEMBERED_CHECKS];
}

/* Of the check's last bus cycle. */
static uint32_t own_location(const struct diagnosis *diagnosis)
{
    return (diagnosis->check->address + diagnosis->check->bytes - 1) >> diagnosis->shift;
}

/* A check that repeats an address or a value tells nothing new. */
static bool is_repeated(const struct diagnosis *diagnosis, const struct check *earlier)
{
    const struct check *check = diagnosis->check;
    for (const struct check *other = diagnosis->device->scoreboard.recent; other < earlier; other++)
        if (other->value != other->held &&
            (other->address == earlier->address || other->value == earlier->value))
            return true;
    return check->address == earlier->address || check->value == earlier->value;
}

static bool is_comparable(const struct diagnosis *diagnosis, const struct check *earlier)
{
    return !earlier->unknown &&
           earlier->held == cells(diagnosis->device, earlier->address, earlier->bytes);
}

static int weigh_earlier_checks(const struct diagnosis *diagnosis, const struct slip *slip,
                                bool *is_contradicted)
{
    const struct scoreboard *scoreboard = &diagnosis->device->scoreboard;
    bool comes_and_goes = slip->kind <= STALE_DATA;
    int evidence = 0;
    for (unsigned i = 0; i < remembered(scoreboard); i++) {
        const struct check *earlier = &scoreboard->recent[i];
        if (!is_comparable(diagnosis, earlier))
            continue;
        bool is_explained = fits(diagnosis, slip, earlier);
        if (earlier->value == earlier->held)
            *is_contradicted |= !is_explained && !comes_and_goes;
        else if (is_explained && !is_repeated(diagnosis, earlier))
            evidence += earlier->is_common ? 0 : worth_of_match(slip, earlier);
    }
    return evidence;
}

static int weigh_last_read(const struct diagnosis *diagnosis, const struct slip *slip,
                           bool *is_contradicted)
{
    uint32_t location = own_location(diagnosis);
    bool saw_address = diagnosis->last_location == location;
    if (slip->kind == SHOWN_INSTEAD)
        return saw_address ? SEEN_ON_PINS : 0;
    if (!is_of_address(slip->kind))
        return 0;
    uint32_t source = slip_location(diagnosis, slip, location);
    *is_contradicted |= saw_address && source != location;
    return !saw_address && diagnosis->last_location == source ? SEEN_ON_PINS : 0;
}

/* In the pattern, only an erase leaves all ones, so an erase of the wrong sector can be traced. */
static bool may_be_stray_erase(const struct diagnosis *diagnosis, const struct slip *slip)
{
    return slip->kind == ADDRESS_STUCK && diagnosis->device->chip.array.pattern &&
           diagnosis->check->value == 0xFFFF;
}

static void consider(struct diagnosis *diagnosis, struct slip slip)
{
    if (!fits(diagnosis, &slip, diagnosis->check))
        return;
    bool is_contradicted = false;
    int evidence = worth_of_match(&slip, diagnosis->check) +
                   weigh_earlier_checks(diagnosis, &slip, &is_contradicted) +
                   weigh_last_read(diagnosis, &slip, &is_contradicted);
    if (may_be_stray_erase(diagnosis, &slip) && evidence < costs[slip.kind])
        evidence = costs[slip.kind];
    evidence -= is_contradicted ? CONTRADICTED : 0;
    if (evidence < costs[slip.kind] || evidence < diagnosis->evidence)
        return;
    if (evidence > diagnosis->evidence)
        diagnosis->count = 0;
    if (diagnosis->count < MOST_LISTED)
        diagnosis->best[diagnosis->count] = slip;
    diagnosis->count++;
    diagnosis->evidence = evidence;
    diagnosis->is_contradicted = is_contradicted;
}

/* ---- Doubts, which keep the best slip from being stated but never promote another ---- */

/*
 * Benches store one value in many places, so a store that failed or never came can find it
 * elsewhere. An erased location is put down to the address only if a store has just gone astray.
 */
static bool may_be_lost_store(const struct diagnosis *diagnosis, const struct slip *slip)
{
    const norsim_device *device = diagnosis->device;
    uint64_t writes = device->bus.history.counts.writes;
    uint32_t source = slip_location(diagnosis, slip, own_location(diagnosis));
    bool went_astray =
        writes > device->scoreboard.writes && is_of_address(slip->kind) &&
        (diagnosis->last_location == source || device->bus.writes.holds.cycle.address == source);
    if (slip->kind != OTHER_CHIP && device->chip.operation_failed)
        return true;
    return writes > 0 && diagnosis->check->held == nor_all_bits(diagnosis->check->bytes) &&
           !went_astray;
}

/* The slip would have spoiled an earlier check too, but that one was wrong in another way. */
static bool misses_a_mismatch(const struct diagnosis *diagnosis, const struct slip *slip)
{
    const struct scoreboard *scoreboard = &diagnosis->device->scoreboard;
    for (unsigned i = 0; i < remembered(scoreboard); i++) {
        const struct check *earlier = &scoreboard->recent[i];
        if (is_comparable(diagnosis, earlier) && !fits(diagnosis, slip, earlier) &&
            predict(diagnosis, slip, earlier) != earlier->held)
            return true;
    }
    return false;
}

static bool has_seen_other_level(const struct diagnosis *diagnosis, const struct slip *slip)
{
    const struct line_levels *seen = &diagnosis->device->bus.history.pins.address;
    bool byte_wide = !diagnosis->shift;
    uint32_t lines = slip->is_high ? ~seen->always_high[byte_wide] : seen->ever_high[byte_wide];
    return lines >> (slip->line + diagnosis->shift) & 1;
}

static bool is_in_doubt(const struct diagnosis *diagnosis, const struct slip *slip)
{
    const struct check *check = diagnosis->check;
    if (slip->kind == SHOWN_INSTEAD)
        return false;
    if (may_be_lost_store(diagnosis, slip))
        return true;
    switch (slip->kind) {
    case STALE_DATA: /* there must have been two reads, the second at the right address */
        return check->reads + last_check(&diagnosis->device->scoreboard)->reads < 2 ||
               diagnosis->last_location != own_location(diagnosis);
    case ADDRESS_STUCK:
        return has_seen_other_level(diagnosis, slip) || misses_a_mismatch(diagnosis, slip);
    case LANE_STUCK:
    case DATA_STUCK: /* a store with the opposite level, or a stale cache, would look the same */
        return check->may_be_store || misses_a_mismatch(diagnosis, slip);
    case ADDRESS_SHIFTED:
    case ADDRESS_OFF_BY_ONE:
    case ADDRESS_CROSSED:
    case DATA_CROSSED:
        return misses_a_mismatch(diagnosis, slip);
    default:
        return false;
    }
}

bool nor_diagnosis_is_certain(const struct diagnosis *diagnosis)
{
    return diagnosis->count == 1 && !diagnosis->is_contradicted &&
           diagnosis->evidence - costs[diagnosis->best->kind] >= CERTAIN &&
           !is_in_doubt(diagnosis, diagnosis->best);
}

/* Counts the value in the locations around the check's, and in others spread over the array. */
static bool is_common(const norsim_device *device, const struct check *check)
{
    enum { SAMPLES = 256, WORD_HITS = 4, BYTE_HITS = 12, SCATTER = 0x3779B1 };
    uint32_t locations = nor_chip_size_bytes(&device->chip) / check->bytes;
    uint32_t own = check->address / check->bytes;
    unsigned hits = 0;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        uint32_t spread = i * (locations / SAMPLES) + i * SCATTER % (locations / SAMPLES);
        hits += cells(device, (own ^ i) * check->bytes, check->bytes) == check->value;
        hits += cells(device, spread * check->bytes, check->bytes) == check->value;
    }
    return check->value == 0 || check->value == nor_all_bits(check->bytes) ||
           hits >= (check->bytes == 1 ? BYTE_HITS : WORD_HITS);
}

/* ---- What the bus remembers ---- */

static bool shows_array(struct reading reading)
{
    return reading.source == SOURCE_ARRAY || reading.source == SOURCE_UNDEFINED_CELLS ||
           reading.source == SOURCE_NONE;
}

/* The address pins may have moved on since the last read, but its data is kept. */
static uint32_t find_last_location(const norsim_device *device, unsigned shift)
{
    const struct access *access = &device->bus.output.current;
    const uint32_t addresses[] = {access->address.bits, access->previous_address};
    if (device->bus.history.counts.reads == 0 && !nor_bus_is_active(&device->bus, SIG_READING))
        return UINT32_MAX;
    for (size_t i = access->address.unknown ? 1 : 0; i < 2; i++)
        if (!shows_array(access->reading) ||
            cells(device, addresses[i] & ~shift, 1 + shift) == access->reading.value)
            return addresses[i] >> shift;
    return UINT32_MAX;
}

/* The bus knows the address before the present one, and the scoreboard the check before this. */
static bool is_stale(const struct diagnosis *diagnosis)
{
    const norsim_device *device = diagnosis->device;
    const struct check *check = diagnosis->check;
    const struct access *access = &device->bus.output.current;
    const struct check *last = last_check(&device->scoreboard);
    unsigned cycles = check->bytes > 1 + diagnosis->shift ? 2 : 1;
    if (check->reads == 0)
        return false;
    if (check->reads <= cycles && last->bytes == check->bytes && last->held == check->value)
        return true;
    return check->bytes == 1 + diagnosis->shift && access->address.bits == check->address &&
           cells(device, access->previous_address & ~diagnosis->shift, check->bytes) ==
               check->value;
}

/* ---- The slips to try ---- */

static void try_other_sources(struct diagnosis *diagnosis)
{
    const norsim_device *device = diagnosis->device;
    struct reading last = device->bus.output.current.reading;
    uint32_t address = diagnosis->check->address & ~diagnosis->shift;
    if (!shows_array(last))
        consider(diagnosis, (struct slip){SHOWN_INSTEAD, .reading = last});
    struct reading now = nor_chip_read(&device->chip, address, !diagnosis->shift);
    if (diagnosis->count == 0 && !shows_array(now))
        consider(diagnosis, (struct slip){SHOWN_INSTEAD, .reading = now});
}

static void try_whole_values(struct diagnosis *diagnosis)
{
    const norsim_device *device = diagnosis->device;
    consider(diagnosis, (struct slip){.kind = INVALID_DATA});
    consider(diagnosis, (struct slip){.kind = STALE_DATA});
    if (diagnosis->shift || diagnosis->check->bytes == 2)
        consider(diagnosis, (struct slip){.kind = BYTES_SWAPPED});
    for (const struct run_entry *entry = device->run->entries; entry; entry = entry->next)
        if (entry->device && entry->device != device &&
            nor_chip_size_bytes(&entry->device->chip) >= nor_chip_size_bytes(&device->chip))
            consider(diagnosis, (struct slip){OTHER_CHIP, .other_chip = entry->device});
}

static void try_both_ways(struct diagnosis *diagnosis, enum slip_kind kind, unsigned line)
{
    consider(diagnosis, (struct slip){kind, line, .is_high = false});
    consider(diagnosis, (struct slip){kind, line, .is_high = true});
}

static void try_pairs(struct diagnosis *diagnosis, enum slip_kind kind, unsigned lines)
{
    for (unsigned line = 0; line < lines; line++)
        for (unsigned other = line + 1; other < lines; other++)
            consider(diagnosis, (struct slip){kind, line, .other_line = other});
}

static void try_address_lines(struct diagnosis *diagnosis)
{
    unsigned lines = 0;
    for (; UINT64_C(1) << lines < diagnosis->locations; lines++)
        try_both_ways(diagnosis, ADDRESS_STUCK, lines);
    try_both_ways(diagnosis, ADDRESS_SHIFTED, 1);
    try_both_ways(diagnosis, ADDRESS_SHIFTED, 2); /* as for a 32-bit CPU */
    try_both_ways(diagnosis, ADDRESS_OFF_BY_ONE, 0);
    try_pairs(diagnosis, ADDRESS_CROSSED, lines);
}

static void try_data_lines(struct diagnosis *diagnosis)
{
    unsigned lines = 8 << diagnosis->shift;
    for (unsigned group = 8; group <= lines; group += 8)
        consider(diagnosis, (struct slip){DATA_REVERSED, .line = group});
    for (unsigned line = 0; line < lines && diagnosis->shift && diagnosis->check->bytes == 2;
         line += 8)
        try_both_ways(diagnosis, LANE_STUCK, line);
    for (unsigned line = 0; line < lines; line++)
        try_both_ways(diagnosis, DATA_STUCK, line);
    try_pairs(diagnosis, DATA_CROSSED, lines);
}

struct diagnosis nor_diagnosis_begin(const norsim_device *device, struct check *check)
{
    unsigned shift = nor_bus_is_byte_wide(&device->bus) ? 0 : 1;
    struct diagnosis diagnosis = {.device = device,
                                  .check = check,
                                  .shift = shift,
                                  .locations = nor_chip_size_bytes(&device->chip) >> shift,
                                  .last_location = find_last_location(device, shift)};
    check->is_common = is_common(device, check);
    check->is_stale = is_stale(&diagnosis);
    check->may_be_store =
        device->bus.history.counts.writes > 0 &&
        (check->reads == 0 || diagnosis.last_location != own_location(&diagnosis));
    try_other_sources(&diagnosis);
    return diagnosis;
}

void nor_diagnosis_try_all(struct diagnosis *diagnosis)
{
    try_whole_values(diagnosis);
    try_address_lines(diagnosis);
    try_data_lines(diagnosis);
}
