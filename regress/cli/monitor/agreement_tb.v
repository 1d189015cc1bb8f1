// Plays one line of traffic.hex for each clock, to the model and to a generated monitor alike.
`timescale 1ps / 1ps

module tb;
    parameter PERIOD_PS = 0;
    parameter CLOCKS = 0;
    parameter BYTE_MODE = 0;
    parameter A_MINUS_1 = 0;  // the lowest address line is DQ15

    reg [55:0] traffic [0:CLOCKS-1];
    reg        clk = 1'b0;
    integer    clocks = 0;

    reg [31:0] A = 0;
    reg [15:0] DQ_out = 0;
    reg        rst = 1'b1, sample = 1'b0, DQ_oe = 1'b0;
    reg        CE_n = 1'b1, OE_n = 1'b1, WE_n = 1'b1, RESET_n, AVD_n = 1'b0;

    initial begin
        $readmemh("traffic.hex", traffic);
        RESET_n = traffic[0][1];
    end
    always #(PERIOD_PS / 2) clk = !clk;

    always @(posedge clk) begin
        if (sample) flash.sample;
        if (clocks == CLOCKS) $finish;
        {A, DQ_out, rst, sample, DQ_oe, CE_n, OE_n, WE_n, RESET_n, AVD_n} <= traffic[clocks];
        clocks <= clocks + 1;
    end

    wire [15:0] driven = DQ_oe ? DQ_out : 16'hzzzz;
    always @(DQ_oe) flash.host_drives({{8{DQ_oe && !BYTE_MODE}}, {8{DQ_oe}}});

    norsim_device #(.ADDRESS_BITS(28)) flash (
        .A(A[A_MINUS_1+:28]), .dq_in({A_MINUS_1 ? A[0] : driven[15], driven[14:0]}),
        .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n), .BYTE_n(!BYTE_MODE),
        .AVD_n(AVD_n), .CLK(1'b0)
    );

    // The test writes the monitor's instance, and `broken`, which has a bit for each of its wires.
    wire violation;
    `include "instance.vh"

    reg was_broken = 1'b0;
    always @(posedge clk) begin
        if (broken !== 0) $display("broken %0d %b", clocks - 1, broken);
        if (violation !== was_broken) $fatal(1, "`violation` does not follow the wires");
        was_broken <= broken !== 0;
    end
endmodule
