// `make tables` generates this file from pinouts/dip32.pins.
// DIP32 and PLCC32: the SST39SF and the Am29F040B.
`ifndef NORSIM_DIP32_PINS_V
`define NORSIM_DIP32_PINS_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

module norsim_dip32_pins #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = ""
) (
    /* verilator lint_save */
    /* verilator lint_off UNUSED */
    input  wire         p1,   // A18
    input  wire         p2,   // A16
    input  wire         p3,   // A15
    input  wire         p4,   // A12
    input  wire         p5,   // A7
    input  wire         p6,   // A6
    input  wire         p7,   // A5
    input  wire         p8,   // A4
    input  wire         p9,   // A3
    input  wire         p10,  // A2
    input  wire         p11,  // A1
    input  wire         p12,  // A0
    inout  wire         p13,  // DQ0
    inout  wire         p14,  // DQ1
    inout  wire         p15,  // DQ2
    input  `NORSIM_TRI0 p16,  // VSS
    inout  wire         p17,  // DQ3
    inout  wire         p18,  // DQ4
    inout  wire         p19,  // DQ5
    inout  wire         p20,  // DQ6
    inout  wire         p21,  // DQ7
    input  wire         p22,  // CE#
    input  wire         p23,  // A10
    input  wire         p24,  // OE#
    input  wire         p25,  // A11
    input  wire         p26,  // A9
    input  wire         p27,  // A8
    input  wire         p28,  // A13
    input  wire         p29,  // A14
    input  wire         p30,  // A17
    input  wire         p31,  // WE#
    input  `NORSIM_TRI0 p32   // VCC
    /* verilator lint_restore */
);
`ifdef VERILATOR
  timeunit 1ps / 1ps;
`endif

  localparam PACKAGE = "dip32_pins", DQ_BITS = 8;

  wire [18:0] A =
      {p1, p30, p2,
       p3, p29, p28, p4, p25, p23, p26, p27, p5, p6, p7, p8, p9, p10, p11, p12};
  `define NORSIM_DQ_PADS \
      {p21, p20, p19, p18, p17, p15, p14, p13}
  wire [7:0] DQ = `NORSIM_DQ_PADS;
  localparam RESET_n = 1'b1;
  localparam BYTE_n = 1'b1;
  localparam WP_n = 1'b1;
  localparam ACC = 1'b1;
  localparam CLK = 1'b0;
  localparam AVD_n = 1'b1;
  wire CE_n = p22;
  wire OE_n = p24;
  wire WE_n = p31;
  wire VCC =
      p32 === 1'b1 &&
      p16 !== 1'b1;

  `include "norsim_timed.vh"
  `include "norsim_pads.vh"
endmodule

`include "norsim_end.vh"
`endif
