//! `module Enumerable`
//!
