"""Makes capture files, and reads them through build/tests/dump_capture."""

import io
import random
import subprocess
import zipfile
from collections import defaultdict
from pathlib import Path
from types import SimpleNamespace

from harness import BUILD

DUMP = BUILD / "tests" / "dump_capture"
METADATA = "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\nprobe1=A\nprobe3=B\n"


def saved(content, name="capture"):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def dump(*arguments, **options):
    done = subprocess.run([DUMP, *arguments], capture_output=True, check=False, timeout=120, **options)
    assert done.returncode == 0, done.stderr
    got = SimpleNamespace(names=[], same_as=[], edges=defaultdict(list))
    for key, *fields in (line.split("\t") for line in done.stdout.decode().splitlines()):
        if key == "channel":
            got.same_as.append(int(fields[1]))
            got.names.append(fields[2])
        elif key == "edge":
            got.edges[got.names[int(fields[1])]].append((int(fields[0]), fields[2]))
        else:
            setattr(got, key, fields[0])
    return got


def refusal(path):
    done = subprocess.run([DUMP, path], capture_output=True, text=True, check=False, timeout=120)
    assert done.returncode == 2
    return done.stderr


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def session(*chunks, metadata=METADATA, **options):
    numbered = {f"logic-1-{n}": chunk for n, chunk in enumerate(chunks, 1)}
    return zipped({"version": "2", "metadata": metadata} | dict(reversed(numbered.items())), **options)


def random_words(bits, count):
    rng, words = random.Random(bits), []
    while len(words) < count:
        words += [rng.getrandbits(bits)] * rng.choice([1, 1, 2, 63, 64, 65, 700])
    return words[:count]
