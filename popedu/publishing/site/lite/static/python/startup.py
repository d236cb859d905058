"""Run by the browser's Python as it starts: fetch packages on import, fill a gap, and start the kernel."""

import gc
import hashlib
import hmac
import os
import struct
import sys
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path

import popedu_site


class FetchOnImport:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        popedu_site.tidySymbols()
        if path is None and popedu_site.provide(name):
            PathFinder.invalidate_caches()
        return None  # Python's own finders now see the files


def pbkdf2_hmac(
    hash_name: str, password: bytes, salt: bytes, iterations: int, dklen: int | None = None
) -> bytes:
    """RFC 8018. Pyodide has no OpenSSL, so its hashlib lacks this, and the class's notebook needs it."""
    key, count = b"", 0
    while len(key) < (dklen or 1):
        count += 1
        block, total = salt + count.to_bytes(4), 0
        for _ in range(iterations):
            block = hmac.digest(password, block, hash_name)
            total ^= int.from_bytes(block)
        key += total.to_bytes(len(block))
    return key[:dklen]


def write_utc() -> None:
    """pandas asks dateutil for UTC. Without this file, dateutil unpacks all the time zones to find it."""
    path = Path("/usr/share/zoneinfo/UTC")
    path.parent.mkdir(parents=True, exist_ok=True)
    # RFC 8536: no transitions, and one kind of time, with no offset and a name of four bytes.
    path.write_bytes(struct.pack(">4s32x2l6x4s", b"TZif", 1, 4, b"UTC"))


def write_bytecode() -> None:
    """From now on, and for what Pyodide has already imported, which it would compile at every start."""
    sys.dont_write_bytecode = False
    for spec in [getattr(module, "__spec__", None) for module in sys.modules.values()]:
        if spec and isinstance(spec.loader, SourceFileLoader) and not os.path.exists(spec.cached):
            spec.loader.get_code(spec.name)


def start_kernel() -> None:
    import pyodide_kernel

    # Jedi is not shipped: it is slow to load, and IPython completes the names of live objects without it.
    pyodide_kernel.ipython_shell.Completer.use_jedi = False


gc.set_threshold(20_000)  # imports make many objects and little garbage
write_utc()
write_bytecode()
vars(hashlib).setdefault("pbkdf2_hmac", pbkdf2_hmac)
sys.meta_path.insert(0, FetchOnImport)
start_kernel()
# Each look into the student's folder is a slow request to the page, so it comes last.
sys.path[:] = [*filter(None, sys.path), ""]
