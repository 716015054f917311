# frozen_string_literal: true

class OptionParser
  # A command line that cannot be understood.
  class ParseError < RuntimeError
    # The words that caused it.
    attr_reader :args
    attr_writer :reason

    def initialize(*args, additional: nil)
      super()
      @args = args
    end

    # Returns what is wrong, such as "missing argument".
    def reason = @reason || self.class.name.split("::").last.gsub(/(?<=.)(?=[A-Z])/, " ").downcase

    # Returns the reason and the words.
    def message = "#{reason}: #{args.join(" ")}"
    alias to_s message

    # Puts the words back at the start of `words`.
    def recover(words) = words.unshift(*args)
  end

  class AmbiguousOption < ParseError; end
  class InvalidOption < ParseError; end
  class MissingArgument < ParseError; end
  class NeedlessArgument < ParseError; end
  class InvalidArgument < ParseError; end
  class AmbiguousArgument < InvalidArgument; end
end
