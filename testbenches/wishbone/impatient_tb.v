// A controller with a bug that its bench does not show. It gives a program 50 us, which is three
// times the typical time, but the chip may take 200 us. `norsim sweep -- vvp -n sim` finds that.
`timescale 1ns / 1ps

module impatient_tb;
    parameter PROGRAM_LIMIT_US = 50;

    wb_board #(.OPTIONS("strict=yes"), .PROGRAM_LIMIT_US(PROGRAM_LIMIT_US)) board ();

    initial begin
        board.cpu.program_word('h100, 16'h1234);
        if (board.cpu.result != "ok") $fatal(1, "the result of the program is: %0s", board.cpu.result);
        board.cpu.read('h100);
        board.flash.check16('h100, board.cpu.data);
        $display("PASS");
        $finish;
    end
endmodule
