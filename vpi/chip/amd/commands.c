/*
 * The AMD command table. A row has the command's name, the traits that a part needs for it, the
 * contexts that accept it, its cycles, and its handler with an argument and any further rules.
 * Where two rows match the same write, the first wins.
 */
#include "chip/amd/amd.h"

/* clang-format off */
#define SETUP(data, label) {DECODE_UNLOCK, AMD_UNLOCK_1, data, OPERAND_NONE, label}
#define UNLOCK SETUP(AMD_UNLOCK_DATA, "unlock 1"), {DECODE_UNLOCK, AMD_UNLOCK_2, 0x55, OPERAND_NONE, "unlock 2"}
#define SETUP_ANYWHERE(data, label) {DECODE_NONE, 0, data, OPERAND_NONE, label}
#define SETUP_IN_SECTOR(data, label) {DECODE_NONE, 0, data, OPERAND_SECTOR, label}

/* Last cycles */
#define AT_555(data, operand) {DECODE_UNLOCK, AMD_UNLOCK_1, data, operand, NULL}
#define AT_ANY(data, operand) {DECODE_NONE, 0, data, operand, NULL}
#define AT_ID(address, data, operand) {DECODE_ID, address, data, operand, NULL}
#define AT_00(data, label) {DECODE_LOW_BYTE, 0x00, data, OPERAND_NONE, label}

#define SETS NOR_HAS_PROTECTION_SETS

