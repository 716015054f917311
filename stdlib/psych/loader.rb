# frozen_string_literal: true

module Psych
  # What the native builder calls for anything beyond plain data. With no list of permitted classes, it allows them all.
  class Loader
    DATE = /\A(\d{4})-(\d\d?)-(\d\d?)\z/
    TIME = /\A(-?\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|\s+)(\d\d?):(\d\d):(\d\d(?:\.\d+)?)\s*(?:Z|([-+])(\d\d?):?(\d\d)?)?\z/
    SEXAGESIMAL = /\A[-+]?\d[\d_]*(?::[0-5]?\d){1,2}(\.\d*)?\z/

    def initialize(permitted_classes: nil, permitted_symbols: [], aliases: true, filename: nil, symbolize_names: false,
                   freeze: false, strict_integer: false, parse_symbols: true)
      @classes = permitted_classes&.map(&:to_s)
      @symbols = permitted_symbols.map(&:to_s)
      @aliases, @filename, @parse_symbols = aliases, filename, parse_symbols
      @symbolize_names, @freeze = symbolize_names, freeze
    end

    # Returns up to `count` documents from a string or an IO.
    def read(source, count)
      text = source.respond_to?(:read) ? source.read : source
      begin
        documents(text, count)
      rescue SyntaxError => error
        text = indented(text, error) or raise
        retry
      end
    end

    private

    # Ruby accepts any indentation inside brackets and quotes, where it means nothing. The parser wants it to be deep
    # enough, so this indents the line that it stopped at.
    def indented(text, error)
      return unless error.problem.match?(/\Ainvalid indentation(?: in (?:flow|quoted)|\z)/)

      lines = text.lines
      @margin ||= " " * (lines.map { _1[/\A[-?: ]*/].size }.max + 1)
      first = error.problem.include?("quoted") ? error.line : error.line - 1
      index = (first...lines.size).find { !lines[_1].start_with?(@margin) } or return
      lines[index] = @margin + lines[index]
      lines.join
    end

    def syntax_error(line, column, problem)
      raise AnchorNotDefined, "An alias referenced an unknown anchor at line #{line}" if problem[/unknown anchor/]

      raise SyntaxError.new(@filename, line, column, problem)
    end

    def check_alias(too_many)
      raise BadAlias, "aliases expand the document too far" if too_many
      return if @aliases

      raise AliasesNotEnabled,
            "Alias parsing was not enabled. To enable it, pass `aliases: true` to `Psych::load` or `Psych::safe_load`."
    end

    def permitted(name)
      raise DisallowedClass.new("load", name) if @classes && !@classes.include?(name)

      Object.const_get(name)
    rescue NameError
      raise ArgumentError, "undefined class/module #{name}"
    end

    def symbol(name)
      permitted("Symbol")
      raise DisallowedClass.new("load", "Symbol") unless @symbols.empty? || @symbols.include?(name)

      name.to_sym
    end

    def symbol_or_time(text)
      case text
      when /\A:(["'])(.*)\1\z/, /\A:()(.+)/m then @parse_symbols ? symbol($2) : text
      when DATE then date(*$~.captures.map(&:to_i)) || text
      when TIME then time($~) || text
      when SEXAGESIMAL then sexagesimal(text, $1 ? :to_f : :to_i)
      else text
      end
    end

    def date(*parts) = (permitted("Date").new(*parts, Date::GREGORIAN) if Date.valid_date?(*parts, Date::GREGORIAN))

    def time(match)
      written = permitted("Time").utc(*match[1..5].map(&:to_i), match[6].to_r)
      return match[0].end_with?("Z") ? written : written.localtime unless match[7]

      offset = (match[8].to_i * 60 + match[9].to_i) * (match[7] == "-" ? -60 : 60)
      (written - offset).localtime(offset)
    rescue ArgumentError
      nil
    end

    # The first part always counts hours, as it does for Ruby.
    def sexagesimal(text, convert) = text.split(":").zip([3600, 60, 1]).sum { |part, unit| part.send(convert) * unit }

    def tagged(tag, value)
      kind, name = tag.sub(/\Atag:yaml.org,2002:|\A!!?/, "").split(":", 2)
      case value
      when String then tagged_scalar(kind, name, value)
      when Array then tagged_sequence(kind, name, value)
      else tagged_mapping(kind, name, value)
      end
    end

    def tagged_scalar(kind, name, text)
      case kind
      when "str", "ruby/string" then name ? permitted(name).allocate.replace(text) : text
      when "binary" then text.unpack1("m")
      when "float" then Float(plain_scalar(text))
      when "ruby/symbol", "ruby/sym" then symbol(text)
      when "ruby/regexp" then regexp(text)
      when "ruby/class", "ruby/module" then permitted(text)
      when "ruby/encoding" then permitted("Encoding").find(text)
      when "ruby/range" then range(*text.partition(/\.{2,3}/))
      when "ruby/object" then name == "DateTime" ? permitted(name).parse(text) : number(permitted(name), text)
      else plain_scalar(text)
      end
    end

    def number(type, text)
      raise ArgumentError, "a #{type} cannot be loaded from a scalar" unless type < Numeric

      Kernel.send(type.name, text)
    end

    def regexp(text)
      source, letters = text.match(%r{\A/(.*)/([mixn]*)\z}m)&.captures
      permitted("Regexp").new(source || text, letters.to_s.delete("n"))
    end

    def range(first, dots, last) = permitted("Range").new(plain_scalar(first), plain_scalar(last), dots == "...")

    def tagged_sequence(kind, name, items)
      case kind
      when "omap" then items.reduce({}, :merge)
      when "ruby/array" then permitted(name).allocate.replace(items)
      else items
      end
    end

    def tagged_mapping(kind, name, pairs)
      fields = pairs.transform_keys(&:to_s)
      case kind
      when "ruby/range" then permitted("Range").new(*fields.values_at("begin", "end", "excl"))
      when "ruby/set" then permitted("Set").new(pairs.keys)
      when "ruby/hash" then permitted(name).allocate.replace(pairs)
      when "ruby/struct" then struct(name, fields)
      when "ruby/data" then permitted(name).new(**fields.transform_keys(&:to_sym))
      when "ruby/exception" then exception(permitted(name), fields)
      when "ruby/object" then object(permitted(name || "Object"), fields)
      else pairs
      end
    end

    def struct(name, fields)
      struct = name ? permitted(name).allocate : permitted("Struct").new(*fields.keys.map(&:to_sym)).new
      members, others = fields.partition { |key, _| struct.members.include?(key.to_sym) }
      members.each { |key, value| struct[key] = value }
      assign(struct, others)
    end

    def object(type, fields)
      case type.name
      when "Rational" then Rational(fields["numerator"], fields["denominator"])
      when "Complex" then Complex(fields["real"], fields["image"])
      when "Set" then Set.new(fields["hash"].keys)
      when "OpenStruct" then type.new(fields.fetch("table", fields))
      else restore(type.allocate, fields)
      end
    end

    def exception(type, fields)
      assign(type.allocate.exception(fields["message"]), fields.except("message", "backtrace"))
    end

    def restore(object, fields)
      object.respond_to?(:init_with) ? object.tap { _1.init_with(Coder.new(nil, fields)) } : assign(object, fields)
    end

    def assign(object, fields)
      fields.each { |name, value| object.instance_variable_set("@#{name.delete_prefix("@")}", value) }
      object
    end
  end

  # The fields of an object that writes itself with `encode_with`, or reads itself with `init_with`.
  class Coder
    # The object's tag, and its fields by name.
    attr_accessor :tag, :map

    def initialize(tag, map = {})
      @tag = tag
      @map = map
    end

    # Returns a field.
    def [](name) = map[name]

    # Sets a field.
    def []=(name, value)
      map[name] = value
    end
    alias add []=
  end
end
