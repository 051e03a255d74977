//! What the user can say about a file, where the file does not show it.

use encoding_rs::Encoding;

use super::{grid::Delimiter, workbook::Sheets};

/// The options that say how a file was saved.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Format {
    /// The first row names the columns
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// The first row is a person, like the rest
    #[arg(long)]
    pub no_header: bool,
    /// What separates the columns [default: detected]
    #[arg(long, value_name = "KIND")]
    pub delimiter: Option<Delimiter>,
    /// The encoding of text that is not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// The sheets to read in workbooks.
    #[command(flatten)]
    pub sheets: Sheets,
}

impl Format {
    /// These options, with the columns that other options name.
    pub fn hints<'a>(&'a self, columns: &'a [String]) -> Hints<'a> {
        let header = (self.header || self.no_header).then_some(self.header);
        Hints {
            header,
            columns,
            delimiter: self.delimiter,
            encoding: self.encoding,
            sheets: Some(&self.sheets),
            ..Hints::default()
        }
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("try utf-8, utf-16le, windows-1250, windows-1251, macintosh, shift_jis or gbk")
}

/// What is known about a file before it is read. `None` leaves a matter to the file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// Whether there is a header.
    pub header: Option<bool>,
    /// The columns that options name. A row that holds one may be the header.
    pub columns: &'a [String],
    /// Those of them that may be the column of names.
    pub names: &'a [String],
    /// The headings of another table.
    pub known_headings: &'a [String],
    /// Whether one row would be no use, so that a single line must be a list.
    pub is_several: bool,
    /// What separates the cells.
    pub delimiter: Option<Delimiter>,
    /// The encoding, unless the file is UTF-8 or has a byte-order mark.
    pub encoding: Option<&'static Encoding>,
    /// The sheets to read in workbooks.
    pub sheets: Option<&'a Sheets>,
}
