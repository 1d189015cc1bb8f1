// `make tables` generates this file from pinouts/tsop56_j3.pins.
// TSOP56: the J3.
`ifndef NORSIM_TSOP56_J3_PINS_V
`define NORSIM_TSOP56_J3_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop56_j3_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A22
    input  wire         p2,   // CE1
    input  wire         p3,   // A21
    input  wire         p4,   // A20
    input  wire         p5,   // A19
    input  wire         p6,   // A18
    input  wire         p7,   // A17
    input  wire         p8,   // A16
    input  `NORSIM_TRI0 p9,   // VCC
    input  wire         p10,  // A15
    input  wire         p11,  // A14
    input  wire         p12,  // A13
    input  wire         p13,  // A12
    input  wire         p14,  // CE0
    input  `NORSIM_TRI1 p15,  // VPEN
    input  `NORSIM_TRI1 p16,  // RP#
    input  wire         p17,  // A11
    input  wire         p18,  // A10
    input  wire         p19,  // A9
    input  wire         p20,  // A8
    input  `NORSIM_TRI0 p21,  // GND
    input  wire         p22,  // A7
    input  wire         p23,  // A6
    input  wire         p24,  // A5
    input  wire         p25,  // A4
    input  wire         p26,  // A3
    input  wire         p27,  // A2
    input  wire         p28,  // A1
    input  wire         p29,  // CE2
    input  wire         p30,  // A23
    input  `NORSIM_TRI1 p31,  // BYTE#
    input  wire         p32,  // A0
    inout  wire         p33,  // DQ0
    inout  wire         p34,  // DQ8
    inout  wire         p35,  // DQ1
    inout  wire         p36,  // DQ9
    input  `NORSIM_TRI0 p37,  // VCC
    inout  wire         p38,  // DQ2
    inout  wire         p39,  // DQ10
    inout  wire         p40,  // DQ3
    inout  wire         p41,  // DQ11
    input  `NORSIM_TRI0 p42,  // GND
    input  `NORSIM_TRI0 p43,  // VCCQ
    inout  wire         p44,  // DQ4
    inout  wire         p45,  // DQ12
    inout  wire         p46,  // DQ5
    inout  wire         p47,  // DQ13
    input  `NORSIM_TRI0 p48,  // GND
    inout  wire         p49,  // DQ6
    inout  wire         p50,  // DQ14
    inout  wire         p51,  // DQ7
    inout  wire         p52,  // DQ15
    output wire         p53,  // STS
    input  wire         p54,  // OE#
    input  wire         p55,  // WE#
    input  wire         p56   // RFU
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop56_j3_pins", DQ_BITS = 16;

  wire [23:0] A =
      {p30, p1, p3, p4, p5, p6, p7, p8,
       p10, p11, p12, p13, p17, p18, p19, p20, p22, p23, p24, p25, p26, p27, p28, p32};
  `define NORSIM_DQ_PADS \
      {p52, p50, p47, p45, p41, p39, p36, p34, p51, p49, p46, p44, p40, p38, p35, p33}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RP_n = p16;
  wire RESET_n = RP_n;
  wire BYTE_n = p31;
  wire VPEN = p15;
  wire WP_n = VPEN;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE2 = p29;
  wire CE1 = p2;
  wire CE0 = p14;
  wire CE_n = CE0;
  wire OE_n = p54;
  wire WE_n = p55;
  `define NORSIM_HAS_VIO
  reg norsim_lacks_vio;
  wire VCC =
      p9 === 1'b1 && p37 === 1'b1 &&
      p21 !== 1'b1 && p42 !== 1'b1 && p48 !== 1'b1 &&
      (norsim_lacks_vio === 1'b1 || (p43 === 1'b1));

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire STS = p53;
  /* verilator lint_restore */

  `define NORSIM_HAS_CE1_CE2
  `include "norsim_timed.vh"
  `undef NORSIM_HAS_CE1_CE2
  `define NORSIM_READY_PAD p53
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
