fn main() -> std::process::ExitCode {
    cfg5_gex::cli::main().into()
}
