//! Records a parse by any method but lr.

use std::cell::RefCell;

use cfg5_gex::{Listener, Rule, Step, Stop};

use super::recorder::{POLL_INTERVAL, RECORDED, Record, Recorder, stopped};
use crate::analysis::Parser;
use crate::refusal::Refusal;

pub fn record(parser: &Parser, input: &str, is_abandoned: &dyn Fn() -> bool) -> Result<Record, Refusal> {
    let (record, definition) = (RefCell::new(Record::default()), &parser.definition);
    let mut stepper = parser.grammar.stepper(input).with_listener(Recorder::<true>(&record, parser));
    let error = loop {
        if record.borrow().step.is_multiple_of(POLL_INTERVAL) && is_abandoned() {
            return Err(stopped());
        }
        let step = stepper.step();
        let mut record = record.borrow_mut();
        record.end_step(match step {
            Ok(Step::Near(rule) | Step::Deep(rule)) => Some(rule.id()),
            _ => None,
        });
        match step {
            Ok(Step::Accept) => break None,
            Err(error) => break Some(error),
            Ok(Step::Near(rule)) if rule.number().is_none() => {
                let now = record.applications;
                record.expand(definition, rule, now);
            }
            _ => {}
        }
        if record.step.max(record.applications as usize) >= RECORDED {
            record.is_cut = true;
            break parser.grammar.parse(input, &mut Watchdog(0, is_abandoned)).err();
        }
    };
    drop(stepper);
    let mut record = record.into_inner();
    record.error = error;
    Ok(record)
}

/// Ends a parse that nobody waits for.
struct Watchdog<'a>(usize, &'a dyn Fn() -> bool);

impl Listener for Watchdog<'_> {
    const RULES: bool = true;

    fn apply(&mut self, _: Rule) -> Result<(), Stop> {
        self.0 += 1;
        if self.0.is_multiple_of(POLL_INTERVAL) && self.1() { Err("stopped".into()) } else { Ok(()) }
    }
}
