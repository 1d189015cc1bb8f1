// Reads two chips, holds every read for long enough, and captures when the plusargs say.
//
//     +rom=PS +disk=PS   the capture after the select of each chip; both take 90 ns
//     +page=PS          the capture after a move within the page of `rom`, which takes 25 ns
//     +blind +one_eyed  it prints nothing that it reads, or nothing of `disk`
//     +careless         it compares with !=, in place of printing
//     +too_late         it also prints DQ just after a read has ended
//     +monitor          it prints each change of DQ
//     +tests_errors     it fails if a flash has errors
`timescale 1ps / 1ps

module capture_tb;
    reg  [21:0] A = 0;
    reg  [1:0]  CE_n = 2'b11;
    reg         OE_n = 1'b1;
    wire [15:0] DQ;
    integer     rom_ps, disk_ps, page_ps;

    norsim_flash #(.PART("S29GL064N90-04"), .ADDRESS_BITS(22), .OPTIONS("fill=pattern")) rom (
        .A(A), .DQ(DQ), .CE_n(CE_n[0]), .OE_n(OE_n), .WE_n(1'b1), .RESET_n(1'b1), .BYTE_n(1'b1),
        .WP_n(1'b1), .RY_BY_n());
    norsim_flash #(.PART("S29GL064N90-04"), .ADDRESS_BITS(22), .OPTIONS("fill=pattern")) disk (
        .A(A), .DQ(DQ), .CE_n(CE_n[1]), .OE_n(OE_n), .WE_n(1'b1), .RESET_n(1'b1), .BYTE_n(1'b1),
        .WP_n(1'b1), .RY_BY_n());

    always @(DQ) if ($test$plusargs("monitor") && !OE_n) $display("%0d: DQ is %h", $time, DQ);

    task capture(input integer after_ps, input is_printed);
        begin
            #(after_ps);
            if ($test$plusargs("careless")) begin
                if (DQ != rom.peek16({10'h0, A})) $fatal(1, "wrong data");
            end else if (is_printed && !$test$plusargs("blind")) begin
                $display("read %h", DQ);
            end
            #(2000000 - after_ps);
        end
    endtask

    initial begin
        if (!$value$plusargs("rom=%d", rom_ps)) rom_ps = 150000;
        if (!$value$plusargs("disk=%d", disk_ps)) disk_ps = 1500000;
        if (!$value$plusargs("page=%d", page_ps)) page_ps = 1500000;
        #100000 {A, CE_n, OE_n} = {22'h100, 3'b100};
        capture(rom_ps, 1'b1);
        A = 22'h101;
        capture(page_ps, 1'b1);
        {CE_n, OE_n} = 3'b111;
        #100000 {A, CE_n, OE_n} = {22'h200, 3'b010};
        capture(disk_ps, !$test$plusargs("one_eyed"));
        {CE_n, OE_n} = 3'b111;
        #5000 if ($test$plusargs("too_late")) $display("read %h", DQ);
        #100000 if ($test$plusargs("tests_errors") && rom.errors + disk.errors != 0) $fatal(1, "errors");
        $finish;
    end
endmodule
