"""Bare Verilator: a design as the top module, with no wrapper, round a generated loop."""

import configparser
import re
import shutil
import threading
from pathlib import Path

from measure import KEPT, ROOT, run

# As tb/design/build/build.c and verilate.c.
VERILATOR_OPTIONS = [
    *("-O3", "--x-assign", "fast", "--x-initial", "unique", "--output-split", "0"),
    *("--no-timing", "--no-assert", "--timescale", "1ns/1ps", "-Wno-fatal", "-Wno-lint", "-Wno-style"),
]

# Like the shim, it goes past Vdesign::eval's upkeep of threads, and has the whole model inlined in one call.
PRELUDE = """
#include <chrono>
#include <cstdio>
#include <vector>
#include "ssd13xx.h"
#define PIN(name) ((pins & SSD13XX_##name) != 0)
__attribute__((flatten, noinline)) static void eval(Vdesign___024root *root) {
    Vdesign___024root___eval(root);
}
static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}
"""

# bare RECORDING BUS RAM_FILE prints cycles and seconds. Only the loop is timed.
CORE_MAIN = """
template <bool is_spi> static long replay(Vdesign___024root *root, const std::vector<uint32_t> &recording) {
    long cycles = 0;
    root->bs_i = is_spi ? 0 : 6;
    for (uint32_t pins : recording) {
        cycles += pins >> 31 > root->clk_i;
        root->clk_i = pins >> 31;
        root->cl_i = PIN(CL);
        root->res_ni = PIN(RES_N);
        root->cs_ni = PIN(CS_N);
        root->dc_i = PIN(DC);
        root->d_i = is_spi ? PIN(SDIN) << 1 | PIN(SCLK) : pins & 0xFF;
        if (!is_spi) {
            root->e_rd_i = PIN(RD_N);
            root->rw_wr_i = PIN(WR_N);
        }
        eval(root);
    }
    return cycles;
}
int main(int, char **arguments) {
    FILE *file = fopen(arguments[1], "rb");
    fseek(file, 0, SEEK_END);
    std::vector<uint32_t> recording(ftell(file) / 4);
    rewind(file);
    fread(recording.data(), 4, recording.size(), file);
    Verilated::defaultContextp()->threads(1);
    Vdesign model;
    Vdesign___024root *root = model.rootp;
    model.res_ni = 1;
    model.eval();
    double start = now();
    long cycles = (strcmp(arguments[2], "spi4") ? replay<false> : replay<true>)(root, recording);
    printf("%ld %f\\n", cycles, now() - start);
    file = fopen(arguments[3], "wb");
    WRITE_RAM
    return fclose(file);
}
"""

WRITE_RAM = {
    "ssd1306": """for (int i = 0; i < 1024; i++)
        fputc(root->ssd1306__DOT__u_display__DOT__u_ram__DOT__mem[i], file);""",
    "ssd1331": """for (int i = 0; i < 2 * 96 * 64; i++)
        fputc(root->ssd1331__DOT__u_ram__DOT__mem[i / 2 % 96 * 64 + i / 2 / 96] >> (i % 2 ? 0 : 8), file);""",
}

# bare IDLE_CYCLES CYCLES prints the bytes sent after the idle cycles, and seconds.
HOST_MAIN = """
static void tick(Vdesign___024root *root, long cycles) {
    for (; cycles > 0; cycles--) {
        root->clk_i = 1;
        eval(root);
        root->clk_i = 0;
        eval(root);
    }
}
int main(int, char **arguments) {
    const long idle = atol(arguments[1]), reset = 16;
    Verilated::defaultContextp()->threads(1);
    Vdesign model;
    model.rst_i = 1;
    model.eval();
    double start = now();
    tick(model.rootp, reset);
    model.rst_i = 0;
    tick(model.rootp, idle - reset);
    long bits = 0;
    for (long left = atol(arguments[2]) - idle; left > 0; left--) {
        bool was_low = !model.sclk_o;
        tick(model.rootp, 1);
        bits += was_low && model.sclk_o;
    }
    printf("%ld %f\\n", bits / 8, now() - start);
}
"""

runtime_lock = threading.Lock()


def design_of(binding: Path) -> tuple[str, list[Path], list[str]]:
    """A binding's top module, its sources, and Verilator's options for its libraries and parameters."""
    parser = configparser.ConfigParser()
    parser.read(binding)
    design = parser["core" if "core" in parser else "host"]
    sources = [binding.parent / name for name in design["sources"].split()]
    options = [f"-I{binding.parent / name}" for name in design.get("libraries", "").split()]
    options += [f"-G{word}" for word in design.get("parameters", "").split()]
    return design["top"], sources, options


def compiler() -> list[str]:
    """The compiler with the options that the program gives a design, read from its source."""
    source = (ROOT / "tb" / "design" / "build" / "compile.c").read_text(encoding="utf-8")
    ours = re.findall(r'"(-[^"]+)"', re.findall(r"\[BUILD_FAST\] = \{(.*?)\}", source, re.DOTALL)[0])
    include = run("verilator", "--getenv", "VERILATOR_ROOT").strip() + "/include"
    folders = [f"-I{folder}" for folder in (include, f"{include}/vltstd", ROOT / "c_reference")]
    return ["c++", "-std=gnu++17", "-fno-stack-protector", "-w", "-pthread", *ours, *folders]


def runtime(scratch: Path) -> Path:
    """Verilator's runtime, which the loop never enters."""
    path = scratch / "verilated.o"
    with runtime_lock:
        if not path.exists():
            source = scratch / "verilated_unit.cpp"
            source.write_text('#include "verilated.cpp"\n#include "verilated_threads.cpp"\n')
            run(*compiler(), "-O0", "-c", source, "-o", path)
    return path


def build(binding: Path, main: str, scratch: Path) -> Path:
    """The program. It is compiled again only if its text or options have changed."""
    top, sources, parameters = design_of(binding)
    folder = scratch / f"bare-{top}"
    shutil.rmtree(folder, ignore_errors=True)
    options = ["--cc", "--Mdir", str(folder), "--prefix", "Vdesign", "--top-module", top, *parameters]
    run("verilator", *options, *VERILATOR_OPTIONS, *sources)
    model = "".join(path.read_text() for path in sorted(folder.glob("Vdesign*.cpp")))
    text = f"// {' '.join(compiler())}\n{model}{PRELUDE}{main}"
    program = KEPT / f"bare-{top}"
    kept = program.with_suffix(".cpp")
    if not (program.exists() and kept.read_text() == text):
        program.unlink(missing_ok=True)
        kept.write_text(text)
        run(*compiler(), f"-I{folder}", kept, runtime(scratch), "-o", program)
    return program


def build_core(binding: Path, scratch: Path) -> Path:
    return build(binding, CORE_MAIN.replace("WRITE_RAM", WRITE_RAM[binding.stem]), scratch)
