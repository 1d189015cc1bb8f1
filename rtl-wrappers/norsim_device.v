// Any part, with every signal and no inout. Pins that the part lacks are ignored.
`ifndef NORSIM_DEVICE_V
`define NORSIM_DEVICE_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_device #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = "",
    parameter ADDRESS_BITS = 23
) (
    input  wire [ADDRESS_BITS-1:0] A,
    input  wire [15:0]             dq_in,
    output wire [15:0]             dq_out,
    output wire [15:0]             dq_oe,    // one enable for each bit of dq_out
    input  wire                    CE_n,
    input  wire                    OE_n,
    input  wire                    WE_n,
    input  `NORSIM_TRI1            RESET_n,
    input  `NORSIM_TRI1            BYTE_n,
    input  `NORSIM_TRI1            WP_n,
    input  `NORSIM_TRI1            ACC,      // or VPP
    input  wire                    AVD_n,    // or ADV#
    input  wire                    CLK,
    input  `NORSIM_TRI1            VCC,
    output wire                    ready,    // RY/BY#, RDY or WAIT; high while released, as if pulled up
    output wire                    ready_oe  // low while it is released
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "any", DQ_BITS = 16;
  wire [DQ_BITS-1:0] DQ = dq_in;

  `include "norsim_timed.vh"
  `include "norsim_split.vh"
endmodule

`include "norsim_end.vh"
`endif
