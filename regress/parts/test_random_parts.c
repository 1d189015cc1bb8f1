/*
 * The engine trusts whatever the validator lets through. Here a built-in part takes random changes
 * to any of its keys, each kept only if the file stays valid, and then meets random traffic.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "parts/format.h"
#include "parts/load.h"
#include "support/catalogue.h"
#include "support/inbox.h"
#include "support/random.h"
#include "support/scratch.h"

enum { PARTS = 60, CHANGES = 30, OPERATIONS = 400, VALUE_BYTES = 160, MOST_REPAIRS = 6 };

typedef struct random_file {
    char like[NOR_PART_NAME_BYTES];
    char values[NOR_PART_KEY_LIMIT][VALUE_BYTES]; /* empty: from `like` */
} random_file;

#define PICK(r, ...)                                                                               \
    ((const char *const[]){                                                                        \
        __VA_ARGS__}[rng_below(r, COUNT_OF(((const char *const[]){__VA_ARGS__})))])

/* The first or last sector is halved a few times, as boot sectors are. */
static struct phrase random_sectors(rng *r)
{
    unsigned kib = 4U << rng_below(r, 7);
    unsigned count = 1U << rng_below(r, 11);
    bool at_top = rng_one_in(r, 2);
    unsigned small = kib;
    for (unsigned halvings = rng_below(r, 4); halvings > 0 && small > 4; halvings--)
        small /= 2;
    struct phrase map = nor_phrase("%u KiB", small);
    for (; small <= kib; small *= 2) {
        struct phrase piece = nor_phrase("%u x %u KiB", small == kib ? count - 1 : 1, small);
        if (small < kib || count > 1)
            map = nor_phrase("%s, %s", (at_top ? piece : map).text, (at_top ? map : piece).text);
    }
    return map;
}

static struct phrase random_pieces(rng *r, uint32_t sectors)
{
    uint32_t first = 1 + rng_below(r, sectors);
    if (first == sectors)
        return nor_phrase("%u", (unsigned)sectors);
    return nor_phrase(rng_one_in(r, 2) ? "%u, %u" : "%u x 1, %u", (unsigned)first,
                      (unsigned)(sectors - first));
}

static struct phrase random_choice(rng *r, const struct part_key *key)
{
    uint32_t count = 0;
    while (key->choices[count].word)
        count++;
    return nor_phrase("%s", key->choices[rng_below(r, count)].word);
}

static struct phrase random_flags(rng *r)
{
    struct phrase row = {""};
    for (int column = 0; column < 5; column++)
        nor_text_append(row.text, sizeof row.text, "%s ",
                        PICK(r, "-", "0", "1", "not_data", "toggle", "hold", "toggle/hold"));
    return row;
}

static struct phrase random_time(rng *r)
{
    return nor_phrase("%s %s", PICK(r, "0", "1", "7", "45", "120", "999"),
                      PICK(r, "ps", "ns", "ns", "ns", "us", "ms", "s"));
}

static struct phrase random_number(rng *r, const struct part_key *key)
{
    if (key->kind == KIND_COUNT)
        return nor_phrase("%u", (unsigned)(rng_one_in(r, 2) ? key->least : key->most));
    if (key->kind == KIND_SIZE)
        return nor_phrase("%u bytes", 1U << rng_below(r, 14));
    if (key->kind == KIND_DURATION)
        return nor_phrase("%s, %s", random_time(r).text, random_time(r).text);
    if (key->kind == KIND_TIME || key->kind == KIND_AC_ROW)
        return random_time(r);
    return nor_phrase("%Xh", rng_below(r, 0x100));
}

static struct phrase random_value(rng *r, const struct part_key *key, const struct part *part)
{
    enum value_kind kind = key->kind;
    if (kind == KIND_TRAIT)
        return nor_phrase("%s", nor_part_has(part, key->trait) ? "no" : "yes");
    if (kind == KIND_CHOICE)
        return random_choice(r, key);
    if (kind == KIND_SECTORS)
        return random_sectors(r);
    if (kind == KIND_GROUPS)
        return random_pieces(r, part->sector_count);
    if (kind == KIND_WP_SECTORS)
        return nor_phrase("%s", PICK(r, "top 1", "bottom 2", "bottom 1, top 3"));
    if (kind == KIND_ADDRESSES)
        return nor_phrase("%s", PICK(r, "555h, 2AAh", "5555h, 2AAAh", "AAAh, 555h", "0, 0"));
    if (kind == KIND_PINS)
        return nor_phrase("%s", PICK(r, "none", "A7-A0", "A11-A0", "A14-A0", "A0"));
    return kind == KIND_FLAG_ROW ? random_flags(r) : random_number(r, key);
}

static void write_out(const random_file *file, char *text, size_t size)
{
    (void)snprintf(text, size, "like = %s\n", file->like);
    for (size_t index = 0; index < nor_key_count(); index++)
        if (*file->values[index])
            nor_text_append(text, size, "%s = %s\n", nor_key_at(index).name, file->values[index]);
}

