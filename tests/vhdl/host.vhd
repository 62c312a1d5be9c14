-- Sends the bytes of a file over SPI. It is VHDL-93 with the Synopsys packages, and uses a vendor's library.
library IEEE;
use IEEE.std_logic_1164.all;
use IEEE.std_logic_arith.all;
use IEEE.std_logic_unsigned.all;
use std.textio.all;
library UNISIM;
use UNISIM.VComponents.all;
library parts;

entity Host is
  generic (Last : integer := 3; Checked : boolean := false);
  port (CLK : in std_logic; JA : out std_logic_vector(1 to 4));
end;

architecture rtl of Host is
  type table is array (0 to 7) of std_logic_vector(7 downto 0);

  impure function load(name : string) return table is
    file source : text open read_mode is name;
    variable row : line;
    variable bits : bit_vector(7 downto 0);
    variable bytes : table;
  begin
    for i in table'range loop
      readline(source, row);
      read(row, bits);
      bytes(i) := to_stdlogicvector(bits);
    end loop;
    return bytes;
  end;

  component Invert
    generic (MASK : integer; LABEL_TEXT : string; GAIN : real);
    port (Value : in std_logic_vector(7 downto 0); Result : out std_logic_vector(7 downto 0));
  end component;

  constant sequence : table := load("C:/work/bytes.txt");
  signal clock : std_logic;
  signal count : std_logic_vector(7 downto 0) := x"00";
  signal byte, inverted : std_logic_vector(7 downto 0);
  signal is_done : boolean;
begin
  buffered : bufg port map (I => CLK, O => clock);
  inverter : Invert generic map (255, "all", 1.5) port map (byte, inverted);
  picker : entity parts.pick port map (inverted, count(3 downto 1), JA(2));

  process (clock)
  begin
    if rising_edge(clock) then
      if not is_done then
        count <= count + 1;
      end if;
      is_done <= is_done or count = Last * 16 + 15;
      assert count /= 5 report "only a note" severity note;
      assert not Checked or count /= 40 report "forty" severity error;
    end if;
  end process;

  byte <= sequence(conv_integer(count(6 downto 4)));
  JA(1) <= count(0);
  JA(3) <= '0';
  JA(4) <= '1';
end;

library IEEE;
use IEEE.std_logic_1164.all;
use IEEE.std_logic_unsigned.all;

entity pick is
  port (Byte : in std_logic_vector(7 downto 0); Place : in std_logic_vector(2 downto 0); Level : out std_logic);
end;

architecture rtl of pick is
begin
  Level <= Byte(7 - conv_integer(Place));
end;
