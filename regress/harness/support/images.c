#include "support/images.h"

#include <string.h>

loading *new_loading(void)
{
    static loading load;
    load = (loading){.part = {IMAGE_PART_BYTES, true}, .path = "image"};
    return &load;
}

static void store(void *context, uint32_t address, const uint8_t *bytes, size_t count)
{
    loading *load = context;
    assert_true(address + count <= load->part.size_bytes);
    memcpy(load->array + address, bytes, count);
    load->stored_bytes += count;
}

bool load_file(loading *load)
{
    memset(load->array, 0xFF, load->part.size_bytes);
    load->stored_bytes = 0;
    bool loaded = nor_image_load(load->path, load->options, load->part, store, load, &load->summary,
                                 &load->failure);
    assert_int_equal(load->stored_bytes, loaded ? load->summary.count_bytes : 0);
    return loaded;
}

bool load_bytes(loading *load, const void *bytes, size_t count)
{
    write_file(load->path, bytes, count);
    return load_file(load);
}

static void assert_loads_as(loading *load, const char *text, enum image_format format)
{
    if (!load_bytes(load, text, strlen(text)))
        fail_msg("%s", load->failure.text);
    assert_int_equal(load->summary.format, format);
}

void assert_loads(loading *load, const char *text, enum image_format format)
{
    assert_loads_as(load, text, format);
    if (load->summary.warning_count > 0)
        fail_msg("%s", load->summary.warnings[0].text);
}

void assert_suspect(loading *load, const char *text, enum image_format format, const char *cause)
{
    assert_loads_as(load, text, format);
    assert_int_equal(load->summary.warning_count, 1);
    assert_contains(load->summary.warnings[0].text, cause);
}

void assert_refused(loading *load, const char *text, const char *cause)
{
    if (load_bytes(load, text, strlen(text)))
        fail_msg("loaded as %s: %s", nor_image_format_name(load->summary.format), text);
    assert_contains(load->failure.text, cause);
}
