"""Zip archives for the readers' tests."""

import io
import zipfile


def zipped(files, method=zipfile.ZIP_DEFLATED, locked=False):
    """With `locked`, the files claim to need a password."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
            archive.getinfo(name).flag_bits |= locked
    return data.getvalue()
