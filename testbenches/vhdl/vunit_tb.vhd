-- The same board under VUnit. An error of the flash fails the test through GHDL's exit status.
library ieee;
use ieee.std_logic_1164.all;

library vunit_lib;
context vunit_lib.vunit_context;

library norsim;
use norsim.norsim_pkg.all;

use work.nor_driver_pkg.all;

entity vunit_tb is
    generic (runner_cfg : string);
end entity;

architecture bench of vunit_tb is
    constant FLASH : norsim_handle := norsim_find("boot");
    signal host    : host_bus      := RELEASED;
begin
    board : entity work.board port map (host);

    process
        variable ok : boolean;
    begin
        test_runner_setup(runner, runner_cfg);
        wait for 100 ns;
        if run("programs a word") then
            program_word(host, 16#100#, x"BEEF", ok);
            check(ok);
            check_equal(peek16(FLASH, 16#100#), std_logic_vector'(x"BEEF"));
        elsif run("erases a sector") then
            poke16(FLASH, 16#7FFF#, x"0000");
            erase_sector(host, 0, ok);
            check(ok);
            check16(FLASH, 16#7FFF#, x"FFFF");
        elsif run("notices a program that fails") then
            inject(FLASH, "program-fail");
            program_word(host, 16#100#, x"BEEF", ok);
            check_false(ok);
        end if;
        test_runner_cleanup(runner);
    end process;
end architecture;
