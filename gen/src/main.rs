fn main() -> std::process::ExitCode {
    cfg5_gen::cli::main().into()
}
