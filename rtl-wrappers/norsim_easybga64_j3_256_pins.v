// `make tables` generates this file from pinouts/easybga64_j3_256.pins.
// Easy BGA: the 28F256J3D.
`ifndef NORSIM_EASYBGA64_J3_256_PINS_V
`define NORSIM_EASYBGA64_J3_256_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_easybga64_j3_256_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         a1,   // A1
    input  wire         a2,   // A6
    input  wire         a3,   // A8
    input  `NORSIM_TRI1 a4,   // VPEN
    input  wire         a5,   // A13
    input  `NORSIM_TRI0 a6,   // VCC
    input  wire         a7,   // A18
    input  wire         a8,   // A22
    input  wire         b1,   // A2
    input  `NORSIM_TRI0 b2,   // VSS
    input  wire         b3,   // A9
    input  wire         b4,   // CE#
    input  wire         b5,   // A14
    input  wire         b6,   // RFU
    input  wire         b7,   // A19
    input  wire         b8,   // NC
    input  wire         c1,   // A3
    input  wire         c2,   // A7
    input  wire         c3,   // A10
    input  wire         c4,   // A12
    input  wire         c5,   // A15
    input  wire         c6,   // RFU
    input  wire         c7,   // A20
    input  wire         c8,   // A21
    input  wire         d1,   // A4
    input  wire         d2,   // A5
    input  wire         d3,   // A11
    input  `NORSIM_TRI1 d4,   // RP#
    input  wire         d5,   // RFU
    input  wire         d6,   // RFU
    input  wire         d7,   // A16
    input  wire         d8,   // A17
    inout  wire         e1,   // DQ8
    inout  wire         e2,   // DQ1
    inout  wire         e3,   // DQ9
    inout  wire         e4,   // DQ3
    inout  wire         e5,   // DQ4
    input  wire         e6,   // RFU
    inout  wire         e7,   // DQ15
    output wire         e8,   // STS
    input  `NORSIM_TRI1 f1,   // BYTE#
    inout  wire         f2,   // DQ0
    inout  wire         f3,   // DQ10
    inout  wire         f4,   // DQ11
    inout  wire         f5,   // DQ12
    input  wire         f6,   // RFU
    input  wire         f7,   // RFU
    input  wire         f8,   // OE#
    input  wire         g1,   // A23
    input  wire         g2,   // A0
    inout  wire         g3,   // DQ2
    input  `NORSIM_TRI0 g4,   // VCCQ
    inout  wire         g5,   // DQ5
    inout  wire         g6,   // DQ6
    inout  wire         g7,   // DQ14
    input  wire         g8,   // WE#
    input  wire         h1,   // NC
    input  wire         h2,   // RFU
    input  `NORSIM_TRI0 h3,   // VCC
    input  `NORSIM_TRI0 h4,   // VSS
    inout  wire         h5,   // DQ13
    input  `NORSIM_TRI0 h6,   // VSS
    inout  wire         h7,   // DQ7
    input  wire         h8    // A24
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "easybga64_j3_256_pins", DQ_BITS = 16;

  wire [24:0] A =
      {h8, g1, a8, c8, c7, b7, a7, d8, d7,
       c5, b5, a5, c4, d3, c3, b3, a3, c2, a2, d2, d1, c1, b1, a1, g2};
  `define NORSIM_DQ_PADS \
      {e7, g7, h5, f5, f4, f3, e3, e1, h7, g6, g5, e5, e4, g3, e2, f2}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RP_n = d4;
  wire RESET_n = RP_n;
  wire BYTE_n = f1;
  wire VPEN = a4;
  wire WP_n = VPEN;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = b4;
  wire OE_n = f8;
  wire WE_n = g8;
  `define NORSIM_HAS_VIO
  reg norsim_lacks_vio;
  wire VCC =
      a6 === 1'b1 && h3 === 1'b1 &&
      b2 !== 1'b1 && h4 !== 1'b1 && h6 !== 1'b1 &&
      (norsim_lacks_vio === 1'b1 || (g4 === 1'b1));

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire STS = e8;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD e8
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
