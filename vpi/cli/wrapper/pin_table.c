/* Reads a pin table, and checks all that can be checked without a part. */
#include "cli/wrapper/pin_table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "replay/memory.h"

#define DIGITS "0123456789"

bool nor_pin_table_refuse(struct pin_table *table, unsigned line, const char *format, ...)
{
    nor_failure failure;
    va_list arguments;
    va_start(arguments, format);
    char *cause = nor_vprint_new(format, arguments);
    va_end(arguments);
    nor_fail(&failure, table->path, line, "%s", cause);
    free(cause);
    if (table->mistakes++ < PIN_MISTAKES_SHOWN)
        table->report(failure.text);
    return false;
}

const struct pin *nor_pin_table_find(const struct pin_table *table, enum pin_role role,
                                     unsigned bit)
{
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++)
        if (pin->signal->role == role && pin->bit == bit)
            return pin;
    return NULL;
}

/* ---- One line ---- */

static char *trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, " ");
}

static bool read_number(const char *text, unsigned most, unsigned *number)
{
    uint64_t value = 0;
    bool good = nor_text_read_digits(&text, 10, most, &value) && *text == '\0';
    *number = (unsigned)value;
    return good;
}

static bool read_position(const char *text, struct pin *pin)
{
    pin->row = isalpha((unsigned char)*text) ? (char)nor_lower(*text) : '\0';
    if (!read_number(pin->row ? text + 1 : text, MOST_PINS, &pin->number) || pin->number == 0)
        return false;
    (void)snprintf(pin->port, sizeof pin->port, "%c%u", pin->row ? pin->row : 'p', pin->number);
    return true;
}

static bool is_bus(const struct pin_signal *signal)
{
    return signal->role == ROLE_ADDRESS || signal->role == ROLE_DATA;
}

static bool read_signal(const char *text, struct pin *pin)
{
    if (strlen(text) >= sizeof pin->name)
        return false;
    for (size_t i = 0; text[i] != '\0'; i++)
        pin->name[i] = (char)toupper((unsigned char)text[i]);
    pin->signal = nor_signal_named(text);
    if (pin->signal)
        return !is_bus(pin->signal);

    int letters = (int)strcspn(text, DIGITS);
    pin->signal = nor_signal_named(nor_phrase("%.*s", letters, text).text);
    if (!pin->signal || !is_bus(pin->signal))
        return false;
    if (pin->signal->role == ROLE_ADDRESS)
        return read_number(text + letters, MOST_ADDRESS_LINES - 1, &pin->bit);
    return read_number(nor_text_same(text + letters, "15/A-1") ? "15" : text + letters, 15,
                       &pin->bit);
}

static int compare_positions(const void *first, const void *second)
{
    const struct pin *a = first, *b = second;
    return a->row != b->row ? a->row - b->row : (int)a->number - (int)b->number;
}

/* Refuses a signal that an earlier line has given, under whichever name. */
static bool is_new_signal(struct pin_table *table, const struct pin *pin)
{
    enum pin_role role = pin->signal->role;
    if (role >= ROLE_VCC)
        return true;
    const struct pin *other = table->left_out[role].signal
                                  ? &table->left_out[role]
                                  : nor_pin_table_find(table, role, pin->bit);
    if (!other)
        return true;
    if (strcmp(pin->name, other->name) == 0)
        return nor_pin_table_refuse(table, pin->line, "%s is on line %u already", pin->name,
                                    other->line);
    return nor_pin_table_refuse(table, pin->line, "%s has the job of %s, which is on line %u",
                                pin->name, other->name, other->line);
}

static bool leave_out(struct pin_table *table, const struct pin *pin)
{
    if (!nor_pin_is_optional(pin->signal->role))
        return nor_pin_table_refuse(table, pin->line, "`none` cannot leave out %s", pin->name);
    table->left_out[pin->signal->role] = *pin;
    return true;
}

static bool add_pin(struct pin_table *table, const char *position, struct pin *pin)
{
    if (*position == '\0' || *position == '?')
        return nor_pin_table_refuse(table, pin->line,
                                    "fill in the position of %s from the datasheet", pin->name);
    if (!read_position(position, pin))
        return nor_pin_table_refuse(
            table, pin->line, "'%.20s' is neither a pin's number nor a ball such as A5", position);
    if (table->count == MOST_PINS)
        return nor_pin_table_refuse(table, pin->line, "a package can have %d pins at most",
                                    MOST_PINS);
    for (const struct pin *other = table->pins; other < table->pins + table->count; other++) {
        if (!other->row != !pin->row)
            return nor_pin_table_refuse(table, pin->line,
                                        "a package has numbered pins or balls, not both");
        if (compare_positions(other, pin) == 0)
            return nor_pin_table_refuse(table, pin->line, "%s is %s already, on line %u", position,
                                        other->name, other->line);
    }
    table->pins[table->count++] = *pin;
    return true;
}

