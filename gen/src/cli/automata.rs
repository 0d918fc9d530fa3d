//! `gen automaton`, and what `gen` does with a `.pda` file.

use std::path::Path;

use cfg5_gex::cli::{Exit, complain};
use cfg5_gex::internal::pushdown::Pushdown;
use cfg5_gex::internal::tables::{Definition, Tables};

use super::annotations;
use super::arguments::{AutomatonArguments, Kind};
use super::input::{announce, has_extension, read};
use super::output::{Destination, print};
use crate::compiler::pipeline::{self, Goal};
use crate::front_end::syntax::FrontEnd;
use crate::methods::lr::items::ItemSets;
use crate::support::source::Sources;
use crate::tools::automata::drawing::dot;
use crate::tools::automata::text::Text;
use crate::tools::automata::{self, Construction, figures};
use crate::tools::inspect::with_sole_start;

pub fn is_pda(path: &Path) -> bool {
    has_extension(path, automata::EXTENSION)
}

pub fn load(path: &Path) -> Result<(Pushdown, Tables, Sources), Exit> {
    let (loaded, mut diagnostics) = automata::load(read(path)?);
    let exit = diagnostics.iter().map(announce).fold(Exit::Success, Exit::max);
    let (machine, tables) = loaded.ok_or(exit)?;
    Ok((machine, tables, diagnostics.swap_remove(0).sources))
}

pub fn check(path: &Path) -> Result<(), Exit> {
    print(format!("{}: {}\n", path.display(), load(path)?.0.class()))
}

pub fn derive(
    AutomatonArguments { file, kind, dot: draws, indexed, output }: AutomatonArguments,
    front_end: FrontEnd,
) -> Result<(), Exit> {
    let usage = |message: &str| Err(complain(Exit::Usage, message));
    if indexed && kind != Some(Kind::Reduced) {
        return usage("--indexed is for `--kind reduced`");
    }
    let (text, sources) = match kind {
        None if is_pda(&file) && draws => {
            let (Pushdown { automaton, .. }, tables, sources) = load(&file)?;
            (
                dot(&[("", figures::pushdown(Text { automaton: &automaton, grammar: &tables.grammar }))]),
                sources,
            )
        }
        _ if is_pda(&file) => {
            return usage(
                "a .pda file is an automaton already\n  = help: `--dot` draws it, without `--kind`",
            );
        }
        None => {
            return usage(
                "a grammar has several automata\n  = help: add `--kind top-down`, or see `gen automaton --help`",
            );
        }
        Some(Kind::Scanner | Kind::Lr | Kind::Finite) if !draws => {
            return usage("this automaton can only be drawn\n  = help: add `--dot`");
        }
        Some(kind) => {
            let goal = if kind == Kind::Finite { Goal::Transducer } else { Goal::Rules };
            let product = pipeline::compile_for(goal, read(&file)?, front_end);
            let exit = announce(&product.diagnostics);
            let tables = product.tables.filter(|_| exit == Exit::Success).ok_or(exit)?;
            let text = of_grammar(&tables, kind, draws, indexed);
            (
                text.map_err(|reason| {
                    complain(Exit::InvalidGrammar, format!("{}: {reason}", file.display()))
                })?,
                product.diagnostics.sources,
            )
        }
    };
    Destination::choose(output, None, &sources).write(text.as_bytes(), &[])
}

fn of_grammar(tables: &Tables, kind: Kind, draws: bool, indexed: bool) -> Result<String, String> {
    let tables = &with_sole_start(tables, 0);
    let grammar = &tables.grammar;
    let drawing = |drawing| Ok(dot(&[("", drawing)]));
    let construction = match kind {
        Kind::Scanner => return drawing(figures::scanner(tables)),
        Kind::Lr => {
            return drawing(figures::lr(
                &ItemSets::new(grammar)
                    .ok_or("only a context-free grammar of moderate size has an LR automaton")?,
            ));
        }
        Kind::Finite => {
            return drawing(figures::finite(
                &tables.transducer().ok_or("the grammar is not finite")?.grammar,
            ));
        }
        Kind::TopDown => Construction::TopDown,
        Kind::BottomUp => Construction::BottomUp,
        Kind::Reduced => Construction::Reduced,
    };
    let text = Text { automaton: &automata::construct(grammar, construction)?, grammar };
    match (draws, indexed) {
        (true, _) => drawing(figures::pushdown(text)),
        (_, true) => Ok(automata::indexed_grammar(grammar)),
        _ => Ok(remarks(text, construction) + &declarations(grammar) + &text.file()),
    }
}

fn remarks(text: Text, construction: Construction) -> String {
    let mut remarks = match (construction, automata::priority_clash(text.automaton)) {
        (Construction::TopDown, _) => {
            "# The top-down automaton of a grammar. Its labels are the rule numbers.\n".into()
        }
        (Construction::BottomUp, _) => {
            "# The bottom-up automaton of a grammar. Its labels are the rule numbers.\n".into()
        }
        (Construction::Reduced, None) => {
            "# The reduced automaton of a grammar. It is priority-deterministic.\n".into()
        }
        (Construction::Reduced, Some(clash)) => {
            let [one, other] = clash.map(|transition| text.transition(transition));
            format!(
                "# The reduced automaton of a grammar. It is not priority-deterministic, for it has both\n#   {one}\n#   {other}\n"
            )
        }
    };
    let Definition { precedence, terminals, .. } = text.grammar;
    if !precedence.levels.is_empty() || precedence.as_yacc || terminals.iter().any(|terminal| terminal.greedy)
    {
        remarks += "# It has every derivation, even those that the grammar's annotations rule out.\n";
    }
    remarks
}

fn declarations(grammar: &Definition) -> String {
    annotations::declarations(grammar).into_iter().map(|line| line + "\n").collect()
}
