//! `PROGRAM (tree|recover) FILE REPS` times the emitted Rust parser whose file `PARSER` names, and counts the errors.

#[path = "../rust/src/lib.rs"]
mod driver;

mod parser {
    include!(env!("PARSER"));
}

fn main() {
    if std::env::args().nth(1).is_some_and(|mode| mode == "tree") {
        driver::bench(|text| parser::GGEN::tree(text, &mut ()).ok(), |_| 0);
    } else {
        driver::bench(|text| parser::GGEN::recover(text, &mut ()).ok(), |(_, errors)| errors.len());
    }
}
