text = "ab" * 3_000_000
p text.match?(/\A(?:a|b)*\z/)
p text.match(/\A(?:a(b))*\z/).offset(1)
p "#{text}c".match(/\A(.*?)c/)[1].size
