/*
 * What a signal's name says: which pin it is, of which chip, and whether it is active low.
 *
 * The name is cut into words at punctuation and at capitals, and read from its end. First come
 * fillers ("_o", "_OBUF") and marks of polarity, then the pin in one word or two, and the rest is
 * the prefix. Examples are "top/flash_ce_n_OBUF", "FL_ADDR", "nOE", "/WE" and "RY/BY#".
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "replay/pins/search.h"

enum { MOST_WORDS = 16, WORD_BYTES = 16 };

static const char directions[] = "i o in out";
static const char fillers[] = "io pad pin pins obuf ibuf iobuf bus sig reg tb s r q 0 1 2";
static const char low_marks[] = "n b l bar neg";
static const char flashes[] = "flash fl f nor norflash pflash rom eprom bootrom bpi cfi flsh";
static const char shared_buses[] = "mem memory ext ebi emc emif fsmc fmc fs fsm fse";
static const char other_chips[] =
    "ram sram ssram psram cram dram sdram ddr nand spi qspi lcd uart eth usb adc dac";

struct words {
    char list[MOST_WORDS][WORD_BYTES];
    size_t count;
};

static bool is_among(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *found = list; length > 0 && (found = strstr(found, word)); found++)
        if ((found == list || found[-1] == ' ') && (found[length] == ' ' || !found[length]))
            return true;
    return false;
}

/* Of a long path, only the last words are kept. */
static void cut_into_words(const char *name, size_t length, struct words *words)
{
    words->count = 0;
    for (size_t next = 0; next < length;) {
        size_t letters = 0;
        if (words->count == MOST_WORDS)
            memmove(words->list, words->list + 1, --words->count * WORD_BYTES);
        for (; next < length && isalnum((unsigned char)name[next]); next++) {
            if (letters > 0 && isupper((unsigned char)name[next]) &&
                islower((unsigned char)name[next - 1]))
                break;
            if (letters < WORD_BYTES - 1)
                words->list[words->count][letters++] = (char)tolower((unsigned char)name[next]);
        }
        words->list[words->count][letters] = '\0';
        words->count += letters > 0;
        next += letters == 0;
    }
}

size_t nor_length_without_number(const char *name)
{
    size_t length = strlen(name);
    while (length > 0 && isdigit((unsigned char)name[length - 1]))
        length--;
    return length;
}

/* A word that is only a number keeps its first digit. */
static void drop_number(char *word)
{
    size_t length = nor_length_without_number(word);
    if (*word)
        word[length > 0 ? length : 1] = '\0';
}

static bool find_exact(const char *word, bool is_bus, struct nor_pin_name *read)
{
    for (int pin = 0; pin < NOR_PIN_COUNT; pin++) {
        const struct nor_pin *info = &nor_pins[pin];
        read->is_ambiguous = is_among(word, info->ambiguous_names);
        read->needs_wait = is_among(word, info->intel_burst_names);
        if (is_bus != !info->line ||
            !(read->is_ambiguous || read->needs_wait || is_among(word, info->names)))
            continue;
        read->pin = pin;
        read->is_own_name = strncmp(info->names, word, strlen(word)) == 0 &&
                            strcspn(info->names, " ") == strlen(word);
        return true;
    }
    return false;
}

/* A strobe may have its mark and a number in the same word: "noe", "web", "cs0n", "CENeg". */
static bool find_pin(const char *first, const char *second, bool is_bus, struct nor_pin_name *read)
{
    char word[2 * WORD_BYTES];
    (void)snprintf(word, sizeof word, "%s%s", first, second);
    if (is_bus)
        return find_exact(word, true, read);
    read->number = (int)strtol(word + strcspn(word, "0123456789"), NULL, 10);
    drop_number(word);
    read->marked_low |= is_among(word, "vpen rp"); /* these need no mark to be active low */
    size_t length = strlen(word);
    if (length > 3 && strcmp(word + length - 3, "neg") == 0)
        word[length -= 2] = '\0';
    if (find_exact(word, false, read))
        return true;
    bool found = word[0] == 'n' && find_exact(word + 1, false, read);
    if (!found && strchr("nbl", word[length - 1])) {
        word[length - 1] = '\0';
        drop_number(word);
        found = find_exact(word, false, read);
    }
    read->marked_low |= found;
    return found;
}

static void read_prefix(struct words *words, struct nor_pin_name *read)
{
    read->owner = NOR_OWNER_UNNAMED;
    for (size_t i = 0; i < words->count; i++) {
        char *word = words->list[i];
        if (!isdigit((unsigned char)*word) &&
            (is_among(word, directions) || is_among(word, fillers) || strcmp(word, "w") == 0))
            continue;
        for (const char *letter = word; *letter; letter++)
            read->prefix = 31 * read->prefix + (unsigned char)*letter;
        drop_number(word);
        /* A word for another chip wins over "flash", as in "spi_flash". */
        if (!isdigit((unsigned char)*word) && read->owner != NOR_OWNER_OTHER_CHIP)
            read->owner = is_among(word, flashes)        ? NOR_OWNER_FLASH
                          : is_among(word, shared_buses) ? NOR_OWNER_SHARED_BUS
                          : is_among(word, other_chips)  ? NOR_OWNER_OTHER_CHIP
                                                         : NOR_OWNER_OTHER;
    }
}

/* Returns how many of the last words name a pin. */
static size_t find_pin_at_end(const struct words *words, bool is_bus, struct nor_pin_name *read)
{
    const char *last = words->list[words->count - 1];
    if (words->count > 1 && strlen(words->list[words->count - 2]) > 1 && strlen(last) > 1 &&
        find_pin(words->list[words->count - 2], last, is_bus, read))
        return 2;
    return find_pin(last, "", is_bus, read);
}

bool nor_read_pin_name(const char *name, size_t length, bool is_bus, struct nor_pin_name *read)
{
    struct words words;
    cut_into_words(name, length, &words);
    const char *first = name + (*name == '\\');
    /* In "WP#/ACC", the mark of polarity stands in the middle. */
    if (words.count > 1 && is_among(words.list[words.count - 1], "acc") &&
        memchr(name, '#', length))
        length = (size_t)((const char *)memchr(name, '#', length) - name) + 1;
    *read =
        (struct nor_pin_name){.marked_low = words.count > 0 && (strchr("/~!#", *first) ||
                                                                strchr("#*'", name[length - 1]))};

    for (; words.count > 1; words.count--) {
        const char *last = words.list[words.count - 1];
        read->marked_low |= is_among(last, low_marks);
        read->is_directed |= is_among(last, directions);
        if (!is_among(last, low_marks) && !is_among(last, directions) && !is_among(last, fillers))
            break;
    }
    size_t used = words.count > 0 ? find_pin_at_end(&words, is_bus, read) : 0;
    if (used == 0)
        return false;
    words.count -= used;
    if (words.count > 0 && strcmp(words.list[words.count - 1], "n") == 0) {
        read->marked_low = true;
        words.count--;
    }
    read->is_directed |= words.count > 0 && is_among(words.list[0], directions);
    read_prefix(&words, read);
    return true;
}
