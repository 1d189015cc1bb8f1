/*
 * The keys of a part file, in the order in which `norsim describe` prints them. A new key is a
 * field in part.h, or a trait in base/traits.h, and one row here. A row must come after the rows of
 * the traits that it needs. Names are public: a key is never renamed or dropped, and a new one is
 * never required of a file that was valid without it.
 */
#include "parts/internal.h"

#include <stdlib.h>
#include <string.h>

#define FIELD(kind, field)                                                                         \
    KIND_##kind, sizeof((struct part *)0)->field, offsetof(struct part, field)
#define TRAIT(its_trait, text) FIELD(TRAIT, traits), .meaning = (text), .trait = (its_trait)
#define STATUS(row) FIELD(FLAG_ROW, flags[row]), .required = true
#define REQUIRED .required = true

static const struct part_choice command_sets[] = {
    {"amd", NOR_SET_AMD},
    {"intel", NOR_TRAITS(NOR_SET_INTEL, NOR_LATCHES_ADDRESS_AT_END, NOR_ABORT_NEEDS_LONG_RESET)},
    {0}};
static const struct part_choice buses[] = {
    {"x8", NOR_HAS_X8}, {"x16", NOR_HAS_X16}, {"x8/x16", NOR_BOTH_WIDTHS}, {0}};

