/* Turns a value in binary digits into the levels of a tap. */
#include "replay/read/read.h"

enum { HIGH = 1, UNKNOWN = 2, FLOATING = 4, IS_DIGIT = 8 };
enum { IS_0 = IS_DIGIT, IS_1 = IS_DIGIT | HIGH, IS_X = IS_DIGIT | UNKNOWN, IS_Z = IS_X | FLOATING };

const uint8_t nor_digit_meanings[256] = {
    ['0'] = IS_0, ['l'] = IS_0, ['L'] = IS_0, ['1'] = IS_1, ['h'] = IS_1,
    ['H'] = IS_1, ['z'] = IS_Z, ['Z'] = IS_Z, ['x'] = IS_X, ['X'] = IS_X,
    ['u'] = IS_X, ['U'] = IS_X, ['w'] = IS_X, ['W'] = IS_X, ['-'] = IS_X,
};

/* Takes up to eight digits at once, if all are 0 or 1. Multiplying gathers their bits in a byte. */
static bool add_plain_digits(const char *digits, unsigned count, struct nor_lines *bits)
{
    uint64_t word = (nor_load_eight(digits) ^ '0' * NOR_EACH_BYTE) << 8 * (8 - count);
    if (word & ~NOR_EACH_BYTE)
        return false;
    bits->high = bits->high << count | (uint32_t)(word * 0x8040201008040201 >> 56);
    bits->unknown <<= count;
    bits->floating <<= count;
    return true;
}

/* A short value is extended with X or Z if it begins with one, and otherwise with 0. */
static struct nor_lines extension_of(char first_digit)
{
    unsigned meaning = nor_digit_meanings[(unsigned char)first_digit];
    return (struct nor_lines){0, meaning & UNKNOWN ? UINT32_MAX : 0,
                              meaning & FLOATING ? UINT32_MAX : 0};
}

bool nor_tap_drive_binary(const struct nor_tap *tap, const char *digits, size_t count,
                          struct nor_levels *levels)
{
    struct nor_lines bits = extension_of(*digits);
    size_t end = count > tap->from_bit ? count - tap->from_bit : 0;
    size_t next = end > tap->count ? end - tap->count : 0;
    unsigned all = count > 0 ? IS_DIGIT : 0;

    for (size_t taken; next < end; next += taken) {
        taken = end - next < 8 ? end - next : 8;
        if (!add_plain_digits(digits + next, (unsigned)taken, &bits))
            break;
    }
    for (; next < end; next++) {
        unsigned meaning = nor_digit_meanings[(unsigned char)digits[next]];
        all &= meaning;
        bits.high = bits.high << 1 | (meaning & HIGH);
        bits.unknown = bits.unknown << 1 | (meaning & UNKNOWN) / UNKNOWN;
        bits.floating = bits.floating << 1 | (meaning & FLOATING) / FLOATING;
    }
    nor_tap_drive(tap, bits, levels);
    return all;
}
