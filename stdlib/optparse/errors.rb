# frozen_string_literal: true

class OptionParser
  # A command line that cannot be understood.
  class ParseError < RuntimeError
    # The words that caused it.
    attr_reader :args
    attr_writer :reason

    # A callable that gives more for the message, such as a suggestion.
    attr_accessor :additional

    def initialize(*args, additional: nil)
      super()
      @args = args
      @additional = additional
    end

    # Returns what is wrong, such as "missing argument".
    def reason = @reason || self.class.name.split("::").last.gsub(/(?<=.)(?=[A-Z])/, " ").downcase

    # Returns the reason and the words.
    def message = "#{reason}: #{args.join(" ")}#{additional&.call(args.first)}"
    alias to_s message

    # Returns the class, the reason and the words.
    def inspect = "#<#{self.class}: #{args.join(" ")}>"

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
