# frozen_string_literal: true

require "psych"

module Psych
  module Visitors
    # The part of ToRuby that builds what tags ask for.
    module TaggedNodes
      private

      # The kind of tag and the class that it names: `!ruby/struct:Point` gives "ruby/struct" and "Point".
      def kind_and_name(node)
        kind, name = node.tag.sub(/\Atag:yaml\.org,2002:|\A!/, "").split(":", 2)
        [kind, (name unless name&.empty?)]
      end

      def registered_class(node) = class_loader.load(Psych.load_tags[node.tag])

      # An empty `base`, or an empty instance of the subclass of it that has this name.
      def blank(name, base)
        type = class_loader.load(name) || base
        type <= base ? type.allocate : raise(ArgumentError, "#{name} is not a kind of #{base}")
      end

      def tagged_scalar(node)
        text = node.value
        type = registered_class(node)
        return init_with(type.allocate, node, :scalar=) { text } if type

        kind, name = kind_and_name(node)
        case kind
        when "binary" then text.unpack1("m")
        when "str", "ruby/string" then name ? blank(name, String).replace(text) : text
        when "float" then Float(@ss.tokenize(text))
        when "ruby/sym", "ruby/symbol" then class_loader.symbolize(text)
        when "ruby/regexp" then regexp(text)
        when "ruby/range" then range(text)
        when "ruby/class", "ruby/module" then class_loader.load(text)
        when "ruby/encoding" then class_loader.load("Encoding").find(text)
        when "ruby/object" then scalar_object(name, text)
        else @ss.tokenize(text)
        end
      end

      def scalar_object(name, text)
        case name
        when "BigDecimal" then class_loader.big_decimal._load(text)
        when "DateTime" then date_time(text)
        when "Rational", "Complex" then Kernel.public_send(class_loader.load(name).name, text)
        else @ss.tokenize(text)
        end
      end

      def date_time(text)
        type = class_loader.date_time
        time = ScalarScanner.new(ClassLoader.new).parse_time(text)
        type.civil(time.year, time.month, time.day, time.hour, time.min, time.sec + time.subsec, time.utc_offset / 86_400r)
      end

      def regexp(text)
        source, letters = text.match(%r{\A/(.*)/([mixn]*)\z}m)&.captures
        flags = {"i" => Regexp::IGNORECASE, "x" => Regexp::EXTENDED, "m" => Regexp::MULTILINE, "n" => Regexp::NOENCODING}
        source = source&.gsub(/\\./m) { it == "\\/" ? "/" : it }
        class_loader.regexp.new(source || text, letters.to_s.chars.uniq.sum(&flags))
      end

      def range(text)
        first, dots, last = text.partition(/\.{2,3}/)
        class_loader.range.new(@ss.tokenize(first), @ss.tokenize(last), dots == "...")
      end

      def tagged_sequence(node)
        type = registered_class(node)
        return init_with(register(node, type.allocate), node, :seq=) { fill_array([], node) } if type

        case kind_and_name(node)
        in ["omap", _] then ordered_map(node, node.children.flat_map { it.children&.values_at(0, -1) || [it, it] })
        in ["seq" | "ruby/array", name] then fill_array(register(node, blank(name, Array)), node)
        else fill_array(register(node, []), node)
        end
      end

      def ordered_map(node, keys_and_values)
        map = register(node, node.sequence? ? Omap.new : class_loader.psych_omap.new)
        keys_and_values.compact.each_slice(2) { |key, value| map[accept(key)] = accept(value) }
        map
      end

      def tagged_mapping(node)
        type = registered_class(node)
        return revive(type, node) if type

        kind, name = kind_and_name(node)
        case kind
        when "ruby/object" then object(name, node)
        when "ruby/struct" then struct(name, node)
        when "ruby/data", "ruby/data-with-ivars" then data(name, node, with_ivars: kind != "ruby/data")
        when "ruby/exception" then exception(name, node)
        when "ruby/range" then register(node, class_loader.range.new(*fields(node).values_at("begin", "end", "excl")))
        when "str", "ruby/string" then with_ivars(blank(name, String), node) { [it.delete("str"), it] }
        when "ruby/array" then with_ivars(blank(name, Array), node) { it.values_at("internal", "ivars") }
        when "ruby/hash-with-ivars" then hash_with_ivars(register(node, blank(name, Hash)), node)
        when "map", "ruby/hash" then revive_hash(register(node, blank(name, Hash)), node)
        when "set" then revive_hash(register(node, class_loader.psych_set.new), node)
        when "ruby/set" then register(node, class_loader.load("Set").new).merge(revive_hash({}, node).keys)
        when "omap" then ordered_map(node, node.children)
        when "ruby/marshalable" then marshalable(class_loader.load(name), node)
        else revive_hash(register(node, {}), node)
        end
      end

      def fields(node) = revive_hash({}, node, true)

      def object(name, node)
        type = class_loader.load(name) || class_loader.object
        case name
        when "Rational" then register(node, Rational(*fields(node).values_at("numerator", "denominator")))
        when "Complex" then register(node, Complex(*fields(node).values_at("real", "image")))
        when "Hash" then revive_hash(register(node, {}), node)
        else type <= ::Set && !type.method_defined?(:init_with) ? set(type, node) : revive(type, node)
        end
      end

      def set(type, node) = with_ivars(type.allocate, node) { [it.delete("hash")&.keys || [], it] }

      # The fields may refer back to the object, so it exists before they do.
      def revive(type, node)
        object = register(node, type.allocate)
        contents = fields(node)
        object.respond_to?(:init_with) ? init_with(object, node, :map=) { contents } : assign(object, contents)
      end

      def marshalable(type, node)
        return revive(type, node) if type.method_defined?(:init_with)
        raise ArgumentError, "Cannot deserialize #{type}" unless type.method_defined?(:marshal_load)

        object = register(node, type.allocate)
        object.marshal_load(fill_array([], node))
        object
      end

      def init_with(object, node, writer)
        return object unless object.respond_to?(:init_with)

        coder = Coder.new(node.tag)
        coder.public_send(writer, yield)
        object.init_with(coder)
        object
      end

      def assign(object, fields)
        fields&.each { |name, value| object.instance_variable_set("@#{name.to_s.delete_prefix("@")}", value) }
        object
      end

      # The block divides the fields into the collection's contents and its instance variables.
      def with_ivars(collection, node)
        register(node, collection)
        contents, ivars = yield fields(node)
        assign(collection.replace(contents), ivars)
      end

      def hash_with_ivars(hash, node)
        node.children.each_slice(2) do |key, value|
          next unless value.mapping?

          accept(key) == "elements" ? revive_hash(hash, value) : assign(hash, fields(value))
        end
        hash
      end

      def symbol_fields(fields) = fields.transform_keys { class_loader.symbolize(it.to_s) }

      def struct(name, node)
        unless name
          values = symbol_fields(fields(node))
          return register(node, class_loader.struct.new(*values.keys).new(*values.values))
        end

        struct = register(node, blank(name, Struct))
        members, others = symbol_fields(fields(node)).partition { |key, _| struct.members.include?(key) }
        members.each { |key, value| struct[key] = value }
        struct.respond_to?(:init_with) ? init_with(struct, node, :map=) { others.to_h.transform_keys(&:to_s) } : assign(struct, others)
      end

      # The class's own `initialize` is not run again.
      def data(name, node, with_ivars:)
        data = register(node, blank(name, Data)) if name
        contents = fields(node)
        members = symbol_fields(with_ivars ? contents["members"] : contents)
        data ||= register(node, class_loader.data.define(*members.keys).allocate)
        assign(data, contents["ivars"]) if with_ivars
        Data.instance_method(:initialize).bind_call(data, **members)
        data
      end

      def exception(name, node)
        error = register(node, blank(name || "Exception", ::Exception))
        contents = fields(node)
        ::Exception.instance_method(:initialize).bind_call(error, contents.delete("message"))
        error.set_backtrace(contents.delete("backtrace"))
        error.respond_to?(:init_with) ? init_with(error, node, :map=) { contents } : assign(error, contents)
      end
    end
    private_constant :TaggedNodes
  end
end
