//! The man page and the completions, made from the definition of the arguments.

use clap::ArgAction;
use clap_complete::Shell;
use clap_mangen::Man;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Document {
    Man,
    Bash,
    Zsh,
    Fish,
}

pub fn write(document: Document, command: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let shell = match document {
        Document::Man => return man_page(&command, out),
        Document::Bash => Shell::Bash,
        Document::Zsh => Shell::Zsh,
        Document::Fish => Shell::Fish,
    };
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut for_completion(&command), "derange", &mut script);
    let mut script = String::from_utf8_lossy(&script).into_owned();
    for (generated, mended) in mends(shell) {
        script = script.replace(generated, mended);
    }
    out.write_all(script.as_bytes())
}

/// Changes to a generated script, which otherwise completes no option after N or after a roster.
fn mends(shell: Shell) -> &'static [(&'static str, &'static str)] {
    match shell {
        // With more than one colon after the star, all further words count as operands.
        Shell::Zsh => &[
            ("\"*::: :->derange", "\"*${words[(r)(lines|assign)]:+::}: :->derange"),
            ("'*::roster", "'*:roster"),
        ],
        Shell::Fish => &[(
            "-n \"__fish_derange_needs_command\" -l",
            "-n \"not __fish_derange_using_subcommand lines assign\" -l",
        )],
        _ => &[],
    }
}

/// The command without the operands of `derange N`, which zsh would expect before a form's name.
fn for_completion(command: &clap::Command) -> clap::Command {
    clap::Command::new("derange")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_subcommand(true)
        .args(command.get_arguments().filter(|arg| !arg.is_positional()))
        .subcommands(command.get_subcommands())
        // The scripts complete one file after --avoid, so further ones count as operands.
        .mut_subcommand("assign", |assign| {
            assign.mut_arg("roster", |roster| roster.num_args(1..).action(ArgAction::Append))
        })
}

/// Puts a section for each form of the command into the frame `derange.1.in`.
fn man_page(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let mut forms = section("DESCRIPTION", command)?;
    for form in command.get_subcommands() {
        forms += &section(&format!("DERANGE {}", form.get_name().to_uppercase()), form)?;
    }
    let frame = include_str!("derange.1.in").replace("@VERSION@", env!("CARGO_PKG_VERSION"));
    out.write_all(frame.replace("@FORMS@\n", &forms).as_bytes())
}

fn section(title: &str, form: &clap::Command) -> io::Result<String> {
    let (page, mut text) = (Man::new(form.clone()), Vec::new());
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;
    let text = String::from_utf8_lossy(&text).replace(".SH DESCRIPTION\n", "");
    Ok(format!(".SH {title}\n{}", text.replace("\n.SH ", "\n.SS ")))
}
