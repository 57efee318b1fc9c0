fn main() -> std::process::ExitCode {
    idsgrep::run(std::env::args_os().skip(1))
}
