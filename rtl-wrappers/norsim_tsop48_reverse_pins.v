// `make tables` generates this file from pinouts/tsop48_reverse.pins.
// Reverse TSOP48: the Am29LV160D in package F.
`ifndef NORSIM_TSOP48_REVERSE_PINS_V
`define NORSIM_TSOP48_REVERSE_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop48_reverse_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A16
    input  `NORSIM_TRI1 p2,   // BYTE#
    input  `NORSIM_TRI0 p3,   // VSS
    inout  wire         p4,   // DQ15/A-1
    inout  wire         p5,   // DQ7
    inout  wire         p6,   // DQ14
    inout  wire         p7,   // DQ6
    inout  wire         p8,   // DQ13
    inout  wire         p9,   // DQ5
    inout  wire         p10,  // DQ12
    inout  wire         p11,  // DQ4
    input  `NORSIM_TRI0 p12,  // VCC
    inout  wire         p13,  // DQ11
    inout  wire         p14,  // DQ3
    inout  wire         p15,  // DQ10
    inout  wire         p16,  // DQ2
    inout  wire         p17,  // DQ9
    inout  wire         p18,  // DQ1
    inout  wire         p19,  // DQ8
    inout  wire         p20,  // DQ0
    input  wire         p21,  // OE#
    input  `NORSIM_TRI0 p22,  // VSS
    input  wire         p23,  // CE#
    input  wire         p24,  // A0
    input  wire         p25,  // A1
    input  wire         p26,  // A2
    input  wire         p27,  // A3
    input  wire         p28,  // A4
    input  wire         p29,  // A5
    input  wire         p30,  // A6
    input  wire         p31,  // A7
    input  wire         p32,  // A17
    input  wire         p33,  // A18
    output wire         p34,  // RY/BY#
    input  wire         p35,  // NC
    input  wire         p36,  // NC
    input  `NORSIM_TRI1 p37,  // RESET#
    input  wire         p38,  // WE#
    input  wire         p39,  // NC
    input  wire         p40,  // A19
    input  wire         p41,  // A8
    input  wire         p42,  // A9
    input  wire         p43,  // A10
    input  wire         p44,  // A11
    input  wire         p45,  // A12
    input  wire         p46,  // A13
    input  wire         p47,  // A14
    input  wire         p48   // A15
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop48_reverse_pins", DQ_BITS = 16;

  wire [19:0] A =
      {p40, p33, p32, p1,
       p48, p47, p46, p45, p44, p43, p42, p41, p31, p30, p29, p28, p27, p26, p25, p24};
  `define NORSIM_DQ_PADS \
      {p4, p6, p8, p10, p13, p15, p17, p19, p5, p7, p9, p11, p14, p16, p18, p20}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p37;
  wire BYTE_n = p2;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p23;
  wire OE_n = p21;
  wire WE_n = p38;
  wire VCC =
      p12 === 1'b1 &&
      p3 !== 1'b1 && p22 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = p34;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD p34
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
