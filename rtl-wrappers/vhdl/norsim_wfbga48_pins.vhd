-- `make tables` generates this file from norsim_wfbga48_pins.v.
-- WFBGA48: the SST39VF160xC.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_wfbga48_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        a2 : in    std_logic := 'Z';  -- VSS
        a3 : in    std_logic;         -- CE#
        a4 : in    std_logic := 'Z';  -- A0
        a5 : in    std_logic := 'Z';  -- A1
        a6 : in    std_logic := 'Z';  -- A2
        b1 : inout std_logic;         -- DQ0
        b2 : in    std_logic;         -- OE#
        b3 : inout std_logic;         -- DQ8
        b4 : in    std_logic := 'Z';  -- A5
        b5 : in    std_logic := 'Z';  -- A3
        b6 : in    std_logic := 'Z';  -- A4
        c1 : inout std_logic;         -- DQ1
        c2 : inout std_logic;         -- DQ9
        c3 : inout std_logic;         -- DQ10
        c4 : in    std_logic := 'Z';  -- A18
        c5 : in    std_logic := 'Z';  -- A7
        c6 : in    std_logic := 'Z';  -- A6
        d1 : inout std_logic;         -- DQ2
        d2 : in    std_logic := 'Z';  -- A19
        d5 : in    std_logic := 'Z';  -- WP#
        d6 : in    std_logic := 'Z';  -- A17
        e1 : inout std_logic;         -- DQ3
        e6 : in    std_logic := 'Z';  -- NC
        f1 : in    std_logic := 'Z';  -- VDD
        f6 : in    std_logic := 'Z';  -- NC
        g1 : inout std_logic;         -- DQ12
        g6 : in    std_logic;         -- WE#
        h1 : inout std_logic;         -- DQ13
        h2 : in    std_logic := 'Z';  -- NC
        h5 : out   std_logic;         -- RY/BY#
        h6 : in    std_logic := 'Z';  -- RST#
        j1 : inout std_logic;         -- DQ14
        j2 : inout std_logic;         -- DQ5
        j3 : inout std_logic;         -- DQ4
        j4 : in    std_logic := 'Z';  -- A8
        j5 : in    std_logic := 'Z';  -- A10
        j6 : in    std_logic := 'Z';  -- A9
        k1 : inout std_logic;         -- DQ15
        k2 : inout std_logic;         -- DQ6
        k3 : inout std_logic;         -- DQ11
        k4 : in    std_logic := 'Z';  -- A12
        k5 : in    std_logic := 'Z';  -- A13
        k6 : in    std_logic := 'Z';  -- A11
        l1 : in    std_logic := 'Z';  -- VSS
        l2 : inout std_logic;         -- DQ7
        l3 : in    std_logic := 'Z';  -- A16
        l4 : in    std_logic := 'Z';  -- A15
        l5 : in    std_logic := 'Z'   -- A14
    );
end entity;

architecture model of norsim_wfbga48_pins is
    signal A : std_logic_vector(19 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RST_n : std_logic;
    signal RESET_n : std_logic;
    signal WP_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal RY_BY_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (d2, c4, d6, l3, l4, l5, k5, k4, k6, j5, j6, j4, c5, c6, b4, b6, b5, a6, a5, a4);
    DQ <= (k1, j1, h1, g1, k3, c3, c2, b3, l2, k2, j2, j3, e1, d1, c1, b1);
    RST_n <= h6;
    RESET_n <= RST_n;
    WP_n <= d5;
    CE_n <= a3;
    OE_n <= b2;
    WE_n <= g6;
    VCC <= '1' when to_x01(f1) = '1' and to_x01(a2) /= '1' and to_x01(l1) /= '1' else '0';
    h5 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_wfbga48_pins'path_name, PINOUT => "wfbga48_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => b1, dq_in(1) => c1, dq_in(2) => d1, dq_in(3) => e1,
            dq_in(4) => j3, dq_in(5) => j2, dq_in(6) => k2, dq_in(7) => l2, dq_in(8) => b3,
            dq_in(9) => c2, dq_in(10) => c3, dq_in(11) => k3, dq_in(12) => g1, dq_in(13) => h1,
            dq_in(14) => j1, dq_in(15) => k1, dq_out(0) => b1, dq_out(1) => c1, dq_out(2) => d1,
            dq_out(3) => e1, dq_out(4) => j3, dq_out(5) => j2, dq_out(6) => k2, dq_out(7) => l2,
            dq_out(8) => b3, dq_out(9) => c2, dq_out(10) => c3, dq_out(11) => k3,
            dq_out(12) => g1, dq_out(13) => h1, dq_out(14) => j1, dq_out(15) => k1,
            ready => RY_BY_n, CE_n => a3, OE_n => b2, WE_n => g6, RESET_n => h6, BYTE_n => '1',
            WP_n => d5, ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC, is_valid => dq_valid,
            error_count => errors, warning_count => warnings, state_text => state,
            command_text => command, violation_text => violation);
end architecture;
