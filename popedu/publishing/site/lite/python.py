"""The browser's Python, in one folder: Pyodide, the packages, their bytecode, and a list of them all."""

import hashlib
import io
import json
import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import popedu
from popedu.errors import ModelError, listing
from popedu.publishing import npm
from popedu.publishing.site.lite import tools
from popedu.saving import write_whole

PYODIDE = "314.0.3"
RELEASE = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE}/full/"
CORE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
SCRIPTS = {"viz.mjs": ("@viz-js/viz@3.31.0", "dist/viz.js"), "fflate.mjs": ("fflate@0.8.2", "esm/browser.js")}

# From Pyodide's release, with all that they depend on.
FROM_PYODIDE = ("micropip", "numpy", "scipy", "sympy", "pandas", "matplotlib", "typing-extensions")
# From PyPI: what the kernel needs, and then what popedu needs beyond Pyodide's.
KERNEL = (
    "asttokens==3.0.1", "comm==0.2.3", "decorator==5.2.1", "executing==2.2.1", "ipython==9.12.0",
    "ipython-pygments-lexers==1.2.0", "matplotlib-inline==0.2.1", "prompt-toolkit==3.0.52",
    "pure-eval==0.2.3", "pygments==2.20.0", "stack-data==0.6.3", "traitlets==5.14.3", "wcwidth==0.6.0",
)  # fmt: skip
LIBRARY = (
    "et-xmlfile==2.0.0", "ipywidgets==8.1.9", "openpyxl==3.1.5", "python-calamine==0.11.0", "rdata==1.1.0",
    "xarray==2026.2.0",
)  # fmt: skip
# Nearly every notebook needs these, so they come side by side while Python starts. The others come on import.
AT_START = {
    *(pin.partition("==")[0] for pin in KERNEL), "stdlib", "ipykernel", "pyodide-kernel", "piplite",
    "micropip", "popedu", "numpy", "sympy", "mpmath", "pandas", "python-dateutil", "pytz", "six",
}  # fmt: skip
# A browser compiles these once for itself, which keeps a first visit under 70 MB.
WITHOUT_BYTECODE = {"mpmath", "prompt-toolkit"}

Package = dict[str, Any]


def write_python(folder: Path, kernel: Path, pyodide: Path | None) -> None:
    """Fill `folder`. `kernel` is JupyterLite's extension. Without `pyodide`, Pyodide's wheels are linked."""
    core = pyodide or npm.package(f"pyodide@{PYODIDE}")
    lock = _read_lock(core)
    python, abi = lock["info"]["python"].rpartition(".")[0], lock["info"]["abi_version"]
    theirs = [lock["packages"][name] for name in _with_dependencies(FROM_PYODIDE, lock)]
    if pyodide:
        _check_wheels(pyodide, theirs)
    ours = tools.wheels([*KERNEL, *LIBRARY], python, f"pyemscripten_{abi}_wasm32")
    ours += [each for each in sorted(kernel.glob("static/pypi/*.whl")) if "nbextension-3" not in each.name]

    shutil.copytree(Path(__file__).parent / "static" / "python", folder, ignore=lambda *_: ["__pycache__"])
    for name, (package, script) in SCRIPTS.items():
        shutil.copyfile(npm.package(package) / script, folder / name)
    # Named by its content, so that no browser joins files of two versions from its cache.
    core_name = f"pyodide-{_digest(b''.join((core / name).read_bytes() for name in CORE))[:12]}"
    for name in (core_name, "packages", "bytecode"):
        (folder / name).mkdir()
    for name in CORE:
        shutil.copyfile(core / name, folder / core_name / name)
    zipfile.ZipFile(folder / "empty.zip", "w").close()

    packages: list[Package] = [
        _hosted(folder, "stdlib", (core / "python_stdlib.zip").read_bytes()) | {"imports": []}
    ]
    packages += [_hosted(folder, path.name.partition("-")[0], path.read_bytes()) for path in ours]
    packages.append(_hosted(folder, "popedu", _library()))
    for each in theirs:
        if pyodide:
            packages.append(_hosted(folder, each["name"], (pyodide / each["file_name"]).read_bytes()))
        else:
            packages.append(
                _package(each["name"], RELEASE + each["file_name"], each["sha256"], each["imports"])
            )
    listed = {
        "core": core_name,
        "python": python,
        "packages": packages,
        "release": None if pyodide else RELEASE,
    }
    listed["lock"] = _rest_of(lock, set(lock["packages"]) if pyodide else {each["name"] for each in packages})
    (folder / "python.json").write_text(json.dumps(listed), encoding="utf-8")
    _add_bytecode(folder, packages)
    (folder / "python.json").write_text(json.dumps(listed), encoding="utf-8")


