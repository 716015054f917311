require "random/formatter"

p Random.new(1).alphanumeric(13)
p Random.new(1).alphanumeric(5, chars: %w[a b c])
