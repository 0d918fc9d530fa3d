//! Times the emitted Rust parser whose file `PARSER` names.

#[path = "../rust/src/lib.rs"]
mod driver;

mod parser {
    include!(env!("PARSER"));
}

struct Counter(usize);

impl parser::Funcs<'_> for Counter {
    fn count(&mut self, _: &mut parser::Stacks) -> parser::FuncResult {
        self.0 += 1;
        Ok(())
    }
}

fn main() {
    let parse = |text: &str| {
        let mut counter = Counter(0);
        parser::GGEN::parse(text.as_bytes(), &mut counter).ok().map(|_| counter.0)
    };
    driver::bench(parse, |count| count);
}
