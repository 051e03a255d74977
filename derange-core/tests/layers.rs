//! Holds the core and the command to the orders of modules in `docs/internals/development.md`.
//!
//! Tests are exempt if they are in a file `tests.rs` or a folder `tests`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The modules in the first column of the table with this first heading, row by row.
fn layers(heading: &str) -> Vec<Vec<String>> {
    let page = fs::read_to_string(repository().join("docs/internals/development.md")).unwrap();
    let start = format!("| {heading} |");
    let rows = page.lines().skip_while(|line| !line.starts_with(&start)).skip(2);
    let module = |name: &str| name.trim_end_matches(".rs").trim_end_matches('/').to_owned();
    let cells = rows.map_while(|row| row.split('|').nth(1));
    cells.map(|cell| cell.split('`').skip(1).step_by(2).map(module).collect()).collect()
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// Takes one path off the front of `text`, and returns each name that it leads to from `from`.
/// A group in braces leads to several.
fn follow<'a>(text: &mut &'a str, mut from: Vec<&'a str>) -> Vec<Vec<&'a str>> {
    if text.starts_with('{') {
        let mut found = Vec::new();
        while !text.starts_with('}') {
            *text = text[1..].trim_start();
            if !text.starts_with('}') {
                found.extend(follow(text, from.clone()));
                *text = &text[text.find([',', '}']).unwrap()..];
            }
        }
        *text = &text[1..];
        return found;
    }
    let name;
    (name, *text) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
    match name {
        "crate" => from.clear(),
        "super" => _ = from.pop(),
        "self" | "" => {}
        _ => from.push(name),
    }
    let Some(rest) = text.strip_prefix("::") else { return vec![from] };
    *text = rest;
    follow(text, from)
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Every path that starts with `crate` or `super` in the file of `module`, from the crate's root.
fn paths(source: &str, module: &[&str]) -> Vec<String> {
    // rustfmt ends an inline module with a brace at the margin, so it can be cut out by lines.
    let mut parts = vec![(module.to_vec(), String::new())];
    for line in source.lines().map(|line| line.split("//").next().unwrap()) {
        let opened = line.strip_suffix(" {").and_then(|start| start.split_once("mod "));
        if let Some((_, name)) = opened.filter(|_| !line.starts_with(' ')) {
            parts.push(([module, &[name]].concat(), String::new()));
        } else if line == "}" {
            parts.push((module.to_vec(), String::new()));
        }
        parts.last_mut().unwrap().1.extend([line, "\n"]);
    }
    let mut found = Vec::new();
    for (module, code) in &parts {
        let mut text = code.as_str();
        while let Some(at) = ["crate::", "super::"].iter().filter_map(|to| text.find(to)).min() {
            let is_visibility = text[..at].ends_with("pub(in ");
            text = &text[at..];
            let names = follow(&mut text, module.clone());
            found.extend(names.iter().filter(|_| !is_visibility).map(|name| name.join("::")));
        }
    }
    found
}

/// For each module directly inside `parent`, the other names of `parent` that its files use. The
/// empty name stands for `parent` as a whole.
fn imports(package: &str, parent: &[&str]) -> BTreeMap<String, BTreeSet<String>> {
    let root = repository().join(package).join("src");
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for file in files(root.join(parent.join("/"))) {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let names = path.iter().map(|name| name.to_str().unwrap());
        let module = Vec::from_iter(names.filter(|&name| name != "mod"));
        let is_exempt = module.contains(&"tests") || matches!(module[..], ["lib" | "main"]);
        if is_exempt || module == parent || file.extension().is_none_or(|end| end != "rs") {
            continue;
        }
        let own = module[parent.len()];
        let used = imports.entry(own.to_owned()).or_default();
        for path in paths(&fs::read_to_string(&file).unwrap(), &module) {
            let path = Vec::from_iter(path.split("::"));
            let name = path.strip_prefix(parent).map(|rest| *rest.first().unwrap_or(&""));
            used.extend(name.filter(|&name| name != own).map(String::from));
        }
    }
    imports
}

/// The modules inside `parent` import only from earlier rows of a table, and never through `parent`.
fn assert_layers(heading: &str, package: &str, parent: &[&str]) {
    let layers = layers(heading);
    let layer = |name: &String| layers.iter().position(|row| row.contains(name));
    let mut faults = Vec::new();
    for (module, used) in imports(package, parent) {
        let own = layer(&module).unwrap_or_else(|| panic!("the table {heading:?} lacks {module}"));
        let wrong = used.iter().filter(|name| layer(name).is_none_or(|other| other >= own));
        faults.extend(wrong.map(|name| format!("{module} uses {name:?}")));
    }
    assert!(faults.is_empty(), "against the table {heading:?}: {faults:#?}");
}

/// For a folder that is too small for a table: its modules have some order.
fn assert_no_circle(package: &str, parent: &[&str]) {
    let mut left = imports(package, parent);
    while let Some((free, _)) =
        left.iter().find(|(_, used)| !used.iter().any(|name| left.contains_key(name)))
    {
        left.remove(&free.clone());
    }
    assert!(left.is_empty(), "a circle in {parent:?}, among {left:#?}");
}

#[test]
fn every_form_of_path_is_seen() {
    let source = "use crate::{a, b::{self, c as d},\n    e::*,\n};
use super::super::F; // crate::g
pub(in crate::x) fn h() { super::i::<u8>(); }
mod tests {
    use super::j;
}
use super::{k, l::m};";
    let expected = ["a", "b", "b::c", "e", "F", "x::i", "x::y::j", "x::k", "x::l::m"];
    assert_eq!(paths(source, &["x", "y"]), expected);
}

#[test]
fn the_core_is_in_layers() {
    assert_layers("layer", "derange-core", &[]);
}

#[test]
fn the_rules_are_in_layers() {
    assert_layers("inside rules", "derange-core", &["rules"]);
    assert_layers("inside plan", "derange-core", &["rules", "plan"]);
}

#[test]
fn the_kernel_has_no_circle() {
    assert_no_circle("derange-core", &["kernel"]);
    for folder in ["draws", "shuffle"] {
        assert_no_circle("derange-core", &["kernel", folder]);
    }
}

#[test]
fn the_command_is_in_layers() {
    assert_layers("inside the command", "derange-cli", &[]);
    assert_layers("inside assign", "derange-cli", &["assign"]);
    for folder in [&["assign", "result"][..], &["lines"], &["table"]] {
        assert_no_circle("derange-cli", folder);
    }
}
