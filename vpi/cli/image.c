/* `norsim image`: loads a file into a device that no simulator drives, shows it, and dumps it. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "device/device.h"

/* A state file cannot tell erased bytes from FFh data, so a short gap does not split a range. */
enum { BRIDGED_BYTES = 64 };

struct image_request {
    const char *path, *part, *dump;
    char **plusargs; /* unlike option text, a plusarg takes any value without quotes */
    int plusarg_count;
};

struct image_outcome {
    bool has_errors;
    bool is_over; /* the device's closing messages are about simulation, and are not shown */
};

/* ---- Arguments ---- */

static void add_plusarg(struct image_request *request, const char *key, const char *rest)
{
    request->plusargs[request->plusarg_count++] = nor_print_new("+norsim.%s%s", key, rest);
}

static bool has_key(const char *setting, const char *key)
{
    return nor_text_same(nor_phrase("%.*s", (int)strcspn(setting, "="), setting).text, key);
}

static int add_setting(struct image_request *request, const char *setting)
{
    static const char *const of_simulations[] = {"image", "state", "state_in", "trace", "report"};
    const char *sign = strchr(setting, '=');
    if (!sign || strcspn(setting, ".") < (size_t)(sign - setting))
        return nor_cli_usage_error("image", "--set takes KEY=VALUE, not '%s'", setting);
    for (size_t i = 0; i < sizeof of_simulations / sizeof *of_simulations; i++)
        if (has_key(setting, of_simulations[i]))
            return nor_cli_usage_error("image", "the %s option is for a simulation",
                                       of_simulations[i]);
    if (has_key(setting, "dump"))
        request->dump = sign[1] ? sign + 1 : NULL;
    else
        add_plusarg(request, "", setting);
    return NOR_CLI_OK;
}

static int read_arguments(struct image_request *request, int argc, char **argv)
{
    enum { PART = 1, SET };
    static const struct option options[] = {
        {"part", required_argument, NULL, PART}, {"set", required_argument, NULL, SET}, {0}};
    for (int option = 0; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == PART)
            request->part = optarg;
        else if (option != SET || add_setting(request, optarg) != NOR_CLI_OK)
            return NOR_CLI_TROUBLE;
    }
    request->path = argc - optind == 1 ? argv[optind] : NULL;
    if (!request->path)
        return nor_cli_usage_error("image", "give one file");
    if (!request->part)
        return nor_cli_usage_error("image", "--part is needed");
    if (request->dump && nor_same_file(request->dump, request->path))
        return nor_cli_error("the dump would replace %s; give it another name", request->path);
    return NOR_CLI_OK;
}

/* ---- The table of where the data lies, with the first words of each range ---- */

enum { SHOWN_RANGES = 32, SHOWN_WORDS = 8 };

struct range_table {
    uint32_t bridged_bytes; /* a gap of no more than this does not end a range */
    uint32_t count;
    uint32_t end; /* of the last range */
    struct {
        uint32_t first, end;
    } shown[SHOWN_RANGES];
};

static void add_range(void *context, uint32_t address, const uint8_t *bytes, size_t count)
{
    struct range_table *ranges = context;
    (void)bytes;
    bool is_new = ranges->count == 0 || address - ranges->end > ranges->bridged_bytes;
    ranges->count += is_new;
    ranges->end = address + (uint32_t)count;
    if (ranges->count > SHOWN_RANGES)
        return;
    if (is_new)
        ranges->shown[ranges->count - 1].first = address;
    ranges->shown[ranges->count - 1].end = ranges->end;
}

