/* The password unlock: four words, each followed by a wait, that clear the PPB lock. */
#include "chip/amd/amd.h"

void nor_amd_start_password_unlock(struct chip *chip)
{
    if (!chip->nonvolatile.password_mode)
        nor_chip_report(chip, ID_WRONG_MODE,
                        "a password unlock has no effect unless password mode is locked");
    chip->amd->mode = STATE_PASSWORD_UNLOCK;
    chip->amd->protection.password_words = 0;
    chip->amd->protection.password_matches = true;
}

void nor_amd_take_password_word(struct chip *chip, const struct write *write)
{
    struct protection *protection = &chip->amd->protection;
    unsigned word = protection->password_words++;
    protection->password_matches &= write->address / 2 % NOR_STATE_PASSWORD_WORDS == word &&
                                    write->data == chip->nonvolatile.password[word];
    if (chip->nonvolatile.password_mode)
        nor_amd_check_password_word(chip, write);

    if (protection->password_words < NOR_STATE_PASSWORD_WORDS)
        chip->amd->mode = STATE_PASSWORD_UNLOCK;
    else if (chip->nonvolatile.password_mode && protection->password_matches)
        protection->ppb_lock = false;
    else if (chip->nonvolatile.password_mode)
        nor_chip_report(
            chip, ID_WRONG_PASSWORD,
            "the four words are not the password, in order; the PPB lock stays as it was");
}
