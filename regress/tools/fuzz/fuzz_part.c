/* The input is a part file. It is refused with a cause, or gives a device and a monitor. */
#include "cli/cli.h"
#include "fuzz.h"
#include "norsim.h"
#include "parts/load.h"

#include <string.h>

static void check_mistake(void *context, const char *text)
{
    (void)context;
    REQUIRE(strstr(text, ".part"));
    for (; *text; text++)
        REQUIRE((unsigned char)*text >= ' ');
}

static void command(norsim_device *device, const struct part *part, uint32_t address, uint16_t code)
{
    norsim_write(device, part->unlock_addresses[0], 0xAA);
    norsim_write(device, part->unlock_addresses[1], 0x55);
    norsim_write(device, address, code);
}

static void work(const struct part *part, const char *request)
{
    uint32_t last = (UINT32_C(1) << part->address_bits) - 1;
    norsim_device *device = norsim_open(&(norsim_config){.part = request});
    REQUIRE(device);
    norsim_write(device, 0x55, 0x98);
    for (uint32_t address = 0; address < NOR_CFI_ENTRIES; address++)
        norsim_read(device, address);
    norsim_write(device, 0, 0xF0);
    command(device, part, part->unlock_addresses[0], 0xA0);
    norsim_write(device, last, 0x12);
    norsim_read(device, last);
    norsim_wait_ready(device, NORSIM_NEVER);
    command(device, part, part->unlock_addresses[0], 0x80);
    command(device, part, last, 0x30);
    norsim_read(device, last);
    norsim_wait_ready(device, NORSIM_NEVER);
    fuzz_send_intel_commands(device, last);
    norsim_close(device);
}

static void count_clocks(const char *request)
{
    const char *monitor[] = {"monitor", "--clock", "133MHz", request, NULL};
    const char *cycles[] = {"cycles", "--clock", "133MHz", request, NULL};
    REQUIRE(fuzz_run_command(nor_cli_monitor, monitor, "monitor.v") == NOR_CLI_OK);
    REQUIRE(fuzz_run_command(nor_cli_cycles, cycles, "cycles.txt") == NOR_CLI_OK);
}

/* So that `like` stays in the current folder. The slashes of x8/x16, toggle/1 and tSR/W are kept.
 */
static void write_without_paths(const uint8_t *data, size_t size)
{
    uint8_t *bytes = malloc(size + 1);
    REQUIRE(bytes);
    for (size_t i = 0; i < size; i++) {
        bool follows_a_word =
            i > 0 && (data[i - 1] == '8' || data[i - 1] == 'e' || data[i - 1] == 'R');
        bytes[i] = data[i] == '/' && !follows_a_word ? '_' : data[i];
    }
    fuzz_write_file("f.part", bytes, size);
    free(bytes);
}

void fuzz_one(const uint8_t *data, size_t size)
{
    static struct part_origins origins;
    struct part_mistakes mistakes = {
        .report = check_mistake, .doubt = check_mistake, .origins = &origins};
    struct part_source source;
    struct part_name name = {"f", false};
    write_without_paths(data, size);
    if (nor_source_open_file(&source, "f.part", &mistakes))
        nor_source_next_name(&source, &(struct name_cursor){0}, &name);
    nor_source_close(&source);

    struct phrase request = nor_phrase("f.part:%s", name.text);
    mistakes.count = 0;
    struct part *part = nor_part_load(request.text, &mistakes);
    REQUIRE(!part || mistakes.count == 0);
    REQUIRE(part || mistakes.count > 0 || strchr(name.text, ':'));
    if (part) {
        work(part, request.text);
        count_clocks(request.text);
    }
    nor_part_free(part);
}
