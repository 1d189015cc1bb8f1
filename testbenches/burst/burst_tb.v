// The burst controller fills cache lines from every starting word, goes on filling from one bank
// while another erases, and programs a line. It follows RDY, and at the end counts wait states
// instead, unless +follow_rdy=0 or 1 fixes the way. +waves=FILE dumps the run.
`timescale 1ns / 1ps

module burst_tb;
    parameter LINE_WORDS = 8;

    localparam [22:0] CODE = 23'h000400, CODE_WORDS = 256;  // in the first bank
    localparam [22:0] DATA = 23'h100000;                    // in the second
    localparam [22:0] LINE = LINE_WORDS[22:0];

    burst_board #(
        .OPTIONS("strict=yes program_speedup=4 erase_speedup=20000"), .LINE_WORDS(LINE_WORDS)
    ) board ();

    reg [8*1024-1:0] waves;
    reg [22:0]       address;
    reg              passed = 1'b1;

    function [15:0] pattern(input [22:0] word_address);
        pattern = (word_address[15:0] + 16'd1) * 16'd40503;
    endfunction

    task check(input holds, input [8*40-1:0] otherwise);
        if (passed && holds !== 1'b1) begin
            $display("FAIL: %0s", otherwise);
            passed = 1'b0;
        end
    endtask

    task fill_and_check(input [22:0] wanted, input erased);
        integer offset;
        begin
            board.fill(wanted);
            check(board.first_offset == wanted[$clog2(LINE_WORDS)-1:0], "the wanted word came late");
            for (offset = 0; offset < LINE_WORDS; offset = offset + 1) begin
                check(board.line[offset] ==
                      (erased ? 16'hFFFF : pattern(wanted / LINE * LINE + offset[22:0])),
                      "a line holds a wrong word");
            end
        end
    endtask

    task identify;
        reg [15:0] manufacturer;
        begin
            board.cpu.read_id(0);
            manufacturer = board.cpu.data;
            board.cpu.read_id(1);
            wait (!board.busy);  // the controller answers before it leaves autoselect
            check({manufacturer, board.cpu.data} == 32'h0004_227E, "the ID codes are wrong");
            if (passed) $display("set burst mode and identified %h %h", manufacturer, board.cpu.data);
        end
    endtask

    task fill_from_every_word;
        begin
            for (address = CODE; address < CODE + 2 * LINE; address = address + 1)
                fill_and_check(address, 1'b0);
            if (passed && board.follow_rdy)
                $display("filled %0d lines, critical word first, following RDY", 2 * LINE);
            else if (passed)
                $display("filled %0d lines, critical word first, counting wait states", 2 * LINE);
        end
    endtask

    task fill_during_erase;
        reg [22:0] lines;
        begin
            board.cpu.start_erase(DATA, 1'b0);
            for (lines = 0; lines < 100; lines = lines + 1)
                fill_and_check(CODE + lines * 11 % CODE_WORDS, 1'b0);
            check(board.busy, "the fills waited for the erase");
            if (passed) $display("filled %0d lines while another bank erased", lines);

            fill_and_check(DATA, 1'b1);  // this one has to wait
            board.cpu.wait_done;
            check(board.cpu.result == "ok", "the erase did not succeed");
        end
    endtask

    task program_line;
        begin
            for (address = DATA; address < DATA + LINE; address = address + 1) begin
                board.cpu.program_word(address, pattern(address));
                check(board.cpu.result == "ok", "a program did not succeed");
            end
            fill_and_check(DATA + 3, 1'b0);
            if (passed) $display("programmed a line of the erased sector and filled it");
        end
    endtask

    task fill_by_counting;
        begin
            @(negedge board.clk) {board.rst, board.follow_rdy} = 2'b10;
            @(negedge board.clk) board.rst = 1'b0;
            fill_from_every_word;
        end
    endtask

    initial begin
        if ($value$plusargs("waves=%s", waves)) begin
            $dumpfile(waves);
            $dumpvars(0, board);
        end
        for (address = CODE; address < CODE + CODE_WORDS; address = address + 1)
            board.flash.poke16({9'h0, address}, pattern(address));
        board.flash.poke16({9'h0, DATA + 23'd1}, 16'h0000);  // something to erase

        identify;
        if (passed) fill_from_every_word;
        if (passed) fill_during_erase;
        if (passed) program_line;
        if (passed && !$test$plusargs("follow_rdy=")) fill_by_counting;
        check(board.flash.errors == 0, "the flash has complaints");
        if (passed) $display("PASS");
        $finish;
    end
endmodule
