-- The reads of async_tb.v. MEMORY is "flash", a bare "rom", or the "floor", which gives the flash's
-- outputs and does no work.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

library norsim;

entity tb is
    generic (COUNT : natural := 0; MEMORY : string := "flash");
end entity;

architecture bench of tb is
    subtype word is std_logic_vector(15 downto 0);
    type words is array (0 to 4095) of word;

    impure function read_contents return words is
        file contents   : text open read_mode is "contents.hex";
        variable row    : line;
        variable result : words;
    begin
        for address in result'range loop
            readline(contents, row);
            hread(row, result(address));
        end loop;
        return result;
    end function;

    signal A                : std_logic_vector(19 downto 0) := (others => '0');
    signal DQ               : word;
    signal CE_n, OE_n, WE_n : std_logic := '1';
begin
    socket : if MEMORY = "rom" generate
        constant CONTENTS : words := read_contents;
    begin
        DQ <= CONTENTS(to_integer(unsigned(A(11 downto 0)))) when CE_n = '0' and OE_n = '0' else
              (others => 'Z');
    elsif MEMORY = "floor" generate
        constant CONTENTS : words := read_contents;
    begin
        process
        begin
            for address in CONTENTS'range loop
                wait on CE_n;
                DQ <= (others => 'X');
                wait for 70 ns;
                DQ <= CONTENTS(address);
                wait on CE_n;
                DQ <= (others => 'X');
                wait for 20 ns;
                DQ <= (others => 'Z');
            end loop;
        end process;
    else generate
        flash : entity norsim.norsim_tsop48
            generic map ("MBM29F160TE70", "contents.hex", "image_format=memh16")
            port map (A, DQ, CE_n, OE_n, WE_n);
    end generate;

    process
        variable result : natural := 0;
    begin
        wait for 100 ns;
        for i in 0 to COUNT - 1 loop
            A    <= std_logic_vector(to_unsigned(i mod 4096, A'length));
            CE_n <= '0';
            OE_n <= '0';
            wait for 80 ns;
            result := (result + to_integer(unsigned(DQ))) mod 2 ** 30;
            CE_n <= '1';
            OE_n <= '1';
            wait for 80 ns;
        end loop;
        write(output, "result " & to_string(result) & LF);
        std.env.finish;
    end process;
end architecture;
