"""fuse_mirror.py FOLDER MOUNT_POINT serves a folder read-only, in the protocol of linux/fuse.h.
The kernel may cache nothing, so while this process is stopped, every access hangs."""

import ctypes
import errno
import os
import struct
import sys
from pathlib import Path

LOOKUP, FORGET, GETATTR, OPEN, READ, RELEASE, INIT, INTERRUPT, BATCH_FORGET = (
    1, 2, 3, 14, 15, 18, 26, 36, 42)
UNANSWERED = FORGET, INTERRUPT, BATCH_FORGET
PARALLEL_DIROPS = 1 << 18
HEADER = struct.Struct("=IIQQ16x")


class Mirror:
    def __init__(self, folder: Path) -> None:
        # A node's number is its place here, from 1.
        self.paths = [folder]

    def attributes(self, node: int) -> bytes:
        status = self.paths[node - 1].stat()
        return struct.pack("=6Q10I", node, status.st_size, status.st_blocks,
                           *[int(status.st_mtime)] * 3, 0, 0, 0, status.st_mode, 1, 0, 0, 0, 0, 0)

    def look_up(self, path: Path) -> bytes:
        if path not in self.paths:
            self.paths.append(path)
        node = self.paths.index(path) + 1
        return struct.pack("=Q32x", node) + self.attributes(node)

    def answer(self, operation: int, node: int, body: bytes) -> bytes:
        if operation == INIT:
            return struct.pack("=4I4xI40x", 7, 26, 0, PARALLEL_DIROPS, 4096)
        if operation == LOOKUP:
            return self.look_up(self.paths[node - 1] / os.fsdecode(body.split(b"\0")[0]))
        if operation == GETATTR:
            return bytes(16) + self.attributes(node)
        if operation == READ:
            offset, size = struct.unpack_from("=8xQI", body)
            return self.paths[node - 1].read_bytes()[offset:offset + size]
        if operation in (OPEN, RELEASE):
            return bytes(16 if operation == OPEN else 0)
        raise OSError(errno.ENOSYS, "not served")


def serve(device: int, mirror: Mirror) -> None:
    while True:
        request = os.read(device, 1 << 17)
        _, operation, number, node = HEADER.unpack_from(request)
        if operation in UNANSWERED:
            continue
        try:
            failure, reply = 0, mirror.answer(operation, node, request[HEADER.size:])
        except OSError as error:
            failure, reply = error.errno or errno.EIO, b""
        try:
            os.write(device, struct.pack("=IiQ", 16 + len(reply), -failure, number) + reply)
        except FileNotFoundError:
            pass  # The caller has gone.


def main() -> None:
    device = os.open("/dev/fuse", os.O_RDWR)
    options = f"fd={device},rootmode=40000,user_id=0,group_id=0".encode()
    libc = ctypes.CDLL(None, use_errno=True)
    if libc.mount(b"mirror", os.fsencode(sys.argv[2]), b"fuse", ctypes.c_ulong(0), options):
        sys.exit(f"cannot mount: {os.strerror(ctypes.get_errno())}")
    print("mounted", flush=True)
    serve(device, Mirror(Path(sys.argv[1])))


if __name__ == "__main__":
    main()
