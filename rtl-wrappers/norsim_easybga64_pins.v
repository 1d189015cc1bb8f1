// `make tables` generates this file from pinouts/easybga64.pins.
// Easy BGA: the G18 and the P30, whose datasheet numbers the address lines from A1.
`ifndef NORSIM_EASYBGA64_PINS_V
`define NORSIM_EASYBGA64_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_easybga64_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         a1,   // A0
    input  wire         a2,   // A5
    input  wire         a3,   // A7
    input  `NORSIM_TRI1 a4,   // VPP
    input  wire         a5,   // A12
    input  `NORSIM_TRI0 a6,   // VCC
    input  wire         a7,   // A17
    input  wire         a8,   // A21
    input  wire         b1,   // A1
    input  `NORSIM_TRI0 b2,   // VSS
    input  wire         b3,   // A8
    input  wire         b4,   // CE#
    input  wire         b5,   // A13
    input  wire         b6,   // A24
    input  wire         b7,   // A18
    input  wire         b8,   // A25
    input  wire         c1,   // A2
    input  wire         c2,   // A6
    input  wire         c3,   // A9
    input  wire         c4,   // A11
    input  wire         c5,   // A14
    input  `NORSIM_TRI1 c6,   // WP#
    input  wire         c7,   // A19
    input  wire         c8,   // A20
    input  wire         d1,   // A3
    input  wire         d2,   // A4
    input  wire         d3,   // A10
    input  `NORSIM_TRI1 d4,   // RST#
    input  `NORSIM_TRI0 d5,   // VCCQ
    input  `NORSIM_TRI0 d6,   // VCCQ
    input  wire         d7,   // A15
    input  wire         d8,   // A16
    inout  wire         e1,   // DQ8
    inout  wire         e2,   // DQ1
    inout  wire         e3,   // DQ9
    inout  wire         e4,   // DQ3
    inout  wire         e5,   // DQ4
    input  wire         e6,   // CLK
    inout  wire         e7,   // DQ15
    input  wire         e8,   // RFU
    input  wire         f1,   // RFU
    inout  wire         f2,   // DQ0
    inout  wire         f3,   // DQ10
    inout  wire         f4,   // DQ11
    inout  wire         f5,   // DQ12
    input  wire         f6,   // ADV#
    output wire         f7,   // WAIT
    input  wire         f8,   // OE#
    input  wire         g1,   // A22
    input  wire         g2,   // RFU
    inout  wire         g3,   // DQ2
    input  `NORSIM_TRI0 g4,   // VCCQ
    inout  wire         g5,   // DQ5
    inout  wire         g6,   // DQ6
    inout  wire         g7,   // DQ14
    input  wire         g8,   // WE#
    input  wire         h1,   // RFU
    input  `NORSIM_TRI0 h2,   // VSSQ
    input  `NORSIM_TRI0 h3,   // VCC
    input  `NORSIM_TRI0 h4,   // VSS
    inout  wire         h5,   // DQ13
    input  `NORSIM_TRI0 h6,   // VSSQ
    inout  wire         h7,   // DQ7
    input  wire         h8    // A23
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "easybga64_pins", DQ_BITS = 16;

  wire [25:0] A =
      {b8, b6, h8, g1, a8, c8, c7, b7, a7, d8,
       d7, c5, b5, a5, c4, d3, c3, b3, a3, c2, a2, d2, d1, c1, b1, a1};
  `define NORSIM_DQ_PADS \
      {e7, g7, h5, f5, f4, f3, e3, e1, h7, g6, g5, e5, e4, g3, e2, f2}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RST_n = d4;
  wire RESET_n = RST_n;
  localparam BYTE_n = 1'b1;
  wire WP_n = c6;
  wire VPP = a4;
  wire ACC = VPP;
  wire CLK = e6;
  wire ADV_n = f6;
  wire AVD_n = ADV_n;
  wire CE_n = b4;
  wire OE_n = f8;
  wire WE_n = g8;
  `define NORSIM_HAS_VIO
  reg norsim_lacks_vio;
  wire VCC =
      a6 === 1'b1 && h3 === 1'b1 &&
      b2 !== 1'b1 && h2 !== 1'b1 && h4 !== 1'b1 && h6 !== 1'b1 &&
      (norsim_lacks_vio === 1'b1 || (d5 === 1'b1 && d6 === 1'b1 && g4 === 1'b1));

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire WAIT = f7;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD f7
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
