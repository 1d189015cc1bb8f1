#include "formats/image/internal.h"

enum { TOO_MANY_BITS = 129 };

/* False if the result has more than 128 bits. */
static bool multiply_add(struct uint128 *value, unsigned radix, unsigned digit)
{
    if (value->high == 0 && value->low >> 59 == 0) {
        value->low = value->low * radix + digit;
        return true;
    }
    uint64_t carry = digit;
    uint64_t *halves[] = {&value->low, &value->high};
    for (int i = 0; i < 2; i++) {
        uint64_t lower = (*halves[i] & UINT32_MAX) * radix + carry;
        uint64_t upper = (*halves[i] >> 32) * radix + (lower >> 32);
        *halves[i] = upper << 32 | (lower & UINT32_MAX);
        carry = upper >> 32;
    }
    return carry == 0;
}

bool nor_number_add(struct number *number, unsigned radix, int32_t character)
{
    int digit = nor_hex_value(character);
    bool is_unknown = digit < 0 && radix != 10 && nor_is_unknown_digit(character);
    if (is_unknown) {
        number->starts_with_0x |=
            number->digits == 1 && number->digit_set == 1 && (character | 0x20) == 'x';
        number->unknown_digits++;
        digit = 0;
    } else if (digit >= 0 && (unsigned)digit < radix) {
        number->digit_set |= (uint16_t)(1U << digit);
    } else {
        return character == '_';
    }
    number->overflows |= !multiply_add(&number->value, radix, (unsigned)digit);
    if (number->unknown_digits > 0)
        multiply_add(&number->unknown, radix, is_unknown ? radix - 1 : 0);
    number->significant_digits += number->digit_set > 1;
    number->digits++;
    return true;
}

static unsigned bit_length(struct uint128 value)
{
    unsigned bits = value.high ? 64 : 0;
    uint64_t rest = value.high ? value.high : value.low;
    for (; rest > 0xFF; rest >>= 8)
        bits += 8;
    for (; rest > 0; rest >>= 1)
        bits++;
    return bits;
}

static struct uint128 one_less(struct uint128 value)
{
    return (struct uint128){value.low - 1, value.high - (value.low == 0)};
}

unsigned nor_number_bits(const struct number *number)
{
    if (number->overflows)
        return TOO_MANY_BITS;
    if (number->is_negative && number->significant_digits > 0)
        return bit_length(one_less(number->value)) + 1;
    return bit_length(number->value);
}

static uint64_t low_bits(uint64_t value, unsigned bits)
{
    return bits < 64 ? value & ((UINT64_C(1) << bits) - 1) : value;
}

void nor_number_apply_sign(struct number *number, unsigned bits)
{
    if (!number->is_negative)
        return;
    struct uint128 inverse = one_less(number->value);
    number->value.low = low_bits(~inverse.low, bits);
    number->value.high = low_bits(~inverse.high, bits > 64 ? bits - 64 : 0);
    number->is_negative = false;
}
