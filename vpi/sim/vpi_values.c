#include "sim/vpi_values.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

uint64_t nor_vpi_now(void)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    return (uint64_t)time.high << 32 | time.low;
}

bool nor_vpi_arguments(vpiHandle call, vpiHandle *arguments, size_t count)
{
    vpiHandle iterator = vpi_iterate(vpiArgument, call);
    size_t found = 0;
    for (vpiHandle argument; iterator && (argument = vpi_scan(iterator)); found++)
        if (found < count)
            arguments[found] = argument;
    return found == count;
}

vpiHandle nor_vpi_module_of(vpiHandle call)
{
    vpiHandle scope = vpi_handle(vpiScope, call);
    while (scope && vpi_get(vpiType, scope) != vpiModule)
        scope = vpi_handle(vpiScope, scope);
    return scope;
}

static s_vpi_value get(vpiHandle object, int format)
{
    s_vpi_value value = {.format = format};
    vpi_get_value(object, &value);
    return value;
}

/* VPI's two bits for each digit: `aval` is in the lower half of a word, and `bval` in the upper. */
#define AVAL UINT64_C(1)
#define BVAL (AVAL << 32)
static const uint64_t digit_bits[UCHAR_MAX + 1] = {
    ['1'] = AVAL, ['x'] = AVAL | BVAL, ['X'] = AVAL | BVAL, ['z'] = BVAL, ['Z'] = BVAL};

/* Binary text is the one format for which Icarus does not branch on the value of each bit. */
struct bits nor_vpi_get_bits(vpiHandle object, uint32_t mask)
{
    uint64_t halves = 0;
    for (const char *digit = get(object, vpiBinStrVal).value.str; *digit; digit++)
        halves = 2 * halves + digit_bits[(unsigned char)*digit];
    uint32_t aval = halves & mask;
    uint32_t bval = halves >> 32 & mask;
    return (struct bits){aval & ~bval, bval, bval & ~aval};
}

int nor_vpi_get_scalar(vpiHandle object)
{
    struct bits bit = nor_vpi_get_bits(object, 1);
    return bit.floating ? vpiZ : bit.unknown ? vpiX : bit.level ? vpi1 : vpi0;
}

/* Decimal text serves every width, and real parameters too. */
int64_t nor_vpi_get_number(vpiHandle object)
{
    return strtoll(get(object, vpiDecStrVal).value.str, NULL, 10);
}

bool nor_vpi_has_unknown_bits(vpiHandle object)
{
    int words = vpi_get(vpiSize, object) / 32;
    const s_vpi_vecval *vector = get(object, vpiVectorVal).value.vector;
    for (int i = 0; i < words; i++)
        if (vector[i].bval)
            return true;
    return false;
}

const char *nor_vpi_get_text(vpiHandle object)
{
    return get(object, vpiStringVal).value.str;
}

char *nor_vpi_copy_text(vpiHandle vector)
{
    size_t bytes = ((size_t)vpi_get(vpiSize, vector) + 7) / 8;
    char *text = malloc(bytes + 1);
    if (!text)
        return NULL;

    const s_vpi_vecval *words = get(vector, vpiVectorVal).value.vector;
    size_t length = 0;
    for (size_t i = bytes; i-- > 0;) {
        const s_vpi_vecval *word = &words[i / 4];
        uint8_t byte = (uint8_t)(((uint32_t)word->aval & ~(uint32_t)word->bval) >> (i % 4 * 8));
        if (byte)
            text[length++] = (char)byte;
    }
    text[length] = '\0';
    return text;
}

static void put(vpiHandle object, s_vpi_value *value)
{
    vpi_put_value(object, value, NULL, vpiNoDelay);
}

/*
 * Icarus copies a vector or an integer bit by bit. It takes a real number whole, at half the cost,
 * and makes NaN all X. Decimal text is the cheapest way to all Z.
 */
void nor_vpi_put_bits(vpiHandle object, struct bits bits, uint32_t mask)
{
    s_vpi_vecval word = {
        .aval = (PLI_INT32)((bits.level | bits.unknown) & ~bits.floating),
        .bval = (PLI_INT32)bits.unknown,
    };
    s_vpi_value value = {.format = vpiVectorVal, .value.vector = &word};
    if (!bits.unknown)
        value = (s_vpi_value){.format = vpiRealVal, .value.real = bits.level};
    else if (bits.floating == mask)
        value = (s_vpi_value){.format = vpiDecStrVal, .value.str = "z"};
    else if (bits.unknown == mask && !bits.floating)
        value = (s_vpi_value){.format = vpiRealVal, .value.real = NAN};
    put(object, &value);
}

void nor_vpi_put_scalar(vpiHandle object, int scalar)
{
    put(object, &(s_vpi_value){.format = vpiScalarVal, .value.scalar = scalar});
}

void nor_vpi_put_integer(vpiHandle object, uint32_t integer)
{
    put(object, &(s_vpi_value){.format = vpiIntVal, .value.integer = (PLI_INT32)integer});
}

void nor_vpi_put_text(vpiHandle object, const char *text)
{
    put(object, &(s_vpi_value){.format = vpiStringVal, .value.str = (char *)text});
}

void nor_vpi_call_back(int reason, uint64_t delay, nor_vpi_callback *callback, void *context)
{
    s_vpi_time time = {.type = vpiSimTime, .high = delay >> 32, .low = (uint32_t)delay};
    s_cb_data request = {.reason = reason, .cb_rtn = callback, .time = &time, .user_data = context};
    vpi_free_object(vpi_register_cb(&request));
}

vpiHandle nor_vpi_watch(vpiHandle object, int format, nor_vpi_callback *callback, void *context)
{
    return vpi_register_cb(&(s_cb_data){
        .reason = cbValueChange,
        .cb_rtn = callback,
        .obj = object,
        .time = &(s_vpi_time){.type = vpiSuppressTime},
        .value = &(s_vpi_value){.format = format},
        .user_data = context,
    });
}
