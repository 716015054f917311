//! Replacing matches: `sub` and `gsub`.

use super::pattern::Pattern;
use crate::builtins::enumerator::enumerator_of_this_call;
use crate::builtins::range::slice::Span;
use crate::builtins::regexp::Groups;
use crate::runtime::error::{arity_error, check_memory};
use crate::runtime::prelude::*;

enum Replacement<'a> {
    Plain(Str),
    /// Text with backslashes, which may refer to groups.
    Template(Str),
    Table(Hash),
    Block(&'a Block),
}

/// Raises if a block has changed the length of `string`, which `snapshot` was a copy of.
pub fn check_unchanged(string: &Str, snapshot: &Str) -> Result<()> {
    if string.len() != snapshot.len() {
        raise!(RuntimeError, "string modified");
    }
    Ok(())
}

/// Appends the bytes of `source` in `span`.
fn append_part(output: &Str, source: &Str, span: Span) -> Result<()> {
    if span.is_empty() {
        Ok(())
    } else if output.encoding() == source.encoding() {
        output.push_bytes(&source.bytes()[span]);
        Ok(())
    } else {
        output.append(&source.byte_slice(span))
    }
}

fn expand(output: &Str, template: &Str, pattern: &Pattern, subject: &Str, groups: &Groups) -> Result<()> {
    let (bytes, mut copied) = (template.bytes(), 0);
    let regexp = if let Pattern::Regexp(regexp) = pattern { Some(regexp) } else { None };
    let has_names = regexp.is_some_and(|regexp| !regexp.names().is_empty());
    let mut chars = template.encoding().chars(&bytes);
    while let Some(backslash) = chars.find(|char| char.ascii() == Some(b'\\')) {
        let Some(letter) = chars.next() else { break };
        let mut end = letter.end();
        let span = match letter.ascii() {
            Some(b'0' | b'&') => Some(groups.whole()),
            Some(digit @ b'1'..=b'9') => groups.get((digit - b'0').into()).filter(|_| !has_names),
            Some(b'`') => Some(0..groups.whole().start),
            Some(b'\'') => Some(groups.whole().end..subject.len()),
            Some(b'+') => (1..groups.len()).rev().find_map(|group| groups.get(group)),
            Some(b'k') if bytes.get(end) == Some(&b'<') => {
                let Some(close) = chars.find(|char| char.ascii() == Some(b'>')) else {
                    raise!(RuntimeError, "invalid group name reference format")
                };
                let name = &bytes[end + 1..close.start];
                end = close.end();
                groups.get(groups.named(regexp, name)?)
            }
            Some(b'\\') => {
                end = letter.start;
                None
            }
            _ => continue,
        };
        append_part(output, template, copied..backslash.start)?;
        append_part(output, subject, span.unwrap_or_default())?;
        copied = end;
    }
    append_part(output, template, copied..bytes.len())
}

