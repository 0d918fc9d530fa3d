//! Records an LR parse from its steps. A listener to rules would hear nothing before the last of them.

use std::cell::RefCell;

use cfg5_gex::{Error, Step};

use super::forest::Forest;
use super::recorder::{POLL_INTERVAL, RECORDED, Record, Recorder, stopped};
use crate::analysis::Parser;
use crate::refusal::Refusal;

pub fn record(parser: &Parser, input: &str, is_abandoned: &dyn Fn() -> bool) -> Result<Record, Refusal> {
    let (record, mut forest) = (RefCell::new(Record::default()), Forest::default());
    let mut stepper = parser.grammar.stepper(input).with_listener(Recorder::<false>(&record, parser));
    let error = loop {
        let number = record.borrow().step;
        if number.is_multiple_of(POLL_INTERVAL) && is_abandoned() {
            return Err(stopped());
        }
        let token = stepper.lookahead().map_or(stepper.offset()..stepper.offset(), |token| token.span());
        let step = stepper.step();
        let mut record = record.borrow_mut();
        record.end_step(None);
        match step {
            Ok(Step::Accept) => break None,
            Err(error) => break Some(error),
            Ok(Step::Shift(terminal)) => {
                record.tokens.push((number as u32, token.end as u32));
                forest.shift(number, parser.terminal(terminal), token);
            }
            Ok(Step::Reduce(reduction)) => forest.reduce(number, reduction, token.start),
            Ok(_) => {}
        }
        if record.step >= RECORDED {
            record.is_cut = true;
            break verdict(parser, input, is_abandoned)?;
        }
    };
    drop(stepper);
    let mut record = record.into_inner();
    record.error = error;
    forest.list_nodes(&mut record.tree);
    Ok(record)
}

/// By steps, since no listener hears of a long run of reductions in time to end it.
fn verdict(parser: &Parser, input: &str, is_abandoned: &dyn Fn() -> bool) -> Result<Option<Error>, Refusal> {
    let mut stepper = parser.grammar.stepper(input);
    while !is_abandoned() {
        for _ in 0..POLL_INTERVAL {
            match stepper.step() {
                Ok(Step::Accept) => return Ok(None),
                Err(error) => return Ok(Some(error)),
                Ok(_) => {}
            }
        }
    }
    Err(stopped())
}
