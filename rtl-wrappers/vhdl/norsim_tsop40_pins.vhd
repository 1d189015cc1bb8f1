-- `make tables` generates this file from norsim_tsop40_pins.v.
-- TSOP40: the MBM29LV017. The JEDEC pinout for 3 V parts is assumed, with A20 on pin 38.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop40_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A16
        p2  : in    std_logic := 'Z';  -- A15
        p3  : in    std_logic := 'Z';  -- A14
        p4  : in    std_logic := 'Z';  -- A13
        p5  : in    std_logic := 'Z';  -- A12
        p6  : in    std_logic := 'Z';  -- A11
        p7  : in    std_logic := 'Z';  -- A9
        p8  : in    std_logic := 'Z';  -- A8
        p9  : in    std_logic;         -- WE#
        p10 : in    std_logic := 'Z';  -- RESET#
        p11 : in    std_logic := 'Z';  -- NC
        p12 : out   std_logic;         -- RY/BY#
        p13 : in    std_logic := 'Z';  -- A18
        p14 : in    std_logic := 'Z';  -- A7
        p15 : in    std_logic := 'Z';  -- A6
        p16 : in    std_logic := 'Z';  -- A5
        p17 : in    std_logic := 'Z';  -- A4
        p18 : in    std_logic := 'Z';  -- A3
        p19 : in    std_logic := 'Z';  -- A2
        p20 : in    std_logic := 'Z';  -- A1
        p21 : in    std_logic := 'Z';  -- A0
        p22 : in    std_logic;         -- CE#
        p23 : in    std_logic := 'Z';  -- VSS
        p24 : in    std_logic;         -- OE#
        p25 : inout std_logic;         -- DQ0
        p26 : inout std_logic;         -- DQ1
        p27 : inout std_logic;         -- DQ2
        p28 : inout std_logic;         -- DQ3
        p29 : in    std_logic := 'Z';  -- NC
        p30 : in    std_logic := 'Z';  -- VCC
        p31 : in    std_logic := 'Z';  -- VCC
        p32 : inout std_logic;         -- DQ4
        p33 : inout std_logic;         -- DQ5
        p34 : inout std_logic;         -- DQ6
        p35 : inout std_logic;         -- DQ7
        p36 : in    std_logic := 'Z';  -- A10
        p37 : in    std_logic := 'Z';  -- A19
        p38 : in    std_logic := 'Z';  -- A20
        p39 : in    std_logic := 'Z';  -- VSS
        p40 : in    std_logic := 'Z'   -- A17
    );
end entity;

architecture model of norsim_tsop40_pins is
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
    A <= (p38, p37, p13, p40, p1, p2, p3, p4, p5, p6, p36, p7, p8, p14, p15, p16, p17, p18, p19,
        p20, p21);
    DQ <= (p35, p34, p33, p32, p28, p27, p26, p25);
    RESET_n <= p10;
    CE_n <= p22;
    OE_n <= p24;
    WE_n <= p9;
    VCC <= '1' when to_x01(p30) = '1' and to_x01(p31) = '1' and to_x01(p23) /= '1' and to_x01(p39)
        /= '1' else '0';
    p12 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop40_pins'path_name, PINOUT => "tsop40_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => p25, dq_in(1) => p26, dq_in(2) => p27, dq_in(3) => p28,
            dq_in(4) => p32, dq_in(5) => p33, dq_in(6) => p34, dq_in(7) => p35, dq_out(0) => p25,
            dq_out(1) => p26, dq_out(2) => p27, dq_out(3) => p28, dq_out(4) => p32,
            dq_out(5) => p33, dq_out(6) => p34, dq_out(7) => p35, ready => RY_BY_n, CE_n => p22,
            OE_n => p24, WE_n => p9, RESET_n => p10, BYTE_n => '1', WP_n => '1', ACC => '1',
            AVD_n => '1', CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
