"""What hosts draw: text, shapes and noise, in the byte order of the chips' RAM."""

import math

# Five columns a character, with the top row in bit 0.
GLYPHS = [
    bytes.fromhex(columns)
    for columns in """3E4141413E 00427F4000 6251494946 2241494936 0F08087F08 4F49494931 3E49494932 0101790503
    3649494936 264949493E 7E0909097E 7F49494936 3E41414122 7F4141221C 7F49494941 7F0808087F 7F40404040
    7F0204027F 7F09192946 01017F0101 1F2040201F 2054545478 3854545418 7C04040478 3844444438 00447D4000
    0036360000 0060600000 0808080808 0000000000 0000000000 0000000000""".split()  # noqa: SIM905
]


def text(rng, characters):
    return b"".join(rng.choice(GLYPHS) + b"\0" for _ in range(characters))


def _lines_of_text(rng, width, pages):
    lines = [text(rng, rng.randint(3, width // 6)) for _ in range(pages)]
    return [
        (line if p == 0 or rng.random() < 0.6 else b"").ljust(width, b"\0") for p, line in enumerate(lines)
    ]


def _shapes(rng, width, pages):
    """A border or none, discs, bars and a curve. Each column is a number, with the top row in bit 0."""
    height = pages * 8
    border = rng.random() < 0.5
    columns = [1 | 1 << height - 1 if border else 0] * width
    if border:
        columns[0] = columns[-1] = (1 << height) - 1
    for _ in range(rng.randint(2, 5)):
        centre, middle, radius = rng.randrange(width), rng.randrange(height), rng.randint(3, 14)
        disc = rng.random() < 0.5
        for x in range(max(0, centre - radius), min(width, centre + radius + 1)):
            reach = math.isqrt(radius**2 - (x - centre) ** 2) if disc else radius // 2
            columns[x] ^= ((2 << 2 * reach) - 1) << middle >> reach
    period = rng.uniform(5, 20)
    columns = [c | 1 << int((height - 1) * (1 + math.sin(x / period)) / 2) for x, c in enumerate(columns)]
    return [bytes(column >> 8 * page & 255 for column in columns) for page in range(pages)]


def _inverse_text(rng, width, pages):
    return [bytes(255 - byte for byte in page) for page in _lines_of_text(rng, width, pages)]


def _noise(rng, width, pages):
    return [rng.randbytes(width) for _ in range(pages)]


STYLES = {"text": _lines_of_text, "shapes": _shapes, "inverse text": _inverse_text, "noise": _noise}


def monochrome(rng, style, width, pages):
    """The bytes of each page."""
    return STYLES[style](rng, width, pages)


def colour(rng, style, width, height, pixel_bytes):
    """Rows of pixels, in two colours unless they are noise."""
    if style == "noise":
        return rng.randbytes(width * height * pixel_bytes)
    inks = [rng.choice([bytes(pixel_bytes), rng.randbytes(pixel_bytes)]), rng.randbytes(pixel_bytes)]
    pages = monochrome(rng, style, max(width, 18), (height + 7) // 8)
    return b"".join(inks[byte >> y % 8 & 1] for y in range(height) for byte in pages[y // 8][:width])
