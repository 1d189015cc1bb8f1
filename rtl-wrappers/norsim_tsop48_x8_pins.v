// `make tables` generates this file from pinouts/tsop48_x8.pins.
// TSOP48: the Am29F016D in package E.
`ifndef NORSIM_TSOP48_X8_PINS_V
`define NORSIM_TSOP48_X8_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop48_x8_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // NC
    input  wire         p2,   // NC
    input  wire         p3,   // A19
    input  wire         p4,   // A18
    input  wire         p5,   // A17
    input  wire         p6,   // A16
    input  wire         p7,   // A15
    input  wire         p8,   // A14
    input  wire         p9,   // A13
    input  wire         p10,  // A12
    input  wire         p11,  // CE#
    input  `NORSIM_TRI0 p12,  // VCC
    input  wire         p13,  // NC
    input  `NORSIM_TRI1 p14,  // RESET#
    input  wire         p15,  // A11
    input  wire         p16,  // A10
    input  wire         p17,  // A9
    input  wire         p18,  // A8
    input  wire         p19,  // A7
    input  wire         p20,  // A6
    input  wire         p21,  // A5
    input  wire         p22,  // A4
    input  wire         p23,  // NC
    input  wire         p24,  // NC
    input  wire         p25,  // NC
    input  wire         p26,  // NC
    input  wire         p27,  // A3
    input  wire         p28,  // A2
    input  wire         p29,  // A1
    input  wire         p30,  // A0
    inout  wire         p31,  // DQ0
    inout  wire         p32,  // DQ1
    inout  wire         p33,  // DQ2
    inout  wire         p34,  // DQ3
    input  `NORSIM_TRI0 p35,  // VSS
    input  `NORSIM_TRI0 p36,  // VSS
    input  `NORSIM_TRI0 p37,  // VCC
    inout  wire         p38,  // DQ4
    inout  wire         p39,  // DQ5
    inout  wire         p40,  // DQ6
    inout  wire         p41,  // DQ7
    output wire         p42,  // RY/BY#
    input  wire         p43,  // OE#
    input  wire         p44,  // WE#
    input  wire         p45,  // NC
    input  wire         p46,  // A20
    input  wire         p47,  // NC
    input  wire         p48   // NC
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop48_x8_pins", DQ_BITS = 8;

  wire [20:0] A =
      {p46, p3, p4, p5, p6,
       p7, p8, p9, p10, p15, p16, p17, p18, p19, p20, p21, p22, p27, p28, p29, p30};
  `define NORSIM_DQ_PADS \
      {p41, p40, p39, p38, p34, p33, p32, p31}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p14;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p11;
  wire OE_n = p43;
  wire WE_n = p44;
  wire VCC =
      p12 === 1'b1 && p37 === 1'b1 &&
      p35 !== 1'b1 && p36 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = p42;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD p42
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
