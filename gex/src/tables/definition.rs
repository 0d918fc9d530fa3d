//! The stored form of the grammar itself.

use bincode::{Decode, Encode};

use super::{FuncId, Limits, NonterminalId, OutputId, RuleId, StackId, TerminalId, TreeNames};

/// A grammar with every name resolved and no sugar left.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Definition {
    pub class: Class,
    /// The default start symbol.
    pub start: NonterminalId,
    /// The start symbols after the first, in the order written.
    pub other_starts: Vec<NonterminalId>,
    /// The end of input, then the lexemes in the order declared, then the literals.
    pub terminals: Vec<Terminal>,
    pub nonterminals: Vec<Nonterminal>,
    pub rules: Vec<Rule>,
    /// What each `@Ignore` skips, and its name if it has one.
    pub ignored: Vec<(Option<String>, TerminalKind)>,
    pub is_contextual: bool,
    pub is_bytes: bool,
    pub stacks: Vec<String>,
    pub funcs: Vec<String>,
    pub outputs: Vec<Output>,
    /// How many tokens a transducer can hold at once.
    pub registers: u32,
    /// Whether `@Method` was written, which silences the warning about missed words.
    pub method_is_written: bool,
    pub precedence: Precedence,
    pub limits: Limits,
    pub names: TreeNames,
}

/// What settles the conflicts of the LR method.
#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Precedence {
    /// Loosest first.
    pub levels: Vec<(Associativity, Vec<TerminalId>)>,
    /// Each `@prec`, with its level.
    pub rules: Vec<(RuleId, u32)>,
    /// `@Conflicts yacc`.
    pub as_yacc: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// The kind of regulation that a grammar uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[non_exhaustive]
