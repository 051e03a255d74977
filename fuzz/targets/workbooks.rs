//! Workbooks whose XML is put together from the input, a piece of markup for each byte.
//!
//! Random bytes would seldom pass an archive's checksums, so the parts are packed here. A sheet
//! that is accepted must give the same cells from its CSV.
#![no_main]

use derange_cli::table::{self, Hints, Table};

const XLSX: &str = r#"<row>|</row>|</row><row>|</row><row r='9' hidden='1'>|</row><row r='4294967295'>|<c/>
|<c t='s'><v>0</v></c>|<c t='s'><v>1</v></c>|<c t='b'><v>1</v></c>|<c t='e'><v>#N/A</v></c>
|<c><f/></c>|<c r='B2'><v>|<c r='XFD1048576'><v>|<c s='1'><v>|<c s='2'><v>|<c s='3'><v>|<c t='d'><v>
|<c t='str'><v>|</v></c>|<c t='inlineStr'><is><t>|</t></is></c>|<c s='1'><v>45351.5</v></c>
|<c s='1'><v>7</v></c>|</row><mergeCell ref='A1:B3'/><row>|</row><mergeCell ref='B2:XFD1048576'/><row>
|_x000D_|&#10;|&quot;|1e308|4294967296"#;

const ODS: &str = r#"<table-row>|</table-row><table-row>|<table-cell/>|<covered-table-cell/>
|</table-row><table-row number-rows-repeated='3' visibility='filter'>|<table-cell formula=''/>
|</table-row><table-row number-rows-repeated='4294967296'>|<table-cell><p>|</p></table-cell>
|<table-cell number-columns-repeated='3'><p>|<table-cell number-columns-repeated='4294967295'><p>
|<table-cell number-rows-spanned='4294967295'><p>|<table-cell><p>name</p></table-cell>|</p><p>
|<table-cell value-type='float' value='|<table-cell value-type='date' date-value='
|<table-cell value-type='time' time-value='PT|'><p>|1H2M3S|<s c='3'/>|<s c='4294967295'/>|<tab/>
|<annotation><p>x</p></annotation>|</table-row></table><table name='b'><table-row>|&#10;|&quot;"#;

/// A byte from 128 up stands for a piece of markup, and any other for itself.
fn markup(bytes: &[u8], pieces: &str) -> String {
    let pieces = Vec::from_iter(pieces.split('|').map(str::trim));
    let piece = |&byte: &u8| match byte.checked_sub(128) {
        Some(index) => pieces[usize::from(index) % pieces.len()].to_owned(),
        None => char::from(byte).into(),
    };
    bytes.iter().map(piece).collect()
}

fn pack(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for &(name, text) in parts {
        let (mut entry, settings) = archive.new_file(name).start().unwrap();
        let mut writer = settings.wrap(&mut entry);
        std::io::Write::write_all(&mut writer, text.as_bytes()).unwrap();
        let (_, sizes) = writer.finish().unwrap();
        entry.finish(sizes).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

fn xlsx(format: &[u8], body: &[u8]) -> Vec<u8> {
    let link = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='a' Target='{target}' \
             Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}'/>\
             </Relationships>"
        )
    };
    let row = markup(body, XLSX);
    let sheet = format!("<worksheet><sheetData><row>{row}</row></sheetData></worksheet>");
    let styles = format!(
        "<styleSheet><numFmts><numFmt numFmtId='200' formatCode='{}'/></numFmts><cellXfs><xf/>\
         <xf numFmtId='200'/><xf numFmtId='22'/><xf numFmtId='46'/></cellXfs></styleSheet>",
        String::from_utf8_lossy(format)
    );
    pack(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", "<workbook><sheet name='a' r:id='a'/></workbook>"),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/a.xml")),
        ("xl/worksheets/a.xml", &sheet),
        ("xl/styles.xml", &styles),
        ("xl/sharedStrings.xml", "<sst><si><t>name</t></si><si><r><t>a,\n\"b</t></r></si></sst>"),
    ])
}

fn ods(body: &[u8]) -> Vec<u8> {
    let rows = format!("<table-row>{}</table-row>", markup(body, ODS));
    pack(&[("content.xml", &format!("<spreadsheet><table>{rows}</table></spreadsheet>"))])
}

fn cells(table: &Table) -> Vec<Vec<&str>> {
    let row = |row| (0..table.width()).map(|column| table.cell(row, column)).collect();
    (0..table.len()).map(row).collect()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [kind, low, high, value, rest @ ..] = input else { return };
    let (format, body) = rest.split_at(usize::from(kind >> 4).min(rest.len()));
    let mut bytes = match kind & 3 {
        0 => [b"PK\x03\x04", rest].concat(),
        1 => ods(rest),
        _ => xlsx(format, body),
    };
    // Now and then the archive itself is damaged.
    if kind & 12 == 12 {
        let at = usize::from(u16::from_le_bytes([*low, *high])) % bytes.len();
        bytes[at] = *value;
    }
    let safe = |text: &str| assert!(!text.contains(char::is_control), "{text:?}");
    let hints = Hints { header: Some(false), ..Hints::default() };
    let table = match table::parse(&bytes, "input", &hints) {
        Ok(table) => table,
        Err(error) => return safe(&format!("{error:#}")),
    };
    table.notes.iter().chain(&table.doubts).for_each(|note| safe(note));
    assert!((1..table.len()).all(|row| table.line(row - 1) < table.line(row)));

    let mut text = format!("\u{feff}from,to{}\n", ",".repeat(table.width()));
    for row in cells(&table) {
        let quoted = |cell: &&str| format!(",\"{}\"", table::defuse(cell).replace('"', "\"\""));
        text += &format!("x,y{}\n", String::from_iter(row.iter().map(quoted)));
    }
    let again = table::parse(text.as_bytes(), "saved", &Hints::default()).unwrap();
    assert_eq!(again.len(), table.len());
    for (before, after) in cells(&table).iter().zip(cells(&again)) {
        let padded = after[2..].iter().chain(std::iter::repeat(&""));
        assert!(before.iter().eq(padded.take(before.len())), "{before:?} became {after:?}");
    }
});
