-- The top of the comparison with GHDL's simulation, and its lines that can float.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package results is
  type bytes is array (natural range <>) of unsigned(7 downto 0);
  function flag(truth : boolean) return std_logic;
  function low(number : integer) return unsigned;
end;

package body results is
  function flag(truth : boolean) return std_logic is
  begin
    if truth then
      return '1';
    end if;
    return '0';
  end;

  function low(number : integer) return unsigned is
    variable whole : signed(31 downto 0);
  begin
    whole := to_signed(number, 32);
    return unsigned(whole(7 downto 0));
  end;
end;

library ieee;
use ieee.std_logic_1164.all;

entity driver is
  port (enable, level : in std_logic; line : out std_logic);
end;

architecture rtl of driver is
begin
  process (enable, level)
  begin
    if enable = '1' then
      line <= level;
    else
      line <= 'Z';
    end if;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all;

entity open_drain is
  port (clk, pull : in std_logic; line : inout std_logic := 'Z'; is_low : out std_logic);
end;

architecture rtl of open_drain is
  signal held : std_logic := 'Z';
begin
  process (clk)
  begin
    if rising_edge(clk) then
      held <= '0' when pull else 'Z';
    end if;
  end process;
  line <= held;
  is_low <= '1' when line = '0' else '0';
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.results.all;

entity everything is
  port (
    clk : in std_logic;
    x : in std_logic_vector(31 downto 0);
    y : out std_logic_vector(0 to 8 * 97 - 1);
    pads : inout std_logic_vector(1 to 3) := "ZZZ");
end;

architecture rtl of everything is
  signal parts : bytes(0 to 96);
  signal shared_line : std_logic;
begin
  logic : entity work.operators port map (x, parts(0 to 63));
  state : entity work.storage port map (clk, x, parts(64 to 95));
  pad : entity work.open_drain port map (clk, x(0), pads(1), parts(96)(0));
  pads(2 to 3) <= x(2 downto 1) and "00" when x(3) else "ZZ";
  parts(96)(3 downto 1) <= flag(pads(1) = '0') & flag(pads(2) = '0') & flag(pads(3) = '0');
  first : entity work.driver port map (x(12), x(4), shared_line);
  second : entity work.driver port map (not x(12), x(5), shared_line);
  parts(96)(7 downto 4) <= (others => shared_line);

  each : for i in parts'range generate
    y(8 * i to 8 * i + 7) <= std_logic_vector(parts(i));
  end generate;
end;
