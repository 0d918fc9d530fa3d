//! The corpus that each target starts from.

use std::fs;
use std::path::Path;

use cfg5_gen::{EmitOptions, Language};

use crate::project::{self, Sample};
use crate::targets::HEADER;

/// Small, and with most of what `gen import` reads. The benchmark's grammars use little of it.
const YACC: &str = r#"%{ int x; %}
%define api.value.type {int}
%union { int a; }
%token <a> NUMBER 300 "number" e PLUS _("+") END 0 "end"
%type <a> sum
%precedence LOW
%left '+' PLUS
%right '^'
%nonassoc '\x3c' '\075'
%expect 0
%start all-lines
%%
sum[s]: NUMBER | e | sum[a] '+' sum { $s = '}'; /* } */ } | sum "+" sum %dprec 1
  | '-' { f(); } sum %prec '^' { g(); } ;
all-lines: %empty | all-lines sum '\n' | error YYEOF
%%
"#;

/// Each has a parser of its own under the target `c`.
const C_EXAMPLES: [&str; 8] = [
    "json/json",
    "anbncn/context",
    "anbncn/program",
    "table/table",
    "lua/lua",
    "xml/xml",
    "three-address/three-address",
    "csv-to-json/csv-to-json",
];

pub fn write(target: &str, folder: &Path) {
    let read = |folder, extension| project::files(folder, extension).map(|path| fs::read(path).unwrap());
    let seeds = match target {
        "cfg5" => Vec::from_iter(project::grammars().iter().map(|sample| {
            [sample.text.as_bytes(), b"\0", sample.inputs.first().map_or(&[], Vec::as_slice)].concat()
        })),
        "yacc" => read("xtask/peers/c", "y").chain([YACC.into()]).collect(),
        "bmm" => read("examples", "bmm").collect(),
        "pda" => read("examples", "pda").map(|text| [&text[..], b"\0aabbcc"].concat()).collect(),
        "binary" => project::grammars().iter().filter_map(binary).collect(),
        "engines" => Vec::from_iter(project::grammars().iter().zip(0u16..).flat_map(|(sample, index)| {
            sample.inputs.iter().map(move |input| [&index.to_le_bytes()[..], input].concat())
        })),
        "c" => return C_EXAMPLES.iter().for_each(|example| c_parser(example, folder)),
        _ => panic!("there is no target {target}"),
    };
    save(&seeds, folder);
}

fn save(seeds: &[Vec<u8>], folder: &Path) {
    let corpus = folder.join("corpus");
    fs::create_dir_all(&corpus).unwrap();
    for (index, seed) in seeds.iter().enumerate() {
        fs::write(corpus.join(format!("seed-{index}")), seed).unwrap();
    }
}

fn binary(sample: &Sample) -> Option<Vec<u8>> {
    let (input, file) = (sample.inputs.first()?, sample.compile()?.to_binary());
    let input = &input[..input.len().min(255)];
    Some([&[input.len() as u8], input, &file[HEADER..]].concat())
}

fn c_parser(example: &str, folder: &Path) {
    let sample = Sample::read(&project::root().join(format!("examples/{example}.cfg5")));
    let folder = folder.join(sample.path.file_stem().unwrap());
    save(&sample.inputs, &folder);
    let emitted = sample.compile().unwrap().emit(&Language::load("c").unwrap(), &EmitOptions::default());
    fs::write(folder.join("parser.c"), emitted.unwrap().code).unwrap();
}
