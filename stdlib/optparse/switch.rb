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
      @when_missing = parts.include?(FalseClass) ? false : (true if parts.intersect?([TrueClass, Object]) || long.any?(/\[no-\]/))
      @style ||= :required if (@type || @choices || @pattern) && !@arg
      @style = :none if turns_off?
    end

    # Returns every flag that it has, with both forms of one such as "--[no-]colour".
    def spellings = short + long.flat_map { it.include?("[no-]") ? [it.sub("[no-]", ""), it.delete("[]")] : it }

    # Returns the words that its value must be one of, if any.
    def choices = @choices&.keys || []

    # Returns whether it can be given a value.
    def takes_value? = !@style.nil? && @style != :none

    # Returns whether it was declared with a class of letters, as in "-[0-9]", so that the letter starts its value.
    def letter_is_value? = letters.any? { it.size > 1 }

    # Returns whether this name turns the option off.
    def negated_by?(name) = @negations.include?(name)

    # Returns its key for `into:`.
    def switch_name = (long.first || short.first).sub(/\A-+(\[no-\])?/, "")

    # Takes the option's value, which is `attached` or the next of `words`, and hands it on.
    def invoke(word, attached, words, into, negated: false)
      value = negated || !takes_value? ? !(negated || turns_off?) : take_value(word, attached, words)
      value = @handler.call(*handler_arguments(value)) if @handler
      into[switch_name.to_sym] = value if into
    end

    # Returns its lines of the help, with the flags for which the block is true.
    def summary(width, max, indent, &)
      shorts, longs = short.select(&), long.select(&)
      return [] if shorts.empty? && longs.empty?

      flags, texts = flag_lines(shorts, longs, max), desc.flat_map { it.lines(chomp: true) }
      lines = []
      until flags.empty? && texts.empty?
        left = flags.shift.to_s
        text = left.length > width ? nil : texts.shift
        lines << "#{indent}#{text.to_s.empty? ? left : "#{left.ljust(width)} #{text}"}"
      end
      lines
    end

    private

    # Whether it is declared as "--no-colour" is, so that each of its flags gives false.
    def turns_off? = long.any? { it.start_with?("--no-") }

    # The flags, on as many lines as they need to stay within `max` columns.
    def flag_lines(shorts, longs, max)
      lines = [shorts.join(", ")]
      longs.each do |flag|
        length = lines.last.length + flag.length + (lines.one? ? arg.to_s.length : 0)
        lines << "" unless length < max || shorts.empty? || lines.last.empty?
        lines[-1] += "#{lines.last.empty? ? " " * 4 : ", "}#{flag}"
      end
      lines[0] += lines.one? ? arg : "#{arg.sub(/(?<=\A|\A\[)=/, "")}," if arg
      lines
    end

    # A missing value is left out, so that the handler's own default applies.
    def handler_arguments(value)
      kinds = @handler.parameters(lambda: true).map(&:first) if @handler.is_a?(Proc)
      kinds ||= @handler.parameters.map(&:first)
      is_strict = !@handler.is_a?(Proc) || @handler.lambda?
      (is_strict && @handler.arity.zero?) || (value.nil? && kinds.first == :opt) ? [] : [value]
    end

    def add(part)
      case part
      when /\A--(\[no-\])?([^\[\]=\s]+)(.+)?/ then part.is_a?(String) && add_long($1, $2, $3)
      when /\A-(\[[^\]]+\])(.+)?/ then add_short($1, $2) || (@style ||= :required)
      when /\A-([^\s-])(.+)?/ then add_short($1, $2)
      when /\A=(.+)?/ then set_argument(part)
      when String then @desc << part unless part.empty?
      when NoArgument, RequiredArgument, OptionalArgument then add(part.first)
      when :REQUIRED, :OPTIONAL, :NONE then @style = part.downcase
      when Regexp then @pattern = part
      when Range then @range = part
      when Array, Hash, Set then (@choices ||= {}).update(part.to_h { |key, *value| [key.to_s, value.empty? ? key : value.first] })
      when Proc, Method then @handler = part
      when Module then raise ArgumentError, "unsupported argument type: #{part}"
      end
    end

    def add_long(switchable, name, argument)
      @long << "--#{switchable}#{name}"
      name = name.tr("_", "-").downcase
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
      return @when_missing if @style == :optional
      return if @style == :placed && !fits?(words.first, word)
      raise MissingArgument, word if words.empty?

      words.shift.then { convert(it, [word, it]) }
    end

    # Whether the next word is the value of a flag that may have none. After a letter, only a valid value is.
    def fits?(word, flag)
      return false if word.nil? || word.match?(/\A-./)

      convert(word, [word]) unless flag.start_with?("--")
      true
    rescue InvalidArgument
      false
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
      pattern, conversion = @type || [nil, ->(*groups) { groups.size == 1 ? groups.first : groups }]
      pattern = @pattern || pattern
      match = pattern && (pattern.match(text) or raise InvalidArgument.new(*culprits))
      conversion.call(text, *(match&.captures unless @type && @pattern))
    rescue ArgumentError, RegexpError
      raise InvalidArgument.new(*culprits)
    end
  end
end
