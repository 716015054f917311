//! Writes the static tables of the native library, and the glue that calls each typed function from Ruby.

use std::collections::{BTreeMap, HashSet};

use crate::declarations::Declaration;
use crate::items::{Function, Item};

pub struct Tables<'a> {
    items: &'a [Item],
    classes: Vec<&'a str>,
}

/// The name of a class's variant in `Builtin`.
fn variant(path: &str) -> String {
    path.replace("::", "")
}

impl<'a> Tables<'a> {
    pub fn new(items: &'a [Item]) -> Result<Tables<'a>, String> {
        let mut tables = Tables { items, classes: Vec::new() };
        for (item, declaration) in tables.declarations() {
            if let Declaration::Class { path, .. } = declaration {
                if tables.classes.contains(&path.as_str()) {
                    return Err(format!("{}: {path} is declared twice", item.place));
                }
                tables.classes.push(path);
            }
        }
        Ok(tables)
    }

    fn declarations(&self) -> impl Iterator<Item = (&'a Item, &'a Declaration)> + use<'a> {
        self.items.iter().flat_map(|item| item.declarations.iter().map(move |declaration| (item, declaration)))
    }

    fn builtin(&self, item: &Item, path: &str) -> Result<String, String> {
        let known = self.classes.contains(&path).then(|| format!("Builtin::{}", variant(path)));
        known.ok_or(format!("{}: no doc comment declares the class {path}", item.place))
    }

    pub fn names(&self) -> String {
        let variants: String = self.classes.iter().map(|path| format!("    {},\n", variant(path))).collect();
        format!(
            "/// A class or module that is declared in Rust.\n#[allow(clippy::upper_case_acronyms, non_camel_case_types)]\n\
             #[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum Builtin {{\n{variants}}}\n\n\
             impl Builtin {{\n    pub const COUNT: usize = {};\n}}\n",
            self.classes.len()
        )
    }

    /// Every doc comment, each after a form feed and a line with the library that it needs.
    pub fn documentation(&self) -> String {
        let entry =
            |item: &Item| format!("\x0c{}\n{}\n", item.feature.as_deref().unwrap_or_default(), item.doc.trim_end());
        self.items.iter().map(entry).collect()
    }

    pub fn library(&self) -> Result<String, String> {
        let (mut classes, mut constants, mut glue) = (String::new(), String::new(), String::new());
        let mut groups: BTreeMap<String, String> = BTreeMap::new();
        let mut globals: BTreeMap<&str, [Option<String>; 2]> = BTreeMap::new();
        let (mut methods, mut glued) = (HashSet::new(), HashSet::new());
        for (item, declaration) in self.declarations() {
            let feature = format!("{:?}", item.feature);
            let function = item.function.as_ref().ok_or_else(|| format!("{}: this needs a function", item.place));
            match declaration {
                Declaration::Class { path, superclass, is_module } => {
                    let (outer, name) = path.rsplit_once("::").unwrap_or(("Object", path));
                    let superclass = superclass.as_ref().map(|path| self.builtin(item, path)).transpose()?;
                    classes += &format!(
                        "NativeClass {{ id: {}, name: {name:?}, outer: {}, superclass: {}, is_module: {is_module}, \
                         feature: {feature}, setup: {} }},\n",
                        self.builtin(item, path)?,
                        self.builtin(item, outer)?,
                        option(superclass),
                        option(function.ok().map(|function| function.path.clone()))
                    );
                }
                Declaration::Method { class, name, is_singleton, visibility } => {
                    if !methods.insert((class, name, is_singleton, &item.feature)) {
                        return Err(format!("{}: {class} already has a method {name}", item.place));
                    }
                    let function = function?;
                    let (call, (body, arity)) = (function.path.replace("::", "__"), call_glue(function));
                    let query = item.peek.as_ref().or(function.is_pure.then_some(function));
                    let shortcut = option(query.map(|_| format!("lend_answer::<{call}__query>")));
                    if glued.insert(call.clone()) {
                        glue.extend(query.map(|query| query_glue(&format!("{call}__query"), query)));
                        glue += &format!("fn {call}(this: &Value, args: &Args) -> Result {{\n{body}\n}}\n");
                    }
                    let group = format!(
                        "class: {}, is_singleton: {is_singleton}, feature: {feature}",
                        self.builtin(item, class)?
                    );
                    *groups.entry(group).or_default() += &format!(
                        "NativeMethod {{ name: {name:?}, call: {call}, shortcut: {shortcut}, arity: {arity}, \
                         visibility: Visibility::{visibility} }},\n"
                    );
                }
                Declaration::Constant { owner, name } => {
                    constants += &format!(
                        "NativeConstant {{ owner: {}, name: {name:?}, feature: {feature}, value: || {}().into_result() }},\n",
                        self.builtin(item, owner)?,
                        function?.path
                    );
                }
                Declaration::GlobalReader(name) => {
                    globals.entry(name).or_default()[0] = Some(format!("|| {}().into_result()", function?.path));
                }
                Declaration::GlobalWriter(name) => {
                    let write = format!("|value| {}(FromValue::from_value(value)?).into_result()", function?.path);
                    globals.entry(name).or_default()[1] = Some(write);
                }
            }
        }
        let groups: String =
            groups.iter().map(|(group, list)| format!("MethodGroup {{ {group}, methods: &[\n{list}] }},\n")).collect();
        let global = |(name, [get, set]): (&str, [Option<String>; 2])| {
            let get = get.ok_or(format!("{name} has a writer but no reader"))?;
            Ok(format!("NativeGlobal {{ name: {name:?}, get: {get}, set: {} }},\n", option(set)))
        };
        let globals = globals.into_iter().map(global).collect::<Result<String, String>>()?;
        Ok(format!(
            "pub static CLASSES: &[NativeClass] = &[\n{classes}];\npub static METHODS: &[MethodGroup] = &[\n{groups}];\n\
             pub static CONSTANTS: &[NativeConstant] = &[\n{constants}];\npub static GLOBALS: &[NativeGlobal] = &[\n{globals}];\n{glue}"
        ))
    }
}

