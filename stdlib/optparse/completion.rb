# frozen_string_literal: true

class OptionParser
  COMPSYS_HEADER = "\ntypeset -A opt_args\nlocal context state line\n\n_arguments -s -S \\\n"

  # Lets an Array or a Hash of words, once it is extended with this, be searched by an abbreviation.
  #
  #   %w[red green].extend(OptionParser::Completion).complete("gr")  # => ["gr", "green"]
  module Completion
    # Returns the pattern of the words that `key` abbreviates. Each of its parts may be cut short.
    def self.regexp(key, icase) = Regexp.new("\\A#{Regexp.escape(key).gsub(/\w+\b/) { "#{it}\\w*" }}", icase)

    # Returns each entry that `key` abbreviates: its word, its values, and its word as a string.
    def candidate(key, icase = false, pattern = nil)
      pattern ||= Completion.regexp(key, icase)
      filter_map { |word, *values| [word, values.empty? ? [word] : values, word.to_s] if pattern.match?(word.to_s) }
    end

    # Returns `key` and the value of its entry, or nil. It throws `:ambiguous` if it could mean several.
    def complete(key, icase = false, pattern = nil)
      (_, values, shortest), *others = candidate(key, icase, pattern).sort_by { it.last.size }
      return unless values

      throw :ambiguous, key unless others.all? { |_, other, word| other == values || word.start_with?(shortest) }
      [key, *values]
    end

    # Returns the value, from what `complete` gave.
    def convert(_key = nil, value = nil, *) = value
  end

  # Returns the ways to complete a word of a command line, as bash wants them.
  #
  #   OptionParser.new { it.on("--size=N").on("--silent") }.candidate("--si")  # => ["--size=", "--silent"]
  def candidate(word)
    return [] unless word.start_with?("-")

    flag, equals, value = word.partition("=")
    found = switches.flat_map { |switch| switch.spellings.select { it.start_with?(flag) }.map { [switch, it] } }
    return found.flat_map { |switch, _| switch.choices.select { it.start_with?(value) } } unless equals.empty?

    found.map { |switch, spelling| spelling.start_with?("--") && switch.arg&.start_with?("=") ? "#{spelling}=" : spelling }
  end

  # Appends to `output` a zsh function that completes the options, and returns that.
  def compsys(output, name = File.basename($0))
    output << "#compdef #{name}\n" << COMPSYS_HEADER
    switches.each do |switch|
      description = switch.desc.join(" ").gsub(/["\[\]\\$`]/) { "\\#{it}" }
      switch.spellings.each { output << "  \"#{it}[#{description}]\" \\\n" }
    end
    output << "  '*:file:_files' && return 0\n"
  end

  private

  def switches = lists.flat_map(&:list).grep(Switch)
end
