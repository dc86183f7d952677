fn main() -> std::process::ExitCode {
    x10mc::run_command_line()
}
