# A pattern moves to another engine once it has had some use. Seeded patterns must find the same matches before and after.
require "strscan"

RANDOM = Random.new(Integer(ENV.fetch("SEED", "1")))
LEAVES = ["a", "a", "b", "c", "A", " ", ".", '\n', '\.', '\w', '\W', '\s', '\d', "[ab]", "[^a]", "[[:alpha:]]", "é", "ab"].freeze
ASSERTIONS = ["^", "$", '\A', '\z', '\Z', '\b', '\B', '\G', "(?<=a)", "(?<!b)", "(?<=ab|é)"].freeze
REPEATS = ["*", "+", "?", "*?", "+?", "??", "*+", "++", "{2}", "{1,3}", "{,2}?", "{2,}"].freeze
GROUPS = ["(", "(", "(?:", "(?:", "(?>", "(?=", "(?!", "(?i:", "(?m:"].freeze
LETTERS = ["a", "a", "a", "b", "b", "c", "A", " ", "\n", ".", "1"].freeze

def pick(list) = list.sample(random: RANDOM)

def part(depth)
  return pick(ASSERTIONS) if RANDOM.rand(8).zero?

  atom = depth.positive? && RANDOM.rand(3).zero? ? "#{pick(GROUPS)}#{choice(depth - 1)})" : pick(LEAVES)
  RANDOM.rand(5) < 2 ? atom + pick(REPEATS) : atom
end

def choice(depth) = Array.new(pick([1, 1, 2, 3])) { Array.new(RANDOM.rand(1..4)) { part(depth) }.join }.join("|")

def text(letters) = Array.new(RANDOM.rand(12)) { pick(letters) }.join

def findings(regexp, texts)
  texts.map do |text|
    scanner = StringScanner.new(text)
    scanner.getch
    matches = [regexp.match(text), regexp.match(text, 2)].map { |match| match&.then { (0...it.size).map { |group| match.byteoffset(group) } } }
    [matches, regexp.match?(text), scanner.check(regexp), scanner.captures]
  end
end

$VERBOSE = nil
differences = Integer(ENV.fetch("PATTERNS", "300")).times.filter_map do
  regexp = Regexp.new(choice(2))
  texts = Array.new(5) { text(LETTERS) } + Array.new(3) { text(LETTERS + %w[é ß]) }
  cold = findings(regexp, texts)
  60.times { regexp.match?("") }
  findings(regexp, texts).zip(cold, texts).find { |hot, expected| hot != expected }&.then { [regexp, *it] }
end
p differences