const struct command nor_amd_commands[] = {
    /* The decoder also takes F0h as a reset in the middle of a sequence, which gives the three-cycle form. */
    {"reset", 0, CONTEXTS_WITH_UNLOCK,
        {AT_ANY(AMD_RESET_DATA, OPERAND_NONE)}, .handler = nor_amd_reset},
    {"abort erase", NOR_QUIRK_F0_ABORTS_ERASE, CONTEXT_WINDOW | CONTEXT_ERASE,
        {AT_ANY(AMD_RESET_DATA, OPERAND_NONE)}, .handler = nor_amd_abort_erase},
    {"autoselect", 0, CONTEXT_READ | CONTEXT_AUTOSELECT | CONTEXT_SUSPEND_WITH_AUTOSELECT | CONTEXT_PROGRAM_SUSPEND | CONTEXT_WITH_AUTOSELECT,
        {UNLOCK, AT_555(0x90, OPERAND_BANK)}, .handler = nor_amd_enter_bank_mode, STATE_AUTOSELECT, .rules = RULE_IN_SAME_BANK},
    {"CFI query", NOR_HAS_CFI, CONTEXT_READ | CONTEXT_AUTOSELECT_WITH_QUERY | CONTEXT_QUERY | CONTEXT_SUSPEND_WITH_QUERY,
        {{DECODE_QUERY, 0x55, 0x98, OPERAND_BANK, NULL}}, .handler = nor_amd_enter_bank_mode, STATE_QUERY, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"CFI query after unlock", NOR_HAS_UNLOCKED_QUERY, CONTEXT_READ | CONTEXT_AUTOSELECT_WITH_QUERY | CONTEXT_QUERY | CONTEXT_SUSPEND_WITH_QUERY,
        {UNLOCK, AT_555(0x98, OPERAND_BANK)}, .handler = nor_amd_enter_bank_mode, STATE_QUERY, .rules = RULE_NOT_IN_HIDDEN_ROM},

    {"program", 0, CONTEXT_READ | CONTEXT_SUSPEND,
        {UNLOCK, SETUP(0xA0, "program setup"), AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_program},
    {"enter bypass", NOR_HAS_BYPASS, CONTEXT_READ | CONTEXT_SUSPEND_WITH_BYPASS,
        {UNLOCK, AT_555(0x20, OPERAND_NONE)}, .handler = nor_amd_set_bypass, true, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"bypass program", NOR_HAS_BYPASS, CONTEXT_BYPASS,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_program_in_bypass, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"leave bypass", NOR_HAS_BYPASS, CONTEXT_BYPASS,
        {SETUP_ANYWHERE(0x90, "leave bypass setup"), AT_ANY(0x00, OPERAND_NONE)}, .handler = nor_amd_set_bypass, false, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"leave bypass by F0h", NOR_QUIRK_F0_LEAVES_BYPASS, CONTEXT_BYPASS,
        {SETUP_ANYWHERE(0x90, "leave bypass setup"), AT_ANY(AMD_RESET_DATA, OPERAND_NONE)}, .handler = nor_amd_set_bypass, false, .rules = RULE_NOT_IN_HIDDEN_ROM},

    {"chip erase", 0, CONTEXT_READ,
        {UNLOCK, SETUP(0x80, "erase setup"), UNLOCK, AT_555(0x10, OPERAND_NONE)}, .handler = nor_amd_erase_chip, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"sector erase", 0, CONTEXT_READ,
        {UNLOCK, SETUP(0x80, "erase setup"), UNLOCK, AT_ANY(0x30, OPERAND_SECTOR)}, .handler = nor_amd_erase_sector, .lacks = NOR_HAS_BLOCK_ERASE},
    {"sector erase", NOR_HAS_BLOCK_ERASE, CONTEXT_READ,
        {UNLOCK, SETUP(0x80, "erase setup"), UNLOCK, AT_ANY(0x50, OPERAND_SECTOR)}, .handler = nor_amd_erase_sector},
    {"block erase", NOR_HAS_BLOCK_ERASE, CONTEXT_READ,
        {UNLOCK, SETUP(0x80, "erase setup"), UNLOCK, AT_ANY(0x30, OPERAND_BLOCK)}, .handler = nor_amd_erase_block},
    {"add sector", NOR_HAS_ERASE_WINDOW, CONTEXT_WINDOW,
        {AT_ANY(0x30, OPERAND_SECTOR)}, .handler = nor_amd_add_sector},
    {"erase suspend", NOR_HAS_ERASE_SUSPEND, CONTEXT_WINDOW | CONTEXT_ERASE,
        {AT_ANY(0xB0, OPERAND_BANK)}, .handler = nor_amd_suspend_erase, .rules = RULE_NOT_IN_HIDDEN_ROM | RULE_IN_ERASING_BANK},
    {"erase resume", NOR_HAS_ERASE_SUSPEND, CONTEXT_SUSPEND,
        {AT_ANY(0x30, OPERAND_BANK)}, .handler = nor_amd_resume_erase, .rules = RULE_NEEDS_SECURED_EXIT | RULE_IN_ERASING_BANK},

    /* Protection by command, with VID on RESET# */
    {"protect sector", NOR_HAS_COMMAND_PROTECT, CONTEXT_PROTECT,
        {AT_ID(0x02, 0x60, OPERAND_SECTOR)}, .handler = nor_amd_start_pulse, BIT_SECTOR, .rules = RULE_KEEPS_MODE},
    {"verify protect", NOR_HAS_COMMAND_PROTECT, CONTEXT_PROTECT,
        {AT_ID(0x02, 0x40, OPERAND_SECTOR)}, .handler = nor_amd_verify_bit, BIT_SECTOR, .rules = RULE_KEEPS_MODE},
    {"unprotect all", NOR_HAS_UNPROTECT_ALL, CONTEXT_PROTECT,
        {AT_ID(0x42, 0x60, OPERAND_NONE)}, .handler = nor_amd_start_pulse, BIT_ALL_SECTORS, .rules = RULE_KEEPS_MODE},
    {"verify unprotect", NOR_HAS_UNPROTECT_ALL, CONTEXT_PROTECT,
        {AT_ID(0x42, 0x40, OPERAND_SECTOR)}, .handler = nor_amd_verify_bit, BIT_SECTOR, .rules = RULE_KEEPS_MODE},
    {"protect setup", NOR_HAS_COMMAND_PROTECT, CONTEXT_READ_WITH_PROTECT | CONTEXT_PROTECT,
        {AT_ANY(0x60, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_PROTECT},

    {"set configuration", NOR_HAS_BURST, CONTEXT_READ,
        {UNLOCK, {DECODE_CONFIGURATION, 0x555, 0xC0, OPERAND_CONFIGURATION, NULL}}, .handler = nor_amd_configure, .rules = RULE_ONLY_IN_READ_MODE},

    /* The first three cycles of HiddenROM Exit are those of autoselect. */
    {"HiddenROM entry", NOR_HAS_HIDDEN_ROM, CONTEXT_READ,
        {UNLOCK, AT_555(0x88, OPERAND_NONE)}, .handler = nor_amd_set_hidden_rom, true},
    {"HiddenROM exit", NOR_HAS_HIDDEN_ROM, CONTEXT_AUTOSELECT,
        {AT_ANY(0x00, OPERAND_NONE)}, .handler = nor_amd_set_hidden_rom, false},

    /* The six-cycle commands, split after 60h because their later cycles may be repeated. */
    {"protection bit setup", NOR_HAS_PPB, CONTEXT_READ,
        {UNLOCK, AT_555(0x60, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_BIT_SETUP},
    {"PPB program", NOR_HAS_PPB, CONTEXT_BIT_SETUP,
        {AT_ID(0x02, 0x68, OPERAND_SECTOR)}, .handler = nor_amd_start_pulse, BIT_SECTOR, .rules = RULE_KEEPS_MODE},
    {"PPB verify", NOR_HAS_PPB, CONTEXT_BIT_SETUP,
        {AT_ID(0x02, 0x48, OPERAND_SECTOR)}, .handler = nor_amd_verify_bit, BIT_SECTOR, .rules = RULE_KEEPS_MODE},
    {"PPB erase", NOR_HAS_PPB, CONTEXT_BIT_SETUP,
        {AT_ID(0x42, 0x60, OPERAND_NONE)}, .handler = nor_amd_start_pulse, BIT_ALL_SECTORS, .rules = RULE_KEEPS_MODE},
    {"PPB erase verify", NOR_HAS_PPB, CONTEXT_BIT_SETUP,
        {AT_ID(0x42, 0x40, OPERAND_NONE)}, .handler = nor_amd_verify_bit, BIT_ALL_SECTORS, .rules = RULE_KEEPS_MODE},
    {"password mode lock", NOR_HAS_PASSWORD, CONTEXT_BIT_SETUP,
        {AT_ID(0x0A, 0x68, OPERAND_NONE)}, .handler = nor_amd_start_pulse, BIT_PASSWORD_MODE, .rules = RULE_KEEPS_MODE},
    {"password mode verify", NOR_HAS_PASSWORD, CONTEXT_BIT_SETUP,
        {AT_ID(0x0A, 0x48, OPERAND_NONE)}, .handler = nor_amd_verify_bit, BIT_PASSWORD_MODE, .rules = RULE_KEEPS_MODE},
    {"persistent mode lock", NOR_HAS_PASSWORD, CONTEXT_BIT_SETUP,
        {AT_ID(0x12, 0x68, OPERAND_NONE)}, .handler = nor_amd_start_pulse, BIT_PERSISTENT_MODE, .rules = RULE_KEEPS_MODE},
    {"persistent mode verify", NOR_HAS_PASSWORD, CONTEXT_BIT_SETUP,
        {AT_ID(0x12, 0x48, OPERAND_NONE)}, .handler = nor_amd_verify_bit, BIT_PERSISTENT_MODE, .rules = RULE_KEEPS_MODE},
    {"HiddenROM protect", NOR_HAS_HIDDEN_ROM, CONTEXT_HIDDEN_BIT_SETUP,
        {AT_ID(0x1A, 0x68, OPERAND_NONE)}, .handler = nor_amd_start_pulse, BIT_CUSTOMER_LOCK, .rules = RULE_KEEPS_MODE},
    {"HiddenROM protect verify", NOR_HAS_HIDDEN_ROM, CONTEXT_HIDDEN_BIT_SETUP,
        {AT_ID(0x1A, 0x48, OPERAND_NONE)}, .handler = nor_amd_verify_bit, BIT_CUSTOMER_LOCK, .rules = RULE_KEEPS_MODE},

    {"PPB lock set", NOR_HAS_PPB_LOCK, CONTEXT_READ,
        {UNLOCK, AT_555(0x78, OPERAND_NONE)}, .handler = nor_amd_lock_and_verify},
    {"DPB and PPB lock verify", NOR_HAS_PPB_LOCK, CONTEXT_READ,
        {UNLOCK, AT_555(0x58, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_LOCK_VERIFY},
    {"DPB write", NOR_HAS_DPB, CONTEXT_READ,
        {UNLOCK, SETUP(0x48, "DPB setup"), AT_ANY(0x01, OPERAND_SECTOR)}, .handler = nor_amd_write_dpb, true},
    {"DPB erase", NOR_HAS_DPB, CONTEXT_READ,
        {UNLOCK, SETUP(0x48, "DPB setup"), AT_ANY(0x00, OPERAND_SECTOR)}, .handler = nor_amd_write_dpb, false},

    {"password program", NOR_HAS_PASSWORD, CONTEXT_READ,
        {UNLOCK, SETUP(0x38, "password setup"), AT_ANY(AMD_ANY_DATA, OPERAND_PASSWORD_WORD)}, .handler = nor_amd_program_and_verify},
    {"password verify", NOR_HAS_PASSWORD, CONTEXT_READ,
        {UNLOCK, AT_555(0xC8, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_PASSWORD_VERIFY},
    /* Split after 28h because the part is busy after each of the four words. */
    {"password unlock", NOR_HAS_PASSWORD, CONTEXT_READ,
        {UNLOCK, AT_555(0x28, OPERAND_NONE)}, .handler = nor_amd_start_password_unlock},
    {"password word", NOR_HAS_PASSWORD, CONTEXT_UNLOCK,
        {AT_ANY(AMD_ANY_DATA, OPERAND_PASSWORD_WORD)}, .handler = nor_amd_take_password_word},

    {"bypass chip erase", NOR_HAS_BYPASS_ERASE, CONTEXT_BYPASS,
        {SETUP_ANYWHERE(0x80, "erase setup"), AT_ANY(0x10, OPERAND_NONE)}, .handler = nor_amd_erase_chip, .rules = RULE_NOT_IN_HIDDEN_ROM | RULE_NOT_IN_SUSPEND},
    {"bypass sector erase", NOR_HAS_BYPASS_ERASE, CONTEXT_BYPASS,
        {SETUP_ANYWHERE(0x80, "erase setup"), AT_ANY(0x30, OPERAND_SECTOR)}, .handler = nor_amd_erase_sector, .rules = RULE_NOT_IN_HIDDEN_ROM | RULE_NOT_IN_SUSPEND},

    /* Split after 25h because the count gives the number of cycles. */
    {"write to buffer", NOR_HAS_BUFFER_PROGRAM, CONTEXT_READ | CONTEXT_SUSPEND | CONTEXT_BYPASS_BY_VACC,
        {UNLOCK, AT_ANY(0x25, OPERAND_SECTOR)}, .handler = nor_amd_begin_buffer},
    {"accelerated buffer", NOR_TRAITS(NOR_HAS_BUFFER_PROGRAM, NOR_HAS_ACC, NOR_HAS_BYPASS), CONTEXT_BYPASS_BY_VACC,
        {AT_ANY(0x25, OPERAND_SECTOR)}, .handler = nor_amd_begin_buffer},
    {"bypass write to buffer", NOR_HAS_BYPASS_BUFFER, CONTEXT_BYPASS,
        {AT_ANY(0x25, OPERAND_SECTOR)}, .handler = nor_amd_begin_buffer, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"enhanced buffer", NOR_HAS_ENHANCED_BUFFER, CONTEXT_READ | CONTEXT_BYPASS_BY_VACC,
        {UNLOCK, AT_ANY(0x33, OPERAND_SECTOR)}, .handler = nor_amd_begin_enhanced_buffer, .rules = RULE_IN_WORD_MODE | RULE_NOT_IN_HIDDEN_ROM},
    {"bypass enhanced buffer", NOR_TRAITS(NOR_HAS_ENHANCED_BUFFER, NOR_HAS_BYPASS_BUFFER), CONTEXT_BYPASS,
        {AT_ANY(0x33, OPERAND_SECTOR)}, .handler = nor_amd_begin_enhanced_buffer, .rules = RULE_IN_WORD_MODE | RULE_NOT_IN_HIDDEN_ROM | RULE_NOT_IN_SUSPEND},
    {"buffer count", NOR_HAS_BUFFER_PROGRAM, CONTEXT_BUFFER_COUNT,
        {AT_ANY(AMD_ANY_DATA, OPERAND_SECTOR)}, .handler = nor_amd_take_buffer_count},
    {"buffer data", NOR_HAS_BUFFER_PROGRAM, CONTEXT_BUFFER_DATA,
        {AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_take_buffer_data},
    {"program buffer", NOR_HAS_BUFFER_PROGRAM, CONTEXT_BUFFER_CONFIRM,
        {AT_ANY(0x29, OPERAND_SECTOR)}, .handler = nor_amd_confirm_buffer},
    {"buffer abort reset", NOR_HAS_BUFFER_PROGRAM, CONTEXT_BUFFER_ABORT,
        {UNLOCK, AT_555(AMD_RESET_DATA, OPERAND_NONE)}, .handler = nor_amd_reset_buffer},

    {"double program", NOR_HAS_MULTI_WORD_PROGRAM, CONTEXT_READ,
        {AT_555(0x50, OPERAND_NONE)}, .handler = nor_amd_begin_multi_word, 2},
    {"quadruple program", NOR_HAS_MULTI_WORD_PROGRAM, CONTEXT_READ,
        {AT_555(0x56, OPERAND_NONE)}, .handler = nor_amd_begin_multi_word, 4},
    {"octuple program", NOR_HAS_MULTI_WORD_PROGRAM, CONTEXT_READ,
        {AT_555(0x8B, OPERAND_NONE)}, .handler = nor_amd_begin_multi_word, 8, .rules = RULE_IN_BYTE_MODE},
    {"multi-word data", NOR_HAS_MULTI_WORD_PROGRAM, CONTEXT_MULTI_WORD_DATA,
        {AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_take_multi_word_data},

    {"blank check", NOR_HAS_BLANK_CHECK, CONTEXT_READ,
        {UNLOCK, SETUP_IN_SECTOR(0xEB, "blank check setup 1"), SETUP_IN_SECTOR(0x76, "blank check setup 2"), SETUP_IN_SECTOR(0x00, "blank check setup 3"),
         SETUP_IN_SECTOR(0x00, "blank check setup 4"), AT_ANY(0x29, OPERAND_SECTOR)}, .handler = nor_amd_check_blank, .rules = RULE_NOT_IN_HIDDEN_ROM},

    {"program suspend", NOR_HAS_PROGRAM_SUSPEND, CONTEXT_PROGRAM,
        {AT_ANY(0xB0, OPERAND_NONE)}, .handler = nor_amd_suspend_program},
    {"program resume", NOR_HAS_PROGRAM_SUSPEND, CONTEXT_PROGRAM_SUSPEND,
        {AT_ANY(0x30, OPERAND_NONE)}, .handler = nor_amd_resume_program},

    {"accelerated program", NOR_HAS_SHORT_ACC_PROGRAM, CONTEXT_READ_WITH_VACC,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_program, .rules = RULE_NOT_IN_HIDDEN_ROM},

    {"deep power-down", NOR_HAS_POWER_DOWN, CONTEXT_READ,
        {UNLOCK, AT_ANY(0xB9, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_POWER_DOWN, .rules = RULE_NOT_IN_HIDDEN_ROM},
    {"release from power-down", NOR_HAS_POWER_DOWN, CONTEXT_POWER_DOWN,
        {AT_ANY(0xAB, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_READ},

    /* As with HiddenROM, the exit begins like autoselect. */
    {"secured silicon entry", NOR_HAS_SECURED_SILICON, CONTEXT_READ | CONTEXT_SUSPEND | CONTEXT_PROGRAM_SUSPEND,
        {UNLOCK, AT_555(0x88, OPERAND_NONE)}, .handler = nor_amd_set_hidden_rom, true},
    {"secured silicon exit", NOR_HAS_SECURED_SILICON, CONTEXT_SHOWING_IDS,
        {AT_ANY(0x00, OPERAND_NONE)}, .handler = nor_amd_set_hidden_rom, false},

    {"security ID query", NOR_HAS_SECURITY_ID, CONTEXT_READ | CONTEXT_SECURITY_ID,
        {UNLOCK, AT_555(0x88, OPERAND_NONE)}, .handler = nor_amd_enter_mode, STATE_SECURITY_ID},
    {"security ID program", NOR_HAS_SECURITY_ID, CONTEXT_READ,
        {UNLOCK, SETUP(0xA5, "security ID setup"), AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_program_security_id},
    {"security ID lock-out", NOR_HAS_SECURITY_ID, CONTEXT_READ,
        {UNLOCK, SETUP(0x85, "lock-out setup"), AT_ANY(0x00, OPERAND_NONE)}, .handler = nor_amd_lock_security_id},

    /* The protection command sets. Each takes only its own commands until it is left. */
    {"lock register entry", SETS, CONTEXT_READ,
        {UNLOCK, AT_555(0x40, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_LOCK_REGISTER_SET},
    {"password set entry", SETS, CONTEXT_READ,
        {UNLOCK, AT_555(0x60, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_PASSWORD_SET, .rules = RULE_NEEDS_SECURED_EXIT},
    {"PPB set entry", SETS, CONTEXT_READ,
        {UNLOCK, AT_555(0xC0, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_PPB_SET, .rules = RULE_NEEDS_SECURED_EXIT},
    {"PPB lock entry", SETS, CONTEXT_READ,
        {UNLOCK, AT_555(0x50, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_PPB_LOCK_SET, .rules = RULE_NEEDS_SECURED_EXIT},
    {"DYB set entry", SETS, CONTEXT_READ,
        {UNLOCK, AT_555(0xE0, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_DYB_SET, .rules = RULE_NEEDS_SECURED_EXIT},
    {"command set exit", SETS, CONTEXTS_OF_SETS,
        {SETUP_ANYWHERE(0x90, "exit setup"), AT_ANY(0x00, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_READ},
    {"command set exit by F0h", NOR_QUIRK_F0_LEAVES_SETS, CONTEXTS_OF_SETS,
        {AT_ANY(AMD_RESET_DATA, OPERAND_NONE)}, .handler = nor_amd_enter_set, STATE_READ},
    {"lock register program", SETS, CONTEXT_LOCK_REGISTER_SET,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(AMD_ANY_DATA, OPERAND_NONE)}, .handler = nor_amd_program_lock_register},
    {"password program", SETS, CONTEXT_PASSWORD_SET,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_program_set_password},
    {"password unlock", SETS, CONTEXT_PASSWORD_SET,
        {AT_00(0x25, "password setup"), AT_00(0x03, NULL)}, .handler = nor_amd_begin_unlock},
    {"password data", SETS, CONTEXT_PASSWORD_DATA,
        {AT_ANY(AMD_ANY_DATA, OPERAND_LOCATION)}, .handler = nor_amd_take_password_data},
    {"password confirm", SETS, CONTEXT_PASSWORD_CONFIRM,
        {AT_00(0x29, NULL)}, .handler = nor_amd_check_password},
    {"PPB program", SETS, CONTEXT_PPB_SET,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(0x00, OPERAND_SECTOR)}, .handler = nor_amd_program_ppb, .rules = RULE_NOT_WITH_VACC},
    {"PPB erase", SETS, CONTEXT_PPB_SET,
        {SETUP_ANYWHERE(0x80, "erase setup"), AT_00(0x30, NULL)}, .handler = nor_amd_erase_ppbs, .rules = RULE_NOT_WITH_VACC},
    {"PPB lock set", SETS, CONTEXT_PPB_LOCK_SET,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(0x00, OPERAND_NONE)}, .handler = nor_amd_lock_ppbs},
    {"DYB set", SETS, CONTEXT_DYB_SET,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(0x00, OPERAND_SECTOR)}, .handler = nor_amd_write_dyb, true, .rules = RULE_NOT_WITH_VACC},
    {"DYB clear", SETS, CONTEXT_DYB_SET,
        {SETUP_ANYWHERE(0xA0, "program setup"), AT_ANY(0x01, OPERAND_SECTOR)}, .handler = nor_amd_write_dyb, false, .rules = RULE_NOT_WITH_VACC},
};
/* clang-format on */

_Static_assert(sizeof nor_amd_commands / sizeof *nor_amd_commands == AMD_COMMAND_COUNT,
               "the count is right");
