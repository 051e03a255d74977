"""Writes small xls and xlsb workbooks, record by record, after [MS-XLS], [MS-XLSB] and [MS-CFB].

A sheet is rows of cells. A cell is a number, a text, or one of the classes here.
"""

import io
import zipfile
from struct import pack

TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = (
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="bin" '
    'ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>'
)
# The font and the number format of each style.
PLAIN, STRUCK, ZEROS, MONTH, DATE = range(5)
STYLES = [(0, 0), (5, 0), (0, 164), (0, 165), (0, 14)]
FORMATS = {164: "00000", 165: "mmmm yyyy"}


class Styled:
    def __init__(self, value, style):
        self.value, self.style = value, style


class PartlyStruck(str):
    """A text whose letters are struck through from the second on."""


class Hidden(list):
    """A row that is hidden."""


class Totals(list):
    """The last row of a table, with its totals."""


def archive(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, text in parts.items():
            book.writestr(name, text)
    return out.getvalue()


def cells(row):
    for column, cell in enumerate(row):
        yield (
            (column, cell.value, cell.style) if isinstance(cell, Styled) else (column, cell, PLAIN)
        )


def compound(name, stream):
    """A compound file with one stream. It has large sectors, so that one lists them all."""
    size, end, free = 4096, 0xFFFFFFFE, 0xFFFFFFFF
    sectors = len(stream) // size + 1

    def entry(name, kind, child, start, length):
        name = (name + "\0").encode("utf-16-le")
        return pack("<64sHBB3I36xIQ", name, len(name), kind, 1, free, free, child, start, length)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
    header += pack("<16x5H6x10I", 62, 4, 0xFFFE, 12, 6, 1, 1, 1, 0, size, end, 0, end, 0, 0)
    chains = pack(f"<{sectors + 2}I", 0xFFFFFFFD, end, *range(3, sectors + 2), end)
    folder = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 2, sectors * size)
    folder += pack("<68x3I48x", free, free, free) * 30
    header = header.ljust(512, b"\xff").ljust(size, b"\0")
    return header + chains.ljust(size, b"\xff") + folder + stream.ljust(sectors * size, b"\0")


def xls_record(kind, data=b""):
    return pack("<HH", kind, len(data)) + data


def xls_strings(strings):
    """Each string is cut after its first letter, and goes on in wide characters."""
    pieces = [pack("<II", len(strings), len(strings))]
    for text in strings:
        is_rich = isinstance(text, PartlyStruck)
        pieces[-1] += pack("<HBH", len(text), 8, 1) if is_rich else pack("<HB", len(text), 0)
        pieces[-1] += text[0].encode("latin-1")
        if text[1:]:
            pieces.append(b"\1" + text[1:].encode("utf-16-le"))
        pieces[-1] += pack("<HH", 1, 5) * is_rich
    return xls_record(0xFC, pieces[0]) + b"".join(xls_record(0x3C, more) for more in pieces[1:])


def xls_sheet(rows, strings):
    out = [xls_record(0x809, pack("<HH12x", 0x600, 0x10))]
    for at, row in enumerate(rows):
        flags = 0x100 | 0x20 * isinstance(row, Hidden)
        out.append(xls_record(0x208, pack("<4H4xI", at, 0, len(row), 255, flags)))
        for column, value, style in cells(row):
            place = pack("<3H", at, column, style)
            if isinstance(value, float):
                out.append(xls_record(0x203, place + pack("<d", value)))
            elif isinstance(value, int):
                out.append(xls_record(0xBD, place + pack("<IH", value << 2 | 2, column)))
            elif value:
                out.append(xls_record(0xFD, place + pack("<I", len(strings))))
                strings.append(value)
        if isinstance(row, Totals):
            area = pack("<4H", 0, at, 0, len(row) - 1)
            head = pack("<HH8sH5xH6x8s", 0x872, 1, area, 5, 1, area)
            out.append(xls_record(0x872, head + pack("<4I48x", 0, 1, 1, 1)))
    return b"".join(out)


