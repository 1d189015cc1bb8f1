#include "base/ids.h"

#include "base/text.h"

#include <string.h>

static const norsim_id_info named_ids[ID_COUNT] = {
#define MESSAGE(constant, id, severity, cause, fix)                                                \
    [constant] = {id, NORSIM_##severity, cause, fix},
#include "base/message_table.h"
};

enum message_id nor_id_of_parameter(enum timing_parameter parameter)
{
    int first = 0;
    while (strcmp(nor_timing_parameters[first].symbol, nor_timing_parameters[parameter].symbol) !=
           0)
        first++;
    return (enum message_id)first;
}

static bool describe_parameter(enum timing_parameter parameter, norsim_id_info *info)
{
    const struct timing_parameter_info *row = &nor_timing_parameters[parameter];
    *info = (norsim_id_info){
        .id = row->symbol,
        .severity = row->is_warning ? NORSIM_WARNING : NORSIM_ERROR,
        .cause = row->cause,
        .fix = row->fix,
    };
    return row->kind != TIMING_OUTPUT && (int)nor_id_of_parameter(parameter) == (int)parameter;
}

bool nor_id_describe(enum message_id id, norsim_id_info *info)
{
    if ((int)id < TIMING_PARAMETER_COUNT)
        return describe_parameter((enum timing_parameter)id, info);
    *info = named_ids[id];
    return true;
}

enum message_id nor_id_find(const char *name)
{
    for (enum message_id id = 0; id < ID_COUNT; id++) {
        norsim_id_info info;
        if (nor_id_describe(id, &info) && nor_text_same(info.id, name))
            return id;
    }
    return ID_COUNT;
}

const char *nor_severity_name(norsim_severity severity)
{
    static const char *const names[] = {
        [NORSIM_NOTE] = "note",
        [NORSIM_WARNING] = "warning",
        [NORSIM_ERROR] = "error",
        [NORSIM_FATAL] = "fatal",
    };
    return names[severity];
}
