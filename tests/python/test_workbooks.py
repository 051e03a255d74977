"""A workbook gives the draw that its CSV would, and a hostile one is refused in little memory."""

import csv
import datetime
import io
import json
import resource
import struct
import subprocess

import pytest
from binary_workbooks import (
    DATE,
    MONTH,
    STRUCK,
    ZEROS,
    Hidden,
    PartlyStruck,
    Styled,
    Totals,
    archive,
    compound,
    links,
    xls,
    xls_record,
    xlsb,
    xlsb_record,
)
from binding import COMMAND

pytestmark = pytest.mark.command

# Far less than any of the hostile workbooks would take if it were expanded.
MEMORY = 200 << 20
FAMILY = [
    ["name", "household"],
    ["Alder", "north"],
    ["Birch", "north"],
    ["Cedar", "south"],
    ["Érable", "south"],
    ["Fir & Co", "east"],
    ["Oak, Holm", "east"],
]
TEAMS = [["name"], ["Red"], ["Green"], ["Blue"]]


def xlsx_rows(rows):
    """A cell that starts with < is XML already. Rows and cells have no addresses."""

    def cell(text):
        inline = f'<c t="inlineStr"><is><t>{text.replace("&", "&amp;")}</t></is></c>'
        return text if text.startswith("<") else inline

    return "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)


