/*
 * ELF files, with the numbers and layouts of the System V ABI.
 *
 * A file is loaded as objcopy sees it: each allocated section that has contents goes to the load
 * address that its segment gives it. Whole segments would bring along the file's own headers and
 * padding, which often start below the flash, so they are used only for a file without sections.
 */
#include "formats/image/internal.h"

#include <string.h>

enum { MOST_SEGMENTS = 256, LONGEST_HEADER_BYTES = 64 };

enum elf_class { ELF_CLASS32 = 1, ELF_CLASS64 };
enum elf_byte_order { ELF_LITTLE = 1, ELF_BIG };
enum elf_file_type { ELF_RELOCATABLE = 1, ELF_EXECUTABLE };
enum elf_segment_type { ELF_LOAD = 1 };
enum elf_segment_flag { ELF_READABLE = 4 };
enum elf_section_flag { ELF_ALLOCATED = 2 };

enum elf_section_type {
    ELF_UNUSED = 0,
    ELF_PROGBITS = 1,
    ELF_STRTAB = 3,
    ELF_RELA = 4,
    ELF_NOBITS = 8,
    ELF_REL = 9
};

/* Where the fields that matter lie in each kind of header, from the System V ABI. */
struct elf_layout {
    unsigned address_bytes;
    unsigned header_bytes, e_phoff, e_shoff, e_phentsize, e_phnum, e_shentsize, e_shnum;
    unsigned segment_bytes, p_offset, p_vaddr, p_paddr, p_filesz;
    unsigned section_bytes, sh_flags, sh_addr, sh_offset, sh_size;
};

static const struct elf_layout elf32 = {4, 52, 28, 32, 42, 44, 46, 48, 32,
                                        4, 8,  12, 16, 40, 8,  12, 16, 20};
static const struct elf_layout elf64 = {8, 64, 32, 40, 54, 56, 58, 60, 56,
                                        8, 16, 24, 32, 64, 8,  16, 24, 32};

enum { EI_CLASS = 4, EI_DATA = 5, E_TYPE = 16, P_TYPE = 0, SH_TYPE = 4 };

/* ---- Reading ---- */

struct elf_table {
    uint64_t offset, entry_bytes, count;
};

struct elf_piece {
    uint64_t offset, size_bytes, load_address, run_address;
};

struct elf_file {
    struct reader *reader;
    const struct elf_layout *layout;
    bool big_endian, is_object;
    uint8_t header[LONGEST_HEADER_BYTES]; /* the one that was read last */
    struct elf_table segment_table, section_table;
    struct elf_piece segments[MOST_SEGMENTS];
    unsigned segment_count;
};

static uint64_t field(const struct elf_file *elf, unsigned at, unsigned bytes)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < bytes; i++)
        value |= (uint64_t)elf->header[at + i] << 8 * nor_byte_place(i, bytes, elf->big_endian);
    return value;
}

static uint64_t address_field(const struct elf_file *elf, unsigned at)
{
    return field(elf, at, elf->layout->address_bytes);
}

static bool fail_cut_short(const struct elf_file *elf, const char *what)
{
    return NOR_READER_FAIL(elf->reader,
                           "the ELF file is cut short or damaged: %s lies past its end", what);
}

static bool read_entry(struct elf_file *elf, struct elf_table table, uint64_t index, unsigned bytes)
{
    struct source *source = &elf->reader->source;
    if (table.entry_bytes < bytes)
        return NOR_READER_FAIL(elf->reader, "the ELF file is damaged: its headers are too small");
    return (table.offset <= source->size_bytes &&
            nor_source_read_at(source, table.offset + index * table.entry_bytes, elf->header,
                               bytes)) ||
           fail_cut_short(elf, "a table of headers");
}

