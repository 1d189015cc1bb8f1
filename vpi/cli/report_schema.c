/* What each field of a version 1 report must hold. Unknown fields are allowed. */
#include "cli/cli.h"

#include <stdlib.h>

enum field_type { STRING, FLAG, INTEGER, NATURAL, SEVERITY, KIND, OBJECT, LIST };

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

static const struct field count_schema[] = {
    {"id", STRING, REQUIRED, NULL},
    {"severity", SEVERITY, REQUIRED, NULL},
    {"count", NATURAL, REQUIRED, NULL},
    {"waived", NATURAL, REQUIRED, NULL},
    {"first", OBJECT, OPTIONAL, message_schema},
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
    {"group", STRING, REQUIRED, NULL},
    {"name", STRING, REQUIRED, NULL},
    {"count", NATURAL, REQUIRED, NULL},
    {0},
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
    {"failed", FLAG, REQUIRED, NULL},
    {"messages", LIST, REQUIRED, message_schema},
    {"instances", LIST, REQUIRED, instance_schema},
    {0},
};

static const struct field merged_instance_schema[] = {OUTCOME_FIELDS, {0}};

static const struct field merged_run_schema[] = {
    {"name", STRING, REQUIRED, NULL},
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

static const struct field merged_schema[] = {
    {"runs", LIST, REQUIRED, merged_run_schema},
    {"parts", LIST, REQUIRED, part_schema},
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
    case OBJECT:
        return json_is_object(value) ? NULL : "an object";
    default:
        return json_is_array(value) ? NULL : "an array";
    }
}

/* The recursion follows the schema, so no input can deepen it. */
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

char *nor_cli_find_damage(const json_t *report)
{
    return check_object(report, json_object_get(report, "runs") ? merged_schema : run_schema);
}
