//! Runs actions, and keeps what they need: the stacks that something reads, and held tokens.

use std::collections::VecDeque;
use std::io::Write;

use crate::input::{Position, Window};
use crate::parsers::common::outcome::Failure;
use crate::results::listener::Listener;
use crate::results::token::Token;
use crate::scanner::Lexeme;
use crate::tables::{Action, Definition, Limit, OutputId, Part, Read, StackId, Target};

#[derive(Clone)]
pub(crate) struct ActionRunner {
    /// `None` for a stack that is not kept. Empty if none is.
    pub stacks: Vec<Option<VecDeque<Vec<u8>>>>,
    /// Texts that have left the stacks, so that a push seldom allocates.
    spare: Vec<Vec<u8>>,
    fresh: u64,
    longest_text: usize,
    registers: Vec<Option<Held>>,
}

/// A copy of a token, which the window may have moved past by the time it is pushed.
#[derive(Clone)]
struct Held {
    lexeme: Lexeme,
    text: Vec<u8>,
    offset: usize,
    position: Position,
}

impl ActionRunner {
    pub fn new(grammar: &Definition) -> Self {
        let mut stacks = vec![None; if grammar.outputs.is_empty() { 0 } else { grammar.stacks.len() }];
        for part in grammar.outputs.iter().flat_map(|output| &output.parts) {
            if let Part::Read(_, stack) = *part {
                stacks[stack] = Some(VecDeque::new());
            }
        }
        Self {
            stacks,
            spare: Vec::new(),
            fresh: 0,
            longest_text: grammar.limits.get(Limit::Token),
            registers: vec![None; grammar.registers as usize],
        }
    }

    pub fn keep_every_stack(&mut self, grammar: &Definition) {
        self.stacks = vec![Some(VecDeque::new()); grammar.stacks.len()];
    }

    /// `token` is the one last matched.
    #[inline(always)]
    pub fn act<L: Listener>(
        &mut self,
        action: Action,
        token: Token,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let grammar = &token.grammar.tables.grammar;
        match action {
            Action::Push(stack) => self.push(stack, token, listener),
            Action::Call(func) => listener.call(&grammar.funcs[func]).map_err(Failure::Stopped),
            Action::Output(id) => match (grammar.outputs[id].target, &grammar.outputs[id].parts[..]) {
                (Target::Emit, [Part::Text(text)]) => listener.emit(text).map_err(Failure::Stopped),
                _ => self.output(id, token, listener),
            },
            Action::Hold(register) => {
                self.hold(register, token);
                Ok(())
            }
            Action::Release(register, stack) => self.release(register, stack, token, listener),
        }
    }

    #[inline(always)]
    fn push<L: Listener>(&mut self, stack: StackId, token: Token, listener: &mut L) -> Result<(), Failure> {
        if let Some(Some(kept)) = self.stacks.get_mut(stack.index()) {
            kept.push_back(copy(&mut self.spare, token));
        }
        listener.push(&token.grammar.tables.grammar.stacks[stack], token).map_err(Failure::Stopped)
    }

    #[inline(never)]
    fn output<L: Listener>(&mut self, id: OutputId, token: Token, listener: &mut L) -> Result<(), Failure> {
        let grammar = &token.grammar.tables.grammar;
        let output = &grammar.outputs[id];
        let mut text = self.spare.pop().unwrap_or_default();
        for part in &output.parts {
            match *part {
                Part::Text(ref part) => text.extend(part.bytes()),
                Part::Fresh => {
                    self.fresh += 1;
                    let _ = write!(text, "{}", self.fresh);
                }
                Part::Read(read, stack) => {
                    self.read(read, stack, &mut text).ok_or(Failure::EmptyStack(id, stack))?
                }
            }
            if text.len() > self.longest_text {
                return Err(Failure::Limit(Limit::Token));
            }
        }
        match output.target {
            Target::Same if text != token.bytes() => return Err(Failure::Differs(text)),
            Target::Same | Target::Discard => {}
            Target::Emit if grammar.is_bytes => listener.emit_bytes(&text).map_err(Failure::Stopped)?,
            Target::Emit => {
                listener.emit(str::from_utf8(&text).unwrap_or_default()).map_err(Failure::Stopped)?
            }
            Target::Push(stack) => {
                if let Some(kept) = &mut self.stacks[stack] {
                    kept.push_back(text);
                    return Ok(());
                }
            }
        }
        self.recycle(text);
        Ok(())
    }

    /// Appends an entry of `stack` to `text`. `None` if there is none.
    fn read(&mut self, read: Read, stack: StackId, text: &mut Vec<u8>) -> Option<()> {
        let kept = self.stacks[stack].as_mut()?;
        let removed = match read {
            Read::Top => return kept.back().map(|top| text.extend(top)),
            Read::Pop => kept.pop_back()?,
            Read::Take => kept.pop_front()?,
        };
        text.extend(&removed);
        self.recycle(removed);
        Some(())
    }

    fn recycle(&mut self, mut text: Vec<u8>) {
        text.clear();
        self.spare.push(text);
    }

    #[inline(never)]
    fn hold(&mut self, register: u32, token: Token) {
        let text = copy(&mut self.spare, token);
        let lexeme = Lexeme { terminal: token.lexeme.terminal, start: 0, end: text.len() };
        let held = Held { lexeme, text, offset: token.span().start, position: token.position() };
        if let Some(old) = self.registers[register as usize].replace(held) {
            self.recycle(old.text);
        }
    }

    #[inline(never)]
    fn release<L: Listener>(
        &mut self,
        register: u32,
        stack: StackId,
        token: Token,
        listener: &mut L,
    ) -> Result<(), Failure> {
        let Some(held) = self.registers[register as usize].take() else { return Ok(()) };
        let window = Window::new(&held.text, held.offset, held.position, true);
        let result = self.push(stack, token.grammar.token(&window, held.lexeme), listener);
        self.registers[register as usize] = Some(held);
        result
    }
}

#[inline(always)]
fn copy(spare: &mut Vec<Vec<u8>>, token: Token) -> Vec<u8> {
    let mut text = spare.pop().unwrap_or_default();
    text.extend_from_slice(token.bytes());
    text
}
