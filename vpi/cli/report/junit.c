/*
 * A merged report as JUnit XML: a suite for each run, with a case for each instance, a suite with
 * a case for each requirement, and one with a case for each question of a sweep.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/report/report.h"

struct tally {
    size_t tests;
    size_t failures; /* instances with errors */
    size_t errors;   /* runs that went wrong outside their instances */
    size_t skipped;
};

static void print_messages(const json_t *owner)
{
    NOR_FOR_EACH (message, owner, "messages") {
        const char *instance = nor_string(message, "instance");
        char *line =
            nor_cli_format("%s: %s%s@ %s ns: [%s] %s", nor_string(message, "severity"), instance,
                           *instance ? " " : "", nor_cli_ns(nor_integer(message, "time_ps")).text,
                           nor_string(message, "id"), nor_string(message, "text"));
        nor_markup_text("%s", line);
        putchar('\n');
        free(line);
    }
}

/* `owner` is a run or an instance, and `element` "error" or "failure". */
static void print_problem(const char *element, const json_t *owner)
{
    const json_t *first = nor_cli_first_error(owner);

    printf("      <%s", element);
    nor_markup_attribute("type", first ? nor_string(first, "id") : "norsim");
    nor_markup_attribute("message",
                         first ? nor_string(first, "text") : "failed; no message was kept");
    putchar('>');
    if (json_object_get(owner, "errors"))
        printf("errors: %" PRId64 ", warnings: %" PRId64 "\n", nor_integer(owner, "errors"),
               nor_integer(owner, "warnings"));
    print_messages(owner);
    printf("</%s>\n", element);
}

/* Jenkins takes what follows the last dot for the class, and the rest for its package. */
static char *class_name_of(const char *run_name)
{
    const char *extension = strrchr(run_name, '.');
    bool is_json = extension && extension > run_name && strcmp(extension, ".json") == 0;
    int length = (int)(is_json ? (size_t)(extension - run_name) : strlen(run_name));
    char *name = nor_cli_format("norsim.%.*s", length, run_name);

    for (char *dot = name + strlen("norsim."); (dot = strchr(dot, '.')) != NULL;)
        *dot = '_';
    return name;
}

/*
 * GitLab shows only the first of the cases that have one class and name, so each later case gets a
 * number. `uses` counts the cases that have asked for each pair.
 */
static char *unique_name(json_t *uses, const char *class_name, const char *wanted)
{
    char *name = nor_cli_format("%s", wanted);
    for (;;) {
        char *pair = nor_print_new("%s\n%s", class_name, name);
        int64_t count = nor_integer(uses, pair) + 1;
        json_object_set_new(uses, pair, json_integer(count));
        free(pair);
        if (count == 1)
            return name;
        char *numbered = nor_print_new("%s #%" PRId64, name, count);
        free(name);
        name = numbered;
    }
}

static void open_case(json_t *uses, const char *suite_name, const char *wanted_name)
{
    char *class_name = class_name_of(suite_name);
    char *name = unique_name(uses, class_name, wanted_name);
    fputs("    <testcase", stdout);
    nor_markup_attribute("classname", class_name);
    nor_markup_attribute("name", name);
    free(class_name);
    free(name);
    puts(">");
}

/* `problem` is NULL for a case that passed. */
static void print_case(json_t *uses, const json_t *run, const char *wanted_name,
                       const json_t *owner, const char *problem)
{
    open_case(uses, nor_string(run, "name"), wanted_name);
    if (problem) {
        print_problem(problem, owner);
    } else if (nor_length(owner, "messages") > 0) {
        fputs("      <system-out>", stdout);
        print_messages(owner);
        puts("</system-out>");
    }
    puts("    </testcase>");
}

static void tally_run(struct tally *tally, const json_t *run)
{
    size_t failures = 0;
    NOR_FOR_EACH (instance, run, "instances")
        failures += nor_cli_instance_had_errors(instance);
    bool has_error = nor_cli_first_error(run) || (nor_flag(run, "failed") && failures == 0);
    tally->tests += nor_length(run, "instances") + has_error;
    tally->failures += failures;
    tally->errors += has_error;
}

static void open_suite(const char *tag, const char *name, struct tally tally)
{
    fputs(tag, stdout);
    nor_markup_attribute("name", name);
    printf(" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"", tally.tests, tally.failures,
           tally.errors);
    if (tally.skipped)
        printf(" skipped=\"%zu\"", tally.skipped);
    puts(">");
}

