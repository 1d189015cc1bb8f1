/* Small pieces of text: names, numbers, times and UTF-8. */
#ifndef NOR_BASE_TEXT_H
#define NOR_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define NOR_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define NOR_PRINTF(format_at, first_at)
#endif

/* Room for a message that names two files, and for a line that adds an instance path to it. */
enum { NOR_TEXT_BYTES = 2048, NOR_LINE_BYTES = 3072 };

/* A phrase is returned by value, so a call can be an argument: nor_text_ns(time_ps).text */
struct phrase {
    char text[160];
};

struct phrase nor_phrase(const char *format, ...) NOR_PRINTF(1, 2);

/* "35.000 ns" */
struct phrase nor_text_ns(int64_t time_ps);

/* A long time in the unit that suits it, cut off after three decimals: "3.5 s", "199.999 us". */
struct phrase nor_text_duration(int64_t time_ps);

/* Appends to the string in `buffer`, and truncates what does not fit. */
void nor_text_append(char *buffer, size_t size, const char *format, ...) NOR_PRINTF(3, 4);

/* Replaces control characters by '?', so that a user's text cannot break a line. */
void nor_text_flatten(char *text);

/* Returns NULL when out of memory. */
char *nor_text_copy(const char *text);

/* Unlike tolower, this does not depend on the locale of the program that uses the library. */
static inline int nor_lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* The value of a hexadecimal digit, or 16 for any other character. */
static inline unsigned nor_digit_value(char letter)
{
    int lower = nor_lower(letter);
    if (lower >= '0' && lower <= '9')
        return (unsigned)(lower - '0');
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : 16;
}

/* Whether the texts are equal, ignoring letter case. */
bool nor_text_same(const char *a, const char *b);

/* The edit distance: how many letters must be changed, added or dropped. Case is ignored. */
size_t nor_text_distance(const char *a, const char *b);

/*
 * Cuts the next word out of `*rest`, or returns NULL at the end. Double quotes keep separators
 * inside a word, and are dropped.
 */
char *nor_text_next_word(char **rest, const char *separators);

/* Moves `*text` past the digits. Fails if there are none, or if the number exceeds `maximum`. */
bool nor_text_read_digits(const char **text, unsigned base, uint64_t maximum, uint64_t *number);

/* Parses decimal, or hexadecimal after 0x. All of `text` must be a number up to `maximum`. */
bool nor_text_to_number(const char *text, uint64_t maximum, uint64_t *number);

/* Parses "40ns" or "13.5us". The time needs a unit, and is whole picoseconds up to 1000 s. */
bool nor_text_to_time(const char *text, int64_t *time_ps);

/*
 * Reads the "50M" of "50MHz", and points `*unit` at what is left for the caller to check. This
 * function alone depends on the locale, so it is for the `norsim` command and not for the model.
 */
double nor_text_read_hertz(const char *text, const char **unit);

/* Decodes the character at the start of a string. Returns its length in bytes, 0 if malformed. */
size_t nor_utf8_decode(const char *text, uint32_t *code_point);

/* Whether the character would act on a terminal, end a line or break XML. */
bool nor_utf8_is_harmful(uint32_t code_point);

/* Whether the text has no such character, and no malformed byte. */
bool nor_utf8_is_harmless(const char *text);

/* Like nor_text_flatten, but replaces every harmful character and every malformed byte. */
void nor_utf8_flatten(char *text);

#endif
