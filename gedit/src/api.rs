//! The calls that the page makes. Results too large to send are kept, and fetched a window at a time.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cfg5_gen::inspect::{self, Reach};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::automata::Kind;
use crate::automata::marks::Marks;
use crate::document::{Document, is_automaton};
use crate::offsets::Offsets;
use crate::refusal::Refusal;
use crate::run::Run;
use crate::trace::Trace;
use crate::tree_outline::Folds;
use crate::{assets, files, history, marking, moment};

/// How many grammars, and how many parses, are kept for the open pages.
const KEPT: usize = 4;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    Grammar,
    Input,
}

/// What the outline is to show: a node, or the token at an index of the page's text.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Target {
    Node(usize),
    Cursor(usize),
}

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "camelCase")]
pub enum Call {
    Start,
    Save { role: Role, text: String, version: String },
    Read { role: Role },
    History,
    Remember { work: history::Work },
    Highlight { text: String, name: Option<PathBuf> },
    Check { text: String, name: Option<PathBuf>, start: Option<String> },
    Sets { grammar: u64, rows: Range<usize> },
    Predict { grammar: u64, rows: Range<usize> },
    Table { grammar: u64, rows: Range<usize>, columns: Range<usize> },
    Automaton { grammar: u64 },
    Kernels { grammar: u64, rows: Range<usize> },
    State { grammar: u64, state: usize },
    Items { grammar: u64, state: usize, rows: Range<usize> },
    Productions { grammar: u64, rows: Range<usize> },
    LrTable { grammar: u64, rows: Range<usize>, columns: Range<usize> },
    Diagram { grammar: u64, name: String },
    Emit { grammar: u64, language: String, main: bool },
    Parse { grammar: u64, text: String, ignored: Option<bool> },
    Steps { run: u64, rows: Range<usize> },
    Moment { run: u64, step: usize },
    Actions { run: u64, rows: Range<usize> },
    Tree { run: u64, repaired: Option<bool>, step: usize, across: Range<u32>, levels: Range<usize> },
    Sketch { run: u64, repaired: Option<bool>, step: usize, across: Range<u32>, levels: Range<usize> },
    Outline { run: u64, repaired: Option<bool>, step: usize, folds: Folds, rows: Range<usize> },
    OutlineLength { run: u64, repaired: Option<bool>, folds: Folds },
    Reveal { run: u64, repaired: Option<bool>, folds: Folds, target: Target },
    Readings { grammar: u64, text: String },
    Locate { run: u64, index: usize },
    Drawing { grammar: u64, kind: Kind, focus: Option<Marks> },
    Dot { grammar: u64, kind: Kind },
    Marks { grammar: u64, kind: Kind, run: u64, step: usize },
    Trace { grammar: u64, kind: Kind, text: String },
    Configurations { trace: u64, rows: Range<usize> },
}

/// The results used last, by serial number.
struct Recent<T>(Mutex<(Serial, Kept<T>)>);

type Serial = u64;
type Kept<T> = VecDeque<(Serial, Arc<T>)>;

impl<T> Recent<T> {
    fn add(&self, value: T) -> u64 {
        let (serial, kept) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *serial += 1;
        kept.push_front((*serial, Arc::new(value)));
        kept.truncate(KEPT);
        *serial
    }

    fn get(&self, serial: u64) -> Result<Arc<T>, Refusal> {
        let (_, kept) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = kept.iter().position(|entry| entry.0 == serial).and_then(|at| kept.remove(at));
        let (_, value) = found.ok_or_else(|| Refusal::new(410, "this result is no longer kept"))?;
        kept.push_front((serial, value.clone()));
        Ok(value)
    }
}

pub struct Editor {
    /// By [`Role`].
    paths: [Option<PathBuf>; 2],
    grammars: Recent<Document>,
    runs: Recent<Run>,
    traces: Recent<Trace>,
    writing: Mutex<()>,
}