static void print_time_out(const json_t *margin)
{
    char *name =
        nor_print_new("%s: %s", nor_string(margin, "instance"), nor_string(margin, "name"));
    fputs("      <property", stdout);
    nor_markup_attribute("name", name);
    nor_markup_attribute("value",
                         nor_phrase("the host waited %s, and the operation may take %s",
                                    nor_cli_duration(nor_integer(margin, "tightest_ps")).text,
                                    nor_cli_duration(nor_integer(margin, "limit_ps")).text)
                             .text);
    puts("/>");
    free(name);
}

/* The tightest time-outs of each part are properties of the runs that measured them. */
static void print_time_outs(const json_t *merged, const json_t *run)
{
    size_t printed = 0;
    NOR_FOR_EACH (part, merged, "parts") {
        NOR_FOR_EACH (margin, part, "margins") {
            if (!nor_cli_is_time_out(margin) || nor_integer(margin, "count") == 0 ||
                !nor_string_is(margin, "run", nor_string(run, "name")))
                continue;
            if (printed++ == 0)
                puts("    <properties>");
            print_time_out(margin);
        }
    }
    if (printed > 0)
        puts("    </properties>");
}

static void print_suite(json_t *uses, const json_t *merged, const json_t *run)
{
    struct tally tally = {0};
    tally_run(&tally, run);
    open_suite("  <testsuite", nor_string(run, "name"), tally);
    print_time_outs(merged, run);
    if (tally.errors)
        print_case(uses, run, "set-up", run, "error");
    NOR_FOR_EACH (instance, run, "instances")
        print_case(uses, run, nor_string(instance, "name"), instance,
                   nor_cli_instance_had_errors(instance) ? "failure" : NULL);
    puts("  </testsuite>");
}

static struct tally tally_requirements(const json_t *merged)
{
    return (struct tally){nor_length(merged, "required"), nor_cli_missed_goals(merged), 0, 0};
}

/* The first line is also the message, unless `type` is NULL. */
static void print_lines(const char *element, const char *type, const json_t *lines)
{
    printf("      <%s", element);
    if (type && *type)
        nor_markup_attribute("type", type);
    if (type && json_array_size(lines) > 0)
        nor_markup_attribute("message", json_string_value(json_array_get(lines, 0)));
    putchar('>');
    NOR_FOR_EACH_IN (line, lines) {
        nor_markup_text("%s", json_string_value(line));
        putchar('\n');
    }
    printf("</%s>\n", element);
}

static void print_requirements(json_t *uses, const json_t *merged)
{
    open_suite("  <testsuite", "required", tally_requirements(merged));
    NOR_FOR_EACH (requirement, merged, "required") {
        open_case(uses, "required", nor_string(requirement, "name"));
        if (!nor_flag(requirement, "reached"))
            print_lines("failure", "required", json_object_get(requirement, "missed"));
        puts("    </testcase>");
    }
    puts("  </testsuite>");
}

static bool is_skipped(const json_t *question)
{
    return !nor_cli_question_failed(question) && !nor_string_is(question, "verdict", "ok");
}

static void tally_questions(struct tally *tally, const json_t *merged)
{
    NOR_FOR_EACH (question, merged, "questions") {
        tally->tests++;
        tally->failures += nor_cli_question_failed(question);
        tally->skipped += is_skipped(question);
    }
}

static void print_question(json_t *uses, const json_t *question)
{
    json_t *lines = json_array();
    NOR_FOR_EACH (answer, question, "answers") {
        json_array_append(lines, json_object_get(answer, "text"));
        if (json_object_get(answer, "command"))
            json_array_append(lines, json_object_get(answer, "command"));
    }
    open_case(uses, "sweep", nor_string(question, "text"));
    if (nor_cli_question_failed(question))
        print_lines("failure", "sweep", lines);
    else if (is_skipped(question))
        print_lines("skipped", "", lines);
    else
        print_lines("system-out", NULL, lines);
    puts("    </testcase>");
    json_decref(lines);
}

static void print_questions(json_t *uses, const json_t *merged)
{
    struct tally tally = {0};
    tally_questions(&tally, merged);
    open_suite("  <testsuite", "sweep", tally);
    NOR_FOR_EACH (question, merged, "questions")
        print_question(uses, question);
    puts("  </testsuite>");
}

void nor_cli_print_junit(const json_t *merged)
{
    json_t *uses = json_object();
    struct tally all = tally_requirements(merged);
    NOR_FOR_EACH (counted, merged, "runs")
        tally_run(&all, counted);
    tally_questions(&all, merged);
    puts("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    open_suite("<testsuites", "norsim", all);
    NOR_FOR_EACH (run, merged, "runs")
        print_suite(uses, merged, run);
    if (nor_length(merged, "required") > 0)
        print_requirements(uses, merged);
    if (nor_length(merged, "questions") > 0)
        print_questions(uses, merged);
    puts("</testsuites>");
    json_decref(uses);
}
