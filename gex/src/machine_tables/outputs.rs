//! The tables for `@emit` and `@push`, and for a transducer's held tokens.

use crate::parsers::regulation::explain;
use crate::results::runtime_tables::sink::TableSink;
use crate::tables::{Definition, OutputId, Part, Read, Target};

const PARTS: [(&str, &str); 5] = [
    ("part_text", "The output bytes from its operand on, as many as its length."),
    ("part_fresh", "The next number from 1."),
    ("part_pop", "The newest entry of the stack that is its operand, which is removed."),
    ("part_take", "The oldest, which is removed."),
    ("part_top", "The newest, which stays."),
];

pub fn write_outputs(sink: &mut impl TableSink, grammar: &Definition) {
    let outputs = &grammar.outputs;
    if outputs.is_empty() {
        return;
    }
    sink.constant(
        "first_output",
        "A call of this number or more is an output: the one at that distance from it.",
        grammar.funcs.len(),
    );
    for (kind, (name, doc)) in PARTS.iter().enumerate() {
        sink.constant(name, &format!("A kind of part. {doc}"), kind);
    }
    let targets = outputs.iter().map(|output| output.target.stack().map_or(0, |stack| stack.0 + 1));
    sink.table(
        "output_target",
        "By output: 0 to emit its text, or 1 more than the stack to push it onto.",
        targets,
    );
    let uses = outputs.iter().map(|output| match output.target {
        Target::Emit | Target::Push(_) => 0,
        Target::Same => 1,
        Target::Discard => 2,
    });
    if uses.clone().any(|kind| kind != 0) {
        let doc = "By output: 0 if its text goes to its target, 1 if the token last matched must equal it, 2 if it is discarded.";
        sink.table("output_use", doc, uses);
    }
    let ends = outputs.iter().scan(0, |end, output| {
        *end += output.parts.len() as u32;
        Some(*end)
    });
    sink.table(
        "output_parts",
        "By output: its first part. The next entry is the one after its last.",
        [0].into_iter().chain(ends),
    );

    let (mut bytes, mut rows, mut faults) = (Vec::new(), Vec::new(), Vec::new());
    for (id, output) in OutputId::range(outputs.len()).zip(outputs) {
        for part in &output.parts {
            let (row, fault) = match *part {
                Part::Text(ref text) => {
                    bytes.extend(text.bytes().map(u32::from));
                    ([0, bytes.len() - text.len(), text.len()], String::new())
                }
                Part::Fresh => ([1, 0, 0], String::new()),
                Part::Read(read, stack) => {
                    let kind = 2 + Read::ALL.iter().take_while(|&&other| other != read).count();
                    ([kind, stack.index(), 0], explain::empty_stack(grammar, id, stack))
                }
            };
            rows.push(row.map(|number| number as u32));
            faults.push(fault);
        }
    }
    sink.table("part_kind", "By part: its kind.", rows.iter().map(|row| row[0]));
    sink.table(
        "part_operand",
        "By part: where its text starts, or the stack that it reads.",
        rows.iter().map(|row| row[1]),
    );
    sink.table("part_length", "By part: the length of its text.", rows.iter().map(|row| row[2]));
    sink.table("output_bytes", "The texts of the parts, in UTF-8.", bytes);
    sink.texts(
        "part_faults",
        "By part: the message if the stack that it reads is empty.",
        faults.into_iter(),
    );
}

pub fn write_registers(sink: &mut impl TableSink, grammar: &Definition) {
    if grammar.registers > 0 {
        sink.constant("register_count", "How many tokens can be held at once.", grammar.registers as usize);
        sink.constant(
            "stack_count",
            "A push of this number or more holds the token, in the register at that distance from it.",
            grammar.stacks.len(),
        );
        let doc = "A call of this number, plus a register times the stack count, plus a stack, pushes that held token there.";
        sink.constant("first_release", doc, grammar.funcs.len() + grammar.outputs.len());
    }
}
