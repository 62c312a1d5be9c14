"""A cocotb testbench of the SSD1306 core: a vector's bytes over 4-wire SPI at 10 MHz, then a check of RAM.

python cocotb_side.py BINDING FOLDER [VECTOR]     builds, or runs and writes FOLDER/rate and FOLDER/ram.bin
"""

import os
import sys
import time
from pathlib import Path
from typing import Any

import cocotb  # type: ignore
from bare import VERILATOR_OPTIONS, design_of
from cocotb.clock import Clock  # type: ignore
from cocotb.runner import get_runner  # type: ignore
from cocotb.triggers import Timer  # type: ignore
from cocotb.utils import get_sim_time  # type: ignore

CLOCK_NS, CL_NS, SCLK_NS = 20, 125, 100
CELLS = 1024


async def send(dut: Any, is_data: bool, payload: bytes) -> None:
    half = Timer(SCLK_NS // 2, "ns")
    pins = dut.d_i  # D0 is SCLK and D1 is SDIN
    dut.dc_i.value = is_data
    dut.cs_ni.value = 0
    for byte in payload:
        for place in range(7, -1, -1):
            bit = byte >> place & 1
            pins.value = bit << 1
            await half
            pins.value = bit << 1 | 1
            await half
    dut.cs_ni.value = 1
    await half


@cocotb.test()  # type: ignore
async def traffic(dut: Any) -> None:
    lines = [line.partition(" ") for line in Path(os.environ["VECTOR"]).read_text().splitlines()]
    transfers = [(kind == "data", bytes.fromhex(rest)) for kind, _, rest in lines if kind in ("cmd", "data")]
    start = time.perf_counter()
    cocotb.start_soon(Clock(dut.clk_i, CLOCK_NS, "ns").start())
    cocotb.start_soon(Clock(dut.cl_i, CL_NS, "ns").start())
    dut.cs_ni.value = 1
    for level in (1, 0, 1):
        dut.res_ni.value = level
        await Timer(3, "us")
    for is_data, payload in transfers:
        await send(dut, is_data, payload)
    await Timer(1, "us")
    seconds = time.perf_counter() - start
    ram = bytes(int(dut.u_display.u_ram.mem[cell].value) for cell in range(CELLS))
    assert ram == [payload for is_data, payload in transfers if is_data][-1]
    Path("ram.bin").write_bytes(ram)
    Path("rate").write_text(str(get_sim_time("ns") / CLOCK_NS / seconds))


def main(binding: str, folder: str, vector: str = "") -> None:
    top, sources, parameters = design_of(Path(binding))
    runner = get_runner("verilator")
    if vector:
        settings = {"hdl_toplevel_lang": "verilog", "build_dir": folder, "extra_env": {"VECTOR": vector}}
        runner.test(test_module="cocotb_side", hdl_toplevel=top, **settings)
    else:
        os.environ["MAKEFLAGS"] = "OPT_FAST=-O2 OPT_GLOBAL=-O2"
        options = [*VERILATOR_OPTIONS, *parameters]
        runner.build(verilog_sources=sources, hdl_toplevel=top, build_args=options, build_dir=folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
