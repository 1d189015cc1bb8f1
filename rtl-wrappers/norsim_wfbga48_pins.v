// `make tables` generates this file from pinouts/wfbga48.pins.
// WFBGA48: the SST39VF160xC.
`ifndef NORSIM_WFBGA48_PINS_V
`define NORSIM_WFBGA48_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_wfbga48_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  `NORSIM_TRI0 a2,   // VSS
    input  wire         a3,   // CE#
    input  wire         a4,   // A0
    input  wire         a5,   // A1
    input  wire         a6,   // A2
    inout  wire         b1,   // DQ0
    input  wire         b2,   // OE#
    inout  wire         b3,   // DQ8
    input  wire         b4,   // A5
    input  wire         b5,   // A3
    input  wire         b6,   // A4
    inout  wire         c1,   // DQ1
    inout  wire         c2,   // DQ9
    inout  wire         c3,   // DQ10
    input  wire         c4,   // A18
    input  wire         c5,   // A7
    input  wire         c6,   // A6
    inout  wire         d1,   // DQ2
    input  wire         d2,   // A19
    input  `NORSIM_TRI1 d5,   // WP#
    input  wire         d6,   // A17
    inout  wire         e1,   // DQ3
    input  wire         e6,   // NC
    input  `NORSIM_TRI0 f1,   // VDD
    input  wire         f6,   // NC
    inout  wire         g1,   // DQ12
    input  wire         g6,   // WE#
    inout  wire         h1,   // DQ13
    input  wire         h2,   // NC
    output wire         h5,   // RY/BY#
    input  `NORSIM_TRI1 h6,   // RST#
    inout  wire         j1,   // DQ14
    inout  wire         j2,   // DQ5
    inout  wire         j3,   // DQ4
    input  wire         j4,   // A8
    input  wire         j5,   // A10
    input  wire         j6,   // A9
    inout  wire         k1,   // DQ15
    inout  wire         k2,   // DQ6
    inout  wire         k3,   // DQ11
    input  wire         k4,   // A12
    input  wire         k5,   // A13
    input  wire         k6,   // A11
    input  `NORSIM_TRI0 l1,   // VSS
    inout  wire         l2,   // DQ7
    input  wire         l3,   // A16
    input  wire         l4,   // A15
    input  wire         l5    // A14
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "wfbga48_pins", DQ_BITS = 16;

  wire [19:0] A =
      {d2, c4, d6, l3,
       l4, l5, k5, k4, k6, j5, j6, j4, c5, c6, b4, b6, b5, a6, a5, a4};
  `define NORSIM_DQ_PADS \
      {k1, j1, h1, g1, k3, c3, c2, b3, l2, k2, j2, j3, e1, d1, c1, b1}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RST_n = h6;
  wire RESET_n = RST_n;
  localparam BYTE_n = 1'b1;
  wire WP_n = d5;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = a3;
  wire OE_n = b2;
  wire WE_n = g6;
  wire VCC =
      f1 === 1'b1 &&
      a2 !== 1'b1 && l1 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = h5;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD h5
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
