#include "cli/view.h"

#include <string.h>

#include "base/text.h"

struct wrapper_view {
    const char *module;
    unsigned address_bits; /* by default */
    const char *last_port; /* tells the numbered modules apart in a dump; "" for the others */
    const char *pins;      /* in the order of the view. "A" gets its range when it is shown */
};

#define ASYNC_PINS "RESET_n BYTE_n WP_n CE_n OE_n WE_n A DQ[15:0]"
#define EASYBGA_PINS "RST_n WP_n VPP CLK ADV_n CE_n OE_n WE_n"
#define SPLIT_PINS                                                                                 \
    "VCC RESET_n BYTE_n WP_n ACC CLK AVD_n CE_n OE_n WE_n A dq_in[15:0] dq_out[15:0] dq_oe[15:0] " \
    "ready"

/* Of two that fit a dump equally well, the earlier is taken, so larger packages come first. */
static const struct wrapper_view wrappers[] = {
    {"norsim_flash", 23, "", ASYNC_PINS " DQ[7:0] RY_BY_n"},
    {"norsim_tsop48", 20, "", ASYNC_PINS " RY_BY_n"},
    {"norsim_tsop56", 25, "", ASYNC_PINS " RY_BY_n"},
    {"norsim_tsop40", 21, "", "RESET_n CE_n OE_n WE_n A DQ[7:0] RY_BY_n"},
    {"norsim_dip32", 19, "", "CE_n OE_n WE_n A DQ[7:0]"},
    {"norsim_fbga80", 23, "", "RESET_n WP_n ACC CLK AVD_n CE_n OE_n WE_n A DQ[15:0] RDY"},
    {"norsim_tsop56_j3", 25, "", "RP_n BYTE_n VPEN CE2 CE1 CE0 OE_n WE_n A DQ[15:0] STS"},
    {"norsim_easybga64", 26, "", EASYBGA_PINS " A DQ[15:0] WAIT"},
    {"norsim_easybga64_mux", 26, "", EASYBGA_PINS " A[25:16] ADQ[15:0] WAIT"},
    {"norsim_device", 23, "", SPLIT_PINS},
    {"norsim_clocked", 23, "", "clock " SPLIT_PINS},
#include "cli/view_pinouts.inc"
};

#define WRAPPERS_END (wrappers + sizeof wrappers / sizeof *wrappers)

const struct wrapper_view *nor_cli_wrapper_named(const char *module)
{
    for (const struct wrapper_view *wrapper = wrappers; wrapper < WRAPPERS_END; wrapper++)
        if (strcmp(module, wrapper->module) == 0 ||
            strcmp(module, wrapper->module + strlen("norsim_")) == 0)
            return wrapper;
    return NULL;
}

/* Takes the first name off a list of pins. The result is "" at the end of the list. */
static struct phrase next_pin(const char **pins)
{
    size_t length = strcspn(*pins, " ");
    struct phrase name = nor_phrase("%.*s", (int)length, *pins);
    *pins += length + strspn(*pins + length, " ");
    return name;
}

static struct phrase address_name(unsigned bits)
{
    return nor_phrase("A[%u:0]", bits - 1);
}

/* The signal's name in the dump, or "". GHDL writes lower case, and VHDL reserves `wait`. */
static struct phrase name_in_dump(const json_t *signals, const char *name)
{
    struct phrase found = nor_phrase("%s", name);
    if (json_object_get(signals, name))
        return found;
    if (strcmp(name, "WAIT") == 0)
        found = nor_phrase("WAIT_o");
    for (char *letter = found.text; *letter; letter++)
        *letter = (char)nor_lower(*letter);
    return json_object_get(signals, found.text) ? found : (struct phrase){""};
}

static bool is_dumped(const json_t *signals, const char *name)
{
    return *name_in_dump(signals, name).text != '\0';
}

/*
 * A dump may hold only some of the pins, so what counts most is how many of them the wrapper shows.
 * Next come the single pins that the dump lacks, and last the default width of the address.
 */
