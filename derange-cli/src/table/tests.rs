use super::*;

/// The header in brackets, then the rows, with `|` between cells and `/` between rows.
fn shown(bytes: impl AsRef<[u8]>, hints: &Hints) -> String {
    let table = match parse(bytes.as_ref(), "f", hints) {
        Ok(table) => table,
        Err(error) => return format!("{error:#}"),
    };
    if let Some(doubt) = table.doubts.first() {
        return format!("f: {doubt}");
    }
    let header = table.header.iter().map(|header| format!("[{}]", header.cells.join("|")));
    let row = |row| Vec::from_iter((0..table.width()).map(|at| table.cell(row, at))).join("|");
    Vec::from_iter(header.chain((0..table.len()).map(row))).join("/")
}

fn plain(bytes: impl AsRef<[u8]>) -> String {
    shown(bytes, &Hints::default())
}

fn with_header(header: bool) -> Hints<'static> {
    Hints { header: Some(header), ..Hints::default() }
}

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, start: &str, cause: &str) {
    let message = plain(bytes);
    assert!(message.starts_with(start) && message.contains(cause), "{message:.300}");
}

#[test]
fn layouts_of_one_table_agree() {
    for text in [
        "name,pet\nÉ,cat\nB,\n",
        "name;pet\rE\u{301};cat\rB",
        "\u{feff}\"name\"\t\"pet\"\r\n\"É\"\t\"cat\"\r\n\"B\"\t\"\"\r\n",
        "sep=|\nname|pet\nÉ|cat\nB|\n",
        "\"sep=;\"\r\nname;pet\nÉ;cat\nB;\n",
        "Gifts, for one, and all\n\nname;pet;;\nÉ;cat;;\n;;;\nB;;;\n;;;\n",
        "Gifts,\nname,pet\nÉ,cat\nB,\n",
        "Exported,today\nBy,me\n\nname,pet\nÉ,cat\nB,\n",
        ",,\n,name,pet\n,É,cat\n,B,\n",
        " name , pet\n\u{a0}É\u{200b}, \"cat\" \n  \nB\0,\n\u{1a}",
        "```csv\nname,pet\nÉ,cat\nB,\n```\n",
    ] {
        assert_eq!(plain(text), "[name|pet]/É|cat/B|", "{text:?}");
    }
}

#[test]
fn text_is_utf8_unless_a_mark_or_an_option_says_otherwise() {
    for text in ["name\nÉ\nB", "Ива\nДуб\nКлён\n", "松\n上杉\n竹\n梅\n"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(order));
            assert_eq!(plain(wide(&format!("\u{feff}{text}"))), plain(text));
            refused(wide(text), "f: ", "--encoding");
        }
    }
    refused(b"\xff\xfea\0\n\0b", "f: line 2", "UTF-16LE");
    refused(b"\xc3\x89rable\r\nFr\xeane\r\n", "f: line 2", "--encoding windows-1252");
    let hints = Hints { encoding: Some(encoding_rs::WINDOWS_1251), ..Hints::default() };
    assert_eq!(shown(b"A\n\xca\xeb\xb8\xed\n", &hints), "A/Клён");
    assert_eq!(shown("A\nКлён\n", &hints), "A/Клён");
}

#[test]
fn a_list_keeps_its_commas_and_quotes() {
    assert_eq!(
        plain("Oak, Holm\nFir\n\"Bud\" Elm\nA \"B\"\n"),
        "Oak, Holm/Fir/\"Bud\" Elm/A \"B\""
    );
    assert_eq!(plain("name\nOak, Holm\n\"Fir, Red\"\n"), "[name]/Oak, Holm/Fir, Red");
    assert_eq!(plain("Guest, Ann\nFir\nElm\n"), "Guest, Ann/Fir/Elm");
    assert_eq!(plain("Oak,,\nFir,,\n,,\n"), "Oak/Fir");
    let both = "Oak, Holm\nFir, Red\n";
    refused(both, "f: line 1", "--delimiter none");
    assert!(shown(both, &with_header(false)).contains("--delimiter comma"));
    let hints = Hints { delimiter: Some(Delimiter::None), ..Hints::default() };
    assert_eq!(shown(both, &hints), "Oak, Holm/Fir, Red");
}

#[test]
fn lists_in_cells_do_not_sway_the_delimiter() {
    assert_eq!(plain("name;not\nA;B,C,D\nB;A,C,D\n"), "[name|not]/A|B,C,D/B|A,C,D");
    assert_eq!(plain("name,not\nA,B;C;D\nB,A;C;D\n"), "[name|not]/A|B;C;D/B|A;C;D");
}

