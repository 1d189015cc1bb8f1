// Cases for wb_nor_burst that its example bench does not reach, chosen by +case=NAME.
`timescale 1ns / 1ps

module burst_cases_tb;
    burst_board #(.OPTIONS("erase_speedup=100000"), .SECTOR_LIMIT_US(100)) board ();

    reg [8*16-1:0] name;
    reg [22:0]     erased, filled;
    realtime       start;

    task fill_and_show;
        begin
            start = $realtime;
            board.fill(filled);
            $display("%0s %h", $realtime - start > 10000 ? "waited" : "at once",
                     board.line[filled[2:0]]);
        end
    endtask

    initial begin
        if (!$value$plusargs("case=%s", name)) name = "";
        if (!$value$plusargs("erased=%h", erased)) erased = 'h100000;
        if (!$value$plusargs("filled=%h", filled)) filled = 'h000003;
        board.flash.poke16(filled, 'h1234);
        case (name)
            "sector", "chip": begin
                board.cpu.start_erase(erased, name == "chip");
                fill_and_show;
            end
            "hang": begin
                board.flash.inject("erase-hang");
                board.cpu.start_erase(erased, 1'b0);
                while (board.busy) board.fill(filled);
                board.cpu.wait_done;
                $display("%0s", board.cpu.result);
                fill_and_show;
            end
            "retry": repeat (2) begin
                board.cpu.erase_sector(erased);
                if (board.cpu.result == "ok") board.cpu.program_word(erased, 'h1234);
                $display("%0s", board.cpu.result);
            end
            "reset": begin
                wait (!board.busy);
                fork
                    fill_and_show;
                    board.cpu.reset_flash;
                join
                fill_and_show;
            end
            "both-ports": begin
                wait (!board.busy);
                fork
                    repeat (3) fill_and_show;
                    repeat (3) begin
                        board.cpu.read(filled + 8);
                        $display("read %h", board.cpu.data);
                    end
                join
            end
        endcase
        wait (!board.busy);
        $finish;
    end
endmodule
