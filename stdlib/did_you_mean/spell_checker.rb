require "did_you_mean"

module DidYouMean
  # Finds the words of a dictionary that are close to a given one.
  #
  #   DidYouMean::SpellChecker.new(dictionary: %w[build test]).correct("biuld")  # => ["build"]
  class SpellChecker
    def initialize(dictionary:)
      @dictionary = dictionary
    end

    # Returns the words that are a few edits away, the likeliest first, or failing those the one that is most alike.
    def correct(input)
      typed = plain(input)
      edits = alike(input, typed).map { [it, Levenshtein.distance(plain(it), typed)] }
      slips = edits.select { |_, count| count <= (typed.size / 4.0).ceil }
      slips = edits.select { |word, count| count < [typed.size, plain(word).size].min }.first(1) if slips.empty?
      slips.map(&:first)
    end

    private

    def plain(word) = word.to_s.downcase.delete("@")

    def alike(input, typed)
      least = typed.size > 3 ? 0.8 : 0.77
      words = @dictionary.select { it.to_s != input.to_s && JaroWinkler.distance(plain(it), typed) >= least }
      words.sort_by.with_index { |word, index| [JaroWinkler.distance(word.to_s, typed), index] }.reverse
    end
  end
end
