# frozen_string_literal: true

require "psych"
require "psych/visitors/tagged_nodes"

module Psych
  module Visitors
    # Turns nodes into objects.
    class ToRuby < Visitor
      include TaggedNodes

      # Returns a visitor that builds objects of any class.
      def self.create(symbolize_names: false, freeze: false, strict_integer: false, parse_symbols: true)
        class_loader = ClassLoader.new
        new(ScalarScanner.new(class_loader, strict_integer:, parse_symbols:), class_loader, symbolize_names:, freeze:)
      end

      # The Psych::ClassLoader that decides which classes may be built.
      attr_reader :class_loader

      def initialize(scanner, class_loader, symbolize_names: false, freeze: false)
        super()
        @ss = scanner
        @st = {}
        @class_loader = class_loader
        @symbolize_names = symbolize_names
        @freeze = freeze
      end

      # Returns the object that `node` stands for.
      def accept(node)
        value = super
        value = convert_domain_type(node.tag, value) if node.tag && !Psych.domain_types.empty?
        return value if !@freeze || Module === value

        String === value ? -value : value.freeze
      end

      # Returns an array of the documents.
      def visit_Psych_Nodes_Stream(node) = node.children.map { accept(it) }

      # Returns a document's value.
      def visit_Psych_Nodes_Document(node) = accept(node.root)

      # Returns the value that has this anchor.
      def visit_Psych_Nodes_Alias(node) = @st.fetch(node.anchor) { raise AnchorNotDefined, node.anchor }

      # Returns a scalar's value.
      def visit_Psych_Nodes_Scalar(node) = register(node, deserialize(node))

      # Returns an array, or what the tag asks for.
      def visit_Psych_Nodes_Sequence(node) = node.tag ? tagged_sequence(node) : fill_array(register(node, []), node)

      # Returns a hash, or what the tag asks for.
      def visit_Psych_Nodes_Mapping(node) = node.tag ? tagged_mapping(node) : revive_hash(register(node, {}), node)

      private

      def register(node, value)
        @st[node.anchor] = value if node.anchor
        value
      end

      def deserialize(node)
        return tagged_scalar(node) if node.tag && !node.quoted

        node.quoted ? node.value : @ss.tokenize(node.value)
      end

      def convert_domain_type(tag, value)
        name = tag.sub(%r{\A[!/]*}, "").sub(%r{(?<=,\d{4})/}, ":")
        full_tag, convert = Psych.domain_types[name.start_with?("tag:", "x-private:") ? name : "tag:#{name}"]
        convert ? convert.call(full_tag, value) : value
      end

      def fill_array(array, node)
        node.children.each { array.push(accept(it)) }
        array
      end

      # The keys of a `tagged` mapping name an object's fields, and are never made symbols.
      def revive_hash(hash, node, tagged = false)
        node.children.each_slice(2) do |key_node, value_node|
          key = accept(key_node)
          value = accept(value_node)
          if "<<" == key && key_node.tag != "tag:yaml.org,2002:str"
            merge(hash, value, value_node)
          else
            hash[String === key ? name_key(key, tagged) : key] = value
          end
        end
        hash
      end

      def name_key(key, tagged) = @symbolize_names && !tagged ? key.to_sym : -key

      # Of several merged mappings, the earlier ones win.
      def merge(hash, value, node)
        sources = node.sequence? && Array === value ? value.reverse : [value]
        sources.all?(Hash) ? hash.merge!(*sources) : hash["<<"] = value
      end

      class << self
        # Documents without tags are loaded natively, until a script changes this class.
        def prepend(...)
          LibYAML.customised = true
          super
        end

        private

        def method_added(name)
          LibYAML.customised = true if self == ToRuby
          super
        end
      end
    end

    # A ToRuby that refuses aliases.
    class NoAliasRuby < ToRuby
      # Raises Psych::AliasesNotEnabled.
      def visit_Psych_Nodes_Alias(_node) = raise(AliasesNotEnabled)
    end
  end
end
