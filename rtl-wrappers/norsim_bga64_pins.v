// `make tables` generates this file from pinouts/bga64.pins.
// 64-ball BGA: the M29EW from 64 Mbit, the MX29GL256F and the x8/x16 S29GL. VIO may be left
// unconnected.
`ifndef NORSIM_BGA64_PINS_V
`define NORSIM_BGA64_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_bga64_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         a1,   // NC
    input  wire         a2,   // A3
    input  wire         a3,   // A7
    output wire         a4,   // RY/BY#
    input  wire         a5,   // WE#
    input  wire         a6,   // A9
    input  wire         a7,   // A13
    input  wire         a8,   // NC
    input  wire         b1,   // A26
    input  wire         b2,   // A4
    input  wire         b3,   // A17
    input  `NORSIM_TRI1 b4,   // WP#/ACC
    input  `NORSIM_TRI1 b5,   // RESET#
    input  wire         b6,   // A8
    input  wire         b7,   // A12
    input  wire         b8,   // A22
    input  wire         c1,   // NC
    input  wire         c2,   // A2
    input  wire         c3,   // A6
    input  wire         c4,   // A18
    input  wire         c5,   // A21
    input  wire         c6,   // A10
    input  wire         c7,   // A14
    input  wire         c8,   // A23
    input  wire         d1,   // NC
    input  wire         d2,   // A1
    input  wire         d3,   // A5
    input  wire         d4,   // A20
    input  wire         d5,   // A19
    input  wire         d6,   // A11
    input  wire         d7,   // A15
    input  `NORSIM_TRI1 d8,   // VIO/NC
    input  wire         e1,   // NC
    input  wire         e2,   // A0
    inout  wire         e3,   // DQ0
    inout  wire         e4,   // DQ2
    inout  wire         e5,   // DQ5
    inout  wire         e6,   // DQ7
    input  wire         e7,   // A16
    input  `NORSIM_TRI0 e8,   // VSS
    input  `NORSIM_TRI1 f1,   // VIO/NC
    input  wire         f2,   // CE#
    inout  wire         f3,   // DQ8
    inout  wire         f4,   // DQ10
    inout  wire         f5,   // DQ12
    inout  wire         f6,   // DQ14
    input  `NORSIM_TRI1 f7,   // BYTE#
    input  wire         f8,   // A24
    input  wire         g1,   // NC
    input  wire         g2,   // OE#
    inout  wire         g3,   // DQ9
    inout  wire         g4,   // DQ11
    input  `NORSIM_TRI0 g5,   // VCC
    inout  wire         g6,   // DQ13
    inout  wire         g7,   // DQ15/A-1
    input  wire         g8,   // A25
    input  wire         h1,   // NC
    input  `NORSIM_TRI0 h2,   // VSS
    inout  wire         h3,   // DQ1
    inout  wire         h4,   // DQ3
    inout  wire         h5,   // DQ4
    inout  wire         h6,   // DQ6
    input  `NORSIM_TRI0 h7,   // VSS
    input  wire         h8    // NC
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "bga64_pins", DQ_BITS = 16;

  wire [26:0] A =
      {b1, g8, f8, c8, b8, c5, d4, d5, c4, b3, e7,
       d7, c7, a7, b7, d6, c6, a6, b6, a3, c3, d3, b2, a2, c2, d2, e2};
  `define NORSIM_DQ_PADS \
      {g7, f6, g6, f5, g4, f4, g3, f3, e6, h6, e5, h5, h4, e4, h3, e3}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = b5;
  wire BYTE_n = f7;
  wire WP_n = b4;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = f2;
  wire OE_n = g2;
  wire WE_n = a5;
  `define NORSIM_HAS_VIO
  reg norsim_lacks_vio;
  wire VCC =
      g5 === 1'b1 &&
      e8 !== 1'b1 && h2 !== 1'b1 && h7 !== 1'b1 &&
      (norsim_lacks_vio === 1'b1 || (d8 !== 1'b0 && f1 !== 1'b0));

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = a4;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD a4
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