static bool read_pin(struct pin_table *table, char *text, unsigned line)
{
    char *equals = strchr(text, '=');
    if (!equals)
        return nor_pin_table_refuse(table, line,
                                    "a line is a position and its signal, such as '26 = CE#'");
    *equals = '\0';

    const char *position = trim(text), *name = trim(equals + 1);
    struct pin pin = {.line = line};
    if (!read_signal(name, &pin)) {
        const struct pin_signal *barred = nor_signal_named(nor_phrase("%s#", name).text);
        return nor_pin_table_refuse(table, line, "there is no signal '%.20s'; %s%s", name,
                                    barred ? "write " : "an unused pin is NC",
                                    barred ? barred->name : "");
    }
    if (!is_new_signal(table, &pin))
        return false;
    return nor_text_same(position, "none") ? leave_out(table, &pin)
                                           : add_pin(table, position, &pin);
}

static void read_lines(struct pin_table *table, char *rest)
{
    bool in_description = true;
    for (unsigned line = 1; *rest; line++) {
        char *text = nor_text_next_line(&rest);
        nor_text_simplify(text);
        char *comment = nor_text_cut_comment(text);
        text = trim(text);
        if (*text)
            read_pin(table, text, line);
        in_description =
            in_description && comment && !*text &&
            strlen(table->description) + strlen(comment) + 1 < sizeof table->description;
        if (in_description) {
            nor_utf8_flatten(comment);
            nor_text_append(table->description, sizeof table->description, "%s\n", trim(comment));
        }
    }
}

/* ---- The whole table ---- */

static bool is_shared(const struct pin *pin)
{
    return pin->signal == nor_signal_named("ADQ");
}

static void measure_buses(struct pin_table *table)
{
    table->data_bits = 8;
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++) {
        table->is_multiplexed |= is_shared(pin);
        if (pin->signal->role == ROLE_DATA && (pin->bit >= 8 || is_shared(pin)))
            table->data_bits = 16;
        if (pin->signal->role == ROLE_ADDRESS && pin->bit >= table->address_bits)
            table->address_bits = pin->bit + 1;
    }
}

static void check_buses(struct pin_table *table)
{
    const unsigned lowest = table->is_multiplexed ? SHARED_LINES : 0;
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++)
        if (is_bus(pin->signal) && pin->bit < lowest && !is_shared(pin))
            nor_pin_table_refuse(table, pin->line, "on a multiplexed bus, %s is part of ADQ%u",
                                 pin->name, pin->bit);
    for (unsigned bit = lowest; bit == lowest || bit < table->address_bits; bit++)
        if (!nor_pin_table_find(table, ROLE_ADDRESS, bit))
            nor_pin_table_refuse(
                table, 0, "no pin is A%u%s", bit,
                bit ? "" : "; if the datasheet starts at A1, number the lines one lower");
    for (unsigned bit = 0; bit < table->data_bits; bit++)
        if (!nor_pin_table_find(table, ROLE_DATA, bit))
            nor_pin_table_refuse(table, 0, "no pin is %s%u", lowest ? "ADQ" : "DQ", bit);
}

static void check_controls(struct pin_table *table)
{
    static const char *const required[] = {"CE#", "OE#", "WE#", "VCC", "VSS"};
    for (size_t i = 0; i < sizeof required / sizeof *required; i++)
        if (!nor_pin_table_find(table, nor_signal_named(required[i])->role, 0))
            nor_pin_table_refuse(table, 0, "no pin is %s", required[i]);

    const struct pin *latch = &table->left_out[ROLE_AVD];
    if (latch->signal && table->is_multiplexed)
        nor_pin_table_refuse(table, latch->line, "a multiplexed bus cannot do without %s",
                             latch->name);

    const struct pin *ce1 = nor_pin_table_find(table, ROLE_CE1, 0);
    const struct pin *ce2 = nor_pin_table_find(table, ROLE_CE2, 0);
    if (!ce1 != !ce2)
        nor_pin_table_refuse(table, (ce1 ? ce1 : ce2)->line,
                             "a package has both CE1 and CE2, or neither");
    else if (ce1 && table->is_multiplexed)
        nor_pin_table_refuse(table, ce1->line, "no part with a multiplexed bus has CE1 and CE2");
}

/* A ball grid may have gaps, but numbered pins may not. */
static void check_numbers(struct pin_table *table)
{
    unsigned next = 1;
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++, next++)
        for (; !pin->row && next < pin->number; next++)
            nor_pin_table_refuse(table, 0, "pin %u is missing; an unused pin is NC", next);
}

bool nor_pin_table_read(struct pin_table *table, const uint8_t *bytes, size_t size)
{
    char *text = nor_allocate_zeroed(nor_decoded_bytes(size) + 1, 1);
    size_t length = nor_text_decode(text, bytes, size);
    if (strlen(text) == length)
        read_lines(table, text);
    else
        nor_pin_table_refuse(table, 0, "it holds a zero byte; save it as UTF-8 text");
    free(text);
    if (table->mistakes)
        return false;
    if (table->count == 0)
        return nor_pin_table_refuse(table, 0, "the table lists no pin");

    qsort(table->pins, table->count, sizeof *table->pins, compare_positions);
    measure_buses(table);
    check_numbers(table);
    check_controls(table);
    check_buses(table);
    return table->mistakes == 0;
}
