patterns = [/b+/, /(a)(x)?b/, /\bé/, /^a/, /\Aa/, /$/, /(?<=a)b/, /z/, /\Gb/, //]
["abb ab\nab", "abé éb\naéab"].product(patterns) do |text, pattern|
  rounds = Array.new(20) { (0..text.size).map { |start| [text.rindex(pattern, start), *$~&.to_a] } }
  p rounds.uniq
end
