// `make tables` generates this file from pinouts/fbga56.pins.
// FBGA56, in word mode only: the MX29GL256F. VIO may be left unconnected.
`ifndef NORSIM_FBGA56_PINS_V
`define NORSIM_FBGA56_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_fbga56_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         a2,   // A7
    input  wire         a3,   // NC
    input  `NORSIM_TRI1 a4,   // WP#/ACC
    input  wire         a5,   // WE#
    input  wire         a6,   // A8
    input  wire         a7,   // A11
    input  wire         b1,   // A3
    input  wire         b2,   // A6
    input  wire         b3,   // NC
    input  `NORSIM_TRI1 b4,   // RESET#
    input  wire         b5,   // A23
    input  wire         b6,   // A19
    input  wire         b7,   // A12
    input  wire         b8,   // A15
    input  wire         c1,   // A2
    input  wire         c2,   // A5
    input  wire         c3,   // A18
    output wire         c4,   // RY/BY#
    input  wire         c5,   // A20
    input  wire         c6,   // A9
    input  wire         c7,   // A13
    input  wire         c8,   // A21
    input  wire         d1,   // A1
    input  wire         d2,   // A4
    input  wire         d3,   // A17
    input  wire         d6,   // A10
    input  wire         d7,   // A14
    input  wire         d8,   // A22
    input  wire         e1,   // A0
    input  `NORSIM_TRI0 e2,   // VSS
    inout  wire         e3,   // DQ1
    inout  wire         e6,   // DQ6
    input  wire         e7,   // NC
    input  wire         e8,   // A16
    input  wire         f1,   // CE#
    input  wire         f2,   // OE#
    inout  wire         f3,   // DQ9
    inout  wire         f4,   // DQ3
    inout  wire         f5,   // DQ4
    inout  wire         f6,   // DQ13
    inout  wire         f7,   // DQ15
    input  wire         f8,   // NC
    input  wire         g1,   // NC
    inout  wire         g2,   // DQ0
    inout  wire         g3,   // DQ10
    input  `NORSIM_TRI0 g4,   // VCC
    input  `NORSIM_TRI1 g5,   // VIO/NC
    inout  wire         g6,   // DQ12
    inout  wire         g7,   // DQ7
    input  `NORSIM_TRI0 g8,   // VSS
    inout  wire         h2,   // DQ8
    inout  wire         h3,   // DQ2
    inout  wire         h4,   // DQ11
    input  wire         h5,   // NC
    inout  wire         h6,   // DQ5
    inout  wire         h7    // DQ14
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "fbga56_pins", DQ_BITS = 16;

  wire [23:0] A =
      {b5, d8, c8, c5, b6, c3, d3, e8,
       b8, d7, c7, b7, a7, d6, c6, a6, a2, b2, c2, d2, b1, c1, d1, e1};
  `define NORSIM_DQ_PADS \
      {f7, h7, f6, g6, h4, g3, f3, h2, g7, e6, h6, f5, f4, h3, e3, g2}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = b4;
  localparam BYTE_n = 1'b1;
  wire WP_n = a4;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = f1;
  wire OE_n = f2;
  wire WE_n = a5;
  `define NORSIM_HAS_VIO
  reg norsim_lacks_vio;
  wire VCC =
      g4 === 1'b1 &&
      e2 !== 1'b1 && g8 !== 1'b1 &&
      (norsim_lacks_vio === 1'b1 || (g5 !== 1'b0));

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = c4;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD c4
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
