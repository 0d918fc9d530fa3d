//! Builds our parsers and their peers, each in its fastest fair configuration.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use cfg5_tests::repository;

use super::output;

pub struct Contestant {
    pub name: String,
    pub workload: &'static str,
    pub command: Vec<String>,
}

/// Each grammar, its workload, and what its contestants' names end with.
const GRAMMARS: &[(&str, &str, &str)] = &[
    ("json", "json", ""),
    ("statements", "statements", ""),
    ("statements-lr", "statements", ", lr"),
    ("expressions", "expressions", ""),
    ("csv", "csv", ""),
    ("csv-width", "csv", ", regulated"),
    ("insert", "insert", ""),
    ("insert-counts", "insert", ", regulated"),
    ("lua", "lua", ""),
    ("toml", "toml", ""),
];

/// These are taken as they are from `examples`, so they count nothing. The others are in `peers/grammars`.
const EXAMPLES: &[&str] = &["lua", "toml"];

const CC: &str = "gcc -O2 -flto -DNDEBUG -I $PEERS/c -I .";
const JAVA: &str = "java -XX:+UseSerialGC -Xms1g";
const JARS: &str = "/usr/share/java/antlr4-runtime.jar:/usr/share/java/cup_runtime.jar";
const CARGO: &str =
    "cargo build --quiet --release --manifest-path $PEERS/rust/Cargo.toml --target-dir $OUT/rust --bin";
const GEX_EVENTS: &str = "$OUT/rust/release/gex events $HERE/grammar.bin";

