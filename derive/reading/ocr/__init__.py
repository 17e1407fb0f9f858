"""What OCR does to formulas, undone in any format. Every token keeps its place in the file."""
