"""What a host does, whatever its bus."""

from typing import NamedTuple

MS = 1_000_000  # Times are in nanoseconds.


class Step(NamedTuple):
    kind: str  # cmd (one command), data, wait, reset, power-cut, other (another device's turn) or slip
    value: bytes | int | str = b""
    role: str = ""  # setup, address or frame


def commands(listing, role=""):
    """Commands in hexadecimal, with commas between them."""
    return [Step("cmd", bytes.fromhex(command), role) for command in listing.split(",")]


def command(*values, role=""):
    return Step("cmd", bytes(values), role)


def data(values, role=""):
    return Step("data", bytes(values), role)


def wait(milliseconds):
    return Step("wait", int(milliseconds * MS))


def opcode(step):
    return step.value[0] if step.kind == "cmd" else None
