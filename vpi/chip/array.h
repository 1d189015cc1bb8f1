/*
 * The cells. A page takes no memory while it is erased, or holds the pattern of `fill`.
 * Snapshots share pages with the array, which copies such a page before it changes it.
 * Addresses count bytes. Fujitsu's Byte/Word Configuration does not say which byte A-1 selects, so
 * the model assumes the low byte while A-1 is low.
 */
#ifndef NOR_CHIP_ARRAY_H
#define NOR_CHIP_ARRAY_H

#include "base/log.h"
#include "formats/state/state.h"

#include <stdatomic.h>

enum { ARRAY_PAGE_BYTES = NOR_STATE_PAGE_BYTES };

struct page {
    uint8_t *undefined; /* a bit for each byte that an operation left half done; NULL: none */
    uint8_t *weak;      /* the bits of those bytes that read unsteadily; NULL: none */
    uint8_t bytes[ARRAY_PAGE_BYTES];
    atomic_uint holders; /* arrays and snapshots, which may belong to different threads */
};

/*
 * One stand-in takes the place of every page that still holds the pattern. It has a bitmap with no
 * bit set, so the test that reads already make for undefined bytes finds it at no further cost.
 */
struct pattern {
    struct page stand_in; /* its bytes are those that nor_array_get_page has last handed out */
    uint8_t no_marks[NOR_STATE_BITMAP_BYTES];
    unsigned lane;
};

struct array {
    struct page **pages;
    struct pattern *pattern; /* NULL unless the array began with it */
    uint8_t *known;          /* a bit for each byte; NULL unless a recording is being replayed */
    uint32_t size_bytes;
    struct log *log; /* told when memory runs out */
};

bool nor_array_init(struct array *array, uint32_t size_bytes, struct log *log);
void nor_array_free(struct array *array);

/* Fills an array that is still blank. `lane` is below 8. False when out of memory. */
bool nor_array_fill_with_pattern(struct array *array, unsigned lane);

/* Addresses that differ in one line differ in both bytes of this word, and so do any two lanes. */
uint16_t nor_pattern_word(unsigned lane, uint32_t word_address);

/* The word that holds this address. */
static inline uint16_t nor_array_word(const struct array *array, uint32_t address)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    if (!page)
        return 0xFFFF;
    if (page->undefined && page == (const struct page *)array->pattern)
        return nor_pattern_word(array->pattern->lane, address / 2);
    const uint8_t *bytes = page->bytes + (address % ARRAY_PAGE_BYTES & ~1U);
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint16_t nor_array_location(const struct array *array, uint32_t address,
                                          bool byte_wide)
{
    uint16_t word = nor_array_word(array, address);
    return byte_wide ? word >> address % 2 * 8 & 0xFF : word;
}

/* A quick test, which is true throughout a page that holds the pattern, or has ever had an
 * undefined byte. */
static inline bool nor_array_may_be_undefined(const struct array *array, uint32_t address)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    return page && page->undefined;
}

static inline bool nor_array_is_undefined(const struct array *array, uint32_t address,
                                          bool byte_wide)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    return page && page->undefined &&
           page->undefined[address % ARRAY_PAGE_BYTES / 8] >> address % 8 & (byte_wide ? 1 : 3);
}

uint16_t nor_array_weak_bits(const struct array *array, uint32_t address, bool byte_wide);

/*
 * From now on, a byte is known only once it has been erased, loaded, or stored with MARK_DEFINED.
 * A second call makes every byte unknown again. False when out of memory.
 */
bool nor_array_forget(struct array *array);

static inline bool nor_array_is_known(const struct array *array, uint32_t address)
{
    return array->known[address / 8] >> address % 8 & 1;
}

bool nor_array_knows_any_byte(const struct array *array);

enum marks { MARK_AS_BEFORE, MARK_DEFINED, MARK_UNDEFINED };

void nor_array_store(struct array *array, uint32_t address, const uint8_t *bytes, size_t count,
                     enum marks marks);
void nor_array_store_location(struct array *array, uint32_t address, bool byte_wide, uint16_t value,
                              enum marks marks);

/* Makes these bits weak too. Their bytes must be undefined, and lie in one page. */
void nor_array_weaken(struct array *array, uint32_t address, const uint8_t *bits, size_t count);

/* Clears some bits of a location firmly, and then makes some weak. */
void nor_array_program(struct array *array, uint32_t address, bool byte_wide, uint16_t cleared,
                       uint16_t weak, enum marks marks);

void nor_array_fetch(const struct array *array, uint32_t address, uint8_t *bytes, size_t count);

/* The range must consist of whole pages. */
void nor_array_erase(struct array *array, uint32_t address, uint32_t count);
bool nor_array_is_all_zero(const struct array *array);

/* The cells as they were at one moment. It may outlive its array. */
struct array_snapshot {
    struct kept_page *pages; /* those that are not erased, in ascending order */
    uint32_t count;
    unsigned pattern_lane;
};

/* False when out of memory; the snapshot is then empty. */
bool nor_array_take_snapshot(const struct array *array, struct array_snapshot *snapshot);
void nor_array_free_snapshot(struct array_snapshot *snapshot);

/* The snapshot must be of an array of this size. False when out of memory. */
bool nor_array_restore(struct array *array, const struct array_snapshot *snapshot);

/* For state files; the context is the array. */
nor_state_get_fn nor_array_get_page;
nor_state_put_fn nor_array_put_page;

#endif
