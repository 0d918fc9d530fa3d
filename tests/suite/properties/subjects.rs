//! Random grammars of each class with real tokens and with actions, and inputs of which some are damaged.

use std::fmt::Write;

use cfg5_gen::Compiled;
use cfg5_gex::Class;
use cfg5_tests::mutate;
use fastrand::Rng;

use super::derivations::{Grammar, TERMINALS};

/// How a terminal can be declared, and some of its texts.
const DECLARATIONS: &[(&str, &str, &[&str])] = &[
    ("Name", "if", &["if"]),
    ("Name", "implements", &["implements"]),
    ("Name", "ž", &["ž"]),
    ("Name", "\"<\"", &["<"]),
    ("Name", "\"<=\"", &["<="]),
    ("Name", "/", &["/"]),
    ("Name", ".", &["."]),
    ("Name", "...", &["..."]),
    ("Name", ",", &[","]),
    ("Name", "!", &["!"]),
    ("Lex", "\"[a-z_]+\"", &["x", "iff", "implement", "implementz", "a_very_long_name_of_many_letters"]),
    ("Lex", "\"\\p{L}\\w*\"", &["i", "žluť", "ifé", "Z9"]),
    ("Lex", "\"[0-9]+(\\.[0-9]+)?\"", &["1", "22.5", "12345678901234567890"]),
    ("Lex", "\"'([^'\\\\]|\\\\.)*'\"", &["''", "'a\\'é'", "'日本語 and 😀 in a text of some length\\é'"]),
    ("Fence", "\"<(!*)<\" \">$1>\"", &["<<>>", "<!< é >> >!>"]),
    ("Nested", "\"/.\" \"./\"", &["/../", "/. /. é ./ ./"]),
    ("Lex", "\"[^;!]+\"", &[" if ", "/é"]),
    ("Lex", "\"(?i)end|(AB|BA|C)+\"", &["End", "ABBAC"]),
];
const IGNORED: &[&str] = &[
    "",
    "@Ignore \" \"",
    "@Nested Note \"/*\" \"*/\"\n@Ignore Note\n@Ignore \"[ \\n]+\"",
    "@Ignore \"\\s+\"\n@Ignore \"//.*\"",
    "@Ignore \"(?s)/\\*.*?\\*/\"\n@Ignore \"[ \\n](--)*\"",
];
const GAPS: &[&str] =
    &[" ", " ", " ", " ", "", "", "\n                   ", "/* é * */", "// 語\n", "\u{a0}", " --", " -"];

pub struct Subject {
    pub text: String,
    pub compiled: Compiled,
    pub inputs: Vec<Vec<u8>>,
}

/// Rules, and some of their words.
pub fn predictive_rules(class: Class, random: &mut Rng) -> (String, Vec<String>) {
    let (grammar, mut text) = (Grammar::random(class, random), String::from("@Method predictive\n"));
    for word in grammar.to_string().split_inclusive([' ', '\n']) {
        let extra = match word.trim() {
            "a" | "b" | "c" => random.choice(["", " => K $f", " => K", " $g"]).unwrap(),
            "e" => random.choice(["", "", " $g"]).unwrap(),
            _ => "",
        };
        text += &word.replacen(word.trim(), &format!("{}{extra}", word.trim()), 1);
    }
    (text, grammar.words(7, 9).0.into_iter().collect())
}

pub fn lr_rules(has_early_actions: bool, random: &mut Rng) -> Option<(String, Vec<String>)> {
    let settling =
        ["", "@Conflicts yacc", "@Left a\n@NonAssoc b\n@Right c", "@NonAssoc a c\n@Conflicts yacc"];
    let rules = super::waiting::rules(random, if has_early_actions { 2 } else { 0 });
    let text = format!("@Method lr\n{}\n{rules}", random.choice(settling)?);
    let grammar =
        cfg5_gen::compile_str("random.cfg5", &format!("@Stack K\n@Func f g\n{text}")).ok()?.to_grammar();
    let words: Vec<_> =
        super::words(TERMINALS, 7).into_iter().filter(|word| grammar.check(word).is_ok()).collect();
    (words.len() > 20).then_some((text, words))
}

pub fn subject(index: usize, random: &mut Rng) -> Option<Subject> {
    let declarations = random.choose_multiple(DECLARATIONS, TERMINALS.len());
    let mut text =
        format!("@ResultClassName G{index}\n@Stack K\n@Func f g\n{}\n", random.choice(IGNORED).unwrap());
    for (letter, (annotation, definition, _)) in TERMINALS.chars().zip(&declarations) {
        writeln!(text, "@{annotation} {letter} {definition}").unwrap();
    }
    text += random.choice(["", "@Greedy a b c\n"]).unwrap();
    text += random
        .choice(["", "", "", "@Bytes\n", "@Contextual\n", "@Contextual\n", "@Contextual\n@Verbatim a\n"])
        .unwrap();
    text += "<all> -> <S> (; (in | int | implemented | do $g)* $f)?\n";
    let classes = [Class::ContextFree, Class::Matrix, Class::RandomContext, Class::Programmed];
    let (rules, words) = match classes.get(index % 6) {
        Some(&class) => predictive_rules(class, random),
        None => lr_rules(index % 6 == 5, random)?,
    };
    text += &rules;
    let compiled = cfg5_gen::compile_str("random.cfg5", &text).ok()?;

    let mut input = |round: usize| {
        let mut input = String::new();
        for letter in random.choice(&words)?.chars() {
            input.extend([
                *random.choice(declarations[TERMINALS.find(letter)?].2)?,
                random.choice(&GAPS[..4 + round % 9])?,
            ]);
        }
        input += random.choice(["", "", ";in do int implemented do", "; do implements"])?;
        let mut input =
            if round.is_multiple_of(3) { mutate(&input, GAPS, random) } else { input }.into_bytes();
        if round.is_multiple_of(10) && !input.is_empty() {
            let at = random.usize(..input.len());
            input[at] = random.choice([0x80, 0xc0, 0xe0, 0xed, 0xf4, 0xff, 0])?;
        }
        Some(input)
    };
    let inputs = (0..120).map(&mut input).collect::<Option<Vec<_>>>()?;
    let (parser, is_runaway) =
        (compiled.to_grammar(), compiled.warnings().to_string().contains("again and again"));
    (!is_runaway && inputs.iter().filter(|input| parser.check(input).is_ok()).count() > 10)
        .then_some(Subject { text, compiled, inputs })
}