/* The first key that a message asks for, or that it says does not fit. */
static void note_complaint(void *context, const char *text)
{
    struct phrase *key = context;
    const char *cause = strstr(text, ": ") + 2;
    if (!*key->text)
        *key = nor_phrase("%.*s", (int)strcspn(cause, " :"), cause);
}

static struct part *load(const random_file *file, struct phrase *complaint)
{
    static char text[sizeof *file];
    struct part_mistakes mistakes = {.report = note_complaint, .context = complaint};
    struct part_source source;
    *complaint = (struct phrase){""};
    write_out(file, text, sizeof text);
    assert_true(nor_source_open_text(&source, "random.part", (const uint8_t *)text, strlen(text),
                                     &mistakes));
    struct part *part = nor_part_build(&source, NULL);
    nor_source_close(&source);
    return part;
}

static size_t pick_key(rng *r, const struct part *part)
{
    static const char *const shapes[] = {"sectors", "bus", "banks"};
    bool wants_trait = rng_one_in(r, 2);
    if (rng_one_in(r, 5))
        return nor_key_find(shapes[rng_below(r, COUNT_OF(shapes))]);
    for (;;) {
        size_t index = rng_below(r, (uint32_t)nor_key_count());
        struct part_key key = nor_key_at(index);
        if (nor_key_applies(&key, part) && wants_trait == (key.kind == KIND_TRAIT))
            return index;
    }
}

/* One key, and then those that the validator names in answer. NULL if that does not help. */
static struct part *change(rng *r, random_file *file, const struct part *part)
{
    size_t index = pick_key(r, part);
    for (int repair = 0; repair < MOST_REPAIRS && index < nor_key_count(); repair++) {
        struct part_key key = nor_key_at(index);
        struct phrase complaint;
        bool drops = !key.required && !key.trait && rng_one_in(r, repair ? 2 : 4);
        (void)snprintf(file->values[index], VALUE_BYTES, "%s",
                       drops ? "none" : random_value(r, &key, part).text);
        struct part *changed = load(file, &complaint);
        if (changed)
            return changed;
        index = nor_key_find(complaint.text);
    }
    return NULL;
}

/* Every other seed goes round the families, so that a family with few names gets its turn. */
static const char *pick_built_in_part(size_t seed)
{
    const struct part *(*list)(size_t index) = seed % 2 ? builtin_part : builtin_family;
    size_t count = 1;
    while (list(count))
        count++;
    return list((seed % 2 ? seed * 37 : seed / 2) % count)->name;
}

static struct part *write_random_part(rng *r, const char *built_in)
{
    static random_file file, trial;
    static char text[sizeof file];
    struct part *part = nor_part_load(built_in, &(struct part_mistakes){0});
    memset(&file, 0, sizeof file);
    memcpy(file.like, part->name, sizeof file.like);
    for (int i = 0; i < CHANGES; i++) {
        trial = file;
        struct part *changed = change(r, &trial, part);
        if (changed) {
            nor_part_free(part);
            part = changed;
            file = trial;
        }
    }
    write_out(&file, text, sizeof text);
    write_text("random.part", text);
    return part;
}

/* ---- Traffic ---- */

static uint32_t random_address(rng *r, const struct part *part)
{
    uint32_t last = (UINT32_C(1) << part->address_bits) - 1;
    uint32_t near = rng_below(r, 0x60);
    if (rng_one_in(r, 3))
        return rng_next(r) & last;
    return rng_one_in(r, 2) ? near : last - near;
}

static uint16_t random_code(rng *r)
{
    /* No chip erase: its interruption would fill a large part with random bytes. */
    static const uint8_t codes[] = {0xA0, 0xA0, 0x80, 0x30, 0x30, 0x90, 0x98, 0xB0, 0x20,
                                    0xF0, 0xF0, 0x60, 0x40, 0x68, 0x48, 0x88, 0x00, 0x01,
                                    0xC0, 0x78, 0x58, 0x38, 0xC8, 0x28, 0x25, 0x29, 0xE0,
                                    0x50, 0xD0, 0xE8, 0x70, 0xFF, 0xB8};
    return codes[rng_below(r, COUNT_OF(codes))];
}

static void unlock(norsim_device *device, const struct part *part)
{
    uint32_t last = (UINT32_C(1) << part->address_bits) - 1;
    norsim_write(device, part->unlock_addresses[0] & last, 0xAA);
    norsim_write(device, part->unlock_addresses[1] & last, 0x55);
}

static void command(norsim_device *device, const struct part *part, uint16_t code)
{
    unlock(device, part);
    norsim_write(device, part->unlock_addresses[0] & ((UINT32_C(1) << part->address_bits) - 1),
                 code);
}

