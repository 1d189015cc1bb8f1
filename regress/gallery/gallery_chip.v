// What the host's author has taken from the datasheet of the part that +norsim.part names.
`timescale 1ns / 1ps

module gallery_chip;
    localparam [7:0] X16 = 1, INTEL = 2, SST = 4, CFI = 8, BYPASS = 16, BUFFER = 32, DYB = 64,
                     RESET_PIN = 128, USUAL = CFI | BYPASS | RESET_PIN;

    reg [8*32-1:0] name;
    reg [7:0]      manufacturer;
    reg            is_x16, is_intel, is_sst, has_cfi, has_bypass, has_buffer, has_dyb, has_reset_pin;
    reg            has_suspend;
    reg [15:0]     erased;
    reg [23:0]     spare_byte_address;  // a sector starts here, and another at twice this address
    time           program_max_us, buffer_max_us, erase_max_us;

    function is_named(input [8*32-1:0] prefix);
        reg [8*32-1:0] start;
        begin
            is_named = 1'b0;
            for (start = name; start != 0; start = start >> 8) if (start == prefix) is_named = 1'b1;
        end
    endfunction

    // The package comes first in its name. It is small up to 128 Mbit.
    function is_m29ew(input is_small);
        reg [8*32-1:0] start;
        begin
            is_m29ew = 1'b0;
            for (start = name; start != 0; start = start >> 8)
                if (start[39:0] == "M29EW")
                    is_m29ew = is_small == (start[63:40] == "032" || start[63:40] == "064" || start[63:40] == "128");
        end
    endfunction

    task describe(input [7:0] code, input [7:0] features, input time program_us,
                  input time buffer_us, input time erase_ms);
        begin
            {has_reset_pin, has_dyb, has_buffer, has_bypass} = features[7:4];
            {has_cfi, is_sst, is_intel, is_x16}              = features[3:0];
            manufacturer       = code;
            has_suspend        = !is_sst || is_x16;
            erased             = is_x16 ? 16'hFFFF : 16'h00FF;
            spare_byte_address = is_sst && !is_x16 ? 24'h008000 : 24'h020000;
            program_max_us     = program_us;
            buffer_max_us      = buffer_us;
            erase_max_us       = 1000 * erase_ms + 50;  // an erase starts when its window has closed
        end
    endtask

    // The times are the maxima of a program, a buffer program and a sector erase. Where the erase
    // time leaves out preprogramming, the second term is the sector's share of the longest time
    // to program the chip. The S29GL's figures and the MX29GL's erase are those of their CFI tables.
    task choose;
        begin
            if (!$value$plusargs("norsim.part=%s", name)) name = "S29GL064N90-04";
            if      (is_named("MBM29F160"))  describe('h04, X16 | USUAL, 200, 0, 8000 + 1250);
            else if (is_named("MBM29LV017")) describe('h04, USUAL, 300, 0, 10000 + 1563);
            else if (is_named("M29F160B"))   describe('h20, X16 | BYPASS | RESET_PIN, 150, 0, 4000);
            else if (is_named("uPD29F160L")) describe('h10, X16 | BYPASS | RESET_PIN, 600, 0, 10000 + 3125);
            else if (is_named("Am29F016D"))  describe('h01, USUAL, 300, 0, 8000 + 1350);
            else if (is_named("Am29F040B"))  describe('h01, 0, 300, 0, 8000 + 1350);
            else if (is_named("Am29LV160D")) describe('h01, X16 | USUAL, 210, 0, 15000 + 675);
            else if (is_named("S29GL"))      describe('h01, X16 | USUAL | BUFFER | DYB, 1024, 4096, 16384);
            else if (is_m29ew(1'b1))         describe('h89, X16 | USUAL | BUFFER | DYB, 175, 1280, 4000);
            else if (is_m29ew(1'b0))         describe('h89, X16 | USUAL | BUFFER | DYB, 456, 3016, 4000);
            else if (is_named("MX29GL256F")) describe('hC2, X16 | CFI | RESET_PIN | BUFFER | DYB, 180, 240, 4096);
            else if (is_named("MX29LV640E")) describe('hC2, X16 | CFI | RESET_PIN, 360, 0, 2000);
            else if (is_named("S29JL064J"))  describe('h01, X16 | USUAL, 80, 0, 8192);
            else if (is_named("SST39VF"))    describe('hBF, X16 | SST | CFI | RESET_PIN, 10, 0, 25);
            else if (is_named("SST39SF"))    describe('hBF, SST, 20, 0, 25);
            else if (is_named("28F"))        describe('h89, X16 | INTEL | CFI | BUFFER | RESET_PIN, 175, 654, 4000);
            else $fatal(1, "the gallery has no host for %0s", name);
        end
    endtask
endmodule