/// A name, a script that builds in a folder of its own, and the command to run.
type Recipe = (&'static str, String, String);

fn ours(grammar: &str) -> Vec<Recipe> {
    let (source, driver, class) = match EXAMPLES.contains(&grammar) {
        true => ("$ROOT/examples/$GRAMMAR/$GRAMMAR.cfg5", "check", "Check"),
        false => ("$PEERS/grammars/$GRAMMAR.cfg5", "main", "Main"),
    };
    let emit = |language, file| format!("$GEN {source} --lang $ROOT/lang/{language} -o {file}");
    let rustc = "PARSER=$HERE/parser.rs rustc --edition=2024 -Copt-level=3 -Ccodegen-units=1 -Cpanic=abort -Dwarnings";
    let binary = format!("{CARGO} gex && $GEN {source} binary -o grammar.bin");
    vec![
        (
            "cfg5 C",
            format!("{} && {CC} parser.c $PEERS/ours/{driver}.c", emit("c", "parser.c")),
            "$HERE/a.out".into(),
        ),
        (
            "cfg5 Rust",
            format!("{} && {rustc} $PEERS/ours/{driver}.rs", emit("rust", "parser.rs")),
            format!("$HERE/{driver}"),
        ),
        (
            "cfg5 Java",
            format!(
                "{} && javac -d . GGEN.java $PEERS/java/Bench.java $PEERS/ours/{class}.java",
                emit("java", "GGEN.java")
            ),
            format!("{JAVA} -cp $HERE {class}"),
        ),
        ("gex", binary.clone(), GEX_EVENTS.into()),
        ("gex tree", binary, "$OUT/rust/release/gex tree $HERE/grammar.bin".into()),
    ]
}

/// Builds a peer that has a crate of its own.
fn cargo_apart(name: &str) -> String {
    format!("cargo build --quiet --release --manifest-path $PEERS/{name}/Cargo.toml --target-dir $OUT/rust")
}

fn flex_and_bison() -> String {
    format!(
        "flex -Cfa -o lex.c $PEERS/c/$GRAMMAR.l && bison -o main.c $PEERS/c/$GRAMMAR.y && {CC} '-DSCANNER=\"lex.c\"' main.c"
    )
}

fn lr_peers() -> Vec<Recipe> {
    let lemon = format!(
        "lemon -q -d. $PEERS/c/$GRAMMAR.lemon && re2c -g -o main.c $PEERS/c/$GRAMMAR.re && {CC} main.c"
    );
    vec![
        ("re2c + lemon", lemon, "$HERE/a.out".into()),
        ("logos + LALRPOP", cargo_apart("lalrpop"), "$OUT/rust/release/logos-lalrpop".into()),
        ("flex + bison", flex_and_bison(), "$HERE/a.out".into()),
    ]
}

fn lua_peers() -> Vec<Recipe> {
    // Linked statically, as luac is.
    let luac = format!("{CC} -I /usr/include/lua5.4 $PEERS/c/luac.c -l:liblua5.4.a -lm");
    vec![
        ("luac -p", luac, "$HERE/a.out".into()),
        ("tree-sitter", cargo_apart("tree-sitter"), "$OUT/rust/release/tree-sitter-peer".into()),
    ]
}

fn peers(workload: &str) -> Vec<Recipe> {
    match workload {
        "expressions" => lr_peers(),
        "lua" => lua_peers(),
        "toml" => vec![("toml crate", format!("{CARGO} toml"), "$OUT/rust/release/toml".into())],
        _ => ll_peers(workload),
    }
}

fn ll_peers(workload: &str) -> Vec<Recipe> {
    let re2c = |option| format!("re2c {option} -o main.c $PEERS/c/$GRAMMAR.re && {CC} main.c");
    let java = |name, generate: &str, class| {
        (
            name,
            format!("{generate} && javac -nowarn -cp {JARS} -d . $PEERS/java/Bench.java *.java"),
            format!("{JAVA} -cp $HERE:{JARS} {class}"),
        )
    };
    let mut recipes = vec![
        ("re2c -g", re2c("-g"), "$HERE/a.out".into()),
        ("re2c -b", re2c("-b"), "$HERE/a.out".into()),
        ("logos", format!("{CARGO} logos-$GRAMMAR"), "$OUT/rust/release/logos-$GRAMMAR".into()),
        ("flex + bison", flex_and_bison(), "$HERE/a.out".into()),
        ("pest", format!("{CARGO} pest"), "$OUT/rust/release/pest $GRAMMAR".into()),
    ];
    if workload == "json" {
        recipes.extend([
            ("serde_json", format!("{CARGO} serde-json"), "$OUT/rust/release/serde-json".into()),
            java("JavaCC", "javacc $PEERS/java/Json.jj", "JavaccMain"),
            java("JFlex + CUP", "jflex --nobak -d . $PEERS/java/Json.flex && cup -parser CupMain -nopositions $PEERS/java/Json.cup", "CupMain"),
            java("ANTLR", "cp $PEERS/java/Json.g4 $PEERS/java/AntlrMain.java . && antlr4 -no-listener Json.g4", "AntlrMain"),
        ]);
    }
    recipes
}

pub struct Builder {
    pub folder: PathBuf,
    /// Has release builds of `gen` and `gex`.
    pub programs: PathBuf,
}

impl Builder {
    pub fn new(folder: &Path) -> Result<Self> {
        output(Command::new(env!("CARGO")).current_dir(repository()).args([
            "build",
            "--release",
            "-p",
            "cfg5-gen",
            "-p",
            "cfg5-gex",
        ]))?;
        Ok(Self { folder: folder.into(), programs: cfg5_tests::profile_folder().with_file_name("release") })
    }

    /// Builds those whose name and workload are `wanted`.
    pub fn contestants(&self, wanted: &dyn Fn(&str, &str) -> bool) -> Result<Vec<Contestant>> {
        let mut contestants = Vec::new();
        for &(grammar, workload, suffix) in GRAMMARS {
            let has_peers = suffix.is_empty() && workload != "insert";
            for (name, script, command) in
                ours(grammar).into_iter().chain(peers(workload).into_iter().filter(|_| has_peers))
            {
                let name = format!("{name}{suffix}");
                if wanted(&name, workload) {
                    eprintln!("building {name} for {workload}");
                    contestants.push(Contestant {
                        command: self.build(grammar, &name, &script, &command)?,
                        name,
                        workload,
                    });
                }
            }
        }
        let script =
            format!("$GEN $ROOT/examples/bmm/disassembler.bmm -o disassembler.c && {CC} $PEERS/ours/bits.c");
        let disassemblers = [
            ("BISON--", "bits", script.clone()),
            ("BISON--, no shortcuts", "bits", script + " -DBY_PARTS"),
            ("flex + bison", "bits", flex_and_bison()),
        ];
        for (name, grammar, script) in disassemblers {
            if wanted(name, "bits") {
                let command = self.build(grammar, name, &script, "$HERE/a.out")?;
                contestants.push(Contestant { name: name.into(), workload: "bits", command });
            }
        }
        Ok(contestants)
    }

    /// The command that times `gex` with any grammar.
    pub fn gex(&self, grammar: &Path) -> Result<Vec<String>> {
        let script = format!("{CARGO} gex && $GEN '{}' binary -o grammar.bin", grammar.display());
        self.build("scaling", "gex", &script, GEX_EVENTS)
    }

    fn build(&self, grammar: &str, name: &str, script: &str, command: &str) -> Result<Vec<String>> {
        let here =
            self.folder.join(format!("{grammar}-{}", name.replace(|c: char| !c.is_alphanumeric(), "")));
        std::fs::create_dir_all(&here)?;
        let variables = [
            ("ROOT", repository().to_owned()),
            ("PEERS", repository().join("xtask/peers")),
            ("OUT", self.folder.clone()),
            ("HERE", here.clone()),
            ("GEN", self.programs.join("gen")),
            ("GRAMMAR", grammar.into()),
        ];
        // With no field separators, a space in a path splits nothing.
        output(
            Command::new("sh")
                .args(["-c", &format!("IFS=; {script}")])
                .current_dir(&here)
                .envs(variables.clone()),
        )?;
        let expand = |word: &str| {
            variables.iter().fold(word.to_owned(), |word, (name, value)| {
                word.replace(&format!("${name}"), &value.to_string_lossy())
            })
        };
        Ok(command.split(' ').map(expand).collect())
    }
}
