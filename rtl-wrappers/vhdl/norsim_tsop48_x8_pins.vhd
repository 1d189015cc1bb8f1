-- `make tables` generates this file from norsim_tsop48_x8_pins.v.
-- TSOP48: the Am29F016D in package E.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop48_x8_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- NC
        p2  : in    std_logic := 'Z';  -- NC
        p3  : in    std_logic := 'Z';  -- A19
        p4  : in    std_logic := 'Z';  -- A18
        p5  : in    std_logic := 'Z';  -- A17
        p6  : in    std_logic := 'Z';  -- A16
        p7  : in    std_logic := 'Z';  -- A15
        p8  : in    std_logic := 'Z';  -- A14
        p9  : in    std_logic := 'Z';  -- A13
        p10 : in    std_logic := 'Z';  -- A12
        p11 : in    std_logic;         -- CE#
        p12 : in    std_logic := 'Z';  -- VCC
        p13 : in    std_logic := 'Z';  -- NC
        p14 : in    std_logic := 'Z';  -- RESET#
        p15 : in    std_logic := 'Z';  -- A11
        p16 : in    std_logic := 'Z';  -- A10
        p17 : in    std_logic := 'Z';  -- A9
        p18 : in    std_logic := 'Z';  -- A8
        p19 : in    std_logic := 'Z';  -- A7
        p20 : in    std_logic := 'Z';  -- A6
        p21 : in    std_logic := 'Z';  -- A5
        p22 : in    std_logic := 'Z';  -- A4
        p23 : in    std_logic := 'Z';  -- NC
        p24 : in    std_logic := 'Z';  -- NC
        p25 : in    std_logic := 'Z';  -- NC
        p26 : in    std_logic := 'Z';  -- NC
        p27 : in    std_logic := 'Z';  -- A3
        p28 : in    std_logic := 'Z';  -- A2
        p29 : in    std_logic := 'Z';  -- A1
        p30 : in    std_logic := 'Z';  -- A0
        p31 : inout std_logic;         -- DQ0
        p32 : inout std_logic;         -- DQ1
        p33 : inout std_logic;         -- DQ2
        p34 : inout std_logic;         -- DQ3
        p35 : in    std_logic := 'Z';  -- VSS
        p36 : in    std_logic := 'Z';  -- VSS
        p37 : in    std_logic := 'Z';  -- VCC
        p38 : inout std_logic;         -- DQ4
        p39 : inout std_logic;         -- DQ5
        p40 : inout std_logic;         -- DQ6
        p41 : inout std_logic;         -- DQ7
        p42 : out   std_logic;         -- RY/BY#
        p43 : in    std_logic;         -- OE#
        p44 : in    std_logic;         -- WE#
        p45 : in    std_logic := 'Z';  -- NC
        p46 : in    std_logic := 'Z';  -- A20
        p47 : in    std_logic := 'Z';  -- NC
        p48 : in    std_logic := 'Z'   -- NC
    );
end entity;

architecture model of norsim_tsop48_x8_pins is
    signal A : std_logic_vector(20 downto 0);
    signal DQ : std_logic_vector(7 downto 0);
    signal RESET_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal RY_BY_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (p46, p3, p4, p5, p6, p7, p8, p9, p10, p15, p16, p17, p18, p19, p20, p21, p22, p27, p28,
        p29, p30);
    DQ <= (p41, p40, p39, p38, p34, p33, p32, p31);
    RESET_n <= p14;
    CE_n <= p11;
    OE_n <= p43;
    WE_n <= p44;
    VCC <= '1' when to_x01(p12) = '1' and to_x01(p37) = '1' and to_x01(p35) /= '1' and to_x01(p36)
        /= '1' else '0';
    p42 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop48_x8_pins'path_name, PINOUT => "tsop48_x8_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => p31, dq_in(1) => p32, dq_in(2) => p33, dq_in(3) => p34,
            dq_in(4) => p38, dq_in(5) => p39, dq_in(6) => p40, dq_in(7) => p41, dq_out(0) => p31,
            dq_out(1) => p32, dq_out(2) => p33, dq_out(3) => p34, dq_out(4) => p38,
            dq_out(5) => p39, dq_out(6) => p40, dq_out(7) => p41, ready => RY_BY_n, CE_n => p11,
            OE_n => p43, WE_n => p44, RESET_n => p14, BYTE_n => '1', WP_n => '1', ACC => '1',
            AVD_n => '1', CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
