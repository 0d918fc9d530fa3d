//! The runtime of emitted parsers as the Rust that it is, against `gex`. A debugger can step through these.
//!
//! Overflow is checked here, so these also show that no number wraps or goes below 0.

use cfg5_portable::NONE;
use cfg5_portable::entry_points::{name_of_node, run_program};
use cfg5_portable::grammar::{Grammar, Named};
use cfg5_portable::host::{Host, IO_FINE, System, TASK_PRINT, TASK_TREE};
use cfg5_portable::parser::machine::Machine;
use cfg5_portable::tree::nodes::NODE_SIZE;
use cfg5_tests::{Folder, Output, Target, cases, in_parallel, mutate};
use fastrand::Rng;
use serde_json::Value;

/// The grammar as the model gives it to an interface, but without direct code.
fn grammar_in(folder: &Folder) -> Grammar {
    let model = folder.run("gen model grammar.cfg5 --main", "").expect_exit(0);
    let runtime = &serde_json::from_slice::<Value>(&model.bytes).unwrap()["runtime"];
    let items = |list: &Value| list.as_array().unwrap().clone();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let mut named = Named::default();
    for flag in items(&runtime["flags"]) {
        named.flags.insert(text(&flag), flag != "direct" && flag != "direct_waits" && flag != "has_rounds");
    }
    for constant in items(&runtime["constants"]) {
        named.constants.insert(text(&constant["name"]), number(&constant["value"]));
    }
    for table in items(&runtime["tables"]) {
        named.tables.insert(text(&table["name"]), items(&table["values"]).iter().map(number).collect());
    }
    for texts in items(&runtime["texts"]) {
        let values = items(&texts["values"]).iter().map(|value| text(value).into_bytes()).collect();
        named.texts.insert(text(&texts["name"]), values);
    }
    Grammar::new(named)
}

/// A host that has only its task. The program keeps its own stacks, and the trees here have no actions.
struct Task(usize);

#[rustfmt::skip]
impl Host for Task {
    fn task(&self) -> usize { self.0 }
    fn push_token(&mut self, _: usize, _: usize, _: usize, _: usize) { unreachable!() }
    fn push_text(&mut self, _: usize, _: &[u8]) { unreachable!() }
    fn read_stack(&mut self, _: usize, _: usize, _: &mut Vec<u8>) -> bool { unreachable!() }
    fn call(&mut self, _: usize) -> bool { unreachable!() }
    fn write(&mut self, _: &[u8]) -> bool { unreachable!() }
    fn stop_reason(&self) -> Vec<u8> { unreachable!() }
    fn parse_directly(&mut self, _: &mut Machine) -> bool { unreachable!() }
    fn parse_round(&mut self, _: &mut Machine, _: &[u8], _: usize, _: usize) -> usize { unreachable!() }
}

/// A pipe that gives at most `piece` bytes at a time, so that the window ends at every place.
struct Pipe<'a> {
    flag: &'a str,
    unread: &'a [u8],
    piece: usize,
    window: Vec<u8>,
    has_more: bool,
    output: Output,
}

#[rustfmt::skip]
impl System for Pipe<'_> {
    fn argument_count(&self) -> usize { usize::from(!self.flag.is_empty()) }
    fn argument(&self, _: usize) -> Vec<u8> { self.flag.into() }
    fn open(&mut self, _: usize) {}
    fn is_file(&self) -> bool { false }
    fn rewind(&mut self) { unreachable!() }
    fn window(&self) -> &[u8] { &self.window }
    fn set_window(&mut self, bytes: Vec<u8>) { self.window = bytes }
    fn has_more(&self) -> bool { self.has_more }
    fn read(&mut self, dropped: usize, _: usize) { self.read_available(dropped) }
    fn shift(&mut self, _: usize) -> usize { unreachable!() }
    fn print(&mut self, text: &[u8]) { self.output.bytes.extend(text) }
    fn complain(&mut self, text: &[u8]) { self.output.stderr += str::from_utf8(text).unwrap() }
    fn failure(&self) -> usize { IO_FINE }
    fn failure_reason(&self) -> Vec<u8> { unreachable!() }
    fn stream_directly(&mut self, _: &mut Machine) -> bool { unreachable!() }

    fn read_available(&mut self, dropped: usize) {
        let (piece, rest) = self.unread.split_at(self.piece.min(self.unread.len()));
        self.window.drain(..dropped);
        self.window.extend(piece);
        self.unread = rest;
        self.has_more = !piece.is_empty();
    }
}

