fn main() -> std::process::ExitCode {
    kuniv_cli::run(std::env::args_os()).into()
}
