//! The cases in `tests/cases/*.toml`.
//!
//! | key | meaning |
//! | --- | --- |
//! | `grammar`, `encoding`, `files` | the text of `grammar.cfg5`, how it is saved, and files beside it |
//! | `gen` | what `gen` must do: `exit`, `at` (line or line:column), `says`, `never_says`, `silent` |
//! | `accept`, `reject` | inputs that exit 0, and inputs that exit 2 |
//! | `run` | `input` and `encoding`, the keys of `gen`, and `left_parse`, `right_parse`, `order`, `actions` or `output` |
//! | `start`, in a run | the start symbol, for `--start` |
//! | `flags`, `errors`, in a run | more arguments, and the place of each error |
//! | `shape`, in a run | the tree of `gex --json`, as `Sum(left=Number(1) + right=Number(2))`. A missing token has `+` before it, and a skipped one `-` |
//! | `gex_only` | not run through the language interfaces |
//!
//! An emitted parser must also print the very messages that `gex` prints, for a rejected input with `--recover` too.
//! An invalid grammar is refused before any language is involved, so it is tried only once.

use std::collections::BTreeMap;
use std::fs;
use std::iter::once;

use serde::Deserialize;
use serde_json::Value;

use crate::folder::Folder;
use crate::process::Output;
use crate::repository::entries;
use crate::targets::Target;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Case {
    grammar: String,
    encoding: Encoding,
    files: BTreeMap<String, String>,
    r#gen: Run,
    accept: Vec<String>,
    reject: Vec<String>,
    run: Vec<Run>,
    gex_only: bool,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Run {
    input: String,
    encoding: Encoding,
    exit: i32,
    at: Option<String>,
    says: Vec<String>,
    never_says: Vec<String>,
    silent: bool,
    left_parse: Option<String>,
    right_parse: Option<String>,
    order: Option<String>,
    actions: Option<String>,
    output: Option<String>,
    start: Option<String>,
    flags: Vec<String>,
    errors: Option<Vec<String>>,
    shape: Option<String>,
}

#[derive(Clone, Copy, Default, Deserialize)]
enum Encoding {
    #[default]
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-16be")]
    Utf16BigEndian,
    #[serde(rename = "latin-1")]
    Latin1,
}

impl Encoding {
    fn encode(self, text: &str) -> Vec<u8> {
        let units = once(0xfeff).chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16 => units.flat_map(u16::to_le_bytes).collect(),
            Self::Utf16BigEndian => units.flat_map(u16::to_be_bytes).collect(),
            Self::Latin1 => text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        }
    }
}

pub fn all() -> Vec<(String, Case)> {
    let read = |path: std::path::PathBuf| {
        let cases: BTreeMap<String, Case> = toml::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
        cases
            .into_iter()
            .map(move |(name, case)| (format!("{}/{name}", path.file_stem().unwrap().display()), case))
    };
    entries("tests/cases").into_iter().flat_map(read).collect()
}

