// An x8/x16 AMD-style part in TSOP56, by signal name. DQ[15] is A-1 while BYTE_n is low.
// A part of 1 Gbit needs ADDRESS_BITS = 26, and one of 2 Gbit 27.
`ifndef NORSIM_TSOP56_V
`define NORSIM_TSOP56_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop56 #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = "",
    parameter ADDRESS_BITS = 25
) (
    input  wire [ADDRESS_BITS-1:0] A,
    inout  wire [15:0]             DQ,
    input  wire                    CE_n,
    input  wire                    OE_n,
    input  wire                    WE_n,
    input  `NORSIM_TRI1            RESET_n,
    input  `NORSIM_TRI1            BYTE_n,
    input  `NORSIM_TRI1            WP_n,
    output wire                    RY_BY_n
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop56", DQ_BITS = 16;
  localparam ACC = 1'b1, AVD_n = 1'b1, CLK = 1'b0, VCC = 1'b1;

  `include "norsim_timed.vh"
  `define NORSIM_DQ_PADS DQ
  `define NORSIM_READY_PAD RY_BY_n
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
