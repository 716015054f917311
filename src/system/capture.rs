//! Collects a thread's standard output and error in memory, for a program that embeds the interpreter.

use std::cell::RefCell;

#[derive(Default)]
pub struct Captured {
    pub output: Vec<u8>,
    pub error: Vec<u8>,
}

thread_local! {
    static CAPTURED: RefCell<Option<Captured>> = const { RefCell::new(None) };
}

pub fn enable() {
    CAPTURED.with_borrow_mut(|captured| _ = captured.get_or_insert_default());
}

pub fn is_enabled() -> bool {
    CAPTURED.with_borrow(Option::is_some)
}

/// What has been written since the last call. Flush the interpreter's own buffers first.
pub fn take() -> Captured {
    CAPTURED.with_borrow_mut(|captured| captured.as_mut().map(std::mem::take).unwrap_or_default())
}

/// Keeps `bytes` if this descriptor is being captured, and says whether it is.
pub(super) fn intercept(descriptor: i32, bytes: &[u8]) -> bool {
    let keep = |captured: &RefCell<Option<Captured>>| match (&mut *captured.borrow_mut(), descriptor) {
        (Some(Captured { output: buffer, .. }), 1) | (Some(Captured { error: buffer, .. }), 2) => {
            buffer.extend_from_slice(bytes);
            true
        }
        _ => false,
    };
    CAPTURED.try_with(keep).unwrap_or(false)
}