impl Case {
    pub fn folder(&self) -> Folder {
        let folder = Folder::with_grammar(self.encoding.encode(&self.grammar));
        self.files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn is_valid(&self) -> bool {
        self.r#gen.exit == 0
    }

    /// Whether it is run through the language interfaces.
    pub fn is_emitted(&self) -> bool {
        self.is_valid() && !self.gex_only
    }

    pub fn reaches_a_limit(&self) -> bool {
        self.r#gen.exit == 4
    }

    /// Those from the default start symbol, and without flags.
    pub fn runs(&self) -> Vec<(Vec<u8>, i32)> {
        self.all_runs()
            .iter()
            .filter(|run| run.start.is_none() && run.flags.is_empty())
            .map(|run| (run.bytes(), run.exit))
            .collect()
    }

    fn all_runs(&self) -> Vec<Run> {
        let plain = |exit| move |input: &String| Run { input: input.clone(), exit, ..Run::default() };
        self.run
            .iter()
            .cloned()
            .chain(self.accept.iter().map(plain(0)))
            .chain(self.reject.iter().map(plain(2)))
            .collect()
    }

    /// Besides those that are about recovery, a quarter of the cases try it. `CFG5_RECOVER_ALL=1` asks for all.
    fn tries_recovery(&self) -> bool {
        self.run.iter().any(|run| !run.flags.is_empty())
            || self.grammar.len().is_multiple_of(4)
            || std::env::var_os("CFG5_RECOVER_ALL").is_some()
    }

    pub fn faults(&self, target: Target) -> Vec<String> {
        if target != Target::Gex && !self.is_emitted() {
            return Vec::new();
        }
        let folder = self.folder();
        let recovers = target == Target::Gex || self.tries_recovery();
        let generated = target.generate_with(&folder, recovers);
        let (mut faults, runs) = (self.r#gen.faults(&generated), self.all_runs());
        if generated.exit != 0 || runs.is_empty() {
            return faults;
        }
        let inputs = Vec::from_iter(runs.iter().map(Run::bytes));
        let requests = Vec::from_iter(runs.iter().zip(&inputs).flat_map(|(run, input)| {
            let recovery = (recovers && run.is_tried_with_recovery()).then_some("--recover");
            let flags = once("").chain(recovery).chain(run.views().map(|(flag, _)| flag));
            flags.map(|flag| (run.arguments(flag), &input[..]))
        }));
        let requests = requests.iter().map(|(arguments, input)| (arguments.as_str(), *input));
        let (parser, gex) = (target.build(&folder), Target::Gex.parser(&folder));
        let mut outputs = parser.run_all(&Vec::from_iter(requests)).into_iter();
        for (run, input) in runs.iter().zip(&inputs) {
            let mut found = run.verdict_faults(&outputs.next().unwrap(), &gex.run(&run.arguments(""), input));
            if recovers && run.is_tried_with_recovery() {
                found.extend(difference(
                    &outputs.next().unwrap(),
                    &gex.run(&run.arguments("--recover"), input),
                ));
            }
            if let Some(expected) = run.shape.as_ref().filter(|_| target == Target::Gex) {
                let tree = serde_json::from_slice(&gex.run(&run.arguments("--json"), input).bytes);
                let printed = tree.map_or("no tree".into(), |tree| shape(&tree));
                found.extend(
                    (printed != *expected).then(|| format!("the shape is {printed:?}, not {expected:?}")),
                );
            }
            for ((flag, expected), output) in run.views().zip(&mut outputs) {
                let printed = output.stdout();
                found.extend(
                    (printed.trim() != expected.trim())
                        .then(|| format!("{flag} is {printed:?}, not {expected:?}")),
                );
            }
            faults.extend(found.iter().map(|fault| format!("{:?}: {fault}", run.input)));
        }
        faults
    }
}

fn difference(output: &Output, gex: &Output) -> Option<String> {
    (output != gex).then(|| format!("says\n{}but gex says\n{}", output.stderr, gex.stderr))
}

fn shape(node: &Value) -> String {
    let field = node["field"].as_str().map_or(String::new(), |field| format!("{field}="));
    if node["missing"] == true {
        return format!("{field}+{}", node["terminal"].as_str().unwrap());
    }
    let Some(children) = node["children"].as_array() else {
        return field + if node["skipped"] == true { "-" } else { "" } + node["text"].as_str().unwrap();
    };
    let name = node["node"].as_str().or(node["name"].as_str()).unwrap();
    format!("{field}{name}({})", Vec::from_iter(children.iter().map(shape)).join(" "))
}

impl Run {
    fn bytes(&self) -> Vec<u8> {
        self.encoding.encode(&self.input)
    }

    /// `flag`, which may be empty, after any choice of the start symbol and the run's own flags.
    fn arguments(&self, flag: &str) -> String {
        let start = self.start.iter().map(|start| format!("--start {start}"));
        Vec::from_iter(start.chain(self.flags.clone()).chain([flag.into()])).join(" ").trim_end().into()
    }

    /// Whether to try it with `--recover` as well. A long input would take the slowest targets too long.
    fn is_tried_with_recovery(&self) -> bool {
        self.exit == 2 && self.flags.is_empty() && self.input.len() < 1000
    }

    /// Each flag to try, and what it must print.
    fn views(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let views = [
            ("--left-parse", &self.left_parse),
            ("--right-parse", &self.right_parse),
            ("--order", &self.order),
            ("--actions", &self.actions),
        ];
        views.into_iter().filter_map(|(flag, expected)| Some((flag, expected.as_ref()?)))
    }

    fn faults(&self, output: &Output) -> Vec<String> {
        let says = |words: &String| output.stderr.to_lowercase().contains(&words.to_lowercase());
        let points_at = |at: &String| {
            regex::Regex::new(&format!(r"--> \S+?:{at}(:\d+)?\n")).unwrap().is_match(&output.stderr)
        };
        let mut faults = Vec::from_iter(
            (output.exit != self.exit).then(|| format!("exit {}, not {}", output.exit, self.exit)),
        );
        faults.extend(
            self.says.iter().filter(|words| !says(words)).map(|words| format!("does not say {words:?}")),
        );
        faults.extend(
            self.never_says.iter().filter(|words| says(words)).map(|words| format!("says {words:?}")),
        );
        faults.extend(self.at.iter().filter(|at| !points_at(at)).map(|at| format!("does not point at {at}")));
        faults.extend((self.silent && !output.stderr.is_empty()).then(|| "is not silent".into()));
        faults.into_iter().map(|fault| format!("{fault}\n{}", output.stderr)).collect()
    }

    /// Of a run without a flag.
    fn verdict_faults(&self, output: &Output, gex: &Output) -> Vec<String> {
        let mut faults = self.faults(output);
        faults.extend(difference(output, gex));
        let places = output.stderr.lines().filter_map(|line| line.trim_start().strip_prefix("--> <stdin>:"));
        let places = Vec::from_iter(places);
        if let Some(expected) = self.errors.as_ref().filter(|&expected| *expected != places) {
            faults.push(format!("has errors at {places:?}, not {expected:?}\n{}", output.stderr));
        }
        if let Some(expected) = self.output.as_ref().filter(|&expected| *expected != output.stdout()) {
            faults.push(format!("prints {:?}, not {expected:?}", output.stdout()));
        }
        faults
    }
}
