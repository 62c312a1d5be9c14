"""Writes analysers' binary files. `tracks` maps each name to a first level and the samples of its flips."""

import json
import struct
from bisect import bisect_left, bisect_right
from itertools import pairwise
from xml.sax.saxutils import escape


def run_length(samples):
    value, groups = samples - 1, []
    while value > 63:
        groups.insert(0, value & 127 | (128 if groups else 0))
        value >>= 7
    return bytes([value | (64 if groups else 0), *groups])


def sal_channel(track, spans, version, hertz=10**6):
    first, flips = track
    parts = [b"<SALEAE>", struct.pack("<IIBdQdBBQ", version, 100, 1, hertz, 0, 0, 0, 0, len(spans))]
    for start, end in spans:
        before = bisect_right(flips, start)
        bounds = [start, *flips[before : bisect_left(flips, end)], end]
        runs, level = b"".join(run_length(b - a) for a, b in pairwise(bounds)), first ^ before & 1
        if version == 1:
            index = struct.pack("<QQQIQQI", 2, 0, 0, level, 1, 1, 1 - level)
            parts += [struct.pack("<6Q", start, end, end - start, hertz, 1, len(runs)), runs, index]
        else:
            parts += [struct.pack("<QQHQ", start, end, level, len(runs)), runs]
    return b"".join(parts)


def sal_members(tracks, total, version, hertz=10**6, block=1000):
    spans = [(start, min(start + block, total)) for start in range(0, total, block)]
    channels = [{"type": "Digital", "deviceChannel": n} for n in range(len(tracks))]
    rows = [{"name": name, "channel": channel} for name, channel in zip(tracks, channels, strict=True)]
    meta = {
        "data": {"rowsSettings": rows[::-1], "legacySettings": {"sampleRate": {"digital": hertz}}},
        "binData": [channel | {"file": f"./digital-{n}.bin"} for n, channel in enumerate(channels)],
    }
    members = {
        f"digital-{n}.bin": sal_channel(t, spans, version, hertz) for n, t in enumerate(tracks.values())
    }
    return members | {"meta.json": json.dumps(meta).encode()}


def saleae_header(version, kind, chunks):
    return (
        b"<SALEAE>" + struct.pack("<II", version, kind) + (struct.pack("<Q", len(chunks)) if version else b"")
    )


def saleae_digital(chunks, version, hertz=10**6):
    """Each chunk is a level, a beginning, an end and the transitions, in seconds."""
    content = saleae_header(version, 0, chunks)
    for level, begin, end, times in chunks:
        content += struct.pack("<I", level) + (struct.pack("<d", hertz) if version else b"")
        content += struct.pack(f"<ddQ{len(times)}d", begin, end, len(times), *times)
    return content


def floats(volts):
    return struct.pack(f"<{len(volts)}f", *volts)


def saleae_analogue(chunks, version, hertz=10**6):
    """Each chunk is a beginning and the voltages, kept from a capture at twice the rate."""
    content = saleae_header(version, 1, chunks)
    for begin, volts in chunks:
        content += (
            struct.pack("<ddd", begin, 0, 2 * hertz) if version else struct.pack("<dQ", begin, 2 * hertz)
        )
        content += struct.pack("<QQ", 2, len(volts)) + floats(volts)
    return content


def kvdat(tracks, total, hertz=10**6):
    names = "".join(f"<chnShowName{n}>{escape(name)}</chnShowName{n}>" for n, name in enumerate(tracks))
    enabled = ",".join(str(int(n < len(tracks))) for n in range(16))
    settings = f"<settings><global>{names}</global><chnEnable>{enabled}</chnEnable></settings>\n"
    content = settings.encode() + b"kvdat\0\0\0" + struct.pack("<4Q", total, hertz, 0, 16)
    for number, (first, flips) in enumerate(tracks.values()):
        content += b"##D\0" + struct.pack("<BBHQ", number, first, 0, len(flips) + 1)
        content += b"".join(flip.to_bytes(5, "little") for flip in [*flips, total])
    return content


def sigrok_members(traces, logic=b"", hertz=10**6, chunk=1000):
    """`logic` holds the samples of one more channel, L, in bit 0."""
    metadata, members = f"[device 1]\nsamplerate={hertz}\n", {}
    if logic:
        metadata += "capturefile=logic-1\nunitsize=1\ntotal probes=8\nprobe1=L\n"
        members["logic-1-1"] = logic
    for probe, (name, volts) in enumerate(traces.items(), 9 if logic else 1):
        metadata += f"analog{probe}={name}\n"
        for number, at in enumerate(range(0, len(volts), chunk), 1):
            members[f"analog-1-{probe}-{number}"] = floats(volts[at : at + chunk])
    return {"version": b"2", "metadata": metadata.encode()} | members
