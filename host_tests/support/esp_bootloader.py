"""An ESP32's serial bootloader on a loopback port, enough for the real esptool to flash it."""

import hashlib
import socket
import struct
import threading
import zlib

_SYNC, _READ_REGISTER, _WRITE_REGISTER, _RUN_FROM_RAM = 0x08, 0x0A, 0x09, 0x06
_BEGIN, _DATA, _MD5, _SECURITY_INFO, _ERASE, _BAUD = 0x10, 0x11, 0x13, 0x14, 0xD0, 0x0F
_SPI_RESULTS = {0x3FF42000: 0x3FF42080, 0x60002000: 0x60002058}  # by command register: ESP32, S3
_FLASH_ID = 0x1640EF  # 4 MB


class EspBootloader:
    """`chip_id` makes it a later chip of the family. Above `most_baud` it drops the line."""

    def __init__(self, chip_id=None, most_baud=921_600):
        self.flash = bytearray(b"\x5a" * (4 << 20))
        self._chip_id, self._most_baud = chip_id, most_baud
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.settimeout(0.05)
        self.port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
        self._done = False
        self._thread = threading.Thread(target=self._serve)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._done = True
        self._thread.join()
        self._server.close()

    def _serve(self):
        while not self._done:
            try:
                with self._server.accept()[0] as client:
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self._talk(client)
            except (TimeoutError, ConnectionError):
                pass

    def _talk(self, client):
        # The chip's magic number, and a clock divider that means a 40 MHz crystal
        self._registers = {0x40001000: 0x00F01D83, 0x3FF40014: 347}
        pending = b""
        while data := client.recv(65536):
            *frames, pending = (pending + data).split(b"\xc0")
            for frame in filter(None, frames):
                frame = frame.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")
                for reply in self._replies(frame[1], frame[8:]):
                    escaped = reply.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
                    client.sendall(b"\xc0" + escaped + b"\xc0")

    def _replies(self, command, body):
        words = struct.unpack("<4I", body[:16].ljust(16, b"\0"))
        value, data, status = 0, b"", b"\0\0"
        if command == _SYNC:
            value = 0x20120707
        elif command == _READ_REGISTER:
            value = self._registers.get(words[0], 0)
        elif command == _WRITE_REGISTER and words[0] in _SPI_RESULTS:
            self._registers[_SPI_RESULTS[words[0]]] = _FLASH_ID
        elif command == _SECURITY_INFO and self._chip_id:
            data = bytes(12) + struct.pack("<II", self._chip_id, 0)
        elif command == _SECURITY_INFO:
            status = b"\x01\x05"
        elif command == _BAUD and words[0] > self._most_baud:
            raise ConnectionResetError
        elif command == _ERASE:
            self.flash[:] = b"\xff" * len(self.flash)
        elif command == _BEGIN:
            self._at, self._inflater = words[3], zlib.decompressobj()
        elif command == _DATA:
            piece = self._inflater.decompress(body[16:])
            self.flash[self._at : self._at + len(piece)] = piece
            self._at += len(piece)
        elif command == _MD5:
            data = hashlib.md5(self.flash[words[0] : words[0] + words[1]]).digest()
        reply = struct.pack("<BBHI", 1, command, len(data) + 2, value) + data + status
        return [reply] * (8 if command == _SYNC else 1) + [b"OHAI"] * (command == _RUN_FROM_RAM)
