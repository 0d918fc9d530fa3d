//! The determiniser against a naive run of random nondeterministic transducers.

use std::collections::{BTreeSet, HashMap};

use cfg5_tests::{Folder, GCC, can_run, in_parallel};
use fastrand::Rng;

const LETTERS: &str = "ab";

/// A rule: what it reads, the letter that it writes, and the next state unless it ends the run.
struct Edge {
    reads: String,
    writes: Option<char>,
    to: Option<usize>,
}

struct Transducer(Vec<Vec<Edge>>);

impl Transducer {
    /// Rules that read nothing lead only to later states, so they form no cycle.
    fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let count = random.usize(2..6);
        let mut edges = |state: usize| {
            let edge = |index| {
                let reads = ["", "a", "a", "b", "b", "ab", "aa"][random.usize(..7)];
                let to = random.usize(if reads.is_empty() { state + 1 } else { 0 }..=count);
                let to = Some(to).filter(|&to| to < count && (index > 0 || state + 1 < count));
                Edge {
                    reads: reads.into(),
                    writes: [None, None, Some('x'), Some('y')][random.usize(..4)],
                    to,
                }
            };
            (0..2 + (seed as usize + state) % 3 / 2).map(edge).collect()
        };
        Self((0..count).map(&mut edges).collect())
    }

    fn spelt(&self, rule: impl Fn(usize, &Edge) -> String) -> String {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(state, edges)| edges.iter().map(|edge| rule(state, edge)).collect::<Vec<_>>())
            .collect()
    }

    fn as_cfg5(&self) -> String {
        let rules = self.spelt(|state, Edge { reads, writes, to }| {
            let reads: String = reads.chars().map(|letter| format!(" {letter}")).collect();
            let writes = writes.map_or(String::new(), |letter| format!(" @emit(\"{letter}\")"));
            let body = reads + &writes + &to.map_or(String::new(), |to| format!(" <s{to}>"));
            format!("<s{state}> ->{}\n", if body.is_empty() { " e" } else { &body })
        });
        format!("@Method finite\n{rules}")
    }

    fn as_bmm(&self) -> String {
        self.spelt(|state, Edge { reads, writes, to }| {
            let to = to.map_or(String::new(), |to| format!("s{to}"));
            let writes = writes.map_or(String::new(), |letter| format!("{{ putchar('{letter}'); }}"));
            format!("s{state} -> \"{reads}\" {to} {writes};\n")
        })
    }

    /// Every output for `word`, by trying every path.
    fn outputs(&self, word: &str) -> BTreeSet<String> {
        let (mut outputs, mut seen, mut pending) =
            (BTreeSet::new(), BTreeSet::new(), vec![(0, word, String::new())]);
        while let Some((state, rest, written)) = pending.pop() {
            for Edge { reads, writes, to } in &self.0[state] {
                let Some(rest) = rest.strip_prefix(reads) else { continue };
                let written: String = written.chars().chain(*writes).collect();
                match *to {
                    Some(to) if seen.insert((to, rest, written.clone())) => pending.push((to, rest, written)),
                    None if rest.is_empty() => drop(outputs.insert(written)),
                    _ => {}
                }
            }
        }
        outputs
    }

    /// How many letters of output are still undecided after `prefix`, as far as short continuations show.
    fn delay(&self, prefix: &str, endings: &[String]) -> usize {
        let outputs: Vec<_> =
            endings.iter().flat_map(|ending| self.outputs(&format!("{prefix}{ending}"))).collect();
        let common =
            |other: &String| outputs[0].bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
        outputs.iter().map(String::len).max().unwrap_or(0) - outputs.iter().map(common).min().unwrap_or(0)
    }
}

/// The inputs that a line of a message shows between backticks, where `""` is the empty one.
fn shown_inputs(message: &str, marker: &str) -> Vec<String> {
    let line = message.lines().find(|line| line.contains(marker)).unwrap().replace("\"\"", "``");
    line.split('`').skip(1).step_by(2).map(|input| input.replace(' ', "")).collect()
}

