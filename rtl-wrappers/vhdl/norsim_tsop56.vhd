-- `make tables` generates this file from norsim_tsop56.v.
-- An x8/x16 AMD-style part in TSOP56, by signal name. DQ[15] is A-1 while BYTE_n is low.
-- A part of 1 Gbit needs ADDRESS_BITS = 26, and one of 2 Gbit 27.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop56 is
    generic (
        PART         : string := "";
        IMAGE        : string := "";
        OPTIONS      : string := "";
        ADDRESS_BITS : natural := 25;
        NAME         : string := ""
    );
    port (
        A       : in    std_logic_vector(ADDRESS_BITS - 1 downto 0);
        DQ      : inout std_logic_vector(15 downto 0);
        CE_n    : in    std_logic;
        OE_n    : in    std_logic;
        WE_n    : in    std_logic;
        RESET_n : in    std_logic := 'Z';
        BYTE_n  : in    std_logic := 'Z';
        WP_n    : in    std_logic := 'Z';
        RY_BY_n : out   std_logic
    );
end entity;

architecture model of norsim_tsop56 is
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop56'path_name, PINOUT => "tsop56", PART => PART, IMAGE => IMAGE,
            OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length, DATA_BITS => 16)
        port map (
            A => A, dq_in => DQ, dq_out => DQ, ready => RY_BY_n, CE_n => CE_n, OE_n => OE_n,
            WE_n => WE_n, RESET_n => RESET_n, BYTE_n => BYTE_n, WP_n => WP_n, ACC => '1',
            AVD_n => '1', CLK => '0', VCC => '1', is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
