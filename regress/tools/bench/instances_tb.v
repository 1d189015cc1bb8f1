// INSTANCES blank flashes, each with a data bus of its own, which are read together READS times.
`timescale 1ns / 1ps

module tb;
  parameter INSTANCES = 1, READS = 20;

  reg [19:0] A = 0;
  reg read_n = 1;
  integer result = 0;

  genvar i;
  for (i = 0; i < INSTANCES; i = i + 1) begin : chips
    wire [15:0] DQ;
    norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
        .A(A), .DQ(DQ), .CE_n(read_n), .OE_n(read_n), .WE_n(1'b1), .RESET_n(1'b1), .BYTE_n(1'b1),
        .WP_n(1'b1), .RY_BY_n());
  end

  initial begin
    repeat (READS) begin
      #80 {A, read_n} = {A + 20'd1, 1'b0};
      #80 if (chips[INSTANCES-1].DQ === 16'hFFFF) result = result + 1;
      read_n = 1;
    end
    #80 $display("result %0d", result);
    $finish;
  end
endmodule
