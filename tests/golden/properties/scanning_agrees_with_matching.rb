# A pattern that a scanner has used often is first checked against one character. That must refuse no real match.
require "strscan"

PIECES = ["a", "B", "[a-c]", "[^a]", "\\d", "\\w", "\\s", ".", "\\.", "é", "\\p{Lu}", "(?i:b)", "(?=a)", "(?!b)", "(?<=a)", "\\b", "^", "$",
          "(a|)", "(b)\\1", "\\R", "ß", "(?m:.)"].freeze
REPEATS = ["", "", "", "?", "*", "+", "{0}", "{2}", "*?"].freeze
TEXT = "ab Ba.1\ncé_ssA bb\r\n"
$VERBOSE = nil
random = Random.new(1)

differences = 400.times.count do
  branches = Array.new(random.rand(1..2)) { Array.new(random.rand(1..3)) { "(?:#{PIECES.sample(random:)})#{REPEATS.sample(random:)}" }.join }
  pattern = Regexp.new(branches.join("|"), [0, 0, Regexp::IGNORECASE].sample(random:))
  scanner = StringScanner.new(TEXT, fixed_anchor: true)
  rounds = Array.new(8) { scanner.reset && Array.new(TEXT.size) { scanner.check(pattern).tap { scanner.getch } } }
  rounds.first != rounds.last
end
p differences
