//! XML: real documents and mutants of them, against `xmllint`.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use anyhow::{Result, ensure};
use fastrand::Rng;
use regex::bytes::Regex;

use super::job::{Case, Job, Verdict, judged};
use super::mutation::{Original, originals, pick, word, words};
use crate::packages;

/// Near enough to XML's tokens to aim a mutation. A comment is one, so that no tag is found in it.
const TOKEN: &str = r#"(?s-u)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<[/?!]?[\w:.-]+|[/?]?>|"[^"<]*"|=|[^<>="]+"#;

const TOKENS: &str = "< > / /> = \" ' & &amp; &amp &#65; &#x41; &#x; &#6a; &#0; &#xD800; &#65534; &#1114112; &nothing; ]]> ]] <a> </a> <a/> <é·/> <1/> <·/> \
    <a\tb='1'/> <a\tb='1'c='2'/> <a\tb='1'\tb='2'/> <a\tb='<'/> <a\tb/> <?xml\tversion='1.0'?> <!DOCTYPE\ta> \u{fffe}";
const INSIDE: &str = "a é \t \n - -- ? ?> ] ]] > < & \u{1} \u{ffff}";
/// Their tokens are separated by spaces, and `_` stands for a space of their own.
const DECLARATIONS: &[&str] = &[
    "<!ELEMENT _ a _ EMPTY >",
    "<!ELEMENT _ a _ ( #PCDATA _ | b ) * >",
    "<!ELEMENT _ a _ ( b ? , _ ( c | d ) * , e ) + _ >",
    "<!ATTLIST _ a _ b _ CDATA _ #IMPLIED _ c _ ( 1 | x ) _ #FIXED _ '1' >",
    "<!ATTLIST _ a _ b _ NOTATION _ ( n | m ) _ #REQUIRED >",
    "<!ENTITY _ e _ ' <b> &#65; ' >",
    "<!ENTITY _ % _ p _ SYSTEM _ 'u' >",
    "<!ENTITY _ e _ PUBLIC _ 'p' _ 'u' _ NDATA _ n >",
    "<!NOTATION _ n _ PUBLIC _ 'p' >",
];
const IN_DECLARATIONS: &str = "_ _ _ ( ) | , * ? % & 1 b 'x' #PCDATA &#0;";
const BYTES: &[u8] = b"\x01\t\n\r <>/&;=\"'-]?!\x80\xff";

/// What xmllint says of a document whose syntax may be right, and why the grammar cannot know.
const MEANING: &[(&str, &str)] = &[
    ("not defined", "an undeclared entity"),
    ("redefined", "an attribute twice"),
    ("PEReference: %", "an undeclared entity"),
    ("Fragment not allowed", "a system identifier"),
    ("Invalid URI", "a system identifier"),
];

static ENCODING: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?-u)^(?:\xEF\xBB\xBF)?<\?xml[^>]*encoding\s*=\s*["']([A-Za-z][\w.-]*)["']"#)
        .expect("a pattern")
});

/// XML 1.0 forbids these, as the grammar does, but some versions of xmllint let them pass.
static LAX: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?-u)<!DOCTYPE\S|^<\?xml version=.1\.["']|^<\?xml[^>]*["']standalone|NDATA\s+>"#)
        .expect("a pattern")
});

pub fn check(job: &mut Job) -> Result<()> {
    let real = judged(&packages::xml_files()?, xmllint)?;
    ensure_variety(&real)?;
    let mut originals = originals(&real, TOKEN)?;
    // The grammar does not look into what an entity stands for, so it cannot tell when that is damaged.
    let entity = Regex::new("<!ENTITY")?;
    originals.retain(|original| !entity.is_match(&original.text));
    job.add("real documents", real, [300, 0])?;

    let count = job.settings.mutations;
    let misspelt = job.make_up("misspelt", count / 4, |random| misspell(pick(&originals, random), random))?;
    job.add("with a tag misspelt", judged(&misspelt, xmllint)?, [0, count / 5])?;
    let mutants =
        job.make_up("mutant", count - count / 4, |random| mutant(pick(&originals, random), random))?;
    job.add("other mutants", judged(&mutants, xmllint)?, [count / 8; 2])?;
    let doctypes = job.make_up("doctype", count / 4, doctype)?;
    job.add("document types", judged(&doctypes, xmllint)?, [count / 20; 2])?;
    job.check_verdicts()
}

