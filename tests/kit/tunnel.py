"""Makes the two TUN interfaces named as arguments, and carries packets between them."""
import contextlib
import fcntl
import os
import select
import struct
import sys

TUNSETIFF, IFF_TUN, IFF_NO_PI = 0x400454CA, 0x0001, 0x1000


def main():
    ends = [os.open("/dev/net/tun", os.O_RDWR) for _ in range(2)]
    for end, name in zip(ends, sys.argv[1:]):
        fcntl.ioctl(end, TUNSETIFF, struct.pack("16sH22x", name.encode(), IFF_TUN | IFF_NO_PI))
    print("ready", flush=True)
    while True:
        for end in select.select(ends, [], [])[0]:
            with contextlib.suppress(OSError):  # an end is down
                os.write(ends[1 - ends.index(end)], os.read(end, 1 << 16))


if __name__ == "__main__":
    main()
