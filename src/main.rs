fn main() -> std::process::ExitCode {
    statebook::run(std::env::args_os())
}
