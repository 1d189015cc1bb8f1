/* Everything random in a chip, as a function of the seed. */
#include "chip/chip.h"
#include "chip/command_set.h"

/* The finaliser of SplitMix64. */
static uint64_t mix(uint64_t bits)
{
    bits += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

uint64_t nor_random_at(const struct chip *chip, enum random_use use, uint64_t index)
{
    return mix(mix(mix(chip->behaviour.seed) + use) + index);
}

uint64_t nor_random_next(struct chip *chip)
{
    return nor_random_at(chip, RANDOM_OPERATIONS, chip->random_draws++);
}

int64_t nor_pick_time(struct chip *chip, struct duration duration)
{
    uint64_t choices = (uint64_t)(duration.maximum_ps - duration.typical_ps) + 1;
    if (chip->behaviour.busy == BUSY_RANDOM && choices > 1)
        return duration.typical_ps + (int64_t)(nor_random_next(chip) % choices);
    return chip->behaviour.busy == BUSY_MAXIMUM ? duration.maximum_ps : duration.typical_ps;
}

/* A draw above the limit is hashed into range, so that the sequence of draws stays the same. */
int64_t nor_pick_time_within(struct chip *chip, struct duration duration, int64_t limit_ps)
{
    int64_t time_ps = nor_pick_time(chip, duration);
    if (time_ps <= limit_ps || chip->behaviour.busy != BUSY_RANDOM)
        return nor_earlier(time_ps, limit_ps);
    uint64_t choices = (uint64_t)(limit_ps - duration.typical_ps) + 1;
    return duration.typical_ps + (int64_t)(mix((uint64_t)time_ps) % choices);
}

uint64_t nor_seed_for_name(uint64_t seed, const char *name)
{
    for (; *name; name++)
        seed = mix(seed) + (uint8_t)*name;
    return mix(seed);
}
