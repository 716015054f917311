//! `rbsub --doc`.

mod support;

use support::run;

const DOCUMENTATION: &str = include_str!(concat!(env!("OUT_DIR"), "/documentation.txt"));

fn page(topic: &str) -> String {
    run(&["--doc", topic], "").output()
}

#[test]
fn shows_a_method_with_its_examples() {
    let text = page("Array#bsearch");
    assert!(text.starts_with("Array#bsearch") && text.contains("# =>"), "{text}");
    assert!(page("Array.new").starts_with("Array.new"));
    assert!(page("Array#each_slice").contains("Array has this from Enumerable."));
    assert!(page("FileUtils.mkdir_p").contains("require \"fileutils\""));
}

#[test]
fn shows_classes() {
    let text = page("Array");
    assert!(["Ancestors", "Enumerable", "Instance methods", "rotate"].iter().all(|part| text.contains(part)), "{text}");
    assert!(run(&["--doc"], "").output().contains("      Numeric\n        Complex\n"));
}

#[test]
fn searches_names_and_text() {
    assert!(page("minmax").starts_with("Array#minmax\n"));
    let text = page("binary search");
    assert!(text.contains("Array#bsearch\n") && text.contains("Range#bsearch\n"), "{text}");
}

#[test]
fn suggests_a_near_miss() {
    let outcome = run(&["--doc", "Array#bserch"], "");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.stderr.contains("Did you mean Array#bsearch?"), "{}", outcome.stderr);
}

#[test]
fn every_public_method_of_the_value_classes_has_an_example() {
    let listing = r##"
        [Array, Hash, Range, Integer, Float, String, Symbol, Enumerable, Comparable, Rational, Complex].each do |mod|
          puts mod.public_instance_methods(false).map { "#{mod}##{it}" }, mod.singleton_methods(false).map { "#{mod}.#{it}" }
        end"##;
    let signatures = DOCUMENTATION.split('\x0c').filter(|entry| entry.contains("```ruby")).flat_map(str::lines);
    let documented: Vec<&str> =
        signatures.filter_map(|line| line.strip_prefix('`')?.split(['(', ' ', '`']).next()).collect();
    let methods = run(&["-e", listing], "").output();
    assert!(methods.lines().count() > 500);
    assert_eq!(methods.lines().filter(|method| !documented.contains(method)).collect::<Vec<&str>>(), [""; 0]);
}

/// The questions of one kind that have no right entry among the first five, and how many were asked.
fn unanswered(kind: &str) -> (Vec<&'static str>, usize) {
    let rows =
        include_str!("support/questions.tsv").lines().filter_map(|row| row.strip_prefix(kind)?.trim().split_once('\t'));
    let rows: Vec<(&str, &str)> = rows.collect();
    let is_missed = |(question, answers): &&(&str, &str)| {
        let text = run(&["--doc", question], "").stdout;
        let mut found = text.lines().filter(|line| !line.starts_with(' ') && !line.is_empty()).take(5);
        !found.any(|name| answers.split(' ').any(|answer| name.rsplit(['#', '.']).next() == Some(answer)))
    };
    (rows.iter().filter(is_missed).map(|(question, _)| *question).collect(), rows.len())
}

#[test]
fn answers_a_learners_words() {
    assert_eq!(unanswered("tuned"), (Vec::new(), 40));
    let (missed, asked) = unanswered("aside");
    println!("{} of the {asked} questions that were kept aside are answered", asked - missed.len());
    assert!(missed.len() * 100 <= asked * 15, "{missed:?}");
}

#[test]
fn has_pages_on_the_language() {
    for topic in ["while", "case", "yield", "||=", "&.", "blocks", "regexp syntax", "format codes", "strftime codes"] {
        let text = page(topic);
        assert!(text.starts_with(topic) && text.contains("# =>"), "{text}");
    }
}

#[test]
fn shows_constants() {
    assert!(page("Math::PI").starts_with("Math::PI -> Float"));
    assert!(page("Float").contains("INFINITY"));
}

#[test]
fn a_file_is_opened_by_its_path() {
    assert!(page("File.open").starts_with("File.open(path"));
    assert!(page("File.new").starts_with("File.new(path"));
}
