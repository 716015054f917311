//! The kinds of thing that can be watched for.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Line,
    Class,
    End,
    Call,
    Return,
    NativeCall,
    NativeReturn,
    BlockCall,
    BlockReturn,
    Raise,
    Rescue,
    ThreadBegin,
    ThreadEnd,
    FiberSwitch,
    ScriptCompiled,
    /// The end of a file or of a string that was evaluated. TracePoint has no such event.
    ScriptEnd,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Events(u16);

impl Events {
    pub const NONE: Events = Events(0);
    pub const NATIVE: Events = Events::of(&[Event::NativeCall, Event::NativeReturn]);
    pub const LEAVING: Events = Events::of(&[Event::Return, Event::BlockReturn, Event::ScriptEnd]);
    /// Those that need probes.
    pub const PROBED: Events =
        Events::of(&[Event::Line, Event::Call, Event::Return, Event::BlockCall, Event::BlockReturn, Event::Raise]);

    pub const fn of(events: &[Event]) -> Events {
        match events {
            [] => Events::NONE,
            [first, rest @ ..] => Events(1 << *first as u16 | Events::of(rest).0),
        }
    }

    #[inline(always)]
    pub fn meets(self, other: impl Into<Events>) -> bool {
        self.0 & other.into().0 != 0
    }
}

impl From<Event> for Events {
    #[inline(always)]
    fn from(event: Event) -> Events {
        Events(1 << event as u16)
    }
}

impl FromIterator<Events> for Events {
    fn from_iter<All: IntoIterator<Item = Events>>(all: All) -> Events {
        Events(all.into_iter().fold(0, |bits, events| bits | events.0))
    }
}
