-- nor_controller at 50 MHz, and a flash.
library ieee;
use ieee.std_logic_1164.all;

library norsim;
use norsim.norsim_pkg.all;

use work.nor_driver_pkg.all;

entity board is
    generic (
        READ_CLOCKS  : positive := 4;
        PULSE_CLOCKS : positive := 2
    );
    port (host : inout host_bus := RELEASED);
end entity;

architecture bench of board is
    signal clock                              : std_logic := '0';
    signal flash_addr                         : std_logic_vector(19 downto 0);
    signal flash_dq                           : word;
    signal flash_ce_n, flash_oe_n, flash_we_n : std_logic;
begin
    clock    <= not clock after 10 ns;
    flash_dq <= (others => 'H');

    controller : entity work.nor_controller
        generic map (READ_CLOCKS, PULSE_CLOCKS)
        port map (clock, host.request, host.writing, host.location, host.word_in, host.word_out,
                  host.done, flash_addr, flash_dq, flash_ce_n, flash_oe_n, flash_we_n);

    flash : entity norsim.norsim_tsop48
        generic map (PART => "MBM29F160TE70", OPTIONS => "strict=yes erase_speedup=1000",
                     NAME => "boot")
        port map (A => flash_addr, DQ => flash_dq, CE_n => flash_ce_n, OE_n => flash_oe_n,
                  WE_n => flash_we_n);

    -- The controller captures DQ at the clock edge that ends a read.
    process (flash_oe_n)
    begin
        if rising_edge(flash_oe_n) then
            sample(norsim_find("boot"));
        end if;
    end process;
end architecture;
