"""A typewritten page in each format of OCR. In its text, "^" raises the rest of a word."""

import re
from html import escape
from typing import NamedTuple

WIDTH, HEIGHT, PITCH, LEADING = 2400, 3000, 20, 50


class Typed(NamedTuple):
    text: str
    left: int
    top: int
    right: int
    bottom: int
    is_raised: bool


def typed(text):
    """The words of each line that has any."""
    lines = []
    for row, line in enumerate(text.split("\n")):
        words = []
        for found in re.finditer(r"(\^?)([^\s^]+)", line):
            left = 100 + PITCH * (found.start(2) - line.count("^", 0, found.start(2)))
            top, height = (90, 20) if found[1] else (100, 30)
            top += LEADING * row
            right = left + PITCH * len(found[2])
            words.append(Typed(found[2], left, top, right, top + height, bool(found[1])))
        lines += [words] * bool(words)
    return lines


def each(text, line, word):
    return "\n".join(line % "\n".join(map(word, words)) for words in typed(text))


def alto(text, image=""):
    def string(w):
        style = ' STYLEREFS="up"' * w.is_raised
        return (
            f'<String CONTENT="{escape(w.text)}" HPOS="{w.left}" VPOS="{w.top}" '
            f'WIDTH="{w.right - w.left}" HEIGHT="{w.bottom - w.top}"{style}/>'
        )

    return (
        '<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description>'
        f"<sourceImageInformation><fileName>{image}</fileName></sourceImageInformation>"
        '</Description><Styles><TextStyle ID="up" FONTSTYLE="bold superscript"/></Styles>'
        f'<Layout><Page WIDTH="{WIDTH}" HEIGHT="{HEIGHT}"><PrintSpace><TextBlock>\n'
        + each(text, "<TextLine>%s</TextLine>", string)
        + "\n</TextBlock></PrintSpace></Page></Layout></alto>\n"
    )


def hocr(*texts, image=""):
    def span(w):
        inner = f"<sup>{escape(w.text)}</sup>" if w.is_raised else escape(w.text)
        return f"<span class='ocrx_word' title='bbox {' '.join(map(str, w[1:5]))}'>{inner}</span>"

    pages = (
        f"<div class='ocr_page' title='image \"{image}\"; bbox 0 0 {WIDTH} {HEIGHT}'>\n"
        + each(text, "<span class='ocr_line'>%s</span>", span)
        + "\n</div>"
        for text in texts
    )
    return f"<html><body>{''.join(pages)}</body></html>\n"


def coords(left, top, right, bottom):
    return f'<Coords points="{left},{top} {right},{top} {right},{bottom} {left},{bottom}"/>'


def equiv(text):
    return f"<TextEquiv><Unicode>{escape(text)}</Unicode></TextEquiv>"


def page_of(regions, image=""):
    return (
        f'<PcGts><Page imageFilename="{image}" imageWidth="{WIDTH}" imageHeight="{HEIGHT}">\n'
        f"{regions}\n</Page></PcGts>\n"
    )


def page_xml(text, image=""):
    def word(w):
        style = '<TextStyle superscript="true"/>' * w.is_raised
        return f"<Word>{coords(*w[1:5])}{equiv(w.text)}{style}</Word>"

    lines = [("\n".join(map(word, ws)), " ".join(w.text for w in ws)) for ws in typed(text)]
    inner = "\n".join(f"<TextLine>{words}{equiv(line)}</TextLine>" for words, line in lines)
    whole = equiv("\n".join(line for _, line in lines))
    return page_of(f"<TextRegion>{inner}{whole}</TextRegion>", image)


def abbyy(text):
    def run(w):
        signs = "".join(
            f'<charParams l="{left}" t="{w.top}" r="{left + PITCH}" b="{w.bottom}">'
            f"{escape(sign)}</charParams>"
            for sign, left in zip(f"{w.text} ", range(w.left, WIDTH, PITCH), strict=False)
        )
        return f'<formatting superscript="{str(w.is_raised).lower()}">{signs}</formatting>'

    return (
        '<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader10-schema-v1.xml">'
        f'<page width="{WIDTH}" height="{HEIGHT}"><block blockType="Text"><text><par>\n'
        + each(text, "<line>%s</line>", run)
        + "\n</par></text></block></page></document>\n"
    )


