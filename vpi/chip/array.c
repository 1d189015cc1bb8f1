#include "chip/array.h"

#include <stdlib.h>
#include <string.h>

bool nor_array_init(struct array *array, uint32_t size_bytes, struct log *log)
{
    *array = (struct array){.pages = calloc(size_bytes / ARRAY_PAGE_BYTES, sizeof(struct page *)),
                            .size_bytes = size_bytes,
                            .log = log};
    return array->pages != NULL;
}

void nor_array_free(struct array *array)
{
    free(array->known);
    array->known = NULL;
    if (array->pages)
        nor_array_erase(array, 0, array->size_bytes);
    free(array->pages);
    array->pages = NULL;
    free(array->pattern);
    array->pattern = NULL;
}

bool nor_array_forget(struct array *array)
{
    uint8_t *known = calloc(array->size_bytes / 8, 1);
    if (!known)
        return false;
    free(array->known);
    array->known = known;
    return true;
}

static void know_pages(struct array *array, uint32_t address, uint32_t count)
{
    if (array->known)
        memset(array->known + address / 8, 0xFF, count / 8);
}

/* 1 in bits 0 and 8 for each of the two bytes that has an odd number of ones. */
static uint32_t byte_parities(uint32_t word)
{
    word ^= word >> 4;
    word ^= word >> 2;
    return (word ^ word >> 1) & 0x0101;
}

/*
 * Each byte is a hash of its address, with bit 0 chosen so that the byte has the parity of that
 * address. Two addresses that differ in one line differ in parity, and therefore in data. Each lane
 * of a bus inverts another four bits, which keeps the parity and sets the lanes apart everywhere.
 */
uint16_t nor_pattern_word(unsigned lane, uint32_t word_address)
{
    uint32_t hash = (word_address + 1) * 0x9E3779B1U;
    hash = (hash ^ hash >> 15) * 0x85EBCA77U;
    hash = (hash ^ hash >> 13) * 0xC2B2AE3DU >> 16;
    uint32_t folded = word_address ^ word_address >> 16;
    uint32_t wanted = byte_parities((folded ^ folded >> 8) & 0xFF) ? 0x0001 : 0x0100;
    uint32_t inverted = UINT64_C(0x69665A553C330F00) >> 8 * lane & 0xFF;
    return (uint16_t)(hash ^ byte_parities(hash) ^ wanted ^ inverted * 0x0101);
}

bool nor_array_fill_with_pattern(struct array *array, unsigned lane)
{
    struct pattern *pattern = array->pattern = calloc(1, sizeof *pattern);
    if (!pattern)
        return false;
    pattern->stand_in.undefined = pattern->no_marks;
    pattern->lane = lane;
    for (uint32_t index = 0; index < array->size_bytes / ARRAY_PAGE_BYTES; index++)
        array->pages[index] = &pattern->stand_in;
    know_pages(array, 0, array->size_bytes);
    return true;
}

static bool holds_pattern(const struct array *array, uint32_t index)
{
    return array->pattern && array->pages[index] == &array->pattern->stand_in;
}

/* NULL if the page is erased or holds the pattern. */
static struct page *page_in_memory(const struct array *array, uint32_t index)
{
    return holds_pattern(array, index) ? NULL : array->pages[index];
}

static void write_pattern(unsigned lane, uint32_t address, uint8_t *bytes, size_t count)
{
    uint16_t word = nor_pattern_word(lane, address / 2);
    for (size_t i = 0; i < count; i++, address++) {
        if (address % 2 == 0)
            word = nor_pattern_word(lane, address / 2);
        bytes[i] = (uint8_t)(word >> address % 2 * 8);
    }
}

/* The bytes must lie in one page, which is not in memory. */
static void fetch_absent(const struct array *array, uint32_t address, uint8_t *bytes, size_t count)
{
    if (holds_pattern(array, address / ARRAY_PAGE_BYTES))
        write_pattern(array->pattern->lane, address, bytes, count);
    else
        memset(bytes, 0xFF, count);
}

