// `make tables` generates this file from pinouts/fbga48_x16.pins.
// FBGA48: the Am29LV160D, M29EW up to 64 Mbit, MX29LV640E, S29GL models 03 and 04, S29JL064J and
// SST39VF160xC.
`ifndef NORSIM_FBGA48_X16_PINS_V
`define NORSIM_FBGA48_X16_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_fbga48_x16_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         a1,   // A3
    input  wire         a2,   // A7
    output wire         a3,   // RY/BY#
    input  wire         a4,   // WE#
    input  wire         a5,   // A9
    input  wire         a6,   // A13
    input  wire         b1,   // A4
    input  wire         b2,   // A17
    input  `NORSIM_TRI1 b3,   // WP#/ACC
    input  `NORSIM_TRI1 b4,   // RESET#
    input  wire         b5,   // A8
    input  wire         b6,   // A12
    input  wire         c1,   // A2
    input  wire         c2,   // A6
    input  wire         c3,   // A18
    input  wire         c4,   // A21
    input  wire         c5,   // A10
    input  wire         c6,   // A14
    input  wire         d1,   // A1
    input  wire         d2,   // A5
    input  wire         d3,   // A20
    input  wire         d4,   // A19
    input  wire         d5,   // A11
    input  wire         d6,   // A15
    input  wire         e1,   // A0
    inout  wire         e2,   // DQ0
    inout  wire         e3,   // DQ2
    inout  wire         e4,   // DQ5
    inout  wire         e5,   // DQ7
    input  wire         e6,   // A16
    input  wire         f1,   // CE#
    inout  wire         f2,   // DQ8
    inout  wire         f3,   // DQ10
    inout  wire         f4,   // DQ12
    inout  wire         f5,   // DQ14
    input  `NORSIM_TRI1 f6,   // BYTE#
    input  wire         g1,   // OE#
    inout  wire         g2,   // DQ9
    inout  wire         g3,   // DQ11
    input  `NORSIM_TRI0 g4,   // VCC
    inout  wire         g5,   // DQ13
    inout  wire         g6,   // DQ15/A-1
    input  `NORSIM_TRI0 h1,   // VSS
    inout  wire         h2,   // DQ1
    inout  wire         h3,   // DQ3
    inout  wire         h4,   // DQ4
    inout  wire         h5,   // DQ6
    input  `NORSIM_TRI0 h6    // VSS
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "fbga48_x16_pins", DQ_BITS = 16;

  wire [21:0] A =
      {c4, d3, d4, c3, b2, e6,
       d6, c6, a6, b6, d5, c5, a5, b5, a2, c2, d2, b1, a1, c1, d1, e1};
  `define NORSIM_DQ_PADS \
      {g6, f5, g5, f4, g3, f3, g2, f2, e5, h5, e4, h4, h3, e3, h2, e2}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = b4;
  wire BYTE_n = f6;
  wire WP_n = b3;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = f1;
  wire OE_n = g1;
  wire WE_n = a4;
  wire VCC =
      g4 === 1'b1 &&
      h1 !== 1'b1 && h6 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = a3;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD a3
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