pub enum Class {
    /// No regulation.
    ContextFree,
    /// Rules are applied in sequences, all or nothing.
    Matrix,
    /// A rule applies only while certain nonterminals are present or absent.
    RandomContext,
    /// Each rule says which may follow it.
    Programmed,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Terminal {
    pub kind: TerminalKind,
    /// The name from `@Name`, else from `@Lex` or `@EndOfFile`.
    pub name: Option<String>,
    pub greedy: bool,
    pub verbatim: bool,
    pub bracket: Bracket,
    /// Whether it ends a nonterminal, as `then` and `)` do. A list that is cut short keeps these.
    pub is_delimiter: bool,
}

/// A terminal is one only if the brackets of every sentence pair up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Bracket {
    None,
    Opening,
    Closing,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum TerminalKind {
    End,
    Literal(String),
    /// A lexeme's pattern, as written.
    Pattern(String),
    /// The pattern that opens it and the text that closes it.
    Fence(String, String),
    Nested(String, String),
}

impl TerminalKind {
    pub fn is_lexeme(&self) -> bool {
        !matches!(self, Self::End | Self::Literal(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Nonterminal {
    /// Without the angle brackets.
    pub name: String,
    /// For a synthetic nonterminal, the written one whose rule it came from.
    pub owner: Option<NonterminalId>,
    pub trap: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Rule {
    pub left: NonterminalId,
    pub body: Vec<Symbol>,
    /// The number that parses list. Only top-level alternatives have one.
    pub number: Option<u32>,
    /// Without the `$`.
    pub label: Option<String>,
    pub control: Control,
    /// From `@Explain`.
    pub explanation: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
    Action(Action),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Action {
    /// Pushes the token just matched.
    Push(StackId),
    Call(FuncId),
    Output(OutputId),
    /// Only in a transducer: keeps the token just matched in a register, until the input decides on its push.
    Hold(u32),
    /// Pushes the token in a register.
    Release(u32, StackId),
}

/// `@emit`, `@push`, `@same` or `@discard`.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Output {
    pub target: Target,
    pub parts: Vec<Part>,
    /// The number of the rule that it is written in.
    pub rule: u32,
}

/// What becomes of an output's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Target {
    Emit,
    Push(StackId),
    /// The token just matched must equal it.
    Same,
    Discard,
}

impl Target {
    pub fn stack(self) -> Option<StackId> {
        if let Self::Push(stack) = self { Some(stack) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Part {
    Text(String),
    Fresh,
    Read(Read, StackId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub enum Read {
    Pop,
    Take,
    Top,
}

/// When a rule may be applied. A step is named by the rule that it starts with.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Control {
    Free,
    /// A bare label in a matrix grammar.
    OnlyInMatrices,
    /// The rules that follow this one in its matrix.
    Matrix(Vec<MatrixEntry>),
    Context {
        permitting: Vec<NonterminalId>,
        forbidding: Vec<NonterminalId>,
    },
    Program {
        success: Vec<RuleId>,
        failure: Vec<RuleId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct MatrixEntry {
    pub rule: RuleId,
    /// Appearance checking: the rule is skipped if its left side does not occur.
    pub optional: bool,
}

impl Definition {
    /// Every start symbol, the default first. A start is known by its index here.
    pub fn starts(&self) -> impl DoubleEndedIterator<Item = NonterminalId> + Clone {
        std::iter::once(self.start).chain(self.other_starts.iter().copied())
    }

    pub fn terminal_ids(&self) -> impl DoubleEndedIterator<Item = TerminalId> + Clone + use<> {
        TerminalId::range(self.terminals.len())
    }

    pub fn nonterminal_ids(&self) -> impl DoubleEndedIterator<Item = NonterminalId> + Clone + use<> {
        NonterminalId::range(self.nonterminals.len())
    }

    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        RuleId::range(self.rules.len())
    }

    /// The pseudo-terminal for text that is no token. No rule predicts it.
    pub fn invalid_terminal(&self) -> TerminalId {
        TerminalId::new(self.terminals.len())
    }

    pub fn has_actions(&self) -> bool {
        !(self.stacks.is_empty() && self.funcs.is_empty() && self.outputs.is_empty())
    }

    pub fn is_comparison(&self, action: Action) -> bool {
        matches!(action, Action::Output(output) if self.outputs[output].target == Target::Same)
    }

    /// When a list of expected terminals is cut short, those of the lowest rank stay.
    pub fn rank(&self, terminal: TerminalId) -> u32 {
        match &self.terminals[terminal] {
            own if own.is_delimiter || terminal == TerminalId::END => 0,
            own => 2 - u32::from(own.kind.is_lexeme()),
        }
    }

    /// The rules of each nonterminal.
    pub fn rules_by_left(&self) -> Vec<Vec<RuleId>> {
        let mut rules = vec![Vec::new(); self.nonterminals.len()];
        for rule in self.rule_ids() {
            rules[self.rules[rule].left].push(rule);
        }
        rules
    }

    /// The nonterminals that regulation rewrites or tests, and whose occurrences are thus tracked.
    pub fn tracked(&self) -> Vec<bool> {
        let mut tracked = vec![false; self.nonterminals.len()];
        for rule in self.rules.iter().filter(|rule| rule.control != Control::Free) {
            tracked[rule.left] = true;
            for tested in rule.tested() {
                tracked[tested] = true;
            }
        }
        tracked
    }

    /// The rules that the step starting with `rule` applies, in turn.
    pub fn step(&self, rule: RuleId) -> impl Iterator<Item = MatrixEntry> + Clone {
        let rest = match &self.rules[rule].control {
            Control::Matrix(rest) => rest.as_slice(),
            _ => &[],
        };
        std::iter::once(MatrixEntry { rule, optional: false }).chain(rest.iter().copied())
    }

    /// The first `@Trap` symbol in the body of `rule`.
    pub fn trap_in(&self, rule: RuleId) -> Option<NonterminalId> {
        self.rules[rule].nonterminals().find(|&symbol| self.nonterminals[symbol].trap)
    }
}

impl Rule {
    /// One without a label.
    pub fn free(left: NonterminalId, body: Vec<Symbol>, number: Option<u32>) -> Self {
        Self { left, body, number, label: None, control: Control::Free, explanation: None }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.body.iter().filter_map(|symbol| symbol.nonterminal())
    }

    /// The nonterminals of this rule's contexts.
    pub fn tested(&self) -> impl Iterator<Item = NonterminalId> {
        let (permitting, forbidding): (&[_], &[_]) = match &self.control {
            Control::Context { permitting, forbidding } => (permitting, forbidding),
            _ => (&[], &[]),
        };
        permitting.iter().chain(forbidding).copied()
    }

    /// How applying this rule changes the number of occurrences of `nonterminal`.
    pub fn change(&self, nonterminal: NonterminalId) -> isize {
        self.nonterminals().filter(|&symbol| symbol == nonterminal).count() as isize
            - isize::from(self.left == nonterminal)
    }

    /// Whether a step that is not free starts with this rule.
    pub fn starts_regulated_step(&self) -> bool {
        !matches!(self.control, Control::Free | Control::OnlyInMatrices)
    }
}

impl Symbol {
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            _ => None,
        }
    }

    pub fn is_action(self) -> bool {
        matches!(self, Self::Action(_))
    }
}
