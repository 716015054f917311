# Finds the abbreviations that stand for one word only.
module Abbrev
  VERSION = "0.1.2"

  module_function

  # Returns a Hash from each such abbreviation, and from each word, to the word. A regexp or a prefix limits the keys.
  #
  #   Abbrev.abbrev(%w[car cone])  # => {"car" => "car", "ca" => "car", "cone" => "cone", "con" => "cone", "co" => "cone"}
  def abbrev(words, pattern = nil)
    pattern = /\A#{Regexp.escape(pattern)}/ if pattern.is_a?(String)
    pairs = words.flat_map { |word| word.size.downto(1).map { [word[0, it], word] } }
    uses = pairs.map(&:first).tally
    table = pairs.select { |short, _| uses[short] == 1 }.to_h.merge(words.to_h { [it, it] })
    pattern ? table.select { |short, _| pattern.match?(short) } : table
  end
end

class Array
  # Returns the abbreviations of these words. See Abbrev.abbrev.
  def abbrev(pattern = nil) = Abbrev.abbrev(self, pattern)
end
