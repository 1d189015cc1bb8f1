/*
 * Checks the zip archive of a sigrok session. sigrok-cli ignores the checksums, and stops without a
 * word at a chunk that it cannot unpack or find, so a damaged capture could pass for a good one.
 * The records and their fields are those of PKWARE's APPNOTE.TXT, section 4.3.
 */
#define _POSIX_C_SOURCE 200809L
#define ZLIB_CONST

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "replay/read/read.h"

enum { STORED = 0, DEFLATED = 8, ZIP64_FIELD = 1, BLOCK_BYTES = 1 << 16 };
enum { END_BYTES = 22, LOCATOR_BYTES = 20, ENTRY_BYTES = 46, LOCAL_HEADER_BYTES = 30 };

/* A stretch of the file. One that would reach past the end is empty, and all its fields are 0. */
struct region {
    const unsigned char *bytes;
    uint64_t length;
};

struct member {
    struct region name;
    uint64_t method;
    uint64_t checksum;
    uint64_t size_bytes;
    uint64_t packed_bytes;
    uint64_t offset; /* of its local header */
};

static struct region part_of(struct region whole, uint64_t offset, uint64_t length)
{
    if (offset > whole.length || length > whole.length - offset)
        return (struct region){whole.bytes, 0};
    return (struct region){whole.bytes + offset, length};
}

static struct region rest_of(struct region whole, uint64_t offset)
{
    return part_of(whole, offset, whole.length - offset);
}

static uint64_t field(struct region record, uint64_t offset, unsigned bytes)
{
    struct region place = part_of(record, offset, bytes);
    uint64_t value = 0;
    while (place.length > 0)
        value = value << 8 | place.bytes[--place.length];
    return value;
}

static bool starts_with(struct region region, const char *text)
{
    return region.length >= strlen(text) && memcmp(region.bytes, text, strlen(text)) == 0;
}

/* ---- The directory ---- */

/* The end record is last, but for a comment. A large archive has a second one with wider fields. */
static struct region find_directory(struct region file)
{
    uint64_t at = file.length < END_BYTES ? 0 : file.length - END_BYTES;
    while (at > 0 && !starts_with(rest_of(file, at), "PK\5\6"))
        at--;
    struct region end = rest_of(file, at), locator = rest_of(file, at - LOCATOR_BYTES);
    if (!starts_with(locator, "PK\6\7"))
        return part_of(file, field(end, 16, 4), at > 0 ? field(end, 12, 4) : 0);
    end = rest_of(file, field(locator, 8, 8));
    return part_of(file, field(end, 48, 8), field(end, 40, 8));
}

/* Each of these numbers that does not fit its own field follows in the Zip64 field. */
static void widen(struct member *member, struct region extra)
{
    uint64_t *const numbers[] = {&member->size_bytes, &member->packed_bytes, &member->offset};
    while (extra.length > 0 && field(extra, 0, 2) != ZIP64_FIELD)
        extra = rest_of(extra, 4 + field(extra, 2, 2));
    for (size_t i = 0, at = 4; i < sizeof numbers / sizeof *numbers; i++) {
        if (*numbers[i] == UINT32_MAX) {
            *numbers[i] = field(extra, at, 8);
            at += 8;
        }
    }
}

static struct member take_entry(struct region *directory)
{
    struct region entry = *directory;
    uint64_t name_bytes = field(entry, 28, 2), extra_bytes = field(entry, 30, 2);
    struct member member = {
        .name = part_of(entry, ENTRY_BYTES, name_bytes),
        .method = field(entry, 10, 2),
        .checksum = field(entry, 16, 4),
        .packed_bytes = field(entry, 20, 4),
        .size_bytes = field(entry, 24, 4),
        .offset = field(entry, 42, 4),
    };
    widen(&member, part_of(entry, ENTRY_BYTES + name_bytes, extra_bytes));
    *directory = rest_of(entry, ENTRY_BYTES + name_bytes + extra_bytes + field(entry, 32, 2));
    return member;
}

/* ---- The members ---- */

static bool inflates_whole(const struct member *member, struct region packed)
{
    unsigned char block[BLOCK_BYTES];
    z_stream zlib = {.next_in = packed.bytes};
    uint64_t size_bytes = 0;
    uLong checksum = 0;
    int result = inflateInit2(&zlib, -MAX_WBITS);
    while (result == Z_OK) {
        uint64_t left = packed.length - (uint64_t)(zlib.next_in - packed.bytes);
        zlib.avail_in = left < BLOCK_BYTES ? (uInt)left : BLOCK_BYTES;
        zlib.next_out = block;
        zlib.avail_out = BLOCK_BYTES;
        result = inflate(&zlib, Z_NO_FLUSH);
        checksum = crc32(checksum, block, BLOCK_BYTES - zlib.avail_out);
        size_bytes += BLOCK_BYTES - zlib.avail_out;
    }
    inflateEnd(&zlib);
    return result == Z_STREAM_END && size_bytes == member->size_bytes &&
           checksum == member->checksum;
}

/* No checksum covers the name by which sigrok-cli finds a chunk, but the name stands twice. */
static bool is_intact(struct region file, const struct member *member)
{
    struct region header = rest_of(file, member->offset);
    struct region name = part_of(header, LOCAL_HEADER_BYTES, field(header, 26, 2));
    struct region packed = part_of(header, LOCAL_HEADER_BYTES + name.length + field(header, 28, 2),
                                   member->packed_bytes);
    if (name.length != member->name.length ||
        memcmp(name.bytes, member->name.bytes, name.length) != 0)
        return false;
    if (member->method == DEFLATED)
        return inflates_whole(member, packed);
    return packed.length == member->size_bytes &&
           crc32_z(0, packed.bytes, packed.length) == member->checksum;
}

static bool check_members(struct nor_window *window, struct region file, uint64_t *logic_bytes)
{
    struct region directory = find_directory(file);
    do {
        if (!starts_with(directory, "PK\1\2"))
            return nor_window_refuse(window, "it is damaged: its list of members cannot be read");
        struct member member = take_entry(&directory);
        struct phrase name =
            nor_phrase("%.*s", (int)member.name.length, (const char *)member.name.bytes);
        if (member.method != STORED && member.method != DEFLATED)
            return nor_window_refuse(window,
                                     "its member %.100s is not packed as sigrok packs it, and "
                                     "cannot be checked; save the session again with sigrok",
                                     name.text);
        if (!is_intact(file, &member))
            return nor_window_refuse(window, "it is damaged: its member %.100s is corrupt",
                                     name.text);
        if (starts_with(member.name, "logic-"))
            *logic_bytes += member.size_bytes;
    } while (directory.length > 0);
    return true;
}

bool nor_archive_check(struct nor_window *window, uint64_t *logic_bytes)
{
    struct stat status;
    void *bytes = MAP_FAILED;
    int descriptor = open(window->name, O_RDONLY);
    if (descriptor >= 0 && fstat(descriptor, &status) == 0)
        bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED)
        window->failed = !nor_fail_errno(&window->failure, window->name, "read");
    if (descriptor >= 0)
        close(descriptor);
    if (bytes == MAP_FAILED)
        return false;
    *logic_bytes = 0;
    bool good = check_members(window, (struct region){bytes, (size_t)status.st_size}, logic_bytes);
    munmap(bytes, (size_t)status.st_size);
    return good;
}
