-- `make tables` generates this file from norsim_easybga64_mux.v.
-- A G18 with multiplexed address and data, by signal name.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_easybga64_mux is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        A      : in    std_logic_vector(25 downto 16);
        ADQ    : inout std_logic_vector(15 downto 0);
        CE_n   : in    std_logic;
        OE_n   : in    std_logic;
        WE_n   : in    std_logic;
        ADV_n  : in    std_logic := 'Z';
        CLK    : in    std_logic := 'Z';
        WAIT_o : out   std_logic;
        RST_n  : in    std_logic := 'Z';
        WP_n   : in    std_logic := 'Z';
        VPP    : in    std_logic := 'Z'
    );
end entity;

architecture model of norsim_easybga64_mux is
    signal AVD_n : std_logic;
    signal RESET_n : std_logic;
    signal ACC : std_logic;
    signal norsim_address : std_logic_vector(25 downto 0);
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    AVD_n <= ADV_n;
    RESET_n <= RST_n;
    ACC <= VPP;
    norsim_address <= A & x"0000";
    core : entity work.norsim_core
        generic map (
            PATH => norsim_easybga64_mux'path_name, PINOUT => "easybga64_mux", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME,
            ADDRESS_BITS => norsim_address'length, DATA_BITS => 16)
        port map (
            A => norsim_address, dq_in => ADQ, dq_out => ADQ, ready => WAIT_o, CE_n => CE_n,
            OE_n => OE_n, WE_n => WE_n, RESET_n => RST_n, BYTE_n => '1', WP_n => WP_n, ACC => VPP,
            AVD_n => ADV_n, CLK => CLK, VCC => '1', is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
