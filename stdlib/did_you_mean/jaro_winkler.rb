require "did_you_mean"

module DidYouMean
  # Jaro's measure of how alike two words are.
  module Jaro
    module_function

    # Returns a number from 0, for nothing in common, to 1, for the same word.
    def distance(word, other)
      short, long = word.size > other.size ? [other.chars, word.chars] : [word.chars, other.chars]
      reach = [long.size / 2 - 1, 0].max
      places = short.each_with_index.with_object([]) do |(letter, index), taken|
        place = ([index - reach, 0].max..index + reach).find { long[it] == letter && !taken.include?(it) }
        taken << place if place
      end
      return 0 if places.empty?

      swaps = places.zip(places.sort).count { |found, in_order| long[found] != long[in_order] } / 2
      common = places.size.to_f
      (common / short.size + common / long.size + (common - swaps) / common) / 3
    end
  end

  # Jaro's measure, with more weight for words that start alike.
  module JaroWinkler
    WEIGHT = 0.1
    THRESHOLD = 0.7

    module_function

    # Returns a number from 0, for nothing in common, to 1, for the same word.
    def distance(word, other)
      likeness = Jaro.distance(word, other)
      return likeness unless likeness > THRESHOLD

      shared = word.chars.first(4).zip(other.chars).take_while { |left, right| left == right }.size
      likeness + shared * WEIGHT * (1 - likeness)
    end
  end
end
