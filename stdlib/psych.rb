# frozen_string_literal: true

require "psych.so"
require "date"
require "psych/versions"
require "psych/exception"
require "psych/class_loader"
require "psych/scalar_scanner"
require "psych/libyaml"
require "psych/core_ext"

# Scripts count on yaml to load this.
autoload :StringIO, "stringio"

# Reads and writes YAML. `require "yaml"` gives it the name YAML too.
module Psych
  # Loading a document that has no tags needs none of these.
  autoload :Coder, "psych/coder"
  autoload :Emitter, "psych/emitter"
  autoload :Handler, "psych/handler"
  autoload :Handlers, "psych/handlers/document_stream"
  autoload :JSON, "psych/json/stream"
  autoload :Nodes, "psych/nodes"
  autoload :Parser, "psych/parser"
  autoload :Stream, "psych/stream"
  autoload :Streaming, "psych/streaming"
  autoload :TreeBuilder, "psych/tree_builder"
  autoload :Visitors, "psych/visitors"

  # A Hash that is written as an ordered map, with the tag `!!omap`.
  class Omap < Hash; end

  # A Hash that is written with the tag `!set`.
  class Set < Hash; end

  private_constant :LibYAML, :Writer

  @domain_types = {}
  @load_tags = {}
  @dump_tags = {}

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

    # Returns the version of libyaml whose behaviour this has.
    def libyaml_version = LIBYAML_VERSION.split(".").map(&:to_i)

    # Returns the first document in a string or an IO. It builds only plain data and symbols, unless more is permitted.
    # The options are those of `safe_load`.
    #
    #   Psych.load("name: Ann\ntags: [a, 1]")  # => {"name" => "Ann", "tags" => ["a", 1]}
    def load(yaml, permitted_classes: [Symbol], permitted_symbols: [], aliases: false, filename: nil, fallback: nil,
             symbolize_names: false, freeze: false, strict_integer: false, parse_symbols: true)
      safe_load(yaml, permitted_classes:, permitted_symbols:, aliases:, filename:, fallback:, symbolize_names:, freeze:,
                      strict_integer:, parse_symbols:)
    end

    # Returns the first document, or `fallback` if there is none. Beyond plain data it builds only the
    # `permitted_classes`, and it follows aliases only if `aliases` is true.
    #
    #   Psych.safe_load("a: 1", symbolize_names: true)  # => {a: 1}
    def safe_load(yaml, permitted_classes: [], permitted_symbols: [], aliases: false, filename: nil, fallback: nil,
                  symbolize_names: false, freeze: false, strict_integer: false, parse_symbols: true)
      classes = ClassLoader::Restricted.new(permitted_classes.map(&:to_s), permitted_symbols.map(&:to_s))
      scanner = ScalarScanner.new(classes, strict_integer:, parse_symbols:)
      first_document(yaml, filename, scanner, aliases:, symbolize_names:, freeze:).fetch(0, fallback)
    end

    # Returns the first document, with objects of any class that it names. Use it only for text that you trust.
    def unsafe_load(yaml, filename: nil, fallback: false, symbolize_names: false, freeze: false, strict_integer: false,
                    parse_symbols: true)
      scanner = ScalarScanner.new(ClassLoader.new, strict_integer:, parse_symbols:)
      first_document(yaml, filename, scanner, aliases: true, symbolize_names:, freeze:).fetch(0, fallback)
    end

    # Returns every document, or passes each to the block. Like `unsafe_load`, it builds objects of any class.
    #
    #   Psych.load_stream("--- 1\n--- 2")  # => [1, 2]
    def load_stream(yaml, filename: nil, fallback: [], **options)
      return parse_stream(yaml, filename:) { yield it.to_ruby(**options) } if block_given?

      documents = parse_stream(yaml, filename:).children.map { it.to_ruby(**options) }
      documents.empty? ? fallback : documents
    end

    # Returns every document by the rules of `safe_load`, or passes each to the block.
    def safe_load_stream(yaml, filename: nil, permitted_classes: [], permitted_symbols: [], aliases: false,
                         fallback: [], symbolize_names: false, freeze: false, **options, &block)
      classes = ClassLoader::Restricted.new(permitted_classes.map(&:to_s), permitted_symbols.map(&:to_s))
      scanner = ScalarScanner.new(classes, **options)
      documents = parse_stream(yaml, filename:).children.map { build(it, scanner, aliases:, symbolize_names:, freeze:) }
      return documents.empty? ? fallback : documents unless block

      documents.each(&block)
      nil
    end

    # Does what `load` does with the file at `path`.
    def load_file(path, **options) = load(read_file(path), filename: path, **options)

    # Does what `safe_load` does with the file at `path`.
    def safe_load_file(path, **options) = safe_load(read_file(path), filename: path, **options)

    # Does what `unsafe_load` does with the file at `path`.
    def unsafe_load_file(path, **options) = unsafe_load(read_file(path), filename: path, **options)

    # Returns the first document as a Psych::Nodes::Document, or false if there is none.
    #
    #   Psych.parse("[a, b]").root.children.map(&:value)  # => ["a", "b"]
    def parse(yaml, filename: nil)
      parse_stream(yaml, filename:) { return it }
      false
    end

    # Does what `parse` does with the file at `path`.
    def parse_file(path, fallback: false) = parse(read_file(path), filename: path) || fallback

    # Returns all the documents as a Psych::Nodes::Stream, or passes each to the block as soon as it is parsed.
    def parse_stream(yaml, filename: nil, &block)
      return Parser.new(Handlers::DocumentStream.new(&block)).parse(yaml, filename) if block

      parser.parse(yaml, filename).handler.root
    end

    # Returns a Psych::Parser that builds a tree of nodes.
    def parser = Parser.new(TreeBuilder.new)

    # Returns `object` as a YAML document, or writes that to `io`. The options are `indentation`, `line_width`,
    # `canonical`, `header` and `stringify_names`.
    #
    #   Psych.dump({"a" => [1, "true"]})  # => "---\na:\n- 1\n- 'true'\n"
    def dump(object, io = nil, options = {}) = write(Visitors::YAMLTree, object, io, options)

    # Does what `dump` does, but refuses anything that `safe_load` would with the same options.
    def safe_dump(object, io = nil, options = {}) = write(Visitors::RestrictedYAMLTree, object, io, options)

    # Returns a document for each object.
    def dump_stream(*objects)
      visitor = Visitors::YAMLTree.create
      objects.each { visitor << it }
      visitor.tree.yaml
    end

    # Returns `object` in the style of JSON.
    #
    #   Psych.to_json({a: [nil]})  # => "{\"a\": [null]}\n"
    def to_json(object) = write(Visitors::JSONTree, object, nil, {})

    private

    def read_file(path) = File.open(path, "r:bom|utf-8", &:read)

    def write(visitor_class, object, io, options)
      return write(visitor_class, object, nil, io) if io.is_a?(Hash)

      visitor = visitor_class.create(options)
      visitor << object
      visitor.tree.yaml(io, options)
    end

    # An array of the first document, or an empty one.
    def first_document(yaml, filename, scanner, **options)
      text = LibYAML.text_of(yaml)
      plain_document(text, scanner, **options) || [parse(text, filename:)].grep(Nodes::Node) { build(it, scanner, **options) }
    end

    # Errors are left for the tree to report, since it finds them in the right order.
    def plain_document(text, scanner, aliases:, symbolize_names:, freeze:)
      LibYAML.plain_document(text, scanner, aliases, symbolize_names, freeze) unless LibYAML.customised
    rescue SyntaxError, DisallowedClass
      nil
    end

    def build(document, scanner, aliases:, **options)
      visitor_class = aliases ? Visitors::ToRuby : Visitors::NoAliasRuby
      visitor_class.new(scanner, scanner.class_loader, **options).accept(document)
    end
  end
end
