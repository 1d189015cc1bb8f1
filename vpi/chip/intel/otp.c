/*
 * The one-time programmable words, which identifier mode shows from word 80h of each partition: the
 * J3's figure 20 and the G18's figure 15. The J3 calls them its protection register.
 *
 *     80h       lock word 0, whose bits 0 and 1 lock the two segments after it
 *     81h-84h   the factory's serial number
 *     85h-88h   the user's segment
 *     89h       lock word 1, whose bit n locks register n. Only a part with `otp_registers` goes on
 *     8Ah-      those registers, of eight words each
 *
 * The G18's datasheet gives no base address for a program, so that of any partition will do.
 */
#include "chip/intel/intel.h"

enum { OTP_ADDRESS = 0x80 };

/* Counted from there. */
enum { LOCK_WORD_0 = 0, FACTORY_SEGMENT = 1, USER_SEGMENT = 5, LOCK_WORD_1 = 9, REGISTERS = 10 };
enum { REGISTER_WORDS = 8, FACTORY_OPEN = 1 << 0, USER_OPEN = 1 << 1 };

_Static_assert(REGISTERS + NOR_MOST_OTP_REGISTERS * REGISTER_WORDS <= NOR_STATE_ONE_TIME_WORDS,
               "state files hold every register");

static unsigned word_count(const struct chip *chip)
{
    unsigned registers = chip->part->otp_registers;
    return registers ? REGISTERS + registers * REGISTER_WORDS : LOCK_WORD_1;
}

/* Far beyond the count, if the address lies below the first word. */
static uint32_t word_at(const struct chip *chip, uint32_t address)
{
    return address % chip->intel->partition_bytes / 2 - OTP_ADDRESS;
}

bool nor_intel_has_otp_at(const struct chip *chip, uint32_t address)
{
    return word_at(chip, address) < word_count(chip);
}

uint16_t nor_intel_read_otp(const struct chip *chip, const struct die *die, uint32_t address)
{
    return die->otp[word_at(chip, address)];
}

void nor_intel_manufacture_otp(struct chip *chip)
{
    uint64_t draws = 0;
    for (struct die *die = chip->intel->dies; die < chip->intel->dies_end; die++) {
        die->otp[LOCK_WORD_0] &= ~FACTORY_OPEN;
        for (unsigned word = FACTORY_SEGMENT; word < USER_SEGMENT; word++)
            die->otp[word] = (uint16_t)nor_random_at(chip, RANDOM_SERIAL_NUMBER, draws++);
    }
}

/* Names what holds the word if that is locked, and is empty otherwise. */
static struct phrase locked_part(const struct die *die, uint32_t word)
{
    if (word >= REGISTERS) {
        unsigned index = (word - REGISTERS) / REGISTER_WORDS;
        if (!(die->otp[LOCK_WORD_1] >> index & 1))
            return nor_phrase("the OTP register at word address %Xh",
                              OTP_ADDRESS + REGISTERS + index * REGISTER_WORDS);
    } else if (word != LOCK_WORD_0 && word != LOCK_WORD_1 &&
               !(die->otp[LOCK_WORD_0] & (word < USER_SEGMENT ? FACTORY_OPEN : USER_OPEN))) {
        return nor_phrase("the %s segment of the protection register",
                          word < USER_SEGMENT ? "factory" : "user");
    }
    return (struct phrase){""};
}

static void cover_locking(struct chip *chip, const struct write *write, uint32_t word)
{
    if (word == LOCK_WORD_0 && write->address % 2 == 0 && !(write->data & USER_OPEN))
        nor_cover(chip, INTEL_COVER_OTP_LOCK);
    if (word == LOCK_WORD_1 && write->data != 0xFFFF)
        nor_cover(chip, INTEL_COVER_OTP_LOCK);
}

/* Sections 9.7.5 and 9.7.6. A lock word is written with 1s over its bits that are 0 already. */
void nor_intel_program_otp(struct chip *chip, const struct intel_request *request)
{
    struct die *die = request->die;
    const struct write *write = request->write;
    struct program *program = &die->machine->program;
    const struct operation_info *operation = &program->operation.info;
    uint32_t word = word_at(chip, write->address);
    struct duration duration = nor_intel_load_word(chip, die, write);
    nor_program_redirect(program, OPERATION_OTP_PROGRAM, die->otp, word_count(chip));
    program->first_register_byte = (write->address & ~1U) - 2 * word;
    if (!nor_intel_may_start(chip, die, operation))
        return;
    if (word >= word_count(chip)) {
        nor_intel_refuse(chip, die, operation, SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_BAD_SEQUENCE,
                        "the protection register lies at word addresses %Xh to %Xh; SR4 is set",
                        OTP_ADDRESS, OTP_ADDRESS + word_count(chip) - 1);
    } else if (*locked_part(die, word).text) {
        nor_intel_refuse(chip, die, operation, SR_LOCKED_ERROR | SR_PROGRAM_ERROR);
        nor_chip_report(chip, ID_LOCKED, "%s is locked; SR1 and SR4 are set",
                        locked_part(die, word).text);
    } else {
        cover_locking(chip, write, word);
        nor_intel_start_program(chip, die, duration, word != LOCK_WORD_0 && word != LOCK_WORD_1);
    }
}
