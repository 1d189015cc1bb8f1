// A 50 MHz board: a Wishbone master, the controller and a flash.
`timescale 1ns / 1ps

module wb_board #(
    parameter PART             = "MBM29F160TE70",
    parameter OPTIONS          = "",
    parameter READ_CYCLES      = 4,
    parameter PULSE_CYCLES     = 2,
    parameter SECTOR_LIMIT_US  = 60000000,
    parameter PROGRAM_LIMIT_US = 2000
);
    reg clk = 1'b0;
    reg rst = 1'b1;

    always #10 clk = !clk;
    initial #40 rst = 1'b0;

    wire        stb, we, ack, err, busy;
    wire [21:0] adr;
    wire [15:0] dat_write, dat_read;

    wb_master cpu (
        .clk(clk), .stb(stb), .we(we), .adr(adr), .dat_o(dat_write), .dat_i(dat_read),
        .ack(ack), .err(err), .busy(busy)
    );

    wire [19:0] A;
    wire [15:0] DQ, dq_out;
    wire        dq_oe, CE_n, OE_n, WE_n, RESET_n, capture;
    tri1        RY_BY_n;

    assign DQ = dq_oe ? dq_out : 16'hzzzz;

    wb_nor #(
        .READ_CYCLES(READ_CYCLES), .PULSE_CYCLES(PULSE_CYCLES),
        .SECTOR_LIMIT_US(SECTOR_LIMIT_US), .PROGRAM_LIMIT_US(PROGRAM_LIMIT_US)
    ) controller (
        .clk(clk), .rst(rst),
        .wb_cyc_i(stb), .wb_stb_i(stb), .wb_we_i(we), .wb_adr_i(adr), .wb_dat_i(dat_write),
        .wb_dat_o(dat_read), .wb_ack_o(ack), .wb_err_o(err), .busy(busy),
        .flash_a(A), .flash_dq_o(dq_out), .flash_dq_oe(dq_oe), .flash_dq_i(DQ),
        .flash_ce_n(CE_n), .flash_oe_n(OE_n), .flash_we_n(WE_n), .flash_reset_n(RESET_n),
        .flash_capture(capture)
    );

    norsim_tsop48 #(.PART(PART), .OPTIONS(OPTIONS)) flash (
        .A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n),
        .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n(RY_BY_n)
    );

    always @(posedge clk) if (capture) flash.sample;
    always @(dq_oe) flash.host_drives({16{dq_oe}});
endmodule
