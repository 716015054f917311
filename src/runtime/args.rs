//! The arguments of a call.

use super::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Args<'a> {
    pub values: &'a [Value],
    /// Whether the last value is a hash of keywords. Such a hash is never empty.
    pub has_keywords: bool,
    pub block: Option<&'a Block>,
}

/// The keywords given to a native method.
#[derive(Clone, Copy, Default)]
pub struct Keywords<'a>(pub Option<&'a Hash>);

impl<'a> Args<'a> {
    #[inline]
    pub fn new(values: &'a [Value]) -> Args<'a> {
        Args { values, has_keywords: false, block: None }
    }

    #[inline]
    pub fn with_block(self, block: impl Into<Option<&'a Block>>) -> Args<'a> {
        Args { block: block.into(), ..self }
    }

    /// The arguments after the first `count`.
    pub fn skip(self, count: usize) -> Args<'a> {
        let values = self.values.get(count..).unwrap_or_default();
        Args { values, has_keywords: self.has_keywords && !values.is_empty(), ..self }
    }

    /// The positional arguments, and the keywords.
    #[inline]
    pub fn split(&self) -> (&'a [Value], Keywords<'a>) {
        match self.values {
            [positional @ .., last] if self.has_keywords => (positional, Keywords(last.cast())),
            values => (values, Keywords(None)),
        }
    }

    /// The arguments as one value, as a block with one parameter would see them through `each`: nil, the only one, or
    /// an array of several.
    #[inline]
    pub fn packed(&self) -> Value {
        match self.values {
            [] => NIL,
            [only] => only.clone(),
            several => Array::from(several).into(),
        }
    }

    /// A copy that can be stored, without the block.
    pub fn to_stored(self) -> StoredArgs {
        StoredArgs { values: self.values.to_vec(), has_keywords: self.has_keywords }
    }
}

/// Arguments that are kept for a later call.
#[derive(Clone, Default)]
pub struct StoredArgs {
    pub values: Vec<Value>,
    pub has_keywords: bool,
}

crate::object::trace_fields!(StoredArgs { values });

impl StoredArgs {
    pub fn as_args(&self) -> Args<'_> {
        Args { values: &self.values, has_keywords: self.has_keywords, block: None }
    }
}

impl Keywords<'_> {
    pub fn get(self, name: Sym) -> Option<Value> {
        self.0?.get_symbol(name)
    }

    /// The value of each of `names`, and an ArgumentError for any other keyword.
    pub fn only<const N: usize>(self, names: [&str; N]) -> Result<[Option<Value>; N]> {
        let mut values = [const { None }; N];
        let mut unknown = Vec::new();
        for (key, value) in self.0.into_iter().flat_map(Hash::iter) {
            match names.iter().position(|&name| key.as_symbol().is_some_and(|key| key == name)) {
                Some(index) => values[index] = Some(value),
                None => unknown.push(key),
            }
        }
        if unknown.is_empty() {
            return Ok(values);
        }
        Err(keyword_error("unknown", &unknown, names.into_iter().map(Sym::new).collect()))
    }
}

/// The error for keywords that are `unknown` or `missing`. It keeps the `accepted` ones, for reports to suggest.
#[cold]
pub fn keyword_error(problem: &str, keys: &[Value], accepted: Array) -> Unwind {
    let names = keys.iter().map(|key| key.inspect().map(|name| name.to_text())).collect::<Result<Vec<String>>>();
    let plural = if keys.len() == 1 { "" } else { "s" };
    let details = [(sym!("keywords"), keys.to_vec().into()), (sym!("accepted_keywords"), accepted.into())];
    match names {
        Ok(names) => {
            Builtin::ArgumentError.error_with(format!("{problem} keyword{plural}: {}", names.join(", ")), details)
        }
        Err(unwind) => unwind,
    }
}
