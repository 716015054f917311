//! Waiting until streams are ready.

use libc::{POLLERR, POLLHUP, POLLIN, POLLOUT, POLLPRI};

use super::{Io, to_io};
use crate::runtime::prelude::*;
use crate::scheduler::Interval;
use crate::scheduler::{Wait, has_passed};
use crate::system::descriptor::{is_ready, poll, watch};

/// `IO.select(readers, writers = nil, failing = nil, timeout = nil) -> Array or nil`
/// `Kernel.#select(readers, writers = nil, failing = nil, timeout = nil) -> Array or nil`
///
/// Waits until some of the streams are ready, and returns those in three arrays, or nil if the time runs out.
///
/// ```ruby
/// IO.pipe { |reader, writer| IO.select([reader], [writer]).map(&:size) }  # => [0, 1, 0]
/// ```
pub fn select(
    readers: &Value,
    writers: Maybe<&Array>,
    failing: Maybe<&Array>,
    timeout: Maybe<&Value>,
) -> Result<Option<Array>> {
    let timeout =
        timeout.filter(|timeout| timeout.as_float() != Some(f64::INFINITY)).map(Interval::from_value).transpose()?;
    let deadline = timeout.and_then(Interval::deadline);
    let mut entries = Vec::new();
    for (group, list) in [FromValue::from_value(readers)?, writers, failing].into_iter().enumerate() {
        for object in list.into_iter().flat_map(Array::iter) {
            let io = to_io(&object)?;
            entries.push((group, object, if group == 1 { io.write_end() } else { io }));
        }
    }
    loop {
        let mut watches = entries
            .iter()
            .map(|(group, _, io)| Ok(watch(io.descriptor()?, [POLLIN, POLLOUT, POLLPRI][*group])))
            .collect::<Result<Vec<_>>>()?;
        poll(&mut watches, Some(std::time::Duration::ZERO));
        let ready = [Array::new(), Array::new(), Array::new()];
        for ((group, object, io), watch) in entries.iter().zip(&watches) {
            if watch.revents & [POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI][*group] != 0
                || (*group == 0 && io.buffered() > 0)
            {
                ready[*group].push(object);
            }
        }
        if ready.iter().any(|list| !list.is_empty()) {
            return Ok(Some(ready.into_iter().collect()));
        }
        if has_passed(deadline) {
            return Ok(None);
        }
        // A stream that has hung up would end every wait at once.
        watches.retain(|watch| watch.revents == 0);
        Wait { deadline, watches, may_be_endless: true }.block()?;
    }
}

fn wait_for(io: &Io, events: i16, timeout: Option<Interval>) -> Result<bool> {
    Ok((events & POLLIN != 0 && io.buffered() > 0) || io.wait_until(events, timeout.and_then(Interval::deadline))?)
}

/// `IO#wait_readable(timeout = nil) -> self or nil`
///
/// Waits until there is something to read. Returns nil if the time runs out.
///
/// ```ruby
/// IO.pipe { |reader, _| reader.wait_readable(0) }  # => nil
/// ```
pub fn wait_readable(this: &Io, timeout: Maybe<Interval>) -> Result<Option<&Io>> {
    this.check_readable()?;
    Ok(wait_for(this, POLLIN, timeout)?.then_some(this))
}

/// `IO#wait_writable(timeout = nil) -> self or nil`
///
/// Waits until there is room to write. Returns nil if the time runs out.
///
/// ```ruby
/// IO.pipe { |_, writer| writer.wait_writable == writer }  # => true
/// ```
pub fn wait_writable(this: &Io, timeout: Maybe<Interval>) -> Result<Option<&Io>> {
    Ok(wait_for(&this.writable()?, POLLOUT, timeout)?.then_some(this))
}

/// `IO#wait_priority(timeout = nil) -> self or nil`
///
/// Waits until there is urgent data to read. Returns nil if the time runs out.
///
/// ```ruby
/// IO.pipe { |reader, _| reader.wait_priority(0) }  # => nil
/// ```
pub fn wait_priority(this: &Io, timeout: Maybe<Interval>) -> Result<Option<&Io>> {
    Ok(wait_for(this, POLLPRI, timeout)?.then_some(this))
}

/// `IO#wait(events, timeout) -> Integer or nil`
/// `IO#wait(timeout = nil, *modes) -> self or nil`
///
/// Waits for any of the events, which are flags such as IO::READABLE or symbols such as `:read`.
///
/// ```ruby
/// IO.pipe { |_, writer| writer.wait(IO::WRITABLE, 0) }  # => 4
/// ```
pub fn wait(this: &Io, arguments: &[Value]) -> Result {
    let (modes, numbers): (Vec<&Value>, Vec<&Value>) = arguments.iter().partition(|argument| argument.is_symbol());
    if let ([events, timeout], []) = (&numbers[..], &modes[..]) {
        let events = events.to_i32()? as i16;
        if events <= 0 {
            raise!(ArgumentError, "Events must be positive integer!");
        }
        let is_in_time = wait_for(this, events, FromValue::from_value(timeout)?)?;
        let descriptor = this.descriptor()?;
        let has_happened = |event: &i16| {
            events & event != 0 && (is_ready(descriptor, *event) || (*event == POLLIN && this.buffered() > 0))
        };
        return Ok(is_in_time.then(|| [POLLIN, POLLPRI, POLLOUT].into_iter().filter(has_happened).sum::<i16>()).into());
    }
    if numbers.len() > 1 {
        raise!(ArgumentError, "timeout given more than once");
    }
    let mut events = if modes.is_empty() { POLLIN } else { 0 };
    for mode in modes.into_iter().filter_map(Value::as_symbol) {
        events |= match mode.bytes() {
            b"r" | b"read" | b"readable" => POLLIN,
            b"w" | b"write" | b"writable" => POLLOUT,
            b"rw" | b"read_write" | b"readable_writable" => POLLIN | POLLOUT,
            _ => raise!(ArgumentError, "unsupported mode: {mode}"),
        };
    }
    Ok(wait_for(this, events, FromValue::from_value(numbers.first().copied().unwrap_or(&NIL))?)?.then_some(this).into())
}