/* clang-format off */
static const struct part_key keys[] = {
    {"chip", FIELD(TEXT, chip), "the name in state files, which speed grades share", .own = true},
    {"vendor", FIELD(TEXT, vendor), .meaning = "for lists and reports"},
    {"supply", FIELD(TEXT, supply), .meaning = "for lists and reports"},
    {"command_set", FIELD(CHOICE, traits), "the family of command sequences", .choices = command_sets, REQUIRED},

    {"bus", FIELD(CHOICE, traits), "x8, x16, or x8/x16 by BYTE#", "Pins", .choices = buses, REQUIRED},
    {"a0_selects_byte", TRAIT(NOR_HAS_BYTE_SELECT_A0, "A0 selects the byte, and is unused in word mode; otherwise DQ15 is A-1"), .needs = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BYTE_PIN)},
    {"packages", FIELD(PACKAGES, packages), .meaning = "the packages whose pinout wrappers accept the part"},
    {"lacks_vio", TRAIT(NOR_QUIRK_NO_VIO, "the VIO pins of its packages are not connected inside it")},
    {"reset_pin", TRAIT(NOR_HAS_RESET_PIN, "RESET#")},
    {"ready_pin", TRAIT(NOR_HAS_READY_PIN, "RY/BY#")},
    {"wp_pin", TRAIT(NOR_HAS_WP, "WP#, which guards wp_sectors while it is low"), .needs = NOR_SET_AMD},
    {"vpen_pin", TRAIT(NOR_HAS_VPEN, "VPEN: low locks the whole part"), .needs = NOR_SET_INTEL},
    {"vpp_pin", TRAIT(NOR_HAS_VPP, "VPP: low locks the whole part, and a factory program wants 9 V on it"),
        .needs = NOR_SET_INTEL, .excludes = NOR_HAS_VPEN},
    {"three_chip_enables", TRAIT(NOR_HAS_THREE_ENABLES, "CE0, CE1 and CE2"), .needs = NOR_SET_INTEL},
    {"acc_pin", TRAIT(NOR_HAS_ACC, "ACC: low protects all sectors, and VACC speeds programs up"), .needs = NOR_SET_AMD},
    {"acc_only_accelerates", TRAIT(NOR_QUIRK_ACC_ONLY_ACCELERATES, "ACC low protects nothing"), .needs = NOR_HAS_ACC},
    {"acc_on_wp_pin", TRAIT(NOR_QUIRK_ACC_ON_WP, "one pin is WP#/ACC, so that VACC lifts WP# too"), .needs = NOR_TRAITS(NOR_HAS_WP, NOR_QUIRK_ACC_ONLY_ACCELERATES)},
    {"acc_keeps_protection", TRAIT(NOR_QUIRK_ACC_KEEPS_PROTECTION, "VACC does not lift the protection bits"), .needs = NOR_HAS_ACC},
    {"acc_allows_erase", TRAIT(NOR_QUIRK_ACC_ALLOWS_ERASE, "an erase may run with VACC"), .needs = NOR_HAS_ACC},
    {"acc_needs_read_mode", TRAIT(NOR_QUIRK_ACC_NEEDS_READ_MODE, "VACC may come on only while the part reads its array"), .needs = NOR_HAS_ACC},
    {"burst_mode", TRAIT(NOR_HAS_BURST, "AVD# or ADV#, CLK, RDY or WAIT, and the configuration register"),
        .needs = NOR_HAS_X16, .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_READY_PIN), .excludes = NOR_HAS_X8},
    {"handshake", TRAIT(NOR_HAS_HANDSHAKE, "a burst from an odd address takes a clock more"), .needs = NOR_AMD_BURST},
    {"we_controlled_only", TRAIT(NOR_QUIRK_WE_CONTROLLED_ONLY, "CE# must be low for the whole write pulse"), .needs = NOR_HAS_BURST},
    {"burst_limit", FIELD(COUNT, burst_limit_words), "how many words of a burst are valid",
        .least = 32, .most = 1 << 20, .needs = NOR_AMD_BURST, REQUIRED},
    {"multiplexed", TRAIT(NOR_HAS_MULTIPLEXED_BUS, "A15-A0 share the pins of DQ15-DQ0"), .needs = NOR_INTEL_BURST},
    {"least_latency_count", FIELD(COUNT, bursts.least_latency_count), "the lowest count that is not reserved",
        .least = 2, .most = 15, .needs = NOR_INTEL_BURST, REQUIRED},
    {"most_latency_count", FIELD(COUNT, bursts.most_latency_count), "the highest count that is not reserved",
        .least = 2, .most = 15, .needs = NOR_INTEL_BURST, REQUIRED},
    {"word_line", FIELD(SIZE, bursts.word_line_bytes), "a burst may stall at the first boundary of this size", .needs = NOR_INTEL_BURST, REQUIRED},
    {"latch_clocks", FIELD(COUNT, bursts.latch_clocks), "ADV# is low for 1 to this many clocks, and the last edge latches; if absent, the first does",
        .least = 1, .most = 16, .needs = NOR_INTEL_BURST},
    {"clock_duty_percent", FIELD(COUNT, bursts.duty_percent), "the least share of a period for which CLK is high, and low",
        .least = 1, .most = 50, .needs = NOR_INTEL_BURST},
    {"bursts_of_4", TRAIT(NOR_HAS_4_WORD_BURST, "the burst length may be 4 words"), .needs = NOR_INTEL_BURST},
    {"wrap_bit", TRAIT(NOR_HAS_WRAP_BIT, "bit 3 of the register stops a burst from wrapping"), .needs = NOR_INTEL_BURST},
    {"clock_edge_bit", TRAIT(NOR_HAS_CLOCK_EDGE_BIT, "bit 6 of the register chooses the edge of CLK, and bit 7 is the burst order"), .needs = NOR_INTEL_BURST},
    {"single_register_reads", TRAIT(NOR_QUIRK_SINGLE_REGISTER_READS, "a burst of status, ID or CFI gives one word; otherwise it repeats that word"), .needs = NOR_INTEL_BURST},
    {"turnaround_needs_toggle", TRAIT(NOR_QUIRK_TURNAROUND_NEEDS_TOGGLE, "CE# or ADV# must toggle between a read and a write"), .needs = NOR_INTEL_BURST},

    {"sectors", FIELD(SECTORS, sectors), "from address 0 up", "Array", REQUIRED},
    {"size", FIELD(SIZE, size_bytes), "derived from the sectors", .own = true},
    {"address_bits", FIELD(COUNT, address_bits), "derived from the size and the bus", .least = 1, .most = 32, .own = true},
    {"block_erase", TRAIT(NOR_HAS_BLOCK_ERASE, "two erase sizes: 50h erases a sector, and 30h a block"), .needs = NOR_SET_AMD},
    {"blocks", FIELD(SECTORS, blocks), "from address 0 up; CFI lists these in place of the sectors", .needs = NOR_HAS_BLOCK_ERASE, REQUIRED},
    {"banks", FIELD(GROUPS, banks), "one bank can be read while another is busy", .needs = NOR_SET_AMD},
    {"protection_groups", FIELD(GROUPS, groups), .meaning = "sectors that share a protection bit", .needs = NOR_SET_AMD},
    {"dies", FIELD(COUNT, dies), "equal chips in one package, which the top address pins choose among",
        .least = 1, .most = NOR_MOST_DIES},
    {"partitions", FIELD(COUNT, partitions), "equal parts of the array, of which one can be read while another is busy",
        .least = 1, .most = NOR_MOST_PARTITIONS, .needs = NOR_SET_INTEL},
    {"buffer_program", TRAIT(NOR_HAS_BUFFER_PROGRAM, "write-buffer programming: 25h, a count, the data and 29h"), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"lacks_buffer", TRAIT(NOR_QUIRK_NO_BUFFER, "E8h is no command, as in Intel's standard set 0003h"), .needs = NOR_SET_INTEL},
    {"write_buffer", FIELD(SIZE, buffer_bytes), "the most that one buffered program writes", .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BUFFER_PROGRAM),
        .excludes = NOR_QUIRK_NO_BUFFER, REQUIRED},
    {"buffer_starts_lowest", TRAIT(NOR_QUIRK_BUFFER_STARTS_LOWEST, "a buffer's addresses lie between the first one loaded and that plus the count"),
        .needs = NOR_HAS_BUFFER_PROGRAM},
    {"enhanced_buffer", TRAIT(NOR_HAS_ENHANCED_BUFFER, "in word mode, 33h loads a whole buffer in ascending order, with no count"),
        .needs = NOR_TRAITS(NOR_HAS_BUFFER_PROGRAM, NOR_HAS_X16)},
    {"multi_word_program", TRAIT(NOR_HAS_MULTI_WORD_PROGRAM, "50h and 56h program two and four locations, and 8Bh eight bytes, with no unlock"),
        .needs = NOR_TRAITS(NOR_HAS_BUFFER_PROGRAM, NOR_HAS_BYTE_PIN)},
    {"programming_regions", TRAIT(NOR_HAS_REGIONS, "41h and E9h program regions of the buffer's size, each in control or object mode"),
        .needs = NOR_SET_INTEL, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_QUIRK_NO_BUFFER)},
    {"page_mode", TRAIT(NOR_HAS_PAGE_MODE, "further reads in a page take only tPACC"), .excludes = NOR_HAS_MULTIPLEXED_BUS},
    {"page_size", FIELD(SIZE, page_bytes), "the size of a read page after a reset", .needs = NOR_HAS_PAGE_MODE, REQUIRED},
    {"wp_sectors", FIELD(WP_SECTORS, wp_sectors), "how many sectors WP# guards at each end", .needs = NOR_HAS_WP, REQUIRED},
    {"wp_stops_chip_erase", TRAIT(NOR_QUIRK_WP_STOPS_CHIP_ERASE, "with WP# low a chip erase is ignored; otherwise it spares those sectors"), .needs = NOR_HAS_WP},

    {"manufacturer_id", FIELD(HEX, manufacturer_id), "at ID address 00h", "Codes and addresses, as in word mode on a part that has one",
        .most = UINT16_MAX, REQUIRED},
    {"device_id", FIELD(DEVICE_ID, device_id), "at ID address 01h, with any second and third word at 0Eh and 0Fh", REQUIRED},
    {"id_decode", FIELD(PINS, id_bits), "the address pins that select an ID code", .needs = NOR_SET_AMD, REQUIRED},
    {"id_at_either_byte", TRAIT(NOR_QUIRK_ID_AT_EITHER_BYTE, "in byte mode the ID codes ignore A-1"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BYTE_PIN)},
    {"unlock_addresses", FIELD(ADDRESSES, unlock_addresses), "where AAh and 55h are written", .needs = NOR_SET_AMD, REQUIRED},
    {"unlock_decode", FIELD(PINS, unlock_bits), "the address pins that an unlock cycle compares", .needs = NOR_SET_AMD, REQUIRED},
    {"byte_unlock_is_narrower", TRAIT(NOR_QUIRK_BYTE_UNLOCK_IS_NARROWER, "in byte mode an unlock cycle compares A-1 in place of the highest pin"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BYTE_PIN)},
    {"unlock_ignores_a_minus_1", TRAIT(NOR_QUIRK_UNLOCK_IGNORES_A_MINUS_1, "in byte mode an unlock cycle does not compare A-1, so that 554h serves for 555h"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BYTE_PIN)},

    {"cfi_query", TRAIT(NOR_HAS_CFI, "98h shows the CFI table"), .heading = "Commands"},
    {"cfi_decode", FIELD(PINS, query_bits), "the address pins that the CFI query compares with 55h",
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI), REQUIRED},
    {"cfi_after_unlock", TRAIT(NOR_HAS_UNLOCKED_QUERY, "the unlock cycles and then 98h are a CFI query too"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"cfi_needs_reset", TRAIT(NOR_QUIRK_QUERY_NEEDS_RESET, "in autoselect, even the CFI query needs F0h first"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"cfi_only_at_0", TRAIT(NOR_QUIRK_CFI_ONLY_AT_0, "the CFI table shows only while A7 and all higher pins are low"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"cfi_returns_to_autoselect", TRAIT(NOR_QUIRK_CFI_RETURNS_TO_AUTOSELECT, "F0h returns to autoselect if the CFI query was sent there"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"autoselect_needs_reset", TRAIT(NOR_QUIRK_AUTOSELECT_NEEDS_RESET, "in autoselect, other commands need F0h first"), .needs = NOR_SET_AMD},
    {"autoselect_in_query", TRAIT(NOR_QUIRK_AUTOSELECT_IN_QUERY, "autoselect works in the CFI query, with no F0h first"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"unlock_bypass", TRAIT(NOR_HAS_BYPASS, "after 20h, a program takes only two cycles"), .needs = NOR_SET_AMD},
    {"f0_leaves_bypass", TRAIT(NOR_QUIRK_F0_LEAVES_BYPASS, "90h F0h leaves unlock bypass, as 90h 00h does"), .needs = NOR_HAS_BYPASS},
    {"bypass_in_one_bank", TRAIT(NOR_QUIRK_BYPASS_IN_ONE_BANK, "unlock bypass holds only in the bank to which 20h was written"), .needs = NOR_HAS_BYPASS},
    {"unlock_bypass_erase", TRAIT(NOR_HAS_BYPASS_ERASE, "in unlock bypass, an erase takes two cycles too"), .needs = NOR_HAS_BYPASS,
        .excludes = NOR_HAS_BLOCK_ERASE},
    {"unlock_bypass_buffer", TRAIT(NOR_HAS_BYPASS_BUFFER, "in unlock bypass, a buffer program begins with 25h alone"), .needs = NOR_TRAITS(NOR_HAS_BYPASS, NOR_HAS_BUFFER_PROGRAM)},
    {"acc_skips_unlock", TRAIT(NOR_HAS_SHORT_ACC_PROGRAM, "with VACC a program may leave out its unlock cycles, although the part has no bypass"),
        .needs = NOR_HAS_ACC, .excludes = NOR_HAS_BYPASS},
    {"erase_window", TRAIT(NOR_HAS_ERASE_WINDOW, "a sector erase waits for further sectors"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_BLOCK_ERASE},
    {"write_holds_window", TRAIT(NOR_QUIRK_WRITE_HOLDS_WINDOW, "a write that adds a sector need only begin in the erase window"), .needs = NOR_HAS_ERASE_WINDOW},
    {"window_ignores_writes", TRAIT(NOR_QUIRK_WINDOW_IGNORES_WRITES, "a stray write in the erase window does not cancel the erase"), .needs = NOR_HAS_ERASE_WINDOW},
    {"erase_suspend", TRAIT(NOR_HAS_ERASE_SUSPEND, "a sector erase can be suspended and resumed")},
    {"autoselect_in_suspend", TRAIT(NOR_QUIRK_AUTOSELECT_IN_SUSPEND, "autoselect works in an erase suspend"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"query_in_suspend", TRAIT(NOR_QUIRK_QUERY_IN_SUSPEND, "the CFI query works in an erase suspend"), .needs = NOR_TRAITS(NOR_QUIRK_AUTOSELECT_IN_SUSPEND, NOR_HAS_CFI)},
    {"unlock_bypass_in_suspend", TRAIT(NOR_QUIRK_BYPASS_IN_SUSPEND, "unlock bypass can be entered in an erase suspend, and must be left before the resume"),
        .needs = NOR_TRAITS(NOR_HAS_BYPASS, NOR_HAS_ERASE_SUSPEND)},
    {"program_suspend", TRAIT(NOR_HAS_PROGRAM_SUSPEND, "a program can be suspended and resumed"), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"deep_power_down", TRAIT(NOR_HAS_POWER_DOWN, "after the unlock cycles and B9h, the part takes nothing but ABh"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_BURST},
    {"configuration_register", TRAIT(NOR_HAS_READ_CONFIGURATION, "60h 03h sets the read configuration register from A15-A0"),
        .needs = NOR_INTEL_BURST},
    {"configuration_at_reset", FIELD(HEX, configuration_at_reset), "that register's value after a reset",
        .most = UINT16_MAX, .needs = NOR_HAS_READ_CONFIGURATION, REQUIRED},
    {"output_driver_control", TRAIT(NOR_HAS_DRIVER_CONTROL, "60h 04h sets the strength of the outputs in the extended configuration register"),
        .needs = NOR_HAS_READ_CONFIGURATION},
    {"factory_program", TRAIT(NOR_HAS_FACTORY_PROGRAM, "80h D0h programs a block from a stream of full buffers"),
        .needs = NOR_HAS_VPP, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_QUIRK_NO_BUFFER)},
    {"blank_check", TRAIT(NOR_HAS_BLANK_CHECK, "a command checks whether a block is erased: BCh D0h, or in AMD's set EBh 76h 00h 00h 29h"),
        .excludes = NOR_QUIRK_NO_DQ5},
    {"drives_busy_status", TRAIT(NOR_QUIRK_DRIVES_BUSY_STATUS, "DQ6-DQ0 are driven while the status register shows busy; otherwise they float"),
        .needs = NOR_SET_INTEL},
    {"lacks_10h", TRAIT(NOR_QUIRK_NO_10H, "10h is not a second code for a program"),
        .needs = NOR_SET_INTEL, .excludes = NOR_HAS_REGIONS},
    {"buffer_stays_in_block", TRAIT(NOR_QUIRK_BUFFER_STAYS_IN_BLOCK, "any write of a buffered program to another block aborts it at once"),
        .needs = NOR_SET_INTEL, .excludes = NOR_QUIRK_NO_BUFFER},
    {"runs_with_errors", TRAIT(NOR_QUIRK_RUNS_WITH_ERRORS, "of the error bits, only SR3 keeps a buffered program or an erase from starting"),
        .needs = NOR_SET_INTEL},
    {"sts_program_pulse", TRAIT(NOR_HAS_STS_PROGRAM_PULSE, "B8h takes code 02h, a pulse on STS after programs only"),
        .needs = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_READY_PIN)},
    {"resume_keeps_mode", TRAIT(NOR_QUIRK_RESUME_KEEPS_MODE, "a resume does not make reads give the status register"),
        .needs = NOR_SET_INTEL},
    {"configures_in_suspend", TRAIT(NOR_QUIRK_CONFIGURES_IN_SUSPEND, "60h 03h works in an erase suspend"),
        .needs = NOR_HAS_READ_CONFIGURATION},
    {"no_ids_while_busy", TRAIT(NOR_QUIRK_NO_IDS_WHILE_BUSY, "a busy partition gives no valid ID or CFI data, and none does during an OTP program"),
        .needs = NOR_SET_INTEL},
    {"ids_hide_array", TRAIT(NOR_QUIRK_IDS_HIDE_ARRAY, "after 90h or 98h, no partition gives valid array data until FFh"),
        .needs = NOR_SET_INTEL},
    {"f0_aborts_erase", TRAIT(NOR_QUIRK_F0_ABORTS_ERASE, "F0h ends a sector erase, leaving invalid data"), .needs = NOR_SET_AMD},
    {"dq7_at_any_address", TRAIT(NOR_QUIRK_DQ7_AT_ANY_ADDRESS, "DQ7 is valid at any address, not only where the array is being changed"), .needs = NOR_SET_AMD},
    {"dq7_never_leads", TRAIT(NOR_QUIRK_DQ7_NEVER_LEADS, "DQ7 never turns to data before the other bits, even with races=yes"), .needs = NOR_SET_AMD},
    {"dq7_never_lags", TRAIT(NOR_QUIRK_DQ7_NEVER_LAGS, "DQ7 never turns to data after the other bits, even with races=yes"), .needs = NOR_SET_AMD},
    {"lacks_dq5", TRAIT(NOR_QUIRK_NO_DQ5, "an operation that fails ends like one that succeeds"), .needs = NOR_SET_AMD},
    {"masks_overwrite", TRAIT(NOR_QUIRK_MASKS_OVERWRITE, "a program that asks a 0 to become 1 does not raise DQ5"), .needs = NOR_SET_AMD},
    {"errors_release_ready", TRAIT(NOR_QUIRK_ERRORS_RELEASE_READY, "RY/BY# is released once DQ5 or DQ1 has risen"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_READY_PIN)},
    {"dq2_stops_by_sector", TRAIT(NOR_QUIRK_DQ2_STOPS_BY_SECTOR, "in an erase of several sectors, DQ2 stops toggling in each as it is finished"), .needs = NOR_HAS_ERASE_WINDOW},
    {"data_settles", TRAIT(NOR_QUIRK_DATA_SETTLES, "only DQ7 and DQ6 are valid as an operation ends"), .needs = NOR_SET_AMD},
    {"toggle_starts_high", TRAIT(NOR_QUIRK_TOGGLE_STARTS_HIGH, "DQ6 is 1 in the first read of each operation"), .needs = NOR_SET_AMD},
    {"toggle_needs_ce", TRAIT(NOR_QUIRK_TOGGLE_NEEDS_CE, "status toggles with CE#, not with OE# alone"), .needs = NOR_SET_AMD},
    {"busy_during_reset", TRAIT(NOR_QUIRK_BUSY_DURING_RESET, "RY/BY# is low while RESET# is"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN, NOR_HAS_READY_PIN)},
    {"power_needs_reset", TRAIT(NOR_QUIRK_POWER_NEEDS_RESET, "RESET# must be low while VCC switches"), .needs = NOR_HAS_RESET_PIN},
    {"trh_before_any_strobe", TRAIT(NOR_QUIRK_TRH_BEFORE_ANY_STROBE, "tRH ends when CE#, OE# or WE# falls, not when data is read"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)},

    {"vid_autoselect", TRAIT(NOR_HAS_VID_AUTOSELECT, "VID on A9 shows the codes"), .heading = "High voltage and protection", .needs = NOR_SET_AMD},
    {"lacks_protection", TRAIT(NOR_QUIRK_NO_PROTECTION, "no sector can be protected"), .needs = NOR_SET_AMD},
    {"vid_protect", TRAIT(NOR_HAS_VID_PROTECT, "a pulse with VID on A9 and OE# protects a sector"), .needs = NOR_HAS_VID_AUTOSELECT,
        .excludes = NOR_QUIRK_NO_PROTECTION},
    {"temporary_unprotect", TRAIT(NOR_HAS_TEMPORARY_UNPROTECT, "VID on RESET# lifts protection"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN),
        .excludes = NOR_QUIRK_NO_PROTECTION},
    {"command_protect", TRAIT(NOR_HAS_COMMAND_PROTECT, "60h and 40h with VID on RESET# protect a sector"), .needs = NOR_HAS_TEMPORARY_UNPROTECT},
    {"command_unprotect", TRAIT(NOR_HAS_UNPROTECT_ALL, "60h and 40h with VID on RESET# and A6 high unprotect all sectors"), .needs = NOR_HAS_COMMAND_PROTECT},
    {"ppb", TRAIT(NOR_HAS_PPB, "persistent protection bits"), .needs = NOR_SET_AMD, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_HAS_COMMAND_PROTECT, NOR_QUIRK_NO_PROTECTION)},
    {"ppb_erase_limit", FIELD(COUNT, ppb_erase_limit), "how often the PPBs may be erased", .least = 1, .most = UINT32_MAX, .needs = NOR_HAS_PPB},
    {"ppb_lock", TRAIT(NOR_HAS_PPB_LOCK, "a volatile bit that freezes the PPBs"), .needs = NOR_HAS_PPB},
    {"dpb", TRAIT(NOR_HAS_DPB, "dynamic protection bits"), .needs = NOR_HAS_PPB_LOCK},
    {"password", TRAIT(NOR_HAS_PASSWORD, "a mode in which a 64-bit password clears the PPB lock"), .needs = NOR_HAS_PPB_LOCK},
    {"hidden_rom", TRAIT(NOR_HAS_HIDDEN_ROM, "128 words that can be programmed once"), .needs = NOR_HAS_PPB},
    {"secured_silicon", TRAIT(NOR_HAS_SECURED_SILICON, "256 bytes that can be programmed once"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_PPB},
    {"indicator_code", FIELD(HEX, indicator_code), "at ID address 03h, without DQ7", .most = 0x7F, .needs = NOR_HAS_SECURED_SILICON, REQUIRED},
    {"indicator_is_a_word", TRAIT(NOR_QUIRK_INDICATOR_IS_A_WORD, "the upper byte of that code is 00h; otherwise it is unspecified"), .needs = NOR_HAS_SECURED_SILICON},
    {"secured_lacks_pages", TRAIT(NOR_QUIRK_SECURED_LACKS_PAGES, "every read of secured silicon takes tACC"), .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_PAGE_MODE)},
    {"factory_locked", TRAIT(NOR_QUIRK_FACTORY_LOCKED, "secured silicon holds a serial number and is locked; indicator DQ7 is 1"), .needs = NOR_HAS_SECURED_SILICON},
    {"serial_number_words", FIELD(COUNT, serial_number_words), "the length of that number; if absent, 8",
        .least = 1, .most = 128, .needs = NOR_HAS_SECURED_SILICON},
    {"indicator_shows_lock", TRAIT(NOR_QUIRK_INDICATOR_SHOWS_LOCK, "indicator DQ6 is 1 once the customer has locked secured silicon"), .needs = NOR_HAS_SECURED_SILICON},
    {"no_secured_program_in_suspend", TRAIT(NOR_QUIRK_NO_SECURED_PROGRAM_IN_SUSPEND, "secured silicon must not be programmed in an erase suspend"),
        .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_ERASE_SUSPEND)},
    {"security_id", TRAIT(NOR_HAS_SECURITY_ID, "88h shows 8 factory words and 128 user words, which A5h programs and 85h locks"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_X16), .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_HAS_PPB, NOR_HAS_SECURED_SILICON)},
    {"secured_silicon_at_top", TRAIT(NOR_QUIRK_SECURED_AT_TOP, "secured silicon lies over the end of the array, not its start"), .needs = NOR_HAS_SECURED_SILICON},
    {"secured_protect_command", TRAIT(NOR_HAS_SECURED_PROTECT, "in secured silicon, 60h and 40h lock it, with or without VID on RESET#"),
        .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_COMMAND_PROTECT)},
    {"protection_sets", TRAIT(NOR_HAS_PROTECTION_SETS, "the lock register, password, PPB, PPB lock and DYB command sets"),
        .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_BUFFER_PROGRAM), .excludes = NOR_TRAITS(NOR_HAS_COMMAND_PROTECT, NOR_HAS_BURST, NOR_QUIRK_NO_PROTECTION)},
    {"f0_leaves_sets", TRAIT(NOR_QUIRK_F0_LEAVES_SETS, "F0h leaves a protection command set, as 90h 00h does"), .needs = NOR_HAS_PROTECTION_SETS},
    {"lock_register_anywhere", TRAIT(NOR_QUIRK_LOCK_REGISTER_ANYWHERE, "the lock register is read at any address, not only at 0"), .needs = NOR_HAS_PROTECTION_SETS},
    {"password_anywhere", TRAIT(NOR_QUIRK_PASSWORD_ANYWHERE, "the addresses of the password ignore A8 and up"), .needs = NOR_HAS_PROTECTION_SETS},
    {"sets_read_whole_byte", TRAIT(NOR_QUIRK_SETS_READ_WHOLE_BYTE, "a PPB, a DYB and the PPB lock read as 00h or 01h, not only on DQ0"), .needs = NOR_HAS_PROTECTION_SETS},
    {"lock_register_has_dq7", TRAIT(NOR_QUIRK_LOCK_REGISTER_HAS_DQ7, "a program of the lock register can be polled by DQ7"), .needs = NOR_HAS_PROTECTION_SETS},
    {"no_reserved_lock_bits", TRAIT(NOR_QUIRK_NO_RESERVED_LOCK_BITS, "a program of the lock register may have any data above DQ2"), .needs = NOR_HAS_PROTECTION_SETS},
    {"instant_locks", TRAIT(NOR_HAS_INSTANT_LOCKS, "a reset locks every block; 60h locks, unlocks or, with WP#, locks down one block at once"),
        .needs = NOR_SET_INTEL, .excludes = NOR_HAS_VPEN},
    {"otp_registers", FIELD(COUNT, otp_registers), "further 128-bit registers that can be programmed once, with a lock word at 89h",
        .least = 1, .most = NOR_MOST_OTP_REGISTERS, .needs = NOR_SET_INTEL, .excludes = NOR_HAS_X8},

    {"byte_program_time", FIELD(DURATION, times.byte_program), .heading = "Times of operations", .needs = NOR_HAS_X8, REQUIRED},
    {"word_program_time", FIELD(DURATION, times.word_program), .needs = NOR_HAS_X16, REQUIRED},
    {"later_word_program_time", FIELD(DURATION, times.later_word_program), "in a region that is in control mode already; if absent, word_program_time",
        .needs = NOR_HAS_REGIONS},
    {"buffer_program_time", FIELD(DURATION, times.buffer_program), .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BUFFER_PROGRAM),
        .excludes = NOR_QUIRK_NO_BUFFER, REQUIRED},
    {"short_buffer_times", FIELD(BUFFER_TIMES, times.short_buffers), "a buffer takes the time of the first size that holds it, or else buffer_program_time",
        .needs = NOR_HAS_BUFFER_PROGRAM},
    {"multi_word_program_time", FIELD(DURATION, times.multi_word_program), .needs = NOR_HAS_MULTI_WORD_PROGRAM, REQUIRED},
    {"one_word_buffer_time", FIELD(DURATION, times.one_word_buffer), "the time rises evenly from this to that of a full buffer; if absent, all take as long",
        .needs = NOR_SET_INTEL, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_QUIRK_NO_BUFFER)},
    {"factory_setup_time", FIELD(TIME, times.factory_setup_ps), "from 80h D0h until the buffer takes data",
        .needs = NOR_HAS_FACTORY_PROGRAM, REQUIRED},
    {"factory_word_time", FIELD(LATENCY, times.factory_word), "for each word of a buffer in a factory program",
        .needs = NOR_HAS_FACTORY_PROGRAM, REQUIRED},
    {"chip_program_time", FIELD(TIME, times.chip_program_max_ps), .meaning = "the maximum for the whole array, which also limits preprogramming"},
    {"sector_erase_time", FIELD(DURATION, times.sector_erase), REQUIRED},
    {"small_sector_erase_time", FIELD(DURATION, times.small_sector_erase), "for any sector but the largest; if absent, sector_erase_time",
        .needs = NOR_SET_INTEL},
    {"block_erase_time", FIELD(DURATION, times.block_erase), .needs = NOR_HAS_BLOCK_ERASE, REQUIRED},
    {"blank_check_time", FIELD(LATENCY, times.blank_check), "for one block",
        .needs = NOR_HAS_BLANK_CHECK, REQUIRED},
    {"erase_skips_blank", TRAIT(NOR_QUIRK_ERASE_SKIPS_BLANK, "a sector erase takes only blank_check_time over a sector that is blank"), .needs = NOR_HAS_BLANK_CHECK},
    {"erase_time_omits_preprogram", TRAIT(NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM, "an erase also takes one program time for each location")},
    {"chip_erase_time", FIELD(DURATION, times.chip_erase), "if absent, the sector erase times are added up", .needs = NOR_SET_AMD},
    {"zeroed_chip_erase_time", FIELD(TIME, times.zeroed_chip_erase_ps), "the typical chip erase time if every bit is 0 already", .needs = NOR_SET_AMD},
    {"erase_window_time", FIELD(TIME, times.erase_window_ps), "how long the erase window lasts after the last 30h", .needs = NOR_HAS_ERASE_WINDOW, REQUIRED},
    {"erase_suspend_time", FIELD(LATENCY, times.erase_suspend), "from B0h until an erase is suspended", .needs = NOR_HAS_ERASE_SUSPEND, REQUIRED},
    {"program_suspend_time", FIELD(LATENCY, times.program_suspend), "from B0h until a program is suspended",
        .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_PROGRAM_SUSPEND), REQUIRED},
    {"resume_to_suspend_time", FIELD(TIME, times.resume_to_suspend_ps), "an erase should run this long after a resume",
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"program_resume_to_suspend_time", FIELD(TIME, times.program_resume_to_suspend_ps), "a program should run this long after a resume", .needs = NOR_HAS_PROGRAM_SUSPEND},
    {"set_lock_time", FIELD(DURATION, times.set_lock), "to set one block's lock bit", .needs = NOR_SET_INTEL, .excludes = NOR_HAS_INSTANT_LOCKS, REQUIRED},
    {"clear_locks_time", FIELD(DURATION, times.clear_locks), "to clear all lock bits", .needs = NOR_SET_INTEL, .excludes = NOR_HAS_INSTANT_LOCKS, REQUIRED},
    {"sts_pulse_time", FIELD(TIME, times.sts_pulse_ps), "how long STS is low in its pulse modes", .needs = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_READY_PIN), REQUIRED},
    {"protected_program_time", FIELD(TIME, times.protected_program_ps), "how long a program of a protected sector shows status", .needs = NOR_SET_AMD},
    {"protected_erase_time", FIELD(TIME, times.protected_erase_ps), "how long an erase of protected sectors shows status", .needs = NOR_SET_AMD},
    {"abort_time", FIELD(TIME, times.abort_ps), "how long data is invalid after F0h ends an erase or an error", .needs = NOR_SET_AMD},
    {"cancel_time", FIELD(TIME, times.cancel_ps), "how long data is invalid after a write cancels an erase in its window", .needs = NOR_HAS_ERASE_WINDOW},
    {"settle_time", FIELD(TIME, times.settle_ps), "from the end of an operation until all of DQ is valid", .needs = NOR_QUIRK_DATA_SETTLES, REQUIRED},
    {"protect_time", FIELD(TIME, times.protect_ps), "the shortest wait that sets a protection bit", .needs = NOR_SET_AMD},
    {"unprotect_time", FIELD(TIME, times.unprotect_ps), "the shortest wait that erases all protection bits", .needs = NOR_SET_AMD},
    {"password_word_time", FIELD(TIME, times.password_word_ps), "the busy time after each word of a password unlock", .needs = NOR_HAS_PASSWORD, REQUIRED},
    {"password_check_time", FIELD(TIME, times.password_check_ps), "the busy time after a whole password unlock", .needs = NOR_HAS_PROTECTION_SETS, REQUIRED},
    {"accelerated_percent", FIELD(COUNT, times.accelerated_percent), "a program time with VACC, in percent of the normal time",
        .least = 1, .most = 100, .needs = NOR_HAS_ACC},
    {"accelerated_program_time", FIELD(DURATION, times.accelerated_program), "of a byte or word with VACC; if absent, accelerated_percent applies",
        .needs = NOR_HAS_ACC},
    {"accelerated_buffer_time", FIELD(LATENCY, times.accelerated_buffer), "with VACC; accelerated_percent applies where this gives no time, or no maximum",
        .needs = NOR_TRAITS(NOR_HAS_ACC, NOR_HAS_BUFFER_PROGRAM)},
    {"glitch_time", FIELD(TIME, times.glitch_ps), "a shorter pulse starts no write", REQUIRED},

    {"status_program", STATUS(STATUS_PROGRAM), .heading = "Status flags", .needs = NOR_SET_AMD},
    {"status_erase_window", STATUS(STATUS_ERASE_WINDOW), .needs = NOR_HAS_ERASE_WINDOW},
    {"status_erase", STATUS(STATUS_ERASE), .needs = NOR_SET_AMD},
    {"status_suspended_sector", STATUS(STATUS_SUSPENDED), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"status_program_in_suspend", STATUS(STATUS_SUSPENDED_PROGRAM), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"status_program_failed", STATUS(STATUS_PROGRAM_FAILED), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_erase_failed", STATUS(STATUS_ERASE_FAILED), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_failed_in_suspend", STATUS(STATUS_SUSPENDED_PROGRAM_FAILED), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND), .excludes = NOR_QUIRK_NO_DQ5},
    {"status_buffer_program", STATUS(STATUS_BUFFER), .needs = NOR_HAS_BUFFER_PROGRAM},
    {"status_buffer_abort", STATUS(STATUS_BUFFER_ABORT), .needs = NOR_HAS_BUFFER_PROGRAM},
    {"status_blank_check", STATUS(STATUS_BLANK_CHECK), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BLANK_CHECK)},
    {"status_not_blank", STATUS(STATUS_NOT_BLANK), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BLANK_CHECK)},

    {"cfi", FIELD(CFI_ROW, cfi), .heading = "CFI bytes in hexadecimal, from the address in the key", .needs = NOR_HAS_CFI, REQUIRED},
    {"reported_cfi", FIELD(CFI_ROW, reported_cfi), .heading = "What the chip answers in place of the true bytes above", .needs = NOR_HAS_CFI},
    {"printed_cfi", FIELD(CFI_ROW, printed_cfi), .heading = "The datasheet's misprints, which the option cfi_geometry=printed shows",
        .needs = NOR_HAS_CFI},
};
/* clang-format on */

