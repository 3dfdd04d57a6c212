"""Checks JSON strictly, a piece at a time, and puts it into the form that `lines` reads.

MicroPython's own reader takes `106,8` for 106, needs the whole text in RAM, and leaves an escaped
emoji as two halves.
"""

import re

from istiwa import BadInput, const

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

_MAX_DEPTH = const(8)
_MAX_WORD_BYTES = const(32)  # also bounds the recursion of MicroPython's `re`
_MAX_TEXT_BYTES = const(1000)  # a text is cut here, which leaves it too long for any setting
_MAX_LINE_BYTES = const(1400)
_QUOTE = const(34)
_BACKSLASH = const(92)
_U = const(117)
_WORD = const(119)  # stands for a number, true, false or null among the tokens
_VALUE = const(b'{["w')
_BARE = const(rb"(true|false|null|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?)$")
# Where a text is: outside one, inside, after a backslash, and from 3 to 6 at the digits of \u.
_OUTSIDE = const(0)
_INSIDE = const(1)
_ESCAPE = const(2)


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    # MicroPython checks only how long each letter is. CPython could not read a backup with these.
    for lead, low, high in (b"\xed\x80\x9f", b"\xe0\xa0\xbf", b"\xf0\x90\xbf", b"\xf4\x80\x8f"):
        at = 0
        while at := data.find(bytes((lead,)), at) + 1:
            if not low <= data[at] <= high:
                return False
    return b"\xc0" not in data and b"\xc1" not in data and max(data) < 0xF5


def parser(
    write: "Callable[[bytes], object]", code: str, name: bytes = b""
) -> "Generator[None, bytes, None]":
    """Send it None, each piece of a JSON object, and then b"". Raises BadInput with `code`.

    The members of the member `name` are written as if they were the object's own.
    """
    line, word, nest = bytearray(), b"", b""  # `nest` has the brackets that are yet to close
    wanted, row, top = b"{", 1, 1
    state = start = cut = number = half = 0
    bare = re.compile(_BARE)
    cause = "is cut short or not valid JSON near line %d: check quotes, commas and brackets"
    try:
        while data := (yield):
            # Most of a long file is the middle of some text, which needs no closer look.
            if state == _INSIDE and len(line) + len(data) - start <= _MAX_TEXT_BYTES and not cut:
                if min(data) >= 32 and b'"' not in data and b"\\" not in data:
                    line.extend(data)
                    half = 0
                    continue
            for byte in data:
                if state == _INSIDE:
                    if byte & 0xC0 != 0x80 and len(line) - start > _MAX_TEXT_BYTES:
                        cut = cut or len(line)
                    if cut:
                        line[cut:] = b""
                    if byte == _BACKSLASH:
                        state = _ESCAPE
                    elif byte < 32:
                        raise ValueError
                    else:
                        line.append(byte)
                        half = 0
                        if byte == _QUOTE:
                            state = cut = _OUTSIDE
                elif state == _ESCAPE:
                    state, number = 3, 0
                    if byte != _U:
                        line.append(_BACKSLASH)
                        line.append(byte)
                        state, half = _INSIDE, 0
                        b'"\\/bfnrt'.index(bytes((byte,)))
                elif state:
                    # MicroPython's `int` would take "_" for 0.
                    number = number << 4 | b"0123456789abcdef".index(bytes((byte,)).lower())
                    state += 1
                    if state == 7:
                        if half and number >> 10 == 0x37 and not cut:
                            line[-3:] = b""  # what stood for the first half alone
                            number += (half - 0xD7F7) << 10
                        state, half = _INSIDE, number if number >> 10 == 0x36 else 0
                        if number == _QUOTE or number == _BACKSLASH:
                            line.append(_BACKSLASH)
                        line.extend(chr(0xFFFD if number >> 11 == 27 else max(number, 32)).encode())
                elif wanted == b"{" and byte in b"\xef\xbb\xbf":
                    pass  # Notepad's byte-order mark
                elif byte > 32 and byte not in b'{}[]",:':
                    if (not word and _WORD not in wanted) or len(word) == _MAX_WORD_BYTES:
                        raise ValueError
                    word += bytes((byte,))
                else:
                    if word:
                        if not bare.match(word) or (word[0] < 58 and abs(float(word)) > 1e30):
                            raise ValueError
                        line.extend(word)
                        word, wanted = b"", b"," + nest[-1:]
                    if byte in b" \t\r\n":
                        row += byte == 10
                        continue
                    if byte not in wanted or len(nest) > _MAX_DEPTH:
                        raise ValueError
                    depth, ends, rest = len(nest), False, bytes((byte,))
                    listed = depth == top + 1 and nest.endswith(b"]")
                    if byte == _QUOTE:
                        state, start = _INSIDE, len(line)
                        wanted = b"," + nest[-1:] if _WORD in wanted else b":"
                    elif rest == b":":
                        wanted = _VALUE
                    elif rest == b",":
                        wanted = _VALUE if nest.endswith(b"]") else b'"'
                        if listed or depth == top:
                            ends, rest = True, b""
                    elif rest == b"{":
                        nest, wanted = nest + b"}", b'"}'
                        if not depth or (depth == 1 and bytes(line) == name):
                            line, top, rest = bytearray(), depth + 1, b""
                    elif rest == b"[":
                        nest, wanted = nest + b"]", _VALUE + b"]"
                        if depth == top:
                            line.append(byte)
                            ends, rest = True, b""
                    else:
                        nest = nest[:-1]
                        wanted, ends = nest and b"," + nest[-1:], listed or depth == top
                        if depth == top:
                            top, rest = 1, b""
                    if len(line) > _MAX_LINE_BYTES:
                        cause = "has too long a value near line %d"
                        raise ValueError
                    if ends and line:
                        line.append(10)
                        done, line = bytes(line), bytearray()
                        if not is_utf8(done):
                            cause = "is not UTF-8 near line %d: save it again with that encoding"
                            raise ValueError
                        write(done)
                        del done
                    line.extend(rest)
        if wanted or state:
            raise ValueError
    except ValueError:
        if wanted == b"{":
            cause = "has no { at line %d, so it is no Istiwa backup or request, or is not UTF-8"
        raise BadInput("the file " + cause % row, code, "", (row,))
    yield


def steps(file: "Any", write: "Callable[[bytes], object]", *args: "Any") -> "Generator[None]":
    feed = parser(write, *args)
    next(feed)
    while True:
        data = file.read(48)
        feed.send(data)
        if not data:
            return
        yield
