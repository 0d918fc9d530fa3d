//! Times an emitted Rust parser that has nothing to count. `PARSER` names its file.

#[path = "../rust/src/lib.rs"]
mod driver;

mod parser {
    include!(env!("PARSER"));
}

fn main() {
    driver::bench(|text| parser::GGEN::check(text).ok(), |()| 0);
}
