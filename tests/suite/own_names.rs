//! An emitted parser compiles beside whatever names the user's program has.

use cfg5_tests::{Folder, GCC, can_run, in_parallel, repository};

/// Between them, these use every template.
const GRAMMARS: [&str; 5] = ["predictive", "program", "lr", "finite", "scanner"];

/// Has a parser for each of the grammars, in a class of that name.
fn parsers(extension: &str, flags: &str) -> Folder {
    let folder = Folder::default();
    for name in GRAMMARS {
        let text =
            std::fs::read_to_string(repository().join(format!("tests/fixtures/1/{name}.cfg5"))).unwrap();
        let rules = text
            .lines()
            .filter(|line| !line.starts_with("@ResultClassName") && !line.starts_with("@Package"));
        let rules = Vec::from_iter(rules).join("\n");
        folder.write("grammar.cfg5", format!("@ResultClassName Of_{name}\n{rules}"));
        folder.run(&format!("gen grammar.cfg5 {flags} -o Of_{name}.{extension}"), "").expect_exit(0);
    }
    folder
}

#[test]
fn java_compiles_beside_a_class_for_each_name_that_it_uses() {
    if !can_run("java") {
        return;
    }
    let folder = parsers("java", "--main");
    let code = GRAMMARS.map(|name| folder.read_text(&format!("Of_{name}.java"))).concat();
    let capitalised = regex::Regex::new(r"\b[A-Z][a-z][A-Za-z0-9]*\b").unwrap();
    let names = std::collections::BTreeSet::from_iter(capitalised.find_iter(&code).map(|name| name.as_str()));
    assert!(["Integer", "String", "Object", "List", "Token"].iter().all(|name| names.contains(name)));
    folder
        .write("Own.java", String::from_iter(names.iter().map(|name| format!("final class {name} {{}}\n"))));
    folder.shell("javac -Xlint:all -Werror -d classes *.java").expect_exit(0);
}

const OWN_RUST: &str = r#"
    #[allow(unused_imports)]
    use core::{fmt, fmt::Write, ops::Range};
    pub type Result<T> = core::result::Result<T, Error>;
    pub struct Error;
    pub struct Box;
    pub struct Vec;
    pub struct String;
    pub struct VecDeque;
    pub struct Token;
    pub struct Machine;
    pub enum Option { Some, None, Ok, Err }
    pub use Option::*;
    pub trait Default {}
    pub trait Iterator {}
    pub mod direct {}
    pub fn run() {}
    pub fn drop() {}
    pub const INVALID: () = ();
"#;

#[test]
fn rust_is_included_beside_the_users_names_and_without_std() {
    let folder = parsers("rs", "");
    let include = |name| format!("include!(\"Of_{name}.rs\");\n");
    let used = "pub fn accepts() -> bool { Of_lr::check(\"\").is_ok() && Of_finite::check(\"\").is_ok() }";
    let library = format!("{OWN_RUST}\n{}\n{used}\n", GRAMMARS.map(include).concat());
    folder.write("hosted.rs", &library);
    folder.write("alone.rs", format!("#![no_std]\n{library}"));
    // This is refused if anything links std, which has one too.
    let handler = "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";
    folder.write("bare.rs", format!("#![no_std]\n{library}{handler}"));
    let builds =
        ["hosted.rs --edition=2021", "alone.rs --edition=2024", "bare.rs --edition=2024 --cfg cfg5_no_std"];
    in_parallel(&builds, |build| {
        folder.run(&format!("rustc --crate-type=lib --emit=metadata -Dwarnings {build}"), "").expect_exit(0);
    });
}

/// Names that `windows.h` takes, and what it makes of them.
const WINDOWS: &str = "
#define near
#define far
#define small char
#define interface struct
#define pascal __stdcall
#define rad1 0x0420
#define IN
#define ERROR 0
#define DELETE 0x10000
#define S_OK 0L
#define min(a, b) 0
typedef unsigned char boolean, byte;
";

#[test]
fn c_compiles_before_and_after_the_macros_of_windows() {
    if !can_run("gcc") {
        return;
    }
    let folder = Folder::with_grammar(
        "@ResultClassName S\n@Stack near small rad1 byte\n@Func far interface pascal min\n\
         <s> -> IN => near ERROR => small DELETE => rad1 . => byte $far $interface $pascal $min",
    );
    folder.run("gen grammar.cfg5 -o parser.c", "").expect_exit(0);
    folder.write("windows.h", WINDOWS);
    let program = |first: &str, second: &str, stack: &str, prefix: &str| {
        format!(
            "#include \"{first}\"\n#include \"{second}\"\n\
             int main(void) {{\n\
                 {prefix}parser parser = {{0}};\n\
                 {prefix}status status = {prefix}parse(&parser, \"INERRORDELETE.\", 14);\n\
                 return status != {prefix}OK || {prefix}stack_size(&parser.stacks.{stack}) != 1;\n\
             }}\n"
        )
    };
    let programs = [
        program("windows.h", "parser.c", "near_", "cfg5_S_"),
        format!("#define _WIN32\n{}", program("parser.c", "windows.h", "small_", "cfg5_S_")),
        // Without those macros, the plain names work too.
        program("parser.h", "parser.c", "near", "S_"),
    ];
    for program in programs {
        folder.write("main.c", program);
        folder.run(&format!("{GCC} -std=c11 -DCFG5_PORTABLE main.c"), "").expect_exit(0);
        folder.run("./a.out", "").expect_exit(0);
    }
}
