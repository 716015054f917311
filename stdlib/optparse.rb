# frozen_string_literal: true

require "optparse/errors"
require "optparse/switch"

# Reads the options of a command line, and writes its help.
#
#   options = {}
#   parser = OptionParser.new { it.on("-n", "--count N", Integer, "How many") }
#   [parser.parse(%w[-n 3 file], into: options), options]  # => [["file"], {count: 3}]
class OptionParser
  Version = VERSION = "0.8.1"

  # Types for `on` that take only one way of writing a number.
  DecimalInteger = /\A[-+]?\d+(?:_\d+)*\z/
  OctalInteger = /\A[-+]?(?:[0-7]+(?:_[0-7]+)*|0[xXbB]\h+)\z/
  DecimalNumeric = /\A[-+]?\d+(?:_\d+)*(?:\.\d+)?(?:[eE][-+]?\d+)?\z/

  # The pattern and the conversion of each type that `on` knows.
  TYPES = {
    Object => [nil, :itself.to_proc],
    String => [/./m, :itself.to_proc],
    Integer => [nil, ->(text) { Integer(text) }],
    Float => [nil, ->(text) { Float(text) }],
    Numeric => [nil, ->(text) { Integer(text, exception: false) || (text.include?("/") ? Rational(text) : Float(text)) }],
    DecimalInteger => [DecimalInteger, ->(text) { Integer(text, 10) }],
    OctalInteger => [OctalInteger, :oct.to_proc],
    DecimalNumeric => [DecimalNumeric, ->(text) { Integer(text, 10, exception: false) || Float(text) }],
    TrueClass => [/\A(\+|-|yes|no|true|false|nil)\z/i, ->(text, *) { text.match?(/\A[+yt]/i) }],
    Array => [nil, ->(text) { text.split(",").map { it.empty? ? nil : it } }],
    Regexp => [nil, ->(text) { text =~ %r{\A/(.*)/([imx]*)\z}m ? Regexp.new($1, $2) : Regexp.new(text) }]
  }.tap { it[FalseClass] = it[TrueClass] }
  private_constant :TYPES

  # Teaches every parser a type, whose text must match `pattern` and is converted by the block.
  def self.accept(type, pattern = nil, &convert) = TYPES[type] = [pattern, convert || :itself.to_proc]

  # Like `getopts` on a new parser.
  def self.getopts(...) = new.getopts(...)

  attr_writer :banner, :program_name, :version
  attr_accessor :summary_width, :summary_indent, :default_argv, :release, :require_exact, :raise_unknown
  alias set_banner banner=
  alias set_program_name program_name=
  alias set_summary_width summary_width=
  alias set_summary_indent summary_indent=

  # Yields the parser, for its options to be declared.
  def initialize(banner = nil, width = 32, indent = " " * 4)
    @banner, @summary_width, @summary_indent = banner, width, indent
    @default_argv = ARGV
    @raise_unknown = true
    @types = {}
    @head, @body, @tail = [], [], []
    yield self if block_given?
  end

  # Returns the first line of the help.
  def banner = @banner || "Usage: #{program_name} [options]"

  # Returns the name of the program.
  def program_name = @program_name || File.basename($0, ".*")

  # Returns what `--version` shows after the name.
  def version = @version || (::Version if defined?(::Version))

  # Returns the program's name and version.
  def ver = version && "#{program_name} #{Array(version).join(".")}#{" (#{release})" if release}"

  # Teaches this parser a type.
  def accept(type, pattern = nil, &convert) = @types[type] = [pattern, convert || :itself.to_proc]

  # Declares an option from its names ("-n", "--count N", "--[no-]colour", "--log [FILE]"), its type or allowed values, and its help.
  def on(*parts, &) = tap { define(*parts, &) }

  # Like `on`, for an option that is listed first.
  def on_head(*parts, &) = tap { define_head(*parts, &) }

  # Like `on`, for an option that is listed last.
  def on_tail(*parts, &) = tap { define_tail(*parts, &) }

  # Like `on`, but returns the option.
  def define(*parts, &block) = @body.push(Switch.new(parts, TYPES.merge(@types), block)).last

  # Like `on_head`, but returns the option.
  def define_head(*parts, &block) = @head.unshift(Switch.new(parts, TYPES.merge(@types), block)).first

  # Like `on_tail`, but returns the option.
  def define_tail(*parts, &block) = @tail.push(Switch.new(parts, TYPES.merge(@types), block)).last

  alias def_option define
  alias def_head_option define_head
  alias def_tail_option define_tail

  # Adds a line to the help.
  def separator(text) = @body << text

  # Appends or yields the lines of the help that list the options.
  def summarize(lines = [], width = @summary_width, _max = nil, indent = @summary_indent)
    (@head + @body + @tail).flat_map { it.is_a?(Switch) ? it.summary(width, indent) : it }.each do |line|
      block_given? ? yield(line) : lines << "#{line.chomp}\n"
    end
    lines
  end

  # Returns the help.
  def help = summarize("#{banner.to_s.chomp}\n".dup)
  alias to_s help

  # Returns the lines of the help.
  def to_a = help.lines

  # Handles the options at the start of `words`, and leaves the rest there. With a block, yields each other word and goes on.
  def order!(words = default_argv, into: nil, &other)
    catch(:terminate) do
      while (word = words.shift) && word != "--"
        next if read_option(word, words, into)
        break words.unshift(word) unless other

        yield word
      end
    end&.then { words.unshift(it) if it.is_a?(String) }
    words
  end

  # Handles all the options in `words`, and leaves the rest there.
  def permute!(words = default_argv, into: nil)
    others = []
    order!(words, into:) { others << it }.unshift(*others)
  end

  # Like `permute!`, or like `order!` if POSIXLY_CORRECT is set.
  def parse!(words = default_argv, into: nil) = ENV.key?("POSIXLY_CORRECT") ? order!(words, into:) : permute!(words, into:)

  # Like `order!`, on a copy.
  def order(*words, into: nil, &) = order!(words.flatten, into:, &)

  # Like `permute!`, on a copy.
  def permute(*words, into: nil) = permute!(words.flatten, into:)

  # Like `parse!`, on a copy.
  def parse(*words, into: nil) = parse!(words.flatten, into:)

  # Stops reading options, and puts `word` back.
  def terminate(word = nil) = throw(:terminate, word)

  # Handles the options in an environment variable.
  def environment(name = program_name)
    require "shellwords"
    (ENV[name] || ENV[name.upcase])&.then { parse(Shellwords.split(it)) }
  end

  # Returns a hash of the options described by letters, as in "ab:", and by long names, as in "size:10".
  def getopts(*args, symbolize_names: false)
    words = args.first.is_a?(Array) ? args.shift : default_argv
    letters, *names = args
    values = {}
    (letters.to_s.scan(/.:?/).map { "-#{it}" } + names.map { "--#{it}" }).each do |description|
      flag, takes_value, default = description.partition(":")
      key = flag.sub(/\A--?/, "")
      values[key] = takes_value.empty? ? false : (default unless default.empty?)
      on(takes_value.empty? ? flag : "#{flag} VALUE") { values[key] = it }
    end
    parse!(words)
    symbolize_names ? values.transform_keys(&:to_sym) : values
  end

  # Prints a warning after the program's name.
  def warn(message = $!) = super("#{program_name}: #{message}")

  # Ends the program with a message after its name.
  def abort(message = $!) = super("#{program_name}: #{message}")

  private

  # Later declarations win over earlier ones.
  def switches = (@body.reverse + @head + @tail.reverse).grep(Switch)

  def read_option(word, words, into)
    return false unless word.match?(/\A-./m)

    word.start_with?("--") ? read_long(word, words, into) : read_short(word, words, into)
    true
  rescue InvalidOption
    raise_unknown ? raise : false
  end

  def read_long(word, words, into)
    name, equals, attached = word[2..].partition("=")
    switch, name = find_long(name.tr("_", "-"), word)
    raise NeedlessArgument, word if !equals.empty? && !switch.takes_value?

    switch.invoke(word, equals.empty? ? nil : attached, words, into, negated: switch.negated_by?(name))
  end

  def read_short(word, words, into)
    letter, rest = word[1], word[2..]
    switch = switches.find { it.letters.include?(letter) } || find_long(letter, word).first
    return switch.invoke(word, rest.empty? ? nil : rest, words, into) if switch.takes_value?
    raise NeedlessArgument, word if rest.start_with?("=")

    words.unshift("-#{rest}") unless rest.empty?
    switch.invoke(word, nil, words, into)
  end

  # An unambiguous start of a name is enough.
  def find_long(given, word)
    all = (switches + built_in).flat_map { |switch| switch.names.map { [switch, it] } }
    found = all.find { |_, name| name == given }
    return found if found

    close = require_exact ? [] : all.select { |_, name| name.downcase.start_with?(given.downcase) }
    close = close.select { |switch, _| switches.include?(switch) }.then { it.empty? ? close : it }
    shortest = close.min_by { |_, name| name.size } or raise InvalidOption, word
    close.all? { |switch, name| switch == shortest.first || name.start_with?(shortest.last) } ? shortest : raise(AmbiguousOption, word)
  end

  def built_in
    @built_in ||= [Switch.new(["--help"], TYPES, proc { puts(help) || exit }),
                   Switch.new(["--version"], TYPES, proc { ver ? puts(ver) || exit : abort("version unknown") })]
  end

  # What ARGV gains.
  module Arguable
    attr_writer :options

    # Returns or yields the parser for these words. A ParseError in the block is printed as a warning.
    def options
      @options ||= OptionParser.new
      @options.default_argv = self
      block_given? ? yield(@options) : @options
    rescue ParseError => e
      @options.warn(e)
    end

    # Handles and removes the options.
    def parse! = options.parse!(self)

    # Returns a hash of the options described.
    def getopts(...) = options.getopts(self, ...)
  end
end

OptParse = OptionParser
ARGV.extend(OptionParser::Arguable)