fn ensure_variety(cases: &[Case]) -> Result<()> {
    let accepted = cases.iter().filter(|case| case.verdict == Verdict::Accept);
    let texts = accepted.map(|case| fs::read(&case.path)).collect::<Result<Vec<_>, _>>()?;
    for pattern in ["<!DOCTYPE", "<!ENTITY", r"<!\[CDATA", r"[^\x00-\x7F]"] {
        let pattern = Regex::new(pattern)?;
        ensure!(
            texts.iter().filter(|text| pattern.is_match(text)).count() >= 5,
            "too few documents have {pattern}"
        );
    }
    Ok(())
}

fn xmllint(path: &Path) -> Result<Verdict> {
    let text = fs::read(path)?;
    let is_utf8 = ENCODING.captures(&text).is_none_or(|found| match &found[1].to_ascii_lowercase()[..] {
        b"utf-8" => true,
        b"ascii" | b"us-ascii" | b"iso-8859-1" => text.is_ascii(),
        _ => false,
    });
    if !is_utf8 {
        return Ok(Verdict::LeftOut("a legacy encoding"));
    }
    let output = cfg5_tests::run(Command::new("xmllint").args(["--noout", "--nonet"]).arg(path), b"");
    ensure!([0, 1, 4].contains(&output.exit), "xmllint fails on {}: {}", path.display(), output.stderr);
    let message = output.stderr.lines().find(|line| line.contains("parser error")).unwrap_or_default();
    Ok(match MEANING.iter().find(|(text, _)| message.contains(text)) {
        _ if output.exit == 0 && LAX.is_match(&text) => Verdict::LeftOut("xmllint is too lax"),
        _ if output.exit == 0 => Verdict::Accept,
        Some((_, reason)) => Verdict::LeftOut(reason),
        None => Verdict::Reject,
    })
}

/// Changes the last letter of a closing tag, adds one or drops it.
fn misspell(original: &Original, random: &mut Rng) -> Vec<u8> {
    let end = original.token(random, |token| token.starts_with(b"</")).end;
    match random.u32(..3) {
        0 => original.with(end - 1..end, [original.text[end - 1] ^ 0x20]),
        1 => original.with(end..end, word("s é", random)),
        _ => original.with(end - 1..end, ""),
    }
}

/// A document with one markup declaration, which may have lost a token or gained one.
fn doctype(random: &mut Rng) -> Vec<u8> {
    let mut tokens: Vec<_> = pick(DECLARATIONS, random).split(' ').collect();
    let at = random.u32(..tokens.len() as u32) as usize;
    match random.u32(..4) {
        0 => {}
        1 => tokens[at] = "",
        _ => tokens.insert(at, word(IN_DECLARATIONS, random)),
    }
    format!("<!DOCTYPE a [{}]><a/>", tokens.concat().replace('_', " ")).into()
}

fn mutant(original: &Original, random: &mut Rng) -> Vec<u8> {
    let after_tag = original.token(random, |token| token.ends_with(b">")).end;
    match random.u32(..10) {
        0..3 => original.change_token(word(TOKENS, random), random),
        3..6 => original.change_byte(BYTES, random),
        6 => original.with(after_tag..after_tag, word(TOKENS, random)),
        _ => {
            let brackets =
                [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?x ", "?>"), ("<?xml", "?>"), ("<a b='", "'/>")];
            let (open, close) = *pick(&brackets, random);
            original.with(after_tag..after_tag, [open, &words(INSIDE, 3, random), close].concat())
        }
    }
}
