"""Send bounded bursts between the two addresses of a veth pair, for its receiver to merge.

usage: merged_traffic.py receive|send ADDRESS SIZE
"""

import random
import socket
import sys

PORT = 9009
BURSTS = 20
UDP_SEGMENT = 103


def receive(address):
    with socket.socket(type=socket.SOCK_DGRAM) as udp, socket.create_server((address, PORT)) as tcp:
        udp.bind((address, PORT))
        print("ready", flush=True)
        tcp.settimeout(30)
        with tcp.accept()[0] as connection:
            connection.settimeout(30)
            while connection.recv(1 << 16):
                pass


def send(address, size):
    data = random.Random(1)
    with socket.socket(type=socket.SOCK_DGRAM) as udp, socket.socket() as tcp:
        udp.setsockopt(socket.SOL_UDP, UDP_SEGMENT, size)
        tcp.setsockopt(socket.SOL_TCP, socket.TCP_MAXSEG, size)
        tcp.settimeout(30)
        tcp.connect((address, PORT))
        for burst in range(BURSTS):
            udp.sendto(data.randbytes(4 * size + 37 * burst), (address, PORT))
            tcp.sendall(data.randbytes(4 * size + 37 * burst))


if sys.argv[1] == "receive":
    receive(sys.argv[2])
else:
    send(sys.argv[2], int(sys.argv[3]))
