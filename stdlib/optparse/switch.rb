# frozen_string_literal: true

class OptionParser
  # One declared option.
  class Switch
    # How it is shown in the help.
    attr_reader :short, :long, :arg, :desc

    # The letters and long names that choose it.
    attr_reader :letters, :names

    def initialize(parts, types, handler)
      @short, @long, @desc, @letters, @names, @negations = Array.new(6) { [] }
      @handler = handler
      parts.each { types.key?(it) ? @type = types[it] : add(it) }
      @style ||= :required if (@type || @choices) && !@arg
    end

    # Returns whether it can be given a value.
    def takes_value? = !@style.nil? && @style != :none

    # Returns whether this name turns the option off.
    def negated_by?(name) = @negations.include?(name)

    # Returns its key for `into:`.
    def switch_name = (long.first || short.first).sub(/\A-+(\[no-\])?/, "")

    # Takes the option's value, which is `attached` or the next of `words`, and hands it on.
    def invoke(word, attached, words, into, negated: false)
      value = negated || !takes_value? ? !negated : take_value(word, attached, words)
      value = @handler.call(*(@handler.lambda? && @handler.arity.zero? ? [] : [value])) if @handler
      into[switch_name.to_sym] = value if into
    end

    # Returns its lines of the help.
    def summary(width, indent)
      left = "#{" " * 4 if short.empty?}#{(short + long).join(", ")}#{arg}"
      lines = left.length > width ? [[left], *desc.map { ["", it] }] : [[left, desc.first], *desc.drop(1).map { ["", it] }]
      lines.map { |flags, text| "#{indent}#{text ? "#{flags.ljust(width)} #{text}" : flags}" }
    end

    private

    def add(part)
      case part
      when /\A--(\[no-\])?([^\[\]=\s]+)(.+)?/ then part.is_a?(String) && add_long($1, $2, $3)
      when /\A-([^\s-])(.+)?/ then add_short($1, $2)
      when /\A=(.+)?/ then set_argument(part)
      when String then @desc << part
      when :REQUIRED, :OPTIONAL, :NONE then @style = part.downcase
      when Regexp then @type = [part, ->(*groups) { groups.size == 1 ? groups.first : groups }]
      when Range then @range = part
      when Array, Hash then (@choices ||= {}).update(part.to_h { |key, *value| [key.to_s, value.empty? ? key : value.first] })
      when Proc, Method then @handler = part
      when Module then raise ArgumentError, "unsupported argument type: #{part}"
      end
    end

    def add_long(switchable, name, argument)
      @long << "--#{switchable}#{name}"
      name = name.tr("_", "-")
      @negations << (switchable ? "no-#{name}" : name) if switchable || (name.start_with?("no-") && !argument)
      @names |= [name, *@negations]
      set_argument(argument)
    end

    def add_short(letter, argument)
      @short << "-#{letter}"
      @letters << letter
      set_argument(argument)
    end

    # "[=X]" takes only an attached value, while " [X]" also takes the next word.
    def set_argument(text)
      return unless text

      @arg = text
      @style = text.match?(/\A=?\[/) ? :optional : (text.match?(/\A\s+\[/) ? :placed : :required)
    end

    def take_value(word, attached, words)
      return convert(attached, [word]) if attached
      return if @style == :optional || (@style == :placed && (words.empty? || words.first.match?(/\A-./)))
      raise MissingArgument, word if words.empty?

      words.shift.then { convert(it, [word, it]) }
    end

    def convert(text, culprits)
      value = @choices ? choose(text, culprits) : apply_type(text, culprits)
      @range.nil? || @range.cover?(value) ? value : raise(InvalidArgument.new(*culprits))
    end

    def choose(text, culprits)
      close = @choices.key?(text) ? [@choices[text]] : @choices.select { |name, _| name.start_with?(text) }.values.uniq
      close.size == 1 ? close.first : raise((close.empty? ? InvalidArgument : AmbiguousArgument).new(*culprits))
    end

    def apply_type(text, culprits)
      pattern, conversion = @type
      match = pattern && (pattern.match(text) or raise InvalidArgument.new(*culprits))
      conversion ? conversion.call(text, *match&.captures) : text
    rescue ArgumentError, RegexpError
      raise InvalidArgument.new(*culprits)
    end
  end
end
