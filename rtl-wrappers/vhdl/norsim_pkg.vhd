-- The tasks and functions of a flash instance, with the names and arguments that they have in
-- Verilog. A handle comes first. They can be called from time 0 on, and take no time.
library ieee;
use ieee.std_logic_1164.all;

use work.norsim_link_pkg.all;

package norsim_pkg is
    type norsim_handle is record
        number : natural;
    end record;

    -- The instance with this NAME, or else the one whose path ends in it. The search is made when
    -- the handle is first used, so a constant can be declared ahead of its instance.
    impure function norsim_find(name : string) return norsim_handle;

    procedure sample(flash : norsim_handle);
    procedure host_drives(flash : norsim_handle; mask : std_logic_vector);
    procedure set(flash : norsim_handle; options : string);
    procedure inject(flash : norsim_handle; fault : string);
    procedure power(flash : norsim_handle; is_on : boolean);
    procedure high_voltage(flash : norsim_handle; pin : string; is_on : boolean);

    impure function peek8(flash : norsim_handle; byte_address : natural) return std_logic_vector;
    impure function peek16(flash : norsim_handle; word_address : natural) return std_logic_vector;
    procedure poke8(flash : norsim_handle; byte_address : natural; value : std_logic_vector);
    procedure poke16(flash : norsim_handle; word_address : natural; value : std_logic_vector);
    procedure check8(flash : norsim_handle; byte_address : natural; value : std_logic_vector);
    procedure check16(flash : norsim_handle; word_address : natural; value : std_logic_vector);
    procedure load(flash : norsim_handle; path : string);
    procedure dump(flash : norsim_handle; path : string);

    impure function count(flash : norsim_handle; id : string) return natural;

    -- These stand for the signals that a Verilog bench reads through the hierarchy.
    impure function errors(flash : norsim_handle) return natural;
    impure function warnings(flash : norsim_handle) return natural;
    impure function dq_valid(flash : norsim_handle) return boolean;
end package;

package body norsim_pkg is
    impure function norsim_find(name : string) return norsim_handle is
        variable request : call;
    begin
        request.kind := make_handle;
        return (number => call_model(request, c_text(name)));
    end function;

    -- The model refuses data that is wider than its task takes.
    impure function result_of(
        flash : norsim_handle; task : string; text : string := ""; address : natural := 0;
        data  : std_logic_vector := "") return natural is
        variable request : call;
    begin
        request.kind      := run_task;
        request.subject   := flash.number;
        request.address   := address;
        request.data_bits := data'length;
        request.data      := (others => '0');
        if data'length <= request.data'length then
            request.data(data'length - 1 downto 0) := data;
        end if;
        return call_model(request, c_text(task) & c_text(text));
    end function;

    procedure run(
        flash : norsim_handle; task : string; text : string := ""; address : natural := 0;
        data  : std_logic_vector := "") is
        variable unused : natural;
    begin
        unused := result_of(flash, task, text, address, data);
    end procedure;

    function to_bits(number, width : natural) return std_logic_vector is
        variable bits : std_logic_vector(width - 1 downto 0) := (others => '0');
    begin
        for i in bits'range loop
            if number / 2 ** i mod 2 = 1 then
                bits(i) := '1';
            end if;
        end loop;
        return bits;
    end function;

    procedure sample(flash : norsim_handle) is
    begin
        run(flash, "sample");
    end procedure;

    -- An enable is often U until reset, and then counts as off.
    procedure host_drives(flash : norsim_handle; mask : std_logic_vector) is
    begin
        run(flash, "host_drives", data => to_stdlogicvector(to_bitvector(mask, '0')));
    end procedure;

    procedure set(flash : norsim_handle; options : string) is
    begin
        run(flash, "set", options);
    end procedure;

    procedure inject(flash : norsim_handle; fault : string) is
    begin
        run(flash, "inject", fault);
    end procedure;

    procedure power(flash : norsim_handle; is_on : boolean) is
    begin
        run(flash, "power", data => to_bits(boolean'pos(is_on), 1));
    end procedure;

    procedure high_voltage(flash : norsim_handle; pin : string; is_on : boolean) is
    begin
        run(flash, "high_voltage", pin, data => to_bits(boolean'pos(is_on), 1));
    end procedure;

    impure function peek8(flash : norsim_handle; byte_address : natural) return std_logic_vector is
    begin
        return to_bits(result_of(flash, "peek8", address => byte_address), 8);
    end function;

    impure function peek16(flash : norsim_handle; word_address : natural) return std_logic_vector is
    begin
        return to_bits(result_of(flash, "peek16", address => word_address), 16);
    end function;

    procedure poke8(flash : norsim_handle; byte_address : natural; value : std_logic_vector) is
    begin
        run(flash, "poke8", address => byte_address, data => value);
    end procedure;

    procedure poke16(flash : norsim_handle; word_address : natural; value : std_logic_vector) is
    begin
        run(flash, "poke16", address => word_address, data => value);
    end procedure;

    procedure check8(flash : norsim_handle; byte_address : natural; value : std_logic_vector) is
    begin
        run(flash, "check8", address => byte_address, data => value);
    end procedure;

    procedure check16(flash : norsim_handle; word_address : natural; value : std_logic_vector) is
    begin
        run(flash, "check16", address => word_address, data => value);
    end procedure;

    procedure load(flash : norsim_handle; path : string) is
    begin
        run(flash, "load", path);
    end procedure;

    procedure dump(flash : norsim_handle; path : string) is
    begin
        run(flash, "dump", path);
    end procedure;

    impure function count(flash : norsim_handle; id : string) return natural is
    begin
        return result_of(flash, "count", id);
    end function;

    impure function errors(flash : norsim_handle) return natural is
    begin
        return result_of(flash, "errors");
    end function;

    impure function warnings(flash : norsim_handle) return natural is
    begin
        return result_of(flash, "warnings");
    end function;

    impure function dq_valid(flash : norsim_handle) return boolean is
    begin
        return result_of(flash, "dq_valid") /= 0;
    end function;
end package body;
