// `make tables` generates this file from pinouts/tsop56.pins.
// TSOP56: the M29EW from 64 Mbit to 1 Gbit, the MX29GL256F, and S29GL models that end in 1 or 2.
`ifndef NORSIM_TSOP56_PINS_V
`define NORSIM_TSOP56_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop56_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A23
    input  wire         p2,   // A22
    input  wire         p3,   // A15
    input  wire         p4,   // A14
    input  wire         p5,   // A13
    input  wire         p6,   // A12
    input  wire         p7,   // A11
    input  wire         p8,   // A10
    input  wire         p9,   // A9
    input  wire         p10,  // A8
    input  wire         p11,  // A19
    input  wire         p12,  // A20
    input  wire         p13,  // WE#
    input  `NORSIM_TRI1 p14,  // RESET#
    input  wire         p15,  // A21
    input  `NORSIM_TRI1 p16,  // WP#/ACC
    output wire         p17,  // RY/BY#
    input  wire         p18,  // A18
    input  wire         p19,  // A17
    input  wire         p20,  // A7
    input  wire         p21,  // A6
    input  wire         p22,  // A5
    input  wire         p23,  // A4
    input  wire         p24,  // A3
    input  wire         p25,  // A2
    input  wire         p26,  // A1
    input  wire         p27,  // NC
    input  wire         p28,  // NC
    input  `NORSIM_TRI0 p29,  // VIO
    input  wire         p30,  // NC
    input  wire         p31,  // A0
    input  wire         p32,  // CE#
    input  `NORSIM_TRI0 p33,  // VSS
    input  wire         p34,  // OE#
    inout  wire         p35,  // DQ0
    inout  wire         p36,  // DQ8
    inout  wire         p37,  // DQ1
    inout  wire         p38,  // DQ9
    inout  wire         p39,  // DQ2
    inout  wire         p40,  // DQ10
    inout  wire         p41,  // DQ3
    inout  wire         p42,  // DQ11
    input  `NORSIM_TRI0 p43,  // VCC
    inout  wire         p44,  // DQ4
    inout  wire         p45,  // DQ12
    inout  wire         p46,  // DQ5
    inout  wire         p47,  // DQ13
    inout  wire         p48,  // DQ6
    inout  wire         p49,  // DQ14
    inout  wire         p50,  // DQ7
    inout  wire         p51,  // DQ15/A-1
    input  `NORSIM_TRI0 p52,  // VSS
    input  `NORSIM_TRI1 p53,  // BYTE#
    input  wire         p54,  // A16
    input  wire         p55,  // A25
    input  wire         p56   // A24
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop56_pins", DQ_BITS = 16;

  wire [25:0] A =
      {p55, p56, p1, p2, p15, p12, p11, p18, p19, p54,
       p3, p4, p5, p6, p7, p8, p9, p10, p20, p21, p22, p23, p24, p25, p26, p31};
  `define NORSIM_DQ_PADS \
      {p51, p49, p47, p45, p42, p40, p38, p36, p50, p48, p46, p44, p41, p39, p37, p35}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p14;
  wire BYTE_n = p53;
  wire WP_n = p16;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p32;
  wire OE_n = p34;
  wire WE_n = p13;
  `define NORSIM_HAS_VIO
  reg norsim_lacks_vio;
  wire VCC =
      p43 === 1'b1 &&
      p33 !== 1'b1 && p52 !== 1'b1 &&
      (norsim_lacks_vio === 1'b1 || (p29 === 1'b1));

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = p17;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD p17
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
