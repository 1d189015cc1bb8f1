#include "cli/clocked_part.h"

#include <stdlib.h>

#include "base/text.h"
#include "cli/cli.h"

#define PS_PER_S 1e12
#define ROUNDING 1e-9 /* of a clock, so that 100 ns at 30 MHz is exactly 3 */
#define HIGHEST_HZ 1e11

struct request {
    const char *part;
    double period_ps;
    const char *ac_column; /* the one option that matters here, and that only the start takes */
    char *options;
};

int64_t nor_clocks_for(const struct clocked_part *clocked, int64_t time_ps)
{
    double clocks = (double)time_ps / clocked->period_ps - ROUNDING;
    return clocks <= 0 ? 0 : (int64_t)clocks + 1;
}

/* 0 unless the text is a frequency or a period. */
static double period_of(const char *text)
{
    const char *unit = NULL;
    double hz = nor_text_read_hertz(text, &unit);
    int64_t period_ps = 0;
    if (nor_text_same(unit, "Hz") && hz >= 1 && hz <= HIGHEST_HZ)
        return PS_PER_S / hz;
    return nor_text_to_time(text, &period_ps) ? (double)period_ps : 0;
}

static void add_option(struct request *request, const char *option)
{
    char *options = nor_cli_format("%s %s", request->options, option);
    free(request->options);
    request->options = options;
}

static int parse(int argc, char **argv, struct request *request, const char **name)
{
    enum { CLOCK = 1, SET, NAME };
    const struct option options[] = {{"clock", required_argument, NULL, CLOCK},
                                     {"set", required_argument, NULL, SET},
                                     {name ? "name" : NULL, required_argument, NULL, NAME},
                                     {0}};
    const char *clock = NULL;
    for (int option; (option = nor_cli_next_option(argc, argv, options)) != -1;) {
        if (option == '?')
            return NOR_CLI_TROUBLE;
        if (option == CLOCK)
            clock = optarg;
        else if (option == NAME && name)
            *name = optarg;
        else if (strncmp(optarg, "max_clock=", strlen("max_clock=")) == 0 &&
                 !strpbrk(optarg, " \t\n"))
            request->ac_column = optarg;
        else
            add_option(request, optarg);
    }
    if (argc - optind != 1)
        return nor_cli_usage_error(argv[0], "name one part");
    if (!clock)
        return nor_cli_usage_error(argv[0], "give the clock, as in --clock 50MHz");
    request->part = argv[optind];
    request->period_ps = period_of(clock);
    if (request->period_ps <= 0)
        return nor_cli_usage_error(argv[0],
                                   "'%s' is not a clock rate or period; write it as 50MHz, or as "
                                   "20ns in whole picoseconds",
                                   clock);
    return NOR_CLI_OK;
}

static void print_fatal(void *context, const norsim_message *message)
{
    (void)context;
    if (message->severity == NORSIM_FATAL)
        nor_cli_error("%s", message->text);
}

/* Options are set after the start, where those that name files are refused. */
static bool open_device(struct clocked_part *clocked, const struct request *request)
{
    norsim_device *device = norsim_open(&(norsim_config){
        .part = request->part,
        .options = request->ac_column,
        .on_message = print_fatal,
    });
    if (!device || !norsim_set(device, request->options)) {
        norsim_close(device);
        return false;
    }
    *clocked = (struct clocked_part){device, &device->bus.limits, request->period_ps};
    return true;
}

bool nor_clocked_part_open(struct clocked_part *clocked, int argc, char **argv, const char **name)
{
    struct request request = {.options = nor_cli_format("%s", "")};
    bool good = parse(argc, argv, &request, name) == NOR_CLI_OK && open_device(clocked, &request);
    free(request.options);
    return good;
}
