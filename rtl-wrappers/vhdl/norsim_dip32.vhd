-- `make tables` generates this file from norsim_dip32.v.
-- An x8 part in DIP32, PLCC32 or TSOP32, by signal name.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_dip32 is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        A    : in    std_logic_vector(18 downto 0);
        DQ   : inout std_logic_vector(7 downto 0);
        CE_n : in    std_logic;
        OE_n : in    std_logic;
        WE_n : in    std_logic
    );
end entity;

architecture model of norsim_dip32 is
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    core : entity work.norsim_core
        generic map (
            PATH => norsim_dip32'path_name, PINOUT => "dip32", PART => PART, IMAGE => IMAGE,
            OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length, DATA_BITS => 8)
        port map (
            A => A, dq_in => DQ, dq_out => DQ, CE_n => CE_n, OE_n => OE_n, WE_n => WE_n,
            RESET_n => '1', BYTE_n => '1', WP_n => '1', ACC => '1', AVD_n => '1', CLK => '0',
            VCC => '1', is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
