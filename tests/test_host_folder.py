"""oledcheck host FOLDER: what trial runs find, and the binding that is left behind."""

import shutil

import pytest

from harness import ROOT, oledcheck, parse_binding, refusal

DESIGN = ROOT / "tests/designs/folder_hosts.sv"
PIXELS = bytes(index * 37 % 256 for index in range(12, 44))


@pytest.fixture(scope="module", name="project")
def project_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hosts") / "my project"
    folder.mkdir()
    shutil.copy(DESIGN, folder)
    return folder


def run_top(project, top, out, *options, status=0):
    return oledcheck("host", project, "--top", top, "--out", out, *options, status=status)


@pytest.mark.parametrize(
    ("top", "bus", "ports", "pins"),
    [
        (
            "on_connector",
            "spi4",
            {"knobs": "{por_n, 1'b0, por_n}"},
            {"cs_n": "JA[1]", "sdin": "JA[2]", "sclk": "JA[4]", "dc": "JA[5]", "res_n": "JA[6]"},
        ),
        ("split_lines", "i2c", {"p": "0", "q": "sda"}, {"scl": "!x", "sda": "!z || y"}),
        ("shared_lines", "i2c", None, {"scl": "gpio[2]", "sda": "gpio[1]"}),
        ("on_a_press", "spi4", {"a": "press"}, {"sclk": "b", "sdin": "c", "dc": "e"}),
    ],
)
def test_pins_and_inputs_are_found_without_names(project, tmp_path, top, bus, ports, pins):
    run_top(project, top, tmp_path, "--set-clock", "20MHz")
    binding = parse_binding((tmp_path / "binding.ini").read_text())
    assert (binding["host"]["bus"], binding.get("ports"), binding["pins"]) == (bus, ports, pins)
    assert list(binding["clocks"].values()) == ["20 MHz"]
    assert (tmp_path / "ram.bin").read_bytes()[: len(PIXELS)] == PIXELS


def test_the_binding_runs_again_and_an_edited_one_is_kept(project, tmp_path):
    run_top(project, "shared_lines", tmp_path)
    binding = tmp_path / "binding.ini"
    assert parse_binding(binding.read_text())["clocks"] == {"clk": "50 MHz?"}
    oledcheck("host", binding, "--out", tmp_path)
    run_top(project, "shared_lines", tmp_path)
    assert [path.name for path in tmp_path.glob("*.ini")] == ["binding.ini"]

    edited = binding.read_text().replace("50 MHz?", "400 MHz")
    binding.write_text(edited)
    assert "tcycle" in oledcheck("host", binding, "--out", tmp_path, status=1).stdout
    assert "binding.2.ini" in run_top(project, "shared_lines", tmp_path).stdout
    assert binding.read_text() == edited


def test_nothing_is_written_into_the_project(project):
    oledcheck("host", ".", "--top", "shared_lines", cwd=project)
    assert [path.name for path in project.iterdir()] == [DESIGN.name]
    assert (project.parent / "my project-reports/binding.ini").exists()


def test_a_faulty_host_is_bound_so_that_its_fault_shows(tmp_path):
    (tmp_path / "rtl").mkdir()
    (tmp_path / "rtl/t.v").write_text(
        """// For the SSD1331
        module t(input clk, clken, display_reset, output cs, sclk, mosi, d_cn, vccen);
          reg [7:0] n = 0;
          always @(posedge clk) if (display_reset) n <= 0; else if (clken && n < 64) n <= n + 1;
          assign {cs, sclk, mosi, d_cn, vccen} = {1'b1, n[3], 3'b001};
        endmodule"""
    )
    assert "no-traffic" in oledcheck("host", "rtl", cwd=tmp_path, status=1).stdout
    binding = parse_binding((tmp_path / "reports/rtl/binding.ini").read_text())
    assert binding["host"]["chip"] == "ssd1331"
    assert binding["ports"] == {"clken": "1", "display_reset": "por"}
    assert binding["pins"] == {"cs_n": "cs", "dc": "d_cn", "sclk": "sclk", "sdin": "mosi"}


def test_without_a_bus_it_says_what_was_tried(tmp_path):
    (tmp_path / "rtl").mkdir()
    (tmp_path / "rtl/t.v").write_text(
        """module t(input clk, btn, output reg [7:0] n = 0, output idle);
          always @(posedge clk) n <= n + btn;
          assign idle = 0;
        endmodule"""
    )
    message = refusal("host", "rtl", "--out", "out", cwd=tmp_path)
    for part in ("no display bus", "not as a display's bus: n", "never moved: idle", "--top"):
        assert part in message
    assert not (tmp_path / "out").exists()


def test_a_binding_takes_no_option_for_folders():
    assert "--chip is for a folder" in refusal("host", "absent.ini", "--chip", "ssd1306")


def test_spi_data_that_holds_the_i2c_address_is_still_spi(tmp_path):
    """With SCLK resting high, `c || a` falls as in a START, and the pixels 78h follow."""
    (tmp_path / "rtl").mkdir()
    (tmp_path / "rtl/t.v").write_text(
        """module t(input clk, output reg a = 1, b = 1, c = 0, e = 0);
          localparam [63:0] SETUP = 64'hAE_20_00_A1_C8_8D_14_AF;
          reg [6:0] index = 0;
          reg [4:0] step = 0;
          wire [7:0] word = index < 8 ? SETUP[8 * (7 - index) +: 8] : 8'h78;
          always @(posedge clk) if (index < 72) begin
            step <= step + 1;
            a <= step < 4 || step > 26;
            e <= index >= 8;
            if (step >= 8 && step < 24) {b, c} <= {step[0], word[11 - step[4:1]]};
            if (&step) index <= index + 1;
          end
        endmodule"""
    )
    oledcheck("host", "rtl", "--set-clock", "5MHz", "--out", "out", cwd=tmp_path)
    assert parse_binding((tmp_path / "out/binding.ini").read_text())["host"]["bus"] == "spi4"
    assert (tmp_path / "out/ram.bin").read_bytes().count(0x78) == 64
