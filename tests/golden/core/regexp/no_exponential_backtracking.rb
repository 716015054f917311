p ("a" * 30 + "@").match?(/\A([a-z0-9]+[._-]?)+@[a-z]+\.com\z/)
p "the quick brown fox jumps over the lazy dog again and again!".match?(/^(\w+\s?)*$/)
p ("a1 " * 40 + "!").match?(/^(?=.*\d)(?!.*#)(\w+\s?)*$/)
p ("é" * 60 + "!").match?(/\A(?=(?:\p{L}+)+\z)/)
p ("a" * 60 + "c ab").match(/(a|aa)+(b)/).to_a
p ("a" * 60 + "c ab").rindex(/(?:a*)*c/)
p (" " * 200_000 + "x").sub(/(?:\s|_)+$/, "").size
p ("a" * 40).encode("UTF-16LE").match?(Regexp.new("^(a+)+b".encode("UTF-16LE")))
