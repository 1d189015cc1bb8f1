/* Reads one report file, of a run or merged, and checks it. */

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/file.h"
#include "cli/cli.h"
#include "formats/report/report.h"

/* ---- What each field of a version 1 report must hold. Unknown fields are allowed ---- */

enum field_type { STRING, FLAG, INTEGER, NATURAL, SEVERITY, KIND, VERDICT, OBJECT, LIST };

enum field_presence { REQUIRED, OPTIONAL, IF_COUNTED };

/* A schema is an array of these that ends with a NULL key. */
struct field {
    const char *key;
    enum field_type type;
    enum field_presence presence;
    const struct field *schema; /* of an OBJECT, or of each element of a LIST */
};

static const struct field message_schema[] = {
    {"time_ps", NATURAL, REQUIRED, NULL},
    {"severity", SEVERITY, REQUIRED, NULL},
    {"id", STRING, REQUIRED, NULL},
    {"text", STRING, REQUIRED, NULL},
    {"run", STRING, OPTIONAL, NULL},
    {"instance", STRING, OPTIONAL, NULL},
    {0},
};

static const struct field interval_schema[] = {
    {"name", STRING, REQUIRED, NULL},      {"kind", KIND, REQUIRED, NULL},
    {"limit_ps", INTEGER, REQUIRED, NULL}, {"from_ps", NATURAL, REQUIRED, NULL},
    {"to_ps", NATURAL, REQUIRED, NULL},    {"from_pin", STRING, OPTIONAL, NULL},
    {"to_pin", STRING, OPTIONAL, NULL},    {0},
};

static const struct field step_schema[] = {
    {"time_ps", NATURAL, REQUIRED, NULL},
    {"levels", STRING, REQUIRED, NULL},
    {0},
};

static const struct field write_schema[] = {
    {"time_ps", NATURAL, REQUIRED, NULL},
    {"command", STRING, REQUIRED, NULL},
    {"address", STRING, REQUIRED, NULL},
    {"data", STRING, REQUIRED, NULL},
    {0},
};

static const struct field window_schema[] = {
    {"time_ps", NATURAL, REQUIRED, NULL},
    {"text", STRING, REQUIRED, NULL},
    {"interval", OBJECT, OPTIONAL, interval_schema},
    {"pins", STRING, REQUIRED, NULL},
    {"steps", LIST, REQUIRED, step_schema},
    {"end_ps", NATURAL, REQUIRED, NULL},
    {"writes", LIST, REQUIRED, write_schema},
    {"run", STRING, OPTIONAL, NULL},
    {"instance", STRING, OPTIONAL, NULL},
    {0},
};

static const struct field count_schema[] = {
    {"id", STRING, REQUIRED, NULL},
    {"severity", SEVERITY, REQUIRED, NULL},
    {"count", NATURAL, REQUIRED, NULL},
    {"waived", NATURAL, REQUIRED, NULL},
    {"notes", NATURAL, OPTIONAL, NULL},
    {"first", OBJECT, OPTIONAL, message_schema},
    {"window", OBJECT, OPTIONAL, window_schema},
    {0},
};

static const struct field margin_schema[] = {
    {"name", STRING, REQUIRED, NULL},
    {"kind", KIND, REQUIRED, NULL},
    {"limit_ps", INTEGER, REQUIRED, NULL},
    {"count", NATURAL, REQUIRED, NULL},
    {"tightest_ps", INTEGER, IF_COUNTED, NULL},
    {"time_ps", NATURAL, IF_COUNTED, NULL},
    {"run", STRING, OPTIONAL, NULL},
    {"instance", STRING, OPTIONAL, NULL},
    {0},
};

static const struct field coverage_schema[] = {
    {"group", STRING, REQUIRED, NULL},    {"name", STRING, REQUIRED, NULL},
    {"count", NATURAL, REQUIRED, NULL},   {"chip", NATURAL, OPTIONAL, NULL},
    {"instance", STRING, OPTIONAL, NULL}, {0},
};

/* clang-format off */
#define OUTCOME_FIELDS                         \
    {"name", STRING, REQUIRED, NULL},          \
    {"part", STRING, REQUIRED, NULL},          \
    {"end_ps", NATURAL, REQUIRED, NULL},       \
    {"failed", FLAG, REQUIRED, NULL},          \
    {"errors", NATURAL, REQUIRED, NULL},       \
    {"warnings", NATURAL, REQUIRED, NULL},     \
    {"messages", LIST, REQUIRED, message_schema}

#define TOTAL_FIELDS                            \
    {"reads", NATURAL, OPTIONAL, NULL},         \
    {"sampled_reads", NATURAL, OPTIONAL, NULL}, \
    {"writes", NATURAL, OPTIONAL, NULL},        \
    {"counts", LIST, REQUIRED, count_schema},   \
    {"margins", LIST, REQUIRED, margin_schema}, \
    {"coverage", LIST, REQUIRED, coverage_schema}
/* clang-format on */

static const struct field instance_schema[] = {OUTCOME_FIELDS, TOTAL_FIELDS, {0}};

