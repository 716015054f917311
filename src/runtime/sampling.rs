//! Samples of the call stack, for the profiler.
//!
//! A sample taken at a safe point would blame whatever comes after the slow code, so they are taken in a signal handler.
//! That can interrupt anything, so it only copies addresses off the stack. They are later looked up among the code and the
//! methods that have been [remembered](remember), and are never followed.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::sync::atomic::{Ordering, compiler_fence};
use std::time::Duration;

use super::backtrace::Location;
use super::code::Code;
use super::frame::RawLink;
use super::method::Method;
use super::prelude::*;
use super::stack::in_use_above;
use super::state::{on_interrupt, request_interrupt, state};
use crate::object::Payload;
use crate::system::ticker::Ticker;

/// A sample has this many of the innermost calls.
const MAX_DEPTH: usize = 200;
const MAX_WAITING: usize = 64;

#[derive(Clone, Copy)]
struct RawSample {
    links: [RawLink; MAX_DEPTH],
    depth: usize,
    ticks: u64,
}

/// What the signal handler writes to. It leaves this alone while it `is_in_use`.
struct Waiting {
    samples: Vec<Cell<RawSample>>,
    count: Cell<usize>,
    is_in_use: Cell<bool>,
}

#[derive(Default)]
struct Tally {
    known: HashMap<usize, Value>,
    ticks: HashMap<Vec<RawLink>, u64>,
}

thread_local! {
    static WAITING: Cell<Option<&'static Waiting>> = const { Cell::new(None) };
    static TALLY: ManuallyDrop<RefCell<Option<Tally>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

/// Keeps code or a method that may turn up in a sample.
#[inline]
pub fn remember<T: Payload>(object: &Gc<T>) {
    if WAITING.get().is_some() {
        let address = std::ptr::from_ref::<T>(object) as usize;
        TALLY.with(|tally| tally.borrow_mut().as_mut().map(|tally| tally.known.insert(address, object.clone().into())));
    }
}

fn take_sample() {
    let Some(waiting) = WAITING.get().filter(|waiting| !waiting.is_in_use.get()) else { return };
    let mut sample = RawSample { links: [RawLink::NONE; MAX_DEPTH], depth: 0, ticks: 1 };
    let readable = in_use_above((&raw const sample) as usize);
    let mut next = state().link.get();
    // SAFETY: that is the running stack, above this function.
    while let Some((link, caller)) = unsafe { RawLink::read(next, &readable) }.filter(|_| sample.depth < MAX_DEPTH) {
        sample.links[sample.depth] = link;
        sample.depth += 1;
        next = caller;
    }
    let count = waiting.count.get();
    match waiting.samples[..count].last().filter(|last| count == MAX_WAITING || last.get().links == sample.links) {
        Some(last) => last.update(|last| RawSample { ticks: last.ticks + 1, ..last }),
        None => {
            waiting.samples[count].set(sample);
            waiting.count.set(count + 1);
        }
    }
    if count >= MAX_WAITING / 4 {
        request_interrupt();
    }
}

fn add_up() -> Result<()> {
    let Some(waiting) = WAITING.get() else { return Ok(()) };
    waiting.is_in_use.set(true);
    compiler_fence(Ordering::SeqCst);
    TALLY.with(|tally| {
        let ticks = &mut tally.borrow_mut();
        let ticks = &mut ticks.get_or_insert_default().ticks;
        for sample in waiting.samples[..waiting.count.take()].iter().map(Cell::get) {
            *ticks.entry(sample.links[..sample.depth].to_vec()).or_default() += sample.ticks;
        }
    });
    compiler_fence(Ordering::SeqCst);
    waiting.is_in_use.set(false);
    Ok(())
}

/// Sampling that is going on.
pub struct Sampler(Ticker);

impl Sampler {
    /// Starts to sample. Only code that is loaded from now on can be recognised.
    pub fn start(interval: Duration) -> std::io::Result<Sampler> {
        let empty = RawSample { links: [RawLink::NONE; MAX_DEPTH], depth: 0, ticks: 0 };
        let samples = vec![Cell::new(empty); MAX_WAITING];
        TALLY.with(|tally| tally.replace(Some(Tally::default())));
        WAITING.set(Some(Box::leak(Box::new(Waiting { samples, count: Cell::new(0), is_in_use: Cell::new(false) }))));
        Builtin::BasicObject.module().invalidate_lookups();
        on_interrupt(add_up);
        Ticker::start(interval, take_sample).map(Sampler)
    }

    /// Each stack that was seen, innermost call first, and for how many ticks.
    pub fn finish(self) -> Vec<(Vec<Location>, u64)> {
        drop(self.0);
        _ = add_up();
        WAITING.set(None);
        let tally = TALLY.with(|tally| tally.take()).unwrap_or_default();
        let stacks = tally.ticks.iter().map(|(links, &ticks)| (tally.locations(links), ticks));
        stacks.filter(|(locations, _)| !locations.is_empty()).collect()
    }
}

impl Tally {
    fn find<T: Payload>(&self, address: usize) -> Option<Gc<T>> {
        self.known.get(&address)?.data().cloned()
    }

    fn locations(&self, links: &[RawLink]) -> Vec<Location> {
        let mut locations: Vec<Location> = Vec::new();
        for link in links.iter().rev() {
            let method = self.find::<Method>(link.method);
            let location = match self.find::<Code>(link.code) {
                Some(code) => Some(Location { code, span: link.site(), method, is_native: false }),
                None => locations.last().map(|caller| Location { method, is_native: true, ..caller.clone() }),
            };
            locations.extend(location.filter(Location::is_shown));
        }
        locations.reverse();
        locations
    }
}