def xlsx(sheets, after="", strings="", formats=(), settings=""):
    """`sheets` has the XML of each sheet's rows. Style n + 1 has the nth of `formats`."""
    kinds = [
        ("chartsheet" if name == "Chart" else "worksheet", f"worksheets/{n}.xml")
        for n, name in enumerate(sheets)
    ]
    kinds += [("sharedStrings", "/xl/sharedStrings.xml"), ("styles", "../xl/styles.xml")]
    tabs = "".join(
        f'<sheet name="{name}" state="{"hidden" if name == "Hidden" else "visible"}" r:id="r{n}"/>'
        for n, name in enumerate(sheets)
    )
    ids = [code if isinstance(code, int) else 164 + n for n, code in enumerate(formats)]
    codes = "".join(
        f"<numFmt numFmtId='{n}' formatCode='{code}'/>"
        for n, code in zip(ids, formats, strict=True)
        if n != code
    )
    styles = "".join(f'<xf numFmtId="{n}"/>' for n in [0, *ids])
    parts = {
        "_rels/.rels": links([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f"<workbook>{settings}<sheets>{tabs}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": links(kinds),
        "xl/sharedStrings.xml": f'<sst count="4000000000" uniqueCount="4000000000">{strings}</sst>',
        "xl/styles.xml": f"<styleSheet><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs>"
        "</styleSheet>",
    }
    for n, rows in enumerate(sheets.values()):
        parts[f"xl/worksheets/{n}.xml"] = (
            f'<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{rows}</sheetData>'
            f"<mergeCells>{after}</mergeCells></worksheet>"
        )
    return archive(parts)


def ods_cell(text, attributes=""):
    return f"<t:table-cell {attributes}><x:p>{text}</x:p></t:table-cell>"


def ods_rows(rows, attributes=""):
    def cell(text):
        return text if text.startswith("<") else ods_cell(text.replace("&", "&amp;"))

    rest = '<t:table-cell t:number-columns-repeated="16000"/>'
    return "".join(
        f"<t:table-row {attributes}>{''.join(map(cell, row))}{rest}</t:table-row>" for row in rows
    )


def ods(sheets):
    """Each sheet ends in empty rows that fill it, as LibreOffice writes them."""
    rest = ods_rows([[]], 't:number-rows-repeated="1048000"')
    tables = "".join(
        f'<t:table t:name="{name}" t:style-name="{name}">{rows}{rest}</t:table>'
        for name, rows in sheets.items()
    )
    style = '<s:style s:name="Hidden"><s:table-properties t:display="false"/></s:style>'
    style += (
        '<s:style s:name="Struck"><s:text-properties s:text-line-through-style="solid"/></s:style>'
    )
    style += (
        '<s:style s:name="Run"><s:text-properties s:text-line-through-type="single"/></s:style>'
    )
    style += '<s:style s:name="Heir" s:parent-style-name="Struck"/>'
    return archive({"content.xml": f"<o:c>{style}<o:spreadsheet>{tables}</o:spreadsheet></o:c>"})


def as_csv(rows):
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue().encode()


@pytest.fixture(
    params=[(xlsx, xlsx_rows), (ods, ods_rows), (xls, list), (xlsb, list)],
    ids=["xlsx", "ods", "xls", "xlsb"],
)
def book(request):
    whole, part = request.param
    return lambda **sheets: whole({name: part(rows) for name, rows in sheets.items()})


@pytest.fixture
def assign(tmp_path):
    """Each argument that is bytes becomes a file."""

    def run(*arguments, status=0, **options):
        words = [f"file{n}" if isinstance(a, bytes) else a for n, a in enumerate(arguments)]
        for word, argument in zip(words, arguments, strict=True):
            if isinstance(argument, bytes):
                (tmp_path / word).write_bytes(argument)
        command = [COMMAND, "assign", "--seed", "1", *words]
        result = subprocess.run(
            command, cwd=tmp_path, check=False, capture_output=True, timeout=120, **options
        )
        assert result.returncode == status, result.stderr
        return result.stdout, " ".join(result.stderr.decode().split())

    return run


def column(assign, saved):
    """The cells of the column "value", as the command reads them."""
    out, _ = assign(saved, "--as-is", "--with", "value", "--format", "json")
    found = json.loads(out)
    matches = found["matches"] if isinstance(found, dict) else found
    last = {match["to"]: list(match.values())[-1] for match in matches}
    return [last[name] for name in sorted(last)]


def with_values(cells):
    return [["name", "value"], *([f"Tree {n:04}", cell] for n, cell in enumerate(cells))]


def test_a_workbook_serves_for_every_table(assign, book):
    family, rule = book(People=FAMILY), ["--apart", "household"]
    drawn, _ = assign(as_csv(FAMILY), *rule)
    out, summary = assign(family, *rule)
    assert out == drawn
    assert "Warning" not in summary
    assert assign(*rule, input=family)[0] == drawn
    assert assign(family, *rule, "--delimiter", "tab", "--encoding", "utf-16le")[0] == drawn
    teams = assign(as_csv(FAMILY), "--to", as_csv(TEAMS))[0]
    assert assign(family, "--to", book(Teams=TEAMS))[0] == teams
    earlier = book(Result=list(csv.reader(io.StringIO(drawn.decode()))))
    again = assign(family, *rule, "--forbid", earlier)[0]
    assert again == assign(family, *rule, "--forbid", drawn)[0] != drawn


def test_a_workbook_longer_than_one_read(assign, book):
    rows = [["name"], *([f"Tree {n**5 % 1_000_003} {n}"] for n in range(20_000))]
    assert len(book(People=rows)) > 1 << 16
    assert assign(book(People=rows))[0] == assign(as_csv(rows))[0]


def test_lines_are_rows(assign, book):
    rows = [["Gifts"], [], ["name", "not"], ["Alder", "Birch\nCedar"], ["Birch"], ["Cedar"]]
    out, _ = assign(book(People=[*rows, ["Elm"]]), "--exclude", "not")
    assert b"Alder,Elm" in out
    assert "line 7" in assign(book(People=[*rows, ["Cedar"]]), status=1)[1]


def test_a_merged_cell_fills_its_rows_and_a_title_stays_one(assign):
    drawn, _ = assign(as_csv(FAMILY), "--apart", "household")
    rows = [["Gifts"], [], *(row if n % 2 or not n else row[:1] for n, row in enumerate(FAMILY))]
    ranges = ["A1:B2", "B4:B5", "B6:B7", "B8:B1048576"]
    first = xlsx({"S": xlsx_rows(rows)}, "".join(f'<mergeCell ref="{r}"/>' for r in ranges))
    areas = struct.pack("<17H", 4, 0, 1, 0, 1, 3, 4, 1, 1, 5, 6, 1, 1, 7, 65535, 1, 1)
    second = xls({"S": rows}, last=xls_record(0xE5, areas))
    span = 't:number-rows-spanned="2"'
    rows[0] = [ods_cell("Gifts", f'{span} t:number-columns-spanned="2"')]
    for n in [3, 5, 7]:
        rows[n] = [rows[n][0], ods_cell(rows[n][1], span)]
        rows[n + 1] = [*rows[n + 1], "<t:covered-table-cell/>"]
    for saved in [first, second, ods({"S": ods_rows(rows)})]:
        out, summary = assign(saved, "--apart", "household")
        assert out == drawn
        assert "a merged cell counts in each" in summary
        assert 'title "Gifts"' in summary


def test_the_values_of_xlsx(assign):
    numbers = [
        ("7.0", 0, "7"),
        ("1.23456789012E+17", 0, "123456789012000000"),
        ("0.30000000000000004", 0, "0.3"),
        ("42", "00000", "00042"),
        ("12345678", "000\\-0000", "1234-5678"),
        ("3", '"Shed "0', "Shed 3"),
        ("2.5", "[Red]0.0", "2.5"),
        ("45351.25", 14, "2024-02-29"),
        ("59", "d/m/yy", "28/2/00"),
        ("45351.75", "mmmm yyyy hh:mm", "February 2024 18:00"),
        ("0.395833333333", "h:mm AM/PM", "9:30 AM"),
        ("1.5", "[h]:mm", "36:00"),
        ("1e300", 14, "1" + "0" * 300),
    ]
    cases = [(f'<c s="{n + 1}"><v>{v}</v></c>', text) for n, (v, _, text) in enumerate(numbers)]
    cases += [
        ('<c t="b"><v>1</v></c>', "TRUE"),
        ("<c><f>1-1</f><v>0</v></c>", "0"),
        ('<c t="str"><f>A1</f><v>&#233;&lt;_x0041__x005F_x0041_</v></c>', "é<A_x0041_"),
        ('<c t="s"><v>1</v></c>', 'Holm "Oak"'),
        ('<c t="d"><v>2024-02-29</v></c>', "2024-02-29"),
    ]
    rich = '<si/><si><r><t xml:space="preserve">Holm </t></r>'
    rich += '<r><t>"Oak"</t></r><rPh><t>kashi</t></rPh></si>'
    rows = xlsx_rows(with_values(cell for cell, _ in cases))
    saved = xlsx({"S": rows}, strings=rich, formats=[code for _, code, _ in numbers])
    assert column(assign, saved) == [text for _, text in cases]


@pytest.mark.parametrize(("flag", "epoch"), [(0, (1899, 12, 30)), (1, (1904, 1, 1))])
def test_dates_agree_with_the_calendar(assign, flag, epoch):
    days = [*range(61, 2_900_000, 1999), *range(36_000, 37_500)]
    rows = xlsx_rows(with_values(f'<c s="1"><v>{day}</v></c>' for day in days))
    saved = xlsx({"S": rows}, formats=[14], settings=f'<workbookPr date1904="{flag}"/>')
    expected = [str(datetime.date(*epoch) + datetime.timedelta(day)) for day in days]
    assert column(assign, saved) == expected


def test_the_values_of_ods(assign):
    comment = "<o:annotation><x:p>Ask first</x:p></o:annotation>"
    cases = [
        (ods_cell("1,23E+17", 'o:value-type="float" o:value="1.23E+17"'), "1,23E+17"),
        (ods_cell("007", 'o:value-type="float" o:value="7"'), "007"),
        (ods_cell("29.2.24", 'o:value-type="date" o:date-value="2024-02-29"'), "29.2.24"),
        (ods_cell("9:30", 'o:value-type="time" o:time-value="PT09H30M00S"'), "9:30"),
        (ods_cell("WAHR", 'o:value-type="boolean" o:boolean-value="true"'), "WAHR"),
        (ods_cell("Holm<x:s/><x:span>Oak</x:span></x:p><x:p>Elm"), "Holm Oak\nElm"),
        (f"<t:table-cell>{comment}<x:p>Yew</x:p></t:table-cell>", "Yew"),
    ]
    saved = ods({"S": ods_rows(with_values(cell for cell, _ in cases))})
    assert column(assign, saved) == [text for _, text in cases]


def test_ods_repeats(assign):
    twice = ods_cell("x", 't:number-columns-repeated="2"')
    rows = ods_rows([["name", "other", "value"], ["Alder", twice], ["Birch", twice]])
    assert column(assign, ods({"S": rows})) == ["x", "x"]
    rows += ods_rows([[]], 't:number-rows-repeated="5"')
    rows += ods_rows([["Cedar"]], 't:number-rows-repeated="2"')
    assert "line 10" in assign(ods({"S": rows}), status=1)[1]


def doubtful():
    def first(cell, **options):
        return xlsx({"S": xlsx_rows(with_values(["a", cell]))}, **options)

    def second(cell):
        return ods({"S": ods_rows(with_values(["a", cell]))})

    yield first('<c t="e"><f>A0</f><v>#REF!</v></c>')
    yield second(ods_cell("Err:502", 'c:value-type="error"'))
    yield first("<c><f>A1</f><v/></c>")
    yield first("<c><f>A1</f><v>0</v></c>", settings='<calcPr fullCalcOnLoad="1"/>')
    yield second('<t:table-cell t:formula="of:=1"/>')
    yield xlsx({"S": xlsx_rows([*with_values(["a"]), ["<c><f>A2</f></c>"], ["Yew", "b"]])})
    rows, last = with_values(["a"]), [["Yew", "b"]]
    yield xlsx({"S": xlsx_rows(rows) + xlsx_rows(last).replace("<row>", '<row hidden="1">')})
    yield ods({"S": ods_rows(rows) + ods_rows(last, 't:visibility="filter"')})
    yield ods({"S": ods_rows([*rows, [ods_cell("Yew", 't:number-columns-spanned="2"')]])})


@pytest.mark.parametrize("saved", list(doubtful()), ids=lambda value: "")
def test_what_a_workbook_marks_is_refused_with_its_line(assign, saved):
    assert "line 3" in assign(saved, "--apart", "value", status=1)[1].lower()


@pytest.mark.parametrize("save", [xls, xlsb])
def test_the_values_of_binary_workbooks(assign, save):
    cases = [
        (7, "7"),
        (0.1 + 0.2, "0.3"),
        (Styled(42, ZEROS), "00042"),
        (Styled(42.0, ZEROS), "00042"),
        (Styled(45351, MONTH), "February 2024"),
        (Styled(45351.25, DATE), "2024-02-29"),
        (Styled("a struck value", STRUCK), "a struck value"),
        ("a клён", "a клён"),
    ]
    saved = save({"S": with_values(cell for cell, _ in cases)})
    assert column(assign, saved) == [text for _, text in cases]


def set_aside():
    """Workbooks in which Yew, on line 3, is not shown as the others are."""

    def around(row):
        return [["name"], ["Alder"], row, ["Birch"]]

    for save in [xls, xlsb]:
        yield "hidden", save({"Blank": [], "S": around(Hidden(["Yew"]))})
        yield "struck", save({"S": around([Styled("Yew", STRUCK)])})
        yield "struck", save({"S": around([PartlyStruck("Yew")])})
    runs = "<r><t>Y</t></r><r><rPr><strike/></rPr><t>ew</t></r>"
    shared = xlsx_rows(around(['<c t="s"><v>1</v></c>']))
    yield "struck", xlsx({"S": shared}, strings=f"<si/><si>{runs}</si>")
    yield "struck", xlsx({"S": xlsx_rows(around([f'<c t="inlineStr"><is>{runs}</is></c>']))})
    for cell in [
        ods_cell("Yew", 't:style-name="Struck"'),
        ods_cell("Yew", 't:style-name="Heir"'),
        ods_cell('Y<x:span x:style-name="Run">ew</x:span>'),
    ]:
        yield "struck", ods({"S": ods_rows(around([cell]))})
    plain = [[ods_cell(name, 't:style-name="Default"')] for name in ["name", "Alder", "Birch"]]
    rows = ods_rows([*plain[:2], ["Yew"], plain[2]])
    yield "struck", ods({"S": '<t:table-column t:default-cell-style-name="Struck"/>' + rows})


@pytest.mark.parametrize(("cause", "saved"), list(set_aside()), ids=lambda value: "")
def test_a_name_that_is_set_aside_is_refused(assign, cause, saved):
    message = assign(saved, status=1)[1]
    assert cause in message
    assert 'would take part: "Yew" on line 3.' in message
    assert b"Yew" in assign(saved, "--as-is")[0]


@pytest.mark.parametrize("save", [xls, xlsb])
def test_the_totals_of_a_binary_table_are_left_out(assign, save):
    assert assign(save({"S": [*FAMILY, Totals(["Ergebnis", 6])]}))[0] == assign(as_csv(FAMILY))[0]


def test_choosing_sheets(assign, book):
    drawn, teams = assign(as_csv(FAMILY))[0], assign(as_csv(FAMILY), "--to", as_csv(TEAMS))[0]
    assert assign(book(Chart=[], Hidden=TEAMS, Blank=[[" "]], People=FAMILY))[0] == drawn
    both = book(Hidden=TEAMS, Blank=[], Teams=TEAMS, People=FAMILY)
    assert '2 "Teams", 3 "People"; choose one with --sheet' in assign(both, status=1)[1]
    for sheet in ["People", "PEOPLE", "3"]:
        assert assign(both, "--sheet", sheet)[0] == drawn
    assert assign(both, "--to", both, "--sheet", "people", "--sheet", "hidden")[0] == teams
    assert assign(as_csv(FAMILY), "--to", both, "--sheet", "teams")[0] == teams
    for arguments, cause in [
        ([both, "--sheet", "4"], 'no sheet "4"'),
        ([both, "--sheet", "blank"], '"Blank" is empty'),
        ([both, "--sheet", "3", "--to", both], "one --sheet for each workbook"),
        ([both, "--sheet", "3", "--sheet", "2"], '"2" has no workbook left'),
        ([as_csv(FAMILY), "--sheet", "1"], "no file is a workbook"),
        ([book(Hidden=FAMILY)], "only hidden sheets"),
        ([book(Blank=[])], "is empty"),
    ]:
        assert cause in assign(*arguments, status=1)[1]


def patched(saved, offset, value):
    """Changes a field in the archive's record of its last part."""
    at = saved.rindex(b"PK\x01\x02") + offset
    return saved[:at] + struct.pack("<I", value) + saved[at + 4 :]


def sheet_of(rows, **options):
    return xlsx({"S": rows}, **options)


def repeated(text, rows, columns):
    cell = ods_cell(text, f't:number-columns-repeated="{columns}"')
    return ods({"S": ods_rows([[cell]], f't:number-rows-repeated="{rows}"')})


COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
SEALED = {"content.xml": "?", "META-INF/manifest.xml": "<m><m:encryption-data/></m>"}
LARGE = f"<si><t>{'x' * 1_000_000}</t></si>"
REFUSED = {
    "xls": (lambda: COMPOUND + bytes(100_000), "damaged"),
    "password": (lambda: compound("EncryptedPackage", b""), "encrypted"),
    "xls password": (lambda: xls({"S": FAMILY}, first=xls_record(0x2F, bytes(6))), "encrypted"),
    "xls short record": (lambda: xls({"S": FAMILY}, last=xls_record(0xE5, b"\1\0")), "damaged"),
    "xlsb short record": (lambda: archive({"xl/workbook.bin": xlsb_record(156)}), "damaged"),
    "doc": (lambda: compound("WordDocument", b""), "a document"),
    "ods password": (lambda: archive(SEALED), "encrypted"),
    "numbers": (lambda: archive({"Index/Document.iwa": ""}), "Numbers"),
    "docx": (lambda: archive({"word/document.xml": ""}), "a document"),
    "odt": (lambda: archive({"content.xml": "<o:text/>"}), "a document"),
    "zip": (lambda: archive({"list.csv": "Alder"}), "unpack it"),
    "cut short": (lambda: sheet_of(xlsx_rows(FAMILY))[:-30], "damaged"),
    "checksum": (lambda: patched(sheet_of(xlsx_rows(FAMILY)), 16, 1), "damaged"),
    "lost string": (lambda: sheet_of('<row><c t="s"><v>9</v></c></row>'), "damaged"),
    "only formulas": (lambda: sheet_of("<row><c><f>1</f></c></row>"), "no saved values"),
    "large part": (lambda: patched(sheet_of(""), 24, 300 << 20), "limit of 256 MiB"),
    "lying size": (lambda: patched(sheet_of("<a/>" * 9_000_000), 24, 999), "size that it declares"),
    "long text": (lambda: sheet_of(" " * (17 << 20)), "limit of 16 MiB"),
    "deep": (lambda: sheet_of("<a>" * 1_000_000), "nested"),
    "far cell": (lambda: sheet_of('<row><c r="XFD1048576"><v>1</v></c></row>'), "XFD1048576"),
    "one string down": (
        lambda: sheet_of('<row><c t="s"><v>0</v></c></row>' * 9999, strings=LARGE),
        "limit of 256 MiB",
    ),
    "one string down xls": (
        lambda: xls({"S": [["x" * 30_000]]}, last=xls_record(0xFD, bytes(10)) * 9999),
        "limit of 256 MiB",
    ),
    "one string across": (
        lambda: sheet_of(xlsx_rows([['<c t="s"><v>0</v></c>'] * 99]), strings=LARGE),
        "line 1: the line is longer",
    ),
    "rows": (lambda: repeated("x", 10**30, 1), "more rows"),
    "columns": (lambda: repeated("x", 1, 4_000_000_000), "more columns"),
    "cells": (lambda: repeated("x", 1_000_000, 16_000), "more cells"),
    "bytes": (lambda: repeated("x" * 1000, 1_000_000, 10), "limit of 256 MiB"),
    "spaces": (lambda: repeated('x<x:s x:c="4000000000"/>', 1, 1), "limit of 1 MiB"),
}


def limit_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


@pytest.mark.parametrize("case", REFUSED)
def test_refusals_name_their_cause_in_little_memory(assign, case):
    make, cause = REFUSED[case]
    assert cause in assign(make(), status=1, preexec_fn=limit_memory)[1]


def test_a_range_merged_over_the_whole_sheet_adds_no_rows(assign):
    rows = [["name", "household"], ["Alder"], ["Birch"]]
    saved = sheet_of(xlsx_rows(rows), after='<mergeCell ref="B2:XFD1048576"/>' * 10_000)
    assert assign(saved, preexec_fn=limit_memory)[0] == assign(as_csv(rows))[0]