static void shake_pins(rng *r, norsim_device *device, const struct part *part)
{
    norsim_pins pins = {.high = NORSIM_IDLE};
    for (unsigned n = rng_below(r, 30); n > 0; n--) {
        pins.high ^= 1U << rng_below(r, rng_one_in(r, 4) ? 10 : 3);
        pins.address = rng_one_in(r, 3) ? random_address(r, part) : pins.address;
        pins.dq = rng_one_in(r, 3) ? random_code(r) : pins.dq;
        norsim_set_pins(device, norsim_now(device) + rng_below(r, 100) * NORSIM_NS, &pins);
        if (rng_one_in(r, 8))
            norsim_sample(device, norsim_now(device));
    }
    norsim_set_pins(device, norsim_now(device) + NORSIM_US, &(norsim_pins){.high = NORSIM_IDLE});
}

static void random_operation(rng *r, norsim_device *device, const struct part *part)
{
    unsigned choice = rng_below(r, 20);
    if (choice < 5) {
        command(device, part, random_code(r));
    } else if (choice < 7) {
        command(device, part, 0x80);
        unlock(device, part);
        norsim_write(device, random_address(r, part), 0x30);
    } else if (choice < 12) {
        norsim_write(device, random_address(r, part), random_code(r));
    } else if (choice < 16) {
        norsim_read(device, random_address(r, part));
    } else if (choice < 18) {
        norsim_wait(device, NORSIM_US << rng_below(r, 23));
    } else if (choice < 19) {
        shake_pins(r, device, part);
    } else {
        norsim_high_voltage(device, norsim_now(device), PICK(r, "A9", "OE", "RESET", "ACC"),
                            rng_one_in(r, 3));
    }
}

static uint16_t peek(norsim_device *device, const struct part *part, uint32_t address)
{
    return nor_part_has(part, NOR_HAS_X16) ? norsim_peek16(device, address)
                                           : norsim_peek8(device, address);
}

static void wait_out(norsim_device *device)
{
    norsim_wait(device, 2000 * NORSIM_S);
    assert_true(norsim_wait_ready(device, 1000000 * NORSIM_S));
}

/* The last sector of the first die is programmed and erased, and its neighbour stays as it is. */
static void check_plain_use(norsim_device *device, const struct part *part, const inbox *box)
{
    unsigned shift = nor_part_has(part, NOR_HAS_X16);
    uint32_t start = (part->size_bytes / nor_part_dies(part) -
                      part->sectors.list[part->sectors.length - 1].size) >>
                     shift;
    uint32_t neighbour = start ? start - 1 : start;
    command(device, part, 0x90);
    assert_int_equal(norsim_read(device, 0), part->manufacturer_id);
    assert_int_equal(norsim_read(device, 1), part->device_id.words[0]);
    norsim_write(device, 0, 0xF0);
    for (uint32_t address = neighbour; address <= start; address++) {
        command(device, part, 0xA0);
        norsim_write(device, address, 0x5A);
        wait_out(device);
        assert_int_equal(peek(device, part, address), 0x5A);
    }
    command(device, part, 0x80);
    unlock(device, part);
    norsim_write(device, start, sector_erase_code(part));
    wait_out(device);
    assert_int_equal(peek(device, part, start), shift ? 0xFFFF : 0xFF);
    assert_true(start == 0 || peek(device, part, neighbour) == 0x5A);
    assert_quiet(box);
}

TEST(any_valid_part_works_and_survives_any_traffic)
{
    const char *parts_text = getenv("RANDOM_PARTS");
    unsigned count = parts_text ? (unsigned)strtoul(parts_text, NULL, 10) : PARTS;
    static const enum trait varied[] = {
        NOR_HAS_X8,     NOR_HAS_X16,          NOR_HAS_RESET_PIN,     NOR_HAS_READY_PIN,
        NOR_HAS_BYPASS, NOR_HAS_ERASE_WINDOW, NOR_HAS_ERASE_SUSPEND, NOR_HAS_CFI,
        NOR_HAS_BANKS,  NOR_HAS_PPB};
    unsigned seen[COUNT_OF(varied)] = {0};
    for (unsigned seed = 0; seed < count; seed++) {
        rng r = {seed};
        inbox box;
        struct part *part = write_random_part(&r, pick_built_in_part(seed));
        norsim_device *device = open_device(&box, "random.part", "waive=doubtful-part");
        if (nor_part_has(part, NOR_SET_AMD))
            check_plain_use(device, part, &box);
        norsim_set(device, PICK(&r, "busy=max", "busy=random", "undefined=random"));
        for (int i = 0; i < OPERATIONS; i++)
            random_operation(&r, device, part);
        norsim_close(device);
        for (size_t i = 0; i < COUNT_OF(varied); i++)
            seen[i] += nor_part_has(part, varied[i]);
        nor_part_free(part);
    }
    for (size_t i = 0; i < COUNT_OF(varied); i++)
        assert_in_range(seen[i], 1, count - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(any_valid_part_works_and_survives_any_traffic),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
