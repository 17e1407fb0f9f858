"""Pages of words with boxes, as OCR leaves them. Each format's module only finds the words."""