#[test]
fn the_header_is_evident_or_asked_for() {
    assert_eq!(plain("team\nred\nblue\n"), "[team]/red/blue");
    assert_eq!(plain("Bench\nbench 1\nbench 2\n"), "[Bench]/bench 1/bench 2");
    assert_eq!(plain("Gifts\nName\nA\nB\n"), "[Name]/A/B");
    assert_eq!(plain("student,role\nA,member\nB,guest\n"), "[student|role]/A|member/B|guest");
    assert_eq!(plain("from,to\nfrom,to\nname,team\n"), "[from|to]/from|to/name|team");
    assert_eq!(plain("A,a@x.org\nB,b@x.org\nC,c@x.org"), "A|a@x.org/B|b@x.org/C|c@x.org");
    assert_eq!(plain("A\nB\nGuest\nC\n"), "A/B/Guest/C");
    assert_eq!(plain("Gifts\nteam\nteam 1\nteam 2\n"), "[team]/team 1/team 2");
    assert_eq!(plain("# Gifts\nSaved: today\nteam\nred\n"), "[team]/red");
    refused("Gifts\nteam\nred\nblue\n", "f: line 1", "above the header");
    refused("Guests\n\ntree,wood\nA,north\nB,south\n", "f: line 3", "--header");
    assert_eq!(plain("from,to,\nto,from,name\n"), "[from|to]/to|from|name");
    refused("A\nB\nName\nC\n", "f: line 2", "above the header");
    refused("A,student\nB,student\n", "f: line 1", "--no-header");
    refused("Gifts\n\nA\nB\n", "f: line 1", "title or a name");

    let text = "tree,wood\nA,north\n";
    refused(text, "f: line 1", "or --no-header");
    refused(format!("Gifts\n{text}"), "f: line 2", "or --no-header");
    assert_eq!(shown(text, &with_header(true)), "[tree|wood]/A|north");
    assert_eq!(shown(text, &with_header(false)), "tree|wood/A|north");
    assert_eq!(shown(format!("Gifts\n{text}"), &with_header(true)), "[tree|wood]/A|north");
    let hints = Hints { columns: &["WOOD".into()], ..Hints::default() };
    assert_eq!(shown(text, &hints), "[tree|wood]/A|north");
}

#[test]
fn faults_name_their_line() {
    refused("name,x\r\n\"A\r\nB\",1\r\n\r\nOak, Holm,2\r\n", "f: line 5", "3 cells");
    refused("name,x,\nOak, Holm,2,\n", "f: line 2", "4 cells");
    refused("name,x\nA,1\n\"B,2\nC,3\n", "f: line 3", "not closed");
    refused("name,x\n\"A,1\nB,2\n\"C\",3\n", "f: line 2", "not closed");
    refused("name,x\nA,1\nname,x\n", "f: line 3", "repeats the header");
    refused(format!("name,x\n{}\"B", "A,1\n".repeat(500)), "f: line 502", "not closed");
    refused("name,\"x\nA,1\n", "f: line 1", "not closed");
    refused(" \n,,\n", "f: ", "empty");
}

#[test]
fn columns_are_found_or_explained() {
    let table = parse(b"\nName:,household,x,X\nA,b,c,d\n", "f", &Hints::default()).unwrap();
    assert_eq!(["name", " HOUSEHOLD", "4"].map(|name| table.column(name).unwrap()), [0, 1, 3]);
    let error = |name| table.column(name).unwrap_err().to_string();
    assert!(error("houshold").starts_with("f: line 2"));
    assert!(error("houshold").contains("nearest is \"household\""));
    assert!(error("x").contains("columns 3 and 4"));
    assert!(error("5").contains("no column"));
}

#[test]
fn other_files_are_recognised() {
    refused(b"PK\x03\x04\x14\0", "f: ", "workbook");
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "f: ", "workbook");
    refused(b"{\\rtf1\\ansi", "f: ", "document");
    refused(Vec::from_iter(0..=255), "f: ", "not a text file");
}

#[test]
fn limits_are_exact_and_stop_endless_input() {
    let cell = "a".repeat(limits::CELL_BYTES);
    assert_eq!(plain(&cell), cell);
    refused(format!("A\n{cell}a"), "f: line 2", "limit of 1 MiB");
    let row = format!("name,x{}", ",".repeat(limits::COLUMNS - 2));
    assert_eq!(plain(&row), "[name|x]");
    refused(row + ",", "f: line 1", "more columns");
    for (byte, cause) in [(b'\n', "rows"), (b'\r', "rows"), (b'a', "longer"), (0, "not a text")] {
        assert!(limits::read(io::repeat(byte)).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn names_are_compared_shown_and_defused() {
    assert_eq!(key(" E\u{301}RABLE\u{a0} Straße\u{200b}"), key("érable strasse"));
    assert_ne!(key("Érable"), key("Erable"));
    assert_eq!(nearest("holm", ["Elm", "Holm Oak"]), Some("Holm Oak"));
    assert_eq!(nearest("Brich", ["Beech", "Birch"]), Some("Birch"));
    assert_eq!(printable("é\x1b\n\u{9b}\u{202e}"), "é\\u{1b}\\n\\u{9b}\\u{202e}");
    for name in ["=a", "+a", "-a", "@a", "'=a", "''=a", "'t Hart", "'"] {
        assert!(!defuse(name).starts_with(['=', '+', '-', '@']));
        assert_eq!(plain(format!("name\n{}", defuse(name))), format!("[name]/{name}"));
    }
}
