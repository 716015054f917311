//! Dropping an interpreter frees its memory. This is a program of its own, since it counts every allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering};

use rbsub::Interpreter;

struct Counting;

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), Ordering::Relaxed);
        unsafe { System.dealloc(block, layout) }
    }
}

const SCRIPT: &str = r#"
  require "json"
  require "date"
  $list = Array.new(20_000) { |n| { id: n, text: "x" * 100, name: :"name #{n}" } }
  $list << $list
  $tail = $list[1..]
  class Keeper; ALL = [new, -> { $list }, Date.new(2024, 1, 1).to_json, "text"[/e(x)/, 1]]; end
  $steps = Enumerator.new { |out| loop { out << 1 } }
  $steps.next
"#;

#[test]
fn dropping_an_interpreter_frees_its_memory() {
    let live_after_a_run = || {
        let mut ruby = Interpreter::new().unwrap();
        ruby.eval(SCRIPT).unwrap();
        let in_use = LIVE_BYTES.load(Ordering::Relaxed);
        drop(ruby);
        (in_use, LIVE_BYTES.load(Ordering::Relaxed))
    };
    // The first run interns names, which belong to the process.
    let (_, first) = live_after_a_run();
    let (in_use, second) = live_after_a_run();
    assert!(in_use > first + (4 << 20), "the script should need memory");
    assert!(second < first + (16 << 10), "{} bytes were left behind", second - first);
}
