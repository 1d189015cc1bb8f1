#include "support/driver.h"

#include "device/adapter.h"
#include "support/catalogue.h"

static void unlock(norsim_device *device, uint32_t address)
{
    const struct part *part = nor_device_part(device);

    if (is_intel(part))
        return;
    norsim_write(device, die_start(part, address) + part->unlock_addresses[0], 0xAA);
    norsim_write(device, die_start(part, address) + part->unlock_addresses[1], 0x55);
}

static void send_to_die(norsim_device *device, uint32_t address, uint8_t command)
{
    const struct part *part = nor_device_part(device);

    unlock(device, address);
    norsim_write(device, die_start(part, address) + part->unlock_addresses[0], command);
}

void send_command(norsim_device *device, uint8_t command)
{
    send_to_die(device, 0, command);
}

static void unlock_block(norsim_device *device, uint32_t address)
{
    if (!nor_part_has(nor_device_part(device), NOR_HAS_INSTANT_LOCKS))
        return;
    norsim_write(device, address, 0x60);
    norsim_write(device, address, 0xD0);
}

static void start_buffer(norsim_device *device, uint32_t address, const uint16_t *data,
                         unsigned words)
{
    const struct part *part = nor_device_part(device);

    unlock_block(device, address);
    unlock(device, address);
    norsim_write(device, address, is_intel(part) ? buffer_code(part) : 0x25);
    norsim_write(device, address, (uint16_t)(words - 1));
    for (unsigned i = 0; i < words; i++)
        norsim_write(device, address + i, data[i]);
    norsim_write(device, address, is_intel(part) ? 0xD0 : 0x29);
}

void start_program(norsim_device *device, uint32_t address, uint16_t data)
{
    const struct part *part = nor_device_part(device);

    if (is_in_b_half(part, address)) {
        start_buffer(device, address, &data, 1);
        return;
    }
    unlock_block(device, address);
    if (is_intel(part))
        norsim_write(device, address, program_code(part));
    else
        send_to_die(device, address, 0xA0);
    norsim_write(device, address, data);
}

void start_sector_erase(norsim_device *device, uint32_t address)
{
    unlock_block(device, address);
    if (is_intel(nor_device_part(device))) {
        norsim_write(device, address, 0x20);
        norsim_write(device, address, 0xD0);
    } else {
        send_to_die(device, address, 0x80);
        unlock(device, address);
        norsim_write(device, address, sector_erase_code(nor_device_part(device)));
    }
}

void return_to_array(norsim_device *device)
{
    const struct part *part = nor_device_part(device);

    for (uint32_t address = 0; address < address_count(part); address += partition_words(part))
        norsim_write(device, address, is_intel(part) ? 0xFF : 0xF0);
}

static bool finish_operation(norsim_device *device, uint64_t limit_ps)
{
    const struct part *part = nor_device_part(device);

    if (!norsim_wait_ready(device, limit_ps))
        return false;
    if (is_intel(part))
        return_to_array(device);
    if (part->times.settle_ps > 0)
        norsim_wait(device, (uint64_t)part->times.settle_ps);
    return true;
}

bool program(norsim_device *device, uint32_t address, uint16_t data)
{
    start_program(device, address, data);
    return finish_operation(device, LONGEST_PROGRAM_PS);
}

bool program_buffer(norsim_device *device, uint32_t address, const uint16_t *data, unsigned words)
{
    start_buffer(device, address, data, words);
    return finish_operation(device, LONGEST_PROGRAM_PS);
}

bool erase_sector(norsim_device *device, uint32_t address)
{
    start_sector_erase(device, address);
    return finish_operation(device, LONGEST_ERASE_PS);
}

void write_with_short_pulse(norsim_device *device)
{
    const uint64_t start_ps = norsim_now(device);
    norsim_pins pins = {.dq = 0xF0, .high = NORSIM_IDLE & ~(NORSIM_CE_N | NORSIM_AVD_N)};

    norsim_set_pins(device, start_ps + 200 * NORSIM_NS, &pins);
    pins.high &= ~NORSIM_WE_N;
    norsim_set_pins(device, start_ps + 400 * NORSIM_NS, &pins);
    pins.high |= NORSIM_WE_N;
    norsim_set_pins(device, start_ps + 410 * NORSIM_NS, &pins);
    pins.high = NORSIM_IDLE;
    norsim_set_pins(device, start_ps + 800 * NORSIM_NS, &pins);
    norsim_advance(device, start_ps + NORSIM_US);
}

void write_stray_data(norsim_device *device)
{
    norsim_write(device, 0x123, 0x77);
    norsim_wait(device, NORSIM_US);
}
