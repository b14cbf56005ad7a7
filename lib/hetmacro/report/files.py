"""Finding the compendium, reading text as people save it, and checking where we can write."""

import codecs
import inspect
import os
import sys
import tempfile
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TextIO, TypeVar

from hetmacro.numerics.errors import DataError
from hetmacro.numerics.writing import write_whole as write_whole  # released under this name

Result = TypeVar("Result")

_PACKAGE = Path(__file__).resolve().parents[1]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def takes_paths(function: Callable[..., Result]) -> Callable[..., Result]:
    """Let every argument that is annotated as a `Path` be a string as well."""
    signature = inspect.signature(function)
    paths = {
        name for name, p in signature.parameters.items() if p.annotation in (Path, Path | None)
    }

    @wraps(function)
    def converting(*arguments: Any, **keywords: Any) -> Result:
        call = signature.bind(*arguments, **keywords)
        for name in paths:
            if isinstance(call.arguments.get(name), str):
                call.arguments[name] = Path(call.arguments[name])
        return function(*call.args, **call.kwargs)

    return converting


@takes_paths
def is_compendium(folder: Path) -> bool:
    """Whether the folder is the root of a copy of the compendium."""
    return (folder / "data" / "studies.yaml").is_file()


def shipped_root() -> Path:
    """The compendium that came with the library: inside the wheel, or the checkout around it."""
    bundled = _PACKAGE / "compendium"
    return bundled if is_compendium(bundled) else _PACKAGE.parents[1]


@takes_paths
def compendium_root(start: Path | None = None) -> Path:
    """The copy around `start` (by default `HETMACRO_ROOT` or here), else the shipped one."""
    start = (start or Path(os.environ.get("HETMACRO_ROOT", "."))).resolve()
    return next(filter(is_compendium, (start, *start.parents)), shipped_root())


def data_path(name: str) -> Path:
    """A file in the compendium's data folder."""
    return compendium_root() / "data" / name


def read_text(path: Path | str) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or else Windows-1252, and end every line with a newline."""
    try:
        raw = Path(path).read_bytes()
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}") from None
    for encoding in _likely_encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise DataError(f"{path} is not text in a known encoding: save it as plain text in UTF-8")


def _likely_encodings(raw: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return [encoding]
    if b"\0" in raw[:2]:  # UTF-16 without its mark
        return ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    return ["utf-8", "cp1252"]


@takes_paths
def require_writable(path: Path) -> None:
    """Fail now if the file could not be written later. Nothing is left behind."""
    try:
        folder = next(parent for parent in path.absolute().parents if os.path.lexists(parent))
        if path.is_dir():
            raise DataError(f"cannot write {path}: it is a folder")
        if not folder.is_dir():
            raise DataError(f"cannot write {path}: {folder} is not a folder")
        with tempfile.TemporaryDirectory(dir=folder, prefix=".") as trial:
            inner = (part for part in path.absolute().relative_to(folder).parts if part != "..")
            Path(trial, *inner).mkdir(parents=True)
    except OSError as error:
        raise DataError(f"cannot write {path}: {error.strerror}") from None


def tell(message: str, stream: TextIO | None = None) -> None:
    """Print a line, by default to standard error, even where the terminal lacks its letters."""
    stream = stream or sys.stderr
    encoding = stream.encoding or "utf-8"
    print(message.encode(encoding, "replace").decode(encoding), file=stream, flush=True)
