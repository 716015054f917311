//! The traps on which Ruby is silent. Each file has one rule, which is shown every node.
//!
//! A rule speaks only when the code can hardly have been meant. docs/finding-bugs.md has the measure of that.

mod always_true;
mod backward_range;
mod bang_result;
mod block_for_outer_call;
mod bsearch_equality;
mod bsearch_unsorted;
mod caret_power;
mod change_while_iterating;
mod discarded_result;
mod each_for_map;
mod endless_while;
mod hidden_setter;
mod increment;
mod inject_accumulator;
mod integer_division;
mod key_of_other_kind;
mod loose_and;
mod missed_interpolation;
mod misspelt_elsif;
mod misspelt_initialize;
mod misspelt_rescue;
mod or_literal;
mod reversed_operator;
mod shared_default;
mod spaced_minus;
mod text_as_number;
mod unchomped_input;
mod unstored_parameter;
mod when_comparison;

use super::{Finding, Tree};
use crate::syntax::ast::Node;

type Rule = for<'a> fn(&Tree<'a>, &'a Node) -> Option<Finding>;

pub const ALL: &[Rule] = &[
    always_true::check,
    backward_range::check,
    bang_result::check,
    block_for_outer_call::check,
    bsearch_equality::check,
    bsearch_unsorted::check,
    caret_power::check,
    change_while_iterating::check,
    discarded_result::check,
    each_for_map::check,
    endless_while::check,
    hidden_setter::check,
    increment::check,
    inject_accumulator::check,
    integer_division::check,
    key_of_other_kind::check,
    loose_and::check,
    missed_interpolation::check,
    misspelt_elsif::check,
    misspelt_initialize::check,
    misspelt_rescue::check,
    or_literal::check,
    reversed_operator::check,
    shared_default::check,
    spaced_minus::check,
    text_as_number::check,
    unchomped_input::check,
    unstored_parameter::check,
    when_comparison::check,
];

/// What every rule needs.
mod prelude {
    pub use crate::analysis::{Edit, Finding, Tree};
    pub use crate::syntax::ast::*;
}