def xls(sheets, first=b"", last=b""):
    """`first` has further records for the workbook, and `last` for each sheet."""
    strings = []
    bodies = [xls_sheet(rows, strings) + last + xls_record(0xA) for rows in sheets.values()]
    head = xls_record(0x809, pack("<HH12x", 0x600, 5)) + first
    # No font has the number 4, so the fifth has 5.
    for flags in [0, 0, 0, 0, 8]:
        head += xls_record(0x31, pack("<4H6xBB", 200, flags, 0x7FFF, 400, 5, 0) + b"Arial")
    for number, code in FORMATS.items():
        head += xls_record(0x41E, pack("<HHB", number, len(code), 0) + code.encode())
    head += b"".join(xls_record(0xE0, pack("<3H14x", *style, 1)) for style in STYLES)
    tail = xls_strings(strings) + xls_record(0xA)
    start = len(head) + sum(12 + len(name) for name in sheets) + len(tail)
    for name, body in zip(sheets, bodies, strict=True):
        tab = pack("<I4B", start, name == "Hidden", 0, len(name), 0)
        head += xls_record(0x85, tab + name.encode())
        start += len(body)
    return compound("Workbook", head + tail + b"".join(bodies))


def xlsb_record(kind, data=b""):
    def number(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + number(n >> 7)

    return number(kind) + number(len(data)) + data


def wide(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def links(targets):
    each = (
        f'<Relationship Id="r{n}" Type="{TYPES}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets)
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(each)}</Relationships>'


def xlsb_sheet(rows, strings):
    out = [xlsb_record(129), xlsb_record(148, bytes(16)), xlsb_record(145)]
    for at, row in enumerate(rows):
        flags = 0x10 * isinstance(row, Hidden)
        out.append(xlsb_record(0, pack("<IIHxB5x", at, 0, 300, flags)))
        for column, value, style in cells(row):
            if isinstance(value, float):
                out.append(xlsb_record(5, pack("<IId", column, style, value)))
            elif isinstance(value, int):
                # This short form follows the cell before it.
                out.append(xlsb_record(13, pack("<II", style, value << 2 | 2)))
            else:
                out.append(xlsb_record(7, pack("<III", column, style, len(strings))))
                strings.append(value)
    return b"".join(out) + xlsb_record(146) + xlsb_record(130)


def xlsb_styles():
    def group(kind, records):
        return (
            xlsb_record(kind, pack("<I", len(records))) + b"".join(records) + xlsb_record(kind + 1)
        )

    def style(font, number):
        return xlsb_record(47, pack("<3H10x", 0, number, font))

    formats = [xlsb_record(44, pack("<H", n) + wide(code)) for n, code in FORMATS.items()]
    fonts = [
        xlsb_record(43, pack("<3H15x", 200, flags, 400) + wide("Arial")) for flags in [0] * 5 + [8]
    ]
    body = group(615, formats) + group(611, fonts) + group(626, [style(0, 0)])
    return xlsb_record(278) + body + group(617, [style(*s) for s in STYLES]) + xlsb_record(279)


def xlsb(sheets):
    strings, parts, tabs = [], {}, b""
    for n, (name, rows) in enumerate(sheets.items()):
        tabs += xlsb_record(156, pack("<II", name == "Hidden", n + 1) + wide(f"r{n}") + wide(name))
        parts[f"xl/worksheets/{n}.bin"] = xlsb_sheet(rows, strings)
        if rows and isinstance(rows[-1], Totals):
            parts[f"xl/worksheets/_rels/{n}.bin.rels"] = links([("table", f"../tables/{n}.bin")])
            table = pack("<8I32x", 0, len(rows) - 1, 0, 1, 0, 1, 1, 1)
            parts[f"xl/tables/{n}.bin"] = xlsb_record(343, table) + xlsb_record(344)
    items = [xlsb_record(159, pack("<II", len(strings), len(strings)))]
    for text in strings:
        is_rich = isinstance(text, PartlyStruck)
        items.append(
            xlsb_record(19, bytes([is_rich]) + wide(text) + pack("<IHH", 1, 1, 5) * is_rich)
        )
    targets = [("worksheet", f"worksheets/{n}.bin") for n in range(len(sheets))]
    targets += [("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")]
    tabs = xlsb_record(143) + tabs + xlsb_record(144)
    parts |= {
        "[Content_Types].xml": CONTENT_TYPES,
        "_rels/.rels": links([("officeDocument", "xl/workbook.bin")]),
        "xl/workbook.bin": xlsb_record(131) + tabs + xlsb_record(132),
        "xl/_rels/workbook.bin.rels": links(targets),
        "xl/sharedStrings.bin": b"".join(items) + xlsb_record(160),
        "xl/styles.bin": xlsb_styles(),
    }
    return archive(parts)
