// `make tables` generates this file from pinouts/tsop32.pins.
// TSOP32: the SST39SF and the Am29F040B.
`ifndef NORSIM_TSOP32_PINS_V
`define NORSIM_TSOP32_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_tsop32_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A11
    input  wire         p2,   // A9
    input  wire         p3,   // A8
    input  wire         p4,   // A13
    input  wire         p5,   // A14
    input  wire         p6,   // A17
    input  wire         p7,   // WE#
    input  `NORSIM_TRI0 p8,   // VCC
    input  wire         p9,   // A18
    input  wire         p10,  // A16
    input  wire         p11,  // A15
    input  wire         p12,  // A12
    input  wire         p13,  // A7
    input  wire         p14,  // A6
    input  wire         p15,  // A5
    input  wire         p16,  // A4
    input  wire         p17,  // A3
    input  wire         p18,  // A2
    input  wire         p19,  // A1
    input  wire         p20,  // A0
    inout  wire         p21,  // DQ0
    inout  wire         p22,  // DQ1
    inout  wire         p23,  // DQ2
    input  `NORSIM_TRI0 p24,  // VSS
    inout  wire         p25,  // DQ3
    inout  wire         p26,  // DQ4
    inout  wire         p27,  // DQ5
    inout  wire         p28,  // DQ6
    inout  wire         p29,  // DQ7
    input  wire         p30,  // CE#
    input  wire         p31,  // A10
    input  wire         p32   // OE#
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "tsop32_pins", DQ_BITS = 8;

  wire [18:0] A =
      {p9, p6, p10,
       p11, p5, p4, p12, p1, p31, p2, p3, p13, p14, p15, p16, p17, p18, p19, p20};
  `define NORSIM_DQ_PADS \
      {p29, p28, p27, p26, p25, p23, p22, p21}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  localparam RESET_n = 1'b1;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p30;
  wire OE_n = p32;
  wire WE_n = p7;
  wire VCC =
      p8 === 1'b1 &&
      p24 !== 1'b1;

  `include "norsim_timed.vh"
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