def djvu(*texts):
    def word(w):
        return f'<WORD coords="{w.left},{w.bottom},{w.right},{w.top}">{escape(w.text)}</WORD>'

    pages = (
        f'<OBJECT width="{WIDTH}" height="{HEIGHT}"><PARAM name="PAGE" value="b_{n:04}.djvu"/>'
        f"<HIDDENTEXT><PARAGRAPH>{each(text, '<LINE>%s</LINE>', word)}</PARAGRAPH></HIDDENTEXT>"
        "</OBJECT>\n"
        for n, text in enumerate(texts)
    )
    return f"<DjVuXML><BODY>\n{''.join(pages)}</BODY></DjVuXML>\n"


def alto_table(rows):
    """Each cell is a block of its own."""
    cells = (
        f'<TextBlock><TextLine><String CONTENT="{w.text}" HPOS="{w.left}" VPOS="{w.top}" '
        f'WIDTH="{w.right - w.left}" HEIGHT="30"/></TextLine></TextBlock>'
        for row in rows
        for w in row
    )
    table = f'<ComposedBlock TYPE="table">{"".join(cells)}</ComposedBlock>'
    return alto("").replace("<TextBlock>", table + "<TextBlock>")


def page_table(rows):
    cells = (
        f'<TextRegion>{coords(*w[1:5])}<Roles><TableCellRole rowIndex="{i}" columnIndex="{j}"/>'
        f"</Roles>{equiv(w.text)}</TextRegion>"
        for i, row in enumerate(rows)
        for j, w in enumerate(row)
    )
    return page_of(f"<TableRegion>{''.join(cells)}</TableRegion>")


def marked_up(rows, row, cell):
    return "".join(row % "".join(cell.format(*w) for w in words) for words in rows)


def hocr_table(rows):
    table = marked_up(rows, "<tr>%s</tr>", "<td title='bbox {1} {2} {3} {4}'>{0}</td>")
    return hocr("").replace("</div>", f"<table class='ocr_table'>{table}</table></div>")


def abbyy_table(rows):
    line = '<line l="{1}" t="{2}" r="{3}" b="{4}"><formatting>{0}</formatting></line>'
    table = marked_up(rows, "<row>%s</row>", f"<cell><text><par>{line}</par></text></cell>")
    return abbyy("").replace("</page>", f'<block blockType="Table">{table}</block></page>')


def mets(*pages):
    """Each page is the addresses of its files. They are listed last page first."""
    files = [(n, address) for n, page in enumerate(pages) for address in page]
    listed = "".join(
        f'<m:file ID="f{i}"><m:FLocat xlink:href="{address}"/></m:file>\n'
        for i, (_, address) in enumerate(files)
    )
    divisions = "".join(
        f'<m:div ORDER="{n + 1}" ORDERLABEL="{n + 41}">'
        + "".join(f'<m:fptr FILEID="f{i}"/>' for i, file in enumerate(files) if file[0] == n)
        + "</m:div>\n"
        for n in reversed(range(len(pages)))
    )
    return (
        f"<m:mets><m:fileSec><m:fileGrp>\n{listed}</m:fileGrp></m:fileSec>"
        f'<m:structMap TYPE="PHYSICAL"><m:div>\n{divisions}</m:div></m:structMap></m:mets>\n'
    )


def pdf(*texts, is_turned=False, drawn=""):
    """In Courier, whose characters are 0.6 of its size wide. A turned page lies on its side."""
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(texts)}/Kids[%s]>>"
        % " ".join(f"{4 + 2 * n} 0 R" for n in range(len(texts))),
        "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
    ]
    sides = f"{HEIGHT} {WIDTH}]/Rotate 90" if is_turned else f"{WIDTH} {HEIGHT}]"
    for n, text in enumerate(texts):
        stream = f"0 1 -1 0 {HEIGHT} 0 cm\n" * is_turned + "".join(
            f"BT/F {PITCH / 0.6 * (0.7 if w.is_raised else 1):.2f} Tf {w.left} {HEIGHT - w.bottom} "
            f"Td<{w.text.encode('cp1252').hex()}>Tj ET\n"
            for words in typed(text)
            for w in words
        )
        stream += drawn
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {sides}/Contents {5 + 2 * n} 0 R"
            "/Resources<</Font<</F 3 0 R>>>>>>",
            f"<</Length {len(stream)}>>stream\n{stream}endstream",
        ]
    body = "".join(f"{n} 0 obj\n{each}\nendobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF\n".encode()
