//! The cycle collector, which frees the objects that reference counting cannot.
//!
//! It subtracts the references that objects hold to each other from their counts. An object with a count left over is
//! held from outside the heap, by a frame or by native code. Whatever those objects do not reach is garbage. So
//! nothing ever has to be rooted, and a reference that an object fails to report can leak but cannot dangle.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::heap::{self, Header, MARKED};
use super::pages;
use super::trace::Job;
use super::{Handle, Tracer, Value};
use crate::system::allocator;

/// The heap may grow by this much before the first collection.
const MIN_BUDGET: usize = 1 << 20;

/// How often the collector runs by itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    Off,
    Normal,
    /// At every safe point.
    Stress,
}

thread_local! {
    static PACE: Cell<Pace> = const { Cell::new(Pace::Normal) };
    /// How many more bytes of pages, and of other memory, may be allocated before a collection is due.
    static PAGE_BUDGET: Cell<usize> = const { Cell::new(MIN_BUDGET) };
    static BUDGET: Cell<usize> = const { Cell::new(MIN_BUDGET) };
    static ON_DUE: Cell<fn()> = const { Cell::new(|| {}) };
    /// The size of all arrays' buffers now, and the most that it has been since the last collection.
    static BUFFER_BYTES: Cell<usize> = const { Cell::new(0) };
    static BUFFER_PEAK: Cell<usize> = const { Cell::new(0) };
    /// The most memory that the program may use.
    static CEILING: Cell<usize> = const { Cell::new(usize::MAX) };
    static RUNS: Cell<u64> = const { Cell::new(0) };
    static TIME: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Sets what is called when a collection falls due. It should arrange for [`collect`] to run at a safe point.
pub fn on_due(request: fn()) {
    ON_DUE.set(request);
    allow_growth(MIN_BUDGET);
}

/// Collects often enough that garbage does not take the program past a limit on its memory.
pub fn stay_under(limit: Option<usize>) {
    CEILING.set(limit.unwrap_or(usize::MAX));
}

/// Has a collection fall due when the allocator has handed out `bytes` more. It sees the memory of every kind of object,
/// but only the command has it. The budgets below estimate the same, and are all that an embedded interpreter has.
fn allow_growth(bytes: usize) {
    let in_use = allocator::bytes_in_use();
    let headroom = CEILING.get().saturating_sub(in_use) / 3;
    allocator::set_alarm(in_use + bytes.min(headroom).max(MIN_BUDGET), || note_growth(usize::MAX));
}

/// Records a new page. Reused cells do not count, so a program without cycles rarely collects.
pub(super) fn note_page(bytes: usize) {
    PAGE_BUDGET.set(PAGE_BUDGET.get().saturating_sub(bytes));
    note_growth(0);
}

/// Records that memory outside the pages grew.
pub fn note_growth(bytes: usize) {
    BUDGET.set(BUDGET.get().saturating_sub(bytes));
    if is_due() {
        ON_DUE.get()();
    }
}

/// Records that an array has taken a buffer.
#[inline]
pub fn note_buffer(bytes: usize) {
    BUFFER_BYTES.set(BUFFER_BYTES.get() + bytes);
    // Buffers that only take the place of freed ones are not growth.
    if BUFFER_BYTES.get() > BUFFER_PEAK.get() {
        note_growth(BUFFER_BYTES.get() - BUFFER_PEAK.replace(BUFFER_BYTES.get()));
    }
}

#[inline]
pub fn forget_buffer(bytes: usize) {
    BUFFER_BYTES.set(BUFFER_BYTES.get().saturating_sub(bytes));
}

pub fn is_due() -> bool {
    PACE.get() == Pace::Stress || (PACE.get() == Pace::Normal && BUDGET.get().min(PAGE_BUDGET.get()) == 0)
}

pub fn pace() -> Pace {
    PACE.get()
}

pub fn swap_pace(pace: Pace) -> Pace {
    let old = PACE.replace(pace);
    note_growth(0);
    old
}

/// How many collections have run.
pub fn runs() -> u64 {
    RUNS.get()
}

/// How long they have taken.
pub fn time() -> Duration {
    TIME.get()
}

/// Cells that are next to each other.
struct Run {
    first: *mut Header,
    cell_size: u32,
    count: u32,
}

/// A list of cells. It is made when memory is at its highest, and most garbage lies together, so it keeps runs.
#[derive(Default)]
struct Garbage(Vec<Run>);

impl Garbage {
    fn add(&mut self, cell: *mut Header, size: usize) {
        match self.0.last_mut() {
            Some(run) if run.cell_size as usize == size && run.cell(run.count) == cell => run.count += 1,
            _ => self.0.push(Run { first: cell, cell_size: size as u32, count: 1 }),
        }
    }

    /// Each cell, and its size.
    fn cells(&self) -> impl Iterator<Item = (*mut Header, usize)> + Clone {
        self.0.iter().flat_map(|run| (0..run.count).map(|index| (run.cell(index), run.cell_size as usize)))
    }
}

impl Run {
    fn cell(&self, index: u32) -> *mut Header {
        self.first.wrapping_byte_add(index as usize * self.cell_size as usize)
    }
}

/// The cells that nothing outside the heap reaches, and the size of all the others.
fn find_garbage() -> (Garbage, usize) {
    assert!(!heap::is_freeing());
    let (mut subtracting, mut restoring) = (Tracer::new(Job::Subtract), Tracer::new(Job::Restore));
    let mut live_bytes = 0;
    let mut garbage = Garbage::default();
    // SAFETY: every cell visited holds a live object, and no count is acted on until all have been restored.
    unsafe {
        pages::each_cell(|cell, _| heap::trace_cell(cell, &mut subtracting));
        mark_reachable();
        pages::each_cell(|cell, size| {
            if (*cell).has(MARKED) {
                (*cell).set(MARKED, false);
                live_bytes += size;
            } else {
                heap::trace_cell(cell, &mut restoring);
                garbage.add(cell, size);
            }
        });
    }
    (garbage, live_bytes)
}

/// The objects of one type that a collection would free.
pub fn unreachable<T: Handle>() -> Vec<T> {
    let (garbage, _) = find_garbage();
    // SAFETY: nothing has been freed, so each cell still holds a live object.
    let objects = garbage.cells().map(|(cell, _)| unsafe { Value::clone_bits(cell as u64) });
    let has_class = |object: &Value| object.header().is_some_and(|header| header.class_bits() & 7 == 0);
    objects.filter(has_class).filter_map(|object| object.downcast().ok()).collect()
}

/// Frees every unreachable cycle.
pub fn collect() {
    let (start, bytes_before) = (Instant::now(), allocator::bytes_in_use());
    let (garbage, live_bytes) = find_garbage();
    // SAFETY: nothing but garbage refers to garbage.
    unsafe { free(&garbage) };
    let freed_bytes: usize = garbage.0.into_iter().map(|run| run.count as usize * run.cell_size as usize).sum();
    // A heap that is simply growing may double. One that is filling with garbage is given less room.
    let share = if freed_bytes > live_bytes / 8 { 2 } else { 1 };
    // The rest of what is in use, such as the tables of hashes, also takes time to go through.
    let others = allocator::bytes_in_use().saturating_sub(live_bytes + BUFFER_BYTES.get() + freed_bytes);
    BUDGET.set(((live_bytes + BUFFER_BYTES.get() + others / 4) / share).max(MIN_BUDGET));
    // Growth is only noted once the free cells have been used up, so they are part of the allowance. But they may be of
    // sizes that nothing wants, so some allowance is always left.
    PAGE_BUDGET.set(BUDGET.get().saturating_sub(pages::tidy()).max(BUDGET.get() / 8));
    BUFFER_PEAK.set(BUFFER_BYTES.get());
    let in_use = allocator::bytes_in_use();
    allow_growth(if bytes_before.saturating_sub(in_use) > in_use / 8 { in_use / 2 } else { in_use });
    TIME.set(TIME.get() + start.elapsed());
    RUNS.set(RUNS.get() + 1);
    note_growth(0);
}

/// Marks everything that is held from outside the heap and all that it reaches, restoring the counts on the way.
///
/// # Safety
///
/// The counts must have had the heap's own references subtracted.
unsafe fn mark_reachable() {
    let mut tracer = Tracer::new(Job::Mark);
    loop {
        // SAFETY: only live cells and their children are visited.
        pages::each_cell(|root, _| unsafe {
            if (*root).count.get() == 0 || (*root).has(MARKED) {
                return;
            }
            (*root).set(MARKED, true);
            heap::trace_cell(root, &mut tracer);
            while let Some(child) = tracer.pending.pop() {
                heap::trace_cell(child, &mut tracer);
            }
        });
        // An object that was passed over has a count again, so another sweep takes it for a root.
        if !std::mem::take(&mut tracer.has_overflowed) {
            return;
        }
    }
}

/// # Safety
///
/// Only the cells listed may refer to the cells listed.
unsafe fn free(garbage: &Garbage) {
    // SAFETY: the cells stay allocated until all of them are empty, so dropping one never touches a recycled cell.
    unsafe {
        heap::empty_all(garbage.cells().map(|(cell, _)| cell));
        garbage.cells().for_each(|(cell, size)| pages::recycle(cell, size));
    }
}
