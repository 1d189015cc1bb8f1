// `make tables` generates this file from pinouts/fbga48.pins.
// FBGA48: the MBM29LV017.
`ifndef NORSIM_FBGA48_PINS_V
`define NORSIM_FBGA48_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_fbga48_pins #(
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
    input  wire         a6,   // A14
    input  wire         b1,   // A4
    input  wire         b2,   // A18
    input  wire         b3,   // NC
    input  `NORSIM_TRI1 b4,   // RESET#
    input  wire         b5,   // A8
    input  wire         b6,   // A13
    input  wire         c1,   // A2
    input  wire         c2,   // A6
    input  wire         c3,   // NC
    input  wire         c4,   // NC
    input  wire         c5,   // A11
    input  wire         c6,   // A15
    input  wire         d1,   // A1
    input  wire         d2,   // A5
    input  wire         d3,   // NC
    input  wire         d4,   // NC
    input  wire         d5,   // A12
    input  wire         d6,   // A16
    input  wire         e1,   // A0
    inout  wire         e2,   // DQ0
    inout  wire         e3,   // DQ2
    inout  wire         e4,   // DQ5
    input  wire         e5,   // A19
    input  wire         e6,   // A17
    input  wire         f1,   // CE#
    input  wire         f2,   // NC
    inout  wire         f3,   // DQ3
    input  wire         f4,   // NC
    input  wire         f5,   // A10
    input  wire         f6,   // NC
    input  wire         g1,   // OE#
    input  wire         g2,   // NC
    input  `NORSIM_TRI0 g3,   // VCC
    input  `NORSIM_TRI0 g4,   // VCC
    inout  wire         g5,   // DQ6
    input  wire         g6,   // A20
    input  `NORSIM_TRI0 h1,   // VSS
    inout  wire         h2,   // DQ1
    input  wire         h3,   // NC
    inout  wire         h4,   // DQ4
    inout  wire         h5,   // DQ7
    input  `NORSIM_TRI0 h6    // VSS
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "fbga48_pins", DQ_BITS = 8;

  wire [20:0] A =
      {g6, e5, b2, e6, d6,
       c6, a6, b6, d5, c5, f5, a5, b5, a2, c2, d2, b1, a1, c1, d1, e1};
  `define NORSIM_DQ_PADS \
      {h5, g5, e4, h4, f3, e3, h2, e2}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = b4;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = f1;
  wire OE_n = g1;
  wire WE_n = a4;
  wire VCC =
      g3 === 1'b1 && g4 === 1'b1 &&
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
