// A G18 with multiplexed address and data, by signal name.
`ifndef NORSIM_EASYBGA64_MUX_V
`define NORSIM_EASYBGA64_MUX_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_easybga64_mux #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    input  wire [25:16] A,
    inout  wire [15:0]  ADQ,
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

  localparam PACKAGE = "easybga64_mux", DQ_BITS = 16;
  localparam BYTE_n = 1'b1, VCC = 1'b1;
  wire AVD_n = ADV_n, RESET_n = RST_n, ACC = VPP;
  wire [25:0] norsim_address = {A, 16'd0};

  `define NORSIM_IS_MULTIPLEXED
  `include "norsim_timed.vh"
  `undef NORSIM_IS_MULTIPLEXED
  `define NORSIM_DQ_PADS ADQ
  `define NORSIM_READY_PAD WAIT
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
