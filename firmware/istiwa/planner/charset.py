"""Brings what phones type down to the fonts' ASCII. Pure: it imports on CPython too."""

from istiwa import const

if False:  # types only
    from collections.abc import Generator

# Work is counted in plain characters passed over.
_REPLACING = const(25)
_WORK_A_STEP = const(250)

# Each line is a replacement, a tab, and the characters that it stands for.
_TABLE = (
    "\nA\tÀÁÂÃÄÅĀĂĄ\na\tàáâãäåāăąª\nC\tÇĆČ\nc\tçćč\nD\tÐĎĐḌḎ\nd\tðďđḍḏ"
    "\nE\tÈÉÊËĒĔĖĘĚ\ne\tèéêëēĕėęěə\nG\tĞĠ\ng\tğġ\nH\tḤḨḪ\nh\tḥḩḫ\nI\tÌÍÎÏĪİ\ni\tìíîïīı"
    "\nL\tŁ\nl\tł\nN\tÑŃŇ\nn\tñńň\nO\tÒÓÔÕÖØŌŐ\no\tòóôõöøōőº°\nR\tŘ\nr\tř"
    "\nS\tŚŞŠȘṠṢ\ns\tśşšșṡṣ\nT\tŤȚṬṮ\nt\tťțṭṯ\nU\tÙÚÛÜŪŮŰ\nu\tùúûüūůű\nY\tÝŸ\ny\týÿ"
    "\nZ\tŹŻŽẒ\nz\tźżžẓ\nAE\tÆ\nae\tæ\nOE\tŒ\noe\tœ\nss\tß"
    "\n'\t‘’‚‛′´ʻʼʾʿ\n\"\t“”„″«»\n-\t‐‑‒–—―−•·▪●➖\n+\t➕\n...\t…\nx\t×\n/\t÷⁄\n!\t¡❗❕\n?\t¿؟❓❔"
    "\n,\t،\n;\t؛\n->\t→➡\n<-\t←⬅\n+/-\t±\n 1/2\t½\n 1/4\t¼\n 3/4\t¾\nEUR\t€\nGBP\t£"
    "\n(c)\t©\n(R)\t®\nTM\t™\n SAW\tﷺ\n SWT\tﷻ\nAllah\tﷲ"
    "\n0\t٠۰\n1\t١۱¹\n2\t٢۲²\n3\t٣۳³\n4\t٤۴\n5\t٥۵\n6\t٦۶\n7\t٧۷\n8\t٨۸\n9\t٩۹"
).encode()
# The letters that the alphabets of "fancy text" take from U+2102 and on.
_LETTERLIKE = const(b"C.......gHHHh.IIL..N...PQRRR......Z...Z...BC.eEF.Mo")


def _replacement(character: bytes) -> "bytes | None":
    code = ord(character.decode())
    if code <= 0xA0 or 0x2000 <= code <= 0x200A or code in (0x2028, 0x2029, 0x202F, 0x3000):
        return b" "
    if (
        0x300 <= code <= 0x36F  # accents typed apart from their letter
        or 0x200B <= code <= 0x200F  # joiners and marks of direction
        or 0x202A <= code <= 0x202E
        or 0x2060 <= code <= 0x2069
        or code in (0xAD, 0x20E3, 0xFE0E, 0xFE0F, 0xFEFF)
    ):
        return b""
    if 0xFF01 <= code <= 0xFF5E:  # full width
        return bytes((code - 0xFEE0,))
    if 0x1D400 <= code <= 0x1D6A3:  # the bold and italic alphabets of "fancy text"
        letter = (code - 0x1D400) % 52
        return bytes((letter + (65 if letter < 26 else 71),))
    if 0x2102 <= code <= 0x2134 and _LETTERLIKE[code - 0x2102] != 46:
        return bytes((_LETTERLIKE[code - 0x2102],))
    if 0x1D7CE <= code <= 0x1D7FF:
        return bytes((48 + (code - 0x1D7CE) % 10,))
    at = _TABLE.find(character)
    if at < 0:
        return None
    start = _TABLE.rfind(b"\n", 0, at) + 1
    return _TABLE[start : _TABLE.find(b"\t", start)]


def in_steps(text: "str | tuple[str, ...]") -> "Generator[None, None, tuple[str, str]]":
    """Returns what is shown of `text` and what is left out, pausing every few milliseconds."""
    # As bytes: MicroPython interns for good each character taken from a str.
    pieces = list(text) if isinstance(text, tuple) else [text]
    data = lost = b""
    at = work = 0
    while at < len(data) or pieces:
        if at == len(data):
            data += pieces.pop(0).encode()
            continue
        lead = data[at]
        work += 1
        if 32 <= lead < 127:
            at += 1
            continue
        character = data[at : at + 1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0)]
        replacement = _replacement(character)
        if replacement is None:
            lost += character * (character not in lost)
            replacement = b" "
        elif replacement.startswith(b" "):  # a word of its own: 1½ is not 11/2
            data = data.replace(b"(" + character, b"(" + replacement[1:])
        data = data.replace(character, replacement)
        work += _REPLACING
        if work > _WORK_A_STEP:
            work = 0
            yield
    if work > _WORK_A_STEP // 4:  # the caller has a page to draw next
        yield
    if lost and not data.strip(b" .,:;!?-()'\""):
        data = b""  # only the punctuation of another script is left
    return b" ".join(data.split()).decode(), lost.decode()


def convert(text: str) -> tuple[str, str]:
    """What is shown of `text`, and what is left out."""
    steps = in_steps(text)
    try:
        while True:
            next(steps)
    except StopIteration as done:
        result: tuple[str, str] = done.value
        return result


def unshowable(text: str) -> str:
    """The characters that the panel leaves out, once each."""
    return convert(text)[1]


async def run(text: str) -> str:
    """As a job."""
    return unshowable(text)
