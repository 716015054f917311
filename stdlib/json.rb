# frozen_string_literal: true

require "json.so"
require "json/version"
require "json/ext/generator/state"

# Reads and writes JSON text. `parse`, `generate` and `to_json` are native.
module JSON
  autoload :GenericObject, "json/generic_object"

  JSON_LOADED = true
  NaN = Float::NAN
  Infinity = Float::INFINITY
  MinusInfinity = -Float::INFINITY

  PRETTY_OPTIONS = {indent: "  ", space: " ", object_nl: "\n", array_nl: "\n"}.freeze
  private_constant :PRETTY_OPTIONS

  # Gives PRETTY_STATE_PROTOTYPE, the settings of `pretty_generate`, which older gems ask for.
  def self.const_missing(name)
    return super unless name == :PRETTY_STATE_PROTOTYPE

    warn "JSON::#{name} is deprecated. Use JSON.pretty_generate", uplevel: 1, category: :deprecated
    State.new(PRETTY_OPTIONS)
  end

  class ParserError
    # Where in the text the fault is, counting from 1.
    attr_reader :line, :column
  end

  class GeneratorError
    # The object that could not be written.
    attr_reader :invalid_object
  end

  # Text that is already JSON, and is written as it is.
  class Fragment
    # The text.
    attr_reader :json

    def initialize(json)
      @json = String.try_convert(json) or raise TypeError, "no implicit conversion of #{json.class} into String"
    end

    # Returns the text.
    def to_json(*) = json
  end

  # Parses one text. `JSON.parse` does the same in one call.
  class Ext::Parser
    # The text.
    attr_reader :source

    # Returns the value of `source`.
    def self.parse(source, options) = JSON.parse(source, options)

    def initialize(source, options = nil)
      @source = source
      @options = options
    end

    # Returns the value.
    def parse = JSON.parse(source, @options)
  end

  Parser = Ext::Parser

  # Reads and writes with settings of its own. Its block turns each object that JSON has no form for into one that it has.
  #
  #   JSON::Coder.new { it.to_a }.dump({span: 1..2})  # => "{\"span\":[1,2]}"
  class Coder
    def initialize(options = nil, &as_json)
      @options = {**options.to_h, strict: true, **{as_json:}.compact}
    end

    # Returns `object` as JSON text, or writes that to `io`.
    def dump(object, io = nil) = State.new(@options).generate(object, io)
    alias generate dump

    # Returns the value of some text.
    def load(text) = JSON.parse(text, @options)
    alias parse load

    # Returns the value of the file at `path`.
    def load_file(path) = JSON.load_file(path, @options)
  end

  @load_default_options = {allow_nan: true, allow_blank: true, create_additions: nil}
  @unsafe_load_default_options = {max_nesting: false, allow_nan: true, allow_blank: true, create_additions: true}
  @dump_default_options = {max_nesting: false, allow_nan: true}

  class << self
    # The options that `load`, `unsafe_load` and `dump` start from.
    attr_accessor :load_default_options, :unsafe_load_default_options, :dump_default_options
    alias _load_default_options load_default_options
    alias _unsafe_load_default_options unsafe_load_default_options
    alias _dump_default_options dump_default_options

    # Returns the class that parses.
    def parser = Parser

    # Returns the module that generates.
    def generator = Ext::Generator

    # Returns the class of a generator's settings.
    def state = State

    # Sets the key that names an object's class when `create_additions` is on.
    attr_writer :create_id

    # Returns the key that names an object's class when `create_additions` is on.
    def create_id = @create_id || "json_class"

    # Parses a string, and generates text from anything else.
    def [](object, options = nil)
      text = String.try_convert(object)
      text ? parse(text, options) : generate(object, options)
    end

    private

    # Makes the `on_load` hook that passes values to the `json_create` of their classes.
    def additions_loader(options)
      if options[:symbolize_names]
        raise ArgumentError, "options :symbolize_names and :create_additions cannot be  used in conjunction"
      end

      lambda do |value|
        type = addition_class(value, options)
        is_creatable = type.respond_to?(:json_creatable?) ? type.json_creatable? : type.respond_to?(:json_create)
        value = type.json_create(value) if is_creatable
        options[:on_load] ? options[:on_load].call(value) : value
      end
    end

    # The `as_json` of an object, for the files in json/add.
    def addition(object, fields)
      name = object.class.name or raise JSONError, "Only named structs are supported!"
      {create_id => name, **fields}
    end

    def addition_class(value, options)
      case value
      when String then options[:match_string]&.find { |pattern, _| pattern === value }&.last
      when options[:object_class] || Hash then value[create_id]&.then { Object.const_get(it) }
      end
    rescue NameError => error
      raise ArgumentError, "can't get const #{value[create_id]}: #{error.message}"
    end
  end

  module_function

  # Returns JSON text with one item a line, indented by two spaces. It has the options of `generate`.
  #
  #   JSON.pretty_generate({a: [1]})  # => "{\n  \"a\": [\n    1\n  ]\n}"
  def pretty_generate(object, options = nil)
    return options.generate(object) if options.is_a?(State)

    JSON.generate(object, options ? PRETTY_OPTIONS.merge(options.to_h) : PRETTY_OPTIONS)
  end

  # Generates text with no limit on nesting.
  def fast_generate(object, options = nil) = JSON.generate(object, {max_nesting: false, **options.to_h})

  # Parses text with no limit on nesting, and allows NaN and Infinity.
  def parse!(text, options = nil) = JSON.parse(text, {max_nesting: false, allow_nan: true, **options.to_h})

  # Parses the file at `path`.
  def load_file(path, options = nil) = JSON.parse(File.read(path, encoding: Encoding::UTF_8), options)

  # Parses the file at `path`, as `parse!` does.
  def load_file!(path, options = nil) = JSON.parse!(File.read(path, encoding: Encoding::UTF_8), options)

  # Parses a string or what an IO holds. Nil and empty text give nil. Each value is replaced by what `hook` makes of it.
  #
  #   JSON.load("[1]")  # => [1]
  def load(source, hook = nil, options = nil)
    options, hook = hook, nil if hook.is_a?(Hash)
    options = {max_nesting: false, **JSON.load_default_options, on_load: hook, **options.to_h}
    source = source.to_io if !source.respond_to?(:to_str) && !source.respond_to?(:read) && source.respond_to?(:to_io)
    source = source.read if !source.respond_to?(:to_str) && source.respond_to?(:read)
    return if options[:allow_blank] && (source.nil? || source == "")

    JSON.parse(source, options)
  end

  # Does what `load` does, and builds the classes that the text names. Use it only for text that you trust.
  def unsafe_load(source, hook = nil, options = nil)
    options, hook = hook, nil if hook.is_a?(Hash)
    JSON.load(source, hook, {**JSON.unsafe_load_default_options, **options.to_h})
  end

  # Returns `object` as JSON text, or writes that to an IO. An Integer argument limits the nesting.
  #
  #   JSON.dump({a: 1})  # => "{\"a\":1}"
  def dump(object, *settings)
    options = settings.last.is_a?(Hash) ? settings.pop : {}
    io = settings.find { _1.respond_to?(:write) }
    limit = settings.grep(Integer).first
    State.new({**JSON.dump_default_options, **{max_nesting: limit}.compact, **options}).generate(object, io)
  rescue NestingError
    raise ArgumentError, "exceed depth limit"
  end

  {unparse: :generate, fast_unparse: :fast_generate, pretty_unparse: :pretty_generate, restore: :load}.each do |old, name|
    singleton_class.alias_method old, name
  end
end

module Kernel
  private

  # Parses a string, and generates JSON text from anything else.
  def JSON(object, options = nil) = JSON[object, options]

  # Prints each object as one line of JSON.
  def j(*objects) = objects.each { puts JSON.generate(_1, allow_nan: true, max_nesting: false) }.then { nil }

  # Prints each object as indented JSON.
  def jj(*objects) = objects.each { puts JSON.pretty_generate(_1, allow_nan: true, max_nesting: false) }.then { nil }
end
