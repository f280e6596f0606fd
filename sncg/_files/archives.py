"""Zip archives, which Excel workbooks are too: the limits on them, and which file to read."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import text
from .detect import EXTENSIONS, extension
from .reading import Reading
from .records import check_limit

_MOST_MEMBERS = 10_000
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.|readme|licen[cs]e|citation|meta\.)|/$", re.IGNORECASE)
_DOCUMENTS = {".pdf", ".html", ".htm", ".md", ".doc", ".docx", ".png", ".jpg", ".bib"}
_EDGES = re.compile(r"edges?|links|ties|edge_?list")
_NODES = re.compile(r"nodes?|vertices|node_?list")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    check_limit(data.count(b"PK\x01\x02"), _MOST_MEMBERS, "files in a zip")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise ValueError(f"the zip or Excel workbook is cut off or damaged ({error})") from None


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = archive.namelist()
    if "xl/workbook.bin" in names or "mimetype" in names:
        raise ValueError("this kind of spreadsheet cannot be read; save it as .xlsx or CSV")
    return "[Content_Types].xml" in names


def member_bytes(archive: zipfile.ZipFile, name: str) -> bytes:
    member = archive.getinfo(name)
    if member.flag_bits & 1:
        raise ValueError(f"{name} needs a password; unpack it")
    # For the other methods, Python sets no limit to what one block unpacks to.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{name} is packed by an unusual method; unpack it")
    with zipfile.Path(archive, name).open("rb") as file:
        return text.limited(file)


def edges_and_nodes(names: list[str]) -> tuple[list[str], str | None]:
    """The sheets or files that may hold the network, and the one that is named as its nodes."""

    def called(pattern: re.Pattern[str], among: list[str]) -> list[str]:
        parts = {name: re.split(r"[\W_]", name.rpartition("/")[2].casefold()) for name in among}
        return [name for name in among if any(map(pattern.fullmatch, parts[name]))]

    edges = called(_EDGES, names)
    nodes = called(_NODES, [name for name in names if name not in edges])
    others = [name for name in names if name not in nodes]
    if not others:
        return names, None
    return edges or others, nodes[0] if len(nodes) == 1 else None


def named(reading: Reading) -> str | None:
    """The sheet or file that the user asked for, if any."""
    if reading.sheet not in (None, *reading.sheets):
        raise ValueError(
            f"sheet must be one of {text.shown(reading.sheets)}, not {reading.sheet!r}"
        )
    return reading.sheet


def choose_member(archive: zipfile.ZipFile, reading: Reading) -> tuple[str, str | None]:
    """The file with the network, and one with its nodes, if there is one."""
    reading.sheets = [
        name
        for name in archive.namelist()
        if not _CLUTTER.search(name) and extension(Path(name)) not in _DOCUMENTS
    ]
    found, nodes = edges_and_nodes(reading.sheets)
    if chosen := named(reading):
        return chosen, nodes if found == [chosen] else None
    # Beside a file in a network format, a .txt is its description.
    if any(extension(Path(name)) in EXTENSIONS for name in found):
        found = [name for name in found if extension(Path(name)) != ".txt"]
    if not found:
        raise ValueError("the zip holds no file that could be a network")
    if len(found) > 1:
        raise ValueError(f"the zip holds {text.shown(found)}; pass sheet= with the one to read")
    if len(reading.sheets) > 1:
        beside = f", with the nodes in {nodes}" if nodes else ""
        reading.notes.append(f"read {found[0]}{beside} (sheet= chooses another file)")
    return found[0], nodes