enum { TABLE_ROWS = sizeof keys / sizeof *keys };

_Static_assert(TABLE_ROWS + TIMING_PARAMETER_COUNT <= NOR_PART_KEY_LIMIT, "has_key is too short");

size_t nor_key_count(void)
{
    return TABLE_ROWS + TIMING_PARAMETER_COUNT;
}

struct part_key nor_ac_key(enum timing_parameter parameter)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    return (struct part_key){
        .name = nor_timing_key(parameter),
        .kind = KIND_AC_ROW,
        .offset = offsetof(struct part, ac) + parameter * sizeof(struct ac_row),
        .field_bytes = sizeof(struct ac_row),
        .meaning = row->meaning,
        .heading = row->heading,
        .needs = row->needs,
        .either = row->either,
        .excludes = row->excludes,
        .unless = row->unless,
        .required = row->required,
    };
}

struct part_key nor_key_at(size_t index)
{
    return index < TABLE_ROWS ? keys[index] : nor_ac_key(index - TABLE_ROWS);
}

/* A name is compared with hundreds of keys, and two letters tell it from nearly all of them. */
static bool is_key(const char *key, const char *name, const char start[2])
{
    return nor_lower(key[0]) == start[0] &&
           (nor_lower(key[1]) == start[1] || nor_is_key_mark(key[1])) && nor_same_key(key, name);
}

