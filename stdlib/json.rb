# frozen_string_literal: true

require "json.so"

# Reads and writes JSON text. `parse`, `generate` and `to_json` are native.
module JSON
  VERSION = "2.18.0"
  NaN = Float::NAN
  Infinity = Float::INFINITY
  MinusInfinity = -Float::INFINITY

  PRETTY_OPTIONS = {indent: "  ", space: " ", object_nl: "\n", array_nl: "\n"}.freeze
  private_constant :PRETTY_OPTIONS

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

  class State
    DEFAULTS = {
      indent: "", space: "", space_before: "", object_nl: "", array_nl: "", as_json: false, allow_nan: false,
      ascii_only: false, max_nesting: 100, script_safe: false, strict: false, depth: 0, buffer_initial_length: 1024
    }.freeze
    VARIABLES = DEFAULTS.to_h { |name, _| [name, :"@#{name}"] }.merge(escape_slash: :@script_safe).freeze
    private_constant :DEFAULTS, :VARIABLES

    DEFAULTS.each_key do |name|
      define_method(name) { self[name] }
      attr_writer name
    end

    # Returns a state for a hash of options or nil. A state is returned as it is.
    def self.from_state(options) = options.is_a?(self) ? options : new(options)

    def initialize(options = nil)
      configure(options) if options
    end

    # Changes the settings that `options` has.
    def configure(options)
      options.to_h.each { |name, value| self[name] = value }
      self
    end
    alias merge configure

    # Returns the setting with this name.
    def [](name)
      variable = VARIABLES[name.to_sym] || :"@#{name}"
      instance_variable_defined?(variable) ? instance_variable_get(variable) : DEFAULTS[name.to_sym]
    end

    # Changes the setting with this name.
    def []=(name, value)
      instance_variable_set(VARIABLES[name.to_sym] || :"@#{name}", value)
    end

    # Returns whether NaN and the infinities may be written.
    def allow_nan? = !!allow_nan

    # Returns whether characters beyond ASCII are escaped.
    def ascii_only? = !!ascii_only

    # Returns whether the text is safe inside an HTML script element.
    def script_safe? = !!script_safe

    # Returns whether objects that JSON has no form for are refused.
    def strict? = !!strict

    # Returns whether there is a limit on nesting.
    def check_circular? = !!max_nesting && max_nesting != 0

    # Returns `object` as JSON text, or writes that to `io`.
    def generate(object, io = nil)
      text = JSON.generate(object, self)
      io ? io.tap { io.write(text) } : text
    end

    # Returns the settings.
    def to_h = DEFAULTS.to_h { |name, _| [name, self[name]] }
    alias to_hash to_h

    private

    # The native generator asks these of an object that JSON has no form for, when it is strict.
    def fragment_text(object) = (object.json if object.is_a?(Fragment))

    def convert(object, is_key) = as_json ? as_json.to_proc.call(object, is_key) : object
  end

  # Parses one text. `JSON.parse` does the same in one call.
  class Parser
    # The text.
    attr_reader :source

    def initialize(source, options = nil)
      @source, @options = source, options
    end

    # Returns the value.
    def parse = JSON.parse(source, @options)
  end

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

  class << self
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

    # Makes the `on_load` hook that passes hashes to the `json_create` of the class that they name.
    def additions_loader(next_loader)
      lambda do |value|
        name = value[create_id] if value.is_a?(Hash)
        named = Object.const_get(name) if name
        value = named.json_create(value) if named.respond_to?(:json_create)
        next_loader ? next_loader.call(value) : value
      end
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
    options = {allow_nan: true, allow_blank: true, max_nesting: false, on_load: hook, **options.to_h}
    source = source.to_io if !source.respond_to?(:to_str) && !source.respond_to?(:read) && source.respond_to?(:to_io)
    source = source.read if !source.respond_to?(:to_str) && source.respond_to?(:read)
    return if options[:allow_blank] && (source.nil? || source == "")

    JSON.parse(source, options)
  end

  # Does what `load` does, and builds the classes that the text names. Use it only for text that you trust.
  def unsafe_load(source, hook = nil, options = nil)
    options, hook = hook, nil if hook.is_a?(Hash)
    JSON.load(source, hook, {create_additions: true, **options.to_h})
  end

  # Returns `object` as JSON text, or writes that to an IO. An Integer argument limits the nesting.
  #
  #   JSON.dump({a: 1})  # => "{\"a\":1}"
  def dump(object, *settings)
    options = settings.last.is_a?(Hash) ? settings.pop : {}
    io = settings.find { _1.respond_to?(:write) }
    limit = settings.grep(Integer).first
    State.new({allow_nan: true, max_nesting: limit || false, **options}).generate(object, io)
  rescue NestingError
    raise ArgumentError, "exceed depth limit"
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