/* Accepts NULL. */
static void release_page(struct page *page)
{
    if (!page || atomic_fetch_sub(&page->holders, 1) > 1)
        return;
    free(page->undefined);
    free(page->weak);
    free(page);
}

/* NULL if there are no marks to copy, or no memory. */
static uint8_t *copy_marks(const uint8_t *marks, size_t count)
{
    uint8_t *copy = marks ? malloc(count) : NULL;
    return copy ? memcpy(copy, marks, count) : NULL;
}

/* Gives the array a page of its own, with the present contents. NULL when out of memory. */
static struct page *own_page(struct array *array, uint32_t index)
{
    struct page *shared = page_in_memory(array, index);
    struct page *page = malloc(sizeof *page);
    if (!page)
        return NULL;
    atomic_init(&page->holders, 1);
    page->undefined = copy_marks(shared ? shared->undefined : NULL, NOR_STATE_BITMAP_BYTES);
    page->weak = copy_marks(shared ? shared->weak : NULL, ARRAY_PAGE_BYTES);
    if (shared && (!page->undefined != !shared->undefined || !page->weak != !shared->weak)) {
        release_page(page);
        return NULL;
    }
    if (shared)
        memcpy(page->bytes, shared->bytes, ARRAY_PAGE_BYTES);
    else
        fetch_absent(array, index * ARRAY_PAGE_BYTES, page->bytes, ARRAY_PAGE_BYTES);
    release_page(shared);
    return array->pages[index] = page;
}

/* NULL when out of memory. */
static struct page *page_for_writing(struct array *array, uint32_t index, bool with_marks)
{
    struct page *page = page_in_memory(array, index);
    if (!page || atomic_load(&page->holders) > 1)
        page = own_page(array, index);
    if (!page)
        return NULL;
    if (with_marks && !page->undefined)
        page->undefined = calloc(NOR_STATE_BITMAP_BYTES, 1);
    return with_marks && !page->undefined ? NULL : page;
}

static void mark(uint8_t *bitmap, size_t first, size_t count, bool is_set)
{
    for (size_t byte = first; byte < first + count; byte++)
        bitmap[byte / 8] = (bitmap[byte / 8] & ~(1U << byte % 8)) | (unsigned)is_set << byte % 8;
}

static size_t bytes_in_page(uint32_t address, size_t count)
{
    size_t room = ARRAY_PAGE_BYTES - address % ARRAY_PAGE_BYTES;
    return count < room ? count : room;
}

static bool all_are(uint8_t value, const uint8_t *bytes, size_t count)
{
    return bytes[0] == value && memcmp(bytes, bytes + 1, count - 1) == 0;
}

bool nor_array_knows_any_byte(const struct array *array)
{
    return !all_are(0, array->known, array->size_bytes / 8);
}

static bool store_in_page(struct array *array, uint32_t address, const uint8_t *bytes, size_t count,
                          enum marks marks)
{
    uint32_t index = address / ARRAY_PAGE_BYTES;
    if (!array->pages[index] && marks != MARK_UNDEFINED && all_are(0xFF, bytes, count))
        return true;
    struct page *page = page_for_writing(array, index, marks == MARK_UNDEFINED);
    if (!page)
        return false;
    memcpy(page->bytes + address % ARRAY_PAGE_BYTES, bytes, count);
    if (page->undefined && marks != MARK_AS_BEFORE)
        mark(page->undefined, address % ARRAY_PAGE_BYTES, count, marks == MARK_UNDEFINED);
    if (page->weak && marks == MARK_DEFINED)
        memset(page->weak + address % ARRAY_PAGE_BYTES, 0, count);
    return true;
}

static void report_no_memory(const struct array *array)
{
    nor_log(array->log, ID_OUT_OF_MEMORY, "there is no memory for the array's contents");
}

