"""The general table: from text, a workbook or memory to named columns of numbers."""
