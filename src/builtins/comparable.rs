//! `module Comparable`
//!
