#include "sim/vhpi.h"

#include <stdlib.h>
#include <string.h>

/* Each field of struct word has 16 bits of its own here, so one shift moves all four. */
#define LEVEL (UINT64_C(1) << 0)
#define UNKNOWN (UINT64_C(1) << 16)
#define FLOATING (UINT64_C(1) << 32)
#define STRONG (UINT64_C(1) << 48)

static const uint64_t meanings[] = {
    [STD_U] = UNKNOWN | STRONG,
    [STD_X] = UNKNOWN | STRONG,
    [STD_0] = STRONG,
    [STD_1] = LEVEL | STRONG,
    [STD_Z] = UNKNOWN | FLOATING,
    [STD_W] = UNKNOWN,
    [STD_L] = 0,
    [STD_H] = LEVEL,
    [STD_DONT_CARE] = UNKNOWN | STRONG,
};

struct word nor_vhpi_decode(const uint8_t *bits, unsigned count)
{
    uint64_t fields = 0;
    for (unsigned i = 0; i < count; i++)
        fields = 2 * fields + meanings[bits[i]];
    return (struct word){(uint16_t)fields, (uint16_t)(fields / UNKNOWN),
                         (uint16_t)(fields / FLOATING), (uint16_t)(fields / STRONG)};
}

static uint8_t encode_bit(struct word word, unsigned bit)
{
    if (!(word.unknown >> bit & 1))
        return STD_0 + (word.level >> bit & 1);
    return word.floating >> bit & 1 ? STD_Z : word.strong >> bit & 1 ? STD_X : STD_W;
}

void nor_vhpi_encode(struct word word, uint8_t *bits, unsigned count)
{
    uint16_t all = (uint16_t)((1U << count) - 1);
    bool is_uniform = word.floating == all || word.strong == all || !(word.floating | word.strong);
    if (word.unknown == all && is_uniform)
        memset(bits, encode_bit(word, 0), count);
    else
        for (unsigned bit = 0; bit < count; bit++)
            bits[count - 1 - bit] = encode_bit(word, bit);
}

/* GHDL spells the value only if a waveform or a VPI module has made it look up that type. */
uint8_t nor_vhpi_get_value(vpiHandle signal)
{
    static const char letters[] = "UX01ZWLH-";
    s_vpi_value value = {.format = vpiBinStrVal};
    vpi_get_value(signal, &value);
    const char *text = value.value.str;
    size_t position = text[1] ? strtoul(text, NULL, 2) : strcspn(letters, text);
    return position <= STD_DONT_CARE ? (uint8_t)position : STD_X;
}

void nor_vhpi_encode_label(const char *label, uint8_t bits[LABEL_BITS])
{
    size_t length = strlen(label);
    memset(bits, STD_0, LABEL_BITS);
    for (size_t bit = 0; bit < 8 * length && bit < LABEL_BITS; bit++)
        bits[LABEL_BITS - 1 - bit] += (uint8_t)label[length - 1 - bit / 8] >> bit % 8 & 1;
}