static bool read_file_header(struct elf_file *elf)
{
    struct source *source = &elf->reader->source;
    const uint8_t *ident = elf->header;
    if (!nor_source_read_at(source, 0, elf->header, EI_DATA + 1) ||
        memcmp(ident, NOR_ELF_MAGIC, strlen(NOR_ELF_MAGIC)) != 0)
        return NOR_READER_FAIL(elf->reader, "is not an ELF file");
    if ((ident[EI_CLASS] != ELF_CLASS32 && ident[EI_CLASS] != ELF_CLASS64) ||
        (ident[EI_DATA] != ELF_LITTLE && ident[EI_DATA] != ELF_BIG))
        return NOR_READER_FAIL(elf->reader, "the ELF file has an unknown class or byte order");
    const struct elf_layout *at = elf->layout = ident[EI_CLASS] == ELF_CLASS32 ? &elf32 : &elf64;
    elf->big_endian = ident[EI_DATA] == ELF_BIG;
    if (!nor_source_read_at(source, 0, elf->header, at->header_bytes))
        return fail_cut_short(elf, "its header");
    elf->is_object = field(elf, E_TYPE, 2) == ELF_RELOCATABLE;
    elf->segment_table =
        (struct elf_table){address_field(elf, at->e_phoff), field(elf, at->e_phentsize, 2),
                           field(elf, at->e_phnum, 2)};
    elf->section_table =
        (struct elf_table){address_field(elf, at->e_shoff), field(elf, at->e_shentsize, 2),
                           field(elf, at->e_shnum, 2)};
    return true;
}

/* A linker that knows of no load addresses leaves them all 0. */
static void default_to_run_addresses(struct elf_file *elf)
{
    for (unsigned i = 0; i < elf->segment_count; i++)
        if (elf->segments[i].load_address != 0)
            return;
    for (unsigned i = 0; i < elf->segment_count && elf->segment_count > 1; i++)
        elf->segments[i].load_address = elf->segments[i].run_address;
}

static bool read_segments(struct elf_file *elf)
{
    const struct elf_layout *at = elf->layout;
    for (uint64_t i = 0; i < elf->segment_table.count; i++) {
        if (!read_entry(elf, elf->segment_table, i, at->segment_bytes))
            return false;
        struct elf_piece segment = {
            address_field(elf, at->p_offset), address_field(elf, at->p_filesz),
            address_field(elf, at->p_paddr), address_field(elf, at->p_vaddr)};
        if (field(elf, P_TYPE, 4) != ELF_LOAD || segment.size_bytes == 0)
            continue;
        if (elf->segment_count == MOST_SEGMENTS)
            return NOR_READER_FAIL(elf->reader, "the ELF file has over %d loadable segments",
                                   MOST_SEGMENTS);
        elf->segments[elf->segment_count++] = segment;
    }
    default_to_run_addresses(elf);
    return true;
}

static bool put_piece(const struct elf_file *elf, struct elf_piece piece)
{
    uint32_t file_bytes = elf->reader->source.size_bytes;
    if (piece.offset > file_bytes || piece.size_bytes > file_bytes - piece.offset)
        return fail_cut_short(elf, "some of its contents");
    return nor_reader_may_repeat(elf->reader, piece.size_bytes) &&
           nor_reader_copy(elf->reader, nor_byte_address(piece.load_address, 1), piece.offset,
                           piece.size_bytes);
}

static uint64_t load_address_of(const struct elf_file *elf, struct elf_piece section)
{
    for (unsigned i = 0; i < elf->segment_count; i++) {
        const struct elf_piece *segment = &elf->segments[i];
        if (section.offset >= segment->offset &&
            section.offset - segment->offset < segment->size_bytes)
            return segment->load_address + (section.offset - segment->offset);
    }
    return section.run_address;
}

static bool put_section(const struct elf_file *elf)
{
    const struct elf_layout *at = elf->layout;
    uint64_t type = field(elf, SH_TYPE, 4);
    struct elf_piece section = {address_field(elf, at->sh_offset), address_field(elf, at->sh_size),
                                0, address_field(elf, at->sh_addr)};
    if (type == ELF_UNUSED || type == ELF_NOBITS || section.size_bytes == 0 ||
        !(address_field(elf, at->sh_flags) & ELF_ALLOCATED))
        return true;
    section.load_address = load_address_of(elf, section);
    return put_piece(elf, section);
}

static bool check_linked(const struct elf_file *elf)
{
    uint64_t type = field(elf, SH_TYPE, 4);
    return (type != ELF_REL && type != ELF_RELA) ||
           NOR_READER_FAIL(elf->reader, "is an ELF object that has yet to be linked");
}

static bool visit_sections(struct elf_file *elf, bool (*visit)(const struct elf_file *))
{
    for (uint64_t i = 0; i < elf->section_table.count; i++)
        if (!read_entry(elf, elf->section_table, i, elf->layout->section_bytes) || !visit(elf))
            return false;
    return true;
}

