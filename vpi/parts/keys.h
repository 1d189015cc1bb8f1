/* Every key that sets a field of a part. The reader, the validator and `describe` walk this list.
 */
#ifndef NOR_PARTS_KEYS_H
#define NOR_PARTS_KEYS_H

#include "parts/kinds.h"

/* The keys of keys.c come first, and then one for each timing parameter. */
size_t nor_key_count(void);
struct part_key nor_key_at(size_t index);
struct part_key nor_ac_key(enum timing_parameter parameter);

/* nor_key_count() if there is none. */
size_t nor_key_find(const char *name);

/* The key whose trait this is, as a file would set it: "reset_pin = yes". */
struct phrase nor_key_setting(nor_traits traits, bool present);

static inline bool nor_key_applies(const struct part_key *key, const struct part *part)
{
    return nor_part_has(part, key->needs) && (!key->either || part->traits & key->either) &&
           !(part->traits & key->excludes);
}

static inline const void *nor_key_field(const struct part_key *key, const struct part *part)
{
    return (const char *)part + key->offset;
}

/* Takes the key away from the part. */
void nor_key_clear(size_t index, struct part *part);

#endif
