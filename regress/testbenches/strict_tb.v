// The bus-functional model, or wb_nor with its default time-outs, on any part that it can drive.
// The bench erases a sector and programs it, and tries once more if that fails.
`timescale 1ns / 1ps

module strict_tb;
    parameter HOST      = "bfm";  // or "sst bfm", "intel bfm" or "wb_nor"
    parameter DATA_BITS = 16;

    localparam [23:0] SECTOR = 'h10000;

    wire [23:0] a;
    wire [15:0] dq;
    wire        ce_n, oe_n, we_n, reset_n;
    reg         restarting = 1'b0;  // some parts want RESET# low while the supply switches

    norsim_flash #(.PART("MBM29F160TE70"), .OPTIONS("strict=yes"), .ADDRESS_BITS(27)) flash (
        .A({3'b0, a} << (HOST == "intel bfm")), .DQ(dq), .CE_n(ce_n), .OE_n(oe_n), .WE_n(we_n),
        .RESET_n(reset_n & !restarting), .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n()
    );

    reg ok;

    generate
        if (HOST == "wb_nor") begin : host
            reg clk = 1'b0;
            reg rst = 1'b1;

            always #250 clk = !clk;
            initial #1000 rst = 1'b0;

            wire                 stb, we, ack, err, busy, dq_oe, capture;
            wire [25:0]          adr;
            wire [DATA_BITS-1:0] dat_write, dat_read, dq_out;

            assign dq[DATA_BITS-1:0] = dq_oe ? dq_out : {DATA_BITS{1'bz}};

            wb_master #(.ADDRESS_BITS(24), .DATA_BITS(DATA_BITS)) cpu (
                clk, stb, we, adr, dat_write, dat_read, ack, err, busy
            );

            // Only the erase limit is shortened, to suit erase_speedup=100000.
            wb_nor #(
                .ADDRESS_BITS(24), .DATA_BITS(DATA_BITS), .CYCLES_PER_US(2), .SECTOR_LIMIT_US(600)
            ) controller (
                clk, rst, stb, stb, we, adr, dat_write, dat_read, ack, err, busy,
                a, dq_out, dq_oe, dq[DATA_BITS-1:0], ce_n, oe_n, we_n, reset_n, capture
            );

            initial flash.set("erase_speedup=100000");
            always @(posedge clk) if (capture) flash.sample;

            task rewrite;
                begin
                    cpu.erase_sector(SECTOR);
                    if (cpu.result == "ok") cpu.program_word(SECTOR, 0);
                    ok = cpu.result == "ok";
                end
            endtask
        end else begin : host
            assign reset_n = 1'b1;

            nor_bfm #(.ADDRESS_BITS(24), .DATA_BITS(DATA_BITS), .SST(HOST == "sst bfm")) bfm (
                a, dq[DATA_BITS-1:0], ce_n, oe_n, we_n
            );

            always @(bfm.captured) flash.sample;

            // The model has no RESET#, so it is for the bench to restart a chip that hangs.
            task rewrite;
                begin
                    if (HOST == "intel bfm") bfm.intel_erase_block(SECTOR);
                    else if ($test$plusargs("whole_chip")) bfm.erase_chip;
                    else bfm.erase_sector(SECTOR);
                    if (bfm.ok && HOST == "intel bfm") bfm.intel_program_word(SECTOR, 0);
                    else if (bfm.ok) bfm.program_word(SECTOR, 0);
                    ok = bfm.ok;
                    if (!ok && $test$plusargs("restart")) begin
                        restarting = 1'b1;
                        #1000 flash.power(1'b0);
                        #1000 flash.power(1'b1);
                        #300000 restarting = 1'b0;
                        #300000;
                    end
                end
            endtask
        end
    endgenerate

    initial begin
        host.rewrite;
        if (!ok) begin
            $display("retry");
            host.rewrite;
        end
        $display("%0s", ok ? "PASS" : "FAIL");
        $finish;
    end
endmodule
