//! Evaluates each line of standard input. `calculator.rs` comes from `gen calculator.cfg5 -o calculator.rs`.

mod calculator {
    include!("calculator.rs");
}

use std::io::Read;
use std::process::ExitCode;

use calculator::{Calculator, FuncError, FuncResult, Funcs, Stacks, Terminal};

#[derive(Default)]
struct Evaluator {
    values: Vec<i64>,
}

impl Evaluator {
    fn pop(&mut self) -> Result<i64, FuncError> {
        Ok(self.values.pop().ok_or("no operand")?)
    }

    fn push(&mut self, value: Option<i64>) -> FuncResult {
        self.values.push(value.ok_or("out of range")?);
        Ok(())
    }
}

impl Funcs<'_> for Evaluator {
    fn number(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.push(stacks.numbers.pop_back().ok_or("no number")?.text.parse().ok())
    }

    fn negate(&mut self, _: &mut Stacks) -> FuncResult {
        let value = self.pop()?;
        self.push(value.checked_neg())
    }

    fn operate(&mut self, stacks: &mut Stacks) -> FuncResult {
        let (right, left) = (self.pop()?, self.pop()?);
        self.push(match stacks.operators.pop_back().ok_or("no operator")?.terminal {
            Terminal::Plus => left.checked_add(right),
            Terminal::Minus => left.checked_sub(right),
            Terminal::Times => left.checked_mul(right),
            _ if right == 0 => return Err("division by zero".into()),
            _ => left.checked_div(right),
        })
    }

    fn print(&mut self, _: &mut Stacks) -> FuncResult {
        println!("{}", self.pop()?);
        Ok(())
    }
}

fn main() -> std::io::Result<ExitCode> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let input = Calculator::decode(bytes);
    if let Err(error) = Calculator::parse(&input, &mut Evaluator::default()) {
        eprint!("{}", error.report("<stdin>"));
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}
