require "optparse"

def try(*words, **options)
  found = {}
  parser = OptionParser.new("usage") { yield it }
  p [parser.parse(words, into: found, **options), found]
rescue OptionParser::ParseError => e
  p e.class
end

try("-n") { it.on("-n", "--no-colour") }
try("--fail-fast") { it.on("--[no-]fail-fast[=COUNT]") }
try("--no-fail-fast") { it.on("--[no-]fail-fast[=COUNT]") }
try("--d-r") { it.on("--dry-run") }
try("--dry", exact: true) { it.on("--dry-run") }
try("-D") { it.on("--dry-run") }
try("-T", "file") { it.on("-T [LEVEL]", /\A[0-4]\z/, Integer) }
try("-T3") { it.on("-T [LEVEL]", /\A[0-4]\z/, Integer) }
try("--log") { it.on("--log [FILE]") { |file = "default.log"| file } }
try("--size=l") { it.on("--size SIZE", Set[:small, :large]) }
try("-15") { it.on("-[0-9]") { |digits| p digits } }
try("-n", "a", "--name", "b") do |parser|
  parser.on("-i", "--include PATTERN") { p it }
  parser.top.short["n"] = parser.top.short["i"]
  parser.top.long["name"] = parser.top.long["include"]
end

puts(OptionParser.new("usage") do |parser|
  parser.on("-t", "--test", "Loses its letter")
  parser.on("-t", "--time", "Takes it")
  parser.on("-c", "--colour-mode=NAME", "--color-mode", "One", "Two")
  parser.on("", "--a-very-long-option-name-for-the-help", "Below")
end)
