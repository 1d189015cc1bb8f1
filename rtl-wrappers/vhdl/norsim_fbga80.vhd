-- `make tables` generates this file from norsim_fbga80.v.
-- A burst part in FBGA80, by signal name.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_fbga80 is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        A       : in    std_logic_vector(22 downto 0);
        DQ      : inout std_logic_vector(15 downto 0);
        CE_n    : in    std_logic;
        OE_n    : in    std_logic;
        WE_n    : in    std_logic;
        AVD_n   : in    std_logic := 'Z';
        CLK     : in    std_logic := 'Z';
        RDY     : out   std_logic;
        RESET_n : in    std_logic := 'Z';
        WP_n    : in    std_logic := 'Z';
        ACC     : in    std_logic := 'Z'
    );
end entity;

architecture model of norsim_fbga80 is
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    core : entity work.norsim_core
        generic map (
            PATH => norsim_fbga80'path_name, PINOUT => "fbga80", PART => PART, IMAGE => IMAGE,
            OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length, DATA_BITS => 16)
        port map (
            A => A, dq_in => DQ, dq_out => DQ, ready => RDY, CE_n => CE_n, OE_n => OE_n,
            WE_n => WE_n, RESET_n => RESET_n, BYTE_n => '1', WP_n => WP_n, ACC => ACC,
            AVD_n => AVD_n, CLK => CLK, VCC => '1', is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
