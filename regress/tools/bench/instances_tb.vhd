-- The bench of instances_tb.v.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

library norsim;

entity tb is
    generic (INSTANCES : positive := 1; READS : natural := 20);
end entity;

architecture bench of tb is
    type buses is array (1 to INSTANCES) of std_logic_vector(15 downto 0);
    signal A      : std_logic_vector(19 downto 0) := (others => '0');
    signal DQ     : buses;
    signal read_n : std_logic := '1';
begin
    chips : for i in DQ'range generate
        flash : entity norsim.norsim_tsop48
            generic map ("MBM29F160TE70") port map (A, DQ(i), read_n, read_n, '1');
    end generate;

    process
        variable blank : natural := 0;
    begin
        for i in 1 to READS loop
            wait for 80 ns;
            A      <= std_logic_vector(to_unsigned(i, A'length));
            read_n <= '0';
            wait for 80 ns;
            blank  := blank + boolean'pos(DQ(INSTANCES) = x"FFFF");
            read_n <= '1';
        end loop;
        wait for 80 ns;
        write(output, "result " & to_string(blank) & LF);
        std.env.finish;
    end process;
end architecture;
