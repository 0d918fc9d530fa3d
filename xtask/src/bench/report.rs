//! The results, as Markdown tables.

use super::contestants::Contestant;
use super::inputs::Input;
use super::race::Rates;

/// Ours, the peers of which the fastest on each input counts, and the ratio that we aim for.
type Goal = (&'static str, &'static [&'static str], f64);

/// Over every input but [`LR_INPUT`].
const GOALS: &[Goal] = &[
    ("cfg5 C", &["re2c -g", "re2c -b", "logos"], 1.25),
    ("cfg5 Rust", &["re2c -g", "re2c -b", "logos"], 1.25),
    ("cfg5 C", &["serde_json"], 1.0),
    ("cfg5 Rust", &["serde_json"], 1.0),
    ("cfg5 Java", &["JavaCC", "JFlex + CUP", "ANTLR"], 4.0),
    ("gex", &["flex + bison"], 2.0),
    ("gex tree", &["pest"], 4.0),
    ("BISON--", &["flex + bison"], 3.0),
    ("cfg5 C, regulated", &["cfg5 C"], 0.5),
    ("cfg5 Rust, regulated", &["cfg5 Rust"], 0.5),
    ("cfg5 Java, regulated", &["cfg5 Java"], 0.5),
    ("gex, regulated", &["gex"], 0.5),
    ("cfg5 Rust", &["luac -p"], 1.0),
    ("cfg5 Rust", &["tree-sitter"], 1.0),
    ("cfg5 Rust", &["toml crate"], 1.0),
];

const LR_INPUT: &str = "expressions";

/// Over [`LR_INPUT`] alone.
const LR_GOALS: &[Goal] = &[
    ("cfg5 C", &["re2c + lemon", "logos + LALRPOP"], 1.25),
    ("cfg5 Rust", &["re2c + lemon", "logos + LALRPOP"], 1.25),
    ("gex", &["flex + bison"], 1.0),
];

pub fn row(cells: impl IntoIterator<Item = impl AsRef<str>>) {
    println!(
        "| {} |",
        cells.into_iter().map(|cell| cell.as_ref().to_owned()).collect::<Vec<_>>().join(" | ")
    );
}

pub fn header(words: &[&str], numbers: &[&str]) {
    println!();
    row([words, numbers].concat());
    row(words.iter().map(|_| "---").chain(numbers.iter().map(|_| "--:")));
}

pub fn print(contestants: &[Contestant], inputs: &[Input], rates: &Rates) {
    let rate = |name: &str, input: &Input| rates.get(&(name.into(), input.name.into())).copied();
    let names: Vec<_> = inputs.iter().map(|input| input.name).collect();
    header(&["MB/s"], &names);
    for (index, Contestant { name, .. }) in contestants.iter().enumerate() {
        if contestants[..index].iter().all(|earlier| earlier.name != *name) {
            let cells = inputs
                .iter()
                .map(|input| rate(name, input).map_or(String::new(), |rate| format!("{rate:.0}")));
            row([name.clone()].into_iter().chain(cells));
        }
    }
    header(&["ratio of", "to the fastest of"], &[&names[..], &["geometric mean", "goal"]].concat());
    let goals = GOALS.iter().map(|goal| (goal, false)).chain(LR_GOALS.iter().map(|goal| (goal, true)));
    for (&(ours, peers, goal), is_lr) in goals {
        let ratio = |input: &Input| {
            if (input.name == LR_INPUT) != is_lr {
                return None;
            }
            Some(rate(ours, input)? / peers.iter().filter_map(|peer| rate(peer, input)).reduce(f64::max)?)
        };
        let ratios: Vec<_> = inputs.iter().map(ratio).collect();
        let count = ratios.iter().flatten().count();
        if count > 0 {
            let mean = ratios.iter().flatten().product::<f64>().powf(1.0 / count as f64);
            let cells = ratios.iter().map(|ratio| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}")));
            let verdict =
                [format!("**{mean:.2}**"), format!("{goal}{}", if mean < goal { ", missed" } else { "" })];
            row([ours.into(), peers.join(", ")].into_iter().chain(cells).chain(verdict));
        }
    }
}
