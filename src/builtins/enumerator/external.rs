//! Taking an enumerator's values one at a time. Its `each` runs on a fiber, which pauses at each value.
//!
//! `class StopIteration < IndexError`
//!
//! Raised by `Enumerator#next` when there are no more values. `loop` takes it as the signal to stop.

use super::Enumerator;
use crate::builtins::enumerable::source::small_integers;
use crate::object::trace_fields;
use crate::runtime::prelude::*;
use crate::scheduler::Fiber;

/// How far `next` has got.
#[derive(Default)]
pub struct Cursor {
    fiber: Option<Fiber>,
    /// How many values have been read straight from an Array or a Range, which need no fiber.
    position: usize,
    /// What `peek` has read ahead.
    upcoming: Option<Array>,
    /// What the paused `yield` is to return.
    feed: Option<Value>,
    /// What `each` returned, once it has.
    result: Option<Value>,
}

trace_fields!(Cursor { fiber, upcoming, feed, result });

impl Cursor {
    pub fn is_started(&self) -> bool {
        self.result.is_none() && (self.fiber.is_some() || self.position > 0)
    }
}

/// The value at `position` of a plain `each` that needs no fiber, or `None` for any other call.
fn direct_value(call: &super::Call, position: usize) -> Option<Option<Value>> {
    if call.method != sym!("each") || call.driver.is_some() || !call.arguments.values.is_empty() {
        None
    } else if call.receiver.is_plain(Builtin::Range) {
        Some(small_integers(call.receiver.cast()?)?.nth(position).map(Value::from))
    } else {
        call.receiver.cast::<Array>().filter(|array| array.is_plain(Builtin::Array)).map(|array| array.get(position))
    }
}

impl Enumerator {
    /// The fiber walks a twin, so that it does not keep this enumerator, and thereby itself, alive.
    fn start_fiber(&self) -> Result<Fiber> {
        let twin = if self.as_value().existing_singleton_class().is_some() {
            self.into()
        } else {
            self.with_call(self.call()?)
        };
        Ok(Fiber::native(twin, |twin, _| {
            twin.send_with_callback(sym!("each"), &[], (), (), |(), (), args| {
                Fiber::yield_value(Array::from(args.values).into())
            })
        }))
    }

    /// The values of the next step, or `None` once the cursor has a result.
    fn advance(&self) -> Result<Option<Array>> {
        let (call, mut cursor) = (self.call()?, self.cursor.borrow_mut());
        if cursor.upcoming.is_some() || cursor.result.is_some() {
            return Ok(cursor.upcoming.take());
        }
        let feed = if cursor.is_started() { cursor.feed.take().into() } else { NIL };
        if cursor.fiber.is_none()
            && self.as_value().is_plain(Builtin::Enumerator)
            && let Some(value) = direct_value(&call, cursor.position)
        {
            cursor.position += 1;
            cursor.result = value.is_none().then(|| call.receiver.clone());
            return Ok(value.map(|value| Array::from([value])));
        }
        let running = cursor.fiber.clone().filter(|fiber| fiber.is_alive());
        drop(cursor);
        let fiber = running.map_or_else(|| self.start_fiber(), Ok)?;
        self.cursor.borrow_mut().fiber = Some(fiber.clone());
        let value = fiber.resume(feed)?;
        if fiber.is_alive() {
            return Ok(value.downcast().ok());
        }
        self.cursor.replace(Cursor { result: Some(value), ..Cursor::default() });
        Ok(None)
    }
}

/// `Enumerator#next_values -> Array`
///
/// Like `next`, but returns an array of exactly the values that were yielded.
///
/// ```ruby
/// [1].each.next_values  # => [1]
/// ```
pub fn next_values(this: &Enumerator) -> Result<Array> {
    this.as_value().check_frozen()?;
    this.advance()?.ok_or_else(|| {
        let result = this.cursor.borrow().result.clone().into();
        Builtin::StopIteration.error_with("iteration reached an end", [(sym!("result"), result)])
    })
}

/// `Enumerator#peek_values -> Array`
///
/// Like `next_values`, but does not move on.
///
/// ```ruby
/// [1].each_with_index.peek_values  # => [1, 0]
/// ```
pub fn peek_values(this: &Enumerator) -> Result<Array> {
    let values = next_values(this)?;
    this.cursor.borrow_mut().upcoming = Some(values.to_vec().into());
    Ok(values)
}

fn packed(values: Array) -> Value {
    if values.len() > 1 { values.into() } else { values.get(0).into() }
}

/// `Enumerator#next -> Object`
///
/// Returns the next value, or raises StopIteration if there is none.
///
/// ```ruby
/// letters = %w[a].each
/// letters.next  # => "a"
/// letters.next  # raises StopIteration
/// ```
pub fn next(this: &Enumerator) -> Result {
    next_values(this).map(packed)
}

/// `Enumerator#peek -> Object`
///
/// Returns what `next` would, without moving on.
///
/// ```ruby
/// numbers = [1, 2].each
/// [numbers.peek, numbers.next]  # => [1, 1]
/// ```
pub fn peek(this: &Enumerator) -> Result {
    peek_values(this).map(packed)
}

/// `Enumerator#feed(value) -> nil`
///
/// Sets what the `yield` that `next` is paused at will return.
///
/// ```ruby
/// doubler = [1].map
/// doubler.next
/// doubler.feed(2)
/// loop { doubler.next }  # => [2]
/// ```
pub fn feed(this: &Enumerator, value: Value) -> Result<()> {
    this.as_value().check_frozen()?;
    if this.cursor.borrow().feed.is_some() {
        raise!(TypeError, "feed value already set");
    }
    this.cursor.borrow_mut().feed = Some(value);
    Ok(())
}

/// `Enumerator#rewind -> self`
///
/// Makes `next` start again, and rewinds the receiver if it can be.
///
/// ```ruby
/// numbers = [1, 2].each
/// numbers.next
/// numbers.rewind.next  # => 1
/// ```
pub fn rewind(this: &Enumerator) -> Result<&Enumerator> {
    this.as_value().check_frozen()?;
    this.call()?.receiver.try_send(sym!("rewind"), &[])?;
    this.cursor.take();
    Ok(this)
}

/// `StopIteration#result -> Object`
///
/// Returns what the method that was being enumerated returned.
///
/// ```ruby
/// loop { [].each.next }  # => []
/// ```
pub fn result(this: &Value) -> Option<Value> {
    this.ivar(sym!("result"))
}
