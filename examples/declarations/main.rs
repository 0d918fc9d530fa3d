//! Prints each declaration on a line of its own, and checks that its value has its type.
//! `parser.rs` comes from `gen declarations.cfg5 -o parser.rs`.

mod parser {
    include!("parser.rs");
}

use std::io::Read;
use std::process::ExitCode;

use parser::{Declarations, FuncResult, Funcs, Stacks};

struct Printer;

impl Funcs<'_> for Printer {
    fn declare(&mut self, stacks: &mut Stacks) -> FuncResult {
        // The oldest type and name belong to the value that was just read.
        let kind = stacks.types.pop_front().ok_or("no type")?.text;
        let name = stacks.names.pop_front().ok_or("no name")?.text;
        let value = stacks.values.pop_front().ok_or("no value")?.text;
        if value.starts_with('"') != (kind == "string") {
            return Err(format!("{name} has the type {kind}, which {value} has not").into());
        }
        println!("{kind} {name} = {value}");
        Ok(())
    }
}

fn main() -> std::io::Result<ExitCode> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let input = Declarations::decode(bytes);
    if let Err(error) = Declarations::parse(&input, &mut Printer) {
        eprint!("{}", error.report("<stdin>"));
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
