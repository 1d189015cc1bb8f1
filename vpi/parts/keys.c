/*
 * The keys of a part file, in the order in which `norsim describe` prints them. A new key is a
 * field in part.h, or a trait in base/traits.h, and one row here. A row must come after the rows of
 * the traits that it needs. Names are public: a key is never renamed or dropped, and a new one is
 * never required of a file that was valid without it.
 *
 * `make tables` copies the meanings to docs/part-keys.md. The meaning of a trait says what is true
 * of a part that has it.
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
    {"chip", FIELD(TEXT, chip), "the chip's name in state files, which its speed grades share", .own = true},
    {"vendor", FIELD(TEXT, vendor), .meaning = "the vendor, as lists and reports show it"},
    {"supply", FIELD(TEXT, supply), .meaning = "the supply voltage, such as 3 V"},
    {"command_set", FIELD(CHOICE, traits), "the style of the part's commands", .choices = command_sets, REQUIRED},

    {"bus", FIELD(CHOICE, traits), "the data width, which BYTE# selects on an x8/x16 part", "Pins", .choices = buses, REQUIRED},
    {"a0_selects_byte", TRAIT(NOR_HAS_BYTE_SELECT_A0, "A0 selects the byte in byte mode, instead of DQ15/A-1"), .needs = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BYTE_PIN)},
    {"packages", FIELD(PACKAGES, packages), .meaning = "the packages that the part comes in, as in `TSOP48, SO44`"},
    {"lacks_vio", TRAIT(NOR_QUIRK_NO_VIO, "the package's VIO pins are not connected")},
    {"reset_pin", TRAIT(NOR_HAS_RESET_PIN, "the part has RESET#")},
    {"ready_pin", TRAIT(NOR_HAS_READY_PIN, "the part has RY/BY#")},
    {"wp_pin", TRAIT(NOR_HAS_WP, "the part has WP#, which protects wp_sectors while low"), .needs = NOR_SET_AMD},
    {"vpen_pin", TRAIT(NOR_HAS_VPEN, "the part has VPEN, and is locked while VPEN is low"), .needs = NOR_SET_INTEL},
    {"vpp_pin", TRAIT(NOR_HAS_VPP, "the part has VPP, and is locked while VPP is low"),
        .needs = NOR_SET_INTEL, .excludes = NOR_HAS_VPEN},
    {"three_chip_enables", TRAIT(NOR_HAS_THREE_ENABLES, "the part has CE0, CE1 and CE2"), .needs = NOR_SET_INTEL},
    {"acc_pin", TRAIT(NOR_HAS_ACC, "the part has ACC, which protects all sectors while low and accelerates programs at VACC"), .needs = NOR_SET_AMD},
    {"acc_only_accelerates", TRAIT(NOR_QUIRK_ACC_ONLY_ACCELERATES, "a low ACC protects nothing"), .needs = NOR_HAS_ACC},
    {"acc_on_wp_pin", TRAIT(NOR_QUIRK_ACC_ON_WP, "WP# and ACC share a pin, so VACC overrides WP#"), .needs = NOR_TRAITS(NOR_HAS_WP, NOR_QUIRK_ACC_ONLY_ACCELERATES)},
    {"acc_keeps_protection", TRAIT(NOR_QUIRK_ACC_KEEPS_PROTECTION, "VACC does not override the protection bits"), .needs = NOR_HAS_ACC},
    {"acc_allows_erase", TRAIT(NOR_QUIRK_ACC_ALLOWS_ERASE, "an erase may run at VACC"), .needs = NOR_HAS_ACC},
    {"acc_needs_read_mode", TRAIT(NOR_QUIRK_ACC_NEEDS_READ_MODE, "VACC may be applied only in read mode"), .needs = NOR_HAS_ACC},
    {"burst_mode", TRAIT(NOR_HAS_BURST, "the part has synchronous burst reads"),
        .needs = NOR_HAS_X16, .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_READY_PIN), .excludes = NOR_HAS_X8},
    {"handshake", TRAIT(NOR_HAS_HANDSHAKE, "a burst from an odd address takes one more clock"), .needs = NOR_AMD_BURST},
    {"we_controlled_only", TRAIT(NOR_QUIRK_WE_CONTROLLED_ONLY, "CE# must be low for the whole write pulse"), .needs = NOR_HAS_BURST},
    {"burst_limit", FIELD(COUNT, burst_limit_words), "the number of valid words in a burst",
        .least = 32, .most = 1 << 20, .needs = NOR_AMD_BURST, REQUIRED},
    {"multiplexed", TRAIT(NOR_HAS_MULTIPLEXED_BUS, "A15-A0 share pins with DQ15-DQ0"), .needs = NOR_INTEL_BURST},
    {"least_latency_count", FIELD(COUNT, bursts.least_latency_count), "the lowest legal latency count",
        .least = 2, .most = 15, .needs = NOR_INTEL_BURST, REQUIRED},
    {"most_latency_count", FIELD(COUNT, bursts.most_latency_count), "the highest legal latency count",
        .least = 2, .most = 15, .needs = NOR_INTEL_BURST, REQUIRED},
    {"word_line", FIELD(SIZE, bursts.word_line_bytes), "a burst may stall at the first boundary of this size", .needs = NOR_INTEL_BURST, REQUIRED},
    {"latch_clocks", FIELD(COUNT, bursts.latch_clocks), "ADV# may be low for up to this many clocks, and the last one latches the address. Without this key, the first clock latches it",
        .least = 1, .most = 16, .needs = NOR_INTEL_BURST},
    {"clock_duty_percent", FIELD(COUNT, bursts.duty_percent), "the minimum high and low time of CLK, as a percentage of its period",
        .least = 1, .most = 50, .needs = NOR_INTEL_BURST},
    {"bursts_of_4", TRAIT(NOR_HAS_4_WORD_BURST, "a burst may be 4 words long"), .needs = NOR_INTEL_BURST},
    {"wrap_bit", TRAIT(NOR_HAS_WRAP_BIT, "configuration bit 3 turns wrapping off"), .needs = NOR_INTEL_BURST},
    {"clock_edge_bit", TRAIT(NOR_HAS_CLOCK_EDGE_BIT, "configuration bit 6 selects the CLK edge, and bit 7 the burst order"), .needs = NOR_INTEL_BURST},
    {"single_register_reads", TRAIT(NOR_QUIRK_SINGLE_REGISTER_READS, "a burst of status, ID or CFI gives one word instead of repeating it"), .needs = NOR_INTEL_BURST},
    {"turnaround_needs_toggle", TRAIT(NOR_QUIRK_TURNAROUND_NEEDS_TOGGLE, "CE# or ADV# must toggle between a read and a write"), .needs = NOR_INTEL_BURST},

    {"sectors", FIELD(SECTORS, sectors), "the sector map, from address 0 up", "Array", REQUIRED},
    {"size", FIELD(SIZE, size_bytes), "the capacity, derived from the sectors", .own = true},
    {"address_bits", FIELD(COUNT, address_bits), "the address width, derived from the size and the bus", .least = 1, .most = 32, .own = true},
    {"block_erase", TRAIT(NOR_HAS_BLOCK_ERASE, "50h erases a sector, and 30h erases a block"), .needs = NOR_SET_AMD},
    {"blocks", FIELD(SECTORS, blocks), "the block map, which CFI lists instead of the sectors", .needs = NOR_HAS_BLOCK_ERASE, REQUIRED},
    {"banks", FIELD(GROUPS, banks), "the banks, of which one can be read while another is busy", .needs = NOR_SET_AMD},
    {"protection_groups", FIELD(GROUPS, groups), .meaning = "the sectors that share a protection bit", .needs = NOR_SET_AMD},
    {"dies", FIELD(COUNT, dies), "the number of dies, which the top address pins select",
        .least = 1, .most = NOR_MOST_DIES},
    {"partitions", FIELD(COUNT, partitions), "the number of equal read-while-write partitions",
        .least = 1, .most = NOR_MOST_PARTITIONS, .needs = NOR_SET_INTEL},
    {"buffer_program", TRAIT(NOR_HAS_BUFFER_PROGRAM, "25h and 29h program through a write buffer"), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"lacks_buffer", TRAIT(NOR_QUIRK_NO_BUFFER, "the part has no buffered program (E8h)"), .needs = NOR_SET_INTEL},
    {"write_buffer", FIELD(SIZE, buffer_bytes), "the size of the write buffer", .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BUFFER_PROGRAM),
        .excludes = NOR_QUIRK_NO_BUFFER, REQUIRED},
    {"buffer_starts_lowest", TRAIT(NOR_QUIRK_BUFFER_STARTS_LOWEST, "a buffer's addresses must lie between the first address loaded and that address plus the count"),
        .needs = NOR_HAS_BUFFER_PROGRAM},
    {"enhanced_buffer", TRAIT(NOR_HAS_ENHANCED_BUFFER, "in word mode, 33h loads a whole buffer in ascending order"),
        .needs = NOR_TRAITS(NOR_HAS_BUFFER_PROGRAM, NOR_HAS_X16)},
    {"multi_word_program", TRAIT(NOR_HAS_MULTI_WORD_PROGRAM, "50h and 56h program two and four locations, and 8Bh eight bytes"),
        .needs = NOR_TRAITS(NOR_HAS_BUFFER_PROGRAM, NOR_HAS_BYTE_PIN)},
    {"programming_regions", TRAIT(NOR_HAS_REGIONS, "41h and E9h program buffer-sized regions in control or object mode"),
        .needs = NOR_SET_INTEL, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_QUIRK_NO_BUFFER)},
    {"page_mode", TRAIT(NOR_HAS_PAGE_MODE, "further reads within a page take only tPACC"), .excludes = NOR_HAS_MULTIPLEXED_BUS},
    {"page_size", FIELD(SIZE, page_bytes), "the size of a read page after reset", .needs = NOR_HAS_PAGE_MODE, REQUIRED},
    {"wp_sectors", FIELD(WP_SECTORS, wp_sectors), "the sectors that WP# protects, as in `bottom 2, top 2`", .needs = NOR_HAS_WP, REQUIRED},
    {"wp_stops_chip_erase", TRAIT(NOR_QUIRK_WP_STOPS_CHIP_ERASE, "a low WP# blocks a chip erase entirely"), .needs = NOR_HAS_WP},

    {"manufacturer_id", FIELD(HEX, manufacturer_id), "the code at ID address 00h", "Codes and addresses, as in word mode on a part that has one",
        .most = UINT16_MAX, REQUIRED},
    {"device_id", FIELD(DEVICE_ID, device_id), "the code at ID address 01h, and any at 0Eh and 0Fh", REQUIRED},
    {"id_decode", FIELD(PINS, id_bits), "the address pins that select an ID code", .needs = NOR_SET_AMD, REQUIRED},
    {"id_at_either_byte", TRAIT(NOR_QUIRK_ID_AT_EITHER_BYTE, "in byte mode the ID codes ignore A-1"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BYTE_PIN)},
    {"unlock_addresses", FIELD(ADDRESSES, unlock_addresses), "the two addresses to which AAh and 55h are written", .needs = NOR_SET_AMD, REQUIRED},
    {"unlock_decode", FIELD(PINS, unlock_bits), "the address pins that an unlock cycle decodes", .needs = NOR_SET_AMD, REQUIRED},
    {"byte_unlock_is_narrower", TRAIT(NOR_QUIRK_BYTE_UNLOCK_IS_NARROWER, "in byte mode an unlock cycle decodes A-1 instead of the highest pin"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BYTE_PIN)},
    {"unlock_ignores_a_minus_1", TRAIT(NOR_QUIRK_UNLOCK_IGNORES_A_MINUS_1, "in byte mode an unlock cycle ignores A-1"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BYTE_PIN)},

    {"cfi_query", TRAIT(NOR_HAS_CFI, "98h shows the CFI table"), .heading = "Commands"},
    {"cfi_decode", FIELD(PINS, query_bits), "the address pins that the CFI query decodes",
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI), REQUIRED},
    {"cfi_after_unlock", TRAIT(NOR_HAS_UNLOCKED_QUERY, "98h also works after the unlock cycles"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"cfi_needs_reset", TRAIT(NOR_QUIRK_QUERY_NEEDS_RESET, "in autoselect, the CFI query needs F0h first"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"cfi_only_at_0", TRAIT(NOR_QUIRK_CFI_ONLY_AT_0, "the CFI table shows only while A7 and higher pins are low"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"cfi_returns_to_autoselect", TRAIT(NOR_QUIRK_CFI_RETURNS_TO_AUTOSELECT, "F0h returns to autoselect if the CFI query began there"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"autoselect_needs_reset", TRAIT(NOR_QUIRK_AUTOSELECT_NEEDS_RESET, "in autoselect, other commands need F0h first"), .needs = NOR_SET_AMD},
    {"autoselect_in_query", TRAIT(NOR_QUIRK_AUTOSELECT_IN_QUERY, "autoselect works during the CFI query"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_CFI)},
    {"unlock_bypass", TRAIT(NOR_HAS_BYPASS, "after 20h, a program takes only two cycles"), .needs = NOR_SET_AMD},
    {"f0_leaves_bypass", TRAIT(NOR_QUIRK_F0_LEAVES_BYPASS, "90h F0h also leaves unlock bypass"), .needs = NOR_HAS_BYPASS},
    {"bypass_in_one_bank", TRAIT(NOR_QUIRK_BYPASS_IN_ONE_BANK, "unlock bypass applies only to the bank that received 20h"), .needs = NOR_HAS_BYPASS},
    {"unlock_bypass_erase", TRAIT(NOR_HAS_BYPASS_ERASE, "in unlock bypass, an erase takes two cycles"), .needs = NOR_HAS_BYPASS,
        .excludes = NOR_HAS_BLOCK_ERASE},
    {"unlock_bypass_buffer", TRAIT(NOR_HAS_BYPASS_BUFFER, "in unlock bypass, a buffer program needs no unlock cycles"), .needs = NOR_TRAITS(NOR_HAS_BYPASS, NOR_HAS_BUFFER_PROGRAM)},
    {"acc_skips_unlock", TRAIT(NOR_HAS_SHORT_ACC_PROGRAM, "at VACC, a program needs no unlock cycles"),
        .needs = NOR_HAS_ACC, .excludes = NOR_HAS_BYPASS},
    {"erase_window", TRAIT(NOR_HAS_ERASE_WINDOW, "a sector erase waits for further sectors"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_BLOCK_ERASE},
    {"write_holds_window", TRAIT(NOR_QUIRK_WRITE_HOLDS_WINDOW, "a write that adds a sector only has to begin inside the erase window"), .needs = NOR_HAS_ERASE_WINDOW},
    {"window_ignores_writes", TRAIT(NOR_QUIRK_WINDOW_IGNORES_WRITES, "a stray write in the erase window does not cancel the erase"), .needs = NOR_HAS_ERASE_WINDOW},
    {"erase_suspend", TRAIT(NOR_HAS_ERASE_SUSPEND, "a sector erase can be suspended and resumed")},
    {"autoselect_in_suspend", TRAIT(NOR_QUIRK_AUTOSELECT_IN_SUSPEND, "autoselect works in an erase suspend"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"query_in_suspend", TRAIT(NOR_QUIRK_QUERY_IN_SUSPEND, "the CFI query works in an erase suspend"), .needs = NOR_TRAITS(NOR_QUIRK_AUTOSELECT_IN_SUSPEND, NOR_HAS_CFI)},
    {"unlock_bypass_in_suspend", TRAIT(NOR_QUIRK_BYPASS_IN_SUSPEND, "unlock bypass works in an erase suspend, but must end before the resume"),
        .needs = NOR_TRAITS(NOR_HAS_BYPASS, NOR_HAS_ERASE_SUSPEND)},
    {"program_suspend", TRAIT(NOR_HAS_PROGRAM_SUSPEND, "a program can be suspended and resumed"), .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"deep_power_down", TRAIT(NOR_HAS_POWER_DOWN, "B9h powers the part down until ABh"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_BURST},
    {"configuration_register", TRAIT(NOR_HAS_READ_CONFIGURATION, "60h 03h sets the read configuration register"),
        .needs = NOR_INTEL_BURST},
    {"configuration_at_reset", FIELD(HEX, configuration_at_reset), "the read configuration after reset",
        .most = UINT16_MAX, .needs = NOR_HAS_READ_CONFIGURATION, REQUIRED},
    {"output_driver_control", TRAIT(NOR_HAS_DRIVER_CONTROL, "60h 04h sets the output drive strength"),
        .needs = NOR_HAS_READ_CONFIGURATION},
    {"factory_program", TRAIT(NOR_HAS_FACTORY_PROGRAM, "80h D0h starts a buffered factory program"),
        .needs = NOR_HAS_VPP, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_QUIRK_NO_BUFFER)},
    {"blank_check", TRAIT(NOR_HAS_BLANK_CHECK, "the part has a blank check command: BCh on an Intel-style part, or EBh on an AMD-style one"),
        .excludes = NOR_QUIRK_NO_DQ5},
    {"drives_busy_status", TRAIT(NOR_QUIRK_DRIVES_BUSY_STATUS, "DQ6-DQ0 are driven, not floating, while the status shows busy"),
        .needs = NOR_SET_INTEL},
    {"lacks_10h", TRAIT(NOR_QUIRK_NO_10H, "10h is not a program command"),
        .needs = NOR_SET_INTEL, .excludes = NOR_HAS_REGIONS},
    {"buffer_stays_in_block", TRAIT(NOR_QUIRK_BUFFER_STAYS_IN_BLOCK, "a write to another block aborts a buffered program at once"),
        .needs = NOR_SET_INTEL, .excludes = NOR_QUIRK_NO_BUFFER},
    {"runs_with_errors", TRAIT(NOR_QUIRK_RUNS_WITH_ERRORS, "SR3 is the only error bit that blocks a buffered program or an erase"),
        .needs = NOR_SET_INTEL},
    {"sts_program_pulse", TRAIT(NOR_HAS_STS_PROGRAM_PULSE, "B8h 02h makes STS pulse after programs only"),
        .needs = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_READY_PIN)},
    {"resume_keeps_mode", TRAIT(NOR_QUIRK_RESUME_KEEPS_MODE, "a resume does not switch reads to the status register"),
        .needs = NOR_SET_INTEL},
    {"configures_in_suspend", TRAIT(NOR_QUIRK_CONFIGURES_IN_SUSPEND, "60h 03h works in an erase suspend"),
        .needs = NOR_HAS_READ_CONFIGURATION},
    {"no_ids_while_busy", TRAIT(NOR_QUIRK_NO_IDS_WHILE_BUSY, "ID and CFI data are invalid in a busy partition, and everywhere during an OTP program"),
        .needs = NOR_SET_INTEL},
    {"ids_hide_array", TRAIT(NOR_QUIRK_IDS_HIDE_ARRAY, "after 90h or 98h, array data is invalid in all partitions until FFh"),
        .needs = NOR_SET_INTEL},
    {"f0_aborts_erase", TRAIT(NOR_QUIRK_F0_ABORTS_ERASE, "F0h aborts a sector erase"), .needs = NOR_SET_AMD},
    {"dq7_at_any_address", TRAIT(NOR_QUIRK_DQ7_AT_ANY_ADDRESS, "DQ7 polling works at any address"), .needs = NOR_SET_AMD},
    {"dq7_never_leads", TRAIT(NOR_QUIRK_DQ7_NEVER_LEADS, "DQ7 never shows data before the other bits, even with races=yes"), .needs = NOR_SET_AMD},
    {"dq7_never_lags", TRAIT(NOR_QUIRK_DQ7_NEVER_LAGS, "DQ7 never shows data after the other bits, even with races=yes"), .needs = NOR_SET_AMD},
    {"lacks_dq5", TRAIT(NOR_QUIRK_NO_DQ5, "no status bit shows that an operation has failed"), .needs = NOR_SET_AMD},
    {"masks_overwrite", TRAIT(NOR_QUIRK_MASKS_OVERWRITE, "programming a 0 to 1 does not raise DQ5"), .needs = NOR_SET_AMD},
    {"errors_release_ready", TRAIT(NOR_QUIRK_ERRORS_RELEASE_READY, "RY/BY# is released once DQ5 or DQ1 has risen"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_READY_PIN)},
    {"dq2_stops_by_sector", TRAIT(NOR_QUIRK_DQ2_STOPS_BY_SECTOR, "DQ2 stops toggling in each sector as soon as that sector is erased"), .needs = NOR_HAS_ERASE_WINDOW},
    {"data_settles", TRAIT(NOR_QUIRK_DATA_SETTLES, "only DQ7 and DQ6 are valid just after an operation"), .needs = NOR_SET_AMD},
    {"toggle_starts_high", TRAIT(NOR_QUIRK_TOGGLE_STARTS_HIGH, "DQ6 is 1 in each operation's first status read"), .needs = NOR_SET_AMD},
    {"toggle_needs_ce", TRAIT(NOR_QUIRK_TOGGLE_NEEDS_CE, "status toggles with CE#, but not with OE# alone"), .needs = NOR_SET_AMD},
    {"busy_during_reset", TRAIT(NOR_QUIRK_BUSY_DURING_RESET, "RY/BY# is low while RESET# is low"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN, NOR_HAS_READY_PIN)},
    {"power_needs_reset", TRAIT(NOR_QUIRK_POWER_NEEDS_RESET, "RESET# must be low while VCC switches"), .needs = NOR_HAS_RESET_PIN},
    {"trh_before_any_strobe", TRAIT(NOR_QUIRK_TRH_BEFORE_ANY_STROBE, "tRH must pass before CE#, OE# or WE# falls"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN)},

    {"vid_autoselect", TRAIT(NOR_HAS_VID_AUTOSELECT, "VID on A9 shows the ID codes"), .heading = "High voltage and protection", .needs = NOR_SET_AMD},
    {"lacks_protection", TRAIT(NOR_QUIRK_NO_PROTECTION, "no sector can be protected"), .needs = NOR_SET_AMD},
    {"vid_protect", TRAIT(NOR_HAS_VID_PROTECT, "a pulse with VID on A9 and OE# protects a sector"), .needs = NOR_HAS_VID_AUTOSELECT,
        .excludes = NOR_QUIRK_NO_PROTECTION},
    {"temporary_unprotect", TRAIT(NOR_HAS_TEMPORARY_UNPROTECT, "VID on RESET# lifts protection"), .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_RESET_PIN),
        .excludes = NOR_QUIRK_NO_PROTECTION},
    {"command_protect", TRAIT(NOR_HAS_COMMAND_PROTECT, "60h and 40h with VID on RESET# protect a sector"), .needs = NOR_HAS_TEMPORARY_UNPROTECT},
    {"command_unprotect", TRAIT(NOR_HAS_UNPROTECT_ALL, "60h and 40h with VID on RESET# and A6 high unprotect all sectors"), .needs = NOR_HAS_COMMAND_PROTECT},
    {"ppb", TRAIT(NOR_HAS_PPB, "the part has persistent protection bits (PPBs)"), .needs = NOR_SET_AMD, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_HAS_COMMAND_PROTECT, NOR_QUIRK_NO_PROTECTION)},
    {"ppb_erase_limit", FIELD(COUNT, ppb_erase_limit), "how many times the PPBs may be erased", .least = 1, .most = UINT32_MAX, .needs = NOR_HAS_PPB},
    {"ppb_lock", TRAIT(NOR_HAS_PPB_LOCK, "a volatile lock bit freezes the PPBs"), .needs = NOR_HAS_PPB},
    {"dpb", TRAIT(NOR_HAS_DPB, "the part has dynamic protection bits"), .needs = NOR_HAS_PPB_LOCK},
    {"password", TRAIT(NOR_HAS_PASSWORD, "in password mode, a 64-bit password clears the PPB lock"), .needs = NOR_HAS_PPB_LOCK},
    {"hidden_rom", TRAIT(NOR_HAS_HIDDEN_ROM, "the part has 128 one-time programmable words of HiddenROM"), .needs = NOR_HAS_PPB},
    {"secured_silicon", TRAIT(NOR_HAS_SECURED_SILICON, "the part has 256 one-time programmable bytes of secured silicon"), .needs = NOR_SET_AMD, .excludes = NOR_HAS_PPB},
    {"indicator_code", FIELD(HEX, indicator_code), "the code at ID address 03h, without DQ7", .most = 0x7F, .needs = NOR_HAS_SECURED_SILICON, REQUIRED},
    {"indicator_is_a_word", TRAIT(NOR_QUIRK_INDICATOR_IS_A_WORD, "the indicator's upper byte is 00h rather than unspecified"), .needs = NOR_HAS_SECURED_SILICON},
    {"secured_lacks_pages", TRAIT(NOR_QUIRK_SECURED_LACKS_PAGES, "secured silicon has no page mode"), .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_PAGE_MODE)},
    {"factory_locked", TRAIT(NOR_QUIRK_FACTORY_LOCKED, "secured silicon comes locked with a serial number, and indicator DQ7 is 1"), .needs = NOR_HAS_SECURED_SILICON},
    {"serial_number_words", FIELD(COUNT, serial_number_words), "the length of the serial number; 8 if absent",
        .least = 1, .most = 128, .needs = NOR_HAS_SECURED_SILICON},
    {"indicator_shows_lock", TRAIT(NOR_QUIRK_INDICATOR_SHOWS_LOCK, "indicator DQ6 shows that the customer has locked secured silicon"), .needs = NOR_HAS_SECURED_SILICON},
    {"no_secured_program_in_suspend", TRAIT(NOR_QUIRK_NO_SECURED_PROGRAM_IN_SUSPEND, "secured silicon must not be programmed in an erase suspend"),
        .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_ERASE_SUSPEND)},
    {"security_id", TRAIT(NOR_HAS_SECURITY_ID, "88h shows a security ID, which A5h programs and 85h locks"),
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_X16), .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_HAS_PPB, NOR_HAS_SECURED_SILICON)},
    {"secured_silicon_at_top", TRAIT(NOR_QUIRK_SECURED_AT_TOP, "secured silicon overlays the end of the array, not its start"), .needs = NOR_HAS_SECURED_SILICON},
    {"secured_protect_command", TRAIT(NOR_HAS_SECURED_PROTECT, "60h and 40h lock secured silicon, even without VID"),
        .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_COMMAND_PROTECT)},
    {"protection_sets", TRAIT(NOR_HAS_PROTECTION_SETS, "the part has the lock register, password, PPB, PPB lock and DYB command sets"),
        .needs = NOR_TRAITS(NOR_HAS_SECURED_SILICON, NOR_HAS_BUFFER_PROGRAM), .excludes = NOR_TRAITS(NOR_HAS_COMMAND_PROTECT, NOR_HAS_BURST, NOR_QUIRK_NO_PROTECTION)},
    {"f0_leaves_sets", TRAIT(NOR_QUIRK_F0_LEAVES_SETS, "F0h also leaves a protection command set"), .needs = NOR_HAS_PROTECTION_SETS},
    {"lock_register_anywhere", TRAIT(NOR_QUIRK_LOCK_REGISTER_ANYWHERE, "the lock register can be read at any address"), .needs = NOR_HAS_PROTECTION_SETS},
    {"password_anywhere", TRAIT(NOR_QUIRK_PASSWORD_ANYWHERE, "password addresses ignore A8 and higher pins"), .needs = NOR_HAS_PROTECTION_SETS},
    {"sets_read_whole_byte", TRAIT(NOR_QUIRK_SETS_READ_WHOLE_BYTE, "PPB, DYB and PPB lock status is a whole byte, not only DQ0"), .needs = NOR_HAS_PROTECTION_SETS},
    {"lock_register_has_dq7", TRAIT(NOR_QUIRK_LOCK_REGISTER_HAS_DQ7, "DQ7 polling works for a lock register program"), .needs = NOR_HAS_PROTECTION_SETS},
    {"no_reserved_lock_bits", TRAIT(NOR_QUIRK_NO_RESERVED_LOCK_BITS, "a lock register program may have any data above DQ2"), .needs = NOR_HAS_PROTECTION_SETS},
    {"instant_locks", TRAIT(NOR_HAS_INSTANT_LOCKS, "60h locks, unlocks or locks down one block with no busy time, and a reset locks every block"),
        .needs = NOR_SET_INTEL, .excludes = NOR_HAS_VPEN},
    {"otp_registers", FIELD(COUNT, otp_registers), "the number of extra 128-bit one-time programmable registers",
        .least = 1, .most = NOR_MOST_OTP_REGISTERS, .needs = NOR_SET_INTEL, .excludes = NOR_HAS_X8},

    {"byte_program_time", FIELD(DURATION, times.byte_program), "programming one byte", .heading = "Times of operations", .needs = NOR_HAS_X8, REQUIRED},
    {"word_program_time", FIELD(DURATION, times.word_program), "programming one word", .needs = NOR_HAS_X16, REQUIRED},
    {"later_word_program_time", FIELD(DURATION, times.later_word_program), "programming a word in a control-mode region; word_program_time if absent",
        .needs = NOR_HAS_REGIONS},
    {"buffer_program_time", FIELD(DURATION, times.buffer_program), "programming a full buffer", .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_BUFFER_PROGRAM),
        .excludes = NOR_QUIRK_NO_BUFFER, REQUIRED},
    {"short_buffer_times", FIELD(BUFFER_TIMES, times.short_buffers), "programming buffers up to each size, as in `32 bytes: 70 us, 200 us; 64 bytes: 85 us, 200 us`",
        .needs = NOR_HAS_BUFFER_PROGRAM},
    {"multi_word_program_time", FIELD(DURATION, times.multi_word_program), "programming with 50h, 56h or 8Bh", .needs = NOR_HAS_MULTI_WORD_PROGRAM, REQUIRED},
    {"one_word_buffer_time", FIELD(DURATION, times.one_word_buffer), "programming a one-word buffer; the time rises evenly to that of a full buffer",
        .needs = NOR_SET_INTEL, .excludes = NOR_TRAITS(NOR_HAS_X8, NOR_QUIRK_NO_BUFFER)},
    {"factory_setup_time", FIELD(TIME, times.factory_setup_ps), "from 80h D0h until the buffer takes data",
        .needs = NOR_HAS_FACTORY_PROGRAM, REQUIRED},
    {"factory_word_time", FIELD(LATENCY, times.factory_word), "programming each word in a factory program",
        .needs = NOR_HAS_FACTORY_PROGRAM, REQUIRED},
    {"chip_program_time", FIELD(TIME, times.chip_program_max_ps), .meaning = "the maximum for programming the whole array, which limits preprogramming"},
    {"sector_erase_time", FIELD(DURATION, times.sector_erase), "erasing one sector", REQUIRED},
    {"small_sector_erase_time", FIELD(DURATION, times.small_sector_erase), "erasing any sector but the largest; sector_erase_time if absent",
        .needs = NOR_SET_INTEL},
    {"block_erase_time", FIELD(DURATION, times.block_erase), "erasing one block", .needs = NOR_HAS_BLOCK_ERASE, REQUIRED},
    {"blank_check_time", FIELD(LATENCY, times.blank_check), "checking one block",
        .needs = NOR_HAS_BLANK_CHECK, REQUIRED},
    {"erase_skips_blank", TRAIT(NOR_QUIRK_ERASE_SKIPS_BLANK, "erasing a blank sector takes only blank_check_time"), .needs = NOR_HAS_BLANK_CHECK},
    {"erase_time_omits_preprogram", TRAIT(NOR_QUIRK_ERASE_TIME_OMITS_PREPROGRAM, "an erase also takes one program time for each location")},
    {"chip_erase_time", FIELD(DURATION, times.chip_erase), "erasing the chip; the sum of the sector erase times if absent", .needs = NOR_SET_AMD},
    {"zeroed_chip_erase_time", FIELD(TIME, times.zeroed_chip_erase_ps), "the typical time of a chip erase if all bits are already 0", .needs = NOR_SET_AMD},
    {"erase_window_time", FIELD(TIME, times.erase_window_ps), "from the last 30h until the erase starts", .needs = NOR_HAS_ERASE_WINDOW, REQUIRED},
    {"erase_suspend_time", FIELD(LATENCY, times.erase_suspend), "from B0h until an erase is suspended", .needs = NOR_HAS_ERASE_SUSPEND, REQUIRED},
    {"program_suspend_time", FIELD(LATENCY, times.program_suspend), "from B0h until a program is suspended",
        .either = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_PROGRAM_SUSPEND), REQUIRED},
    {"resume_to_suspend_time", FIELD(TIME, times.resume_to_suspend_ps), "how long an erase should run after a resume",
        .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"program_resume_to_suspend_time", FIELD(TIME, times.program_resume_to_suspend_ps), "how long a program should run after a resume", .needs = NOR_HAS_PROGRAM_SUSPEND},
    {"set_lock_time", FIELD(DURATION, times.set_lock), "setting one lock bit", .needs = NOR_SET_INTEL, .excludes = NOR_HAS_INSTANT_LOCKS, REQUIRED},
    {"clear_locks_time", FIELD(DURATION, times.clear_locks), "clearing all lock bits", .needs = NOR_SET_INTEL, .excludes = NOR_HAS_INSTANT_LOCKS, REQUIRED},
    {"sts_pulse_time", FIELD(TIME, times.sts_pulse_ps), "the width of a pulse on STS", .needs = NOR_TRAITS(NOR_SET_INTEL, NOR_HAS_READY_PIN), REQUIRED},
    {"protected_program_time", FIELD(TIME, times.protected_program_ps), "how long a program of a protected sector shows status", .needs = NOR_SET_AMD},
    {"protected_erase_time", FIELD(TIME, times.protected_erase_ps), "how long an erase of protected sectors shows status", .needs = NOR_SET_AMD},
    {"abort_time", FIELD(TIME, times.abort_ps), "how long data is invalid after F0h ends an erase or an error", .needs = NOR_SET_AMD},
    {"cancel_time", FIELD(TIME, times.cancel_ps), "how long data is invalid after an erase is cancelled in its window", .needs = NOR_HAS_ERASE_WINDOW},
    {"settle_time", FIELD(TIME, times.settle_ps), "from the end of an operation until all of DQ is valid", .needs = NOR_QUIRK_DATA_SETTLES, REQUIRED},
    {"protect_time", FIELD(TIME, times.protect_ps), "the minimum wait for setting a protection bit", .needs = NOR_SET_AMD},
    {"unprotect_time", FIELD(TIME, times.unprotect_ps), "the minimum wait for erasing the protection bits", .needs = NOR_SET_AMD},
    {"password_word_time", FIELD(TIME, times.password_word_ps), "the busy time after each word of a password unlock", .needs = NOR_HAS_PASSWORD, REQUIRED},
    {"password_check_time", FIELD(TIME, times.password_check_ps), "the busy time after a whole password unlock", .needs = NOR_HAS_PROTECTION_SETS, REQUIRED},
    {"accelerated_percent", FIELD(COUNT, times.accelerated_percent), "the program time at VACC, as a percentage of the normal time",
        .least = 1, .most = 100, .needs = NOR_HAS_ACC},
    {"accelerated_program_time", FIELD(DURATION, times.accelerated_program), "programming a byte or word at VACC; overrides accelerated_percent",
        .needs = NOR_HAS_ACC},
    {"accelerated_buffer_time", FIELD(LATENCY, times.accelerated_buffer), "programming a buffer at VACC; accelerated_percent supplies a missing maximum",
        .needs = NOR_TRAITS(NOR_HAS_ACC, NOR_HAS_BUFFER_PROGRAM)},
    {"glitch_time", FIELD(TIME, times.glitch_ps), "the part ignores a shorter pulse on CE#, OE# or WE#", REQUIRED},

    {"status_program", STATUS(STATUS_PROGRAM), .meaning = "during a program", .heading = "Status flags", .needs = NOR_SET_AMD},
    {"status_erase_window", STATUS(STATUS_ERASE_WINDOW), .meaning = "during the erase window", .needs = NOR_HAS_ERASE_WINDOW},
    {"status_erase", STATUS(STATUS_ERASE), .meaning = "during an erase", .needs = NOR_SET_AMD},
    {"status_suspended_sector", STATUS(STATUS_SUSPENDED), .meaning = "in a suspended sector", .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"status_program_in_suspend", STATUS(STATUS_SUSPENDED_PROGRAM), .meaning = "during a program in erase suspend", .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND)},
    {"status_program_failed", STATUS(STATUS_PROGRAM_FAILED), .meaning = "after a failed program", .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_erase_failed", STATUS(STATUS_ERASE_FAILED), .meaning = "after a failed erase", .needs = NOR_SET_AMD, .excludes = NOR_QUIRK_NO_DQ5},
    {"status_failed_in_suspend", STATUS(STATUS_SUSPENDED_PROGRAM_FAILED), .meaning = "after a failed program in erase suspend", .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_ERASE_SUSPEND), .excludes = NOR_QUIRK_NO_DQ5},
    {"status_buffer_program", STATUS(STATUS_BUFFER), .meaning = "during a buffer program", .needs = NOR_HAS_BUFFER_PROGRAM},
    {"status_buffer_abort", STATUS(STATUS_BUFFER_ABORT), .meaning = "after a buffer abort", .needs = NOR_HAS_BUFFER_PROGRAM},
    {"status_blank_check", STATUS(STATUS_BLANK_CHECK), .meaning = "during a blank check", .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BLANK_CHECK)},
    {"status_not_blank", STATUS(STATUS_NOT_BLANK), .meaning = "after a failed blank check", .needs = NOR_TRAITS(NOR_SET_AMD, NOR_HAS_BLANK_CHECK)},

    {"cfi", FIELD(CFI_ROW, cfi), "the CFI table", .heading = "CFI bytes in hexadecimal, from the address in the key", .needs = NOR_HAS_CFI, REQUIRED},
    {"reported_cfi", FIELD(CFI_ROW, reported_cfi), "wrong bytes that the real chip gives instead", .heading = "What the chip answers in place of the true bytes above", .needs = NOR_HAS_CFI},
    {"printed_cfi", FIELD(CFI_ROW, printed_cfi), "the datasheet's misprints, which the option cfi_geometry=printed shows", .heading = "The datasheet's misprints, which the option cfi_geometry=printed shows",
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

/* validate.c derives three traits, which therefore have no key of their own. */
static struct phrase condition(nor_traits trait, bool present)
{
    if (trait == NOR_HAS_BANKS || trait == NOR_HAS_PARTITIONS)
        return nor_phrase("%s%s", trait == NOR_HAS_BANKS ? "banks" : "partitions",
                          present ? "" : " = none");
    if (trait == NOR_HAS_WAIT && present)
        return nor_phrase("%s, %s", nor_key_setting(NOR_SET_INTEL, true).text,
                          nor_key_setting(NOR_HAS_BURST, true).text);
    return nor_key_setting(trait, present);
}

static void append_conditions(struct phrase *list, nor_traits traits, bool present,
                              const char *joint)
{
    for (const char *before = *list->text ? ", " : ""; traits; traits >>= 8, before = joint)
        nor_text_append(list->text, sizeof list->text, "%s%s", before,
                        condition(traits & UINT8_MAX, present).text);
}

struct phrase nor_key_conditions(nor_traits needs, nor_traits either, nor_traits excludes)
{
    struct phrase list = {""};
    append_conditions(&list, needs, true, ", ");
    append_conditions(&list, either, true, " or ");
    append_conditions(&list, excludes, false, ", ");
    return list;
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