static const struct field run_schema[] = {
    {"command", STRING, OPTIONAL, NULL},
    {"failed", FLAG, REQUIRED, NULL},
    {"messages", LIST, REQUIRED, message_schema},
    {"instances", LIST, REQUIRED, instance_schema},
    {0},
};

static const struct field merged_instance_schema[] = {OUTCOME_FIELDS, {0}};

static const struct field merged_run_schema[] = {
    {"name", STRING, REQUIRED, NULL},
    {"command", STRING, OPTIONAL, NULL},
    {"failed", FLAG, REQUIRED, NULL},
    {"messages", LIST, REQUIRED, message_schema},
    {"instances", LIST, REQUIRED, merged_instance_schema},
    {0},
};

static const struct field part_schema[] = {
    {"part", STRING, REQUIRED, NULL},
    {"instances", NATURAL, REQUIRED, NULL},
    TOTAL_FIELDS,
    {0},
};

/* Only the name is read, since a requirement is judged again after each merge. */
static const struct field requirement_schema[] = {{"name", STRING, REQUIRED, NULL}, {0}};

static const struct field answer_schema[] = {
    {"text", STRING, REQUIRED, NULL},
    {"command", STRING, OPTIONAL, NULL},
    {0},
};

static const struct field question_schema[] = {
    {"text", STRING, REQUIRED, NULL},
    {"verdict", VERDICT, REQUIRED, NULL},
    {"failed", FLAG, OPTIONAL, NULL},
    {"answers", LIST, REQUIRED, answer_schema},
    {0},
};

static const struct field merged_schema[] = {
    {"runs", LIST, REQUIRED, merged_run_schema},
    {"parts", LIST, REQUIRED, part_schema},
    {"required", LIST, OPTIONAL, requirement_schema},
    {"questions", LIST, OPTIONAL, question_schema},
    {0},
};

static bool is_word(const json_t *value, const char *word)
{
    return json_is_string(value) && strcmp(json_string_value(value), word) == 0;
}

/* Returns NULL if the value fits, or else what it should have been. */
static const char *unmet_type(const json_t *value, enum field_type type)
{
    switch (type) {
    case STRING:
        return json_is_string(value) ? NULL : "a string";
    case FLAG:
        return json_is_boolean(value) ? NULL : "true or false";
    case INTEGER:
        return json_is_integer(value) ? NULL : "an integer";
    case NATURAL:
        return json_is_integer(value) && json_integer_value(value) >= 0 ? NULL
                                                                        : "an integer of 0 or more";
    case SEVERITY:
        return is_word(value, "note") || is_word(value, "warning") || is_word(value, "error") ||
                       is_word(value, "fatal")
                   ? NULL
                   : "note, warning, error or fatal";
    case KIND:
        return is_word(value, "min") || is_word(value, "max") ? NULL : "min or max";
    case VERDICT:
        return is_word(value, "ok") || is_word(value, "FINDING") || is_word(value, "unknown") ||
                       is_word(value, "not asked")
                   ? NULL
                   : "ok, FINDING, unknown or not asked";
    case OBJECT:
        return json_is_object(value) ? NULL : "an object";
    default:
        return json_is_array(value) ? NULL : "an array";
    }
}

/*
 * Returns NULL, or a string to free such as "instances[0].errors is missing". The schema bounds the
 * depth of the recursion.
 */
static char *check_object(const json_t *object, const struct field *schema);

/* `index` is the place in a LIST. */
static char *check_member(const json_t *member, const struct field *field, size_t index)
{
    if (!json_is_object(member))
        return nor_cli_format("%s[%zu] is not an object", field->key, index);

    char *inner = check_object(member, field->schema);
    if (!inner)
        return NULL;
    char *damage = field->type == LIST ? nor_cli_format("%s[%zu].%s", field->key, index, inner)
                                       : nor_cli_format("%s.%s", field->key, inner);
    free(inner);
    return damage;
}

static char *check_field(const json_t *object, const struct field *field)
{
    const json_t *value = json_object_get(object, field->key);
    if (!value) {
        bool needed = field->presence == REQUIRED ||
                      (field->presence == IF_COUNTED && nor_integer(object, "count") > 0);
        return needed ? nor_cli_format("%s is missing", field->key) : NULL;
    }

    const char *expected = unmet_type(value, field->type);
    if (expected)
        return nor_cli_format("%s is not %s", field->key, expected);
    if (field->type == OBJECT)
        return check_member(value, field, 0);

    char *damage = NULL;
    for (size_t i = 0; !damage && i < json_array_size(value); i++)
        damage = check_member(json_array_get(value, i), field, i);
    return damage;
}

static char *check_object(const json_t *object, const struct field *schema)
{
    char *damage = NULL;
    for (const struct field *field = schema; !damage && field->key; field++)
        damage = check_field(object, field);
    return damage;
}

/* ---- Reading ---- */

/* Editors and PowerShell's `>` add a byte-order mark or write UTF-16; Jansson reads neither. */
enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG };

struct source {
    FILE *file;
    enum encoding encoding;
    unsigned char head[3]; /* read ahead to find the encoding */
    size_t head_bytes;
    size_t head_used;
};

