-- `make tables` generates this file from norsim_tsop32_pins.v.
-- TSOP32: the SST39SF and the Am29F040B.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop32_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A11
        p2  : in    std_logic := 'Z';  -- A9
        p3  : in    std_logic := 'Z';  -- A8
        p4  : in    std_logic := 'Z';  -- A13
        p5  : in    std_logic := 'Z';  -- A14
        p6  : in    std_logic := 'Z';  -- A17
        p7  : in    std_logic;         -- WE#
        p8  : in    std_logic := 'Z';  -- VCC
        p9  : in    std_logic := 'Z';  -- A18
        p10 : in    std_logic := 'Z';  -- A16
        p11 : in    std_logic := 'Z';  -- A15
        p12 : in    std_logic := 'Z';  -- A12
        p13 : in    std_logic := 'Z';  -- A7
        p14 : in    std_logic := 'Z';  -- A6
        p15 : in    std_logic := 'Z';  -- A5
        p16 : in    std_logic := 'Z';  -- A4
        p17 : in    std_logic := 'Z';  -- A3
        p18 : in    std_logic := 'Z';  -- A2
        p19 : in    std_logic := 'Z';  -- A1
        p20 : in    std_logic := 'Z';  -- A0
        p21 : inout std_logic;         -- DQ0
        p22 : inout std_logic;         -- DQ1
        p23 : inout std_logic;         -- DQ2
        p24 : in    std_logic := 'Z';  -- VSS
        p25 : inout std_logic;         -- DQ3
        p26 : inout std_logic;         -- DQ4
        p27 : inout std_logic;         -- DQ5
        p28 : inout std_logic;         -- DQ6
        p29 : inout std_logic;         -- DQ7
        p30 : in    std_logic;         -- CE#
        p31 : in    std_logic := 'Z';  -- A10
        p32 : in    std_logic          -- OE#
    );
end entity;

architecture model of norsim_tsop32_pins is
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
    A <= (p9, p6, p10, p11, p5, p4, p12, p1, p31, p2, p3, p13, p14, p15, p16, p17, p18, p19, p20);
    DQ <= (p29, p28, p27, p26, p25, p23, p22, p21);
    CE_n <= p30;
    OE_n <= p32;
    WE_n <= p7;
    VCC <= '1' when to_x01(p8) = '1' and to_x01(p24) /= '1' else '0';
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop32_pins'path_name, PINOUT => "tsop32_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => p21, dq_in(1) => p22, dq_in(2) => p23, dq_in(3) => p25,
            dq_in(4) => p26, dq_in(5) => p27, dq_in(6) => p28, dq_in(7) => p29, dq_out(0) => p21,
            dq_out(1) => p22, dq_out(2) => p23, dq_out(3) => p25, dq_out(4) => p26,
            dq_out(5) => p27, dq_out(6) => p28, dq_out(7) => p29, CE_n => p30, OE_n => p32,
            WE_n => p7, RESET_n => '1', BYTE_n => '1', WP_n => '1', ACC => '1', AVD_n => '1',
            CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
