//! `class String`

pub mod characters;
pub mod inspect;
