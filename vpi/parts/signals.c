#include "parts/signals.h"

#include "base/text.h"

/* Of the names for one role that suit a part, the first is the one that messages use. */
static const struct pin_signal signals[] = {
    {"A", ROLE_ADDRESS, "A", 0, 0, 0},
    {"DQ", ROLE_DATA, "DQ", 0, NOR_HAS_MULTIPLEXED_BUS, 0},
    {"D", ROLE_DATA, "DQ", 0, NOR_HAS_MULTIPLEXED_BUS, 0},
    {"Q", ROLE_DATA, "DQ", 0, NOR_HAS_MULTIPLEXED_BUS, 0},
    {"I/O", ROLE_DATA, "DQ", 0, NOR_HAS_MULTIPLEXED_BUS, 0},
    {"ADQ", ROLE_DATA, "ADQ", NOR_HAS_MULTIPLEXED_BUS, 0, 0},
    {"CE#", ROLE_CE, "CE_n", 0, NOR_HAS_THREE_ENABLES, 0},
    {"E#", ROLE_CE, "CE_n", 0, NOR_HAS_THREE_ENABLES, 0},
    {"CE0", ROLE_CE, "CE0", NOR_HAS_THREE_ENABLES, 0, 0},
    {"CE0#", ROLE_CE, "CE0", NOR_HAS_THREE_ENABLES, 0, 0},
    {"CE1", ROLE_CE1, "CE1", NOR_HAS_THREE_ENABLES, 0, 0},
    {"CE1#", ROLE_CE1, "CE1", NOR_HAS_THREE_ENABLES, 0, 0},
    {"CE2", ROLE_CE2, "CE2", NOR_HAS_THREE_ENABLES, 0, 0},
    {"CE2#", ROLE_CE2, "CE2", NOR_HAS_THREE_ENABLES, 0, 0},
    {"OE#", ROLE_OE, "OE_n", 0, 0, 0},
    {"G#", ROLE_OE, "OE_n", 0, 0, 0},
    {"WE#", ROLE_WE, "WE_n", 0, 0, 0},
    {"W#", ROLE_WE, "WE_n", 0, 0, 0},
    {"RST#", ROLE_RESET, "RST_n", NOR_HAS_RESET_PIN, 0, NOR_HAS_VPP},
    {"RP#", ROLE_RESET, "RP_n", NOR_HAS_RESET_PIN, 0, NOR_SET_INTEL},
    {"RESET#", ROLE_RESET, "RESET_n", NOR_HAS_RESET_PIN, 0, 0},
    {"BYTE#", ROLE_BYTE, "BYTE_n", NOR_HAS_BYTE_PIN, 0, 0},
    {"WP#/ACC", ROLE_WP, "WP_n", NOR_QUIRK_ACC_ON_WP, 0, 0},
    {"VPP/WP#", ROLE_WP, "WP_n", NOR_QUIRK_ACC_ON_WP, 0, 0},
    {"VPEN", ROLE_WP, "VPEN", NOR_HAS_VPEN, 0, 0},
    {"WP#", ROLE_WP, "WP_n", NOR_TRAITS(NOR_HAS_WP, NOR_HAS_INSTANT_LOCKS), 0, 0},
    {"ACC", ROLE_ACC, "ACC", NOR_HAS_ACC, NOR_QUIRK_ACC_ON_WP, 0},
    {"VPP", ROLE_ACC, "VPP", NOR_TRAITS(NOR_HAS_VPP, NOR_HAS_ACC), NOR_QUIRK_ACC_ON_WP, 0},
    {"AVD#", ROLE_AVD, "AVD_n", NOR_HAS_BURST, NOR_HAS_WAIT, 0},
    {"ADV#", ROLE_AVD, "ADV_n", NOR_HAS_BURST, 0, 0},
    {"L#", ROLE_AVD, "ADV_n", NOR_HAS_BURST, 0, 0},
    {"CLK", ROLE_CLK, "CLK", NOR_HAS_BURST, 0, 0},
    {"K", ROLE_CLK, "CLK", NOR_HAS_BURST, 0, 0},
    {"WAIT", ROLE_READY, "WAIT", NOR_HAS_WAIT, 0, 0},
    {"RDY", ROLE_READY, "RDY", NOR_HAS_BURST, 0, 0},
    {"STS", ROLE_READY, "STS", NOR_HAS_READY_PIN, NOR_SET_AMD, 0},
    {"RY/BY#", ROLE_READY, "RY_BY_n", NOR_HAS_READY_PIN, 0, 0},
    {"VCC", ROLE_VCC, NULL, 0, 0, 0},
    {"VDD", ROLE_VCC, NULL, 0, 0, 0},
    {"VIO", ROLE_VIO, NULL, 0, 0, 0},
    {"VI/O", ROLE_VIO, NULL, 0, 0, 0},
    {"VCCQ", ROLE_VIO, NULL, 0, 0, 0},
    {"VDDQ", ROLE_VIO, NULL, 0, 0, 0},
    {"VIO/NC", ROLE_VIO_OR_OPEN, NULL, 0, 0, 0},
    {"VSS", ROLE_VSS, NULL, 0, 0, 0},
    {"VSSQ", ROLE_VSS, NULL, 0, 0, 0},
    {"GND", ROLE_VSS, NULL, 0, 0, 0},
    {"NC", ROLE_NC, NULL, 0, 0, 0},
    {"N.C.", ROLE_NC, NULL, 0, 0, 0},
    {"RFU", ROLE_NC, NULL, 0, 0, 0},
    {"DNU", ROLE_NC, NULL, 0, 0, 0},
};

#define SIGNALS_END (signals + sizeof signals / sizeof *signals)

const struct pin_signal *nor_signal_named(const char *name)
{
    for (const struct pin_signal *signal = signals; signal < SIGNALS_END; signal++)
        if (nor_text_same(signal->name, name))
            return signal;
    return NULL;
}

bool nor_part_has_signal(const struct part *part, const struct pin_signal *signal)
{
    return (!signal->any_of || nor_part_has_any(part, signal->any_of)) &&
           !nor_part_has_any(part, signal->unless);
}

const struct pin_signal *nor_part_signal(const struct part *part, enum pin_role role)
{
    for (const struct pin_signal *signal = signals; signal < SIGNALS_END; signal++)
        if (signal->role == role && nor_part_has_signal(part, signal) &&
            (!signal->usual_with || nor_part_has_any(part, signal->usual_with)))
            return signal;
    return NULL;
}

const char *nor_part_pin_name(const struct part *part, enum pin_role role)
{
    const struct pin_signal *signal = nor_part_signal(part, role);
    return signal ? signal->name : "";
}

const char *nor_part_vpp_name(const struct part *part)
{
    return nor_part_pin_name(part, nor_part_has(part, NOR_HAS_VPP) ? ROLE_ACC : ROLE_WP);
}
