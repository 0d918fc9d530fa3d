//! A grammar so large that the states of its direct code share functions, against `gex`.

use std::fmt::Write;

use cfg5_tests::{Folder, Target, can_run};
use fastrand::Rng;

const LEVELS: usize = 24;

fn operator(level: usize) -> String {
    format!("op{}", char::from(b'a' + level as u8))
}

/// Each level takes fewer operators than the one before, and every third refuses its own.
fn grammar() -> String {
    let mut text = String::from("@Method lr\n@Ignore \" \"\n@Lex Number \"[0-9]+\"\n");
    for level in 0..LEVELS {
        writeln!(text, "@{} {}", ["Left", "Right", "NonAssoc"][level % 3], operator(level)).unwrap();
    }
    let operators = Vec::from_iter((0..LEVELS).map(operator)).join(" | ");
    text += "@Right not\n<all> -> (let x = <value> ; | <value> !)*\n";
    text += "<value> -> Number | x | not <value> | [ (<value> (, <value>)*)? ] | { x : <value> }\n";
    text += "| < <value> > | if <value> fi | do <value> od | case <value> esac | f x <value> g\n";
    text + &format!("| <value> ({operators}) <value>\n")
}

/// Mostly valid, but for chains of an operator that does not associate.
fn words(random: &mut Rng) -> Vec<String> {
    let mut words = vec!["let x =".to_owned()];
    for _ in 0..random.usize(..6) {
        let operand = ["1", "x", "not x", "[ ]", "if < x opb 6 > fi", "[ 2 , x opc 3 ]", "{ x : 4 opx x }"];
        words.push(random.choice(operand).unwrap().into());
        let levels = if random.bool() { 4 } else { LEVELS };
        words.push(operator(random.usize(..levels)));
    }
    words.push("5 ; x !".into());
    words.iter().flat_map(|part| part.split(' ')).map(String::from).collect()
}

#[test]
fn shared_states_accept_just_what_gex_accepts() {
    if !can_run("gcc") {
        return;
    }
    let (text, random) = (grammar(), &mut Rng::with_seed(3));
    let reference = cfg5_gen::compile_str("large.cfg5", &text).unwrap().to_grammar();
    let folder = Folder::with_grammar(&text);
    let parser = Target::C.parser(&folder);
    assert!(folder.read_text("parser.c").contains("what several LR states start with"));
    let mut accepted = 0;
    for round in 0..400 {
        let mut words = words(random);
        if round % 2 == 1 {
            let other = random.choice(&words).unwrap().clone();
            words.insert(random.usize(..words.len()), other);
        }
        let input = words.join(" ");
        let is_valid = reference.check(&input).is_ok();
        assert_eq!(parser.run("", &input).exit, if is_valid { 0 } else { 2 }, "{input}");
        accepted += usize::from(is_valid);
    }
    assert!((100..300).contains(&accepted), "{accepted}");
}
