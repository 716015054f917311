# frozen_string_literal: true

require "psych"

module Psych
  module Visitors
    # Turns objects into events, which by default build a tree of nodes. A method such as `visit_Time` handles the
    # instances of one class, unless they have an `encode_with` of their own.
    #
    #   visitor = Psych::Visitors::YAMLTree.create
    #   visitor << [1]
    #   visitor.tree.yaml  # => "---\n- 1\n"
    class YAMLTree < Visitor
      # Returns a visitor that takes the options of `Psych.dump`, and sends its events to `emitter`.
      def self.create(options = {}, emitter = nil) = new(emitter || TreeBuilder.new, ScalarScanner.new(ClassLoader.new), options)

      # Whether the stream has started, and whether it has ended.
      attr_reader :started, :finished
      alias started? started
      alias finished? finished

      def initialize(emitter, scanner, options)
        super()
        @emitter = emitter
        @ss = scanner
        @options = options
        @started = @finished = false
        @nodes = {}.compare_by_identity
        @anchors = {}.compare_by_identity
        @line_width = options[:line_width] unless options[:line_width] == -1
        return unless @line_width&.negative?

        raise ArgumentError, "Invalid line_width #{@line_width}, must be non-negative or -1 for unlimited."
      end

      # Starts the stream.
      def start(encoding = Nodes::Stream::UTF8)
        @started = true
        @emitter.start_stream(encoding)
      end

      # Ends the stream.
      def finish
        start unless started?
        @finished = true
        @emitter.end_stream
      end

      # Ends the stream, and returns its node.
      def tree
        finish unless finished?
        @emitter.root
      end

      # Adds a document for `object`.
      def push(object)
        start unless started?
        @emitter.start_document(version, [], false)
        accept(object)
        @emitter.end_document(!@emitter.streaming?)
      end
      alias << push

      # Adds the nodes for `object`, or an alias if it has been added before.
      def accept(object)
        if (node = @nodes[object])
          @emitter.alias(node.anchor = (@anchors[object] ||= @anchors.size + 1).to_s)
        elsif object.respond_to?(:encode_with)
          dump_coder(object)
        else
          visit(object)
        end
      end

      # Adds nil.
      def visit_NilClass(_) = plain_scalar("", "tag:yaml.org,2002:null", implicit: true)

      # Adds an integer, true or false.
      def visit_Integer(value) = plain_scalar(value.to_s)
      alias visit_TrueClass visit_Integer
      alias visit_FalseClass visit_Integer

      # Adds a float.
      def visit_Float(number) = plain_scalar(number.nan? ? ".nan" : number.to_s.sub("Infinity", ".inf"))

      # Adds a symbol.
      def visit_Symbol(name) = name.empty? ? quoted_scalar("", Nodes::Scalar::SINGLE_QUOTED, "!ruby/symbol") : plain_scalar(":#{name}")

      # Adds a string, in quotes if it would otherwise be read as something else.
      def visit_String(text)
        return register(text, string_scalar(text)) if text.instance_of?(String)

        tag = class_tag("!ruby/string", text)
        return register(text, quoted_scalar(binary?(text) ? [text].pack("m0") : text, string_style(text), tag)) if text.instance_variables.empty?

        mapping(text, tag) do
          plain_scalar("str")
          string_scalar(text)
          dump_ivars(text)
        end
      end

      # Adds an array.
      def visit_Array(array)
        return sequence(array, nil, array) if array.instance_of?(Array)
        return sequence(array, class_tag("!ruby/array", array), array) if array.instance_variables.empty?

        mapping(array, class_tag("!ruby/array", array)) { fields("internal" => Array.new(array), "ivars" => ivars_of(array)) }
      end

      # Adds the elements of an enumerator.
      def visit_Enumerator(enumerator) = sequence(enumerator, nil, enumerator)

      # Adds a hash.
      def visit_Hash(hash)
        return mapping(hash, nil) { pairs(hash) } if hash.instance_of?(Hash)
        return mapping(hash, class_tag("!ruby/hash", hash)) { pairs(hash) } if hash.instance_variables.empty?

        mapping(hash, class_tag("!ruby/hash-with-ivars", hash)) do
          plain_scalar("ivars")
          mapping(nil, nil) { fields(ivars_of(hash)) }
          plain_scalar("elements")
          mapping(nil, nil) { pairs(hash) }
        end
      end

      # Adds an ordered map.
      def visit_Psych_Omap(hash) = sequence(hash, "tag:yaml.org,2002:omap", hash.map { |key, value| {key => value} })

      # Adds a Psych::Set.
      def visit_Psych_Set(hash) = mapping(hash, "!set") { pairs(hash) }

      # Adds a Set.
      def visit_Set(set)
        mapping(set, object_tag(set)) do
          fields("hash" => set.to_h { [it, true] })
          dump_ivars(set)
        end
      end

      # Adds an object, as its instance variables.
      def visit_Object(object) = mapping(object, object_tag(object)) { dump_ivars(object) }
      alias visit_Delegator visit_Object

      # Adds an object that does not descend from Object, as its `marshal_dump`.
      def visit_BasicObject(object)
        tag = Psych.dump_tags[object.class] || "!ruby/marshalable:#{object.class.name}"
        mapping(object, tag) { accept(object.marshal_dump) }
      end

      # Adds a struct.
      def visit_Struct(struct)
        mapping(struct, class_tag("!ruby/struct", struct)) do
          struct.members.each { field(it.to_s, struct[it]) }
          dump_ivars(struct)
        end
      end

      # Adds a Data.
      def visit_Data(data)
        members = -> { Data.instance_method(:to_h).bind_call(data).each { |name, value| field(name.to_s, value) } }
        return mapping(data, class_tag("!ruby/data", data), &members) if data.instance_variables.empty?

        mapping(data, class_tag("!ruby/data-with-ivars", data)) do
          plain_scalar("members")
          mapping(nil, nil, &members)
          fields("ivars" => ivars_of(data).transform_keys(&:to_s))
        end
      end

      # Adds an exception.
      def visit_Exception(error)
        mapping(error, class_tag("!ruby/exception", error)) do
          field("message", ::Exception.instance_method(:to_s).bind_call(error))
          field("backtrace", error.backtrace)
          dump_ivars(error)
        end
      end
      alias visit_NameError visit_Exception

      # Adds a range.
      def visit_Range(range)
        mapping(range, "!ruby/range") { fields("begin" => range.begin, "end" => range.end, "excl" => range.exclude_end?) }
      end

      # Adds a Rational.
      def visit_Rational(number)
        mapping(number, "!ruby/object:Rational") { fields("denominator" => number.denominator, "numerator" => number.numerator) }
      end

      # Adds a Complex.
      def visit_Complex(number) = mapping(number, "!ruby/object:Complex") { fields("real" => number.real, "image" => number.imag) }

      # Adds a BigDecimal.
      def visit_BigDecimal(number) = plain_scalar(number._dump, "!ruby/object:BigDecimal")

      # Adds a regexp.
      def visit_Regexp(pattern) = register(pattern, plain_scalar(pattern.inspect, "!ruby/regexp"))

      # Adds an encoding.
      def visit_Encoding(encoding) = plain_scalar(encoding.name, "!ruby/encoding")

      # Adds a date.
      def visit_Date(date) = register(date, plain_scalar(date.gregorian.strftime("%F")))

      # Adds a DateTime.
      def visit_DateTime(time)
        register(time, plain_scalar(format_time(time.italy, time.offset.zero?), "!ruby/object:DateTime"))
      end

      # Adds a time.
      def visit_Time(time) = register(time, plain_scalar(format_time(time)))

      # Adds the name of a class or module.
      def visit_Module(type)
        kind = type.is_a?(Class) ? "class" : "module"
        raise TypeError, "can't dump anonymous #{kind}: #{type}" unless type.name

        register(type, quoted_scalar(type.name, Nodes::Scalar::SINGLE_QUOTED, "!ruby/#{kind}"))
      end
      alias visit_Class visit_Module

      private

      def version
        case (version = @options[:version])
        when String then version.split(".").map(&:to_i)
        when Array then version
        else @options.key?(:version) || @options[:header] || @options[:UseVersion] ? [1, 1] : []
        end
      end

      def register(object, node) = nil.equal?(object) ? node : @nodes[object] = node

      def class_tag(kind, object) = [kind, *object.class.name].join(":")

      def object_tag(object) = Psych.dump_tags[object.class] || (object.class == Object ? "!ruby/object" : class_tag("!ruby/object", object))

      def format_time(time, utc = time.utc?) = time.strftime("%Y-%m-%d %H:%M:%S.%9N #{utc ? "Z" : "%:z"}")

      def plain_scalar(text, tag = nil, implicit: tag.nil?) = @emitter.scalar(text, nil, tag, implicit, false, Nodes::Scalar::ANY)

      def quoted_scalar(text, style, tag = nil) = @emitter.scalar(text, nil, tag, false, tag.nil?, style)

      def binary?(text) = text.encoding == Encoding::BINARY ? !text.ascii_only? : !text.valid_encoding?

      def string_scalar(text)
        return quoted_scalar([text].pack("m0"), Nodes::Scalar::LITERAL, "!binary") if binary?(text)
        return quoted_scalar(text, Nodes::Scalar::SINGLE_QUOTED, "tag:yaml.org,2002:str") if text == "<<"

        @emitter.scalar(text, nil, nil, true, true, string_style(text))
      end

      def string_style(text)
        return Nodes::Scalar::LITERAL if binary?(text)

        text = text.encode(Encoding::UTF_8) unless text.encoding.ascii_compatible?
        if text.match?(/\n(?!\Z)/) then Nodes::Scalar::LITERAL
        elsif text.match?(/\A[yYnN]\z/) then Nodes::Scalar::DOUBLE_QUOTED
        elsif @line_width && text.size > @line_width then Nodes::Scalar::FOLDED
        elsif text.match?(/^[^[:word:]][^"]*$/) then Nodes::Scalar::DOUBLE_QUOTED
        elsif !@ss.tokenize(text).is_a?(String) || text.match?(/\A0[0-7]*[89]/) then Nodes::Scalar::SINGLE_QUOTED
        else Nodes::Scalar::PLAIN
        end
      end

      def sequence(object, tag, items, implicit: tag.nil?, style: Nodes::Sequence::BLOCK)
        register(object, @emitter.start_sequence(nil, tag, implicit, style))
        items.each { accept(it) }
        @emitter.end_sequence
      end

      def mapping(object, tag, implicit: tag.nil?, style: Nodes::Mapping::BLOCK)
        register(object, @emitter.start_mapping(nil, tag, implicit, style))
        yield
        @emitter.end_mapping
      end

      def pairs(hash)
        hash.each do |key, value|
          accept(@options[:stringify_names] && Symbol === key ? key.to_s : key)
          accept(value)
        end
      end

      # The name of a field needs no quotes even when it looks like a boolean, as `y` does.
      def field(name, value)
        plain_scalar(name)
        accept(value)
      end

      def fields(hash)
        hash.each do |name, value|
          accept(String === name ? name.dup : name)
          accept(value)
        end
      end

      def ivars_of(object) = object.instance_variables.to_h { [it, object.instance_variable_get(it)] }

      def dump_ivars(object) = ivars_of(object).each { |name, value| field(name[1..], value) }

      def dump_coder(object)
        coder = Coder.new(object_tag(object))
        object.encode_with(coder)
        case coder.type
        when :scalar then @emitter.scalar(coder.scalar, nil, coder.tag, coder.tag.nil?, false, coder.style)
        when :seq then sequence(nil, coder.tag, coder.seq, style: coder.style)
        when :map then mapping(object, coder.tag, implicit: coder.implicit, style: coder.style) { fields(coder.map) }
        when :object then accept(coder.object)
        end
      end
    end
  end
end
