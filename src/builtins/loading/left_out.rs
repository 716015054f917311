//! The libraries that Ruby ships and rbsub does not.

/// Those that are written in Ruby, each with the gem that has it.
const IN_GEMS: [(&str, &str); 18] = [
    ("cgi", "cgi"),
    ("drb", "drb"),
    ("net/ftp", "net-ftp"),
    ("net/imap", "net-imap"),
    ("net/pop", "net-pop"),
    ("net/smtp", "net-smtp"),
    ("power_assert", "power_assert"),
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
const OUTSIDE_THE_SUBSET: [(&str, &str); 14] = [
    ("continuation", "continuations"),
    ("error_highlight", "RubyVM"),
    ("fiddle", "C extensions"),
    ("kconv", "C extensions"),
    ("mkmf", "C extensions"),
    ("nkf", "C extensions"),
    ("objspace/trace", "tracing allocations"),
    ("prism", "C extensions"),
    ("rbs", "C extensions"),
    ("repl_type_completor", "C extensions"),
    ("syntax_suggest", "C extensions"),
    ("syslog", "C extensions"),
    ("typeprof", "C extensions"),
    ("yaml/dbm", "C extensions"),
];

/// The row of a table for the library that a feature is, or is a file inside.
fn row(table: &[(&'static str, &'static str)], feature: &str) -> Option<(&'static str, &'static str)> {
    let feature = feature.trim_end_matches(".rb");
    let is_inside = |rest: &str| rest.is_empty() || rest.starts_with('/');
    table.iter().copied().find(|(library, _)| feature.strip_prefix(library).is_some_and(is_inside))
}

/// Whether a feature is of a library that rbsub leaves out, but can run.
pub fn can_run(feature: &std::path::Path) -> bool {
    feature.to_str().and_then(|feature| row(&IN_GEMS, feature)).is_some()
}

/// Why a feature cannot be loaded, if it is one of these libraries or a file inside one.
pub fn explanation(feature: &str) -> Option<String> {
    if let Some((library, gem)) = row(&IN_GEMS, feature) {
        return Some(format!(
            "rbsub leaves out Ruby's {library}; the {gem} gem works, and no installed gem has this file"
        ));
    }
    let (library, needs) = row(&OUTSIDE_THE_SUBSET, feature)?;
    Some(format!("rbsub leaves out Ruby's {library}, and no gem of it would work: rbsub does not support {needs}"))
}