fn run(grammar: &Grammar, flag: &str, input: &[u8], piece: usize) -> Output {
    let output = Output { exit: 0, bytes: Vec::new(), stderr: String::new() };
    let mut pipe = Pipe { flag, unread: input, piece, window: Vec::new(), has_more: true, output };
    pipe.output.exit = run_program(grammar, &mut Task(TASK_PRINT), &mut pipe) as i32;
    pipe.output
}

#[test]
fn says_what_gex_says_however_the_input_arrives() {
    let mut cases = cases::all();
    cases.retain(|(_, case)| case.is_emitted() && !case.runs().is_empty());
    let counts = in_parallel(&cases, |(name, case)| {
        let (folder, random) = (case.folder(), &mut Rng::with_seed(1));
        let grammar = grammar_in(&folder);
        let mut inputs = Vec::from_iter(case.runs().into_iter().map(|(input, _)| input));
        let texts = Vec::from_iter(inputs.iter().filter_map(|input| String::from_utf8(input.clone()).ok()));
        inputs.extend(texts.iter().map(|text| mutate(text, &["\n", "é", "(", "\""], random).into_bytes()));
        let flags = ["", "--actions", "--left-parse", "--right-parse", "--order"];
        let flags = flags[..if grammar.finite { 2 } else { 5 }].iter().cycle();
        let mut runs = Vec::from_iter(flags.copied().zip(inputs.iter().map(Vec::as_slice)));
        runs.extend(inputs.iter().filter(|_| grammar.recovers).map(|input| ("--recover", input.as_slice())));
        for (expected, &(flag, input)) in Target::Gex.parser(&folder).run_all(&runs).iter().zip(&runs) {
            for piece in [usize::MAX, 1 + input.len() / 500] {
                let text = String::from_utf8_lossy(input);
                assert_eq!(
                    run(&grammar, flag, input, piece),
                    *expected,
                    "{name} {flag} by {piece}: {text:?}"
                );
            }
        }
        runs.len()
    });
    assert!(counts.iter().sum::<usize>() > 500, "{counts:?}");
}

/// The name and span of each node of a lossless tree, and whether it has a field and a written one.
fn lossless_nodes(grammar: &Grammar, input: &[u8]) -> Vec<String> {
    let mut machine = Machine::default();
    machine.keep_ignored(grammar);
    assert!(machine.parse(grammar, &mut Task(TASK_TREE), input));
    let flat = &machine.actions.tree.flat;
    let mut labels = vec![0; flat.nodes.len()];
    let describe = |node| {
        let mut cursor = flat.first_in_field(grammar, node, NONE);
        while cursor.child != NONE {
            labels[cursor.child] = cursor.label;
            cursor = flat.next_in_field(grammar, cursor, NONE);
        }
        let name = String::from_utf8_lossy(name_of_node(grammar, flat.kind(grammar, node)));
        let span = flat.start(grammar, node)..flat.end(grammar, node);
        format!("{name} at {span:?} {} {}", labels[node] != 0, labels[node] % 2 == 1)
    };
    (0..flat.nodes.len()).step_by(NODE_SIZE).map(describe).collect()
}

#[test]
fn builds_the_lossless_tree_that_gex_builds() {
    let mut cases = cases::all();
    cases.retain(|(_, case)| case.is_emitted() && !case.runs().is_empty());
    let counts = in_parallel(&cases, |(name, case)| {
        let folder = case.folder();
        let grammar = grammar_in(&folder);
        if grammar.finite || grammar.has_stacks || grammar.has_funcs || grammar.translates {
            return 0;
        }
        let gex = cfg5_gen::compile_file(folder.path("grammar.cfg5")).unwrap().to_grammar();
        let mut count = 0;
        for (input, _) in case.runs() {
            let Ok(tree) = gex.lossless_tree(&input) else { continue };
            let describe = |(_, node): (usize, cfg5_gex::Node)| {
                format!("{node:?} {} {}", node.field_name().is_some(), node.written_field().is_some())
            };
            assert_eq!(lossless_nodes(&grammar, &input), Vec::from_iter(tree.walk().map(describe)), "{name}");
            count += 1;
        }
        count
    });
    assert!(counts.iter().sum::<usize>() > 100, "{counts:?}");
}
