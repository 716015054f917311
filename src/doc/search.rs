//! Ranks entries by how well they match some words.

use super::entries::{Entry, Name};

const MAX_MATCHES: usize = 15;

/// The best matches, each with the name that it matched by.
pub fn ranked<'a>(query: &str, entries: &'a [Entry]) -> Vec<(&'a Name, &'a Entry)> {
    let query = query.to_lowercase();
    let words: Vec<&str> = query.split_whitespace().collect();
    let mut scored: Vec<(u32, &Name, &Entry)> = Vec::new();
    for entry in entries {
        let (summary, text) = (entry.summary().to_lowercase(), entry.text.to_lowercase().replace('\n', " "));
        let in_text = 30 * u32::from(summary.contains(&query)) + 20 * u32::from(text.contains(&query));
        let score = |name: &Name| {
            let (member, whole) = (name.member.to_lowercase(), name.to_string().to_lowercase());
            let in_name = match member.trim_end_matches(['?', '!', '=']) {
                _ if member == query || whole == query => 200,
                bare if bare == query || bare == words.join("_") => 150,
                bare if bare.starts_with(&query) => 100,
                bare => 60 * u32::from(bare.contains(&query)),
            };
            let each_word = words.iter().map(|word| {
                8 * u32::from(whole.contains(word))
                    + 3 * u32::from(summary.contains(word))
                    + u32::from(text.contains(word))
            });
            in_name + in_text + if each_word.clone().all(|points| points > 0) { each_word.sum() } else { 0 }
        };
        let best = entry.names.iter().map(score).max().filter(|&best| best > 0);
        // An entry that several classes share is listed for each of them, but not for each alias.
        let mut names: Vec<&Name> = entry.names.iter().filter(|name| Some(score(name)) == best).collect();
        names.dedup_by_key(|name| &name.class);
        scored.extend(names.into_iter().map(|name| (best.unwrap_or(0), name, entry)));
    }
    scored.sort_by_key(|&(score, name, entry)| (std::cmp::Reverse(score), !entry.library.is_empty(), name.to_string()));
    scored.into_iter().take(MAX_MATCHES).map(|(_, name, entry)| (name, entry)).collect()
}