size_t nor_key_find(const char *name)
{
    const char *first = nor_skip_key_marks(name);
    const char start[] = {(char)nor_lower(*first),
                          (char)(*first ? nor_lower(*nor_skip_key_marks(first + 1)) : 0)};
    for (size_t index = 0; index < TABLE_ROWS; index++)
        if (is_key(keys[index].name, name, start))
            return index;
    for (int parameter = 0; parameter < TIMING_PARAMETER_COUNT; parameter++)
        if (is_key(nor_timing_key(parameter), name, start))
            return TABLE_ROWS + parameter;
    int parameter = 0;
    while (parameter < TIMING_PARAMETER_COUNT && !nor_is_alias(parameter, name))
        parameter++;
    return TABLE_ROWS + parameter;
}

static struct phrase choice_setting(const struct part_key *key, nor_traits traits, bool present)
{
    struct phrase words = {""};
    nor_traits own = nor_key_decides(key, traits);
    for (const struct part_choice *choice = key->choices; choice->word && own; choice++)
        if (!nor_traits_among(own, choice->traits, !present))
            nor_text_append(words.text, sizeof words.text, "%s%s", *words.text ? " or " : "",
                            choice->word);
    return *words.text ? nor_phrase("%s = %s", key->name, words.text) : words;
}

