"""Images of pages, and Derive's own OCR of them. It needs the extra `ocr`."""
