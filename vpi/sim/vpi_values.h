/* Reading and writing Verilog values through VPI. */
#ifndef NOR_SIM_VPI_VALUES_H
#define NOR_SIM_VPI_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <vpi_user.h>

/* Up to 32 four-state bits. The level of an unknown bit is 0. */
struct bits {
    uint32_t level;
    uint32_t unknown;  /* X or Z */
    uint32_t floating; /* Z */
};

uint64_t nor_vpi_now(void);

/* The same at no cost, inside a callback from nor_vpi_call_back. */
static inline uint64_t nor_vpi_time_of(const s_cb_data *data)
{
    return (uint64_t)data->time->high << 32 | data->time->low;
}

/* False unless the call has exactly `count` arguments. */
bool nor_vpi_arguments(vpiHandle call, vpiHandle *arguments, size_t count);

/* The module that a call stands in. */
vpiHandle nor_vpi_module_of(vpiHandle call);

/* `mask` has a bit for each bit of the object, which has at most 32. */
struct bits nor_vpi_get_bits(vpiHandle object, uint32_t mask);
int nor_vpi_get_scalar(vpiHandle object);
int64_t nor_vpi_get_number(vpiHandle object);
bool nor_vpi_has_unknown_bits(vpiHandle object);

/* The result lasts until the next call of VPI. */
const char *nor_vpi_get_text(vpiHandle object);

/*
 * Leaves out every zero byte, as a cast to string does on Verilator: vpiStringVal would turn the
 * padding inside {folder, name} into spaces. The caller frees the result; NULL when out of memory.
 */
char *nor_vpi_copy_text(vpiHandle vector);

void nor_vpi_put_bits(vpiHandle object, struct bits bits, uint32_t mask);
void nor_vpi_put_scalar(vpiHandle object, int scalar);
void nor_vpi_put_integer(vpiHandle object, uint32_t integer);
void nor_vpi_put_text(vpiHandle object, const char *text);

typedef PLI_INT32 nor_vpi_callback(s_cb_data *data);

/* Asks for a single callback. `delay` is in ticks. */
void nor_vpi_call_back(int reason, uint64_t delay, nor_vpi_callback *callback, void *context);

/* `format` is that of the value passed to the callback: vpiSuppressVal costs the least. */
vpiHandle nor_vpi_watch(vpiHandle object, int format, nor_vpi_callback *callback, void *context);

#endif
