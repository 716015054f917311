require "getoptlong"

def parse(*words, ordering: GetoptLong::PERMUTE)
  ARGV.replace(words)
  options = GetoptLong.new(
    ["--size", "-s", GetoptLong::REQUIRED_ARGUMENT],
    ["--silent", "-q", GetoptLong::NO_ARGUMENT],
    ["--log", GetoptLong::OPTIONAL_ARGUMENT]
  )
  options.quiet = true
  options.ordering = ordering
  [options.enum_for(:each).to_a, ARGV]
rescue GetoptLong::Error => error
  error
end

p parse("a", "-qs5", "--siz", "6", "--log", "--log=x", "--", "-q")
p parse("-q", "a", "-q", ordering: GetoptLong::REQUIRE_ORDER)
p parse("a", "-q", ordering: GetoptLong::RETURN_IN_ORDER)
p parse("--si")
p parse("--size")
p parse("--silent=1")
p parse("-x")
