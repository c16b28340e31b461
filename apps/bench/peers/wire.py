"""A link with a delay between the tun devices end1 and end2, for kernels that have no netem.

wire.py MILLISECONDS, as root. It prints a line when the devices exist, and ends with its input.
"""

import collections
import contextlib
import fcntl
import os
import select
import struct
import sys
import time

TUNSETIFF, IFF_TUN, IFF_NO_PI = 0x400454CA, 0x0001, 0x1000
LONGEST_PACKET = 65536


def open_device(name: bytes) -> int:
    device = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH22x", name, IFF_TUN | IFF_NO_PI))
    return device


def main(milliseconds: str) -> None:
    delay = float(milliseconds) / 1000
    one, other = open_device(b"end1"), open_device(b"end2")
    opposite = {one: other, other: one}
    under_way: collections.deque[tuple[float, int, bytes]] = collections.deque()
    print("ready", flush=True)
    while True:
        wait = max(0, under_way[0][0] - time.monotonic()) if under_way else None
        for source in select.select([one, other, sys.stdin], [], [], wait)[0]:
            if source is sys.stdin:
                return
            packet = os.read(source, LONGEST_PACKET)
            under_way.append((time.monotonic() + delay, opposite[source], packet))
        while under_way and under_way[0][0] <= time.monotonic():
            _, target, packet = under_way.popleft()
            with contextlib.suppress(OSError):  # The other end may not be up yet.
                os.write(target, packet)


if __name__ == "__main__":
    main(*sys.argv[1:])
