// nor_wait_reader streams from a G18 at 100 MHz: short and long bursts from every word of a word
// line, and one across two partitions. The flash's scoreboard checks each word. +follow_wait=0 shows
// what ignoring WAIT does, +period_ps=N changes the clock, and +waves=FILE dumps the run.
`timescale 1ns / 1ps

module g18_tb;
    parameter        MULTIPLEXED   = 0;
    parameter [15:0] CONFIGURATION = 16'h5007;

    localparam OPTIONS = "strict=yes fill=pattern time_limit=1ms";

    integer period_ps;
    reg     clk = 1'b0, rst = 1'b1, follow_wait;

    initial begin
        if (!$value$plusargs("period_ps=%d", period_ps)) period_ps = 10000;
        if (!$value$plusargs("follow_wait=%d", follow_wait)) follow_wait = 1'b1;
        /* verilator lint_off ZERODLY */
        forever #(period_ps / 2000.0) clk = !clk;
        /* verilator lint_on ZERODLY */
    end

    reg         start = 1'b0;
    reg  [25:0] address;
    reg  [15:0] words;
    wire        idle, data_valid;
    wire [15:0] data;

    wire [25:0] A;
    wire [15:0] DQ, dq_out;
    wire        dq_oe, CLK, CE_n, OE_n, WE_n, ADV_n, RST_n, capture;
    tri1        WAIT;

    assign DQ = dq_oe ? dq_out : 16'hzzzz;

    nor_wait_reader #(.CONFIGURATION(CONFIGURATION), .MULTIPLEXED(MULTIPLEXED)) reader (
        .clk(clk), .rst(rst), .follow_wait(follow_wait), .idle(idle), .start(start),
        .address(address), .words(words), .data(data), .data_valid(data_valid),
        .flash_clk(CLK), .flash_a(A), .flash_dq_o(dq_out), .flash_dq_oe(dq_oe), .flash_dq_i(DQ),
        .flash_ce_n(CE_n), .flash_oe_n(OE_n), .flash_we_n(WE_n), .flash_adv_n(ADV_n),
        .flash_rst_n(RST_n), .flash_wait(WAIT), .flash_capture(capture)
    );

    generate
        if (MULTIPLEXED != 0) begin : board
            norsim_easybga64_mux #(.PART("MT28GU256AAA2EGC-0SIT"), .OPTIONS(OPTIONS)) flash (
                .A(A[25:16]), .ADQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .ADV_n(ADV_n),
                .CLK(CLK), .WAIT(WAIT), .RST_n(RST_n), .WP_n(1'b1), .VPP(1'b1)
            );
        end else begin : board
            norsim_easybga64 #(.PART("MT28GU256AAA1EGC-0SIT"), .OPTIONS(OPTIONS)) flash (
                .A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .ADV_n(ADV_n),
                .CLK(CLK), .WAIT(WAIT), .RST_n(RST_n), .WP_n(1'b1), .VPP(1'b1)
            );
        end
    endgenerate

    always @(negedge clk) if (capture) board.flash.sample;
    always @(dq_oe) board.flash.host_drives({16{dq_oe}});

    integer asked = 0, delivered = 0;
    reg [31:0] next_address;

    always @(posedge clk)
        if (start) begin
            next_address <= {6'd0, address};
        end else if (data_valid) begin
            board.flash.check16(next_address, data);
            next_address <= next_address + 1;
            delivered    <= delivered + 1;
        end

    task stream(input [25:0] first, input [15:0] count);
        begin
            while (!idle) @(negedge clk);
            {start, address, words} = {1'b1, first, count};
            asked = asked + {16'd0, count};
            @(negedge clk) start = 1'b0;
            while (!idle) @(negedge clk);
        end
    endtask

    reg [8*1024-1:0] waves;
    reg [25:0]       offset;

    initial begin
        if ($value$plusargs("waves=%s", waves)) begin
            $dumpfile(waves);
            $dumpvars(0, g18_tb);
        end
        repeat (2) @(negedge clk);
        rst = 1'b0;
        for (offset = 0; offset < 16; offset = offset + 1) begin
            stream(26'h012340 + offset, 1);
            stream(26'h2A5A00 + offset, 40);
        end
        stream(26'h1FFF85, 256);
        $display("streamed %0d words", delivered);
        if (delivered == asked && board.flash.errors == 0) $display("PASS");
        else $display("FAIL");
        $finish;
    end
endmodule
