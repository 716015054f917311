//! Sorting the elements into groups and runs.

use super::source::Source;
use crate::builtins::enumerator::generated_enumerator;
use crate::builtins::numeric::operators::add;
use crate::runtime::error::arity_error;
use crate::runtime::prelude::*;

/// `Enumerable#partition { |element| ... } -> Array`
///
/// Returns two arrays: the elements for which the block is true, and the rest.
///
/// ```ruby
/// (1..5).partition(&:even?)  # => [[2, 4], [1, 3, 5]]
/// ```
pub fn partition(this: Source, block: &Each) -> Result<Array> {
    let (chosen, rest) = this.walk(block, (Array::new(), Array::new()), |(chosen, rest), block, item| {
        item.ask(block).map(|answer| if answer.is_truthy() { chosen } else { rest }.push(item.value()))
    })?;
    Ok(Array::pair(chosen, rest))
}

/// `Enumerable#group_by { |element| ... } -> Hash`
///
/// Returns a hash from each result of the block to the elements that gave it.
///
/// ```ruby
/// %w[ant ape bee].group_by { |word| word[0] }  # => {"a" => ["ant", "ape"], "b" => ["bee"]}
/// ```
pub fn group_by(this: Source, block: &Each) -> Result<Hash> {
    this.walk(block, Hash::new(), |groups, block, item| {
        let key = item.ask(block)?;
        let lookup = groups.lookup(&key)?;
        match &lookup.entry {
            Some((_, group)) => <&Array>::from_value(group).map(|group| group.push(item.value())),
            None => groups.store(lookup, key, Array::from([item.value()]).into()),
        }
    })
}

/// `Enumerable#tally(counts = {}) -> Hash`
///
/// Returns a hash from each element to how often it occurs, adding to `counts` if that is given.
///
/// ```ruby
/// %w[a b a].tally  # => {"a" => 2, "b" => 1}
/// ```
pub fn tally(this: Source, counts: Option<Hash>) -> Result<Hash> {
    let counts = counts.unwrap_or_default();
    counts.check_frozen()?;
    this.walk((), counts, |counts, (), item| {
        let key = item.value();
        let lookup = counts.lookup(&key)?;
        let count = match &lookup.entry {
            Some((_, count)) if count.is_integer() => add(count, &1.into())?,
            Some((_, other)) => return Err(other.wrong_type("Integer")),
            None => 1.into(),
        };
        counts.store(lookup, key, count)
    })
}

/// Gives the `body` of a lazily run method what it was called on, what it was called with, and its yielder.
fn unpack(state: &Value, args: &Args, body: impl FnOnce(&Value, &Value, &Value) -> Result) -> Result {
    let state = <&Array>::from_value(state)?;
    let parts = [state.get(0).into(), state.get(1).into(), args.packed()];
    holding(&parts, || body(&parts[0], &parts[1], &parts[2]))
}

fn emit(yielder: &Value, run: impl Into<Value>) -> Result<()> {
    yielder.send(sym!("<<"), &[run.into()]).map(drop)
}

fn yield_chunks(source: &Value, categorize: &Value, yielder: &Value) -> Result {
    fn flush(yielder: &Value, chunk: Option<(Value, Array)>) -> Result<()> {
        chunk.map_or(Ok(()), |(key, run)| emit(yielder, Array::pair(key, run)))
    }
    let categorize = <&Proc>::from_value(categorize)?.block();
    let state = (yielder.clone(), Slot::new(None::<(Value, Array)>));
    let (_, last) = Source::from_value(source)?.walk(categorize, state, |(yielder, current), categorize, item| {
        let element = item.value();
        let key = categorize.call1(&element)?;
        match (key.as_symbol().map(Sym::bytes), current.get()) {
            (name, _) if key.is_nil() || name == Some(b"_separator") => flush(yielder, current.take()),
            (Some(b"_alone"), _) => flush(yielder, current.replace(Some((key, Array::from([element]))))),
            (Some([b'_', ..]), _) => raise!(RuntimeError, "symbols beginning with an underscore are reserved"),
            (_, Some((previous, run))) if equal(&previous, &key)? => {
                run.push(element);
                Ok(())
            }
            _ => flush(yielder, current.replace(Some((key, Array::from([element]))))),
        }
    })?;
    flush(yielder, last.take()).map(|()| NIL)
}

/// `Enumerable#chunk { |element| ... } -> Enumerator`
/// `Enumerator::Lazy#chunk { |element| ... } -> Enumerator::Lazy`
///
/// Gathers neighbours for which the block gives the same result, as `[result, elements]`. A result of nil drops the
/// element, and `:_alone` gives it a chunk of its own.
///
/// ```ruby
/// [1, 3, 2, 5].chunk(&:odd?).to_a  # => [[true, [1, 3]], [false, [2]], [true, [5]]]
/// ```
pub fn chunk(this: &Value, block: &Each) -> Result {
    generated_enumerator(this, Array::pair(this, block.to_proc()).into(), |state, args| {
        unpack(state, args, yield_chunks)
    })
}

