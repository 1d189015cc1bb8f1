/* Files that people bring to be checked and that no reader here takes, with what converts each. */
#include "replay/read/read.h"

#define UNPACK(program) "pipe it in, as in `" program " -dc FILE | norsim check --part PART -`"
#define FROM_LOGIC_2 "in Logic 2, export the digital channels as CSV with File > Export Data"

struct foreign_format {
    const char *mark;
    size_t latest_offset;
    const char *advice;
};

static const struct foreign_format files[] = {
    {"\3757zXZ", 0, "it is packed with xz; " UNPACK("xz")},
    {"1AY&SY", 4, "it is packed with bzip2; " UNPACK("bzip2")},
    {"\x28\xB5\x2F\xFD", 0, "it is packed with zstd; " UNPACK("zstd")},
    {"GHDLwave\n", 0,
     "it is a GHW file; run GHDL again with --vcd=FILE or --fst=FILE in place of --wave"},
    {"<SALEAE>", 0, "it is a binary export from Saleae's Logic 2; " FROM_LOGIC_2},
    {"\nData save", 8,
     "it is a .logicdata file from Saleae's Logic 1; there, export the digital channels as CSV "
     "with Options > Export data"},
};

#define SAL "it is a .sal file from Saleae; " FROM_LOGIC_2
#define DSL "it is a .dsl file from DSView; there, export it as CSV with File > Export"

/* A zip archive is told by how the name of its first member begins. */
static const struct foreign_format members[] = {
    {"meta.json", 0, SAL},
    {"digital-", 0, SAL},
    {"header", 0, DSL},
    {"L-", 0, DSL},
    {"[Content_Types].xml", 0, "it is a spreadsheet's workbook; save the sheet as CSV"},
};

static const char *find_advice(const struct foreign_format *formats, size_t n_formats,
                               const char *bytes, size_t count)
{
    for (size_t i = 0; i < n_formats; i++) {
        size_t length = strlen(formats[i].mark);
        for (size_t at = 0; at <= formats[i].latest_offset && at + length <= count; at++)
            if (memcmp(bytes + at, formats[i].mark, length) == 0)
                return formats[i].advice;
    }
    return NULL;
}

const char *nor_foreign_file_advice(const char *bytes, size_t count)
{
    return find_advice(files, sizeof files / sizeof *files, bytes, count);
}

const char *nor_foreign_archive_advice(const char *bytes, size_t count)
{
    enum { NAME_OFFSET = 30 };
    if (count <= NAME_OFFSET)
        return NULL;
    return find_advice(members, sizeof members / sizeof *members, bytes + NAME_OFFSET,
                       count - NAME_OFFSET);
}
