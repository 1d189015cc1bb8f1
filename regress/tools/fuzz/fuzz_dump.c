/* The input is a CFI dump. It is refused, or makes a part file with each kind of `like` part. */
#include "cli/describe.h"
#include "fuzz.h"

void fuzz_one(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"S29GL064N90-04", "MBM29BS12DH15", "28F128J3D-75",
                                        "MT28GU256AAA1"};
    static struct part *parts[sizeof names / sizeof *names];
    size_t choice = size % (sizeof names / sizeof *names);
    if (!parts[choice])
        parts[choice] = nor_part_load(names[choice], &(struct part_mistakes){0});
    REQUIRE(parts[choice]);
    fuzz_write_file("f.txt", data, size);
    int status = nor_cli_describe_from_cfi("f.txt", parts[choice], names[choice]);
    REQUIRE(status == NOR_CLI_OK || status == NOR_CLI_TROUBLE);
}
