"""The .deb, unpacked far from the checkout, as a user who is not root."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import ROOT

NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
# A sanitized library links only with its own flags.
FLAGS = os.environ.get("CFLAGS", "")


@pytest.fixture(scope="module")
def place():
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        top.chmod(0o755)
        made = subprocess.run([ROOT / "scripts/package"], capture_output=True, text=True, check=True)
        subprocess.run(["dpkg-deb", "-x", ROOT / made.stdout.strip(), top / "root"], check=True)
        home = top / "my home"
        shutil.copytree(top / "root/usr/share/oledcheck/rtl_models/examples/core", home)
        home.chmod(0o777)
        yield top / "root/usr", home


def shell(place, script, status=0):
    prefix, home = place
    environment = {"HOME": str(home), "PATH": f"{prefix}/bin:/usr/bin:/bin", "P": str(prefix)}
    done = subprocess.run(
        ["/bin/bash", "-ec", script], cwd=home, env=environment, capture_output=True, text=True, **NOBODY
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def test_package_serves_a_user(place):
    output = shell(place, "oledcheck run --core mini_oled.ini --timing min", status=1)
    assert "the design put it in page 1, column 0 instead" in output
    assert (place[1] / ".cache/oledcheck").is_dir()

    shell(place, "echo 'data 5A' > a.vec; oledcheck gen a.vec --chip ssd1306 --bus i2c -o a.vcd")
    assert "1 data byte" in shell(place, 'PATH="$P/bin" oledcheck check a.vcd --chip ssd1306')

    compile_line = f'cc {FLAGS} "$P/share/oledcheck/examples/firmware/spi_calls.c"'
    flags = '$(pkg-config --define-variable=prefix="$P" --cflags --libs "$P/lib/pkgconfig/ssd13xx.pc")'
    shared = shell(place, f'{compile_line} {flags} -o shared; LD_LIBRARY_PATH="$P/lib" ./shared')
    static = shell(place, f'{compile_line} -I"$P/include" "$P/lib/libssd13xx.a" -o static; ./static')
    assert shared == static != ""
    assert "libssd13xx.so.1" in shell(place, "ldd shared")

    assert ".SS check" in shell(place, 'zcat "$P/share/man/man1/oledcheck.1.gz"')
    complete = (
        '. "$P/share/bash-completion/completions/oledcheck"; COMP_WORDS=(oledcheck {}); COMP_CWORD={}; '
    )
    complete += '_oledcheck; echo "${{COMPREPLY[@]}}"'
    assert shell(place, complete.format("ma", 1)) == "margins\n"
    assert shell(place, complete.format("check --res", 2)) == "--resolution\n"
    assert shell(place, complete.format("run --chip ssd13", 3)) == "ssd1306 ssd1309 ssd1315 ssd1331\n"
