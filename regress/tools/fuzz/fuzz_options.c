/*
 * The input is lines of text. The first is the part. The first character of each later one says
 * where the rest goes: 'o' to the options of norsim_open, '+' to the command line, 's' to
 * norsim_set, 'i' to norsim_inject, and 'm' to --set of `norsim monitor` and `norsim cycles`. The
 * device then works under whatever it accepted.
 */
#include "cli/cli.h"
#include "fuzz.h"
#include "norsim.h"

#include <string.h>

enum { MAX_LINES = 8, OTHER_NAMES_ONE_IN = 256 };

typedef struct input {
    const char *lines[MAX_LINES];
    int count;
} input;

/* Without a slash, no option can name a file outside the current folder. */
static char *text_without_slashes(const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1);
    REQUIRE(text);
    for (size_t i = 0; i < size; i++)
        text[i] = (char)(data[i] == '/' ? '_' : data[i]);
    return text;
}

static input split_lines(char *text)
{
    input split = {.lines = {text}, .count = 1};
    for (char *end; split.count < MAX_LINES && (end = strchr(text, '\n')); text = end + 1) {
        *end = '\0';
        split.lines[split.count++] = end + 1;
    }
    return split;
}

static void count_fatal(void *context, const norsim_message *message)
{
    for (const char *next = message->line; *next; next++)
        REQUIRE((unsigned char)*next >= ' ');
    *(unsigned *)context += message->severity == NORSIM_FATAL;
}

static void command(norsim_device *device, uint16_t code, uint32_t address)
{
    norsim_write(device, 0x555, 0xAA);
    norsim_write(device, 0x2AA, 0x55);
    norsim_write(device, address, code);
}

static void wait_and_reset(norsim_device *device)
{
    norsim_read(device, 0);
    norsim_wait_ready(device, 100 * NORSIM_S);
    norsim_write(device, 0, 0xF0);
    norsim_read(device, 0);
}

static void program_and_erase(norsim_device *device)
{
    command(device, 0xA0, 0x555);
    norsim_write(device, 0, 0x1234);
    wait_and_reset(device);
    command(device, 0x80, 0x555);
    command(device, 0x30, 0);
    wait_and_reset(device);
    fuzz_send_intel_commands(device, 0);
}

static void count_clocks(const char *part, const char *setting)
{
    const char *monitor[] = {"monitor", "--clock", "50MHz", "--set", setting, "--", part, NULL};
    const char *cycles[] = {"cycles", "--clock", "50MHz", "--set", setting, "--", part, NULL};
    REQUIRE(fuzz_run_command(nor_cli_monitor, monitor, "monitor.v") ==
            fuzz_run_command(nor_cli_cycles, cycles, "cycles.txt"));
}

/* Text is refused exactly when a fatal message says why. */
static void use_device(norsim_device *device, const input *text, unsigned *fatal_messages)
{
    for (int i = 1; i < text->count; i++) {
        const char *line = text->lines[i];
        if (line[0] == 'm')
            count_clocks(text->lines[0], line + 1);
        if (line[0] != 's' && line[0] != 'i')
            continue;
        *fatal_messages = 0;
        bool taken = (line[0] == 's' ? norsim_set : norsim_inject)(device, line + 1);
        REQUIRE(taken == (*fatal_messages == 0));
    }
    program_and_erase(device);
}

static const char *options_of(const input *text)
{
    for (int i = 1; i < text->count; i++)
        if (text->lines[i][0] == 'o')
            return text->lines[i] + 1;
    return NULL;
}

/* An unknown name has every part file read for its nearest, which would take most of the run. */
static bool is_worth_trying(const char *part, size_t size)
{
    static const char *const seeded[] = {
        "M29F160BB70N1T", "MBM29BS12DH15",  "μPD29F160LGZ-B90T-MJH",
        "MBM29F160TE70",  "S29GL128N10-01", "28F320J3D-75",
        "MT28GU256AAA2",  "28F640P30B-65",  "SST39SF040-70"};
    for (size_t i = 0; i < sizeof seeded / sizeof *seeded; i++)
        if (strcmp(part, seeded[i]) == 0)
            return true;
    return size % OTHER_NAMES_ONE_IN == OTHER_NAMES_ONE_IN / 2;
}

void fuzz_one(const uint8_t *data, size_t size)
{
    char *characters = text_without_slashes(data, size);
    input text = split_lines(characters);
    if (!is_worth_trying(text.lines[0], size)) {
        free(characters);
        return;
    }
    unsigned fatal_messages = 0;
    norsim_run *run = norsim_run_open(text.count, text.lines, count_fatal, &fatal_messages);
    REQUIRE(run);
    norsim_device *device = norsim_open(&(norsim_config){.part = text.lines[0],
                                                         .options = options_of(&text),
                                                         .name = "tb.flash",
                                                         .run = run,
                                                         .on_message = count_fatal,
                                                         .context = &fatal_messages});
    bool started = device && norsim_run_check(run);
    REQUIRE(started == (fatal_messages == 0));
    if (started)
        use_device(device, &text, &fatal_messages);
    norsim_close(device);
    norsim_run_close(run);
    free(characters);
}
