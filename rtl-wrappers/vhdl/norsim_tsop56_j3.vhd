-- `make tables` generates this file from norsim_tsop56_j3.v.
-- An Intel J3 in TSOP56, by signal name. A[0] selects the byte while BYTE_n is low.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop56_j3 is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        A      : in    std_logic_vector(24 downto 0);
        DQ     : inout std_logic_vector(15 downto 0);
        CE0    : in    std_logic;
        CE1    : in    std_logic := 'Z';
        CE2    : in    std_logic := 'Z';
        OE_n   : in    std_logic;
        WE_n   : in    std_logic;
        RP_n   : in    std_logic := 'Z';
        BYTE_n : in    std_logic := 'Z';
        VPEN   : in    std_logic := 'Z';
        STS    : out   std_logic
    );
end entity;

architecture model of norsim_tsop56_j3 is
    signal CE_n : std_logic;
    signal RESET_n : std_logic;
    signal WP_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    CE_n <= CE0;
    RESET_n <= RP_n;
    WP_n <= VPEN;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop56_j3'path_name, PINOUT => "tsop56_j3", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in => DQ, dq_out => DQ, ready => STS, CE_n => CE0, OE_n => OE_n,
            WE_n => WE_n, RESET_n => RP_n, BYTE_n => BYTE_n, WP_n => VPEN, ACC => '1',
            AVD_n => '1', CLK => '0', CE1 => CE1, CE2 => CE2, VCC => '1', is_valid => dq_valid,
            error_count => errors, warning_count => warnings, state_text => state,
            command_text => command, violation_text => violation);
end architecture;
