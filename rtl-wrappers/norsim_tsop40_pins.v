// `make tables` generates this file from pinouts/tsop40.pins.
// TSOP40: the MBM29LV017. The JEDEC pinout for 3 V parts is assumed, with A20 on pin 38.
`ifndef NORSIM_TSOP40_PINS_V
`define NORSIM_TSOP40_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop40_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A16
    input  wire         p2,   // A15
    input  wire         p3,   // A14
    input  wire         p4,   // A13
    input  wire         p5,   // A12
    input  wire         p6,   // A11
    input  wire         p7,   // A9
    input  wire         p8,   // A8
    input  wire         p9,   // WE#
    input  `NORSIM_TRI1 p10,  // RESET#
    input  wire         p11,  // NC
    output wire         p12,  // RY/BY#
    input  wire         p13,  // A18
    input  wire         p14,  // A7
    input  wire         p15,  // A6
    input  wire         p16,  // A5
    input  wire         p17,  // A4
    input  wire         p18,  // A3
    input  wire         p19,  // A2
    input  wire         p20,  // A1
    input  wire         p21,  // A0
    input  wire         p22,  // CE#
    input  `NORSIM_TRI0 p23,  // VSS
    input  wire         p24,  // OE#
    inout  wire         p25,  // DQ0
    inout  wire         p26,  // DQ1
    inout  wire         p27,  // DQ2
    inout  wire         p28,  // DQ3
    input  wire         p29,  // NC
    input  `NORSIM_TRI0 p30,  // VCC
    input  `NORSIM_TRI0 p31,  // VCC
    inout  wire         p32,  // DQ4
    inout  wire         p33,  // DQ5
    inout  wire         p34,  // DQ6
    inout  wire         p35,  // DQ7
    input  wire         p36,  // A10
    input  wire         p37,  // A19
    input  wire         p38,  // A20
    input  `NORSIM_TRI0 p39,  // VSS
    input  wire         p40   // A17
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop40_pins", DQ_BITS = 8;

  wire [20:0] A =
      {p38, p37, p13, p40, p1,
       p2, p3, p4, p5, p6, p36, p7, p8, p14, p15, p16, p17, p18, p19, p20, p21};
  `define NORSIM_DQ_PADS \
      {p35, p34, p33, p32, p28, p27, p26, p25}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p10;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p22;
  wire OE_n = p24;
  wire WE_n = p9;
  wire VCC =
      p30 === 1'b1 && p31 === 1'b1 &&
      p23 !== 1'b1 && p39 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = p12;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD p12
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
