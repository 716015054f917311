words = (1..50_000).map { "w#{it}x" }
p Regexp.union(words).match("a w49999x")[0]
p Fiber.new { Regexp.new(words.join("|"), "i").match("a W49999X")[0] }.resume
p Regexp.new("#{"(" * 1000}a#{")" * 1000}").match("a").size
p Regexp.new("[ab]" * 20_000).match?("ab" * 10_000)
