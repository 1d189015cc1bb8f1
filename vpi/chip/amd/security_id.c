/*
 * The security ID: eight words that the factory has programmed, and 128 that the user can program
 * once and then lock. Unlike secured silicon it lies over the array only for reads, F0h leaves it,
 * and its programs are commands of their own.
 */
#include "chip/amd/amd.h"

enum { FACTORY_WORDS = 8, ID_WORDS = FACTORY_WORDS + 128, LOCK_STATUS_ADDRESS = 0xFF };

/* The lock is kept as one more word, whose DQ3 the lock-out programs to 0. */
enum { LOCK_WORD = ID_WORDS, UNLOCKED = NOR_DQ3 };

_Static_assert(LOCK_WORD < NOR_STATE_ONE_TIME_WORDS, "state files hold the ID and its lock");

struct answer nor_amd_read_security_id(const struct chip *chip, uint32_t address)
{
    const uint16_t *words = chip->amd->security->hidden_rom;
    if (address / 2 < ID_WORDS)
        return nor_whole_word(words[address / 2]);
    return (struct answer){words[LOCK_WORD], address / 2 == LOCK_STATUS_ADDRESS ? UNLOCKED : 0};
}

void nor_amd_program_security_id(struct chip *chip, struct request request)
{
    uint16_t *words = chip->amd->security->hidden_rom;
    uint32_t word = request.write->address / 2;
    if (word >= ID_WORDS) {
        nor_emit_refusal(chip, &(struct operation_info){.kind = OPERATION_OTP_PROGRAM}, false);
        nor_chip_report(chip, ID_BAD_SEQUENCE,
                        "the security ID ends at address %Xh, so the program is ignored",
                        ID_WORDS - 1);
        return;
    }
    const char *lock = NULL;
    if (word < FACTORY_WORDS)
        lock = "the factory's words of the security ID are locked";
    else if (!(words[LOCK_WORD] & UNLOCKED))
        lock = "the user's words of the security ID are locked";
    nor_amd_program_one_time(chip, request.write, words, ID_WORDS, lock);
}

void nor_amd_lock_security_id(struct chip *chip, struct request request)
{
    struct write lock_out = *request.write;
    lock_out.data = (uint16_t)~UNLOCKED;
    nor_amd_program_one_time(chip, &lock_out, &chip->amd->security->hidden_rom[LOCK_WORD], 1, NULL);
}
