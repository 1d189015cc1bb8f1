// Gives a program 300 us, resets the chip if it is still busy, and then idles for a long time.
//
//     +hides   it says nothing of the time-out
`timescale 1ns / 1ps

module time_out_tb;
    reg  [19:0] A = 0;
    reg  [15:0] data = 0;
    reg         OE_n = 1'b1, WE_n = 1'b1, RESET_n = 1'b1;
    wire [15:0] DQ = OE_n ? data : 16'hzzzz;
    tri1        RY_BY_n;

    norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
        .A(A), .DQ(DQ), .CE_n(1'b0), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n), .BYTE_n(1'b1),
        .WP_n(1'b1), .RY_BY_n(RY_BY_n));

    task write(input [19:0] address, input [15:0] value);
        begin
            #100 {A, data} = {address, value};
            #100 WE_n = 1'b0;
            #100 WE_n = 1'b1;
        end
    endtask

    initial begin
        #100 OE_n = 1'b0;
        #100 OE_n = 1'b1;
        write('h555, 'hAA);
        write('h2AA, 'h55);
        write('h555, 'hA0);
        write('h100, 'hBEEF);
        #300_000 if (!RY_BY_n) begin
            RESET_n = 1'b0;
            #30_000 RESET_n = 1'b1;
            if (!$test$plusargs("hides")) $display("the program has timed out");
        end
        #50_000_000 $finish;
    end
endmodule
