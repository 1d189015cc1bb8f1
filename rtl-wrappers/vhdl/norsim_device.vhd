-- `make tables` generates this file from norsim_device.v.
-- Any part, with every signal and no inout. Pins that the part lacks are ignored.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_device is
    generic (
        PART         : string := "";
        IMAGE        : string := "";
        OPTIONS      : string := "";
        ADDRESS_BITS : natural := 23;
        NAME         : string := ""
    );
    port (
        A        : in    std_logic_vector(ADDRESS_BITS - 1 downto 0);
        dq_in    : in    std_logic_vector(15 downto 0);
        dq_out   : out   std_logic_vector(15 downto 0);
        dq_oe    : out   std_logic_vector(15 downto 0);  -- one enable for each bit of dq_out
        CE_n     : in    std_logic;
        OE_n     : in    std_logic;
        WE_n     : in    std_logic;
        RESET_n  : in    std_logic := 'Z';
        BYTE_n   : in    std_logic := 'Z';
        WP_n     : in    std_logic := 'Z';
        ACC      : in    std_logic := 'Z';  -- or VPP
        AVD_n    : in    std_logic := 'Z';  -- or ADV#
        CLK      : in    std_logic := 'Z';
        VCC      : in    std_logic := 'Z';
        ready    : out   std_logic;         -- RY/BY#, RDY or WAIT; high while released, as if pulled up
        ready_oe : out   std_logic          -- low while it is released
    );
end entity;

architecture model of norsim_device is
    signal norsim_ready : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    ready <= '1' when norsim_ready = 'Z' else norsim_ready;
    ready_oe <= '0' when norsim_ready = 'Z' else '1';
    core : entity work.norsim_core
        generic map (
            PATH => norsim_device'path_name, PINOUT => "any", PART => PART, IMAGE => IMAGE,
            OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length, DATA_BITS => 16)
        port map (
            A => A, dq_in => dq_in, dq_out => dq_out, dq_oe => dq_oe, ready => norsim_ready,
            CE_n => CE_n, OE_n => OE_n, WE_n => WE_n, RESET_n => RESET_n, BYTE_n => BYTE_n,
            WP_n => WP_n, ACC => ACC, AVD_n => AVD_n, CLK => CLK, VCC => VCC,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
