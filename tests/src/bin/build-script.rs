//! A user's `build.rs`.

fn main() -> Result<(), cfg5_gen::build::Error> {
    cfg5_gen::build::compile_folder("grammars")
}
