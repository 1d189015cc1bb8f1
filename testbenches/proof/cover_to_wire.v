// For Yosys's techmap. ABC knows no covers, so each becomes a wire that is high when it is reached.
module \$cover (input A, input EN);
    (* keep *) wire \_TECHMAP_REPLACE_.reached = A && EN;
endmodule
