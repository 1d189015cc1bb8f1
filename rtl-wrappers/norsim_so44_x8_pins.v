// `make tables` generates this file from pinouts/so44_x8.pins.
// SO44: the Am29F016D in package S.
`ifndef NORSIM_SO44_X8_PINS_V
`define NORSIM_SO44_X8_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_so44_x8_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // NC
    input  `NORSIM_TRI1 p2,   // RESET#
    input  wire         p3,   // A11
    input  wire         p4,   // A10
    input  wire         p5,   // A9
    input  wire         p6,   // A8
    input  wire         p7,   // A7
    input  wire         p8,   // A6
    input  wire         p9,   // A5
    input  wire         p10,  // A4
    input  wire         p11,  // NC
    input  wire         p12,  // NC
    input  wire         p13,  // A3
    input  wire         p14,  // A2
    input  wire         p15,  // A1
    input  wire         p16,  // A0
    inout  wire         p17,  // DQ0
    inout  wire         p18,  // DQ1
    inout  wire         p19,  // DQ2
    inout  wire         p20,  // DQ3
    input  `NORSIM_TRI0 p21,  // VSS
    input  `NORSIM_TRI0 p22,  // VSS
    input  `NORSIM_TRI0 p23,  // VCC
    inout  wire         p24,  // DQ4
    inout  wire         p25,  // DQ5
    inout  wire         p26,  // DQ6
    inout  wire         p27,  // DQ7
    output wire         p28,  // RY/BY#
    input  wire         p29,  // OE#
    input  wire         p30,  // WE#
    input  wire         p31,  // NC
    input  wire         p32,  // A20
    input  wire         p33,  // NC
    input  wire         p34,  // NC
    input  wire         p35,  // A19
    input  wire         p36,  // A18
    input  wire         p37,  // A17
    input  wire         p38,  // A16
    input  wire         p39,  // A15
    input  wire         p40,  // A14
    input  wire         p41,  // A13
    input  wire         p42,  // A12
    input  wire         p43,  // CE#
    input  `NORSIM_TRI0 p44   // VCC
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "so44_x8_pins", DQ_BITS = 8;

  wire [20:0] A =
      {p32, p35, p36, p37, p38,
       p39, p40, p41, p42, p3, p4, p5, p6, p7, p8, p9, p10, p13, p14, p15, p16};
  `define NORSIM_DQ_PADS \
      {p27, p26, p25, p24, p20, p19, p18, p17}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p2;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p43;
  wire OE_n = p29;
  wire WE_n = p30;
  wire VCC =
      p23 === 1'b1 && p44 === 1'b1 &&
      p21 !== 1'b1 && p22 !== 1'b1;

  // For the waveform viewer only.
  /* verilator lint_save */
  /* verilator lint_off UNUSED */
  wire RY_BY_n = p28;
  /* verilator lint_restore */

  `include "norsim_timed.vh"
  `define NORSIM_READY_PAD p28
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
