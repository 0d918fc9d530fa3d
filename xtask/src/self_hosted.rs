//! A `gen` whose front end is the parser of `grammar.cfg5`. Only `cargo xtask bootstrap` builds it.

mod metalanguage {
    include!(env!("CFG5_METALANGUAGE"));
}

use std::collections::VecDeque;
use std::process::ExitCode;

use cfg5_gen::front_end::{
    Annotation, Argument, Atom, BodyBuilder, Entry, FileId, Macro, Name, Output, Problems, Quantifier,
    Regulation, Rule, Span, Spanned, Statement,
};
use metalanguage::{FuncError, FuncResult, Funcs, Metalanguage, Stacks, Terminal, Token};

fn main() -> ExitCode {
    cfg5_gen::cli::main_with(read).into()
}

fn read(file: FileId, text: &str, problems: &mut Problems) -> Vec<Statement> {
    let mut reader = Reader { file, problems, statements: Vec::new(), draft: Draft::default() };
    match Metalanguage::parse(text, &mut reader) {
        Ok(_) => reader.statements,
        Err(error) => {
            problems.error(Span::new(file, error.offset()..error.offset()), error.message());
            vec![Statement::Broken(text.into())]
        }
    }
}

struct Reader<'p> {
    file: FileId,
    problems: &'p mut Problems,
    statements: Vec<Statement>,
    draft: Draft,
}

/// The rule that is being read.
#[derive(Default)]
struct Draft {
    label: Option<Name>,
    fields: [Vec<Spanned<Entry>>; 2],
    field: usize,
    regulation: Option<Regulation>,
    arguments: Vec<Argument>,
    parameters: Vec<Name>,
    body: Option<(Name, BodyBuilder)>,
}

/// Only a mistake in `grammar.cfg5` can leave a func without what it needs.
const OUT_OF_STEP: &str = "grammar.cfg5 and its funcs are out of step";

fn pop<'i>(stack: &mut VecDeque<Token<'i>>) -> Result<Token<'i>, FuncError> {
    Ok(stack.pop_back().ok_or(OUT_OF_STEP)?)
}

fn atom(token: Token) -> Atom {
    let inner = || token.text[1..token.text.len() - 1].to_owned();
    match token.terminal {
        Terminal::Nonterminal => Atom::Nonterminal(inner()),
        Terminal::DoubleQuoted => Atom::DoubleQuoted(inner()),
        Terminal::SingleQuoted => Atom::SingleQuoted(inner()),
        Terminal::Dollar => Atom::Dollar(token.text[1..].into()),
        Terminal::Word => Atom::Word(token.text.into()),
        Terminal::Empty => Atom::Empty,
        _ => token.text.chars().next_back().map_or(Atom::Broken, Atom::Character),
    }
}

/// The name in `@name(`.
fn opening_name(token: Token, span: Span) -> Name {
    let name = token.text.trim_end_matches('(').trim_end();
    Name::without_sigils(name, Span { end: span.start + name.len(), ..span })
}

impl Reader<'_> {
    fn span(&self, token: Token) -> Span {
        Span::new(self.file, token.offset..token.offset + token.text.len())
    }

    fn name(&self, token: Token) -> Name {
        Name::without_sigils(token.text, self.span(token))
    }

    /// Hands the newest token of `stack`, and its span, to the builder of the body.
    fn build(
        &mut self,
        stack: &mut VecDeque<Token>,
        add: impl FnOnce(&mut BodyBuilder, Token, Span, &mut Problems),
    ) -> FuncResult {
        let token = pop(stack)?;
        let span = self.span(token);
        add(&mut self.draft.body.as_mut().ok_or(OUT_OF_STEP)?.1, token, span, self.problems);
        Ok(())
    }
}

impl Funcs<'_> for Reader<'_> {
    fn annotation(&mut self, stacks: &mut Stacks) -> FuncResult {
        let name = self.name(stacks.atoms.pop_front().ok_or(OUT_OF_STEP)?);
        let arguments = stacks
            .atoms
            .drain(..)
            .map(|token| Spanned { value: atom(token), span: self.span(token) })
            .collect();
        self.statements.push(Statement::Annotation(Annotation { name, arguments }));
        Ok(())
    }

    fn label(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.draft.label = Some(self.name(pop(&mut stacks.atoms)?));
        Ok(())
    }

    fn entry(&mut self, stacks: &mut Stacks) -> FuncResult {
        let token = pop(&mut stacks.atoms)?;
        let Name { value: name, span } = self.name(token);
        let value = match token.terminal {
            Terminal::Nonterminal => Entry::Context(name),
            Terminal::Dollar => Entry::Program(name),
            _ => Entry::Matrix { label: name, optional: false },
        };
        self.draft.fields[self.draft.field].push(Spanned { value, span });
        Ok(())
    }

