//! A grammar's tables, with what every method derives from them.

use std::io::{self, Read};
use std::sync::OnceLock;

use crate::input::decode::Decoder;
use crate::input::{Position, Window};
use crate::results::tree_reader::TreeReader;
use crate::scanner::Scanner;
use crate::tables::{Action, Bracket, OutputId, Tables};

#[derive(Debug)]
pub(crate) struct RuntimeGrammar {
    pub tables: Tables,
    pub scanner: Scanner,
    pub terminal_names: Vec<String>,
    pub output_texts: Vec<String>,
    pub brackets: Vec<Bracket>,
    /// Made for the first tree.
    tree_reader: OnceLock<TreeReader>,
}

impl RuntimeGrammar {
    pub fn new(tables: Tables) -> Self {
        let definition = &tables.grammar;
        Self {
            scanner: Scanner::new(&tables.scanner, definition),
            terminal_names: definition.terminal_ids().map(|id| definition.terminal_name(id)).collect(),
            output_texts: OutputId::range(definition.outputs.len())
                .map(|id| definition.action_text(Action::Output(id)))
                .collect(),
            brackets: definition.terminals.iter().map(|terminal| terminal.bracket).collect(),
            tree_reader: OnceLock::new(),
            tables,
        }
    }

    pub fn tree_reader(&self) -> &TreeReader {
        self.tree_reader.get_or_init(|| TreeReader::new(&self.tables))
    }

    /// A whole input, without the BOM that text may start with.
    pub fn window<'a>(&self, input: &'a [u8]) -> Window<'a> {
        if self.tables.grammar.is_bytes {
            Window::new(input, 0, Position::START, true)
        } else {
            Window::whole(input)
        }
    }

    pub fn decoder<R: Read>(&self, reader: R) -> io::Result<Decoder<R>> {
        if self.tables.grammar.is_bytes {
            Ok(Decoder::plain(reader, Vec::new()))
        } else {
            Decoder::new(reader)
        }
    }

    pub fn read_all(&self, reader: impl Read) -> io::Result<Vec<u8>> {
        self.decoder(reader)?.into_bytes()
    }
}
