/* The input is the SIGNAL of --pin and --latch. What the map prints of it must mean the same. */
#include "fuzz.h"
#include "replay/pins/search.h"

#include <string.h>

static int complaints;

static int count_complaint(const char *format, ...)
{
    (void)format;
    return ++complaints;
}

static const struct nor_signals *signals(void)
{
    static const char *const names[] = {"p",     "q",       "/MREQ",     "0",      "x",
                                        "top|s", "a[39:0]", "Channel 1", "r~reg0", "A15"};
    static struct nor_signals list;
    struct nor_window window = {0};
    if (list.count == 0) {
        nor_signals_init(&list);
        for (size_t i = 0; i < sizeof names / sizeof *names; i++)
            nor_signals_add(&list, &window, NOR_TOP_SCOPE, names[i], 0)->column = (uint32_t)i;
    }
    return &list;
}

static void compare_with_description(struct nor_pin_map *map, const struct nor_expression *first)
{
    struct nor_expression second;
    char *text = nor_expression_describe(map, first);
    /* The description adds brackets, which may nest too deep. */
    if (!nor_expression_parse(map, "again", text, &second))
        REQUIRE(first->count > 16);
    else
        for (uint32_t trial = 0, random = 1; trial < 64; trial++) {
            random = random * 1664525 + 1013904223;
            uint32_t levels = random >> 16 | random << 16;
            uint32_t unknown = trial % 2 ? random & levels : 0;
            struct nor_lines inputs = {levels & ~unknown, unknown, 0};
            REQUIRE(nor_expression_level(first, &inputs) == nor_expression_level(&second, &inputs));
        }
    free(text);
}

void fuzz_one(const uint8_t *data, size_t size)
{
    char *given = nor_print_new("CE_n=%.*s", (int)size, size ? (const char *)data : "");
    struct nor_pin_map map = {
        .signals = signals(), .present = {UINT16_MAX}, .complain = count_complaint};
    complaints = 0;
    bool is_connected = nor_given_connect(&map, given);
    REQUIRE(is_connected == (complaints == 0));
    free(nor_pin_map_describe(&map, NOR_PIN_CE));

    complaints = 0;
    bool is_parsed = nor_expression_parse(&map, "--latch", given + strlen("CE_n="), &map.latch);
    REQUIRE(is_parsed == (complaints == 0));
    if (is_parsed)
        compare_with_description(&map, &map.latch);
    free(given);
}
