//! `rescue` and `ensure`.

use super::arguments::{Item, List};
use super::cases::CaseTest;
use super::operand::{Operand, node};
use super::resolver::{Resolver, Use};
use super::variables::Setter;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::state::handling;
use crate::runtime::unwind::Reason;
use crate::runtime::watch::{self, Event};
use crate::syntax::ast::Span;
use crate::syntax::ast::{self, RescueClause};

struct Clause {
    classes: List,
    test: CaseTest,
    target: Option<Setter>,
    body: Operand,
    span: Span,
}

impl Clause {
    fn handles(&self, frame: &Frame, exception: &Value) -> Result<bool> {
        if self.classes.0.is_empty() {
            return Ok(exception.is_a(&Builtin::StandardError.module()));
        }
        for item in &self.classes.0 {
            let classes = match item {
                Item::Splat(list, _) => list.value(frame)?.to_splat()?,
                Item::Value(class) | Item::Keywords(class) => Array::from([class.value(frame)?]),
            };
            for class in classes.iter() {
                if class.cast::<Module>().is_none() {
                    raise!(TypeError, "class or module required for rescue clause");
                } else if self.test.matches(frame, &class, exception)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// Runs the first clause that handles `exception`, or else raises it again.
fn handle(clauses: &[Clause], frame: &Frame, exception: Value) -> Result {
    watch::announce_raise()?;
    for clause in clauses {
        if clause.handles(frame, &exception)? {
            clause.target.iter().try_for_each(|target| target.set(frame, exception.clone()))?;
            frame.site.set(clause.span);
            watch::announce(Event::Rescue, Some(&exception))?;
            return clause.body.value(frame);
        }
    }
    Err(Unwind::start(Reason::Raise, exception))
}

impl Resolver {
    pub fn rescue(
        &mut self,
        body: &ast::Node,
        clauses: &[RescueClause],
        otherwise: Option<&ast::Node>,
        usage: Use,
    ) -> Result<Operand> {
        let body = self.body(body, if otherwise.is_some() { Use::Effect } else { usage })?;
        let mut resolved = Vec::new();
        for clause in clauses {
            let classes = self.list(&clause.classes)?;
            let target = clause.target.as_ref().map(|target| self.complete_setter(target)).transpose()?;
            let test = CaseTest::new(clause.classes.first().unwrap_or(&clause.body).span);
            self.code.rescue_depth += 1;
            resolved.push(Clause {
                classes,
                test,
                target,
                body: self.body(&clause.body, usage)?,
                span: clause.body.span,
            });
            self.code.rescue_depth -= 1;
        }
        let otherwise = otherwise.map(|otherwise| self.body(otherwise, usage)).transpose()?;
        Ok(node(move |frame| {
            loop {
                let exception = match (body.eval(frame), &otherwise) {
                    (Ok(_), Some(otherwise)) => return otherwise.value(frame),
                    (Ok(value), None) => return Ok(value),
                    (Err(unwind), _) => unwind.catch(Reason::Raise)?,
                };
                match handling(&exception, || handle(&resolved, frame, exception.clone())) {
                    Err(unwind) if unwind.reason() == Reason::Retry => check_stack()?,
                    result => return result,
                }
            }
        }))
    }

    pub fn ensure(&mut self, body: &ast::Node, cleanup: &ast::Node, usage: Use) -> Result<Operand> {
        let (body, cleanup) = (self.body(body, usage)?, self.body(cleanup, Use::Effect)?);
        Ok(node(move |frame| {
            let result = body.eval(frame).map_err(Unwind::pause);
            match &result {
                Err(pending) if pending.reason == Reason::Abandon => {}
                Err(pending) if pending.reason == Reason::Raise => {
                    drop(handling(&pending.value, || cleanup.value(frame))?)
                }
                _ => drop(cleanup.eval(frame)?),
            }
            result.map_err(|pending| pending.resume())
        }))
    }
}
