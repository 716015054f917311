//! Describing the parameters of a method or block.

use crate::runtime::code::Code;
use crate::runtime::method::Method;
use crate::runtime::prelude::*;

/// A parameter's kind, as `parameters` names it, and its own name if it has one.
pub type Parameter = (&'static str, Option<Sym>);

/// The parameters of Ruby code. Unless it is `strict`, none of the positional ones is required.
pub fn of_code(code: &Code, strict: bool) -> Vec<Parameter> {
    let (signature, required) = (&code.signature, if strict { "req" } else { "opt" });
    let kinds = std::iter::repeat_n(required, signature.required)
        .chain(signature.optional.iter().map(|_| "opt"))
        .chain(signature.rest.then_some("rest"))
        .chain(std::iter::repeat_n(required, signature.post))
        .chain(signature.keywords.iter().map(|(_, default)| if default.is_some() { "key" } else { "keyreq" }))
        .chain(signature.keyword_rest.then_some("keyrest"));
    let mut list: Vec<Parameter> = kinds
        .zip(&code.locals)
        .map(|(kind, &name)| (kind, (!name.bytes().starts_with(b"%")).then_some(name)))
        .collect();
    // Required keywords are listed before optional ones.
    list[signature.first_keyword_slot()..].sort_by_key(|&(kind, _)| kind != "keyreq");
    list.extend(signature.refuses_keywords.then_some(("nokey", None)));
    list.extend(signature.ruby2_keywords.get().then_some(("keyrest", Some(sym!("**")))));
    list.extend(signature.block_slot.map(|slot| ("block", Some(code.locals[slot as usize]))));
    list
}

/// The nameless parameters of native code.
pub fn of_arity(arity: i64) -> Vec<Parameter> {
    let required = if arity < 0 { -arity - 1 } else { arity };
    std::iter::repeat_n(("req", None), required as usize).chain((arity < 0).then_some(("rest", None))).collect()
}

pub fn of_method(method: &Method) -> Vec<Parameter> {
    match method.code() {
        Some(code) => of_code(code, true),
        None if matches!(method.body, crate::runtime::method::Body::Writer(_))
            && method.owner.descends_from(&Builtin::Struct.module()) =>
        {
            vec![("req", Some(sym!("_")))]
        }
        None => of_arity(method.arity()),
    }
}

pub fn to_array(list: &[Parameter]) -> Array {
    list.iter().map(|&(kind, name)| [Sym::new(kind)].into_iter().chain(name).collect::<Array>()).collect()
}

/// The parameters as they would be written, with `...` for each default.
pub fn to_text(list: &[Parameter]) -> String {
    let written = |&(kind, name): &Parameter| {
        let name = name.map(|name| name.to_string()).filter(|name| !name.starts_with(['*', '&']));
        let (shown, bare) = (name.as_deref().unwrap_or("_"), name.as_deref().unwrap_or(""));
        match kind {
            "req" => shown.to_owned(),
            "opt" => format!("{shown}=..."),
            "keyreq" => format!("{shown}:"),
            "key" => format!("{shown}: ..."),
            "rest" => format!("*{bare}"),
            "keyrest" => format!("**{bare}"),
            "nokey" => "**nil".to_owned(),
            _ => format!("&{bare}"),
        }
    };
    list.iter().map(written).collect::<Vec<String>>().join(", ").replace("*, **, &", "...")
}