fn option(code: Option<String>) -> String {
    code.map_or("None".to_owned(), |code| format!("Some({code})"))
}

/// A type that implements `Query` by calling `function`, if the arguments are exactly what it takes.
fn query_glue(name: &str, function: &Function) -> String {
    let names: Vec<&str> = function.parameters.iter().map(|(name, _)| name.as_str()).collect();
    let values = names.strip_prefix(&["this"]).unwrap_or(&names).join(", ");
    let arguments: String = names.iter().map(|name| format!("Exact::exact({name})?, ")).collect();
    format!(
        "struct {name};\nimpl Query for {name} {{\n#[inline(always)]\n\
         fn answer(this: &Value, values: &[Value]) -> Option<Value> {{\n\
         let [{values}] = values else {{ return None }};\nSome({}({arguments}){}.into())\n}}\n}}\n",
        function.path,
        if function.is_pure { "" } else { "?" }
    )
}

/// The code that checks and converts arguments for `function` and calls it, and the method's arity.
fn call_glue(function: &Function) -> (String, i32) {
    let (mut required, mut optional, mut has_rest, mut has_keywords) = (0, 0, false, false);
    let (mut block_check, mut arguments) = (String::new(), Vec::new());
    for (position, (name, kind)) in function.parameters.iter().enumerate() {
        let index = required + optional;
        arguments.push(match kind.as_str() {
            _ if position == 0 && name == "this" => "FromValue::from_value(this)?".to_owned(),
            "Option<&Block>" => "args.block".to_owned(),
            "&Block" | "&Each" | "&UnsizedEach" => {
                let otherwise = match kind.as_str() {
                    "&Block" => "Err(no_block_error())".to_owned(),
                    kind => format!("enumerator_of_this_call(this, args, {})", kind == "&Each"),
                };
                block_check = format!("let Some(block) = args.block else {{ return {otherwise} }};");
                "block".to_owned()
            }
            "Keywords" => {
                has_keywords = true;
                "keywords".to_owned()
            }
            "&[Value]" | "&Args" => {
                has_rest = true;
                if kind == "&Args" {
                    format!("&args.skip({index})")
                } else {
                    format!("values.get({index}..).unwrap_or_default()")
                }
            }
            kind if kind.starts_with("Option<") || kind.starts_with("Maybe<") => {
                optional += 1;
                format!("{}(values.get({index}))?", if kind.starts_with("Option<") { "optional" } else { "maybe" })
            }
            _ => {
                required += 1;
                format!("FromValue::from_value(&values[{index}])?")
            }
        });
    }
    let max = (!has_rest).then_some(required + optional);
    let split = if has_keywords { "let (values, keywords) = args.split();" } else { "let values = args.values;" };
    let call = format!("{}({}).into_result()", function.path, arguments.join(", "));
    let arity = if has_rest || has_keywords || optional > 0 { -1 } else { required };
    (format!("{split} check_count(values, {required}, {max:?})?; {block_check}\n{call}"), arity)
}