static void print_range(norsim_device *device, uint32_t first, uint32_t end)
{
    unsigned word_bytes = nor_images_word_bytes(device);
    uint32_t first_word = first / word_bytes;
    uint32_t words = (end - 1) / word_bytes - first_word + 1;
    printf("0x%07" PRIX32 "-0x%07" PRIX32 " %10" PRIu32 "  0x%07" PRIX32 ":", first, end - 1,
           end - first, first_word);
    for (uint32_t i = 0; i < words && i < SHOWN_WORDS; i++)
        printf(" %0*X", 2 * (int)word_bytes,
               word_bytes == 2 ? norsim_peek16(device, first_word + i)
                               : norsim_peek8(device, first_word + i));
    puts(words > SHOWN_WORDS ? " ..." : "");
}

static void print_ranges(const struct range_table *ranges, norsim_device *device)
{
    if (ranges->count == 0) {
        puts("The part is blank.");
        return;
    }
    printf("%-19s %10s  %s\n", "byte addresses", "bytes",
           nor_images_word_bytes(device) == 2 ? "word address: first words" : "first bytes");
    for (uint32_t i = 0; i < ranges->count && i < SHOWN_RANGES; i++)
        print_range(device, ranges->shown[i].first, ranges->shown[i].end);
    if (ranges->count > SHOWN_RANGES) {
        uint32_t more = ranges->count - SHOWN_RANGES;
        printf("and %" PRIu32 " more range%s, up to 0x%07" PRIX32 "\n", more, nor_cli_plural(more),
               ranges->end - 1);
    }
}

/* ---- The device ---- */

static void show_message(void *context, const norsim_message *message)
{
    struct image_outcome *outcome = context;
    if (outcome->is_over)
        return;
    outcome->has_errors |= message->severity == NORSIM_ERROR;
    if (message->severity == NORSIM_NOTE)
        nor_cli_print_line("%s", message->text);
    else if (message->severity == NORSIM_FATAL)
        nor_cli_error("%s", message->text);
    else
        nor_cli_error("%s [%s]: %s", message->severity == NORSIM_ERROR ? "error" : "warning",
                      message->id, message->text);
}

/* `image_format` is about the file that is read, so a known extension overrules it. */
static bool convert(norsim_device *device, const char *path)
{
    if (nor_images_format_of_path(device, path) != NOR_IMAGE_AUTO)
        norsim_set(device, "image_format=auto");
    return fflush(stdout) == 0 && !nor_cli_deferred_signal() && norsim_dump(device, path);
}

static bool show(norsim_device *device, const struct image_request *request, bool is_state)
{
    struct range_table ranges = {.bridged_bytes = is_state ? BRIDGED_BYTES : 0};
    if (is_state)
        nor_images_show_contents(device, add_range, &ranges);
    else if (!nor_images_load(device, request->path, add_range, &ranges))
        return false;
    print_ranges(&ranges, device);
    return true;
}

static int run_request(struct image_request *request)
{
    bool is_state = nor_is_state_file(request->path);
    if (is_state)
        add_plusarg(request, "state_in=", request->path);
    struct image_outcome outcome = {0};
    norsim_config config = {.part = request->part, .on_message = show_message, .context = &outcome};
    config.run = norsim_run_open(request->plusarg_count, (const char *const *)request->plusargs,
                                 show_message, &outcome);
    if (!config.run)
        return nor_cli_error("out of memory");
    norsim_device *device = norsim_open(&config);
    bool good = device && show(device, request, is_state) &&
                (!request->dump || outcome.has_errors || convert(device, request->dump));
    outcome.is_over = true;
    norsim_close(device);
    norsim_run_close(config.run);
    if (!good)
        return NOR_CLI_TROUBLE;
    return outcome.has_errors ? NOR_CLI_RUN_HAD_ERRORS : NOR_CLI_OK;
}

int nor_cli_image(int argc, char **argv)
{
    struct image_request request = {.plusargs = nor_allocate((size_t)argc * sizeof(char *))};
    int status = read_arguments(&request, argc, argv);
    if (status == NOR_CLI_OK && request.path)
        status = run_request(&request);
    while (request.plusarg_count > 0)
        free(request.plusargs[--request.plusarg_count]);
    free(request.plusargs);
    return status;
}
