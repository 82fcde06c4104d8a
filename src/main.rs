//! The `lac` command.

fn main() -> std::process::ExitCode {
    lacunary::run_shell()
}
