# A first branch that fails in a great many ways makes a search go over to the second engine.
DETOUR = "(?:~?|~?){16}~"
RANDOM = Random.new(Integer(ENV.fetch("SEED", 1)))

def pick(choices) = choices.sample(random: RANDOM)

def atom(depth)
  return pick(%w[a b c é . \\w \\s [ab] [^a] [[:upper:]] \\x61 \\R]) if depth.zero? || RANDOM.rand(3).positive?

  "(#{pick(["", "", "?:", "?>", "?i:", "?m:"])}#{pattern(depth - 1)})"
end

def piece(depth)
  case RANDOM.rand(12)
  when 0 then pick(%w[^ $ \\b \\B \\A \\z \\Z (?<=a) (?<!b|cé) (?i)])
  when 1 then "(?#{pick(%w[= !])}#{atom(0)}#{atom(0)}*)"
  else atom(depth) + pick(["", "", "", "*", "+", "?", "*?", "+?", "??", "*+", "{2}", "{1,2}", "{,2}?"])
  end
end

def pattern(depth) = Array.new(RANDOM.rand(1..2)) { Array.new(RANDOM.rand(1..3)) { piece(depth) }.join }.join("|")

$VERBOSE = nil
outcomes = Array.new(Integer(ENV.fetch("COUNT", 300))) do
  source = pattern(2)
  text = Array.new(RANDOM.rand(8)) { pick(["a", "a", "b", "c", "A", "é", " ", "\n"]) }.join
  direct, detoured = [source, "#{DETOUR}|(?:#{source})"].map { Regexp.new(it).match(text)&.offset(0) }
  puts "/#{source}/ on #{text.inspect}: #{direct} and #{detoured}" if direct != detoured
  direct.nil?
end
p outcomes.uniq.size