    fn optional(&mut self, _: &mut Stacks) -> FuncResult {
        let Some(Spanned { value: Entry::Matrix { optional, .. }, .. }) =
            self.draft.fields[self.draft.field].last_mut()
        else {
            return Err(OUT_OF_STEP.into());
        };
        *optional = true;
        Ok(())
    }

    fn second_field(&mut self, _: &mut Stacks) -> FuncResult {
        self.draft.field = 1;
        Ok(())
    }

    fn regulation(&mut self, stacks: &mut Stacks) -> FuncResult {
        let (colon, comma) = (pop(&mut stacks.marks)?, pop(&mut stacks.marks)?);
        let span = self.span(comma).to(self.span(colon));
        self.draft.regulation = Some(Regulation { span, fields: std::mem::take(&mut self.draft.fields) });
        Ok(())
    }

    fn head(&mut self, stacks: &mut Stacks) -> FuncResult {
        let (left, arrow) = (self.name(pop(&mut stacks.atoms)?), self.span(pop(&mut stacks.marks)?));
        self.draft.body = Some((left, BodyBuilder::new(arrow)));
        Ok(())
    }

    fn rule(&mut self, _: &mut Stacks) -> FuncResult {
        let Draft { label, regulation, body, .. } = std::mem::take(&mut self.draft);
        let (left, body) = body.ok_or(OUT_OF_STEP)?;
        self.statements.push(Statement::Rule(Rule {
            label,
            regulation,
            left,
            groups: body.finish(self.problems),
        }));
        Ok(())
    }

    fn atom(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.atoms, |body, token, span, problems| match token.text {
            "," => body.comma(span, problems),
            _ => body.atom(atom(token), span),
        })
    }

    fn field(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.marks, |body, token, span, problems| match body.ends_at(span) {
            true => body.field(Name::without_sigils(token.text, span), problems),
            false => _ = problems.error(span, "a field follows its symbol with no space"),
        })
    }

    fn open_use(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.marks, |body, token, span, _| body.open_use(opening_name(token, span), span))
    }

    fn macro_head(&mut self, stacks: &mut Stacks) -> FuncResult {
        let name = self.name(stacks.atoms.pop_front().ok_or(OUT_OF_STEP)?);
        self.draft.parameters = stacks.atoms.drain(..).map(|token| self.name(token)).collect();
        self.draft.body = Some((name, BodyBuilder::new(self.span(pop(&mut stacks.marks)?))));
        Ok(())
    }

    fn macro_rule(&mut self, _: &mut Stacks) -> FuncResult {
        let Draft { parameters, body, .. } = std::mem::take(&mut self.draft);
        let (name, body) = body.ok_or(OUT_OF_STEP)?;
        self.statements.push(Statement::Macro(Macro::new(name, parameters, body.finish(self.problems))));
        Ok(())
    }

    fn argument(&mut self, stacks: &mut Stacks) -> FuncResult {
        let token = pop(&mut stacks.atoms)?;
        self.draft.arguments.push(match token.terminal {
            Terminal::Word | Terminal::Empty => Argument::Word(self.name(token)),
            _ => Argument::Text(Spanned { value: atom(token), span: self.span(token) }),
        });
        Ok(())
    }

    fn read(&mut self, stacks: &mut Stacks) -> FuncResult {
        let (stack, how) = (pop(&mut stacks.atoms)?, pop(&mut stacks.atoms)?);
        self.draft.arguments.push(Argument::Read(self.name(how), self.name(stack)));
        Ok(())
    }

    fn output(&mut self, stacks: &mut Stacks) -> FuncResult {
        let (end, arguments) =
            (self.span(pop(&mut stacks.marks)?), std::mem::take(&mut self.draft.arguments));
        self.build(&mut stacks.marks, |body, token, span, _| {
            body.output(Output { name: opening_name(token, span), arguments }, span.to(end));
        })
    }

    fn open(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.marks, |body, _, span, _| body.open(span))
    }

    fn close(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.marks, |body, _, span, problems| body.close(span, problems))
    }

    fn bar(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.marks, |body, _, span, problems| body.bar(span, problems))
    }

    fn quantifier(&mut self, stacks: &mut Stacks) -> FuncResult {
        self.build(&mut stacks.marks, |body, token, span, problems| {
            let quantifier = match token.terminal {
                Terminal::Star => Quantifier::Star,
                Terminal::Plus => Quantifier::Plus,
                _ => Quantifier::Optional,
            };
            body.quantifier(quantifier, span, problems);
        })
    }

    fn push(&mut self, stacks: &mut Stacks) -> FuncResult {
        let stack = self.name(pop(&mut stacks.atoms)?);
        self.build(&mut stacks.marks, |body, _, arrow, problems| body.push(arrow, stack, problems))
    }
}
