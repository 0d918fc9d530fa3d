//! The ways to parse with a [`Grammar`].

use std::io::Read;

use cfg5_portable::recovery::resume_points::ResumePoints;

use crate::api::driver::Parser;
use crate::api::grammar::{Grammar, Plan};
use crate::api::stepper::Stepper;
use crate::api::stream::{self, BeforeReading};
use crate::parsers::lr::LrMachine;
use crate::results::error::Error;
use crate::results::listener::Listener;
use crate::results::tree::{self, Tree};

impl Grammar {
    /// Says whether `input` is in the language. Input should be UTF-8, unless the grammar has `@Bytes`.
    pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        self.parse(input, &mut ())
    }

    /// Parses `input`, and tells `listener` what happens.
    pub fn parse<L: Listener>(&self, input: impl AsRef<[u8]>, listener: &mut L) -> Result<(), Error> {
        let window = self.runtime.window(input.as_ref());
        let mut parser = Parser::new(self.runner::<L>(), &window);
        parser
            .run::<L, false>(&window, listener)
            .map(drop)
            .map_err(|failure| parser.diagnose(&window, failure))
    }

    /// Parses what `reader` gives, holding no more of it than the method needs. UTF-16 with a BOM is decoded.
    pub fn parse_reader<L: Listener>(&self, reader: impl Read, listener: &mut L) -> Result<(), Error> {
        self.parse_stream(reader, listener, |_| Ok(()), &mut ResumePoints::default())
    }

    pub(crate) fn parse_stream<L: Listener>(
        &self,
        reader: impl Read,
        listener: &mut L,
        before_reading: BeforeReading<L>,
        points: &mut ResumePoints,
    ) -> Result<(), Error> {
        let runner = self.runner::<L>();
        match *runner.plan {
            Plan::Finite(..) | Plan::General(..) => self.parse(self.runtime.read_all(reader)?, listener),
            Plan::Predictive(_) | Plan::Lr(_) => {
                stream::parse(runner, reader, listener, before_reading, points)
            }
        }
    }

    /// Parses `input` into its derivation tree.
    pub fn tree<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Tree<'a>, Error> {
        self.build_tree(input.as_ref(), false)
    }

    /// The same with a leaf for each piece of ignored text, so that the leaves spell the whole input.
    pub fn lossless_tree<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Tree<'a>, Error> {
        self.build_tree(input.as_ref(), true)
    }

    #[inline]
    fn build_tree<'a>(&'a self, input: &'a [u8], is_lossless: bool) -> Result<Tree<'a>, Error> {
        match self.build_lr_tree(input, is_lossless) {
            Some(tree) => Ok(tree),
            None => tree::build(&self.runtime, input, is_lossless, |builder| self.parse(input, builder)),
        }
    }

    /// `None` under another method, and for any failure.
    fn build_lr_tree<'a>(&'a self, input: &'a [u8], is_lossless: bool) -> Option<Tree<'a>> {
        let (runtime, Plan::Lr(plan)) = (&*self.runtime, &*self.plan) else { return None };
        // Of all actions only outputs can fail, so the others need not run.
        if !runtime.tables.grammar.outputs.is_empty() {
            self.check(input).ok()?;
        }
        let mut machine = LrMachine::new(runtime, plan, runtime.tables.lr()?, self.start);
        tree::build_bottom_up(runtime, input, is_lossless, |forest| {
            machine.grow(&runtime.window(input), forest)
        })
    }

    /// Whether the grammar has a field of this name: a written one, a nonterminal or a lexeme.
    pub fn has_field(&self, name: &str) -> bool {
        self.runtime.tree_reader().fields.find(name).is_some()
    }

    /// Starts a parse of `input` that goes one step at a time.
    pub fn stepper<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Stepper<'a> {
        Stepper::new(self, input.as_ref())
    }

    /// Under the general method without regulation: where two trees of `input` first differ, if it has
    /// several. The result is a warning, of the kind [`Ambiguity`](crate::ErrorKind::Ambiguity).
    pub fn ambiguity(&self, input: impl AsRef<[u8]>) -> Option<Error> {
        match &*self.plan {
            Plan::General(_, general) if self.can_be_ambiguous() => {
                general.ambiguity(&self.runtime, self.start, &self.runtime.window(input.as_ref()))
            }
            _ => None,
        }
    }
}
