//! `pest WORKLOAD FILE REPS`. Each grammar leaves a pair only for what is counted, and one for the end.

use pest::Parser;

macro_rules! grammars {
    ($($name:ident: $file:literal,)*) => {
        $(mod $name {
            #[derive(pest_derive::Parser)]
            #[grammar = $file]
            pub struct Grammar;
        })*

        fn main() {
            match std::env::args().nth(1).as_deref() {
                $(Some(stringify!($name)) => cfg5_peers::bench(
                    |text| $name::Grammar::parse($name::Rule::file, text).ok(),
                    |pairs| pairs.flatten().count() - 1,
                ),)*
                _ => panic!("usage: WORKLOAD FILE REPS"),
            }
        }
    };
}

grammars! {
    json: "json.pest",
    statements: "statements.pest",
    csv: "csv.pest",
}
