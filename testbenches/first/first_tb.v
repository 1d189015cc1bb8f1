`timescale 1ns / 1ps

module first_tb;
    wire [19:0] A;
    wire [15:0] DQ;
    wire        CE_n, OE_n, WE_n;
    reg  [15:0] data;

    nor_bfm host (.A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n));

    norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
        .A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n),
        .RESET_n(1'b1), .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n()
    );

    always @(host.driven) flash.host_drives(host.driven);
    always @(host.captured) flash.sample;

    initial begin
        host.program_word('h100, 'hBEEF);
        if (!host.ok) $fatal(1, "the program failed");
        host.read('h100, data);
        $display("read %h", data);
        $finish;
    end
endmodule
