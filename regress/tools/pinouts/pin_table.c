#include "pin_table.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define DIGITS "0123456789"

/* The datasheets' names for all pins but A0 and up, and DQ0 or ADQ0 and up. */
static const struct {
    const char *name;
    enum pin_role role;
    const char *net;
} signals[] = {
    {"CE#", ROLE_CE, "CE_n"},
    {"CE0", ROLE_CE, "CE0"},
    {"CE1", ROLE_CE1, "CE1"},
    {"CE2", ROLE_CE2, "CE2"},
    {"OE#", ROLE_OE, "OE_n"},
    {"WE#", ROLE_WE, "WE_n"},
    {"RESET#", ROLE_RESET, "RESET_n"},
    {"RP#", ROLE_RESET, "RP_n"},
    {"RST#", ROLE_RESET, "RST_n"},
    {"BYTE#", ROLE_BYTE, "BYTE_n"},
    {"WP#", ROLE_WP, "WP_n"},
    {"WP#/ACC", ROLE_WP, "WP_n"},
    {"VPEN", ROLE_WP, "VPEN"},
    {"ACC", ROLE_ACC, "ACC"},
    {"VPP", ROLE_ACC, "VPP"},
    {"AVD#", ROLE_AVD, "AVD_n"},
    {"ADV#", ROLE_AVD, "ADV_n"},
    {"CLK", ROLE_CLK, "CLK"},
    {"RY/BY#", ROLE_READY, "RY_BY_n"},
    {"STS", ROLE_READY, "STS"},
    {"RDY", ROLE_READY, "RDY"},
    {"WAIT", ROLE_READY, "WAIT"},
    {"VCC", ROLE_VCC, NULL},
    {"VIO", ROLE_VIO, NULL},
    {"VCCQ", ROLE_VIO, NULL},
    {"VIO/NC", ROLE_VIO_OR_OPEN, NULL},
    {"VSS", ROLE_VSS, NULL},
    {"VSSQ", ROLE_VSS, NULL},
    {"GND", ROLE_VSS, NULL},
    {"NC", ROLE_NC, NULL},
    {"RFU", ROLE_NC, NULL},
};

__attribute__((format(printf, 2, 3))) static bool refuse(struct pin_table *table,
                                                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(table->mistake, sizeof table->mistake, format, arguments);
    va_end(arguments);
    return false;
}

const struct pin *pin_table_find(const struct pin_table *table, enum pin_role role, unsigned bit)
{
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++)
        if (pin->role == role && pin->bit == bit)
            return pin;
    return NULL;
}

/* ---- One line ---- */

static char *trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, " \t");
}

/* Whether `text` is `prefix` and then a number of up to three digits. */
static bool is_numbered(const char *text, const char *prefix, unsigned *number)
{
    if (strncmp(text, prefix, strlen(prefix)) != 0)
        return false;
    const char *digits = text + strlen(prefix);
    size_t length = strspn(digits, DIGITS);
    if (length == 0 || length > 3 || digits[length] != '\0')
        return false;
    *number = (unsigned)strtoul(digits, NULL, 10);
    return true;
}

static bool read_position(const char *text, struct pin *pin)
{
    pin->row = isalpha((unsigned char)*text) ? (char)tolower((unsigned char)*text) : '\0';
    if (!is_numbered(pin->row ? text + 1 : text, "", &pin->number) || pin->number == 0)
        return false;
    (void)snprintf(pin->port, sizeof pin->port, "%c%u", pin->row ? pin->row : 'p', pin->number);
    return true;
}

static bool read_signal(const char *text, struct pin *pin)
{
    if (strlen(text) >= sizeof pin->signal)
        return false;
    for (size_t i = 0; text[i] != '\0'; i++)
        pin->signal[i] = (char)toupper((unsigned char)text[i]);

    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        if (strcmp(pin->signal, signals[i].name) == 0) {
            pin->role = signals[i].role;
            pin->net = signals[i].net;
            return true;
        }
    }
    if (is_numbered(pin->signal, "A", &pin->bit)) {
        pin->role = ROLE_ADDRESS;
        return pin->bit < MOST_ADDRESS_LINES;
    }
    pin->role = ROLE_DATA;
    if (is_numbered(pin->signal, "ADQ", &pin->bit))
        return pin->bit < 16;
    return is_numbered(strcmp(pin->signal, "DQ15/A-1") == 0 ? "DQ15" : pin->signal, "DQ",
                       &pin->bit) &&
           pin->bit < 16;
}

static int compare_positions(const void *first, const void *second)
{
    const struct pin *a = first, *b = second;
    return a->row != b->row ? a->row - b->row : (int)a->number - (int)b->number;
}

