// A Wishbone B4 (classic) controller for asynchronous NOR flash. wb_nor_core.v has the address map.
// The defaults suit a 70 ns part on a 16-bit bus at 50 MHz.
`timescale 1ns / 1ps

module wb_nor #(
    parameter ADDRESS_BITS     = 20,
    parameter DATA_BITS        = 16,          // 8, with 21 address bits, for an x8-only part
    parameter CYCLES_PER_US    = 50,          // the clock in MHz, rounded up
    parameter READ_CYCLES      = 4,           // tACC, tCE
    parameter SETUP_CYCLES     = 1,           // tAS; with the pulse, tDS
    parameter PULSE_CYCLES     = 2,           // tWP
    parameter HOLD_CYCLES      = 1,           // tDH
    parameter IDLE_CYCLES      = 2,           // tDF; with the rest, tAH, tWPH and tWC
    parameter POLL_CYCLES      = 16,          // pause before each status read
    parameter PROGRAM_LIMIT_US = 2000,        // time-outs, longer than the maximum of any part
    parameter SECTOR_LIMIT_US  = 60000000,
    parameter CHIP_LIMIT_US    = 34'd10000000000,
    parameter PAGE_WORDS       = 0,           // of a part with page mode
    parameter PAGE_CYCLES      = 2,           // tPACC
    parameter BUFFER_WORDS     = 0,           // of a part with a write buffer
    parameter BUFFER_LIMIT_US  = 10000
) (
    input  wire                    clk,
    input  wire                    rst,

    input  wire                    wb_cyc_i,
    input  wire                    wb_stb_i,
    input  wire                    wb_we_i,
    input  wire [ADDRESS_BITS+1:0] wb_adr_i,
    input  wire [DATA_BITS-1:0]    wb_dat_i,
    output wire [DATA_BITS-1:0]    wb_dat_o,
    output wire                    wb_ack_o,
    output wire                    wb_err_o,
    output wire                    busy,

    output wire [ADDRESS_BITS-1:0] flash_a,
    output wire [DATA_BITS-1:0]    flash_dq_o,
    output wire                    flash_dq_oe,
    input  wire [DATA_BITS-1:0]    flash_dq_i,
    output wire                    flash_ce_n,
    output wire                    flash_oe_n,
    output wire                    flash_we_n,
    output wire                    flash_reset_n,
    output wire                    flash_capture   // for benches: the next rising edge captures DQ
);
    wire                    request, write, reads_array, done;
    wire [ADDRESS_BITS-1:0] address;
    wire [DATA_BITS-1:0]    write_data, read_data;
    wire                    unused_polling, unused_erasing_chip;

    wb_nor_core #(
        .ADDRESS_BITS(ADDRESS_BITS), .DATA_BITS(DATA_BITS), .CYCLES_PER_US(CYCLES_PER_US),
        .POLL_CYCLES(POLL_CYCLES), .PROGRAM_LIMIT_US(PROGRAM_LIMIT_US),
        .SECTOR_LIMIT_US(SECTOR_LIMIT_US), .CHIP_LIMIT_US(CHIP_LIMIT_US),
        .BUFFER_WORDS(BUFFER_WORDS), .BUFFER_LIMIT_US(BUFFER_LIMIT_US)
    ) core (
        .clk(clk), .rst(rst),
        .wb_cyc_i(wb_cyc_i), .wb_stb_i(wb_stb_i), .wb_we_i(wb_we_i), .wb_adr_i(wb_adr_i),
        .wb_dat_i(wb_dat_i), .wb_dat_o(wb_dat_o), .wb_ack_o(wb_ack_o), .wb_err_o(wb_err_o),
        .busy(busy),
        .configuration(8'h00), .polling(unused_polling), .erasing_chip(unused_erasing_chip),
        .other_reading(1'b0),
        .bus_request(request), .bus_write(write), .bus_address(address),
        .bus_write_data(write_data), .bus_read_data(read_data), .bus_done(done),
        .flash_reset_n(flash_reset_n), .bus_reads_array(reads_array)
    );

    nor_async_bus #(
        .ADDRESS_BITS(ADDRESS_BITS), .DATA_BITS(DATA_BITS), .READ_CYCLES(READ_CYCLES),
        .SETUP_CYCLES(SETUP_CYCLES), .PULSE_CYCLES(PULSE_CYCLES), .HOLD_CYCLES(HOLD_CYCLES),
        .IDLE_CYCLES(IDLE_CYCLES), .PAGE_WORDS(PAGE_WORDS), .PAGE_CYCLES(PAGE_CYCLES)
    ) bus (
        .clk(clk), .rst(rst),
        .request(request), .write(write), .address(address), .write_data(write_data),
        .read_data(read_data), .done(done),
        .flash_a(flash_a), .flash_dq_o(flash_dq_o), .flash_dq_oe(flash_dq_oe),
        .flash_dq_i(flash_dq_i), .flash_ce_n(flash_ce_n), .flash_oe_n(flash_oe_n),
        .flash_we_n(flash_we_n), .flash_capture(flash_capture), .reads_array(reads_array)
    );
endmodule
