use cfg5_gex::cli::ExitWhenFull;

#[global_allocator]
static ALLOCATOR: ExitWhenFull = ExitWhenFull;

fn main() -> std::process::ExitCode {
    cfg5_gex::cli::main().into()
}
