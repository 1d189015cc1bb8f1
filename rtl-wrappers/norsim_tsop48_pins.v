// `make tables` generates this file from pinouts/tsop48.pins.
// TSOP48: the Am29LV160D, M29EW up to 64 Mbit, MX29LV640E, S29GL models 03 and 04, S29JL064J and
// SST39VF160xC. The M29F160B, uPD29F160L and MBM29F160 (WP# on pin 14) are assumed to match.
`ifndef NORSIM_TSOP48_PINS_V
`define NORSIM_TSOP48_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop48_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A15
    input  wire         p2,   // A14
    input  wire         p3,   // A13
    input  wire         p4,   // A12
    input  wire         p5,   // A11
    input  wire         p6,   // A10
    input  wire         p7,   // A9
    input  wire         p8,   // A8
    input  wire         p9,   // A19
    input  wire         p10,  // A20
    input  wire         p11,  // WE#
    input  `NORSIM_TRI1 p12,  // RESET#
    input  wire         p13,  // A21
    input  `NORSIM_TRI1 p14,  // WP#
    output wire         p15,  // RY/BY#
    input  wire         p16,  // A18
    input  wire         p17,  // A17
    input  wire         p18,  // A7
    input  wire         p19,  // A6
    input  wire         p20,  // A5
    input  wire         p21,  // A4
    input  wire         p22,  // A3
    input  wire         p23,  // A2
    input  wire         p24,  // A1
    input  wire         p25,  // A0
    input  wire         p26,  // CE#
    input  `NORSIM_TRI0 p27,  // VSS
    input  wire         p28,  // OE#
    inout  wire         p29,  // DQ0
    inout  wire         p30,  // DQ8
    inout  wire         p31,  // DQ1
    inout  wire         p32,  // DQ9
    inout  wire         p33,  // DQ2
    inout  wire         p34,  // DQ10
    inout  wire         p35,  // DQ3
    inout  wire         p36,  // DQ11
    input  `NORSIM_TRI0 p37,  // VCC
    inout  wire         p38,  // DQ4
    inout  wire         p39,  // DQ12
    inout  wire         p40,  // DQ5
    inout  wire         p41,  // DQ13
    inout  wire         p42,  // DQ6
    inout  wire         p43,  // DQ14
    inout  wire         p44,  // DQ7
    inout  wire         p45,  // DQ15/A-1
    input  `NORSIM_TRI0 p46,  // VSS
    input  `NORSIM_TRI1 p47,  // BYTE#
    input  wire         p48   // A16
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop48_pins", DQ_BITS = 16;

  wire [21:0] A =
      {p13, p10, p9, p16, p17, p48,
       p1, p2, p3, p4, p5, p6, p7, p8, p18, p19, p20, p21, p22, p23, p24, p25};
  `define NORSIM_DQ_PADS \
      {p45, p43, p41, p39, p36, p34, p32, p30, p44, p42, p40, p38, p35, p33, p31, p29}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p12;
  wire BYTE_n = p47;
  wire WP_n = p14;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p26;
  wire OE_n = p28;
  wire WE_n = p11;
  wire VCC =
      p37 === 1'b1 &&
      p27 !== 1'b1 && p46 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = p15;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD p15
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
