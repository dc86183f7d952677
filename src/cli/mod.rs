//! The command line: arguments, files, the terminal and exit codes.

/// Runs the command given in the process's arguments.
pub fn run() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
