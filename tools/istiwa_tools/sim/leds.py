"""Pictures of a panel that look like its LEDs."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFilter

PITCH_PX = 8
_BOARD = (12, 10, 10)
_UNLIT = (36, 28, 28)
_LIT = (255, 62, 36)
_GLOW = (150, 14, 0)
_GIF_COLOURS = 16  # for each colour of LED
_UNLIT_COLOUR = (30, 30, 32)
_CORE = 30  # a lit LED looks a little paler than its light
_HALO = 0.5


@cache
def _dots(width: int, height: int, pitch_px: int) -> Image.Image:
    """A mask with one disc for each LED."""
    disc = Image.new("L", (64, 64))
    ImageDraw.Draw(disc).ellipse((5, 5, 58, 58), fill=255)
    disc = disc.resize((pitch_px, pitch_px), Image.Resampling.BOX)
    dots = Image.new("L", (width * pitch_px, height * pitch_px))
    for y in range(height):
        for x in range(width):
            dots.paste(disc, (x * pitch_px, y * pitch_px))
    return dots


def render(
    bitmap: bytes,
    width: int,
    height: int,
    brightness: float = 100,
    *,
    pitch_px: int = PITCH_PX,
    glow: bool = True,
    colours: bytes = b"",
) -> Image.Image:
    """`bitmap` is MONO_HLSB, as the panel's frame buffer. The picture has a one-LED border.

    `colours` is a colour panel's, as in a Frame.
    """
    dots = _dots(width, height, pitch_px)
    # The eye's response is far from linear: a panel at 10% still looks about half as bright.
    level = round(255 * (brightness / 100) ** 0.3)
    lit = Image.frombytes("1", (width, height), bytes(bitmap)).convert("L")
    lit = lit.point([0] * 255 + [level]).resize(dots.size, Image.Resampling.NEAREST)
    picture = Image.new("RGB", (dots.width + 2 * pitch_px, dots.height + 2 * pitch_px), _BOARD)
    corner = (pitch_px, pitch_px)
    picture.paste(_UNLIT_COLOUR if colours else _UNLIT, corner, dots)
    if colours:
        light = Image.frombytes("RGB", (width, height), colours)
        light = light.resize(dots.size, Image.Resampling.NEAREST)
        if glow:
            halo = Image.new("RGB", picture.size)
            halo.paste(light.point(lambda value: value * _HALO), corner, lit)
            halo = halo.filter(ImageFilter.GaussianBlur(pitch_px * 0.45))
            picture = ImageChops.screen(picture, halo)
        core = light.point(lambda value: _CORE + value * (1 - _CORE / 255))
        picture.paste(core, corner, ImageChops.multiply(lit, dots))
        return picture
    if glow:
        halo = Image.new("L", picture.size)
        halo.paste(lit, corner)
        picture.paste(_GLOW, (0, 0), halo.filter(ImageFilter.GaussianBlur(pitch_px * 0.45)))
    picture.paste(_LIT, corner, ImageChops.multiply(lit, dots))
    return picture


def _gif_palette(pictures: set[bytes], pitch_px: int) -> Image.Image:
    """From a row of each colour that occurs, half lit."""
    colours = sorted(
        {
            bytes(colour)  # type: ignore[arg-type]
            for each in filter(None, pictures)
            for _, colour in Image.frombytes("RGB", (len(each) // 3, 1), each).getcolors(4096) or ()
        }
    )
    rows, swatches = max(1, len(colours)), b"".join(colour * 8 for colour in colours)
    sample = render(b"\xf0" * rows, 8, rows, pitch_px=pitch_px, glow=False, colours=swatches)
    return sample.quantize(min(256, _GIF_COLOURS * rows))


def save_gif(
    frames: Iterable[tuple[bytes, float]],
    path: Path | str,
    width: int,
    height: int,
    pitch_px: int = 6,
) -> None:
    """Write a looping GIF. Each frame is a bitmap and how many milliseconds it stays.

    On a colour panel, the colours follow the bitmap in the same bytes.
    """
    bitmaps: list[bytes] = []
    durations_ms: list[int] = []
    owed_ms = 0.0  # GIF counts in 10 ms, and browsers slow down any frame under 20 ms
    for bitmap, duration_ms in frames:
        owed_ms += duration_ms
        shown_ms = round(owed_ms / 10) * 10
        if bitmaps and bitmap == bitmaps[-1]:
            durations_ms[-1] += shown_ms
        elif shown_ms >= 20 or not bitmaps:
            bitmaps.append(bytes(bitmap))
            durations_ms.append(shown_ms)
        else:
            continue
        owed_ms -= shown_ms
    if not bitmaps:
        raise ValueError("a GIF needs at least one frame")
    # Without the glow every LED is one of two tiles, which makes the file several times smaller.
    size = width * height // 8
    palette = _gif_palette({bitmap[size:] for bitmap in bitmaps}, pitch_px)
    pictures = (
        render(
            bitmap[:size], width, height, pitch_px=pitch_px, glow=False, colours=bitmap[size:]
        ).quantize(palette=palette, dither=Image.Dither.NONE)
        for bitmap in bitmaps
    )
    next(pictures).save(
        path, "GIF", save_all=True, append_images=pictures, duration=durations_ms, loop=0
    )
