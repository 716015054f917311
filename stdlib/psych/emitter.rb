# frozen_string_literal: true

module Psych
  # Writes objects as YAML in block style. It first builds a tree of nodes, to find out which objects occur twice.
  class Emitter
    Node = Struct.new(:kind, :tag, :content, :style, :anchor)

    PLAIN_CLASSES = [NilClass, TrueClass, FalseClass, Integer, Float, String, Array, Hash].freeze
    UNPRINTABLE = /[^\n\x20-\x7e\u00a0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/
    ESCAPES = "\0\a\b\t\n\v\f\r\e\"\\\u0085\u2028\u2029".chars.zip('0abtnvfre"\\NLP'.chars).to_h.freeze

    def initialize(indentation: 2, line_width: nil, header: false, stringify_names: false, permitted_classes: nil,
                   permitted_symbols: [], aliases: !permitted_classes, canonical: false, **)
      raise NotImplementedError, "rbsub does not support canonical YAML" if canonical

      @step, @header, @symbols = indentation, header, permitted_symbols
      @width = line_width&.negative? ? Float::INFINITY : line_width || 80
      @folds_long_text = !line_width.nil?
      @stringify_names, @aliases = stringify_names, aliases
      @classes = permitted_classes && PLAIN_CLASSES + permitted_classes
      @seen = {}.compare_by_identity
      @anchors = 0
    end

    # Returns the text of one document.
    def document(object)
      @text = +"#{"%YAML 1.1\n" if @header}---"
      write(node(object), -@step, :root)
      @text << "\n"
    end

    private

    def node(object)
      raise DisallowedClass.new("dump", object.class.name || object.class.inspect) unless permitted?(object)

      own_form = object.respond_to?(:encode_with) || (object.is_a?(String) && object.instance_variables.any?)
      (scalar(object) unless own_form) || reference(object) || fill(@seen[object] = Node.new(:mapping), object)
    end

    def permitted?(object) = @classes.nil? || @classes.include?(object.class) || @symbols.include?(object)

    def reference(object)
      earlier = @seen[object] or return
      raise BadAlias, "Tried to dump an aliased object" unless @aliases

      Node.new(:alias, nil, "*#{earlier.anchor ||= @anchors += 1}", :plain)
    end

    def text_node(text, style = :plain, tag = nil) = Node.new(:scalar, tag, text, style)

    def scalar(object)
      case object
      when String then string(object).tap { it.tag = "!ruby/string:#{object.class}" unless object.instance_of?(String) }
      when nil, true, false, Integer then text_node(object.to_s)
      when Float then text_node(object.finite? ? object.to_s : object.to_s.sub("Infinity", ".inf").sub("NaN", ".nan"))
      when Symbol then object.empty? ? text_node("", :single, "!ruby/symbol") : symbol(object)
      when Time then text_node(timestamp(object, object.utc?))
      when DateTime then text_node(timestamp(object, object.offset.zero?), :plain, "!ruby/object:DateTime")
      when Date then text_node(object.iso8601)
      when Regexp then text_node(object.inspect, safest(object.inspect), "!ruby/regexp")
      when Encoding then text_node(object.name, :plain, "!ruby/encoding")
      when Module then text_node(name_of(object), :single, object.is_a?(Class) ? "!ruby/class" : "!ruby/module")
      end
    end

    def name_of(type) = type.name || raise(TypeError, "can't dump anonymous #{type.class.name.downcase}: #{type}")

    def timestamp(time, utc) = time.strftime("%Y-%m-%d %H:%M:%S.%9N #{utc ? "Z" : "%:z"}")

    def symbol(name)
      safest("x#{name}") == :plain ? text_node(":#{name}") : text_node(name.to_s, :double, "!ruby/symbol")
    end

    def string(text)
      binary = text.encoding == Encoding::BINARY && !text.ascii_only? || !text.valid_encoding?
      return text_node([text].pack("m0"), :literal, "!binary") if binary
      return text_node(text, :single, "!!str") if text == "<<"

      text = text.encode(Encoding::UTF_8)
      text_node(text, string_style(text))
    end

    def string_style(text)
      if text.match?(UNPRINTABLE) || text.match?(/\A[yYnN]\z/) then :double
      elsif text.match?(/\n(?!\z)/) then text.match?(/ $/) ? :double : :literal
      elsif @folds_long_text && text.size > @width && text.match?(/\A\S(?:.*\S)?\n?\z/) then :folded
      elsif text.match?(/\A[^[:word:]][^"]*\z/) then :double
      elsif text.match?(/\A0[0-7]*[89]/) || !(@loader ||= Loader.new).plain_scalar(text).is_a?(String) then :single
      else safest(text)
      end
    end

    # The plainest style that the syntax allows for `text`.
    def safest(text)
      return :double if text.match?(UNPRINTABLE) || text.match?(/ \n|\n /)

      text.match?(/\A(?:[\s#,\[\]{}&*!|>'"%@`]|[-?:](?: |\z)|---|\.\.\.)|:(?: |\z)| #| \z|\n/) ? :single : :plain
    end

    def fill(node, object)
      node.tag, content = parts(object)
      return become(node, content) if content.is_a?(Node)

      node.kind = :sequence if content.is_a?(Array)
      node.content = content.is_a?(Array) ? content.map { node(_1) } : pairs(content, object)
      node
    end

    def become(node, other)
      node.tag ||= other.tag
      node.kind, node.content, node.style = other.kind, other.content, other.style
      node
    end

    # The name of a field needs no quotes even when it looks like a boolean, as `y` does.
    def pairs(content, owner)
      content.map { |name, value| [name == "y" && !owner.is_a?(Hash) ? text_node(name) : key(name), node(value)] }
    end

    def key(name)
      return text_node("", :single, "!") if name.nil?

      node(@stringify_names && name.is_a?(Symbol) ? name.to_s : name)
    end

    # The tag, and the array, hash or node, that stand for `object`.
    def parts(object)
      suffix = ":#{object.class.name}" unless object.class.name.nil? || [Object, String, Array, Hash].include?(object.class)
      own_tag = Psych.dump_tags[object.class] || "!ruby/object#{suffix}"
      return encoded(object, Coder.new(own_tag)) if object.respond_to?(:encode_with)

      case object
      when Omap then ["!omap", object.map { |name, value| {name => value} }]
      when String then ["!ruby/string#{suffix}", {"str" => String.new(object), **variables(object)}]
      when Array, Hash then [Array, Hash].include?(object.class) ? [nil, object] : subclass_parts(object, suffix)
      when Struct then ["!ruby/struct#{suffix}", object.to_h.transform_keys(&:to_s).merge(variables(object))]
      when Data then ["!ruby/data#{suffix}", object.to_h.transform_keys(&:to_s)]
      when Range then ["!ruby/range", {"begin" => object.begin, "end" => object.end, "excl" => object.exclude_end?}]
      when ::Exception then ["!ruby/exception#{suffix}", fields(object)]
      else [own_tag, fields(object)]
      end
    end

    def subclass_parts(object, suffix)
      ivars = object.instance_variables.to_h { [it, object.instance_variable_get(it)] }
      return ["!ruby/#{object.is_a?(Array) ? "array" : "hash"}#{suffix}", object] if ivars.empty?
      return ["!ruby/array#{suffix}", {"internal" => [*object], "ivars" => ivars}] if object.is_a?(Array)

      ["!ruby/hash-with-ivars#{suffix}", {"ivars" => ivars, "elements" => {**object}}]
    end

    def encoded(object, coder)
      object.encode_with(coder)
      case coder.type
      when :scalar then [coder.tag, text_node(coder.scalar.to_s, safest(coder.scalar.to_s))]
      when :object then [nil, node(coder.object)]
      else [coder.tag, coder.public_send(coder.type)]
      end
    end

    def fields(object)
      case object
      when ::Exception then {"message" => object.message, "backtrace" => object.backtrace, **variables(object)}
      when Set then {"hash" => object.to_h { [_1, true] }}
      when Rational then {"denominator" => object.denominator, "numerator" => object.numerator}
      when Complex then {"real" => object.real, "image" => object.imaginary}
      else object.class.name == "OpenStruct" ? object.to_h.transform_keys(&:to_s) : variables(object)
      end
    end

    def variables(object)
      object.instance_variables.to_h { [_1.to_s.delete_prefix("@"), object.instance_variable_get(_1)] }
    end

    # Writes a node after its indicator. `indent` is that of the collection around it, and `place` its role there.
    def write(node, indent, place)
      @text << " &#{node.anchor}" if node.anchor
      @text << " #{node.tag}" if node.tag
      return write_scalar(node, [indent, 0].max + @step) if node.style
      return @text << (node.kind == :sequence ? " []" : " {}") if node.content.empty?

      indent += @step unless node.kind == :sequence && place == :value
      node.content.each_with_index do |item, index|
        shares_line = index.zero? && place == :item && !node.anchor && !node.tag
        shares_line ? @text << " " * (@step - 1) : new_line(indent)
        node.kind == :sequence ? write_item("-", item, indent) : write_pair(*item, indent)
      end
    end

    def new_line(indent) = @text << "\n" << " " * indent

    def write_item(indicator, node, indent)
      @text << indicator
      write(node, indent, :item)
    end

    def write_pair(key, value, indent)
      if key.kind == :scalar && !%i[literal folded].include?(key.style) && key.content.size <= 128 && !key.content.include?("\n")
        @text << [key.tag, quoted(key)].compact.join(" ") << ":"
        write(value, indent, :value)
      else
        write_item("?", key, indent)
        new_line(indent)
        write_item(":", value, indent)
      end
    end

    def quoted(node)
      case node.style
      when :single then "'#{node.content.gsub("'", "''")}'"
      when :double then "\"#{node.content.gsub(/["\\\n]|#{UNPRINTABLE}/o) { escape(_1) }}\""
      else node.content
      end
    end

    def escape(character)
      return "\\#{ESCAPES[character]}" if ESCAPES.key?(character)

      code = character.ord
      format(code < 0x100 ? "\\x%02X" : code < 0x10000 ? "\\u%04X" : "\\U%08X", code)
    end

    def write_scalar(node, indent)
      return write_literal(node.content, indent) if node.style == :literal
      return write_paragraph(node.content, indent) if node.style == :folded

      text = quoted(node)
      text = text.sub("\n", "\n\n#{" " * indent}") if node.style == :single
      write_folded(text, indent) unless text.empty?
    end

    # A line is broken at the first lone space after the width, which a reader turns back into a space.
    def write_folded(text, indent)
      return @text << " " << text unless text.include?(" ")

      column = @text.bytesize - (@text.byterindex("\n") || -1) - 1
      text.split(/(?<=\S) (?=[^\s])(?!["']\z)/).each_with_index do |word, index|
        breaks = index.positive? && column > @width
        breaks ? new_line(indent) : @text << " "
        column = (breaks ? indent : column + 1) + word.size
        @text << word
      end
    end

    def write_paragraph(text, indent)
      @text << (text.end_with?("\n") ? " >" : " >-")
      new_line(indent - 1)
      write_folded(text.chomp, indent)
    end

    def write_literal(text, indent)
      chomping = text.end_with?("\n") ? ("+" if text.end_with?("\n\n")) : "-"
      @text << " |#{@step if text.start_with?(" ", "\n")}#{chomping}"
      text.each_line(chomp: true) { |line| new_line(line.empty? ? 0 : indent) << line }
    end
  end
end
