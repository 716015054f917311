//! Finding the paths that match a pattern.
//!
//! The walk carries the set of places in the pattern that a directory can be at, so it reads each directory once, and
//! gives each path once and in order, however many `**` there are.

use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use super::Dir;
use crate::builtins::encoding::default_external;
use crate::builtins::errno::OrRaise;
use crate::builtins::file::pattern::{CASE_FOLD, DOT_MATCH, NO_ESCAPE, expand_braces, matches_name};
use crate::builtins::file::{FilePath, as_path};
use crate::runtime::prelude::*;
use crate::system::fs;

enum Part {
    Literal(Vec<u8>),
    Wildcard(Vec<u8>),
    /// `**/`
    AnyDirectories,
}

struct Walk<'a> {
    parts: Vec<Part>,
    flags: i32,
    base: &'a PathBuf,
    found: Vec<Vec<u8>>,
}

fn parse(pattern: &[u8], flags: i32) -> Vec<Part> {
    let (pieces, mut parts): (Vec<&[u8]>, Vec<Part>) = (pattern.split(|&byte| byte == b'/').collect(), Vec::new());
    for (index, &piece) in pieces.iter().enumerate() {
        let (mut literal, mut is_wild, mut bytes) = (Vec::new(), false, piece.iter());
        while let Some(&byte) = bytes.next() {
            is_wild |= b"*?[".contains(&byte);
            literal.push(if byte == b'\\' && flags & NO_ESCAPE == 0 { *bytes.next().unwrap_or(&byte) } else { byte });
        }
        let is_last = index + 1 == pieces.len();
        match piece {
            b"**" | b"" if !is_last && matches!(parts.last(), Some(Part::AnyDirectories)) => {}
            b"**" if !is_last => parts.push(Part::AnyDirectories),
            _ => parts.push(if is_wild { Part::Wildcard(piece.to_vec()) } else { Part::Literal(literal) }),
        }
    }
    parts
}

impl Walk<'_> {
    /// Looks inside `directory`, which is empty or ends in a slash. `.` is offered only until a wildcard has been passed.
    fn visit(&mut self, directory: &[u8], mut places: Vec<usize>, offers_dot: bool) -> Result<()> {
        check_stack()?;
        places.extend(
            places
                .clone()
                .into_iter()
                .filter(|&place| matches!(self.parts[place], Part::AnyDirectories))
                .map(|place| place + 1),
        );
        places.sort_unstable();
        places.dedup();
        // Each name, whether a listing gave it, and whether it is a directory that `**` may enter.
        let mut names: Vec<(Vec<u8>, bool, bool)> = Vec::new();
        let needs_listing = places.iter().any(|&place| !matches!(self.parts[place], Part::Literal(_)));
        if needs_listing && let Some(entries) = fs::list_with_types(&self.base.join(as_path(directory))).or_none()? {
            names.extend(entries.into_iter().map(|(name, kind)| (name.into_vec(), true, kind.is_dir())));
            names.extend(offers_dot.then(|| (b".".to_vec(), true, false)));
        }
        for &place in &places {
            if let Part::Literal(name) = &self.parts[place]
                && names.iter().all(|entry| entry.0 != *name)
            {
                names.push((name.clone(), false, false));
            }
        }
        names.sort_unstable();
        for (name, is_listed, is_directory) in names {
            let advance = |&place: &usize| match &self.parts[place] {
                Part::Literal(literal) => (*literal == name).then_some(place + 1),
                Part::Wildcard(pattern) => {
                    let is_skipped = name == b"."
                        && self.flags & DOT_MATCH == 0
                        && place > 0
                        && matches!(self.parts[place - 1], Part::AnyDirectories);
                    (is_listed && !is_skipped && matches_name(pattern, &name, self.flags)).then_some(place + 1)
                }
                Part::AnyDirectories => {
                    (is_directory && (self.flags & DOT_MATCH != 0 || !name.starts_with(b"."))).then_some(place)
                }
            };
            let (ends, next): (Vec<usize>, Vec<usize>) =
                places.iter().filter_map(advance).partition(|&place| place == self.parts.len());
            let path = [directory, &name].concat();
            if !ends.is_empty()
                && !path.is_empty()
                && (is_listed || fs::link_metadata(&self.base.join(as_path(&path))).or_none()?.is_some())
            {
                self.found.push(path.clone());
            }
            if !next.is_empty() {
                self.visit(&[&path[..], b"/"].concat(), next, offers_dot && !needs_listing)?;
            }
        }
        Ok(())
    }
}

