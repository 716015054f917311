# frozen_string_literal: true

require "optparse/completion"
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
  OctalInteger = /\A[-+]?[0-7]+(?:_[0-7]+)*\z/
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
    Regexp => [nil, ->(text) { text =~ %r{\A/(.*)/([imxnesu]*)\z}m ? regexp($1, $2) : Regexp.new(text) }]
  }.tap { it[FalseClass] = it[TrueClass] }
  private_constant :TYPES

  # The options that every parser starts with, which its help does not show. Each is made by a block that gets the parser.
  Officious = {
    "help" => ->(parser) { parser.make_switch(["--help"], proc { puts(parser.help) || exit }) },
    "version" => lambda do |parser|
      parser.make_switch(["--version"], proc { parser.ver ? puts(parser.ver) || exit : parser.abort("version unknown") })
    end,
    "*-completion-bash" => ->(parser) { parser.make_switch(["--*-completion-bash=WORD"], proc { puts(parser.candidate(it)) || exit }) },
    "*-completion-zsh" => ->(parser) { parser.make_switch(["--*-completion-zsh[=NAME]"], proc { parser.compsys($stdout, *it) && exit }) }
  }

  # The numeric types, for including in a class.
  module Acceptables
    %i[DecimalInteger OctalInteger DecimalNumeric].each { const_set(it, OptionParser.const_get(it)) }
  end

  # The regexp for the source and the letters of a literal.
  def self.regexp(source, letters)
    encoding = {"e" => "EUC-JP", "s" => "Windows-31J", "u" => "UTF-8"}[letters[/[esu]/]]
    flags = Regexp.new("", letters.delete("nesu")).options | (letters.include?("n") ? Regexp::NOENCODING : 0)
    encoding ? Regexp.new(source.encode(encoding), flags | Regexp::FIXEDENCODING) : Regexp.new(source, flags)
  end
  private_class_method :regexp

  # Makes a parser, and runs the block inside it.
  def self.with(*arguments, &) = new(*arguments).tap { it.instance_eval(&) }

  # Returns `value` if it is an Integer, or one more than `count` if it is nil. It counts flags such as `-v -v`.
  def self.inc(value, count = nil) = value.nil? ? count.to_i + 1 : (value.nonzero? if value.is_a?(Integer))

  # Makes every parser forget a type.
  def self.reject(type) = TYPES.delete(type)

  # Stops reading options, and puts `word` back.
  def self.terminate(word = nil) = throw(:terminate, word)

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
    @stack = [List.new, List.new]
    add_officious
    yield self if block_given?
  end

  # Returns the List that `on` and `on_head` add to.
  def top = @stack.last

  # Returns the List that `on_tail` adds to.
  def base = @stack.first

  # Starts a new List, whose options come before the others until `remove` is called. Yields the parser.
  def new
    @stack.push(List.new)
    block_given? ? yield(self) : self
  end

  # Drops the latest List.
  def remove = @stack.pop

  # Adds the options in Officious.
  def add_officious = Officious.each { |name, make| base.long[name] ||= make.call(self) }

  # The same as `OptionParser.inc`.
  def inc(...) = self.class.inc(...)

  # Returns the Switch for some arguments of `on`, without declaring it.
  def make_switch(parts, handler = nil) = Switch.new(parts, @types.empty? ? TYPES : TYPES.merge(@types), handler)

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
  def define(*parts, &block) = top.append(make_switch(parts, block))

  # Like `on_head`, but returns the option.
  def define_head(*parts, &block) = top.prepend(make_switch(parts, block))

  # Like `on_tail`, but returns the option.
  def define_tail(*parts, &block) = base.append(make_switch(parts, block))

  alias def_option define
  alias def_head_option define_head
  alias def_tail_option define_tail

  # Adds a line to the help.
  def separator(text) = top.list << text

  # Appends or yields the lines of the help that list the options.
  def summarize(lines = [], width = @summary_width, max = width - 1, indent = @summary_indent)
    lists.flat_map(&:list).each do |entry|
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

  def lists = @stack.reverse

  def long_names = {}.merge(*@stack.map(&:long))

  def find_short(letter) = lists.filter_map { it.find_short(letter) }.first

  def read_option(word, words, into, exact)
    return false unless word.match?(/\A-./m)

    word.start_with?("--") ? read_long(word, words, into, exact) : read_short(word, words, into, exact)
    true
  rescue InvalidOption
    raise_unknown ? raise : terminate(word)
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
    found = long_names.assoc(given)
    return found if found
    raise unknown(InvalidOption, given, word) if exact

    pattern = /\A#{given.split("-", -1).map { Regexp.escape(it) }.join("[^-]*-")}/
    close = lists.map(&:long).map { |table| table.select { |name, _| name.match?(pattern) } }.find(&:any?)
    shortest = close&.min_by { |name, _| name.size } or raise unknown(InvalidOption, given, word)
    close.all? { |name, switch| switch == shortest.last || name.start_with?(shortest.first) } ? shortest : raise(unknown(AmbiguousOption, given, word))
  end

  def unknown(error_class, given, word) = error_class.new(word, additional: (->(_) { suggestions_for(given) } if word.start_with?("--")))

  def suggestions_for(name)
    names = long_names.keys.grep_v(/\A\*/)
    DidYouMean.formatter.message_for(names & DidYouMean::SpellChecker.new(dictionary: names).correct(name))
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
