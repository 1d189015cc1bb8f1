// wb_nor and the monitor of its flash. Every input is free, so the proof holds for any Wishbone
// master, even one that breaks the protocol, for any data from the flash, and for a reset at any time.
`timescale 1ns / 1ps

module proof #(
    parameter READ_CYCLES   = 4,
    parameter PULSE_CYCLES  = 2,
    parameter CYCLES_PER_US = 50
) (
    input wire        clk,
    input wire        any_rst,
    input wire        cyc, stb, we,
    input wire [21:0] adr,
    input wire [15:0] dat,
    input wire [15:0] from_flash
);
    // A register without an initial value may start at any level, so the first clock is a reset.
    reg  started = 1'b0;
    wire rst = any_rst || !started;
    always @(posedge clk) started <= 1'b1;

    wire [19:0] A;
    wire [15:0] DQ_out;
    wire        DQ_oe, CE_n, OE_n, WE_n, RESET_n, sample;

    wb_nor #(
        .READ_CYCLES(READ_CYCLES), .PULSE_CYCLES(PULSE_CYCLES), .CYCLES_PER_US(CYCLES_PER_US)
    ) controller (
        .clk(clk), .rst(rst),
        .wb_cyc_i(cyc), .wb_stb_i(stb), .wb_we_i(we), .wb_adr_i(adr), .wb_dat_i(dat),
        .wb_dat_o(), .wb_ack_o(), .wb_err_o(), .busy(),
        .flash_a(A), .flash_dq_o(DQ_out), .flash_dq_oe(DQ_oe), .flash_dq_i(from_flash),
        .flash_ce_n(CE_n), .flash_oe_n(OE_n), .flash_we_n(WE_n), .flash_reset_n(RESET_n),
        .flash_capture(sample)
    );

    norsim_monitor #(.ADDRESS_BITS(20)) monitor (
        .clk(clk), .rst(rst), .A(A), .DQ_out(DQ_out), .DQ_oe(DQ_oe),
        .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n), .sample(sample), .violation()
    );

    // For `norsim check`, which reads a counterexample. The flash's own data plays no part in it.
    (* keep *) wire [15:0] DQ = DQ_oe ? DQ_out : 16'hxxxx;
    (* keep *) wire        HOST_DRIVES = DQ_oe;
    (* keep *) reg         SAMPLE = 1'b0;
    always @(posedge clk) SAMPLE <= sample;
endmodule