fn search(patterns: &[Value], flags: i32, base: Option<Value>, sort: Option<Value>) -> Result<Array> {
    if let Some(sort) = sort
        && !matches!(sort.view(), View::Bool(_))
    {
        raise!(ArgumentError, "expected true or false as sort: {}", sort.inspect()?);
    }
    let base = base.map(|base| base.cast::<Dir>().and_then(super::path).map_or(base, Value::from));
    let base = as_path(b".").join(Option::<FilePath>::from_value(&base.into())?.as_deref().unwrap_or(as_path(b"")));
    let (paths, flags) = (Array::new(), flags & !CASE_FOLD);
    for pattern in patterns {
        if pattern.cast::<Str>().is_some_and(|text| text.encoding().is_ascii_compatible() && text.bytes().contains(&0))
        {
            raise!(ArgumentError, "nul-separated glob pattern is deprecated");
        }
        let (pattern, mut alternatives) = (FilePath::from_value(pattern)?, Vec::new());
        let encoding = Some(pattern.text.encoding())
            .filter(|&encoding| encoding != Encoding::US_ASCII)
            .unwrap_or_else(default_external);
        expand_braces(pattern.bytes(), flags, &mut alternatives)?;
        for alternative in alternatives {
            let mut walk = Walk { parts: parse(&alternative, flags), flags, base: &base, found: Vec::new() };
            walk.visit(b"", vec![0], true)?;
            paths.extend(walk.found.into_iter().map(|path| Str::from_vec(path, encoding).into()));
        }
    }
    Ok(paths)
}

fn patterns_in(value: &Value) -> Result<Vec<Value>> {
    Ok(value.try_array()?.map_or_else(|| vec![value.clone()], |patterns| patterns.to_vec()))
}

/// `Dir.glob(patterns, flags = 0, base: nil, sort: true) { |path| ... } -> Array or nil`
///
/// Returns the paths that match, in order, or gives each to the block. A pattern can have `*`, `?`, `[a-z]`, `{a,b}`,
/// and `**/` for any number of directories. Names that start with a dot need a dot in the pattern, or
/// File::FNM_DOTMATCH.
///
/// ```ruby
/// Dir.mkdir("lib")
/// ["a.rb", "b.txt", "lib/c.rb"].each { File.write(it, "") }
/// Dir.glob("**/*.rb")  # => ["a.rb", "lib/c.rb"]
/// ```
pub fn glob(
    patterns: &Value,
    flags: Option<Value>,
    keywords: Keywords,
    block: Option<&Block>,
) -> Result<Option<Array>> {
    let [base, sort, named_flags] = keywords.only(["base", "sort", "flags"])?;
    let paths =
        search(&patterns_in(patterns)?, named_flags.or(flags).map_or(Ok(0), |flags| flags.to_i32())?, base, sort)?;
    block.map_or(Ok(Some(paths.clone())), |block| super::yield_each(&paths, block).map(|()| None))
}

/// `Dir.[](*patterns, base: nil, sort: true) -> Array`
///
/// Returns the paths that match, as `glob` does.
///
/// ```ruby
/// File.write("a.rb", "")
/// Dir["*.{rb,txt}"]  # => ["a.rb"]
/// ```
pub fn index(patterns: &[Value], keywords: Keywords) -> Result<Array> {
    let [base, sort] = keywords.only(["base", "sort"])?;
    if let [only] = patterns { search(&patterns_in(only)?, 0, base, sort) } else { search(patterns, 0, base, sort) }
}
