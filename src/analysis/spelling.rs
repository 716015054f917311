//! Finding the names that a misspelt one may have been meant for.

const MAX_SUGGESTIONS: usize = 3;

/// The candidates that are close to `word`, closest first.
pub fn closest(word: &str, candidates: impl IntoIterator<Item = String>) -> Vec<String> {
    let plain = |text: &str| text.to_lowercase().replace(['_', '@', '?', '!', '$'], "");
    let wanted = plain(word);
    let allowed = match wanted.chars().count() {
        0..=2 => 0,
        3..=5 => 1,
        6..=10 => 2,
        _ => 3,
    };
    let score = |candidate: String| {
        let distance = strsim::osa_distance(&wanted, &plain(&candidate));
        (candidate != word && distance <= allowed && !wanted.is_empty())
            .then(|| (distance, strsim::osa_distance(word, &candidate), candidate))
    };
    let mut close: Vec<(usize, usize, String)> =
        candidates.into_iter().filter(|name| name.len() < 200).filter_map(score).collect();
    close.sort();
    close.dedup();
    let best = close.first().map_or(0, |first| first.0);
    close.into_iter().filter(|entry| entry.0 == best).take(MAX_SUGGESTIONS).map(|entry| entry.2).collect()
}

/// "did you mean `a` or `b`?", unless there is nothing to suggest.
pub fn did_you_mean(names: &[String]) -> Option<String> {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    (!names.is_empty()).then(|| format!("did you mean {}?", quoted.join(" or ")))
}