static int fit_to_dump(const struct wrapper_view *wrapper, const json_t *signals)
{
    int fit = is_dumped(signals, address_name(wrapper->address_bits).text);
    struct phrase names = nor_phrase("%s %s", wrapper->pins, wrapper->last_port);
    for (const char *rest = names.text; *rest;) {
        struct phrase name = next_pin(&rest);
        if (is_dumped(signals, name.text))
            fit += 100;
        else if (!strchr(name.text, '[') && strcmp(name.text, "A") != 0)
            fit -= 2;
    }
    return fit;
}

const struct wrapper_view *nor_cli_wrapper_with(const json_t *signals)
{
    const struct wrapper_view *best = wrappers;
    for (const struct wrapper_view *wrapper = wrappers; wrapper < WRAPPERS_END; wrapper++)
        if (fit_to_dump(wrapper, signals) > fit_to_dump(best, signals))
            best = wrapper;
    return best;
}

static unsigned address_bits(const struct view *view)
{
    for (unsigned bits = 1; view->dumped && bits <= NOR_VIEW_WIDEST_ADDRESS; bits++)
        if (is_dumped(view->dumped, address_name(bits).text))
            return bits;
    return view->address_bits ? view->address_bits : view->wrapper->address_bits;
}

static void print_trace(const struct view *view, const char *name, unsigned flags,
                        enum nor_color color)
{
    struct phrase dumped = view->dumped ? name_in_dump(view->dumped, name) : nor_phrase("%s", name);
    if (!*dumped.text && flags == NOR_TRACE_DECIMAL) /* GHDL gives an integer no range */
        dumped = name_in_dump(view->dumped, nor_phrase("%.*s", (int)strcspn(name, "["), name).text);
    name = dumped.text;
    if (!*name)
        return;
    /* GTKWave skips a name that the dump lacks, and finds a pattern under any root. */
    if (!view->other_scope || !nor_save_needs_pattern(view->scope, flags))
        nor_save_trace(stdout, view->scope, name, flags, color);
    if (view->other_scope)
        nor_save_trace(stdout, view->other_scope, name, flags, color);
}

static void print_group_mark(unsigned mark, const char *title)
{
    printf("@%x\n-%s\n", mark, title);
}

void nor_cli_print_view(const struct view *view)
{
    nor_save_head(stdout, view->wrapper->module, view->dump_path, &view->markers);
    print_group_mark(NOR_TRACE_GROUP_BEGIN, "Pins");
    for (const char *rest = view->wrapper->pins; *rest;) {
        struct phrase name = next_pin(&rest);
        if (strcmp(name.text, "A") == 0)
            name = address_name(address_bits(view));
        print_trace(view, name.text, strchr(name.text, '[') ? NOR_TRACE_HEX : NOR_TRACE_BIT,
                    NOR_COLOR_GREEN);
    }
    print_group_mark(NOR_TRACE_GROUP_END, "Pins");

    print_group_mark(NOR_TRACE_GROUP_BEGIN, "Model");
    print_trace(view, "dq_valid", NOR_TRACE_BIT, NOR_COLOR_YELLOW);
    print_trace(view, "command[255:0]", NOR_TRACE_WORDS, NOR_COLOR_YELLOW);
    print_trace(view, "state[255:0]", NOR_TRACE_WORDS, NOR_COLOR_YELLOW);
    print_group_mark(NOR_TRACE_GROUP_END, "Model");

    print_group_mark(NOR_TRACE_GROUP_BEGIN, "Violations");
    print_trace(view, "violation[255:0]", NOR_TRACE_WORDS | NOR_TRACE_FILTERED, NOR_COLOR_RED);
    print_trace(view, "errors[31:0]", NOR_TRACE_DECIMAL, NOR_COLOR_RED);
    print_trace(view, "warnings[31:0]", NOR_TRACE_DECIMAL, NOR_COLOR_RED);
    print_group_mark(NOR_TRACE_GROUP_END, "Violations");
}
