/*
 * A pinout, as a FILE.pins table gives it: one line for each pin or ball, such as `26 = CE#` or
 * `A5 = CLK`. A `#` at the start of a line or after a space begins a comment, and the comment that
 * opens the file describes the pinout.
 *
 * The reader and the Verilog writer need only libc, and know nothing of the built-in tables.
 */
#ifndef NOR_PIN_TABLE_H
#define NOR_PIN_TABLE_H

#include <stdbool.h>
#include <stdio.h>

enum { MOST_PINS = 256, MOST_ADDRESS_LINES = 32, PIN_TEXT_BYTES = 16, SHARED_LINES = 16 };

/* What a pin is to the model. Those before ROLE_ADDRESS stand in a view in this order. */
enum pin_role {
    ROLE_RESET,
    ROLE_BYTE,
    ROLE_WP,
    ROLE_ACC,
    ROLE_CLK,
    ROLE_AVD,
    ROLE_CE2,
    ROLE_CE1,
    ROLE_CE,
    ROLE_OE,
    ROLE_WE,
    ROLE_ADDRESS,
    ROLE_DATA,
    ROLE_READY,
    ROLE_VCC, /* this role and those after it may stand on several pins */
    ROLE_VIO,
    ROLE_VIO_OR_OPEN,
    ROLE_VSS,
    ROLE_NC
};

struct pin {
    char row; /* 'a' and up for a ball, 0 for a numbered pin */
    unsigned number;
    char port[PIN_TEXT_BYTES];   /* "p26", "a5" */
    char signal[PIN_TEXT_BYTES]; /* as the table has it, in capitals */
    enum pin_role role;
    unsigned bit;    /* of the address or the data */
    const char *net; /* a control pin's name in Verilog: "CE_n", "CE0" */
};

struct pin_table {
    char description[1024];     /* lines that end in newlines */
    struct pin pins[MOST_PINS]; /* by row and number, which is the order of the ports */
    unsigned count;
    bool is_multiplexed; /* the data pins are ADQ0 and up, and also carry A0 and up */
    unsigned address_bits;
    unsigned data_bits;
    char mistake[200];
    unsigned mistake_line; /* 0 if the mistake lies in the table as a whole */
};

/* False, with `mistake` set, unless the file is a complete pinout. */
bool pin_table_read(struct pin_table *table, FILE *file);

/* NULL if there is none. `bit` is 0 for all roles but the address and the data. */
const struct pin *pin_table_find(const struct pin_table *table, enum pin_role role, unsigned bit);

/* Prints the module `norsim_NAME_pins`, which has a port for each pin. */
void pin_table_print_verilog(const struct pin_table *table, const char *name, FILE *out);

#endif