def _read_lock(core: Path) -> dict[str, Any]:
    advice = f"Give the folder of Pyodide {PYODIDE}'s full release, unpacked."
    needed = (*CORE, "python_stdlib.zip", "pyodide-lock.json")
    if missing := [name for name in needed if not (core / name).is_file()]:
        raise ModelError(f"{core} has no {missing[0]}. {advice}")
    try:
        lock = json.loads((core / "pyodide-lock.json").read_bytes())
        python, _ = lock["info"]["python"], _with_dependencies(FROM_PYODIDE, lock)
    except (ValueError, KeyError, TypeError):
        raise ModelError(f"{core / 'pyodide-lock.json'} does not list Pyodide's packages. {advice}") from None
    if not python.replace(".", "").startswith(PYODIDE.partition(".")[0]):
        raise ModelError(f"The Pyodide in {core} has Python {python}, which the kernel cannot use. {advice}")
    return lock


def _with_dependencies(names: Iterable[str], lock: dict[str, Any]) -> list[str]:
    found, waiting = set(), list(names)
    while waiting:
        if (name := _plain(waiting.pop())) not in found:
            found.add(name)
            waiting += lock["packages"][name]["depends"]
    return sorted(found)


def _check_wheels(pyodide: Path, packages: list[Package]) -> None:
    if missing := [each["name"] for each in packages if not (pyodide / each["file_name"]).is_file()]:
        raise ModelError(f"{pyodide} lacks the wheels of {listing(missing)}. Give Pyodide's full release.")
    for each in packages:
        if _digest((path := pyodide / each["file_name"]).read_bytes()) != each["sha256"]:
            raise ModelError(f"{path} is not the file that Pyodide's lock describes. Download it again.")


def _rest_of(lock: dict[str, Any], taken: set[str]) -> dict[str, Any]:
    """The lock of what Pyodide may still load in its own way, should a student import it."""
    rest = {
        name: each | {"depends": [other for other in each["depends"] if _plain(other) not in taken]}
        for name, each in lock["packages"].items()
        if name not in taken
    }
    return {"info": lock["info"], "packages": rest}


def _hosted(folder: Path, name: str, archive: bytes) -> Package:
    digest = _digest(archive)
    url = f"packages/{_plain(name)}-{digest[:12]}.zip"
    (folder / url).write_bytes(archive)
    paths = [
        each for each in zipfile.ZipFile(io.BytesIO(archive)).namelist() if each.endswith((".py", ".so"))
    ]
    imports = sorted({path.partition("/")[0].partition(".")[0] for path in paths if "-" not in path})
    return _package(name, url, digest, imports) | {"size": len(archive)}


def _package(name: str, url: str, digest: str, imports: list[str]) -> Package:
    name = _plain(name)
    return {"name": name, "url": url, "sha256": digest, "imports": imports, "atStart": name in AT_START}


def _library() -> bytes:
    """popedu without its notebooks, and so without the solutions. The same code gives the same bytes."""
    package, installed, archive = Path(popedu.__file__).parent, distribution("popedu"), io.BytesIO()
    files = {
        path.relative_to(package.parent).as_posix(): path.read_bytes()
        for path in sorted(package.rglob("*"))
        if path.is_file() and not {"notebooks", "site", "__pycache__"} & set(path.relative_to(package).parts)
    }
    details = f"Metadata-Version: 2.1\nName: popedu\nVersion: {installed.version}\n"
    files[f"popedu-{installed.version}.dist-info/METADATA"] = details.encode()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, content in files.items():
            zipped.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def _add_bytecode(folder: Path, packages: list[Package]) -> None:
    """Start this Python under Node, and ship what it compiles. A browser compiles the rest, and keeps it."""
    hosted = {f"{each['sha256']}-bytecode": each for each in packages if "size" in each}
    recipe = [
        *((folder / name).read_text("utf-8") for name in ("compile.mjs", "startup.py")),
        packages[0]["url"],
        *(p["name"] for p in hosted.values()),
    ]
    cache = tools.cache() / f"bytecode-{_digest(repr(recipe).encode())[:12]}"
    if unknown := [key for key in hosted if not (cache / key).exists()]:
        try:
            if not (node := shutil.which("node")):
                raise npm.Unavailable("Node.js is not installed.")
            with tempfile.TemporaryDirectory() as name:
                tools.run([node, folder / "compile.mjs", cache, name], "Node could not run Pyodide", folder)
                for made in (Path(name) / key for key in unknown):
                    write_whole(cache / made.name, made.read_bytes() if made.exists() else b"")
        except npm.Unavailable as reason:
            print(f"The site has no bytecode, so a student's first start will be slower. {reason}")
            return
    for key, each in hosted.items():
        if (archive := (cache / key).read_bytes()) and each["name"] not in WITHOUT_BYTECODE:
            digest = _digest(archive)
            url = f"bytecode/{each['name']}-{digest[:12]}.zip"
            (folder / url).write_bytes(archive)
            each["bytecode"] = {"url": url, "size": len(archive), "sha256": digest}


def _plain(name: str) -> str:
    return name.lower().replace("_", "-")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
