"""Frames whose FCS is right or wrong, as a test chooses, on a NIC that always writes a zero FCS."""

import struct
import zlib

SOURCE = bytes.fromhex("020000000001")
DESTINATION = bytes.fromhex("020000000002")
CUSTOMER_TAG = bytes.fromhex("81000064")
SERVICE_TAG = bytes.fromhex("88a800c8")


def _run_backwards(register):
    """What CRC-32's register held 32 zero bits earlier."""
    for _ in range(32):
        register = ((register ^ 0xEDB88320) << 1 | 1) if register >> 31 else register << 1
    return register


_ENDS_IN_ZERO = _run_backwards(0xFFFFFFFF) ^ 0xFFFFFFFF
_FILLING = bytes(range(1, 252)) * 40


def sound(size, tags=b"", flow=0):
    """A UDP frame that is `size` bytes long once it has its FCS, which is zero.

    Its last four bytes are chosen to make it so. They would spoil a UDP checksum, so it has none.
    """
    length = size - 18 - len(tags)
    addresses = bytes([192, 0, 2, 1 + flow % 250, 198, 51, 100, 1])
    header = struct.pack("!BBHHHBB", 0x45, 0, length, size, 0, 64, 17)
    checksum = -int.from_bytes(header + addresses, "big") % 0xFFFF
    udp = struct.pack("!HHHH", 40000 + flow, 9, length - 20, 0)
    frame = DESTINATION + SOURCE + tags + b"\x08\x00" + header + checksum.to_bytes(2, "big")
    frame += addresses + udp + _FILLING[: length - 32]
    frame += struct.pack("<I", zlib.crc32(frame) ^ _ENDS_IN_ZERO)
    assert zlib.crc32(frame) == 0 and len(frame) == size - 4
    return frame


def damaged(size, tags=b"", flow=0):
    """The same with one bit of its last byte changed, so that a zero FCS is wrong."""
    frame = sound(size, tags, flow)
    return frame[:-1] + bytes([frame[-1] ^ 0x10])


def with_fcs(frame):
    return frame + struct.pack("<I", zlib.crc32(frame))


def to_pcap(frames):
    records = (struct.pack("<IIII", 1, 0, len(frame), len(frame)) + frame for frame in frames)
    return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1) + b"".join(records)
