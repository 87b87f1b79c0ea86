"""The size of an xlsx workbook, found without parsing it."""

import io
import zipfile

from ..core.checks import SpecError
from .kinds import WORKBOOK, kind_of, not_a_table
from .text import SPARE_ROWS

_MAX_UNPACKED = 100_000_000


def require_small_workbook(data: bytes, max_rows: int, every_sheet: bool) -> None:
    """Refuse another kind of zip file, and a workbook in which the sheets that will be read are surely too long."""
    if (kind := kind_of(data)) and kind is not WORKBOOK:
        raise not_a_table(kind)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED:
        raise SpecError("source must unpack to at most 100 MB, got a workbook that is larger: save it as CSV")
    sheets = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/sheet"))
    # Only rows that end with a value count, since formatting alone can make a million empty ones.
    counts = [xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>") for xml in sheets] or [0]
    if (max(counts) if every_sheet else min(counts)) > max_rows + SPARE_ROWS:
        raise SpecError(f"source must have at most {max_rows:,} rows, got more")
