//! What a program can ask about its memory: GC, ObjectSpace and weak references.

pub mod finalizers;
pub mod gc;
pub mod object_space;
pub mod profiler;
pub mod visibility;
pub mod weak_key_map;
pub mod weak_map;
