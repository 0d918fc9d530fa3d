//! Replaces each `@Include` by the statements of its file.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cfg5_gex::internal::tables::{Limit, Limits};
use rustc_hash::FxHashMap;

use super::arguments::Arguments;
use crate::front_end::syntax::loading::{is_text, read_named};
use crate::front_end::syntax::{Annotation, FrontEnd, Statement};
use crate::support::diagnostics::Problems;
use crate::support::limits;
use crate::support::source::{FileId, Sources, Span};

/// A file that is being inserted.
struct Open {
    file: FileId,
    statements: Rc<[Statement]>,
    next: usize,
}

struct Includer<'a> {
    front_end: FrontEnd,
    sources: &'a mut Sources,
    problems: &'a mut Problems,
    /// By canonical path.
    read: FxHashMap<PathBuf, (FileId, Rc<[Statement]>)>,
    open: Vec<Open>,
    includes: usize,
    bytes: usize,
    /// As far as they have been set.
    limits: Limits,
    /// False once a file is missing, after which its names would only show up as undefined.
    is_whole: bool,
}

/// The statements of `root` and all that it includes, or `None` if a file is missing from them.
pub fn expand(
    root: FileId,
    front_end: FrontEnd,
    sources: &mut Sources,
    problems: &mut Problems,
) -> Option<Vec<Statement>> {
    let (read, open, limits) =
        (FxHashMap::default(), Vec::new(), limits::of_first_line(&sources.get(root).text));
    let mut includer =
        Includer { front_end, sources, problems, read, open, includes: 0, bytes: 0, limits, is_whole: true };
    includer.enter(root, Span::new(root, 0..0))?;
    let mut statements = Vec::new();
    while let Some(open) = includer.open.last_mut() {
        let statement = open.statements.get(open.next).cloned();
        open.next += 1;
        match statement {
            None => drop(includer.open.pop()),
            Some(Statement::Annotation(annotation)) if is_include(&annotation) => {
                includer.include(&annotation)?
            }
            Some(Statement::Annotation(annotation)) if annotation.is("Limit") => {
                includer.limits.0.extend(Arguments::new(&annotation, "", &mut Problems::default()).limit());
                statements.push(Statement::Annotation(annotation));
            }
            Some(statement) => statements.push(statement),
        }
    }
    includer.is_whole.then_some(statements)
}

fn is_include(annotation: &Annotation) -> bool {
    annotation.is("Include") || annotation.is("Include_once")
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Includer<'_> {
    /// `None` if a limit is reached.
    fn include(&mut self, annotation: &Annotation) -> Option<()> {
        let mut arguments = Arguments::new(annotation, "\"file\"", self.problems);
        let Some(name) = arguments.text().filter(|_| arguments.end()) else {
            self.is_whole = false;
            return Some(());
        };
        let (span, includer) = (name.span, self.sources.get(name.span.file));
        let file = match self.read.get(&canonical(&includer.beside(&name.value))) {
            Some(_) if annotation.is("Include_once") => return Some(()),
            Some(&(file, _)) => file,
            None => match read_named(includer, &name, self.problems) {
                Some(source) => self.sources.add(source),
                None => {
                    self.is_whole = false;
                    return Some(());
                }
            },
        };
        let Some(first) = self.open.iter().position(|open| open.file == file) else {
            return self.enter(file, span);
        };
        let cycle = self.open[first..].iter().map(|open| open.file).chain([file]);
        let cycle: Vec<_> = cycle.map(|file| self.sources.get(file).path.display().to_string()).collect();
        self.problems
            .error(span, format!("{} includes itself", cycle[0]))
            .note(format!("the cycle is {}", cycle.join(" -> ")))
            .help("use @Include_once, which skips a file that is already included");
        self.is_whole = false;
        Some(())
    }

    fn enter(&mut self, file: FileId, at: Span) -> Option<()> {
        let source = self.sources.get(file);
        self.bytes += source.text.len();
        // A file is read only as far as its own first line allows.
        for (bytes, limits) in
            [(source.text.len(), &limits::of_first_line(&source.text)), (self.bytes, &self.limits)]
        {
            if bytes > limits.get(Limit::Size) {
                let error = self.problems.limit((!self.open.is_empty()).then_some(at), Limit::Size, limits);
                error.message += &format!(", with {}", source.path.display());
                return None;
            }
        }
        if self.includes > self.limits.get(Limit::Includes) {
            self.problems.limit(at, Limit::Includes, &self.limits);
            return None;
        }
        self.includes += 1;
        let (_, statements) = self.read.entry(canonical(&source.path)).or_insert_with(|| {
            if is_text(file, source, self.problems) {
                (file, (self.front_end)(file, &source.text, self.problems).into())
            } else {
                self.is_whole = false;
                (file, Rc::default())
            }
        });
        self.open.push(Open { file, statements: statements.clone(), next: 0 });
        Some(())
    }
}
