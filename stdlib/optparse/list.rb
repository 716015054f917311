# frozen_string_literal: true

class OptionParser
  # Some options, and the names that choose them.
  class List
    # The options by letter and by long name. A name that is added here works, but is not shown in the help.
    attr_reader :short, :long

    # The options and the other lines, in the order of the help.
    attr_reader :list

    def initialize
      @short, @long, @list = {}, {}, []
    end

    # Adds an option at the end. It takes over any names that an earlier one had.
    def append(switch) = register(switch).tap { list.push(it) }

    # Adds an option at the start.
    def prepend(switch) = register(switch).tap { list.unshift(it) }

    # Returns the option that a letter chooses.
    def find_short(letter) = short[letter] || short.find { |key, _| key.size > 1 && letter.match?(key) }&.last

    private

    def register(switch)
      switch.letters.each { short[it] = switch }
      switch.names.each { long[it] = switch }
      switch
    end
  end
end