static bool starts_with(const struct source *source, const char *mark)
{
    return source->head_bytes >= strlen(mark) && memcmp(source->head, mark, strlen(mark)) == 0;
}

static struct source open_source(FILE *file)
{
    struct source source = {.file = file};
    source.head_bytes = fread(source.head, 1, sizeof source.head, file);

    if (starts_with(&source, "\xEF\xBB\xBF")) {
        source.head_used = 3;
    } else if (starts_with(&source, "\xFF\xFE") || starts_with(&source, "\xFE\xFF")) {
        source.encoding = source.head[0] == 0xFF ? UTF16_LITTLE : UTF16_BIG;
        source.head_used = 2;
    }
    return source;
}

static int next_byte(struct source *source)
{
    return source->head_used < source->head_bytes ? source->head[source->head_used++]
                                                  : getc(source->file);
}

static int next_unit(struct source *source)
{
    int first = next_byte(source);
    if (source->encoding == UTF8 || first == EOF)
        return first;
    int second = next_byte(source);
    if (second == EOF)
        return EOF;
    return source->encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

/* JSON has non-ASCII only inside strings, where a UTF-16 unit can be written as an escape. */
static size_t read_as_utf8(void *buffer, size_t size, void *context)
{
    struct source *source = context;
    char *text = buffer;
    size_t used = 0;

    for (int unit; size - used >= sizeof "\\uFFFF" && (unit = next_unit(source)) != EOF;) {
        if (source->encoding == UTF8 || unit < 0x80)
            text[used++] = (char)unit;
        else
            used += (size_t)snprintf(text + used, size - used, "\\u%04X", (unsigned)unit);
    }
    return used;
}

/* A tool that keeps its numbers as doubles writes 35000 back as 35000.0 or 3.5e4. */
static bool is_whole_real(const json_t *value)
{
    const double largest_exact = 0x1p53;
    double real = json_real_value(value);
    return json_is_real(value) && real >= -largest_exact && real <= largest_exact &&
           real == (double)(json_int_t)real;
}

/* Jansson limits the depth of what it parses. */
static void restore_integers(json_t *node)
{
    const char *key;
    json_t *value;
    for (size_t i = 0; i < json_array_size(node); i++)
        restore_integers(json_array_get(node, i));
    json_object_foreach (node, key, value) {
        if (is_whole_real(value))
            json_object_set_new(node, key, json_integer((json_int_t)json_real_value(value)));
        else
            restore_integers(value);
    }
}

static json_t *parse(FILE *file, const char *path)
{
    struct source source = open_source(file);
    json_error_t error;
    json_t *report = json_load_callback(read_as_utf8, &source, JSON_REJECT_DUPLICATES, &error);

    if (report)
        return report;
    if (ferror(file))
        nor_cli_error("%s: cannot read the report: %s", path, strerror(errno));
    else if (source.head_bytes == 0)
        nor_cli_error("%s: the report is empty: its simulation was killed or is still running, "
                      "or its check could not start",
                      path);
    else if (json_error_code(&error) == json_error_premature_end_of_input && feof(file))
        nor_cli_error("%s: damaged report: it is cut short at line %d", path, error.line);
    else
        nor_cli_error("%s: damaged, or not a JSON report: line %d: %s", path, error.line,
                      error.text);
    return NULL;
}

static bool has_known_version(const json_t *report, const char *path)
{
    int64_t version = nor_integer(report, "version");

    if (!nor_string_is(report, "format", NOR_REPORT_FORMAT))
        nor_cli_error("%s: not a norsim report: it lacks \"format\": \"%s\"", path,
                      NOR_REPORT_FORMAT);
    else if (version < 1)
        nor_cli_error("%s: damaged report: version is not an integer of 1 or more", path);
    else if (version > NOR_REPORT_VERSION)
        nor_cli_error("%s: the report has version %" PRId64
                      ", and norsim %s reads up to version %d: use a newer norsim",
                      path, version, NORSIM_VERSION, NOR_REPORT_VERSION);
    else
        return true;
    return false;
}

static bool is_whole(const json_t *report, const char *path)
{
    char *damage =
        check_object(report, json_object_get(report, "runs") ? merged_schema : run_schema);
    if (!damage)
        return true;
    nor_cli_error("%s: damaged report: %s", path, damage);
    free(damage);
    return false;
}

json_t *nor_cli_read_report(const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file) {
        nor_cli_error("%s: cannot open the report: %s", path, strerror(errno));
        return NULL;
    }
    json_t *report = parse(file, path);
    if (file != stdin)
        fclose(file);

    restore_integers(report);
    if (report && has_known_version(report, path) && is_whole(report, path))
        return report;
    json_decref(report);
    return NULL;
}

bool nor_cli_is_report(const char *path)
{
    uint32_t size_bytes = 0;
    FILE *file = nor_input_open(path, &size_bytes, &(nor_failure){0});
    if (!file)
        return false;
    struct source source = open_source(file);
    json_t *report = json_load_callback(read_as_utf8, &source, 0, NULL);
    bool is_report = nor_string_is(report, "format", NOR_REPORT_FORMAT);
    json_decref(report);
    fclose(file);
    return is_report;
}
