// An Intel P30 or a G18, by signal name. A[0] is the lowest word address, which is the P30's A1.
`ifndef NORSIM_EASYBGA64_V
`define NORSIM_EASYBGA64_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_easybga64 #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    input  wire [25:0]  A,
    inout  wire [15:0]  DQ,
    input  wire         CE_n,
    input  wire         OE_n,
    input  wire         WE_n,
    input  wire         ADV_n,
    input  wire         CLK,
    output wire         WAIT,
    input  `NORSIM_TRI1 RST_n,
    input  `NORSIM_TRI1 WP_n,
    input  `NORSIM_TRI1 VPP
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "easybga64", DQ_BITS = 16;
  localparam BYTE_n = 1'b1, VCC = 1'b1;
  wire AVD_n = ADV_n, RESET_n = RST_n, ACC = VPP;

  `include "norsim_timed.vh"
  `define NORSIM_DQ_PADS DQ
  `define NORSIM_READY_PAD WAIT
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
