# rbsub's own: Ruby has no limit on aliases.
require "yaml"

slow = "a" * 100_000
begin
  Regexp.new('(a+)\1b', timeout: 0.05).match?(slow)
rescue Regexp::TimeoutError => e
  puts e.message
end

Regexp.timeout = 0.05
begin
  slow.match?(/(a+)\1b/)
rescue Regexp::TimeoutError => e
  puts e.message
end
Regexp.timeout = nil

doublings = (1..40).map { "a#{it}: &a#{it} [*a#{it - 1}, *a#{it - 1}]\n" }
begin
  YAML.load("a0: &a0 [1]\n#{doublings.join}", aliases: true)
rescue Psych::BadAlias => e
  puts e.class
end
