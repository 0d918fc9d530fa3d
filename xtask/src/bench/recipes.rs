//! How to build and start each contestant, in its fastest fair configuration. `Builder` sets the variables.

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
pub const CARGO: &str =
    "cargo build --quiet --release --manifest-path $PEERS/rust/Cargo.toml --target-dir $OUT/rust --bin";
pub const GEX_EVENTS: &str = "$OUT/rust/release/gex events $HERE/grammar.bin";

/// A name, a script that builds in a folder of its own, and the command to run.
type Recipe = (&'static str, String, String);

/// A recipe, with what it parses.
pub struct Entry {
    pub name: String,
    pub grammar: &'static str,
    pub workload: &'static str,
    pub script: String,
    pub command: String,
}

pub fn all() -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut add = |recipes: Vec<Recipe>, grammar, workload, suffix| {
        for (name, script, command) in recipes {
            entries.push(Entry { name: format!("{name}{suffix}"), grammar, workload, script, command });
        }
    };
    for &(grammar, workload, suffix) in GRAMMARS {
        add(ours(grammar), grammar, workload, suffix);
        if suffix.is_empty() {
            add(peers(workload), grammar, workload, "");
        }
    }
    add(disassemblers(), "bits", "bits", "");
    entries
}

/// The programs in which emitted parsers and their peers build trees.
pub fn tree_races() -> Vec<Entry> {
    let entry = |name: &str, workload, script, command| Entry {
        name: name.into(),
        grammar: workload,
        workload,
        script,
        command,
    };
    let native = |workload| {
        let manifest = "--manifest-path $PEERS/trees/Cargo.toml --target-dir $OUT/native";
        let script = format!(
            "RUSTFLAGS=-Ctarget-cpu=native cargo build --quiet --release {manifest} --bin {workload}-trees"
        );
        entry("native trees", workload, script, format!("$OUT/native/release/{workload}-trees"))
    };
    let java = [
        "$GEN $ROOT/examples/json/json.cfg5 -o GGEN.java",
        "cp $PEERS/java/Json.g4 .",
        "antlr4 -no-listener Json.g4",
        &format!("javac -nowarn -cp {JARS} -d . $PEERS/java/Trees.java *.java"),
    ];
    // With a dead ratio, a collection would leave some garbage, which would count as part of a tree.
    let java_command = format!("{JAVA} -XX:MarkSweepDeadRatio=0 -cp $HERE:{JARS} Trees");
    vec![native("json"), native("lua"), entry("Java trees", "json", java.join(" && "), java_command)]
}

/// For each grammar, the program in which `gex` checks and builds a tree.
pub fn gex_races() -> Vec<Entry> {
    let entry = |&(grammar, workload, suffix)| Entry {
        name: format!("gex{suffix}"),
        grammar,
        workload,
        script: gex_and_binary(grammar),
        command: "$OUT/rust/release/gex race $HERE/grammar.bin".into(),
    };
    GRAMMARS.iter().map(entry).collect()
}

fn source(grammar: &str) -> &'static str {
    match EXAMPLES.contains(&grammar) {
        true => "$ROOT/examples/$GRAMMAR/$GRAMMAR.cfg5",
        false => "$PEERS/grammars/$GRAMMAR.cfg5",
    }
}

fn gex_and_binary(grammar: &str) -> String {
    format!("{CARGO} gex && $GEN {} binary -o grammar.bin", source(grammar))
}

fn ours(grammar: &str) -> Vec<Recipe> {
    let source = source(grammar);
    let (driver, class) = if EXAMPLES.contains(&grammar) { ("check", "Check") } else { ("main", "Main") };
    let emit = |language, file| format!("$GEN {source} --lang $ROOT/lang/{language} -o {file}");
    let rustc = "PARSER=$HERE/parser.rs rustc --edition=2024 -Copt-level=3 -Ccodegen-units=1 -Cpanic=abort -Dwarnings";
    let binary = gex_and_binary(grammar);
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
        "insert" => Vec::new(),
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

fn disassemblers() -> Vec<Recipe> {
    let script =
        format!("$GEN $ROOT/examples/bmm/disassembler.bmm -o disassembler.c && {CC} $PEERS/ours/bits.c");
    vec![
        ("BISON--", script.clone(), "$HERE/a.out".into()),
        ("BISON--, no shortcuts", script + " -DBY_PARTS", "$HERE/a.out".into()),
        ("flex + bison", flex_and_bison(), "$HERE/a.out".into()),
    ]
}
