// The Wishbone controller identifies the part, erases a sector, programs it and reads it back.
// +waves=FILE dumps the run as far as its first few programs.
`timescale 1ns / 1ps

module demo_tb;
    parameter READ_CYCLES  = 4;  // 80 ns for a tACC of 70
    parameter PULSE_CYCLES = 2;  // 40 ns for a tWP of 35

    localparam [19:0] SECTOR = 20'h08000, WORDS = 2048;

    // A real erase would take 76 million clocks. The speed-ups leave the bus timing alone.
    wb_board #(
        .OPTIONS("strict=yes program_speedup=16 erase_speedup=20000"),
        .READ_CYCLES(READ_CYCLES), .PULSE_CYCLES(PULSE_CYCLES)
    ) board ();

    reg [8*1024-1:0] waves;
    reg              dumping;
    reg [19:0]       address;
    reg              passed = 1'b1;

    function [15:0] pattern(input [19:0] word_address);
        pattern = word_address[15:0] * 16'd40503;
    endfunction

    task check(input holds, input [8*32-1:0] otherwise);
        if (passed && holds !== 1'b1) begin
            $display("FAIL: %0s", otherwise);
            passed = 1'b0;
        end
    endtask

    task identify;
        reg [15:0] manufacturer;
        begin
            board.cpu.read_id(0);
            manufacturer = board.cpu.data;
            board.cpu.read_id(1);
            wait (!board.busy);  // the controller answers before it leaves autoselect
            check({manufacturer, board.cpu.data} == 32'h0004_22D2, "the ID codes are wrong");
            if (passed) $display("identified %h %h", manufacturer, board.cpu.data);
        end
    endtask

    task erase;
        begin
            board.flash.poke16({12'h0, SECTOR + 20'd1}, 16'h0000);  // something to erase
            board.cpu.erase_sector(SECTOR);
            check(board.cpu.result == "ok", "the erase did not succeed");
            if (passed) $display("erased the sector at %h", SECTOR);
        end
    endtask

    task program_words;
        begin
            for (address = SECTOR; passed && address < SECTOR + WORDS; address = address + 1) begin
                board.cpu.program_word(address, pattern(address));
                check(board.cpu.result == "ok", "a program did not succeed");
                if (dumping && address == SECTOR + 3) $dumpoff;
            end
            if (passed) $display("programmed %0d bytes", 2 * WORDS);
        end
    endtask

    task verify;
        begin
            for (address = SECTOR; address < SECTOR + WORDS; address = address + 1) begin
                board.cpu.read(address);
                board.flash.check16({12'h0, address}, pattern(address));  // was it stored?
                board.flash.check16({12'h0, address}, board.cpu.data);    // was it delivered?
            end
            if (board.flash.errors == 0) $display("verified %0d bytes", 2 * WORDS);
        end
    endtask

    initial begin
        dumping = $value$plusargs("waves=%s", waves) != 0;
        if (dumping) begin
            $dumpfile(waves);
            $dumpvars(0, board);
        end
        identify;
        if (passed) erase;
        if (passed) program_words;
        if (passed) verify;
        check(board.flash.errors == 0, "the flash has complaints");
        if (passed) $display("PASS");
        $finish;
    end
endmodule
