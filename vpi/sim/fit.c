/* Checks that a wrapper has all the pins of its part, so that no address can alias. */
#include "sim/sim.h"

#include <string.h>

#include "device/adapter.h"
#include "parts/signals.h"

enum { WIDEST_ADDRESS = 32, LONGEST_ADVICE_BYTES = 200 };

static struct phrase describe_own_mismatch(const struct part *part, const char *names,
                                           int address_bits, int data_bits)
{
    bool is_there[ROLE_NC + 1] = {[ROLE_ADDRESS] = true};
    struct phrase list = nor_phrase("%s", names);
    for (char *rest = list.text, *name; (name = nor_text_next_word(&rest, " ")) != NULL;) {
        const struct pin_signal *signal = nor_signal_named(name);
        if (signal && nor_part_has_signal(part, signal))
            is_there[signal->role] = true;
    }
    struct phrase missing = {""};
    for (enum pin_role role = 0; role < ROLE_VCC; role++)
        if (!is_there[role] && nor_part_signal(part, role))
            nor_text_append(missing.text, sizeof missing.text, " %s",
                            nor_part_signal(part, role)->name);

    if (*missing.text)
        return nor_phrase("%s has pins that this module's table lacks:%s", part->name,
                          missing.text);
    if (address_bits < (int)part->address_bits)
        return nor_phrase("%s has address lines up to A%u, and this module's table ends at A%d",
                          part->name, (unsigned)part->address_bits - 1, address_bits - 1);
    if (data_bits != (int)nor_part_data_pins(part))
        return nor_phrase("%s has %u data pins, and this module's table has %d", part->name,
                          nor_part_data_pins(part), data_bits);
    return (struct phrase){""};
}

static struct phrase describe_mismatch(const struct part *part, const char *package,
                                       int address_bits, int data_bits)
{
    if (strncmp(package, NOR_OWN_PINOUT, strlen(NOR_OWN_PINOUT)) == 0)
        return describe_own_mismatch(part, package + strlen(NOR_OWN_PINOUT), address_bits,
                                     data_bits);
    if (strcmp(package, "flash") == 0 && nor_part_has(part, NOR_HAS_BURST))
        return nor_phrase("%s needs %s and CLK, which norsim_flash lacks; use %s", part->name,
                          nor_part_pin_name(part, ROLE_AVD), nor_part_module(part));
    if (address_bits > WIDEST_ADDRESS)
        return nor_phrase("ADDRESS_BITS can be %d at most", WIDEST_ADDRESS);
    if (address_bits < (int)part->address_bits)
        return nor_phrase("%s has %u address pins, and this module %d; set .ADDRESS_BITS(%u), "
                          "or use a module that has it",
                          part->name, (unsigned)part->address_bits, address_bits,
                          (unsigned)part->address_bits);
    if (data_bits != 8 && data_bits != 16)
        return nor_phrase("DATA_BITS must be 8 or 16, not %d", data_bits);
    if (data_bits == 8 && nor_part_has(part, NOR_HAS_X16))
        return nor_phrase("%s has 16 data pins; set .DATA_BITS(16)%s%s", part->name,
                          nor_part_has(part, NOR_HAS_X8) ? ", also for byte mode" : "",
                          nor_part_has_a_minus_1(part) ? ", where DQ[15] is A-1" : "");
    return (struct phrase){""};
}

static bool serves(const struct package_info *package, const char *module)
{
    return strcmp(module, package->module) == 0 ||
           (package->numbered_module && strcmp(module, package->numbered_module) == 0);
}

/* One of the module's packages if the part comes in none of them, and otherwise NULL. */
static const struct package_info *find_wrong_package(const struct part *part, const char *module)
{
    const struct package_info *wrong = NULL;
    for (norsim_package package = NORSIM_TSOP48; nor_package_info(package); package++) {
        if (!serves(nor_package_info(package), module))
            continue;
        if (nor_part_comes_in(part, package))
            return NULL;
        wrong = wrong ? wrong : nor_package_info(package);
    }
    return wrong;
}

static void refuse_package(struct instance *instance, const struct part *part,
                           const struct package_info *wrong)
{
    char numbered[LONGEST_ADVICE_BYTES] = "";
    for (norsim_package package = NORSIM_TSOP48; nor_package_info(package); package++) {
        const char *module = nor_package_info(package)->numbered_module;
        if (module && nor_part_comes_in(part, package))
            nor_text_append(numbered, sizeof numbered, "%s %s",
                            *numbered ? "," : ", or by pin number", module);
    }
    nor_instance_refuse(instance, "bad-part", "%s does not have the pins of %s; use %s%s",
                        part->name, wrong->name, nor_part_module(part), numbered);
}

void nor_wrapper_check_fit(struct instance *instance, const char *package, int address_bits,
                           int data_bits)
{
    if (!instance->device)
        return;
    const struct part *part = nor_device_part(instance->device);
    const struct package_info *wrong =
        find_wrong_package(part, nor_phrase("norsim_%s", package).text);
    struct phrase problem = describe_mismatch(part, package, address_bits, data_bits);
    if (wrong)
        refuse_package(instance, part, wrong);
    else if (*problem.text)
        nor_instance_refuse(instance, "bad-part", "%s", problem.text);
}
