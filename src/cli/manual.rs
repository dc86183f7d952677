//! `x10mc completions` and `x10mc man`, both made from the definition of the command line.

use super::arguments::Format;
use super::commands::CommandLine;
use super::{CommandResult, Context, refusal};
use crate::report::Verdict;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use std::io;

const ENVIRONMENT: &str = "\
.SH ENVIRONMENT
.TP
NO_COLOR
Turns colour off.
.TP
CLICOLOR_FORCE
Turns colour on where the output is no terminal.
";

pub fn completions(shell: Shell, context: &mut Context) -> CommandResult {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "x10mc", &mut script);
    print(&script, "completions", context)
}

pub fn man(context: &mut Context) -> CommandResult {
    print(&page().expect("writing to memory does not fail"), "man", context)
}

fn print(bytes: &[u8], command: &str, context: &Context) -> CommandResult {
    if context.console.format != Format::Text {
        return Err(refusal(format!("--format does not apply to `{command}`")));
    }
    Ok(context.console.print(&String::from_utf8_lossy(bytes), Verdict::Verified))
}

/// One page, with a section for each command.
fn page() -> io::Result<Vec<u8>> {
    let mut whole = CommandLine::command().disable_help_subcommand(true);
    whole.build();
    let (top, mut page) = (Man::new(whole.clone()), Vec::new());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for command in whole.get_subcommands() {
        page.extend(section(command)?.bytes());
    }
    page.extend(ENVIRONMENT.bytes());
    Ok(page)
}

fn section(command: &Command) -> io::Result<String> {
    let own = command.clone().mut_args(|argument| {
        let is_common = argument.is_global_set() || argument.get_id() == "help";
        argument.hide(is_common)
    });
    let (man, mut text) = (Man::new(own), Vec::new());
    man.render_description_section(&mut text)?;
    man.render_synopsis_section(&mut text)?;
    man.render_options_section(&mut text)?;
    man.render_extra_section(&mut text)?;
    // What would be sections of a page of its own become parts of this section.
    let demoted = |line: &str| match line.strip_prefix(".SH ") {
        Some("DESCRIPTION" | "SYNOPSIS" | "EXTRA") => ".PP\n".to_owned(),
        Some(heading) => format!(".SS {heading}\n"),
        None => format!("{line}\n"),
    };
    let body: String = String::from_utf8_lossy(&text).lines().map(demoted).collect();
    Ok(format!(".SH \"X10MC {}\"\n{body}", command.get_name().to_uppercase()))
}