#[test]
fn translate_as_every_path_does_or_show_why_they_cannot() {
    let (words, endings) = (super::words(LETTERS, 7), super::words(LETTERS, 8));
    let verdicts = in_parallel(&Vec::from_iter(0..4000), |&seed| {
        let transducer = Transducer::random(seed);
        let text = transducer.as_cfg5();
        let message = match cfg5_gen::compile_str("random.cfg5", &text) {
            Err(refusal) => refusal.to_string(),
            Ok(compiled) => {
                let grammar = compiled.to_grammar();
                for word in &words {
                    let mut output = String::new();
                    let outputs =
                        BTreeSet::from_iter(grammar.parse(word, &mut output).is_ok().then_some(output));
                    assert_eq!(outputs, transducer.outputs(word), "{word:?} with\n{text}");
                }
                return "accepted";
            }
        };
        if message.contains("is ambiguous") {
            assert!(
                transducer.outputs(&shown_inputs(&message, "is ambiguous")[0]).len() > 1,
                "{message}\n{text}"
            );
            "ambiguous"
        } else if message.contains("has no bound") {
            let mut inputs = shown_inputs(&message, "each further");
            let (cycle, prefix) = (inputs.pop().unwrap(), inputs.pop().unwrap_or_default());
            let delays =
                [1, 16].map(|rounds| transducer.delay(&(prefix.clone() + &cycle.repeat(rounds)), &endings));
            assert!(delays[1] > delays[0] && delays[1] >= 12, "{delays:?}: {message}\n{text}");
            "unbounded"
        } else {
            assert!(words.iter().all(|word| transducer.outputs(word).is_empty()), "{message}\n{text}");
            "empty"
        }
    });
    let mut counts = HashMap::new();
    verdicts.into_iter().for_each(|verdict| *counts.entry(verdict).or_insert(0) += 1);
    assert!(counts["accepted"] > 300 && counts["ambiguous"] > 100 && counts["unbounded"] > 10, "{counts:?}");
}

/// Each line through `parse_memory`, and then through `parse`.
const DRIVER: &str = r#"%% %%
#include <string.h>
static const char *streamed;
#define BMM_GET() (*streamed ? *streamed++ : EOF)
#define BMM_UNGET(byte) streamed--
int main(void) {
    char line[99];
    while (fgets(line, sizeof line, stdin)) {
        const char *next = streamed = line;
        *strchr(line, '\n') = 0;
        int stop = parse_memory(&next, line + strlen(line));
        printf(" %d %d\n", stop, (int)(next - line));
        stop = parse();
        printf(" %d %d\n", stop, (int)(streamed - line));
    }
}"#;

#[test]
fn bmm_decodes_as_every_path_does_from_memory_and_from_a_stream() {
    if !can_run("gcc") {
        return;
    }
    let is_accepted =
        |seed: &u64| cfg5_gen::compile_str("random.cfg5", &Transducer::random(*seed).as_cfg5()).is_ok();
    let has_long_words = |seed: &u64| {
        super::words(LETTERS, 10)
            .iter()
            .any(|word| word.len() > 8 && !Transducer::random(*seed).outputs(word).is_empty())
    };
    let seeds: Vec<_> = (0..).filter(is_accepted).filter(has_long_words).take(10).collect();
    let words = [super::words(LETTERS, 11), super::words("abc", 4)].concat();
    in_parallel(&seeds, |&seed| {
        let (transducer, folder) = (Transducer::random(seed), Folder::default());
        folder.write("random.bmm", transducer.as_bmm() + DRIVER);
        folder.shell(&format!("gen random.bmm -o random.c && {GCC} -std=c99 random.c")).expect_exit(0);
        let printed = folder.run("./a.out", words.join("\n") + "\n").expect_exit(0).stdout();
        let lines: Vec<_> = printed.lines().collect();
        assert_eq!(lines.len(), 2 * words.len());
        for (word, pair) in words.iter().zip(lines.chunks(2)) {
            assert_eq!(pair[0], pair[1], "{word:?} with seed {seed}");
            let [output, stop, read] = pair[0].split(' ').collect::<Vec<_>>()[..] else { panic!("{pair:?}") };
            let (stop, read): (usize, usize) = (stop.parse().unwrap(), read.parse().unwrap());
            let outputs = BTreeSet::from_iter((stop < 2).then(|| output.to_owned()));
            assert_eq!(outputs, transducer.outputs(&word[..read]), "{word:?} with seed {seed}");
            assert_eq!(stop % 2 == 1, read < word.len(), "{word:?} with seed {seed}");
            assert!(stop == 0 || transducer.outputs(word).is_empty(), "{word:?} with seed {seed}");
        }
    });
}
