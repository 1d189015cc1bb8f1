// The host drives DQ as it raises OE#, with the value that it has just read.
`timescale 1ns / 1ps

module tb;
  reg read_n = 1, drive = 0;
  wire [15:0] dq = drive ? 16'hFFFF : 16'hzzzz;

  norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
      .A(20'd0), .DQ(dq), .CE_n(read_n), .OE_n(read_n), .WE_n(1'b1), .RESET_n(1'b1), .BYTE_n(1'b1),
      .WP_n(1'b1), .RY_BY_n());

  initial begin
    #100 read_n = 0;
    #100 read_n = 1;
    if ($test$plusargs("later")) #5;
    drive = 1;
    if ($test$plusargs("declared")) flash.host_drives(16'hFFFF);
    #100 $finish;
  end
endmodule
