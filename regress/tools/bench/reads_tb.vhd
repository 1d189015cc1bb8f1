-- COUNT reads. HOST is a "process" that makes those of async_tb.v, or the example "controller" at
-- 50 MHz. MEMORY is "flash", a bare "rom", or the "floor", which gives the flash's outputs and does
-- no work.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

library norsim;
use norsim.norsim_pkg.all;

entity tb is
    generic (COUNT : natural := 0; HOST : string := "process"; MEMORY : string := "flash");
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

    procedure finish_with(result : natural) is
    begin
        write(output, "result " & to_string(result) & LF);
        std.env.finish;
    end procedure;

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
            generic map ("MBM29F160TE70", "contents.hex", "image_format=memh16", NAME => "boot")
            port map (A, DQ, CE_n, OE_n, WE_n);
    end generate;

    reader : if HOST = "process" generate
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
            finish_with(result);
        end process;
    else generate
        signal clock, request, done : std_logic := '0';
        signal location             : std_logic_vector(A'range);
        signal data                 : word;
    begin
        clock <= not clock after 10 ns;

        controller : entity work.nor_controller
            port map (clock, request, '0', location, x"0000", data, done, A, DQ, CE_n, OE_n, WE_n);

        -- As on the example board, the flash checks each capture.
        capture : if MEMORY = "flash" generate
            constant FLASH : norsim_handle := norsim_find("boot");
        begin
            process (OE_n)
            begin
                if rising_edge(OE_n) then
                    sample(FLASH);
                end if;
            end process;
        end generate;

        process
            variable result : natural := 0;
        begin
            wait for 100 ns;
            request <= '1';
            for i in 0 to COUNT - 1 loop
                location <= std_logic_vector(to_unsigned(i mod 4096, location'length));
                wait until done = '1';
                result := (result + to_integer(unsigned(data))) mod 2 ** 30;
            end loop;
            finish_with(result);
        end process;
    end generate;
end architecture;
