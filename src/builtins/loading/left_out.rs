//! The libraries that Ruby ships and rbsub does not.

/// Those that are written in Ruby, each with the gem that has it.
const IN_GEMS: [(&str, &str); 17] = [
    ("cgi", "cgi"),
    ("drb", "drb"),
    ("net/ftp", "net-ftp"),
    ("net/imap", "net-imap"),
    ("net/pop", "net-pop"),
    ("net/smtp", "net-smtp"),
    ("racc", "racc"),
    ("rake", "rake"),
    ("rdoc", "rdoc"),
    ("reline", "reline"),
    ("resolv", "resolv"),
    ("resolv-replace", "resolv-replace"),
    ("rexml", "rexml"),
    ("rinda", "rinda"),
    ("rss", "rss"),
    ("test/unit", "test-unit"),
    ("un", "un"),
];

/// Those that no gem can supply, each with the feature that it needs.
const OUTSIDE_THE_SUBSET: [(&str, &str); 15] = [
    ("continuation", "continuations"),
    ("error_highlight", "RubyVM"),
    ("fiddle", "C extensions"),
    ("kconv", "C extensions"),
    ("mkmf", "C extensions"),
    ("nkf", "C extensions"),
    ("objspace/trace", "tracing allocations"),
    ("power_assert", "TracePoint"),
    ("prism", "C extensions"),
    ("rbs", "C extensions"),
    ("repl_type_completor", "C extensions"),
    ("syntax_suggest", "C extensions"),
    ("syslog", "C extensions"),
    ("typeprof", "C extensions"),
    ("yaml/dbm", "C extensions"),
];

/// Why a feature cannot be loaded, if it is one of these libraries or a file inside one.
pub fn explanation(feature: &str) -> Option<String> {
    let feature = feature.trim_end_matches(".rb");
    let has_it = |(library, _): &(&str, &str)| {
        feature.strip_prefix(library).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    if let Some((library, gem)) = IN_GEMS.into_iter().find(has_it) {
        return Some(format!("rbsub leaves out Ruby's {library}; the {gem} gem works, and no installed gem has this file"));
    }
    let (library, needs) = OUTSIDE_THE_SUBSET.into_iter().find(has_it)?;
    Some(format!("rbsub leaves out Ruby's {library}, and no gem of it would work: rbsub does not support {needs}"))
}
