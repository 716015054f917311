# frozen_string_literal: true

require "optparse/errors"
require "optparse/list"
require "optparse/switch"

# Reads the options of a command line, and writes its help.
#
#   options = {}
#   parser = OptionParser.new { it.on("-n", "--count N", Integer, "How many") }
#   [parser.parse(%w[-n 3 file], into: options), options]  # => [["file"], {count: 3}]
class OptionParser
  Version = VERSION = "0.8.1"

  # Whether an option takes a value, for `on`.
  NoArgument = [NO_ARGUMENT = :NONE, nil].freeze
  RequiredArgument = [REQUIRED_ARGUMENT = :REQUIRED, true].freeze
  OptionalArgument = [OPTIONAL_ARGUMENT = :OPTIONAL, false].freeze

  # Types for `on` that take only one way of writing a number.
  DecimalInteger = /\A[-+]?\d+(?:_\d+)*\z/
  OctalInteger = /\A[-+]?(?:[0-7]+(?:_[0-7]+)*|0[bB][01]+(?:_[01]+)*|0[xX]\h+(?:_\h+)*)\z/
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
    DecimalNumeric => [DecimalNumeric, ->(text) { text.match?(/[.eE]/) ? Float(text) : Integer(text) }],
    TrueClass => [/\A(\+|-|yes|no|true|false|nil)\z/i, ->(text, *) { text.match?(/\A[+yt]/i) }],
    Array => [nil, ->(text) { text.split(",").map { it.empty? ? nil : it } }],
    Regexp => [nil, ->(text) { text =~ %r{\A/(.*)/([imx]*)\z}m ? Regexp.new($1, $2) : Regexp.new(text) }]
  }.tap { it[FalseClass] = it[TrueClass] }
  private_constant :TYPES

  # Teaches every parser a type, whose text must match `pattern` and is converted by the block.
  def self.accept(type, pattern = nil, &convert) = TYPES[type] = [pattern, convert || :itself.to_proc]

  # Like `getopts` on a new parser.
  def self.getopts(...) = new.getopts(...)

  # The options of `on` and `on_head`, and those of `on_tail`.
  attr_reader :top, :base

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
    @top, @base = List.new, List.new
    yield self if block_given?
  end

  # Returns the first line of the help.
  def banner = @banner || "Usage: #{program_name} [options]"

  # Returns the name of the program.
  def program_name = @program_name || File.basename($0).sub(/\.[[:alpha:]]\w*\z/, "")

  # Returns what `--version` shows after the name.
  def version = @version || (::Version if defined?(::Version))

  # Returns the program's name and version.
  def ver = version && "#{program_name} #{Array(version).join(".")}#{" (#{release})" if release}"

  # Teaches this parser a type.
  def accept(type, pattern = nil, &convert) = @types[type] = [pattern, convert || :itself.to_proc]

  # Makes this parser forget a type.
  def reject(type) = @types.delete(type)

  # Declares an option from its names ("-n", "--count N", "--[no-]colour", "--log [FILE]"), its type or allowed values, and its help.
  def on(*parts, &) = tap { define(*parts, &) }

  # Like `on`, for an option that is listed first.
  def on_head(*parts, &) = tap { define_head(*parts, &) }

  # Like `on`, for an option that is listed last.
  def on_tail(*parts, &) = tap { define_tail(*parts, &) }

  # Like `on`, but returns the option.
  def define(*parts, &block) = top.append(Switch.new(parts, TYPES.merge(@types), block))

  # Like `on_head`, but returns the option.
  def define_head(*parts, &block) = top.prepend(Switch.new(parts, TYPES.merge(@types), block))

  # Like `on_tail`, but returns the option.
  def define_tail(*parts, &block) = base.append(Switch.new(parts, TYPES.merge(@types), block))

  alias def_option define
  alias def_head_option define_head
  alias def_tail_option define_tail

  # Adds a line to the help.
  def separator(text) = top.list << text

  # Appends or yields the lines of the help that list the options.
  def summarize(lines = [], width = @summary_width, max = width - 1, indent = @summary_indent)
    (top.list + base.list).each do |entry|
      shown = entry.is_a?(Switch) ? entry.summary(width, max, indent) { owner_of(it).equal?(entry) } : [entry.to_s]
      shown.each { block_given? ? yield(it) : lines << "#{it.chomp}\n" }
    end
    lines
  end

  # Returns the help.
  def help = summarize("#{banner.to_s.chomp}\n".dup)
  alias to_s help

  # Returns the lines of the help.
  def to_a = summarize(banner.to_s.lines)

  # Handles the options at the start of `words`, and leaves the rest there. With a block, yields each other word and goes on.
  def order!(words = default_argv, into: nil, exact: require_exact, &other)
    catch(:terminate) do
      while (word = words.shift) && word != "--"
        next if read_option(word, words, into, exact)
        break words.unshift(word) unless other

        yield word
      end
    end&.then { words.unshift(it) if it.is_a?(String) }
    words
  end

  # Handles all the options in `words`, and leaves the rest there.
  def permute!(words = default_argv, **)
    others = []
    order!(words, **) { others << it }.unshift(*others)
  end

  # Like `permute!`, or like `order!` if POSIXLY_CORRECT is set.
  def parse!(words = default_argv, **) = ENV.key?("POSIXLY_CORRECT") ? order!(words, **) : permute!(words, **)

  # Like `order!`, on a copy.
  def order(*words, **, &) = order!(words.flatten, **, &)

  # Like `permute!`, on a copy.
  def permute(*words, **) = permute!(words.flatten, **)

  # Like `parse!`, on a copy.
  def parse(*words, **) = parse!(words.flatten, **)

  # Stops reading options, and puts `word` back.
  def terminate(word = nil) = throw(:terminate, word)

  # Handles the options in an environment variable.
  def environment(name = program_name, **options)
    require "shellwords"
    (ENV[name] || ENV[name.upcase])&.then { parse(Shellwords.split(it), **options) }
  end

  # Handles the options in a file that has one on each line, and returns whether there was a file. With no path, it is
  # the program's own, in `~/.options` or in a folder for settings.
  def load(path = nil, **options)
    found = (path ? [path] : option_files).find { File.file?(it) }
    parse(File.readlines(found, chomp: true), **options) if found
    !found.nil?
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

  def option_files
    folders = [ENV["XDG_CONFIG_HOME"], File.expand_path("~/.config"), *ENV["XDG_CONFIG_DIRS"]&.split(":")]
    [File.expand_path("~/.options/#{program_name}"), *folders.grep(/./).map { "#{it}/#{program_name}.options" }]
  end

  # The option that a flag chooses, of all that were declared with it.
  def owner_of(flag)
    name = flag.sub(/\A--?(\[no-\])?/, "")
    flag.start_with?("--") ? long_names[name.tr("_", "-").downcase] : find_short(name)
  end

  def long_names = base.long.merge(top.long)

  def find_short(letter) = top.find_short(letter) || base.find_short(letter)

  def read_option(word, words, into, exact)
    return false unless word.match?(/\A-./m)

    word.start_with?("--") ? read_long(word, words, into, exact) : read_short(word, words, into, exact)
    true
  rescue InvalidOption
    raise_unknown ? raise : false
  end

  def read_long(word, words, into, exact)
    given, equals, attached = word[2..].partition("=")
    name, switch = find_long(given.tr("_", "-").downcase, word, exact)
    raise NeedlessArgument, word if !equals.empty? && (!switch.takes_value? || switch.negated_by?(name))

    switch.invoke(word, equals.empty? ? nil : attached, words, into, negated: switch.negated_by?(name))
  end

  def read_short(word, words, into, exact)
    letter, rest = word[1], word[2..]
    switch = find_short(letter) || find_long(letter, word, exact).last
    rest = letter + rest if switch.letter_is_value?
    return switch.invoke(word, rest.empty? ? nil : rest, words, into) if switch.takes_value?
    raise NeedlessArgument, word if rest.start_with?("=")

    words.unshift("-#{rest}") unless rest.empty?
    switch.invoke(word, nil, words, into)
  end

  # Returns the full name and the option. It is enough to give the start of each word of a name, if no other fits.
  def find_long(given, word, exact)
    found = long_names.assoc(given) || built_in.assoc(given)
    return found if found
    raise InvalidOption, word if exact

    pattern = /\A#{given.split("-", -1).map { Regexp.escape(it) }.join("[^-]*-")}/
    close = [long_names, built_in].map { |table| table.select { |name, _| name.match?(pattern) } }.find(&:any?)
    shortest = close&.min_by { |name, _| name.size } or raise InvalidOption, word
    close.all? { |name, switch| switch == shortest.last || name.start_with?(shortest.first) } ? shortest : raise(AmbiguousOption, word)
  end

  def built_in
    @built_in ||= {
      "help" => Switch.new(["--help"], TYPES, proc { puts(help) || exit }),
      "version" => Switch.new(["--version"], TYPES, proc { ver ? puts(ver) || exit : abort("version unknown") })
    }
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
    def parse!(**) = options.parse!(self, **)

    # Like `OptionParser#order!`, on these words.
    def order!(**, &) = options.order!(self, **, &)

    # Like `OptionParser#permute!`, on these words.
    def permute!(**) = options.permute!(self, **)

    # Returns a hash of the options described.
    def getopts(...) = options.getopts(self, ...)
  end
end

OptParse = OptionParser
ARGV.extend(OptionParser::Arguable)
