//! The two tables of `--times`.

use std::fs;

use anyhow::Result;
use cfg5_tests::repository;

use super::{Options, noise, programs, times};
use crate::bench::inputs;
use crate::bench::report::{header, row};

/// Their tokens are of every kind, which is not so in the other JSON files.
const SOURCES_OF_NOISE: [&str; 2] = ["lua", "twitter"];

pub fn measure(options: &Options) -> Result<()> {
    // That of the benchmark, whose builds it shares.
    let folder = repository().join("target/bench");
    fs::create_dir_all(&folder)?;
    let json = options.data.clone().unwrap_or_default().join("json-bench");
    let (mut time_rows, mut noise_rows) = (Vec::new(), Vec::new());
    for language in options.languages() {
        let names: &[_] = match language.name {
            "lua" => &["lua"],
            "json" if options.data.is_some() => &inputs::JSON,
            name => {
                println!("{name}: skipped, since there is no large real file");
                continue;
            }
        };
        let inputs = inputs::prepare(&json, &folder, &|name| names.contains(&name))?;
        let (grammar, programs) =
            (language.grammar()?, programs::build(&folder, language.name, options.quick)?);
        for input in &inputs {
            time_rows.extend(times::rows(input, &grammar, &programs, &folder, options)?);
            if SOURCES_OF_NOISE.contains(&input.name) {
                noise_rows.extend(noise::rows(input, &grammar, &programs.library, &folder, options)?);
            }
        }
    }
    header(&["input", "parser"], &times::COLUMNS);
    time_rows.into_iter().for_each(row);
    header(&[&format!("within {} MB", noise::CAP_MEGABYTES), "random"], &noise::COLUMNS);
    noise_rows.into_iter().for_each(row);
    Ok(())
}
