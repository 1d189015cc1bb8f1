/* The lists of parts and ids, and the choice of a part by name. */
#include "device/adapter.h"
#include "device/device.h"
#include "parts/load.h"

static norsim_part_info describe(const struct part *part)
{
    return (norsim_part_info){
        .name = nor_part_lasting_text(part->name),
        .vendor = nor_part_lasting_text(part->vendor),
        .supply = nor_part_lasting_text(part->supply),
        .bus_width = nor_part_bus_width(part),
        .module = nor_part_module(part),
        .size_bytes = part->size_bytes,
        .sectors = part->sector_count,
        .access_ps = (uint64_t)part->ac[T_ACC].ps,
    };
}

bool norsim_list_parts(size_t index, norsim_part_info *part)
{
    struct part *found = nor_part_load_at(index, &(struct part_mistakes){0});
    if (!found)
        return false;
    *part = describe(found);
    nor_part_free(found);
    return true;
}

void norsim_get_part(const norsim_device *device, norsim_part_info *part)
{
    *part = describe(device->part);
}

const struct part *nor_device_part(const norsim_device *device)
{
    return device->part;
}

bool norsim_list_ids(size_t index, norsim_id_info *id)
{
    for (enum message_id each = 0; each < ID_COUNT; each++)
        if (nor_id_describe(each, id) && index-- == 0)
            return true;
    return false;
}

const char *norsim_version(void)
{
    return NORSIM_VERSION;
}

static void log_mistake(void *log, const char *text)
{
    nor_log(log, ID_BAD_PART, "%s", text);
}

static void log_doubt(void *log, const char *text)
{
    nor_log(log, ID_DOUBTFUL_PART, "%s", text);
}

void nor_warn_of_doubts(const char *name, struct log *log)
{
    struct part_mistakes mistakes = {.doubt = log_doubt, .context = log};
    if (nor_part_path_length(name))
        nor_part_free(nor_part_load(name, &mistakes));
    if (mistakes.out_of_memory)
        nor_log(log, ID_OUT_OF_MEMORY, "there is no memory for the part");
}

static bool comes_in(const struct part *part, norsim_package package, struct log *log)
{
    const struct package_info *info = nor_package_info(package);
    if (package == NORSIM_ANY_PACKAGE || (info && nor_part_comes_in(part, package)))
        return true;
    nor_log(log, ID_BAD_PART, "%s does not come in %s; use %s", part->name,
            info ? info->name : "this package", nor_part_module(part));
    return false;
}

struct part *nor_choose_part(const char *name, norsim_package package, struct log *log)
{
    if (!name) {
        nor_log(log, ID_BAD_PART, "no part is named; set PART to one that `norsim parts` lists");
        return NULL;
    }
    struct part_mistakes mistakes = {.report = log_mistake, .context = log};
    struct part *part = nor_part_load_or_advise(name, &mistakes);
    if (part && comes_in(part, package, log))
        return part;
    if (mistakes.out_of_memory)
        nor_log(log, ID_OUT_OF_MEMORY, "there is no memory for the part");
    nor_part_free(part);
    return NULL;
}
