//! The commands, with the help that introduces each.

use super::arguments::Format;
use super::check::CheckArguments;
use super::crosscheck::CrosscheckArguments;
use super::explore::ExploreArguments;
use super::library::LibraryArguments;
use super::order::{OrderArguments, OutcomesArguments};
use super::prove::ProveArguments;
use super::replay::ReplayArguments;
use super::simulate::SimulateArguments;
use clap::{Parser, Subcommand};

const EXIT_CODES: &str = "Exit codes: 0 verified, 1 violation, 2 invalid, 3 inconclusive, 4 unsupported.";

#[derive(Debug, Parser)]
#[command(name = "x10mc", version, about, after_help = EXIT_CODES, max_term_width = 110)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,

    /// The form of the report on standard output
    #[arg(long, global = true, value_enum, default_value_t = Format::Text, display_order = 0)]
    pub format: Format,

    /// Print only the verdict and errors: no trace, notes or progress
    #[arg(long, short, global = true, display_order = 1)]
    pub quiet: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Explore every interleaving: a proof for this input, or a counterexample
    #[command(after_help = format!("Example: x10mc explore jacobi.x10 -D N=100 --html trace.html\n\n{EXIT_CODES}"))]
    Explore(Box<ExploreArguments>),

    /// Try seeded random schedules, for a program too large to explore; never says `verified`
    #[command(after_help = "Example: x10mc simulate philosophers.x10 -D N=100 --runs 5000 --seed 7\n\n\
        Exit codes: 1 violation, 2 invalid, 3 none found, 4 unsupported.")]
    Simulate(Box<SimulateArguments>),

    /// Run the counterexamples of a saved JSON report again, and show them in any format
    #[command(after_help = "Example: x10mc replay report.json --html trace.html\n\n\
        Exit codes: 0 the program is now verified, 1 it still fails, 2 invalid, 3 inconclusive, 4 unsupported.")]
    Replay(Box<ReplayArguments>),

    /// Apply the static rules alone
    #[command(after_help = "Example: x10mc check --fix pipeline.clocks\n\n\
        Exit codes: 0 well typed, 1 ill typed, 2 invalid, 4 outside the typable fragment.")]
    Check(CheckArguments),

    /// List the distinct final results of an X10 program, each with a schedule
    #[command(after_help = format!("Example: x10mc outcomes sum.x10 --observe total\n\n{EXIT_CODES}"))]
    Outcomes(Box<OutcomesArguments>),

    /// Show the happens-before order, and what may happen in parallel
    #[command(after_help = format!("Example: x10mc hb stencil.x10 --parallel 7,9 --dot order.dot\n\n{EXIT_CODES}"))]
    Hb(Box<OrderArguments>),

    /// Test a type system against the explorer, on files or on generated programs
    #[command(
        after_help = "Example: x10mc crosscheck --lang clocks --rules published --random 1000 --witnesses out\n\n\
        Exit codes: 0 no well-typed program goes wrong, 1 one does, 2 invalid, 3 inconclusive."
    )]
    Crosscheck(CrosscheckArguments),

    /// Prove an X10 loop kernel free of data races for every value of its parameters
    #[command(after_help = format!("Example: x10mc prove jacobi.x10 --param N,T\n\n{EXIT_CODES}"))]
    Prove(Box<ProveArguments>),

    /// List the members of X10's library that are not modelled
    #[command(after_help = "Example: x10mc library --dialect 2.4")]
    Library(LibraryArguments),

    /// Print the script that completes commands and options in a shell
    #[command(after_help = "Example: x10mc completions bash > ~/.local/share/bash-completion/completions/x10mc")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },

    /// Print the manual page
    #[command(after_help = "Example: x10mc man > ~/.local/share/man/man1/x10mc.1")]
    Man,
}
