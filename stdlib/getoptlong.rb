# Takes options out of ARGV in the manner of GNU's `getopt_long`.
#
#   options = GetoptLong.new(["--size", "-s", GetoptLong::REQUIRED_ARGUMENT], ["--help", GetoptLong::NO_ARGUMENT])
#   options.each { |name, argument| p [name, argument] }
class GetoptLong
  VERSION = "0.2.1"

  ORDERINGS = [REQUIRE_ORDER = 0, PERMUTE = 1, RETURN_IN_ORDER = 2].freeze
  ARGUMENT_FLAGS = [NO_ARGUMENT = 0, REQUIRED_ARGUMENT = 1, OPTIONAL_ARGUMENT = 2].freeze

  # The superclass of the errors in a command line.
  class Error < StandardError; end
  class AmbiguousOption < Error; end
  class NeedlessArgument < Error; end
  class MissingArgument < Error; end
  class InvalidOption < Error; end

  Option = Struct.new(:name, :argument)
  private_constant :Option

  # What a word that is no option does. With PERMUTE it stays in ARGV, with REQUIRE_ORDER it ends the options, and with
  # RETURN_IN_ORDER it is given as the argument of an option with an empty name.
  attr_reader :ordering

  # Whether an error is only raised, and not written to standard error too.
  attr_accessor :quiet
  alias quiet? quiet

  # The class and the message of the error, if there has been one.
  attr_reader :error, :error_message
  alias error? error

  # Each array has the names of one option, and one of the ARGUMENT_FLAGS. The first name is the one that is reported.
  def initialize(*options)
    @ordering = ENV.key?("POSIXLY_CORRECT") ? REQUIRE_ORDER : PERMUTE
    @quiet = @started = @terminated = false
    @operands = []
    @letters = ""
    set_options(*options)
  end

  # Sets the ordering, before any option has been read.
  def ordering=(ordering)
    set_error(ArgumentError, "argument error") if @started
    raise ArgumentError, "invalid ordering `#{ordering}'" unless ORDERINGS.include?(ordering)

    @ordering = ordering == PERMUTE && ENV.key?("POSIXLY_CORRECT") ? REQUIRE_ORDER : ordering
  end

  # Replaces the options, before any has been read.
  def set_options(*options)
    raise "invoke set_options, but option processing has already started" if @started

    @options = {}
    @options = options.each_with_object({}) { |description, table| define(description, table) }
    self
  end

  # Takes the next option out of ARGV, and returns its name and its argument, which may be empty. Nil ends them.
  def get
    return if @error || @terminated

    @started = true
    return short_option(@letters) unless @letters.empty?

    @operands << ARGV.shift while ordering == PERMUTE && ARGV.any? && !option?(ARGV.first)
    is_over = ARGV.empty? || (ARGV.first == "--" && ARGV.shift) || (ordering == REQUIRE_ORDER && !option?(ARGV.first))
    return read(ARGV.shift) unless is_over

    terminate
    nil
  end
  alias get_option get

  # Passes the name and the argument of each option to the block.
  def each
    while (option = get)
      yield(*option)
    end
  end
  alias each_option each

  # Stops reading, and leaves in ARGV the words that were not options.
  def terminate
    return if @terminated
    raise "an error has occurred" if @error

    @started = @terminated = true
    ARGV.unshift(*@operands)
    self
  end

  # Whether reading has stopped.
  def terminated? = @terminated

  protected

  def set_error(type, message)
    $stderr.puts "#{$0}: #{message}" unless quiet
    @error = type
    @error_message = message
    raise type, message
  end

  private

  def define(description, table)
    raise ArgumentError, "the option list contains non-Array argument" unless description.is_a?(Array)

    flags, names = description.partition { ARGUMENT_FLAGS.include?(it) }
    raise ArgumentError, "too many argument-flags" if flags.size > 1
    raise ArgumentError, "no argument-flag" if flags.empty?
    raise ArgumentError, "no option name" if names.empty?

    names.each do |name|
      raise ArgumentError, "an invalid option `#{name}'" unless name in /\A-([^-]|-.+)\z/
      raise ArgumentError, "option redefined `#{name}'" if table.key?(name)

      table[name] = Option.new(names.first, flags.first)
    end
  end

  def option?(word) = word.start_with?("-") && word.size > 1

  def read(word)
    return ["", word] unless option?(word)

    word.start_with?("--") ? long_option(word) : short_option(word[1..])
  end

  def long_option(word)
    start, argument = word.split("=", 2)
    names = @options.key?(start) ? [start] : @options.keys.select { it.start_with?(start) }
    set_error(InvalidOption, "unrecognized option `#{word}'") if names.empty?
    set_error(AmbiguousOption, "option `#{word}' is ambiguous between #{names.join(", ")}") if names.size > 1

    name = names.first
    option = @options[name]
    set_error(NeedlessArgument, "option `#{name}' doesn't allow an argument") if argument && option.argument == NO_ARGUMENT
    [option.name, argument || following(option) || set_error(MissingArgument, "option `#{word}' requires an argument")]
  end

  def short_option(letters)
    letter = letters[0]
    rest = letters[1..]
    option = @options["-#{letter}"] or set_error(InvalidOption, "invalid option -- #{letter}")
    @letters = option.argument == NO_ARGUMENT ? rest : ""
    return [option.name, rest] unless rest.empty? || option.argument == NO_ARGUMENT

    [option.name, following(option) || set_error(MissingArgument, "option requires an argument -- #{letter}")]
  end

  # The argument that the next word gives, or nil if one is needed and there is none.
  def following(option)
    return ARGV.shift if option.argument == REQUIRED_ARGUMENT

    option.argument == OPTIONAL_ARGUMENT && ARGV.any? && !option?(ARGV.first) ? ARGV.shift : ""
  end
end
