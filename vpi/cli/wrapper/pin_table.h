/*
 * A pinout, as a FILE.pins table gives it: one line for each pin or ball, such as `26 = CE#` or
 * `A5 = CLK`. `none = RY/BY#` says that the package does not bring a signal out. A `#` at the start
 * of a line or after a space begins a comment, and the comment that opens the file describes the
 * pinout.
 */
#ifndef NOR_CLI_WRAPPER_PIN_TABLE_H
#define NOR_CLI_WRAPPER_PIN_TABLE_H

#include <stdio.h>

#include "base/text.h"
#include "parts/signals.h"

enum {
    MOST_PINS = 256,
    MOST_ADDRESS_LINES = 32,
    PIN_TEXT_BYTES = 16,
    SHARED_LINES = 16, /* the address lines that a multiplexed bus carries on its data pins */
    PIN_MISTAKES_SHOWN = 20
};

struct pin {
    char row; /* 'a' and up for a ball, 0 for a numbered pin */
    unsigned number;
    char port[PIN_TEXT_BYTES]; /* "p26", "a5" */
    char name[PIN_TEXT_BYTES]; /* of the signal as the table has it, in capitals: "DQ15/A-1" */
    const struct pin_signal *signal;
    unsigned bit; /* of the address or the data */
    unsigned line;
};

struct pin_table {
    const char *path;
    void (*report)(const char *mistake); /* gets the first few, as "path:line: cause" */
    unsigned mistakes;

    char description[1024];     /* lines that end in newlines, as many as fit */
    struct pin pins[MOST_PINS]; /* by row and number, which is the order of the ports */
    unsigned count;
    struct pin left_out[ROLE_VCC]; /* the `none` lines, by role */
    bool is_multiplexed;
    unsigned address_bits;
    unsigned data_bits;
};

/* Whether a module can do without a pin of this role. */
static inline bool nor_pin_is_optional(enum pin_role role)
{
    return role < ROLE_CE2 || role == ROLE_READY;
}

/* ---- pin_table.c ---- */

/* Fills a table that has only `path` and `report` set. False unless it is a complete pinout. */
bool nor_pin_table_read(struct pin_table *table, const uint8_t *bytes, size_t size);

/* NULL if there is none. `bit` is 0 for all roles but the address and the data. */
const struct pin *nor_pin_table_find(const struct pin_table *table, enum pin_role role,
                                     unsigned bit);

/* Reports a mistake and returns false. Line 0 means the table as a whole. */
bool nor_pin_table_refuse(struct pin_table *table, unsigned line, const char *format, ...)
    NOR_PRINTF(3, 4);

/* ---- part_pins.c ---- */

/* False unless the table has exactly the part's signals. */
bool nor_pin_table_check(struct pin_table *table, const struct part *part);

/* Prints a table of the part's signals, with a question mark for each position. */
void nor_pin_table_print_blank(const struct part *part, FILE *out);

/* ---- verilog.c ---- */

/*
 * Prints the module, which has a port for each pin. A built-in module takes the parts that come in
 * its package, and a user's takes those that need no other signals.
 */
void nor_pin_table_print_verilog(const struct pin_table *table, const char *module,
                                 bool is_built_in, FILE *out);

#endif