bool nor_read_elf(struct reader *reader)
{
    struct elf_file elf = {.reader = reader};
    reader->source.line = 0;
    if (!read_file_header(&elf) || (elf.is_object && !visit_sections(&elf, check_linked)) ||
        !read_segments(&elf) || !visit_sections(&elf, put_section))
        return false;
    bool has_sections = elf.section_table.count > 1;
    for (unsigned i = 0; i < elf.segment_count && !has_sections; i++)
        if (!put_piece(&elf, elf.segments[i]))
            return false;
    if (elf.big_endian && !reader->options.big_endian && reader->staging->bus.word_bytes > 1)
        nor_reader_remark(reader, "a big-endian file under byte_order=little");
    return true;
}

/* ---- Writing: a file for no machine, with one segment that is one section ---- */

enum { IDENT_BYTES = 16, VERSION = 1, SECTIONS = 3, HEAD_ALIGNMENT = 16 };

static const char section_names[] = "\0.flash\0.shstrtab";
enum { FLASH_NAME_AT = 1, NAMES_NAME_AT = 8 };

struct head_writer {
    uint8_t *next;
    bool big_endian;
};

static void put_fields(struct head_writer *out, unsigned bytes, const uint64_t *values,
                       size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (unsigned place = 0; place < bytes; place++)
            *out->next++ =
                (uint8_t)(values[i] >> 8 * nor_byte_place(place, bytes, out->big_endian));
}

#define PUT(out, bytes, ...)                                                                       \
    put_fields(out, bytes, (const uint64_t[]){__VA_ARGS__},                                        \
               sizeof((const uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))

static void put_section_header(struct head_writer *out, unsigned address_bytes, unsigned name_at,
                               enum elf_section_type type, struct elf_piece piece)
{
    PUT(out, 4, name_at, type);
    PUT(out, address_bytes, type == ELF_PROGBITS ? ELF_ALLOCATED : 0, piece.run_address,
        piece.offset, piece.size_bytes);
    PUT(out, 4, 0, 0);
    PUT(out, address_bytes, 1, 0);
}

size_t nor_elf_make_head(uint8_t head[NOR_ELF_HEAD_LIMIT_BYTES], const struct writer *writer)
{
    uint64_t base = writer->base;
    uint64_t size = writer->bus.size_bytes;
    bool is_64 = base + size - 1 > UINT32_MAX;
    const struct elf_layout *layout = is_64 ? &elf64 : &elf32;
    unsigned sections_at = layout->header_bytes + layout->segment_bytes;
    unsigned names_at = sections_at + SECTIONS * layout->section_bytes;
    size_t head_bytes = ((names_at + sizeof section_names) / HEAD_ALIGNMENT + 1) * HEAD_ALIGNMENT;

    memset(head, 0, head_bytes);
    memcpy(head, NOR_ELF_MAGIC, sizeof NOR_ELF_MAGIC);
    struct head_writer out = {head + EI_CLASS, writer->bus.big_endian};
    PUT(&out, 1, is_64 ? ELF_CLASS64 : ELF_CLASS32, out.big_endian ? ELF_BIG : ELF_LITTLE, VERSION);
    out.next = head + IDENT_BYTES;
    PUT(&out, 2, ELF_EXECUTABLE, 0);
    PUT(&out, 4, VERSION);
    PUT(&out, layout->address_bytes, base, layout->header_bytes, sections_at);
    PUT(&out, 4, 0);
    PUT(&out, 2, layout->header_bytes, layout->segment_bytes, 1, layout->section_bytes, SECTIONS,
        SECTIONS - 1);

    if (is_64) { /* The two classes keep a segment's flags in different places. */
        PUT(&out, 4, ELF_LOAD, ELF_READABLE);
        PUT(&out, 8, head_bytes, base, base, size, size, 1);
    } else {
        PUT(&out, 4, ELF_LOAD, head_bytes, base, base, size, size, ELF_READABLE, 1);
    }

    out.next += layout->section_bytes; /* Section 0 is unused. */
    put_section_header(&out, layout->address_bytes, FLASH_NAME_AT, ELF_PROGBITS,
                       (struct elf_piece){head_bytes, size, base, base});
    put_section_header(&out, layout->address_bytes, NAMES_NAME_AT, ELF_STRTAB,
                       (struct elf_piece){names_at, sizeof section_names, 0, 0});
    memcpy(head + names_at, section_names, sizeof section_names);
    return head_bytes;
}
