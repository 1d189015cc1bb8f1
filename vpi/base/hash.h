/* The 64-bit FNV-1a hash. */
#ifndef NOR_BASE_HASH_H
#define NOR_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define NOR_EMPTY_HASH UINT64_C(0xCBF29CE484222325)

/* The hash of what `hash` covers, followed by these bytes. */
static inline uint64_t nor_hash_add(uint64_t hash, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    return hash;
}

#endif
