//! The command line. Its descriptions serve `--help`, the man page and the completions.

use crate::manual::Document;
use crate::usage::Usage;
use crate::{assign, lines, numbers};
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, CommandFactory, FromArgMatches, Parser, Subcommand};
use std::error::Error;
use std::ffi::OsString;

/// Draw a random rearrangement in which nothing stays in place.
///
/// Given a number N, it prints a derangement of 1 to N, drawn exactly uniformly from all of them.
/// The command "lines" reorders the lines of a file, and "assign" draws who goes to whom in a
/// roster.
#[derive(Parser)]
#[command(
    name = "derange",
    version,
    override_usage = "derange [OPTION]... N\n       \
                      derange lines [OPTION]... [FILE]\n       \
                      derange assign [OPTION]... [ROSTER]",
    args_conflicts_with_subcommands = true,
    disable_help_subcommand = true,
    max_term_width = 100
)]
struct Arguments {
    #[command(subcommand)]
    form: Option<Form>,
    #[command(flatten)]
    numbers: numbers::Options,
    /// Print the man page, or the completions for a shell
    #[arg(long, value_name = "WHAT", exclusive = true)]
    generate: Option<Document>,
}

#[derive(Subcommand)]
enum Form {
    Lines(lines::Options),
    #[command(after_help = ROSTER_EXAMPLE)]
    Assign(Box<assign::Options>),
}

const ROSTER_EXAMPLE: &str = "\
Example:
  A roster is one name on each line, or a table such as this family.csv:

    name,household,not,email
    Alder,north,Elm,alder@example.org
    Birch,north,,birch@example.org
    Cedar,south,,cedar@example.org
    Elm,east,,elm@example.org

  derange assign family.csv --apart household --exclude not --with email";

/// What the arguments ask for.
pub enum Action {
    Numbers(numbers::Options),
    Lines(lines::Options),
    Assign(Box<assign::Options>),
    Generate(Document),
    /// The help, or the version.
    Print(String),
}

pub(crate) fn command() -> clap::Command {
    // A second value would contradict the first, but a flag means the same however often it comes.
    let repeatable = |arg: Arg| match arg.get_action() {
        ArgAction::SetTrue => {
            let itself = arg.get_id().clone();
            arg.overrides_with(itself)
        }
        _ => arg,
    };
    Arguments::command().mut_args(repeatable).mut_subcommands(|form| form.mut_args(repeatable))
}

/// Reads the arguments after the program's name. It opens no file.
pub fn parse(arguments: Vec<OsString>) -> Result<Action, Usage> {
    let command = command();
    let form_at = arguments.iter().position(|word| command.find_subcommand(word).is_some());
    let refuse = |cause: &str| Usage(format!("{cause}\nTry 'derange --help'."));
    let parsed = command
        .try_get_matches_from(["derange".into()].into_iter().chain(arguments))
        .and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches)));
    let (arguments, matches) = match parsed {
        Ok(parsed) => parsed,
        Err(error) if !error.use_stderr() => return Ok(Action::Print(error.to_string())),
        Err(error) => {
            let whole = error.to_string().trim_start_matches("error: ").trim_end().to_owned();
            return Err(match form_at {
                Some(0) => Usage(whole),
                Some(_) => refuse("'lines' or 'assign' must come first, before its options"),
                None => brief_cause(&error).map_or(Usage(whole), |cause| refuse(&cause)),
            });
        }
    };
    match arguments {
        Arguments { form: Some(Form::Lines(options)), .. } => Ok(Action::Lines(options)),
        Arguments { form: Some(Form::Assign(mut options)), .. } => {
            if let Some(given) = matches.subcommand_matches("assign") {
                options.take_trailing_roster(given);
            }
            Ok(Action::Assign(options))
        }
        Arguments { generate: Some(document), .. } => Ok(Action::Generate(document)),
        Arguments { numbers, .. } if numbers.n.is_some() => {
            numbers.check().map_err(|cause| refuse(&cause))?;
            Ok(Action::Numbers(numbers))
        }
        _ => Err(refuse(ONE_OPERAND)),
    }
}

const ONE_OPERAND: &str =
    "expected one argument, the number of elements, or the command 'lines' or 'assign'";

/// Puts the common faults of `derange N` in one line, which starts with the option.
fn brief_cause(error: &clap::Error) -> Option<String> {
    let context = |kind| error.get(kind).map(ToString::to_string);
    // Clap takes a second operand for a misplaced command.
    if context(ContextKind::InvalidSubcommand).is_some() {
        return Some(ONE_OPERAND.into());
    }
    let argument = context(ContextKind::InvalidArg)?;
    let name = argument.split(' ').next()?.trim_matches(['[', ']']);
    let value = context(ContextKind::InvalidValue).unwrap_or_default();
    let value = value.escape_debug().to_string();
    Some(match error.kind() {
        ErrorKind::ValueValidation => format!("{name}: '{value}' is {}", error.source()?),
        ErrorKind::InvalidValue if value.is_empty() => format!("{name} needs a value"),
        ErrorKind::InvalidValue => {
            format!("{name}: '{value}' is not one of {}", context(ContextKind::ValidValue)?)
        }
        ErrorKind::TooManyValues => format!("{name} takes no value"),
        ErrorKind::UnknownArgument => {
            let near = context(ContextKind::SuggestedArg);
            let hint = near.map(|near| format!("; did you mean '{near}'?")).unwrap_or_default();
            format!("unknown option '{}'{hint}", argument.escape_debug())
        }
        _ => return None,
    })
}

#[test]
fn the_definition_is_consistent() {
    command().debug_assert();
}
