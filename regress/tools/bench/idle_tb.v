// A blank 128 Mbit part that is left alone: for +clocks=N periods of CLK, or through a chip erase
// with +erase. -DEMPTY leaves the part out, and -DLARGEST puts a 1 Gbit part in its place.
`timescale 1ns / 1ps

module tb;
  reg [22:0] A = 0;
  reg [15:0] written = 0;
  reg CE_n = 1, WE_n = 1, CLK = 0;
  wire [15:0] DQ = written;
  tri1 RDY;

`ifdef LARGEST
  norsim_easybga64 #(.PART("MT28GU01GAAA1")) flash (
      .A({3'b0, A}), .DQ(DQ), .CE_n(CE_n), .OE_n(1'b1), .WE_n(WE_n), .ADV_n(1'b0), .CLK(CLK),
      .WAIT(RDY), .RST_n(1'b1), .WP_n(1'b1), .VPP(1'b1));
`elsif EMPTY
`else
  norsim_fbga80 #(.PART("MBM29BS12DH15")) flash (
      .A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(1'b1), .WE_n(WE_n), .AVD_n(1'b0), .CLK(CLK), .RDY(RDY),
      .RESET_n(1'b1), .WP_n(1'b1), .ACC(1'b1));
`endif

  task write(input [22:0] address, input [15:0] data);
    begin
      {A, written, CE_n} = {address, data, 1'b0};
      #20 WE_n = 0;
      #80 WE_n = 1;
      #20 CE_n = 1;
      #50;
    end
  endtask

  task command(input [15:0] code);
    begin
      write('h555, 'hAA);
      write('h2AA, 'h55);
      write('h555, code);
    end
  endtask

  integer clocks;
  initial begin
    if ($value$plusargs("clocks=%d", clocks)) repeat (2 * clocks) #7.5 CLK = !CLK;
    if ($test$plusargs("erase")) begin
      command('h80);
      command('h10);
      CE_n = 0;
      #1000 wait (RDY);
    end
    $display("result %0d", $time);
    $finish;
  end
endmodule
