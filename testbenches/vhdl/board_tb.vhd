-- Identifies the flash, erases a sector, programs a few words and reads them back.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

library norsim;
use norsim.norsim_pkg.all;

use work.nor_driver_pkg.all;

entity board_tb is
    generic (
        READ_CLOCKS  : positive := 4;
        PULSE_CLOCKS : positive := 2
    );
end entity;

architecture bench of board_tb is
    constant FLASH : norsim_handle := norsim_find("boot");
    signal host    : host_bus      := RELEASED;
begin
    board : entity work.board generic map (READ_CLOCKS, PULSE_CLOCKS) port map (host);

    process
        variable manufacturer, device, value : word;
        variable ok                          : boolean;
    begin
        wait for 100 ns;
        identify(host, manufacturer, device);
        assert manufacturer(7 downto 0) = x"04" and device = x"22D2"
            report "this is no MBM29F160TE" severity failure;

        erase_sector(host, 16, ok);
        assert ok report "the erase failed" severity failure;

        for address in 16 to 19 loop
            value := std_logic_vector(to_unsigned(address * 16#0BAD#, 16));
            program_word(host, address, value, ok);
            assert ok report "a program failed" severity failure;
            check16(FLASH, address, value);
        end loop;
        report "PASS";
        std.env.finish;
    end process;
end architecture;
