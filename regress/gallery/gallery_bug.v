// The bug that +bug=NAME has chosen. The rest of the bench asks `bug.is("NAME")` wherever one could be.
`timescale 1ns / 1ps

module gallery_bug;
    reg [8*32-1:0] name;
    reg            is_planted;

    task choose;
        begin
            if (!$value$plusargs("bug=%s", name)) name = 0;
            is_planted = 1'b0;
        end
    endtask

    function is(input [8*32-1:0] candidate);
        begin
            is         = name == candidate;
            is_planted = is_planted || is;
        end
    endfunction

    // Otherwise a misspelt name would run the right host, and pass.
    task require_planted;
        if (name != 0 && !is_planted) $fatal(1, "this part's host has no bug called %0s", name);
    endtask
endmodule
