-- Every operator that GHDL has a cell for. test_vhdl.py compares y with GHDL's own simulation.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.results.all;

entity operators is
  port (x : in std_logic_vector(31 downto 0); y : out bytes(0 to 63));
end;

architecture rtl of operators is
  signal a, b, nonzero : unsigned(7 downto 0) := x"01";
  signal sa, sb, odd : signed(7 downto 0) := x"01";
  signal n : natural range 0 to 15;
  signal quarter : natural range 0 to 3;
  signal i, j : integer range -128 to 127 := 1;
  signal wide : unsigned(79 downto 0);
  signal up : unsigned(3 to 18);
  constant rom : bytes(2 to 17) := (x"01", x"23", x"45", x"67", x"89", x"AB", x"CD", others => x"EF");
begin
  a <= unsigned(x(7 downto 0));
  b <= unsigned(x(15 downto 8));
  sa <= signed(a);
  sb <= signed(b);
  nonzero <= b(7 downto 1) & '1';
  odd <= signed(nonzero);
  n <= to_integer(unsigned(x(19 downto 16)));
  quarter <= n / 4;
  i <= to_integer(sa);
  j <= to_integer(odd);
  wide <= unsigned(x & x & x(15 downto 0)) + shift_left(resize(a, 80), 60);
  up <= a & b;

  y(0 to 6) <= (a and b, a or b, a xor b, a nand b, a nor b, a xnor b, not a);
  y(7 to 10) <= (a + b, a - b, unsigned(-sa), unsigned(abs sa));
  y(11 to 14) <= (minimum(a, b), maximum(a, b), unsigned(minimum(sa, sb)), unsigned(maximum(sa, sb)));
  y(15 to 16) <= (resize(shift_right(a * b, 5), 8), resize(shift_right(unsigned(sa * sb), 7), 8));
  y(17 to 19) <= (a / nonzero, a mod nonzero, a rem nonzero);
  y(20 to 22) <= (unsigned(sa / odd), unsigned(sa mod odd), unsigned(sa rem odd));
  y(23 to 25) <= (shift_left(a, n), shift_right(a, n), unsigned(shift_right(sa, n)));
  y(26 to 29) <= (rotate_left(a, n), rotate_right(a, n), unsigned(shift_right(sa, 2)), a rol 3);
  y(30) <= (a ?= b) & (a ?/= b) & (a ?< b) & (a ?<= b) & (a ?> b) & (a ?>= b) & (and a(2 downto 0)) & (or a(2 downto 0));
  y(31) <= flag(sa < sb) & flag(sa <= sb) & flag(sa > sb) & flag(sa >= sb) & flag(i < j) & flag(sa < -3) &
           flag(a > 200) & (xor a);
  y(32 to 33) <= (unsigned(resize(sa(3 downto 0), 8)), resize(a(3 downto 0), 8));
  y(34 to 36) <= (low(i / j), low(i mod j), low(i rem j));
  y(37 to 40) <= (low(i * j - 1000), low(-i), low(i mod 8), low(i / 4));
  y(41 to 44) <= (wide(79 downto 72), wide(n * 4 + 7 downto n * 4), rom(n + 2), (others => up(n + 3)));
  y(45) <= unsigned(resize(sa * sb, 8));
  y(46) <= unsigned(resize(resize(sa, 40) + to_signed(-5, 40), 8));
  y(47) <= a when x(20) else b when x(21) else x"5A";

  with x(22 downto 20) select y(48) <= a when "001", b when "100" | "110", a xor b when others;

  process (all)
  begin
    case a is
      when x"21" => y(49) <= x"02";
      when x"81" => y(49) <= x"01";
      when others => y(49) <= x"07";
    end case;
    y(50) <= a;
    y(50)(n / 2) <= x(23);
    y(51) <= b;
    y(51)(quarter + 2 downto quarter) <= a(2 downto 0);
  end process;

  y(52) <= unsigned(to_signed(i * 3, 8));

  process (all)
  begin
    case n is
      when 1 + 1 | 5 to 2 * 4 => y(53) <= a;
      when 12 downto 10 =>
        case x(0) is
          when '1' => y(53) <= b;
          when others => y(53) <= not b;
        end case;
      when others => y(53) <= x"33";
    end case;
  end process;

  y(54 to 63) <= (others => x"00");
end;