void nor_array_store(struct array *array, uint32_t address, const uint8_t *bytes, size_t count,
                     enum marks marks)
{
    if (array->known && marks == MARK_DEFINED)
        mark(array->known, address, count, true);
    for (size_t step = 0; count > 0; address += step, bytes += step, count -= step) {
        step = bytes_in_page(address, count);
        if (!store_in_page(array, address, bytes, step, marks)) {
            report_no_memory(array);
            return;
        }
    }
}

void nor_array_store_location(struct array *array, uint32_t address, bool byte_wide, uint16_t value,
                              enum marks marks)
{
    const uint8_t bytes[] = {value & 0xFF, value >> 8};
    nor_array_store(array, address, bytes, byte_wide ? 1 : 2, marks);
}

/* ---- Weak bits ---- */

/* NULL if the page has none. */
static const uint8_t *weak_bits_at(const struct array *array, uint32_t address)
{
    const struct page *page = array->pages[address / ARRAY_PAGE_BYTES];
    return page && page->weak ? page->weak + address % ARRAY_PAGE_BYTES : NULL;
}

uint16_t nor_array_weak_bits(const struct array *array, uint32_t address, bool byte_wide)
{
    const uint8_t *weak = weak_bits_at(array, address);
    return weak ? (uint16_t)(weak[0] | (byte_wide ? 0 : weak[1] << 8)) : 0;
}

/* False when out of memory. */
static bool add_weak_bits(struct array *array, uint32_t address, const uint8_t *bits, size_t count)
{
    if (all_are(0, bits, count))
        return true;
    struct page *page = page_for_writing(array, address / ARRAY_PAGE_BYTES, true);
    if (page && !page->weak)
        page->weak = calloc(ARRAY_PAGE_BYTES, 1);
    if (!page || !page->weak)
        return false;
    for (size_t i = 0; i < count; i++)
        page->weak[address % ARRAY_PAGE_BYTES + i] |= bits[i];
    return true;
}

void nor_array_weaken(struct array *array, uint32_t address, const uint8_t *bits, size_t count)
{
    if (!add_weak_bits(array, address, bits, count))
        report_no_memory(array);
}

void nor_array_program(struct array *array, uint32_t address, bool byte_wide, uint16_t cleared,
                       uint16_t weak, enum marks marks)
{
    unsigned count = byte_wide ? 1 : 2;
    if (weak_bits_at(array, address)) {
        struct page *page = page_for_writing(array, address / ARRAY_PAGE_BYTES, false);
        if (!page) {
            report_no_memory(array);
            return;
        }
        for (unsigned i = 0; i < count; i++)
            page->weak[address % ARRAY_PAGE_BYTES + i] &= ~(cleared >> 8 * i);
    }
    nor_array_store_location(array, address, byte_wide,
                             nor_array_location(array, address, byte_wide) & ~cleared, marks);
    if (weak)
        nor_array_weaken(array, address, (const uint8_t[]){weak & 0xFF, weak >> 8}, count);
}

/* ---- Whole ranges and pages ---- */

void nor_array_fetch(const struct array *array, uint32_t address, uint8_t *bytes, size_t count)
{
    for (size_t step = 0; count > 0; address += step, bytes += step, count -= step) {
        const struct page *page = page_in_memory(array, address / ARRAY_PAGE_BYTES);
        step = bytes_in_page(address, count);
        if (page)
            memcpy(bytes, page->bytes + address % ARRAY_PAGE_BYTES, step);
        else
            fetch_absent(array, address, bytes, step);
    }
}

void nor_array_erase(struct array *array, uint32_t address, uint32_t count)
{
    know_pages(array, address, count);
    for (uint32_t index = address / ARRAY_PAGE_BYTES; index < (address + count) / ARRAY_PAGE_BYTES;
         index++) {
        if (!array->pages[index]) /* a store would make the table of a large blank part resident */
            continue;
        release_page(page_in_memory(array, index));
        array->pages[index] = NULL;
    }
}

