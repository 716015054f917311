//! Ranks entries by how well they answer some words.
//!
//! A word counts for more the rarer it is, and the nearer to the name it is found. A synonym or the start of a word
//! counts for less than the word itself. An entry is marked down for each word that it lacks.

use super::entries::{Entry, Name};
use super::words::Words;

const EVERYDAY: &str = include_str!("everyday.txt");

const MAX_MATCHES: usize = 15;
/// Unless it was asked for by name, a method is listed for only this many classes.
const MAX_NAMESAKES: usize = 2;
/// Matches that score less than this share of the best are left out.
const CUT_OFF: f32 = 0.1;

const SYNONYM: f32 = 0.8;
const PARTIAL: f32 = 0.5;
const MIN_PARTIAL: usize = 4;

const NAME: f32 = 3.0;
const PHRASE: f32 = 3.0;
const CLASS: f32 = 2.2;
const SUMMARY: f32 = 1.5;
const TEXT: f32 = 0.6;

#[rustfmt::skip]
const EVERYDAY_CLASSES: &[&str] =
    &["", "Array", "String", "Hash", "Integer", "Float", "Enumerable", "Kernel", "Comparable", "File", "Math", "Time"];

/// One word of a question.
struct Term {
    stem: String,
    synonyms: Vec<String>,
}

/// One name of an entry, with the terms that it can be found by.
struct Candidate<'a> {
    name: &'a Name,
    entry: &'a Entry,
    phrases: Vec<Vec<String>>,
    /// How well it has each term of the question.
    strengths: Vec<f32>,
}

impl Term {
    fn strength(&self, terms: &[String]) -> f32 {
        let of = |term: &String| match () {
            _ if *term == self.stem => 1.0,
            _ if self.synonyms.contains(term) => SYNONYM,
            _ if self.stem.len() >= MIN_PARTIAL && term.starts_with(&self.stem) => PARTIAL,
            _ => 0.0,
        };
        terms.iter().map(of).fold(0.0, f32::max)
    }
}

/// The best matches, each with the name that it matched by.
pub fn ranked<'a>(question: &str, entries: &'a [Entry]) -> Vec<(&'a Name, &'a Entry)> {
    let words = Words::new();
    let terms: Vec<Term> =
        words.terms(question).into_iter().map(|stem| Term { synonyms: words.synonyms(&stem), stem }).collect();
    let everyday: Vec<(&str, &str)> =
        EVERYDAY.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(": ")).collect();
    let candidates: Vec<Candidate> =
        entries.iter().flat_map(|entry| candidates(entry, &terms, &everyday, &words)).collect();
    let rarity = |index: usize| {
        let found = candidates.iter().filter(|candidate| candidate.strengths[index] > 0.0).count();
        (1.0 + candidates.len() as f32 / (found + 10) as f32).ln()
    };
    let rarities: Vec<f32> = (0..terms.len()).map(rarity).collect();
    let wanted = question.to_lowercase().replace(' ', "_");
    let mut scored: Vec<(f32, &Candidate)> =
        candidates.iter().map(|candidate| (candidate.score(&wanted, &terms, &rarities), candidate)).collect();
    scored.sort_by(|one, other| other.0.total_cmp(&one.0).then_with(|| one.1.name.class.cmp(&other.1.name.class)));
    let least = scored.first().map_or(0.0, |best| best.0 * CUT_OFF);
    let mut found: Vec<(&Name, &Entry)> = Vec::new();
    for (_, &Candidate { name, entry, .. }) in scored.into_iter().take_while(|&(score, _)| score > least) {
        // An entry that several classes share is listed for each of them, but not for each alias.
        let is_alias = found.iter().any(|(other, known)| std::ptr::eq(*known, entry) && other.class == name.class);
        let namesakes = found
            .iter()
            .filter(|(other, _)| other.member.trim_end_matches('!') == name.member.trim_end_matches('!'))
            .count();
        if !is_alias
            && found.len() < MAX_MATCHES
            && (namesakes < MAX_NAMESAKES || name.member.is_empty() || terms.len() < 2)
        {
            found.push((name, entry));
        }
    }
    found
}

fn candidates<'a>(entry: &'a Entry, terms: &[Term], everyday: &[(&str, &str)], words: &Words) -> Vec<Candidate<'a>> {
    let prose: Vec<&str> = entry.text.lines().filter(|line| !line.starts_with(' ')).collect();
    let (summary, text) = (words.terms(&entry.summary()), words.terms(&prose.join(" ")));
    let candidate = |name: &'a Name| {
        let whole = name.to_string();
        let is_core = entry.library.is_empty() && EVERYDAY_CLASSES.contains(&name.class.as_str());
        let listed =
            everyday.iter().filter(|(key, _)| *key == whole || (is_core && *key == name.member && name.mark != "."));
        let phrases: Vec<Vec<String>> =
            listed.flat_map(|(_, phrases)| phrases.split(';')).map(|phrase| words.terms(phrase)).collect();
        let class = words.terms(if name.class == "Enumerable" { "enumerable array hash" } else { &name.class });
        let (member, phrase_terms) = (words.terms(&name.member), phrases.concat());
        let fields = [(&member, NAME), (&phrase_terms, PHRASE), (&class, CLASS), (&summary, SUMMARY), (&text, TEXT)];
        let strength =
            |term: &Term| fields.iter().map(|(field, weight)| term.strength(field) * weight).fold(0.0, f32::max);
        Candidate { name, entry, strengths: terms.iter().map(strength).collect(), phrases }
    };
    entry.names.iter().map(candidate).collect()
}

impl Candidate<'_> {
    fn score(&self, wanted: &str, terms: &[Term], rarities: &[f32]) -> f32 {
        let total: f32 = rarities.iter().sum::<f32>().max(f32::EPSILON);
        let weighed = || self.strengths.iter().zip(rarities);
        let strength = weighed().map(|(strength, rarity)| strength * rarity).sum::<f32>() / total;
        let coverage =
            weighed().filter(|(strength, _)| **strength > 0.0).map(|(_, rarity)| rarity).sum::<f32>() / total;
        // A phrase that the question has whole is worth the share of the question that it makes up.
        let is_asked = |phrase: &&Vec<String>| {
            phrase.iter().all(|word| terms.iter().any(|term| term.strength(std::slice::from_ref(word)) >= SYNONYM))
        };
        let share = |phrase: &Vec<String>| {
            terms.iter().zip(rarities).map(|(term, rarity)| term.strength(phrase) * rarity).sum::<f32>() / total
        };
        let phrase = self.phrases.iter().filter(is_asked).map(share).fold(0.0, f32::max);
        let member = self.name.member.to_lowercase();
        let naming = match member.trim_end_matches(['?', '!', '=']) {
            _ if member == wanted || self.name.to_string().to_lowercase() == wanted => 10.0,
            bare if bare == wanted => 7.0,
            bare if bare.starts_with(wanted) => 2.0,
            bare if wanted.len() >= MIN_PARTIAL && bare.contains(wanted) => 1.0,
            _ => 0.0,
        };
        let familiarity = match () {
            _ if !self.phrases.is_empty() => 1.3,
            _ if !self.entry.library.is_empty() => 0.6,
            _ if EVERYDAY_CLASSES.contains(&self.name.class.as_str()) => 1.0,
            _ => 0.75,
        };
        (strength * coverage + PHRASE * phrase + naming) * familiarity
    }
}
