//! Reduces English to terms that can be compared.

use rust_stemmers::{Algorithm, Stemmer};

#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "a", "an", "the", "how", "do", "does", "i", "to", "of", "in", "is", "it", "its", "my", "can", "ruby", "what", "this",
    "that", "and", "or", "from", "into", "with", "on", "if", "whether", "for", "be", "are", "you", "s", "something", "as",
];

/// Words that learners use for one another. The documentation's own word is among them.
const SYNONYMS: &[&[&str]] = &[
    &["array", "list"],
    &["hash", "dictionary", "dict", "hashmap"],
    &["string", "text", "sentence", "word", "str"],
    &["element", "item", "entry", "thing"],
    &["character", "letter", "char"],
    &["number", "integer", "int", "numeric"],
    &["float", "decimal", "double"],
    &["remove", "delete", "erase", "drop", "discard", "eliminate"],
    &["add", "append", "insert", "put"],
    &["convert", "turn", "change", "cast"],
    &["largest", "biggest", "greatest", "highest", "maximum"],
    &["smallest", "lowest", "least", "minimum"],
    &["check", "test", "see", "tell"],
    &["contain", "include", "has", "have"],
    &["find", "search", "locate", "look"],
    &["make", "create", "build", "generate", "new"],
    &["combine", "merge", "join", "concatenate"],
    &["split", "break", "divide", "separate", "cut"],
    &["write", "save", "store"],
    &["read", "load"],
    &["print", "show", "display", "output"],
    &["directory", "folder", "dir"],
    &["method", "function", "procedure"],
    &["error", "exception"],
    &["regexp", "regex", "pattern"],
    &["loop", "iterate", "repeat"],
    &["index", "position", "place"],
    &["start", "begin"],
    &["nil", "null", "none"],
    &["whitespace", "space", "blank"],
    &["duplicate", "repeated"],
    &["sort", "order", "arrange"],
    &["each", "every", "all"],
];

pub struct Words(Stemmer);

impl Words {
    pub fn new() -> Words {
        Words(Stemmer::create(Algorithm::English))
    }

    /// The stems of the words in `text` that carry meaning.
    pub fn terms(&self, text: &str) -> Vec<String> {
        let text = text.to_lowercase();
        let words = text.split(|character: char| !character.is_alphanumeric());
        words
            .filter(|word| !word.is_empty() && !FILLERS.contains(word))
            .map(|word| self.0.stem(word).into_owned())
            .collect()
    }

    pub fn synonyms(&self, term: &str) -> Vec<String> {
        let stems = |group: &&[&str]| group.iter().map(|word| self.0.stem(word).into_owned()).collect::<Vec<String>>();
        SYNONYMS.iter().map(stems).filter(|group| group.iter().any(|stem| stem == term)).flatten().collect()
    }
}
