// `make tables` generates this file from pinouts/so44.pins.
// SO44, without RY/BY#: the Am29LV160D in package S.
`ifndef NORSIM_SO44_PINS_V
`define NORSIM_SO44_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_so44_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  `NORSIM_TRI1 p1,   // RESET#
    input  wire         p2,   // A18
    input  wire         p3,   // A17
    input  wire         p4,   // A7
    input  wire         p5,   // A6
    input  wire         p6,   // A5
    input  wire         p7,   // A4
    input  wire         p8,   // A3
    input  wire         p9,   // A2
    input  wire         p10,  // A1
    input  wire         p11,  // A0
    input  wire         p12,  // CE#
    input  `NORSIM_TRI0 p13,  // VSS
    input  wire         p14,  // OE#
    inout  wire         p15,  // DQ0
    inout  wire         p16,  // DQ8
    inout  wire         p17,  // DQ1
    inout  wire         p18,  // DQ9
    inout  wire         p19,  // DQ2
    inout  wire         p20,  // DQ10
    inout  wire         p21,  // DQ3
    inout  wire         p22,  // DQ11
    input  `NORSIM_TRI0 p23,  // VCC
    inout  wire         p24,  // DQ4
    inout  wire         p25,  // DQ12
    inout  wire         p26,  // DQ5
    inout  wire         p27,  // DQ13
    inout  wire         p28,  // DQ6
    inout  wire         p29,  // DQ14
    inout  wire         p30,  // DQ7
    inout  wire         p31,  // DQ15/A-1
    input  `NORSIM_TRI0 p32,  // VSS
    input  `NORSIM_TRI1 p33,  // BYTE#
    input  wire         p34,  // A16
    input  wire         p35,  // A15
    input  wire         p36,  // A14
    input  wire         p37,  // A13
    input  wire         p38,  // A12
    input  wire         p39,  // A11
    input  wire         p40,  // A10
    input  wire         p41,  // A9
    input  wire         p42,  // A8
    input  wire         p43,  // A19
    input  wire         p44   // WE#
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "so44_pins", DQ_BITS = 16;

  wire [19:0] A =
      {p43, p2, p3, p34,
       p35, p36, p37, p38, p39, p40, p41, p42, p4, p5, p6, p7, p8, p9, p10, p11};
  `define NORSIM_DQ_PADS \
      {p31, p29, p27, p25, p22, p20, p18, p16, p30, p28, p26, p24, p21, p19, p17, p15}
  wire [15:0] DQ = `NORSIM_DQ_PADS;
  wire RESET_n = p1;
  wire BYTE_n = p33;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p12;
  wire OE_n = p14;
  wire WE_n = p44;
  wire VCC =
      p23 === 1'b1 &&
      p13 !== 1'b1 && p32 !== 1'b1;

  `include "norsim_timed.vh"
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
