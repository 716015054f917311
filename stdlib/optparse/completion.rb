# frozen_string_literal: true

class OptionParser
  COMPSYS_HEADER = "\ntypeset -A opt_args\nlocal context state line\n\n_arguments -s -S \\\n"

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
