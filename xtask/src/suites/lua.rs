//! Lua: real files and mutants of them, against `luac -p`; then the lossless trees of the real ones.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::job::{Job, Verdict, judged};
use super::lua_trees;
use super::mutation::{Original, originals, pick, word, words};
use crate::packages;

/// Near enough to Lua's tokens to aim a mutation.
const TOKEN: &str = r#"(?-u)--.*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|\w+|\.+|[=~<>]=|\S"#;

const TOKENS: &str = "and break do else elseif end false for function goto if in local nil not or repeat return \
    then true until while + - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... \
    x 1 'a' {} () const close <const> <close> ::x:: [[ ]] --";
const NUMERAL: &str = "0 1 9 42 . . e E e+ e- p p- P+ x a F _ ..";
const STRING: &str = "a 1 9 é ' \" \\ \\\\ \\\" \\' \\n \\a \\v \\q \\z \\z\n \n \r \\\n \\\r \\x \\x4 \\xfF \\0 \\25 \\255 \
    \\256 \\u \\u{ } \\u{} \\u{e9} \\u{7FFFFFFF} \\u{80000000} \\u{000000041}";
const LOCALS: &str = "x, x, const, close<const>, x<close>, x<close>, x<foo>, x<Const>, x<>,";
const LONG: &str = "a \n \r [ ] = [[ ]] ]=] ]==] -- \\ \"";
const START: &str = "# # #! \u{feff} \u{feff} x \t \n \r --";
const BYTES: &[u8] = b"\0\t\n\x0b\x0c\r \"'\\[]=-.0x\x80\xc3\xff";

/// What luac says of a program whose syntax may be right, and why the grammar cannot know.
const MEANING: &[(&str, &str)] = &[
    ("break outside", "break outside a loop"),
    ("no visible label", "labels"),
    ("already defined", "labels"),
    ("jumps into the scope", "labels"),
    ("outside a vararg function", "... outside a vararg function"),
    ("attempt to assign to const", "an assignment to a constant"),
    ("too many", "luac's limits"),
    ("too long", "luac's limits"),
    ("overflow", "luac's limits"),
];

pub fn check(job: &mut Job) -> Result<()> {
    let real = judged(&packages::lua_files()?, luac)?;
    let originals = originals(&real, TOKEN)?;
    let valid = real.iter().filter(|case| case.verdict == Verdict::Accept);
    let valid = Vec::from_iter(valid.map(|case| case.path.clone()));
    job.add("real files", real, [100, 0])?;
    let count = job.settings.mutations;
    let mutants = job.make_up("mutant", count, |random| mutant(pick(&originals, random), random))?;
    job.add("mutants", judged(&mutants, luac)?, [count / 5; 2])?;
    job.check_verdicts()?;
    lua_trees::check(job, &valid)
}

fn luac(path: &Path) -> Result<Verdict> {
    let output = cfg5_tests::run(Command::new("luac5.4").arg("-p").arg(path), b"");
    ensure!([0, 1].contains(&output.exit), "luac fails on {}: {}", path.display(), output.stderr);
    // The input is quoted after "near".
    let message = output.stderr.split(" near ").next().unwrap_or_default();
    Ok(match MEANING.iter().find(|(text, _)| message.contains(text)) {
        _ if output.exit == 0 => Verdict::Accept,
        Some((_, reason)) => Verdict::LeftOut(reason),
        None => Verdict::Reject,
    })
}

fn mutant(original: &Original, random: &mut Rng) -> Vec<u8> {
    let literal = original.token(random, |token| matches!(token[0], b'"' | b'\'' | b'0'..=b'9'));
    match random.u32(..12) {
        0..3 => original.change_token(&format!(" {} ", word(TOKENS, random)), random),
        3 | 4 => original.change_byte(BYTES, random),
        5 => {
            let number = original.token(random, |token| token[0].is_ascii_digit());
            original.with(number, [word("0 1 .5 0x 0X1", random), &words(NUMERAL, 3, random)].concat())
        }
        6 => {
            let quote = word("\" '", random);
            original.with(literal, [quote, &words(STRING, 3, random), quote].concat())
        }
        7 => original.with(literal, [b'"', *pick(BYTES, random), random.u8(0x80..), b'"']),
        8 => original.with(literal, long_bracket(random)),
        9 => original.with(0..0, words(START, 3, random)),
        10 => {
            let at = original.token(random, |token| token == b"local").start;
            original.with(at..at, format!("local {}x ", words(LOCALS, 3, random)))
        }
        _ => {
            let at = original.token(random, |_| true).start;
            original.with(at..at, format!("--{}", long_bracket(random)))
        }
    }
}

/// Most are whole, and close at the level at which they open.
fn long_bracket(random: &mut Rng) -> String {
    let level = words("=", 2, random);
    let closing = if random.u32(..5) == 0 { words("=", 2, random) } else { level.clone() };
    format!("[{level}{}{}]{closing}]", word("[ [ [ [ [ a", random), words(LONG, 3, random))
}
