-- Every way to hold a value. test_vhdl.py compares y with GHDL's own simulation.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.results.all;

entity storage is
  port (clk : in std_logic; x : in std_logic_vector(31 downto 0); y : out bytes(0 to 31));
end;

architecture rtl of storage is
  type state is (idle, busy, done);
  type grid is array (0 to 2, 7 downto 4) of unsigned(7 downto 0);
  type pair is record
    flag : std_logic;
    value : unsigned(7 downto 0);
  end record;
  type pairs is array (0 to 15) of pair;
  type reversed is array (0 to 15) of unsigned(1 to 8);

  alias enable is x(24);
  signal a, b : unsigned(7 downto 0);
  signal r, w : natural range 0 to 15;
  signal rare : std_logic := '0';
  signal now : state;
  signal count : integer range -3 to 9;
  signal plain, falling, both, cleared, loaded, latched, read_word, read_first : unsigned(7 downto 0) := x"C3";
  signal rising_ram : bytes(3 to 18) := (3 => x"11", 4 => x"22", others => x"33");
  signal falling_ram, reset_ram, lanes : bytes(15 downto 0) := (0 => x"44", others => x"55");
  signal cells : grid := (others => (others => x"66"));
  signal bits : std_logic_vector(0 to 255) := (5 | 70 => '1', others => '0');
  signal records : pairs := (others => ('0', x"77"));
  signal backwards : reversed := (others => x"1E");
begin
  a <= unsigned(x(7 downto 0));
  b <= unsigned(x(15 downto 8));
  r <= to_integer(unsigned(x(19 downto 16)));
  w <= to_integer(unsigned(x(23 downto 20)));
  rare <= and x(27 downto 25);

  process (clk)
    variable written_first : bytes(0 to 15) := (others => x"88");
  begin
    if rising_edge(clk) then
      plain <= plain + a;
      count <= -3 when count = 9 else count + 1;
      case now is
        when idle =>
          now <= busy when enable else idle;
          rising_ram(w + 3) <= a;
        when busy => now <= done;
        when others =>
          now <= idle;
          rising_ram(r + 3) <= b;
      end case;
      if rare then
        rising_ram(w / 2 + 3) <= not a;
        reset_ram <= (others => x"00");
      else
        reset_ram(w) <= a;
      end if;
      read_word <= rising_ram(r + 3);
      if enable then
        lanes(w)(6 downto 3) <= a(3 downto 0);
        cells(w mod 3, r mod 4 + 4) <= b;
        records(w).value <= a;
      else
        lanes(w)(r / 2) <= b(0);
        records(w).flag <= b(1);
      end if;
      bits(to_integer(a)) <= enable;
      backwards(w)(2 to 4) <= a(2 downto 0);
      written_first(w) := a;
      read_first <= written_first(r);
    end if;
  end process;

  process (clk)
  begin
    if falling_edge(clk) then
      falling <= plain;
      falling_ram(w) <= b;
    end if;
  end process;

  process (clk)
  begin
    if rising_edge(clk) then
      both <= a;
    elsif falling_edge(clk) then
      both <= b;
    end if;
  end process;

  process (clk, rare)
  begin
    if rare then
      cleared <= x"81";
    elsif rising_edge(clk) then
      cleared <= cleared + 1;
    end if;
  end process;

  process (clk, x)
  begin
    if x(28) then
      loaded <= unsigned(x(7 downto 0));
    elsif rising_edge(clk) then
      loaded <= loaded + 1;
    end if;
  end process;

  latched <= unsigned(x(7 downto 0)) when x(31 downto 29) = "111";

  y(0 to 7) <= (plain, falling, both, cleared, loaded, latched, read_word, read_first);
  y(8 to 9) <= (low(count), low(state'pos(now)));
  y(10 to 14) <= (rising_ram(r + 3), rising_ram(4), falling_ram(r), reset_ram(r), lanes(r));
  y(15 to 16) <= (cells(r mod 3, w mod 4 + 4), (others => bits(to_integer(b))));
  y(17 to 19) <= (records(r).value, (others => records(r).flag), backwards(r));
  y(20) <= unsigned(bits(r * 8 to r * 8 + 7));

  stages : for i in 1 to 2 generate
    stage : entity work.delay generic map (depth => i) port map (clk, a, y(20 + i));
  end generate;
  y(23 to 31) <= (others => x"00");
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.results.all;

entity delay is
  generic (depth : positive);
  port (clk : in std_logic; d : in unsigned(7 downto 0); q : out unsigned(7 downto 0));
end;

architecture rtl of delay is
  signal taps : bytes(0 to depth) := (others => x"09");
begin
  taps <= d & taps(0 to depth - 1) when rising_edge(clk);
  q <= taps(depth);
end;
