// Makes the flash fail in each way it can, and shows what the Wishbone controller reports and
// that the part is usable afterwards. Faults count bytes; the controller counts words.
`timescale 1ns / 1ps

module faults_tb;
    wb_board #(.OPTIONS("strict=yes erase_speedup=100000"), .SECTOR_LIMIT_US(500)) board ();

    integer failures = 0;

    task check(input [8*40-1:0] step, input holds, input [8*9-1:0] outcome);
        begin
            $display("    %0s: %0s", step, outcome);
            if (holds !== 1'b1) begin
                $display("    that was not expected");
                failures = failures + 1;
            end
        end
    endtask

    task program_gives(input [8*9-1:0] result, input [19:0] address, input [8*40-1:0] step);
        begin
            board.cpu.program_word(address, 16'h1238);
            check(step, board.cpu.result == result, board.cpu.result);
        end
    endtask

    task erase_gives(input [8*9-1:0] result, input [19:0] address, input [8*40-1:0] step);
        begin
            board.cpu.erase_sector(address);
            check(step, board.cpu.result == result, board.cpu.result);
        end
    endtask

    task program_failure;
        begin
            $display("A word that cannot be programmed: DQ5, then the reset command");
            board.flash.inject("program-fail address=0x100");
            program_gives("failed", 'h80, "program it");
            program_gives("ok", 'h81, "use a spare word");
        end
    endtask

    task passing_failure;
        begin
            $display("A program that fails once");
            board.flash.inject("program-fail nth=2");
            program_gives("ok", 'h08000, "first program");
            program_gives("failed", 'h08001, "second program");
            erase_gives("ok", 'h08000, "erase the sector");
            program_gives("ok", 'h08001, "program again");
        end
    endtask

    task erase_failure;
        begin
            $display("A sector that cannot be erased");
            board.flash.inject("erase-fail sector=3");
            erase_gives("failed", 'h18000, "erase it");
            erase_gives("ok", 'h20000, "use a spare sector");
        end
    endtask

    task hangs;
        begin
            $display("Operations that never end: the time-out, then RESET#");
            board.flash.inject("program-hang");
            program_gives("timed out", 'h28000, "program");
            board.flash.inject("erase-hang");
            erase_gives("timed out", 'h28000, "erase");
            erase_gives("ok", 'h28000, "erase again");
            program_gives("ok", 'h28000, "program again");
        end
    endtask

    task stuck_bit;
        begin
            $display("A stuck bit: the part reports success, and only the read-back can tell");
            board.flash.inject("stuck address=0x10 bit=3 value=0");
            program_gives("mismatch", 'h8, "program its word");
            program_gives("ok", 'h9, "use a spare word");
        end
    endtask

    task wear_out;
        begin
            $display("A sector that wears out after three erases");
            board.flash.inject("wear-out erases=3");
            repeat (3) erase_gives("ok", 'h30000, "erase");
            erase_gives("failed", 'h30000, "fourth erase");
            erase_gives("ok", 'h38000, "use a spare sector");
            board.flash.inject("clear");
        end
    endtask

    // The board's supervisor holds the controller in reset while the supply is down.
    task cut_power;
        begin
            wait (board.CE_n);
            @(negedge board.clk) board.rst = 1'b1;
            #105 board.flash.power(1'b0);
            #1000 board.flash.power(1'b1);
            @(negedge board.clk) board.rst = 1'b0;
        end
    endtask

    task power_loss;
        reg [19:0] address;
        reg        blank;
        begin
            $display("Power lost during an erase");
            // The supervisor's reset comes in mid-erase on purpose.
            board.flash.set("waive=interrupted,undefined-data");
            board.cpu.start_erase('h40000, 1'b0);
            wait (!board.RY_BY_n);
            #50105 cut_power;  // just past the 50 us window, since a fast chip is soon done
            blank = 1'b1;
            for (address = 'h40000; blank && address < 'h40008; address = address + 1) begin
                board.cpu.read(address);
                blank = board.cpu.data == 16'hFFFF;
            end
            check("blank check", !blank, blank ? "blank" : "not blank");
            erase_gives("ok", 'h40000, "erase again");
            program_gives("ok", 'h40000, "program");
        end
    endtask

    initial begin
        program_failure;
        passing_failure;
        erase_failure;
        hangs;
        stuck_bit;
        wear_out;
        power_loss;
        if (failures == 0 && board.flash.errors == 0) $display("PASS");
        else $display("FAIL");
        $finish;
    end
endmodule