/// The string with the first match, or all of them, replaced. It is `None` if nothing matches.
fn substitute(this: &Str, args: &Args, is_global: bool) -> Result<Option<Str>> {
    let replacement = match (args.values, args.block) {
        ([_], Some(block)) => Replacement::Block(block),
        ([_, given], _) => match if given.cast::<Str>().is_some() { None } else { given.try_hash()? } {
            Some(table) => Replacement::Table(table),
            None => {
                let text = given.to_str()?;
                if text.bytes().contains(&b'\\') { Replacement::Template(text) } else { Replacement::Plain(text) }
            }
        },
        (values, None) if !is_global => return Err(arity_error(values.len(), 2, Some(2))),
        (values, _) => return Err(arity_error(values.len(), 1, Some(2))),
    };
    let pattern = Pattern::from_value(&args.values[0])?;
    // Knowing the validity before copying saves each copy from finding it out.
    this.validity();
    let (subject, output, mut copied) = (this.copy(), this.emptied(), 0);
    subject.set_frozen();
    let mut replace = |groups: &Groups| {
        let whole = groups.whole();
        append_part(&output, &subject, copied..whole.start)?;
        copied = whole.end;
        let answer = match &replacement {
            Replacement::Plain(text) => {
                if text.len() > 1 << 10 {
                    check_memory(output.len() * 2 + text.len())?;
                }
                return output.append(text);
            }
            Replacement::Template(template) => return expand(&output, template, &pattern, &subject, groups),
            Replacement::Table(table) => table.get_or_default(&subject.byte_slice(whole))?,
            Replacement::Block(block) => {
                pattern.remember(&subject, Some(groups));
                block.call1(subject.byte_slice(whole))?
            }
        };
        output.append(&answer.to_s()?)?;
        check_unchanged(this, &subject)
    };
    let is_found = if is_global {
        pattern.each_match(&subject, &mut replace)?
    } else {
        let groups = pattern.search(&subject, 0)?;
        groups.iter().try_for_each(replace)?;
        pattern.remember(&subject, groups.as_ref());
        groups.is_some()
    };
    if is_found {
        append_part(&output, &subject, copied..subject.len())?;
    }
    Ok(is_found.then_some(output))
}

fn substitute_in_place(this: &Str, args: &Args, is_global: bool) -> Result {
    this.check_frozen()?;
    let result = substitute(this, args, is_global)?;
    Ok(result.map(|result| super::replace(this, &result)).transpose()?.into())
}

/// `String#sub(pattern, replacement) -> String`
/// `String#sub(pattern) { |match| ... } -> String`
///
/// Returns a copy with the first match replaced. The arguments are those of `gsub`.
///
/// ```ruby
/// "hello".sub("l", "L")  # => "heLlo"
/// ```
pub fn sub(this: &Str, args: &Args) -> Result<Str> {
    Ok(substitute(this, args, false)?.unwrap_or_else(|| this.copy()))
}

/// `String#sub!(pattern, replacement) -> self or nil`
/// `String#sub!(pattern) { |match| ... } -> self or nil`
///
/// Replaces the first match. It returns nil if there is none.
///
/// ```ruby
/// "hello".dup.sub!("z", "")  # => nil
/// ```
pub fn sub_in_place(this: &Str, args: &Args) -> Result {
    substitute_in_place(this, args, false)
}

/// `String#gsub(pattern, replacement) -> String`
/// `String#gsub(pattern) { |match| ... } -> String`
/// `String#gsub(pattern) -> Enumerator`
///
/// Returns a copy with every match of a string or Regexp replaced. In a replacement string, `\0` is the match, `\1` to
/// `\9` and `\k<name>` are groups, and `\\` is a backslash. A Hash gives the replacement for each matched text.
///
/// ```ruby
/// "2024-05".gsub(/(\d+)-(\d+)/, '\2/\1')    # => "05/2024"
/// "a b".gsub(/\w/) { |word| word.upcase }  # => "A B"
/// "cat".gsub(/[ct]/, "c" => "b", "t" => "d")  # => "bad"
/// ```
pub fn gsub(this: &Str, args: &Args) -> Result {
    if args.values.len() == 1 && args.block.is_none() {
        return enumerator_of_this_call(this, args, false);
    }
    Ok(substitute(this, args, true)?.unwrap_or_else(|| this.copy()).into())
}

/// `String#gsub!(pattern, replacement) -> self or nil`
/// `String#gsub!(pattern) { |match| ... } -> self or nil`
/// `String#gsub!(pattern) -> Enumerator`
///
/// Replaces every match, as `gsub` does. It returns nil if there is none.
///
/// ```ruby
/// "hello".dup.gsub!("l", "L")  # => "heLLo"
/// ```
pub fn gsub_in_place(this: &Str, args: &Args) -> Result {
    if args.values.len() == 1 && args.block.is_none() {
        return enumerator_of_this_call(this, args, false);
    }
    substitute_in_place(this, args, true)
}
