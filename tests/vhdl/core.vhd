-- The least of a display controller: data bytes fill the RAM in page mode, and commands set the pointer.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Core is
  generic (Page_Size : natural := 128);
  port (SCLK, SDIN, CS_N, DC, RES_N : in std_logic);
end;

architecture rtl of Core is
  type memory is array (0 to 1023) of std_logic_vector(7 downto 0);
  signal Frame : memory := (others => x"00");
  signal shifted : std_logic_vector(6 downto 0);
  signal count, page : unsigned(2 downto 0) := "000";
  signal column : unsigned(6 downto 0) := (others => '0');
  signal byte : std_logic_vector(7 downto 0);
begin
  byte <= shifted & SDIN;

  process (SCLK, CS_N)
  begin
    if CS_N = '1' then
      count <= "000";
    elsif rising_edge(SCLK) then
      count <= count + 1;
      shifted <= byte(6 downto 0);
    end if;
  end process;

  process (SCLK, RES_N)
  begin
    if RES_N = '0' then
      page <= "000";
      column <= (others => '0');
    elsif rising_edge(SCLK) then
      if count = 7 and DC = '1' then
        Frame(to_integer(page) * Page_Size + to_integer(column)) <= byte;
        column <= column + 1;
      elsif count = 7 then
        case byte(7 downto 4) is
          when x"0" => column(3 downto 0) <= unsigned(byte(3 downto 0));
          when x"1" => column(6 downto 4) <= unsigned(byte(2 downto 0));
          when x"B" => page <= unsigned(byte(2 downto 0));
          when others => null;
        end case;
      end if;
    end if;
  end process;
end;
