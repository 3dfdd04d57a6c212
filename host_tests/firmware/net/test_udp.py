"""On MicroPython and real sockets, on loopback."""

from concurrent.futures import ThreadPoolExecutor

from support.timekeeping import udp_on_loopback

EXCHANGE = """
import asyncio, sys
from istiwa.net.lookup import ask

class wifi:
    silences = 0

async def main():
    try:
        address = "127.0.0.1", int(sys.argv[1])
        print((await ask(wifi, address, b"ping", lambda reply, _: reply.startswith(b"pong")))[0])
    except OSError:
        print("no reply")

asyncio.run(main())
"""


def test_only_an_answer_from_the_right_port_counts(micropython):
    with udp_on_loopback() as server, udp_on_loopback() as other, ThreadPoolExecutor() as pool:
        server.settimeout(60)
        client = pool.submit(micropython, EXCHANGE, server.getsockname()[1])
        request, address = server.recvfrom(100)
        other.sendto(b"pong from elsewhere", address)
        server.sendto(b"something else", address)
        server.sendto(b"pong", address)
        server.sendto(b"pong again", address)
        assert (request, client.result()) == (b"ping", "b'pong'\n")


def test_a_silent_server_times_out(micropython):
    with udp_on_loopback() as server:
        assert micropython(EXCHANGE, server.getsockname()[1]) == "no reply\n"
