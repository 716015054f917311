require "minitest"

lines = (1..20).map { "line #{it}\n" }
changed = [*lines[0, 2], "new\n", *lines[2, 14], *lines[17..]]
puts Minitest::Test.new("test").diff(lines.join, changed.join)
