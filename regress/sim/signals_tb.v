// For test_signals.py: programs a byte, prints "running", and then hangs in the way that a plusarg
// names. Unless it spins or ticks, it finishes once there is a file called go.
`timescale 1ns / 1ps

module tb;
  reg read_n = 1;
  wire [7:0] DQ;
  norsim_dip32 #(.PART("SST39SF040-70")) flash (
      .A(19'd0), .DQ(DQ), .CE_n(read_n), .OE_n(read_n), .WE_n(1'b1));

  integer go = 0;
  initial begin
    flash.poke8(0, 8'h12);
    #100 $display("running");
    $fflush;
    while ($test$plusargs("spin")) go = 0;
    if ($test$plusargs("tick")) forever #1;
    while (go == 0) begin
      if ($test$plusargs("read")) read_n = 0;
      go = $fopen("go", "r");
      #200 read_n = 1;
      #100;
    end
    $finish;
  end
endmodule
