//! Mistakes that come from other languages, and from text that was pasted from a document.

/// Words from other languages, and the words that Ruby has in their place.
const SPELLINGS: &[(&[&str], &str)] = &[
    (&["elif", "elseif"], "elsif"),
    (&["null", "None", "NULL", "Nil", "NIL", "undefined"], "nil"),
    (&["True", "TRUE"], "true"),
    (&["False", "FALSE"], "false"),
    (&["this"], "self"),
    (&["continue"], "next"),
    (&["println", "echo", "put", "Puts"], "puts"),
    (&["Print"], "print"),
];

/// Names from other languages that have no word of their own in Ruby, and what to do.
const WORDS: &[(&[&str], &str)] = &[
    (&["function", "func", "fn"], "a method is defined with `def name(arguments)` and closed with `end`"),
    (&["var", "let", "const"], "a variable needs no declaration: `name = value` makes it"),
    (&["int", "float"], "text becomes a number with `.to_i` or `.to_f`, and a variable needs no type"),
    (&["console"], "`puts` prints a line"),
    (&["input"], "`gets.chomp` reads a line; show a prompt first with `print`"),
    (&["import"], "a library is loaded with `require \"name\"`"),
    (&["switch"], "Ruby's switch is `case value`, with a `when` for each branch"),
    (&["try", "except", "finally"], "errors are handled with `begin`, `rescue`, `ensure` and `end`"),
    (&["len"], "the length of a string or list is `value.length`"),
    (&["str"], "a value becomes a string with `value.to_s`"),
    (&["range"], "a range is written `0...10`, and `10.times` counts to ten"),
    (&["pass"], "an empty body needs no placeholder"),
    (&["new"], "an object is made with `ClassName.new`"),
    (&["sqrt"], "this belongs to Math: `Math.sqrt(number)`"),
    (&["random"], "`rand(1..6)` gives a random number"),
];

/// The methods that give nil when they have nothing to change.
#[rustfmt::skip]
pub const NIL_WHEN_UNCHANGED: &[&str] = &[
    "reject!", "select!", "filter!", "uniq!", "compact!", "flatten!", "sub!", "gsub!", "strip!", "lstrip!", "rstrip!",
    "chomp!", "squeeze!", "upcase!", "downcase!", "capitalize!", "swapcase!", "tr!", "delete!",
];

/// Methods from other languages, and their Ruby names.
const METHODS: &[(&[&str], &str)] = &[
    (&["len"], "length"),
    (&["toString", "to_string"], "to_s"),
    (&["forEach", "foreach"], "each"),
    (&["contains", "contains?", "includes", "includes?"], "include?"),
    (&["indexOf", "index_of"], "index"),
    (&["upper", "toUpperCase", "uppercase"], "upcase"),
    (&["lower", "toLowerCase", "lowercase"], "downcase"),
    (&["trim"], "strip"),
    (&["startswith", "startsWith", "starts_with?"], "start_with?"),
    (&["endswith", "endsWith", "ends_with?"], "end_with?"),
    (&["add"], "push"),
    (&["remove"], "delete"),
    (&["items"], "each_pair"),
    (&["get"], "fetch"),
    (&["exists?"], "exist?"),
    (&["to_int", "to_integer", "toInt"], "to_i"),
    (&["to_float"], "to_f"),
    (&["to_array", "to_list"], "to_a"),
    (&["has_key", "hasKey", "containsKey"], "key?"),
    (&["isEmpty", "is_empty", "is_empty?"], "empty?"),
    (&["substring", "substr"], "slice"),
    (&["sorted"], "sort"),
    (&["unique", "distinct"], "uniq"),
];

pub const CURLY_QUOTES: [char; 4] = ['“', '”', '‘', '’'];

/// Advice about a bare name or constant that Ruby does not know.
pub fn about_word(word: &str) -> Option<String> {
    about_characters(word)
        .or_else(|| WORDS.iter().find(|(words, _)| words.contains(&word)).map(|(_, advice)| (*advice).to_owned()))
}

/// The Ruby spelling of a word from another language.
pub fn ruby_word(word: &str) -> Option<&'static str> {
    SPELLINGS.iter().find(|(words, _)| words.contains(&word)).map(|&(_, ruby)| ruby)
}

/// The Ruby name of a method from another language.
pub fn ruby_method(name: &str) -> Option<&'static str> {
    METHODS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, ruby)| ruby)
}

/// The ASCII that a character from a document stands for.
pub fn plain_character(character: char) -> Option<&'static str> {
    Some(match character {
        '“' | '”' => "\"",
        '‘' | '’' => "'",
        '\u{a0}' | '\u{202f}' | '\u{3000}' => " ",
        '\u{200b}' | '\u{feff}' => "",
        '–' | '—' | '−' => "-",
        _ => return None,
    })
}

/// Advice about characters that look like Ruby's punctuation and are not.
pub fn about_characters(text: &str) -> Option<String> {
    let advice = text.chars().find_map(|character| match character {
        _ if CURLY_QUOTES.contains(&character) => {
            Some(format!("{character} is a curly quote; Ruby needs the straight ones, \" and '"))
        }
        '\u{a0}' | '\u{202f}' | '\u{3000}' => Some(format!(
            "this line has a non-breaking or wide space (U+{:04X}); replace it with a plain one",
            character as u32
        )),
        '\u{200b}' | '\u{feff}' => {
            Some(format!("this line has an invisible character (U+{:04X}); delete it", character as u32))
        }
        '–' | '—' | '−' => Some(format!("{character} is a dash; Ruby's minus sign is -")),
        _ => None,
    });
    advice.map(|advice| format!("{advice} (it often comes with text pasted from a document)"))
}

/// Whether a method's name looks like an attempt at `initialize`.
pub fn is_meant_as_initialize(name: &str) -> bool {
    let is_word = ["initialized", "initializer", "initializes", "reinitialize", "_initialize"].contains(&name);
    let is_close = strsim::osa_distance(&name.to_lowercase(), "initialize") <= 2 && !name.ends_with(['?', '!', '=']);
    name != "initialize" && !is_word && (is_close || ["__init__", "constructor", "init"].contains(&name))
}
