//! What `ls` shows.

use crate::builtins::module::constants::constants;
use crate::builtins::module::listing::method_names;
use crate::doc;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;

pub fn list(title: &str, names: Vec<Sym>) -> String {
    let mut names: Vec<String> = names.iter().map(Sym::to_string).collect();
    names.sort();
    if names.is_empty() {
        String::new()
    } else {
        format!("{title}:\n{}", doc::wrap(names.iter().map(String::as_str), "  ", "  "))
    }
}

/// All that an object has beyond what every object has.
pub fn members(object: &Value) -> String {
    let is_public = |visibility: Visibility| visibility == Visibility::Public;
    let mut text = list("instance variables", object.visible_ivars().into_iter().map(|(name, _)| name).collect());
    if let Some(module) = object.cast::<Module>() {
        text += &list("constants", constants(module, Some(false)));
        text += &list(&format!("methods of {module} instances"), method_names(std::slice::from_ref(module), is_public));
    }
    let is_common =
        |module: &Module| module.is(Builtin::Object) || module.is(Builtin::Class) || module.is(Builtin::Module);
    for ancestor in object.dispatch_class().ancestors().into_iter().take_while(|module| !is_common(module)) {
        let title =
            if ancestor.is_singleton() { "singleton methods".to_owned() } else { format!("{ancestor} methods") };
        text += &list(&title, method_names(&[ancestor], is_public));
    }
    text
}
