/*
 * The races of `races=yes`: an operation ends inside a poll, and its status bits turn into data at
 * different moments.
 *
 * The flow charts have steps that only such a poll needs: the read after DQ7 has turned true, and
 * the second look after DQ5. A real chip hits the poll once in thousands of operations. Here an
 * operation whose work is done waits for the next poll, for no longer than the datasheet's maximum,
 * and ends as that poll begins. That one read shows a mixture of status and data.
 *
 * Pins do not show when the host captures a read, so the mixture lasts for as long as the host's
 * earlier polls have. A host that keeps the read open for longer gets the data, as from a real
 * chip. The first poll of an operation gives that measure, and so never races.
 *
 * DQ6 can stop inside a pair of reads on every part. The datasheets warn of the DQ7 races here:
 *
 *   parts             DQ7 leads                       DQ7 lags
 *   M29EW             polling and toggle flow chart   note 4 of figure 11
 *   S29GL032N, 064N   section 10.11                   note 2 of figure 10.5
 *   S29GL128N-512N    section 10.1                    note 2 of the Data# polling algorithm
 *   S29JL064J         section 11.1                    note 2 of figure 11.1
 *   Am29              "DQ7: Data# Polling"            note 2 of the Data# polling algorithm
 *   Fujitsu           "DQ7 Data Polling"              the note of the Data Polling Algorithm
 *   SST39SF           sections 3.5 and 3.6            section 3.5
 *   SST39VF160xC      sections 5.6 and 5.8            section 5.6
 *
 * Where a datasheet does not warn of a race, the part file turns that race off.
 */
#include "chip/amd/amd.h"

/*
 * Operations take these in turn, and the seed says where to begin. DQ6 can stop in the first or
 * the second read of a host's pair, depending on the level at which it starts. If its last status
 * differs from the data, the host sees one more toggle, together with the data's DQ5.
 */
static const struct race_plan {
    bool dq7_leads; /* otherwise it lags */
    bool dq6_starts_high;
    bool dq6_changes;
} plans[] = {
    {true, false, true},  {false, true, true},   {true, true, true},
    {false, false, true}, {false, false, false}, {false, true, false},
};

void nor_amd_plan_race(struct chip *chip)
{
    struct race *race = &chip->amd->race;
    uint64_t turn = race->turn + chip->behaviour.seed;
    *race = (struct race){.turn = race->turn, .end_ps = NOR_NEVER};
    if (!nor_chip_races(chip))
        return;
    race->turn++;
    race->plan = &plans[turn % (sizeof plans / sizeof *plans)];
    chip->amd->machine->toggles =
        (chip->amd->machine->toggles & ~NOR_DQ6) | (race->plan->dq6_starts_high ? NOR_DQ6 : 0);
}

/* Which bits still show status. Where a datasheet warns of one order only, that one is used. */
static uint16_t late_bits(const struct chip *chip, bool dq7_leads)
{
    bool may_lead = !nor_chip_has(chip, NOR_QUIRK_DQ7_NEVER_LEADS);
    bool may_lag = !nor_chip_has(chip, NOR_QUIRK_DQ7_NEVER_LAGS);
    if (may_lead && (dq7_leads || !may_lag))
        return (uint16_t)~NOR_DQ7;
    return may_lag ? NOR_DQ7 : 0;
}

/* ---- Choosing the poll ---- */

static uint8_t final_byte(const struct chip *chip, uint32_t address)
{
    const struct program *program = chip->amd->program;
    uint8_t cells = (uint8_t)nor_array_location(&chip->array, address, true);
    if (program->operation.phase != PHASE_IDLE)
        return address == program->last.address ? cells & program->last.data : cells;
    return nor_erase_holds(chip->amd->erase, nor_sector_at(&chip->geometry, address)) ? 0xFF
                                                                                      : cells;
}

/* Whether DQ6 stops as planned if the operation ends in the poll that shows this status. */
static bool dq6_fits_plan(const struct chip *chip, struct reading status)
{
    const struct race *race = &chip->amd->race;
    bool is_last_status = late_bits(chip, race->plan->dq7_leads) & NOR_DQ6;
    uint16_t last_status = is_last_status ? status.value : ~status.value;
    bool changes = (last_status ^ final_byte(chip, race->address)) & NOR_DQ6;
    return changes == race->plan->dq6_changes;
}

static void begin_poll(struct chip *chip)
{
    struct race *race = &chip->amd->race;
    struct operation *operation = nor_machine_operation(chip->amd->machine);
    if (!operation || !nor_operation_awaits_poll(chip, operation) || race->longest_poll_ps == 0)
        return;
    struct reading status = nor_amd_read(chip, race->address, true);
    if (status.source != SOURCE_STATUS)
        return;
    race->is_ready = true;
    if (!race->has_passed_over_poll && !dq6_fits_plan(chip, status))
        return;
    race->has_chosen_poll = true;
    nor_operation_end_at(operation, nor_chip_now(chip));
}

/* An address that only passes by is a part of the poll that follows it. */
void nor_amd_track_read(struct chip *chip, bool enabled, uint32_t address)
{
    struct race *race = &chip->amd->race;
    bool continues = enabled && race->read_is_open && !race->read_is_complete;
    race->read_is_open = enabled;
    race->read_is_complete = false;
    race->address = address;
    if (!continues) {
        race->read_start_ps = nor_chip_now(chip);
        if (race->end_ps != NOR_NEVER)
            race->end_ps = nor_chip_now(chip);
    }
    if (enabled && race->plan)
        begin_poll(chip);
}

void nor_amd_note_poll(struct chip *chip, struct reading reading)
{
    struct race *race = &chip->amd->race;
    race->read_is_complete = true;
    if (reading.source != SOURCE_STATUS || !race->read_is_open)
        return;
    race->longest_poll_ps =
        nor_later(race->longest_poll_ps, nor_chip_now(chip) - race->read_start_ps);
    race->has_passed_over_poll = race->is_ready;
}

/* ---- The mixture, which read.c shows ---- */

/*
 * An operation may also reach its maximum time inside a read that the host holds open. Such a host
 * has no next poll in which to look again, so DQ7 can only lead, and by no more than an access.
 */
void nor_amd_begin_race(struct chip *chip, struct reading status)
{
    struct race *race = &chip->amd->race;
    if (!race->plan || !race->read_is_open || status.source != SOURCE_STATUS)
        return;
    race->status = status;
    race->bank = nor_bank_at(&chip->geometry, race->address);
    race->late_bits = race->has_chosen_poll ? late_bits(chip, race->plan->dq7_leads)
                                            : late_bits(chip, true) & ~NOR_DQ7;
    if (race->late_bits && race->has_chosen_poll)
        race->end_ps =
            nor_later(race->read_start_ps + race->longest_poll_ps + NOR_NS, nor_chip_now(chip));
    else if (race->late_bits)
        race->end_ps = nor_chip_now(chip) + chip->part->ac[T_ACC].ps;
}
