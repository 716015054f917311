//! Shell-style patterns, which `File.fnmatch` and `Dir.glob` share.

use super::FilePath;
use crate::runtime::prelude::*;

pub const NO_ESCAPE: i32 = 1;
const PATHNAME: i32 = 2;
pub const DOT_MATCH: i32 = 4;
pub const CASE_FOLD: i32 = 8;
const BRACES: i32 = 16;
pub(super) const FLAGS: &[(&str, i32)] = &[
    ("FNM_NOESCAPE", NO_ESCAPE),
    ("FNM_PATHNAME", PATHNAME),
    ("FNM_DOTMATCH", DOT_MATCH),
    ("FNM_CASEFOLD", CASE_FOLD),
    ("FNM_EXTGLOB", BRACES),
    ("FNM_SYSCASE", 0),
    ("FNM_SHORTNAME", 0),
];

/// The patterns that `{a,b}` stands for, in order.
pub fn expand_braces(pattern: &[u8], flags: i32, expanded: &mut Vec<Vec<u8>>) -> Result<()> {
    check_stack()?;
    let (mut depth, mut cuts, mut index) = (0, Vec::new(), 0);
    while let Some(&byte) = pattern.get(index) {
        match byte {
            b'\\' if flags & NO_ESCAPE == 0 => index += 1,
            b'{' => {
                depth += 1;
                if depth == 1 {
                    cuts.push(index);
                }
            }
            b',' if depth == 1 => cuts.push(index),
            b'}' if depth == 1 => {
                cuts.push(index);
                let choose =
                    |cut: &[usize]| [&pattern[..cuts[0]], &pattern[cut[0] + 1..cut[1]], &pattern[index + 1..]].concat();
                return cuts.windows(2).try_for_each(|cut| expand_braces(&choose(cut), flags, expanded));
            }
            b'}' if depth > 1 => depth -= 1,
            _ => {}
        }
        index += 1;
    }
    if depth == 0 {
        expanded.push(pattern.to_vec());
    }
    Ok(())
}

/// The characters of a name. A byte that is not UTF-8 counts as one.
fn characters(bytes: &[u8], flags: i32) -> Vec<char> {
    let all = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte))));
    all.map(
        |character| {
            if flags & CASE_FOLD == 0 { character } else { character.to_lowercase().next().unwrap_or(character) }
        },
    )
    .collect()
}

/// The literal character at the start of `pattern`, and the rest.
fn literal(pattern: &[char], flags: i32) -> Option<(char, &[char])> {
    match pattern {
        ['\\', escaped, rest @ ..] if flags & NO_ESCAPE == 0 => Some((*escaped, rest)),
        _ => pattern.split_first().map(|(first, rest)| (*first, rest)),
    }
}

/// The rest of the pattern, if its first item matches `character`.
fn match_one(pattern: &[char], character: char, flags: i32) -> Option<&[char]> {
    let (is_negated, mut rest) = match pattern {
        ['?', rest @ ..] => return Some(rest),
        ['[', '!' | '^', rest @ ..] => (true, rest),
        ['[', rest @ ..] => (false, rest),
        _ => return literal(pattern, flags).filter(|&(first, _)| first == character).map(|(_, rest)| rest),
    };
    let mut is_member = false;
    while *rest.first()? != ']' {
        let (low, after) = literal(rest, flags)?;
        let (high, after) = match after {
            ['-', next, ..] if *next != ']' => literal(&after[1..], flags)?,
            _ => (low, after),
        };
        is_member |= character == low || character == high || (low..=high).contains(&character);
        rest = after;
    }
    (is_member != is_negated).then(|| &rest[1..])
}

/// Whether a name matches a pattern, with no special meaning for slashes. Only the last `*` is ever retried.
pub fn matches_name(pattern: &[u8], name: &[u8], flags: i32) -> bool {
    let (pattern, name) = (characters(pattern, flags), characters(name, flags));
    if flags & DOT_MATCH == 0
        && name.first() == Some(&'.')
        && literal(&pattern, flags).is_none_or(|(first, _)| first != '.')
    {
        return false;
    }
    let (mut pattern, mut name, mut retry) = (&pattern[..], &name[..], None::<(&[char], &[char])>);
    loop {
        if let ['*', rest @ ..] = pattern {
            (pattern, retry) = (rest, Some((rest, name)));
            continue;
        }
        let Some((&first, others)) = name.split_first() else { return pattern.is_empty() };
        (pattern, name) = match (match_one(pattern, first, flags), retry) {
            (Some(rest), _) => (rest, others),
            (None, Some((after_star, [_, later @ ..]))) => *retry.insert((after_star, later)),
            (None, _) => return false,
        };
    }
}

/// The same, one directory at a time, where `**/` is any number of them.
fn matches_path(pattern: &[u8], path: &[u8], flags: i32) -> bool {
    let [pattern, path]: [Vec<&[u8]>; 2] = [pattern, path].map(|text| text.split(|&byte| byte == b'/').collect());
    let (mut pattern, mut path, mut retry) = (&pattern[..], &path[..], None::<(&[&[u8]], &[&[u8]])>);
    loop {
        (pattern, path) = match (pattern, path, retry) {
            ([b"**", rest @ ..], ..) if !rest.is_empty() => *retry.insert((rest, path)),
            ([], [], _) => return true,
            ([first, rest @ ..], [name, others @ ..], _) if matches_name(first, name, flags) => (rest, others),
            (.., Some((after_stars, [skipped, later @ ..])))
                if flags & DOT_MATCH != 0 || !skipped.starts_with(b".") =>
            {
                *retry.insert((after_stars, later))
            }
            _ => return false,
        };
    }
}

/// `File.fnmatch?(pattern, path, flags = 0) -> true or false`
/// `File.fnmatch(pattern, path, flags = 0) -> true or false`
///
/// Returns whether a path matches a pattern with `*`, `?` and `[a-z]`. File::FNM_PATHNAME keeps those from matching a
/// slash and adds `**/`, and File::FNM_EXTGLOB adds `{a,b}`.
///
/// ```ruby
/// File.fnmatch?("*.rb", "main.rb")  # => true
/// File.fnmatch?("*.rb", "lib/main.rb", File::FNM_PATHNAME)  # => false
/// ```
pub fn fnmatch(pattern: Str, path: FilePath, flags: Option<i32>) -> Result<bool> {
    if pattern.bytes().contains(&0) {
        raise!(ArgumentError, "string contains null byte");
    }
    let (flags, mut patterns) = (flags.unwrap_or(0), Vec::new());
    if flags & BRACES == 0 {
        patterns.push(pattern.to_vec());
    } else {
        expand_braces(&pattern.to_vec(), flags, &mut patterns)?;
    }
    let matches = if flags & PATHNAME == 0 { matches_name } else { matches_path };
    Ok(patterns.iter().any(|pattern| matches(pattern, path.bytes(), flags)))
}
