-- `make tables` generates this file from norsim_dip32_pins.v.
-- DIP32 and PLCC32: the SST39SF and the Am29F040B.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_dip32_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A18
        p2  : in    std_logic := 'Z';  -- A16
        p3  : in    std_logic := 'Z';  -- A15
        p4  : in    std_logic := 'Z';  -- A12
        p5  : in    std_logic := 'Z';  -- A7
        p6  : in    std_logic := 'Z';  -- A6
        p7  : in    std_logic := 'Z';  -- A5
        p8  : in    std_logic := 'Z';  -- A4
        p9  : in    std_logic := 'Z';  -- A3
        p10 : in    std_logic := 'Z';  -- A2
        p11 : in    std_logic := 'Z';  -- A1
        p12 : in    std_logic := 'Z';  -- A0
        p13 : inout std_logic;         -- DQ0
        p14 : inout std_logic;         -- DQ1
        p15 : inout std_logic;         -- DQ2
        p16 : in    std_logic := 'Z';  -- VSS
        p17 : inout std_logic;         -- DQ3
        p18 : inout std_logic;         -- DQ4
        p19 : inout std_logic;         -- DQ5
        p20 : inout std_logic;         -- DQ6
        p21 : inout std_logic;         -- DQ7
        p22 : in    std_logic;         -- CE#
        p23 : in    std_logic := 'Z';  -- A10
        p24 : in    std_logic;         -- OE#
        p25 : in    std_logic := 'Z';  -- A11
        p26 : in    std_logic := 'Z';  -- A9
        p27 : in    std_logic := 'Z';  -- A8
        p28 : in    std_logic := 'Z';  -- A13
        p29 : in    std_logic := 'Z';  -- A14
        p30 : in    std_logic := 'Z';  -- A17
        p31 : in    std_logic;         -- WE#
        p32 : in    std_logic := 'Z'   -- VCC
    );
end entity;

architecture model of norsim_dip32_pins is
    signal A : std_logic_vector(18 downto 0);
    signal DQ : std_logic_vector(7 downto 0);
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (p1, p30, p2, p3, p29, p28, p4, p25, p23, p26, p27, p5, p6, p7, p8, p9, p10, p11, p12);
    DQ <= (p21, p20, p19, p18, p17, p15, p14, p13);
    CE_n <= p22;
    OE_n <= p24;
    WE_n <= p31;
    VCC <= '1' when to_x01(p32) = '1' and to_x01(p16) /= '1' else '0';
    core : entity work.norsim_core
        generic map (
            PATH => norsim_dip32_pins'path_name, PINOUT => "dip32_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => p13, dq_in(1) => p14, dq_in(2) => p15, dq_in(3) => p17,
            dq_in(4) => p18, dq_in(5) => p19, dq_in(6) => p20, dq_in(7) => p21, dq_out(0) => p13,
            dq_out(1) => p14, dq_out(2) => p15, dq_out(3) => p17, dq_out(4) => p18,
            dq_out(5) => p19, dq_out(6) => p20, dq_out(7) => p21, CE_n => p22, OE_n => p24,
            WE_n => p31, RESET_n => '1', BYTE_n => '1', WP_n => '1', ACC => '1', AVD_n => '1',
            CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