impl Editor {
    pub fn new(grammar: Option<PathBuf>, input: Option<PathBuf>) -> io::Result<Self> {
        let paths =
            [grammar.map(std::path::absolute).transpose()?, input.map(std::path::absolute).transpose()?];
        paths.iter().flatten().try_for_each(|path| files::read(path).map(drop))?;
        let (grammars, runs) = (Recent(Mutex::default()), Recent(Mutex::default()));
        Ok(Self { paths, grammars, runs, traces: Recent(Mutex::default()), writing: Mutex::default() })
    }

    pub fn answer(&self, call: Call, is_abandoned: &dyn Fn() -> bool) -> Result<Value, Refusal> {
        Ok(match call {
            Call::Start => json!({
                "files": self.paths.iter().flatten().map(|path| files::read(path)).collect::<io::Result<Vec<_>>>()?,
                "gallery": assets::gallery(),
                "languages": Value::from_iter(cfg5_lang::INTERFACES.iter().map(|interface| interface.name)),
            }),
            Call::Read { role } => files::read(self.path(role)?)?,
            Call::Save { role, text, version } => {
                let _alone = self.writing.lock();
                files::save(self.path(role)?, &text, &version)?.into()
            }
            Call::History => json!(history::read()?),
            Call::Remember { work } => {
                let _alone = self.writing.lock();
                history::remember(work)?.into()
            }
            Call::Highlight { text, name } => {
                let offsets = Offsets::new(&text);
                let mark = |(span, kind): (Range<usize>, _)| {
                    json!([offsets.index(span.start), offsets.index(span.end), kind])
                };
                let is_automaton = name.as_deref().is_some_and(is_automaton);
                let highlight = if is_automaton { inspect::highlight_automaton } else { inspect::highlight };
                highlight(&text).into_iter().map(mark).collect()
            }
            Call::Check { text, name, start } => {
                let name = name.as_deref().unwrap_or("grammar.cfg5".as_ref());
                let (path, reach) = self.place(name);
                let (document, mut summary) = if is_automaton(name) {
                    Document::automaton(&path, &text, reach)
                } else {
                    Document::grammar(&path, &text, reach, start.as_deref())
                };
                summary["id"] = self.grammars.add(document).into();
                summary
            }
            Call::Sets { grammar, rows } => self.grammars.get(grammar)?.checked()?.sets(rows)?,
            Call::Predict { grammar, rows } => self.grammars.get(grammar)?.checked()?.predict(rows)?,
            Call::Table { grammar, rows, columns } => {
                self.grammars.get(grammar)?.checked()?.table(rows, columns)?
            }
            Call::Automaton { grammar } => self.grammars.get(grammar)?.checked()?.automaton()?.summary(),
            Call::Kernels { grammar, rows } => {
                self.grammars.get(grammar)?.checked()?.automaton()?.kernels(rows)
            }
            Call::State { grammar, state } => {
                self.grammars.get(grammar)?.checked()?.automaton()?.state(state)?
            }
            Call::Items { grammar, state, rows } => {
                self.grammars.get(grammar)?.checked()?.automaton()?.items(state, rows)?
            }
            Call::Productions { grammar, rows } => {
                self.grammars.get(grammar)?.checked()?.automaton()?.productions(rows)
            }
            Call::LrTable { grammar, rows, columns } => {
                self.grammars.get(grammar)?.checked()?.automaton()?.table(rows, columns)
            }
            Call::Diagram { grammar, name } => {
                json!(self.grammars.get(grammar)?.checked()?.analysis()?.diagram(&name))
            }
            Call::Emit { grammar, language, main } => {
                self.grammars.get(grammar)?.checked()?.emit(&language, main)?
            }
            Call::Parse { grammar, text, ignored } => {
                let parser = self.grammars.get(grammar)?.checked()?.parser()?;
                let run = Run::record(parser, text, ignored.unwrap_or(false), is_abandoned)?;
                let mut summary = run.summary();
                summary["id"] = self.runs.add(run).into();
                summary
            }
            Call::Steps { run, rows } => moment::rows(&*self.runs.get(run)?, rows)?,
            Call::Moment { run, step } => moment::describe(&*self.runs.get(run)?, step)?,
            Call::Actions { run, rows } => moment::actions(&*self.runs.get(run)?, rows),
            Call::Tree { run, repaired, step, across, levels } => {
                let (run, is_repaired) = (self.runs.get(run)?, repaired.unwrap_or(false));
                let (tree, done) = (run.chosen_tree(is_repaired)?, run.grown_at(step, is_repaired));
                tree.view(run.parser.names(), (&run.input, &run.offsets), done, across, levels)
            }
            Call::Sketch { run, repaired, step, across, levels } => {
                let (run, is_repaired) = (self.runs.get(run)?, repaired.unwrap_or(false));
                run.chosen_tree(is_repaired)?.sketch(run.grown_at(step, is_repaired), across, levels)
            }
            Call::Outline { run, repaired, step, folds, rows } => {
                let (run, is_repaired) = (self.runs.get(run)?, repaired.unwrap_or(false));
                let tree = (run.chosen_tree(is_repaired)?, run.parser.names());
                let done = run.grown_at(step, is_repaired);
                run.outline(is_repaired)?.view(tree, (&run.input, &run.offsets), done, &folds, rows)
            }
            Call::OutlineLength { run, repaired, folds } => {
                self.runs.get(run)?.outline(repaired.unwrap_or(false))?.count(&folds).into()
            }
            Call::Reveal { run, repaired, folds, target } => {
                let (run, is_repaired) = (self.runs.get(run)?, repaired.unwrap_or(false));
                let node = match target {
                    Target::Node(node) => node,
                    Target::Cursor(index) => run.chosen_tree(is_repaired)?.token_at(index, &run.offsets),
                };
                run.outline(is_repaired)?.reveal(node, folds)
            }
            Call::Readings { grammar, text } => self.grammars.get(grammar)?.checked()?.readings(&text)?,
            Call::Locate { run, index } => self.runs.get(run)?.step_at(index).into(),
            Call::Drawing { grammar, kind, focus } => {
                self.grammars.get(grammar)?.figure(kind)?.view(&focus.unwrap_or_default())
            }
            Call::Dot { grammar, kind } => self.grammars.get(grammar)?.figure(kind)?.dot().into(),
            Call::Marks { grammar, kind, run, step } => {
                let (document, run) = (self.grammars.get(grammar)?, self.runs.get(run)?);
                let (figure, tables) = (document.figure(kind)?, document.checked()?.drawn_tables()?);
                json!(marking::of_parse(kind, &figure, tables, &run, step))
            }
            Call::Trace { grammar, kind, text } => {
                let trace = Trace::record(self.grammars.get(grammar)?.figure(kind)?, text)?;
                let mut summary = trace.summary();
                summary["id"] = self.traces.add(trace).into();
                summary
            }
            Call::Configurations { trace, rows } => self.traces.get(trace)?.rows(rows)?,
        })
    }

    /// Where a text of this name stands, and what it may read from there.
    fn place(&self, name: &Path) -> (PathBuf, Reach) {
        let examples = assets::examples();
        // A name without a folder may be that of the user's own file.
        if name.iter().count() > 1 && examples.iter().any(|example| Path::new(example.0) == name) {
            return (name.into(), Reach::Among(examples));
        }
        // The parser is named after the file.
        let file = name.file_name().unwrap_or("grammar.cfg5".as_ref());
        match self.path(Role::Grammar).ok().and_then(Path::parent) {
            Some(folder) => (folder.join(file), Reach::Below(folder.into())),
            None => (file.into(), Reach::Nowhere),
        }
    }

    fn path(&self, role: Role) -> Result<&Path, Refusal> {
        self.paths[role as usize]
            .as_deref()
            .ok_or_else(|| Refusal::new(404, "gedit was started without this file"))
    }
}
