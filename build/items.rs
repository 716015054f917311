//! Finds the doc comments that declare something in a file of src/builtins or src/ext, and the functions after them.

use std::path::Path;

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, ExprLit, FnArg, Lit, Meta, Pat, Signature, Token};

use crate::declarations::{self, Declaration, Line};

/// A doc comment that declares something, with the function after it.
pub struct Item {
    pub place: String,
    /// The library that must be required first.
    pub feature: Option<String>,
    pub declarations: Vec<Declaration>,
    pub doc: String,
    pub function: Option<Function>,
    /// The function `peek_NAME` that stands beside it.
    pub peek: Option<Function>,
}

pub struct Function {
    pub path: String,
    /// Each parameter's name and type.
    pub parameters: Vec<(String, String)>,
    /// Whether it returns `Pure`.
    pub is_pure: bool,
}

/// A file's own comment and its public functions. Bodies are skipped, which keeps the build quick.
pub struct Outline {
    comment: Vec<String>,
    functions: Vec<(Vec<String>, Signature)>,
}

impl Parse for Outline {
    fn parse(input: ParseStream) -> syn::Result<Outline> {
        let comment = doc_lines(&input.call(Attribute::parse_inner)?);
        let mut functions = Vec::new();
        while !input.is_empty() {
            let attributes = input.call(Attribute::parse_outer)?;
            if input.peek(Token![pub]) && input.peek2(Token![fn]) {
                input.parse::<Token![pub]>()?;
                functions.push((doc_lines(&attributes), input.parse()?));
            }
            input.parse::<TokenTree>()?;
        }
        Ok(Outline { comment, functions })
    }
}

impl Outline {
    /// The function with this name, unless it declares something itself.
    fn find(&self, name: &str) -> Option<&Signature> {
        let declares = |doc: &[String]| doc.iter().any(|line| matches!(declarations::read(line), Line::Declares(_)));
        let found = self.functions.iter().find(|(doc, signature)| signature.ident == name && !declares(doc));
        found.map(|(_, signature)| signature)
    }
}

fn doc_lines(attributes: &[Attribute]) -> Vec<String> {
    let line = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    };
    attributes.iter().filter_map(line).map(|text| text.strip_prefix(' ').unwrap_or(&text).to_owned()).collect()
}

pub fn scan(path: &Path, source: &str, outline: Outline) -> Result<Vec<Item>, String> {
    let stem = path.with_extension("");
    let modules: Vec<_> = stem.iter().skip(1).map(|part| part.to_string_lossy()).filter(|part| part != "mod").collect();
    let feature = modules.get(1).filter(|_| modules[0] == "ext").map(|name| name.to_string());

    // One `//!` comment can declare several classes, each after the prose of the one before.
    let opens_class = |line: &str| line.starts_with("`class ") || line.starts_with("`module ");
    let classes = outline.comment.chunk_by(|before, line| !(before.is_empty() && opens_class(line)));
    let functions = outline.functions.iter().map(|(doc, signature)| (doc.as_slice(), Some(signature)));

    let mut unclaimed = declaring_lines(path, source)?;
    let mut items = Vec::new();
    for (doc, signature) in classes.map(|doc| (doc, None)).chain(functions) {
        let mut declarations = Vec::new();
        let mut place = None;
        for line in doc {
            let Line::Declares(found) = declarations::read(line) else { break };
            if let Some(index) = unclaimed.iter().position(|(_, text)| text == line) {
                place.get_or_insert(unclaimed.remove(index).0);
            }
            for declaration in found {
                if !declarations.contains(&declaration) {
                    declarations.push(declaration);
                }
            }
        }
        if !declarations.is_empty() {
            let place = place.unwrap_or_else(|| path.display().to_string());
            let peek = signature.and_then(|signature| outline.find(&format!("peek_{}", signature.ident)));
            let [function, peek] = [signature, peek].map(|found| Some(function(&modules.join("::"), found?)));
            items.push(Item { place, feature: feature.clone(), declarations, doc: doc.join("\n"), function, peek });
        }
    }
    match unclaimed.first() {
        Some((place, line)) => Err(format!(
            "{place}: this declares nothing, as it does not open the `///` comment of a `pub fn` at the top of the file: {line}"
        )),
        None => Ok(items),
    }
}

/// The place and text of each line of any comment that reads as a declaration, outside the examples.
fn declaring_lines<'a>(path: &Path, source: &'a str) -> Result<Vec<(String, &'a str)>, String> {
    let mut lines = Vec::new();
    let mut is_example = false;
    for (number, line) in (1..).zip(source.lines()) {
        let Some(comment) = line.trim_start().strip_prefix("//") else {
            is_example = false;
            continue;
        };
        let text = comment.trim_start_matches(['/', '!']);
        let text = text.strip_prefix(' ').unwrap_or(text);
        is_example ^= text.starts_with("```");
        if is_example {
            continue;
        }
        match declarations::read(text) {
            Line::Declares(_) => lines.push((format!("{}:{number}", path.display()), text)),
            Line::NearMiss(fault) => return Err(format!("{}:{number}: {fault}: {text}", path.display())),
            Line::Prose => {}
        }
    }
    Ok(lines)
}

fn function(module: &str, signature: &Signature) -> Function {
    let parameter = |argument: &FnArg| {
        let FnArg::Typed(typed) = argument else { return None };
        let name = if let Pat::Ident(pattern) = &*typed.pat { pattern.ident.to_string() } else { String::new() };
        Some((name, without_lifetimes(&typed.ty.to_token_stream().to_string())))
    };
    let parameters = signature.inputs.iter().filter_map(parameter).collect();
    let is_pure = signature.output.to_token_stream().to_string().starts_with("-> Pure <");
    Function { path: format!("crate::{module}::{}", signature.ident), parameters, is_pure }
}

/// Turns the tokens `& 'a Block < '_ >` into `&Block`.
fn without_lifetimes(tokens: &str) -> String {
    tokens.split(' ').filter(|token| !token.starts_with('\'')).collect::<String>().replace("<>", "")
}
