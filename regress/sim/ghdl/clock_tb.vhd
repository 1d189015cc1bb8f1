-- A write, a read and a task, on a free-running clock that is made with `after`. The bench fails
-- if any edge is not on time. It ends as ENDING says at 400 ns.
library ieee;
use ieee.std_logic_1164.all;

library norsim;
use norsim.norsim_pkg.all;

entity tb is
    generic (ENDING : string := "finish"; PULSE_CLOCKS : natural := 4);
end entity;

architecture bench of tb is
    constant CHIP           : norsim_handle := norsim_find("flash");
    signal A                : std_logic_vector(20 downto 0) := (others => '0');
    signal DQ               : std_logic_vector(7 downto 0)  := (others => 'Z');
    signal CE_n, OE_n, WE_n : std_logic := '1';
    signal clock            : bit;
begin
    clock <= not clock after 5 ns;

    flash : entity norsim.norsim_tsop40 generic map (PART => "MBM29LV017-80")
        port map (A, DQ, CE_n, OE_n, WE_n);

    postponed process
    begin
        wait for 400 ns;
        if ENDING = "postponed" then
            std.env.finish;
        end if;
        wait;
    end process;

    process
        variable edges : natural := 0;

        procedure tick(clocks : natural) is
        begin
            for i in 1 to 2 * clocks loop
                wait on clock;
                edges := edges + 1;
                assert now = edges * 5 ns report "the clock has moved" severity failure;
            end loop;
        end procedure;
    begin
        tick(10);
        DQ           <= x"F0";
        (CE_n, WE_n) <= std_logic_vector'("00");
        tick(PULSE_CLOCKS);
        (CE_n, WE_n) <= std_logic_vector'("11");
        tick(10 - PULSE_CLOCKS);
        DQ           <= (others => 'Z');
        (CE_n, OE_n) <= std_logic_vector'("00");
        tick(10);
        poke8(CHIP, 0, x"12");
        tick(10);
        if ENDING = "output" then
            poke8(CHIP, 0, x"34");
            wait until DQ = x"34";
        end if;
        while ENDING = "never" or ENDING = "postponed" loop
            tick(1);
        end loop;
        std.env.finish;
    end process;
end architecture;
