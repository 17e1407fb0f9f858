"""Pages for the tests of OCR, drawn in the font that comes with Pillow."""


def drawn(lines, size=30, column=130, is_ruled=False):
    """A line is text, or a row of cells. Cells are set flush right, close to the next rule."""
    from PIL import Image, ImageDraw, ImageFont

    font, step = ImageFont.load_default(size), size * 1.3
    cells = max(0 if isinstance(line, str) else len(line) for line in lines)
    width = max([cells * column, *(font.getlength(x) for x in lines if isinstance(x, str))])
    image = Image.new("L", (int(width + 2 * size), int(len(lines) * step + 2 * size)), 240)
    pen = ImageDraw.Draw(image)
    for index, line in enumerate(lines):
        top = size + index * step
        if isinstance(line, str):
            pen.text((size, top), line, 20, font)
            continue
        for place, cell in enumerate(line, 1):
            right = size + place * column
            pen.text((right - 3, top), cell, 20, font, anchor="ra")
            if is_ruled:
                pen.line((right, top, right, top + step), 20, 2)
    return image
