// `make tables` generates this file from pinouts/tsop32_reverse.pins.
// Reverse TSOP32: the Am29F040B in package F.
`ifndef NORSIM_TSOP32_REVERSE_PINS_V
`define NORSIM_TSOP32_REVERSE_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop32_reverse_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // OE#
    input  wire         p2,   // A10
    input  wire         p3,   // CE#
    inout  wire         p4,   // DQ7
    inout  wire         p5,   // DQ6
    inout  wire         p6,   // DQ5
    inout  wire         p7,   // DQ4
    inout  wire         p8,   // DQ3
    input  `NORSIM_TRI0 p9,   // VSS
    inout  wire         p10,  // DQ2
    inout  wire         p11,  // DQ1
    inout  wire         p12,  // DQ0
    input  wire         p13,  // A0
    input  wire         p14,  // A1
    input  wire         p15,  // A2
    input  wire         p16,  // A3
    input  wire         p17,  // A4
    input  wire         p18,  // A5
    input  wire         p19,  // A6
    input  wire         p20,  // A7
    input  wire         p21,  // A12
    input  wire         p22,  // A15
    input  wire         p23,  // A16
    input  wire         p24,  // A18
    input  `NORSIM_TRI0 p25,  // VCC
    input  wire         p26,  // WE#
    input  wire         p27,  // A17
    input  wire         p28,  // A14
    input  wire         p29,  // A13
    input  wire         p30,  // A8
    input  wire         p31,  // A9
    input  wire         p32   // A11
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop32_reverse_pins", DQ_BITS = 8;

  wire [18:0] A =
      {p24, p27, p23,
       p22, p28, p29, p21, p32, p2, p31, p30, p20, p19, p18, p17, p16, p15, p14, p13};
  `define NORSIM_DQ_PADS \
      {p4, p5, p6, p7, p8, p10, p11, p12}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  localparam RESET_n = 1'b1;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p3;
  wire OE_n = p1;
  wire WE_n = p26;
  wire VCC =
      p25 === 1'b1 &&
      p9 !== 1'b1;

  `include "norsim_timed.vh"
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