bool nor_array_is_all_zero(const struct array *array)
{
    for (uint32_t index = 0; index < array->size_bytes / ARRAY_PAGE_BYTES; index++)
        if (!page_in_memory(array, index) ||
            !all_are(0, array->pages[index]->bytes, ARRAY_PAGE_BYTES))
            return false;
    return true;
}

static const uint8_t *page_of_pattern(struct pattern *pattern, uint32_t index)
{
    write_pattern(pattern->lane, index * ARRAY_PAGE_BYTES, pattern->stand_in.bytes,
                  ARRAY_PAGE_BYTES);
    return pattern->stand_in.bytes;
}

/* The pattern is given out as ordinary data, so a state file is whole without the option. */
nor_state_page nor_array_get_page(void *context, uint32_t page_index)
{
    const struct array *array = context;
    const struct page *page = array->pages[page_index];
    if (holds_pattern(array, page_index))
        return (nor_state_page){.bytes = page_of_pattern(array->pattern, page_index)};
    return page ? (nor_state_page){page->bytes, page->undefined, page->weak} : (nor_state_page){0};
}

bool nor_array_put_page(void *context, uint32_t page_index, nor_state_page page)
{
    struct page *own = page_for_writing(context, page_index, page.undefined != NULL);
    if (!own)
        return false;
    know_pages(context, page_index * ARRAY_PAGE_BYTES, ARRAY_PAGE_BYTES);
    memcpy(own->bytes, page.bytes, ARRAY_PAGE_BYTES);
    if (page.undefined)
        memcpy(own->undefined, page.undefined, NOR_STATE_BITMAP_BYTES);
    return !page.weak ||
           add_weak_bits(context, page_index * ARRAY_PAGE_BYTES, page.weak, ARRAY_PAGE_BYTES);
}

/* ---- Snapshots ---- */

struct kept_page {
    uint32_t index;
    struct page *page; /* NULL: it holds the pattern */
};

static struct page *share_page(struct page *page)
{
    if (page)
        atomic_fetch_add(&page->holders, 1);
    return page;
}

bool nor_array_take_snapshot(const struct array *array, struct array_snapshot *snapshot)
{
    uint32_t page_count = array->size_bytes / ARRAY_PAGE_BYTES;
    size_t used = 0;
    for (uint32_t index = 0; index < page_count; index++)
        used += array->pages[index] != NULL;
    *snapshot = (struct array_snapshot){.pages = malloc((used + 1) * sizeof *snapshot->pages),
                                        .pattern_lane = array->pattern ? array->pattern->lane : 0};
    for (uint32_t index = 0; snapshot->pages && snapshot->count < used; index++)
        if (array->pages[index])
            snapshot->pages[snapshot->count++] =
                (struct kept_page){index, share_page(page_in_memory(array, index))};
    return snapshot->pages != NULL;
}

void nor_array_free_snapshot(struct array_snapshot *snapshot)
{
    for (uint32_t i = 0; i < snapshot->count; i++)
        release_page(snapshot->pages[i].page);
    free(snapshot->pages);
    *snapshot = (struct array_snapshot){0};
}

/* The page must be erased. An array that began without this pattern gets it as ordinary data. */
static bool restore_pattern(struct array *array, uint32_t index, unsigned lane)
{
    if (array->pattern && array->pattern->lane == lane) {
        array->pages[index] = &array->pattern->stand_in;
        return true;
    }
    struct page *page = own_page(array, index);
    if (page)
        write_pattern(lane, index * ARRAY_PAGE_BYTES, page->bytes, ARRAY_PAGE_BYTES);
    return page != NULL;
}

bool nor_array_restore(struct array *array, const struct array_snapshot *snapshot)
{
    nor_array_erase(array, 0, array->size_bytes);
    for (uint32_t i = 0; i < snapshot->count; i++) {
        const struct kept_page *kept = &snapshot->pages[i];
        if (kept->page)
            array->pages[kept->index] = share_page(kept->page);
        else if (!restore_pattern(array, kept->index, snapshot->pattern_lane))
            return false;
    }
    return true;
}
