//! `x10mc library`.

use super::arguments::Format;
use super::{CommandResult, Context, refusal};
use crate::frontend::LibraryMember;
use crate::languages;
use crate::report::Verdict;
use clap::Args;

#[derive(Debug, Args)]
pub struct LibraryArguments {
    /// The release of X10, as 2.4 or 2.4.3 [default: the newest]
    #[arg(long, value_name = "VERSION")]
    dialect: Option<String>,

    /// List the members that are modelled too
    #[arg(long)]
    all: bool,
}

pub fn run(arguments: &LibraryArguments, context: &mut Context) -> CommandResult {
    if context.console.format != Format::Text {
        return Err(refusal("--format does not apply to `library`"));
    }
    let mut lines = String::new();
    for census in languages::ALL.iter().filter_map(|language| language.library) {
        let members = census(arguments.dialect.as_deref()).map_err(|error| vec![error])?;
        lines.extend(members.iter().filter(|member| arguments.all || !member.is_modelled).map(line));
    }
    Ok(context.console.print(&lines, Verdict::Verified))
}

fn line(LibraryMember { class, member, is_native, is_modelled }: &LibraryMember) -> String {
    let (status, code) = (if *is_modelled { "modelled" } else { "missing" }, if *is_native { "native" } else { "x10" });
    format!("{class}.{member}\t{status}\t{code}\n")
}
