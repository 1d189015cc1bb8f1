// Fetches one word from a preloaded flash, in 70 ns.
`timescale 1ns / 1ps

module rom_tb;
    reg         select_n = 1'b1;
    wire [15:0] DQ;

    norsim_tsop48 #(.PART("MBM29F160TE70"), .IMAGE("rom.mem")) flash (
        .A(20'h0), .DQ(DQ), .CE_n(select_n), .OE_n(select_n), .WE_n(1'b1),
        .RESET_n(1'b1), .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n()
    );

    initial begin
        #100 select_n = 1'b0;
        #70 flash.sample;
        $display("fetched %h", DQ);
        select_n = 1'b1;
        #100 $finish;
    end
endmodule