/// Where a sequence is cut into runs.
#[derive(Clone, Copy, PartialEq)]
enum Cut {
    Before,
    After,
    /// Between neighbours for which the test gives this.
    Between(bool),
}

fn yield_runs(state: &Value, args: &Args, cut: Cut) -> Result {
    unpack(state, args, |source, test, yielder| cut_runs(source, test, yielder, cut))
}

fn cut_runs(source: &Value, test: &Value, yielder: &Value, cut: Cut) -> Result {
    fn flush(yielder: &Value, run: &Slot<Option<Array>>) -> Result<()> {
        run.take().map_or(Ok(()), |run| emit(yielder, run))
    }
    let state = (test.clone(), yielder.clone(), Slot::new(None::<Array>));
    let (.., last) = Source::from_value(source)?.walk((), state, move |(test, yielder, run), (), item| {
        let element = item.value();
        let starts_run = match (cut, run.get().and_then(|run| run.at(-1))) {
            (Cut::Before, _) => case_equal(test, &element)?,
            (Cut::Between(wanted), Some(previous)) => {
                <&Proc>::from_value(test)?.block().call2(previous, &element)?.is_truthy() == wanted
            }
            _ => false,
        };
        if starts_run {
            flush(yielder, run)?;
        }
        let longer = run.take().unwrap_or_default();
        longer.push(&element);
        run.set(Some(longer));
        if cut == Cut::After && case_equal(test, &element)? { flush(yielder, run) } else { Ok(()) }
    })?;
    flush(yielder, &last).map(|()| NIL)
}

fn slicing_state(this: &Value, arguments: &[Value], block: Option<&Block>) -> Result {
    let expected = usize::from(block.is_none());
    match (arguments, block) {
        ([pattern], None) => Ok(Array::pair(this, pattern).into()),
        ([], Some(block)) => Ok(Array::pair(this, block.to_proc()).into()),
        _ => Err(arity_error(arguments.len(), expected, Some(expected))),
    }
}

fn neighbour_state(this: &Value, block: Option<&Block>) -> Result {
    slicing_state(
        this,
        &[],
        Some(block.ok_or_else(|| error!(ArgumentError, "tried to create Proc object without a block"))?),
    )
}

/// `Enumerable#slice_before(pattern) -> Enumerator`
/// `Enumerable#slice_before { |element| ... } -> Enumerator`
/// `Enumerator::Lazy#slice_before { |element| ... } -> Enumerator::Lazy`
///
/// Cuts the elements into runs, starting a new one at each that matches.
///
/// ```ruby
/// [0, 1, 0, 2, 3].slice_before(0).to_a  # => [[0, 1], [0, 2, 3]]
/// ```
pub fn slice_before(this: &Value, arguments: &[Value], block: Option<&Block>) -> Result {
    generated_enumerator(this, slicing_state(this, arguments, block)?, |state, args| {
        yield_runs(state, args, Cut::Before)
    })
}

/// `Enumerable#slice_after(pattern) -> Enumerator`
/// `Enumerable#slice_after { |element| ... } -> Enumerator`
/// `Enumerator::Lazy#slice_after { |element| ... } -> Enumerator::Lazy`
///
/// Cuts the elements into runs, ending one at each that matches.
///
/// ```ruby
/// [1, 0, 2, 3, 0].slice_after(0).to_a  # => [[1, 0], [2, 3, 0]]
/// ```
pub fn slice_after(this: &Value, arguments: &[Value], block: Option<&Block>) -> Result {
    if block.is_some() && !arguments.is_empty() {
        raise!(ArgumentError, "both pattern and block are given");
    }
    generated_enumerator(this, slicing_state(this, arguments, block)?, |state, args| {
        yield_runs(state, args, Cut::After)
    })
}

/// `Enumerable#slice_when { |before, after| ... } -> Enumerator`
/// `Enumerator::Lazy#slice_when { |before, after| ... } -> Enumerator::Lazy`
///
/// Cuts the elements into runs between neighbours for which the block is true.
///
/// ```ruby
/// [1, 2, 4, 5].slice_when { |a, b| b > a + 1 }.to_a  # => [[1, 2], [4, 5]]
/// ```
pub fn slice_when(this: &Value, block: Option<&Block>) -> Result {
    generated_enumerator(this, neighbour_state(this, block)?, |state, args| yield_runs(state, args, Cut::Between(true)))
}

/// `Enumerable#chunk_while { |before, after| ... } -> Enumerator`
/// `Enumerator::Lazy#chunk_while { |before, after| ... } -> Enumerator::Lazy`
///
/// Keeps neighbours in one run while the block is true.
///
/// ```ruby
/// [1, 2, 4, 5].chunk_while { |a, b| b == a + 1 }.to_a  # => [[1, 2], [4, 5]]
/// ```
pub fn chunk_while(this: &Value, block: Option<&Block>) -> Result {
    generated_enumerator(this, neighbour_state(this, block)?, |state, args| {
        yield_runs(state, args, Cut::Between(false))
    })
}
