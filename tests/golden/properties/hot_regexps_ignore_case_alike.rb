# Ignoring case relates some characters to several, as ß to ss. A pattern must find the same before and after it has had some use.
RANDOM = Random.new(Integer(ENV.fetch("SEED", "1")))
LEAVES = %w[s s S f i l t k a ss st ffi é É я µ ÿ ß . \\w \\W \\b \\x73 [s] [a-t] [^s] [\\W] [[:alpha:]] (?<=ss) (?<!a) (?:s|f) (s) (?-i:s) ilta].freeze
REPEATS = ["", "", "", "", "*", "+", "?", "{2}"].freeze
LETTERS = %W[s S f F i I l t k a ss ILTA é É я Я μ Ÿ ſ \u212A İ ı \s].freeze
LIGATURES = %w[ß ẞ ﬀ ﬁ ﬂ ﬃ ﬅ ﬆ].freeze

def pick(list) = list.sample(random: RANDOM)

def part = pick(LEAVES).then { it.start_with?("(?<", '\b') ? it : it + pick(REPEATS) }

def text(letters) = Array.new(RANDOM.rand(10)) { pick(letters) }.join + "·"

def findings(regexp, texts) = texts.map { [regexp.match(it)&.byteoffset(0), it.rindex(regexp)] }

$VERBOSE = nil
differences = Integer(ENV.fetch("PATTERNS", "400")).times.filter_map do
  source = Array.new(RANDOM.rand(1..3)) { part }.join
  regexp = Regexp.new(source, Regexp::IGNORECASE) rescue next
  texts = Array.new(8) { text(LETTERS) } + Array.new(8) { text(LETTERS + LIGATURES) }
  cold = findings(regexp, texts)
  60.times { regexp.match?("é") }
  findings(regexp, texts).zip(cold, texts).find { |hot, expected| hot != expected }&.then { [regexp, *it] }
end
p differences
p Array.new(60) { "Die STRAẞE, die Straße, das ﬁlet".scan(/strasse|filet/i) }.uniq
