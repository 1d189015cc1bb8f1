-- Flops capture DQ on the limits of a read, and 1 ps past them. Their clock, the pins and the
-- data each pass through every number of delta cycles in DEPTHS.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

library norsim;
use norsim.norsim_pkg.all;

entity tb is
    -- Counted in ticks, since a literal in fs would not compile under --time-resolution=ps.
    generic (OFFSET_TICKS : natural := 0);
end entity;

architecture bench of tb is
    subtype word is std_logic_vector(15 downto 0);
    type words is array (natural range <>) of word;
    type depth_list is array (natural range <>) of natural;
    constant DEPTHS  : depth_list := (0, 1, 2, 3, 200);
    constant DEEPEST : natural    := 200;
    constant CHIP    : norsim_handle := norsim_find("flash");

    signal A          : std_logic_vector(22 downto 0) := (others => '0');
    signal DQ         : word;
    signal select_n   : std_logic := '1';
    signal clocks     : std_logic_vector(0 to DEEPEST) := (others => '0');
    signal data       : words(1 to DEEPEST);
    signal data_depth : natural;
    signal clock_depth : natural;
    signal captured   : word;
begin
    flash : entity norsim.norsim_flash generic map (PART => "MBM29F160TE70")
        port map (A, DQ, select_n, select_n, '1');

    clocks(1 to DEEPEST) <= clocks(0 to DEEPEST - 1);
    data <= DQ & data(1 to DEEPEST - 1);

    flop : process (clocks)
        variable level : std_logic := '0';
    begin
        if clocks(clock_depth) /= level then
            level := clocks(clock_depth);
            captured <= DQ when data_depth = 0 else data(data_depth);
        end if;
    end process;

    process
        variable captures : natural := 0;

        -- A read of this length, with a clock edge at this time after its start.
        procedure try(length, edge : time; pin_depth : natural; expected : word) is
        begin
            clocks(0) <= not clocks(0) after edge;
            for i in 1 to pin_depth loop
                wait for 0 ns;
            end loop;
            select_n <= '0';
            wait for length;
            for i in 1 to pin_depth loop
                wait for 0 ns;
            end loop;
            select_n <= '1';
            wait for 100 ns;
            assert captured = expected
                report "captured " & to_string(captured) & " at " & to_string(edge) &
                       " with depths " & to_string(pin_depth) & " " & to_string(clock_depth) &
                       " " & to_string(data_depth)
                severity failure;
            captures := captures + 1;
        end procedure;

        constant UNKNOWN : word := (others => 'X');
    begin
        poke16(CHIP, 0, x"1234");
        wait for 100 ns + time'val(OFFSET_TICKS);
        for pins in DEPTHS'range loop
            for clock in DEPTHS'range loop
                for path in DEPTHS'range loop
                    clock_depth <= DEPTHS(clock);
                    data_depth  <= DEPTHS(path);
                    wait for 10 ns;
                    try(70 ns, 70 ns, DEPTHS(pins), x"1234");
                    try(90 ns, 70 ns, DEPTHS(pins), x"1234");
                    try(90 ns, 70 ns - 1 ps, DEPTHS(pins), UNKNOWN);
                    try(90 ns, 90 ns + 1 ps, DEPTHS(pins), UNKNOWN);
                    try(90 ns, 110 ns - 1 ps, DEPTHS(pins), UNKNOWN);
                    try(90 ns, 110 ns, DEPTHS(pins), (others => 'Z'));
                end loop;
            end loop;
        end loop;
        write(output, to_string(captures) & " captures" & LF);
        wait;
    end process;
end architecture;
