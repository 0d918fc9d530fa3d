//! How often a parser reports as many errors as were made, and how often it undoes them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cfg5_gex::Grammar;
use cfg5_tests::in_parallel;
use fastrand::Rng;

use super::languages::Language;
use super::ours::{self, Outcome};
use super::parsers::{self, Parser};
use super::slips::{LEAST_TOKENS, Original, Slip};
use super::{Options, keep};
use crate::bench::report::{header, row};

const SLIPS: [usize; 2] = [1, 3];
const COLUMNS: [&str; 7] =
    ["files", "exact", "restored", "accepted", "too few", "too many", "errors per slip"];

struct Damaged {
    /// An index of the originals.
    original: usize,
    slips: Vec<Slip>,
}

pub fn measure(options: &Options) -> Result<()> {
    let mut parsers = vec![Parser::Ours];
    if !options.no_peers {
        parsers.extend(parsers::peers()?);
    }
    for language in options.languages() {
        let grammar = language.grammar()?;
        let originals = originals(language, &grammar, options.data.as_deref())?;
        if originals.is_empty() {
            println!("\n{}: skipped, since no folder of data is given", language.name);
        } else {
            compare(language, &grammar, &originals, &parsers, options)?;
        }
    }
    println!(
        "\nExact: as many errors as slips. Restored: the repaired tokens are of the original's kinds. \
         Accepted: no error, though the judge finds one. Too few: some errors, but fewer than slips."
    );
    if !options.no_peers {
        println!(
            "For tree-sitter an error is an outermost ERROR or MISSING node, and the repaired tokens are the \
             leaves outside ERROR nodes. Where grmtools gives up, the errors up to there count."
        );
    }
    Ok(())
}

fn originals(language: &Language, grammar: &Grammar, data: Option<&Path>) -> Result<Vec<Original>> {
    let mut originals = Vec::new();
    for (name, text) in (language.files)(grammar, data)? {
        if (language.is_valid)(&text) {
            let tree = grammar.tree(&text).with_context(|| format!("our grammar rejects {name}"))?;
            let tokens = Vec::from_iter(ours::tokens(&tree).map(|token| token.span()));
            if tokens.len() >= LEAST_TOKENS {
                originals.push(Original { name, text: text.clone(), tokens });
            }
        }
    }
    Ok(originals)
}

fn compare(
    language: &Language,
    grammar: &Grammar,
    originals: &[Original],
    parsers: &[Parser],
    options: &Options,
) -> Result<()> {
    let parse = |texts: Vec<String>| -> Result<Vec<Vec<Outcome>>> {
        parsers.iter().map(|parser| parser.parse(language.name, grammar, &texts)).collect()
    };
    let before = parse(originals.iter().map(|original| original.text.clone()).collect())?;
    let is_usable = usable(language, originals, parsers, &before)?;
    header(&[language.name], &[&["slips"], &COLUMNS[..]].concat());
    let mut streams = Rng::with_seed(options.seed);
    for count in SLIPS {
        let mut random = Rng::with_seed(streams.u64(..));
        // A seed for each, so that neither threads nor a file that is left out change the others.
        let seeds = Vec::from_iter((0..options.count).map(|_| random.u64(..)));
        let damaged = in_parallel(&seeds, |&seed| damage(language, originals, &is_usable, count, seed));
        let after = parse(damaged.iter().map(|file| originals[file.original].with(&file.slips)).collect())?;
        for ((parser, before), after) in parsers.iter().zip(&before).zip(&after) {
            let is_restored = |index: usize| after[index].kinds == before[damaged[index].original].kinds;
            row([parser.name().into(), count.to_string()].into_iter().chain(scores(
                count,
                after,
                is_restored,
            )));
            let (Parser::Ours, Some(folder)) = (parser, &options.keep) else { continue };
            fs::create_dir_all(folder)?;
            for (index, file) in damaged.iter().enumerate() {
                let fault = match after[index].errors {
                    0 => "accepted",
                    errors if errors != count => "missed",
                    _ if !is_restored(index) => "unrestored",
                    _ => continue,
                };
                let path = folder.join(format!("{0}-{count}-{fault}-{index}.{0}", language.name));
                keep::write(&path, grammar, &originals[file.original], &file.slips)?;
            }
        }
    }
    Ok(())
}

/// For each original, whether all parsers accept it.
fn usable(
    language: &Language,
    originals: &[Original],
    parsers: &[Parser],
    outcomes: &[Vec<Outcome>],
) -> Result<Vec<bool>> {
    let mut is_usable = vec![true; originals.len()];
    for (parser, outcomes) in parsers.iter().zip(outcomes) {
        for index in (0..originals.len()).filter(|&index| outcomes[index].errors > 0) {
            eprintln!("left out, since {} rejects it: {}", parser.name(), originals[index].name);
            is_usable[index] = false;
        }
    }
    let count = is_usable.iter().filter(|&&is_usable| is_usable).count();
    ensure!(count > 0, "no file is accepted by all");
    println!("\n{}: {count} real files, and {} left out", language.name, originals.len() - count);
    Ok(is_usable)
}

fn damage(
    language: &Language,
    originals: &[Original],
    is_usable: &[bool],
    count: usize,
    seed: u64,
) -> Damaged {
    let mut random = Rng::with_seed(seed);
    loop {
        let original = random.u32(..originals.len() as u32) as usize;
        if is_usable[original]
            && let Some(slips) = originals[original].slips(count, language.is_valid, &mut random)
        {
            return Damaged { original, slips };
        }
    }
}

fn scores(
    slips: usize,
    outcomes: &[Outcome],
    is_restored: impl Fn(usize) -> bool,
) -> [String; COLUMNS.len()] {
    let errors = || outcomes.iter().map(|outcome| outcome.errors);
    let percent = |count: usize| format!("{:.1}%", 100.0 * count as f64 / outcomes.len() as f64);
    [
        outcomes.len().to_string(),
        percent(errors().filter(|&errors| errors == slips).count()),
        percent((0..outcomes.len()).filter(|&index| is_restored(index)).count()),
        errors().filter(|&errors| errors == 0).count().to_string(),
        errors().filter(|errors| (1..slips).contains(errors)).count().to_string(),
        errors().filter(|&errors| errors > slips).count().to_string(),
        format!("{:.2}", errors().sum::<usize>() as f64 / (outcomes.len() * slips) as f64),
    ]
}