struct phrase nor_key_setting(nor_traits traits, bool present)
{
    for (const struct part_key *key = keys; key < keys + TABLE_ROWS; key++) {
        if (nor_traits_among(key->trait, traits, true))
            return nor_phrase("%s = %s", key->name, present ? "yes" : "no");
        if (key->choices && *choice_setting(key, traits, present).text)
            return choice_setting(key, traits, present);
    }
    return nor_phrase("another kind of part");
}

static void assign_traits(const struct part_key *key, struct trait_set *set, bool present)
{
    nor_traits_assign(set, key->trait, present);
    for (const struct part_choice *choice = key->choices; choice && choice->word; choice++)
        nor_traits_assign(set, choice->traits, present);
}

nor_traits nor_key_decides(const struct part_key *key, nor_traits traits)
{
    struct trait_set own = {0};
    assign_traits(key, &own, true);
    return nor_traits_select(traits, &own, true);
}

void nor_key_clear(size_t index, struct part *part)
{
    struct part_key key = nor_key_at(index);
    void *field = (char *)part + key.offset;
    if (key.kind == KIND_SECTORS || key.kind == KIND_GROUPS)
        free(((struct regions *)field)->list);
    if (key.kind == KIND_TRAIT || key.kind == KIND_CHOICE)
        assign_traits(&key, &part->traits, false);
    else
        memset(field, 0, key.field_bytes);
    part->has_key[index] = false;
}
