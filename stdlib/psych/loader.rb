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
      @symbolize_names, @freeze, @strict_integer = symbolize_names, freeze, strict_integer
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

    def kind_and_name(tag) = tag.sub(/\Atag:yaml.org,2002:|\A!!?/, "").split(":", 2)

    # The empty object that a mapping with this tag will fill, or nil if the object can only be made from its fields.
    def blank_object(tag)
      return permitted(Psych.load_tags[tag]).allocate if Psych.load_tags.key?(tag)

      case kind_and_name(tag)
      in ["ruby/object", "Rational" | "Complex" | "Set" | "OpenStruct"] then nil
      in ["ruby/object"] then permitted("Object").new
      in ["ruby/object" | "ruby/struct", name] then permitted(name).allocate
      in ["ruby/hash" | "ruby/hash-with-ivars" | "map", name] then blank(name, Hash)
      else nil
      end
    end

    def tagged(tag, value, target)
      target ||= blank_object(tag) if value.is_a?(Hash) || Psych.load_tags.key?(tag)
      value = target ? fill(target, value, tag) : built(*kind_and_name(tag).values_at(0, 1), value)
      full_tag, convert = Psych.domain_types["tag:#{tag.sub(%r{\A(?:tag:|[!/]*)}, "").sub(%r{(?<=,\d{4})/}, ":")}"]
      convert ? convert.call(full_tag, value) : value
    end

    def fill(target, contents, tag)
      case kind_and_name(tag).first
      when "ruby/hash", "map" then target.replace(contents)
      when "ruby/hash-with-ivars" then assign(target.replace(contents["elements"]), contents["ivars"])
      when "ruby/struct" then fill_struct(target, contents.transform_keys(&:to_s))
      else restore(target, contents.is_a?(Hash) ? contents.transform_keys(&:to_s) : contents, tag)
      end
    end

    def built(kind, name, value)
      case value
      when String then tagged_scalar(kind, name, value)
      when Array then tagged_sequence(kind, name, value)
      else tagged_mapping(kind, name, value)
      end
    end

    def tagged_scalar(kind, name, text)
      case kind
      when "str", "ruby/string" then name ? blank(name, String).replace(text) : text
      when "binary" then text.unpack1("m")
      when "float" then Float(plain_scalar(text))
      when "ruby/symbol", "ruby/sym" then symbol(text)
      when "ruby/regexp" then regexp(text)
      when "ruby/class", "ruby/module" then permitted(text)
      when "ruby/encoding" then permitted("Encoding").find(text)
      when "ruby/range" then range(*text.partition(/\.{2,3}/))
      when "ruby/object" then scalar_object(permitted(name), text)
      else plain_scalar(text)
      end
    end

    def scalar_object(type, text)
      return type.parse(text) if type == DateTime
      return restore(type.allocate, text, "!ruby/object:#{type}") if type.method_defined?(:init_with)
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
      when "omap" then items.reduce(Omap.new, :merge)
      when "ruby/array", "seq" then name ? blank(name, Array).replace(items) : items
      else items
      end
    end

    def tagged_mapping(kind, name, pairs)
      fields = pairs.transform_keys(&:to_s)
      case kind
      when "ruby/range" then permitted("Range").new(*fields.values_at("begin", "end", "excl"))
      when "ruby/set" then permitted("Set").new(pairs.keys)
      when "omap" then Omap[pairs]
      when "ruby/hash-with-ivars" then assign(fields["elements"], fields["ivars"])
      when "ruby/array" then assign(blank(name, Array).replace(fields["internal"]), fields["ivars"])
      when "ruby/string", "str" then assign(blank(name, String).replace(fields["str"]), fields.except("str"))
      when "ruby/struct" then permitted("Struct").new(*fields.keys.map(&:to_sym)).new(*fields.values)
      when "ruby/data" then permitted(name).new(**fields.transform_keys(&:to_sym))
      when "ruby/exception" then exception(permitted(name), fields)
      when "ruby/object" then value_object(permitted(name), fields)
      else pairs
      end
    end

    # An empty `base`, or an empty instance of the subclass of it that has this name.
    def blank(name, base)
      type = name ? permitted(name) : base
      type <= base ? type.allocate : raise(ArgumentError, "#{name} is not a kind of #{base}")
    end

    def fill_struct(struct, fields)
      members, others = fields.partition { |key, _| struct.members.include?(key.to_sym) }
      members.each { |key, value| struct[key] = value }
      assign(struct, others)
    end

    def value_object(type, fields)
      case type.name
      when "Rational" then Rational(fields["numerator"], fields["denominator"])
      when "Complex" then Complex(fields["real"], fields["image"])
      when "Set" then Set.new(fields["hash"].keys)
      when "OpenStruct" then type.new(fields.fetch("table", fields))
      end
    end

    def exception(type, fields)
      error = type.allocate.exception(fields["message"])
      error.set_backtrace(fields["backtrace"])
      assign(error, fields.except("message", "backtrace"))
    end

    def restore(object, contents, tag)
      return contents.is_a?(Hash) ? assign(object, contents) : object unless object.respond_to?(:init_with)

      coder = Coder.new(tag)
      coder.public_send({Hash => :map=, Array => :seq=}.fetch(contents.class, :scalar=), contents)
      object.tap { it.init_with(coder) }
    end

    def assign(object, fields)
      fields.each { |name, value| object.instance_variable_set("@#{name.to_s.delete_prefix("@")}", value) }
      object
    end
  end
end
