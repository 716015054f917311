# frozen_string_literal: true

require "psych.so"
require "date"
require "psych/coder"
require "psych/loader"
require "psych/emitter"

# Scripts count on yaml to load this.
autoload :StringIO, "stringio"

# Reads and writes YAML. `require "yaml"` gives it the name YAML too.
module Psych
  VERSION = "5.3.1"

  # The superclass of the library's errors.
  class Exception < ::RuntimeError; end

  # An alias that cannot be followed.
  class BadAlias < Exception; end

  # An alias in text that was loaded without `aliases: true`.
  class AliasesNotEnabled < BadAlias; end

  # An alias with no anchor.
  class AnchorNotDefined < BadAlias; end

  # An object of a class that was not permitted.
  class DisallowedClass < Exception
    def initialize(action, name) = super("Tried to #{action} unspecified class: #{name}")
  end

  # Text that is not YAML.
  class SyntaxError < Exception
    # Where the fault is, and what it is.
    attr_reader :file, :line, :column, :problem

    def initialize(file, line, column, problem)
      @file, @line, @column, @problem = file, line, column, problem
      super("(#{file || "<unknown>"}): #{problem} at line #{line} column #{column}")
    end
  end

  # A Hash that is written as an ordered map.
  class Omap < Hash; end

  private_constant :Loader, :Emitter

  @domain_types, @load_tags, @dump_tags = {}, {}, {}

  class << self
    # What `add_domain_type` and `add_tag` have been told.
    attr_accessor :domain_types, :load_tags, :dump_tags

    # Has the block convert each value that is tagged `!type` or `!domain/type`. It is given the tag and the value.
    #
    #   Psych.add_domain_type("", "Twice") { |_tag, text| text * 2 }
    #   Psych.load("!Twice ab")  # => "abab"
    def add_domain_type(domain, type, &block)
      domain_types["tag:#{type}"] = domain_types["tag:#{domain}:#{type}"] = ["tag:#{domain}:#{type}", block]
    end

    # Does the same for one of YAML's own types, which are tagged `!!type`.
    def add_builtin_type(type, &block) = domain_types["tag:yaml.org,2002:#{type}"] = ["tag:yaml.org,2002:#{type}", block]

    # Forgets a type that has been added.
    def remove_type(type) = domain_types.delete(type)

    # Has the instances of a class written with this tag, and read from it if the class is permitted.
    def add_tag(tag, type)
      load_tags[tag] = type.name
      dump_tags[type] = tag
    end

    # Returns the first document in a string or an IO. It builds only plain data and symbols, unless more is permitted.
    # The options are those of `safe_load`.
    #
    #   Psych.load("name: Ann\ntags: [a, 1]")  # => {"name" => "Ann", "tags" => ["a", 1]}
    def load(yaml, permitted_classes: [Symbol], **options) = safe_load(yaml, permitted_classes:, **options)

    # Returns the first document, or `fallback` if there is none. Beyond plain data it builds only the
    # `permitted_classes`, and it follows aliases only if `aliases` is true. It also takes `permitted_symbols`,
    # `symbolize_names`, `freeze`, `strict_integer` and `filename`.
    #
    #   Psych.safe_load("a: 1", symbolize_names: true)  # => {a: 1}
    def safe_load(yaml, permitted_classes: [], aliases: false, fallback: nil, **options)
      Loader.new(permitted_classes:, aliases:, **options).read(yaml, 1).fetch(0, fallback)
    end

    # Returns the first document, with objects of any class that it names. Use it only for text that you trust.
    def unsafe_load(yaml, fallback: false, **options) = Loader.new(**options).read(yaml, 1).fetch(0, fallback)

    # Returns every document, or passes each to the block. Like `unsafe_load`, it builds objects of any class.
    def load_stream(yaml, fallback: [], **options, &block)
      documents = Loader.new(**options).read(yaml, nil)
      documents.each(&block) if block
      documents.empty? ? fallback : documents
    end

    # Returns every document, by the rules of `safe_load`.
    def safe_load_stream(yaml, permitted_classes: [], aliases: false, **options, &block)
      load_stream(yaml, permitted_classes:, aliases:, **options, &block)
    end

    # Does what `load` does with the file at `path`.
    def load_file(path, **options) = load(read_file(path), filename: path, **options)

    # Does what `safe_load` does with the file at `path`.
    def safe_load_file(path, **options) = safe_load(read_file(path), filename: path, **options)

    # Does what `unsafe_load` does with the file at `path`.
    def unsafe_load_file(path, **options) = unsafe_load(read_file(path), filename: path, **options)

    # Returns `object` as a YAML document, or writes that to `io`. The options are `indentation`, `line_width`,
    # `header` and `stringify_names`.
    #
    #   Psych.dump({"a" => [1, "true"]})  # => "---\na:\n- 1\n- 'true'\n"
    def dump(object, io = nil, options = {})
      io, options = nil, io if io.is_a?(Hash)
      text = Emitter.new(**options).document(object)
      io ? io.tap { io.write(text) } : text
    end

    # Does what `dump` does, but refuses anything that `safe_load` would with the same options.
    def safe_dump(object, io = nil, permitted_classes: [], **options)
      dump(object, io, {permitted_classes:, **options})
    end

    # Returns a document for each object.
    def dump_stream(*objects) = objects.map { dump(_1) }.join

    # Raises NotImplementedError: the tree of nodes is outside the subset.
    def parse(*, **) = raise(NotImplementedError, "rbsub does not support Psych's node tree; use YAML.load")
    alias parse_file parse
    alias parse_stream parse

    private

    def read_file(path) = File.read(path, mode: "r:bom|utf-8")
  end
end

class Object
  # Has the instances of this class written with a tag of their own. See `Psych.add_tag`.
  def self.yaml_tag(tag) = Psych.add_tag(tag, self)

  # Returns the object as a YAML document.
  def to_yaml(options = {}) = Psych.dump(self, options)
end