static bool read_pin(struct pin_table *table, char *line)
{
    char *equals = strchr(line, '=');
    if (!equals)
        return refuse(table, "a line is a position and its signal, such as '26 = CE#'");
    *equals = '\0';

    const char *position = trim(line), *signal = trim(equals + 1);
    struct pin pin = {0};
    if (!read_position(position, &pin))
        return refuse(table, "'%.20s' is neither a pin's number nor a ball such as A5", position);
    if (!read_signal(signal, &pin))
        return refuse(table, "there is no signal '%.20s'; an unused pin is NC", signal);
    if (table->count == MOST_PINS)
        return refuse(table, "a package can have %d pins at most", MOST_PINS);
    for (const struct pin *other = table->pins; other < table->pins + table->count; other++) {
        if (!other->row != !pin.row)
            return refuse(table, "a package has numbered pins or balls, not both");
        if (compare_positions(other, &pin) == 0)
            return refuse(table, "%s is %s already", position, other->signal);
        if (pin.role < ROLE_VCC && other->role == pin.role && other->bit == pin.bit)
            return refuse(table, "%s has the job of %s, which is on %s already", pin.signal,
                          other->signal, other->port);
    }
    table->is_multiplexed |= pin.role == ROLE_DATA && pin.signal[0] == 'A';
    table->pins[table->count++] = pin;
    return true;
}

/* Cuts the comment off the line, and returns it. NULL if there is none. */
static char *cut_comment(char *line)
{
    for (char *mark = strchr(line, '#'); mark; mark = strchr(mark + 1, '#')) {
        if (mark == line || isspace((unsigned char)mark[-1])) {
            *mark = '\0';
            return trim(mark + 1);
        }
    }
    return NULL;
}

static bool describe(struct pin_table *table, const char *text)
{
    size_t used = strlen(table->description), room = sizeof table->description - used;
    return (size_t)snprintf(table->description + used, room, "%s\n", text) < room ||
           refuse(table, "the opening comment is too long; end it with an empty line");
}

/* ---- The whole table ---- */

static bool count_lines(struct pin_table *table, enum pin_role role, const char *bus,
                        unsigned *width)
{
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++)
        if (pin->role == role && pin->bit >= *width)
            *width = pin->bit + 1;
    if (role == ROLE_DATA)
        *width = *width > 8 || table->is_multiplexed ? 16 : 8;
    unsigned first = role == ROLE_ADDRESS && table->is_multiplexed ? SHARED_LINES : 0;
    for (unsigned bit = first; bit == first || bit < *width; bit++)
        if (!pin_table_find(table, role, bit))
            return refuse(table, "no pin is %s%u", bus, bit);
    return true;
}

static bool is_complete(struct pin_table *table)
{
    static const struct {
        enum pin_role role;
        const char *name;
    } required[] = {
        {ROLE_CE, "CE#"}, {ROLE_OE, "OE#"}, {ROLE_WE, "WE#"}, {ROLE_VCC, "VCC"}, {ROLE_VSS, "VSS"},
    };

    if (table->count == 0)
        return refuse(table, "the table lists no pin");
    /* A ball grid may have gaps. */
    for (unsigned i = 0; i < table->count; i++)
        if (!table->pins[i].row && table->pins[i].number != i + 1)
            return refuse(table, "pin %u is missing; an unused pin is NC", i + 1);
    for (size_t i = 0; i < sizeof required / sizeof *required; i++)
        if (!pin_table_find(table, required[i].role, 0))
            return refuse(table, "no pin is %s", required[i].name);
    if (!pin_table_find(table, ROLE_CE1, 0) != !pin_table_find(table, ROLE_CE2, 0))
        return refuse(table, "a package has both CE1 and CE2, or neither");
    if (pin_table_find(table, ROLE_CE1, 0) && table->is_multiplexed)
        return refuse(table, "no part with a multiplexed bus has CE1 and CE2");
    for (const struct pin *pin = table->pins; pin < table->pins + table->count; pin++)
        if (table->is_multiplexed && pin->bit < SHARED_LINES &&
            (pin->role == ROLE_ADDRESS || (pin->role == ROLE_DATA && pin->signal[0] != 'A')))
            return refuse(table, "on a multiplexed bus, %s is part of ADQ%u", pin->signal,
                          pin->bit);
    return count_lines(table, ROLE_ADDRESS, "A", &table->address_bits) &&
           count_lines(table, ROLE_DATA, table->is_multiplexed ? "ADQ" : "DQ", &table->data_bits);
}

bool pin_table_read(struct pin_table *table, FILE *file)
{
    char buffer[512];
    bool in_description = true;

    memset(table, 0, sizeof *table);
    while (fgets(buffer, sizeof buffer, file)) {
        char *line = buffer;
        if (++table->mistake_line == 1 && strncmp(line, BYTE_ORDER_MARK, 3) == 0)
            line += 3;
        if (!strchr(line, '\n') && !feof(file))
            return refuse(table, "the line is too long, or the file is not plain text");
        if (strchr(trim(line), '\r'))
            return refuse(table, "the lines end in CR alone; save the file with LF or CRLF");

        const char *comment = cut_comment(line);
        line = trim(line);
        in_description = in_description && comment && *line == '\0';
        if (in_description ? !describe(table, comment) : *line != '\0' && !read_pin(table, line))
            return false;
    }
    table->mistake_line = 0;
    if (ferror(file))
        return refuse(table, "the file cannot be read");
    qsort(table->pins, table->count, sizeof *table->pins, compare_positions);
    return is_complete(table);
}
