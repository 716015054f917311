//! Sets of sets: splitting one up, and flattening one out.

use super::Set;
use crate::runtime::prelude::*;
use crate::runtime::recursion::guard;

/// `Set#classify { |element| ... } -> Hash`
///
/// Returns a hash from each result of the block to the set of elements that gave it.
///
/// ```ruby
/// Set[1, 2, 3].classify(&:odd?)  # => {true => Set[1, 3], false => Set[2]}
/// ```
pub fn classify(this: &Gc<Set>, block: &Each) -> Result<Hash> {
    classify_by(this, &mut |element| block.call1(element))
}

fn classify_by(set: &Gc<Set>, key_of: &mut dyn FnMut(&Value) -> Result) -> Result<Hash> {
    let groups = Hash::new();
    for element in set.elements() {
        let key = key_of(&element)?;
        let group = groups.get(&key)?.unwrap_or_else(|| set.as_value().class().instantiate(Set::default()).into());
        <&Gc<Set>>::from_value(&group)?.insert(element)?;
        groups.insert(key, group)?;
    }
    Ok(groups)
}

/// For each element, the position of the first that it leads to and that leads back to it, by way of any others.
fn components(elements: &[Value], block: &Block) -> Result<Vec<usize>> {
    let row = |from: &Value| elements.iter().map(|to| Ok(from.is(to) || block.call2(from, to)?.is_truthy())).collect();
    let links = elements.iter().map(row).collect::<Result<Vec<Vec<bool>>>>()?;
    let reach = |start: usize, is_link: &dyn Fn(usize, usize) -> bool| {
        let (mut seen, mut waiting) = (vec![false; links.len()], vec![start]);
        while let Some(from) = waiting.pop() {
            waiting.extend((0..links.len()).filter(|&to| is_link(from, to) && !std::mem::replace(&mut seen[to], true)));
        }
        seen
    };
    let mut leaders = vec![None; links.len()];
    while let Some(leader) = leaders.iter().position(Option::is_none) {
        let (onward, back) = (reach(leader, &|from, to| links[from][to]), reach(leader, &|from, to| links[to][from]));
        (0..links.len()).filter(|&index| onward[index] && back[index]).for_each(|index| leaders[index] = Some(leader));
    }
    Ok(leaders.into_iter().flatten().collect())
}

/// `Set#divide { |element| ... } -> Set`
/// `Set#divide { |a, b| ... } -> Set`
///
/// Splits the set into a set of sets: by the result of the block, or, if that takes two, into groups that it links
/// together.
///
/// ```ruby
/// Set[1, 2, 5].divide { |a, b| (a - b).abs == 1 }  # => Set[Set[1, 2], Set[5]]
/// ```
pub fn divide(this: &Gc<Set>, block: &Each) -> Result {
    let groups = if block.arity() == 2 {
        let mut leaders = components(&super::to_a(this).to_vec(), block)?.into_iter();
        classify_by(this, &mut |_| Ok(leaders.next().into()))
    } else {
        classify(this, block)
    };
    super::to_set(&crate::builtins::hash::access::values(&groups?), &Args::default())
}

fn flatten_into(flat: &Gc<Set>, set: &Gc<Set>) -> Result<()> {
    let add = |element: Value| {
        element.data::<Set>().map_or_else(|| flat.insert(element.clone()).map(drop), |inner| flatten_into(flat, inner))
    };
    guard(sym!("flatten"), set.as_value(), None, || set.elements().try_for_each(add))?
        .ok_or_else(|| error!(ArgumentError, "tried to flatten recursive Set"))
}

/// `Set#flatten -> Set`
///
/// Returns a set with the elements of inner sets in their place.
///
/// ```ruby
/// Set[1, Set[2, Set[3]]].flatten  # => Set[1, 2, 3]
/// ```
pub fn flatten(this: &Gc<Set>) -> Result<Gc<Set>> {
    let flat = this.as_value().class().instantiate(Set::default());
    flatten_into(&flat, this).map(|()| flat)
}

/// `Set#flatten! -> self or nil`
///
/// Flattens the set itself. It returns nil if there was nothing to flatten.
///
/// ```ruby
/// Set[Set[1]].flatten!  # => Set[1]
/// ```
pub fn flatten_in_place(this: &Gc<Set>) -> Result<Option<&Gc<Set>>> {
    let is_nested = this.elements().any(|element| element.data::<Set>().is_some());
    is_nested.then(|| super::replace(this, flatten(this)?.as_value())).transpose()
}
