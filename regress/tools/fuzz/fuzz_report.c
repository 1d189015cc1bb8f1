/*
 * The input is a report. `norsim report` gives it one verdict in every form, and also after a
 * merge. The report's field "goals", if any, is a file for --require.
 */
#define _XOPEN_SOURCE 700

#include "cli/cli.h"
#include "fuzz.h"

#include <string.h>

/* ---- Changing one value, since most changes of single bytes leave no JSON ---- */

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

static json_t *changed_integer(int64_t value)
{
    const int64_t steps[] = {1, -1, 1000, -1000, 1000000, NORSIM_S};
    const int64_t corners[] = {0, 1, -1, INT64_MAX, INT64_MAX - 1, INT64_MIN, INT64_MAX / 2};
    if (random() % 2)
        return json_integer(corners[random() % (sizeof corners / sizeof *corners)]);
    (void)__builtin_add_overflow(value, steps[random() % (sizeof steps / sizeof *steps)], &value);
    return json_integer(value);
}

static json_t *changed_string(const char *text)
{
    char changed[600];
    size_t length = strnlen(text, sizeof changed);
    memcpy(changed, text, length);
    length = LLVMFuzzerMutate((uint8_t *)changed, length, sizeof changed);
    json_t *string = memchr(changed, 0, length) ? NULL : json_stringn(changed, length);
    return string ? string : json_string("<script x='\"&\x1b\n");
}

static void change_within(json_t *node);

static void change_list(json_t *list)
{
    size_t count = json_array_size(list), index = (size_t)random() % count;
    long choice = random() % 16;
    if (choice == 0)
        json_array_remove(list, index);
    else if (choice == 1)
        json_array_insert_new(list, (size_t)random() % count,
                              json_deep_copy(json_array_get(list, index)));
    else
        change_within(json_array_get(list, index));
}

/* Most values lie deep in the report, so a field that holds others is drawn more often. */
static void change_object(json_t *object)
{
    const char *key, *chosen = NULL;
    json_t *value;
    long total = 0;
    json_object_foreach(object, key, value)
    {
        long weight = json_array_size(value) + json_object_size(value) > 0 ? 12 : 1;
        total += weight;
        if (random() % total < weight)
            chosen = key;
    }
    value = json_object_get(object, chosen);
    if (random() % 32 == 0)
        json_object_del(object, chosen);
    else if (json_is_integer(value))
        json_object_set_new(object, chosen, changed_integer(json_integer_value(value)));
    else if (json_is_string(value))
        json_object_set_new(object, chosen, changed_string(json_string_value(value)));
    else if (json_is_boolean(value))
        json_object_set_new(object, chosen, json_boolean(json_is_false(value)));
    else
        change_within(value);
}

static void change_within(json_t *node)
{
    if (json_array_size(node) > 0)
        change_list(node);
    else if (json_object_size(node) > 0)
        change_object(node);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    json_t *report = seed % 16 ? json_loadb((const char *)data, size, 0, NULL) : NULL;
    if (!report)
        return LLVMFuzzerMutate(data, size, most);
    srandom(seed);
    for (long changes = 1 + random() % 4; changes > 0; changes--)
        change_within(report);
    size = json_dumpb(report, (char *)data, most, JSON_COMPACT);
    json_decref(report);
    return size < most ? size : most;
}

/* ---- Reading it ---- */

static int print_report(const char *format, const char *from, const char *to)
{
    const char *arguments[] = {"report", "--format", format, from, NULL};
    return fuzz_run_command(nor_cli_report, arguments, to);
}

/* A goal that the report lacks has every built-in part opened, so the length chooses one form. */
static bool require_goals(const uint8_t *data, size_t size)
{
    static const char *const forms[] = {"--format=table", "--format=junit", "--format=html"};
    const char *arguments[] = {"report", forms[size % 3], "--require=@goals", "report.json", NULL};
    json_t *report = json_loadb((const char *)data, size, 0, NULL);
    const char *goals = nor_string(report, "goals");
    bool has_goals = *goals;
    if (has_goals) {
        fuzz_write_file("goals", goals, strlen(goals));
        fuzz_run_command(nor_cli_report, arguments, "output");
    }
    json_decref(report);
    return has_goals;
}

/* No text of a report becomes a tag, and each point of a diagram is a number. */
static void check_markup(const char *path)
{
    char *text = fuzz_read_text(path);
    REQUIRE(!strstr(text, "<script"));
    for (const char *tag = text; (tag = strstr(tag + 1, "<path"));)
        REQUIRE(!strstr(nor_phrase("%.*s", (int)strcspn(tag, ">"), tag).text, "nan"));
    free(text);
}

void fuzz_one(const uint8_t *data, size_t size)
{
    fuzz_write_file("report.json", data, size);
    if (require_goals(data, size))
        return;
    int status = print_report("json", "report.json", "merged.json");
    if (status == NOR_CLI_TROUBLE)
        return;
    REQUIRE(print_report("table", "report.json", "table.txt") == status);
    REQUIRE(print_report("junit", "merged.json", "junit.xml") == status);
    REQUIRE(print_report("html", "report.json", "page.html") == status);
    check_markup("junit.xml");
    check_markup("page.html");
    const char *both[] = {"report", "report.json", "merged.json", NULL};
    REQUIRE(fuzz_run_command(nor_cli_report, both, "table.txt") == status);
}
