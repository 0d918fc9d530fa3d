//! The results, as Markdown tables.

use super::contestants::Contestant;
use super::inputs::Input;
use super::race::Rates;

/// Ours, and the peers of which the fastest on each input counts.
type Comparison = (&'static str, &'static [&'static str]);

/// Over every input but [`LR_INPUT`].
const COMPARISONS: &[Comparison] = &[
    ("cfg5 C", &["re2c -g", "re2c -b", "logos"]),
    ("cfg5 Rust", &["re2c -g", "re2c -b", "logos"]),
    ("cfg5 C", &["serde_json"]),
    ("cfg5 Rust", &["serde_json"]),
    ("cfg5 Java", &["JavaCC", "JFlex + CUP", "ANTLR"]),
    ("gex", &["flex + bison"]),
    ("gex tree", &["pest"]),
    ("BISON--", &["flex + bison"]),
    ("cfg5 C, regulated", &["cfg5 C"]),
    ("cfg5 Rust, regulated", &["cfg5 Rust"]),
    ("cfg5 Java, regulated", &["cfg5 Java"]),
    ("gex, regulated", &["gex"]),
    ("cfg5 Rust", &["luac -p"]),
    ("cfg5 Rust", &["tree-sitter"]),
    ("cfg5 Rust", &["toml crate"]),
];

const LR_INPUT: &str = "expressions";

/// Over [`LR_INPUT`] alone.
const LR_COMPARISONS: &[Comparison] = &[
    ("cfg5 C", &["re2c + lemon", "logos + LALRPOP"]),
    ("cfg5 Rust", &["re2c + lemon", "logos + LALRPOP"]),
    ("gex", &["flex + bison"]),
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
    header(&["ratio of", "to the fastest of"], &[&names[..], &["geometric mean"]].concat());
    let of_ll = COMPARISONS.iter().map(|comparison| (comparison, false));
    let of_lr = LR_COMPARISONS.iter().map(|comparison| (comparison, true));
    for (&(ours, peers), is_lr) in of_ll.chain(of_lr) {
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
            row([ours.into(), peers.join(", ")].into_iter().chain(cells).chain([format!("**{mean:.2}**")]));
        }
    }
}
