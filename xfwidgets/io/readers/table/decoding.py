"""From a file's bytes to text whose lines end in a line feed."""

from __future__ import annotations

import codecs

from ....core.checks import SpecError, refusal


def decoded(data: bytes, encoding: str | None) -> str:
    """A file's text, in the given encoding or the one that its bytes show."""
    if encoding is None:
        marks = {
            "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
            "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
        }
        encoding = next((name for name, boms in marks.items() if data.startswith(boms)), None)
        even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
        if encoding is None and max(even, odd) > min(len(data), 400) / 5:
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise refusal("encoding", "name a text encoding, such as 'cp1250'", encoding) from None
    except UnicodeError as error:
        if encoding:
            raise SpecError(
                f"source must be text in {encoding}, got bytes that are not ({error}): set encoding"
            ) from None
        # Digits are the same in every Windows code page, and so are ° and µ in nearly all. Only names can differ.
        text = data.decode("cp1252", "replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise SpecError("source must be a text table or an xlsx workbook, got binary data")
    if "\r" in text:
        # Python's csv module doubles the carriage return on Windows, unless it is told not to.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text
