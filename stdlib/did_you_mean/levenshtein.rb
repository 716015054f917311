require "did_you_mean"

module DidYouMean
  # The difference between two words, as a number of edits.
  module Levenshtein
    module_function

    # Returns the fewest characters that must be added, removed or replaced to turn one word into the other.
    def distance(word, other)
      letters = other.chars
      last_row = word.each_char.inject([*0..letters.size]) do |above, letter|
        letters.each_with_index.with_object([above.first + 1]) do |(wanted, index), row|
          row << [row.last + 1, above[index + 1] + 1, above[index] + (letter == wanted ? 0 : 1)].min
        end
      end
      last_row.last
    end
  end
end
