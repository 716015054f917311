//! Taking paths apart and joining them, without looking at any file.

use super::FilePath;
use crate::runtime::prelude::*;
use crate::runtime::recursion;

pub fn without_trailing_slashes(path: &[u8]) -> &[u8] {
    &path[..path.iter().rposition(|&byte| byte != b'/').map_or(0, |last| last + 1)]
}

fn last_component(path: &[u8]) -> &[u8] {
    match without_trailing_slashes(path) {
        [] => &path[..path.len().min(1)],
        trimmed => trimmed.rsplit(|&byte| byte == b'/').next().unwrap_or_default(),
    }
}

fn extension(name: &[u8]) -> &[u8] {
    let stem = &name[name.iter().take_while(|&&byte| byte == b'.').count()..];
    stem.iter().rposition(|&byte| byte == b'.').map_or(&[], |dot| &stem[dot..])
}

fn parent(path: &[u8]) -> &[u8] {
    let path = &path[path.iter().take_while(|&&byte| byte == b'/').count().saturating_sub(1)..];
    let trimmed = without_trailing_slashes(path);
    match without_trailing_slashes(&trimmed[..trimmed.iter().rposition(|&byte| byte == b'/').unwrap_or(0)]) {
        [] if path.starts_with(b"/") => b"/",
        [] => b".",
        parent => parent,
    }
}

/// `File.basename(path, suffix = "") -> String`
///
/// Returns the last part of a path, without the suffix. ".*" stands for any extension.
///
/// ```ruby
/// File.basename("/src/main.rb")  # => "main.rb"
/// File.basename("/src/main.rb", ".*")  # => "main"
/// ```
pub fn basename(path: FilePath, suffix: Option<Str>) -> Result<Str> {
    suffix.as_ref().map(|suffix| path.text.compatible_encoding(suffix)).transpose()?;
    let (name, suffix) = (last_component(path.bytes()), suffix.map(|suffix| suffix.to_vec()).unwrap_or_default());
    let suffix = if suffix == b".*" { extension(name) } else { &suffix };
    Ok(path.with_bytes(name.strip_suffix(suffix).filter(|stem| !stem.is_empty()).unwrap_or(name)))
}

/// `File.dirname(path, level = 1) -> String`
///
/// Returns a path without its last part, or its last `level` parts.
///
/// ```ruby
/// File.dirname("/src/lib/main.rb")  # => "/src/lib"
/// File.dirname("main.rb")  # => "."
/// ```
pub fn dirname(path: FilePath, level: Option<i64>) -> Result<Str> {
    let level = level.unwrap_or(1);
    if level < 0 {
        raise!(ArgumentError, "negative level: {level}");
    }
    Ok(path.with_bytes((0..level.min(path.bytes().len() as i64 + 1)).fold(path.bytes(), |path, _| parent(path))))
}

/// `File.extname(path) -> String`
///
/// Returns the extension with its dot, or an empty string.
///
/// ```ruby
/// File.extname("notes.tar.gz")  # => ".gz"
/// File.extname(".profile")  # => ""
/// ```
pub fn extname(path: FilePath) -> Str {
    path.with_bytes(extension(last_component(path.bytes())))
}

/// `File.split(path) -> [String, String]`
///
/// Returns the directory and the last part of a path.
///
/// ```ruby
/// File.split("/src/main.rb")  # => ["/src", "main.rb"]
/// ```
pub fn split(path: FilePath) -> Array {
    Array::pair(path.with_bytes(parent(path.bytes())), path.with_bytes(last_component(path.bytes())))
}

/// `File.path(path) -> String`
///
/// Returns a path as a string.
///
/// ```ruby
/// File.path("a.txt")  # => "a.txt"
/// ```
pub fn path(path: FilePath) -> Str {
    path.text.copy()
}

/// `File.absolute_path?(path) -> true or false`
///
/// Returns whether a path starts at the root.
///
/// ```ruby
/// File.absolute_path?("~/a")  # => false
/// ```
pub fn is_absolute(path: FilePath) -> bool {
    path.is_absolute()
}

/// `File.join(*parts) -> String`
///
/// Joins the parts with one slash between each.
///
/// ```ruby
/// File.join("src/", "/lib", "main.rb")  # => "src/lib/main.rb"
/// ```
pub fn join(parts: &[Value]) -> Result<Str> {
    let mut joined: Option<Str> = None;
    for part in parts {
        let text = match part.view() {
            View::Array(nested) => recursion::guard(sym!("File.join"), part, None, || join(&nested.to_vec()))?
                .ok_or_else(|| error!(ArgumentError, "recursive array"))?,
            View::Str(text) if text.bytes().contains(&0) && text.encoding().is_ascii_compatible() => {
                raise!(ArgumentError, "string contains null byte")
            }
            _ => FilePath::from_value(part)?.text,
        };
        let Some(joined) = &joined else {
            joined = Some(text.copy());
            continue;
        };
        let starts_with_slash = text.bytes().starts_with(b"/");
        joined.edit(|bytes| {
            if starts_with_slash {
                bytes.truncate(without_trailing_slashes(bytes).len())
            } else if !bytes.ends_with(b"/") {
                bytes.push(b'/')
            }
        });
        joined.append(&text)?;
    }
    Ok(joined.unwrap_or_else(|| Str::ascii("")))
}
