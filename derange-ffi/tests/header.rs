//! Makes `include/derange.h`, and checks that the committed one is the same. `DERANGE_BLESS=1`
//! rewrites it.
//!
//! cbindgen writes each declaration with its comment, but sorts them by kind. This puts them back
//! in the order of their source files, under headings, and adds the index. `cmake/Manual.cmake`
//! reads the result.

use std::{collections::BTreeMap, env, fs};

/// The source files of each section, the common calls first and the papers' last. The `//!`
/// comment of the first file opens the section, and its first line is the title.
const SECTIONS: &[&[&str]] = &[
    &["sample.rs"],
    &["rng/mod.rs"],
    &["rng/own_source.rs"],
    &["status.rs"],
    &["grouped.rs"],
    &["rules.rs"],
    &["plan.rs"],
    &["conflict.rs"],
    &["cycles.rs"],
    &["threaded.rs"],
    &["lazy.rs"],
    &["rng/checkpoint.rs"],
    &["notation.rs"],
    &["count.rs", "decimal.rs"],
    &["enumerator.rs", "lexicographic.rs"],
    &["subsets.rs"],
    &["one_call.rs"],
    &["version.rs"],
    &["ranker.rs"],
    &["papers.rs"],
];

/// The first section needs these types, so they are declared before it.
const COMMON_TYPES: [&str; 2] = ["derange_status", "derange_rng"];

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const WIDTH: usize = 80;

/// Each C declaration with its comment, by name.
type Declarations = BTreeMap<String, String>;

fn read(path: &str) -> String {
    fs::read_to_string(format!("{ROOT}/{path}")).expect(path)
}

/// The name that a line of C or Rust declares: its last word before any parameters or value.
fn declared(line: &str) -> &str {
    let head = line.split(['(', ':', '=']).next().unwrap();
    let mut words = head.rsplit([' ', '*', ';']);
    words.find(|word| word.to_lowercase().starts_with("derange_")).unwrap_or_default()
}

fn run_cbindgen() -> Declarations {
    let config = cbindgen::Config::from_file(format!("{ROOT}/cbindgen.toml")).unwrap();
    let source = format!("{ROOT}/src/lib.rs");
    let mut written = Vec::new();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(source).generate();
    bindings.unwrap().write(&mut written);
    let named = |text: &str| {
        let (_, code) = text.split_once(" */\n").unwrap_or_else(|| panic!("no comment: {text}"));
        (declared(code).to_owned(), text.to_owned())
    };
    String::from_utf8(written).unwrap().trim().split("\n\n").map(named).collect()
}

/// Only Cargo knows these values, so cbindgen cannot write them.
fn version_macros() -> String {
    format!(
        "/**\n * This is the version of the header, as a string and as three numbers.\n */\n\
         #define DERANGE_VERSION \"{}\"\n#define DERANGE_VERSION_MAJOR {}\n\
         #define DERANGE_VERSION_MINOR {}\n#define DERANGE_VERSION_PATCH {}\n\n",
        env!("CARGO_PKG_VERSION"),
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    )
}

/// A section's title and its functions, as lines of the opening comment.
fn index_entry(title: &str, functions: &[&str]) -> String {
    let mut lines = vec![format!(" * {title}")];
    for (position, name) in functions.iter().enumerate() {
        match lines.last_mut() {
            Some(line) if position > 0 && line.len() + 2 + name.len() <= WIDTH => {
                *line += &format!("  {name}");
            }
            _ => lines.push(format!(" *       {name}")),
        }
    }
    lines.join("\n")
}

/// Moves one section's declarations out of `unplaced`. Returns its entry in the index, and its text.
fn section(number: usize, files: &[&str], unplaced: &mut Declarations) -> (String, String) {
    let sources: Vec<_> = files.iter().map(|file| read(&format!("src/{file}"))).collect();
    let mut comment = sources[0].lines().map_while(|line| line.strip_prefix("//!"));
    let title = comment.next().expect("a section's first file opens with a //! comment");
    let title = format!("{number}.{}", title.trim_end_matches('.'));
    let rule = "=".repeat(WIDTH - 3);
    let introduction: String = comment.map(|line| format!(" *{line}\n")).collect();
    let mut text = format!("/* {rule}\n * {title}\n * {rule}\n{introduction} */\n\n");

    let mut functions = Vec::new();
    let lines = sources.iter().flat_map(|source| source.lines());
    for line in lines.filter(|line| line.starts_with("pub ")) {
        if let Some(declaration) = unplaced.remove(declared(line)) {
            text += &format!("{declaration}\n\n");
            functions.extend(line.contains(" fn ").then(|| declared(line)));
        }
    }
    (index_entry(&title, &functions), text)
}

/// Rust's comments fence their code, which keeps rustdoc from running it. C's indent it.
fn indent_fenced_code(text: &str) -> String {
    let (mut result, mut fenced) = (String::new(), false);
    for line in text.lines() {
        match line.strip_prefix(" * ") {
            Some(rest) if rest.starts_with("```") => fenced = !fenced,
            Some(code) if fenced => result += &format!(" *     {code}\n"),
            _ => result += &format!("{line}\n"),
        }
    }
    result
}

fn header() -> String {
    let mut unplaced = run_cbindgen();
    unplaced.get_mut("derange_version").unwrap().insert_str(0, &version_macros());
    let types = COMMON_TYPES.map(|name| unplaced.remove(name).unwrap());
    let (index, sections): (Vec<_>, String) =
        (1..).zip(SECTIONS).map(|(number, files)| section(number, files, &mut unplaced)).unzip();
    assert!(unplaced.is_empty(), "add the files of {:?} to SECTIONS", unplaced.keys());
    indent_fenced_code(
        &read("derange.h.in")
            .replace("@INDEX@", &index.join("\n"))
            .replace("@COMMON_TYPES@", &types.join("\n\n"))
            .replace("@SECTIONS@", sections.trim_end()),
    )
}

#[test]
fn the_committed_header_is_current() {
    let (path, header) = ("../include/derange.h", header());
    if env::var_os("DERANGE_BLESS").is_some() {
        fs::write(format!("{ROOT}/{path}"), &header).unwrap();
    }
    assert!(
        read(path) == header,
        "include/derange.h has drifted: run DERANGE_BLESS=1 cargo test --test header"
    );
}
