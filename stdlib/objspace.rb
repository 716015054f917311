require "objspace.so"

module ObjectSpace
  class << self
    # Estimates the bytes that all the live objects of a class take.
    def memsize_of_all(kind = BasicObject) = each_object(kind).sum { memsize_of(it) }

    # Returns those bytes for each type of object, such as `:T_STRING`, and their `:TOTAL`.
    def count_objects_size(sizes = {})
      sizes.transform_values! { 0 }
      each_object(BasicObject) do |object|
        [:"T_#{type_of(object)}", :TOTAL].each { sizes[it] = sizes.fetch(it, 0) + memsize_of(object) }
      end
      sizes
    end

    # Describes an object in a line of JSON. `output` is `:string`, `:file` (a temporary one), `:stdout` or an IO.
    def dump(object, output: :string) = write_dump([object], output)

    # Describes every live object, a line for each.
    def dump_all(output: :file) = write_dump(each_object(BasicObject).to_a, output)

    %i[
      allocation_class_path allocation_generation allocation_method_id allocation_sourcefile allocation_sourceline
      trace_object_allocations trace_object_allocations_clear trace_object_allocations_start trace_object_allocations_stop
      count_imemo_objects count_symbols count_tdata_objects dump_shapes internal_class_of internal_super_of
      reachable_objects_from_root
    ].each { |name| define_method(name) { |*| raise NotImplementedError, "rbsub does not support ObjectSpace.#{name}" } }

    private

    def type_of(object)
      kinds = [String, Array, Hash, Class, Module, Struct, Regexp, Symbol, Float, Rational, Complex]
      others = { Integer => "BIGNUM", IO => "FILE", MatchData => "MATCH", Proc => "DATA" }
      kinds.find { it === object }&.name&.upcase || others.find { |kind, _| kind === object }&.last || "OBJECT"
    end

    def address_of(object) = Kernel.instance_method(:to_s).bind_call(object)[/0x\h+(?=>\z)/]

    def description(object)
      parts = reachable_objects_from(object) or return Symbol === object ? { type: "SYMBOL", value: object } : object
      kind, *references = parts.map { address_of(it) }
      { address: address_of(object), type: type_of(object), class: kind, **contents(object), references:, memsize: memsize_of(object) }
    end

    def contents(object)
      case object
      when String then { bytesize: object.bytesize, value: (object if object.ascii_only?), encoding: object.encoding.name }.compact
      when Array then { length: object.size }
      when Hash then { size: object.size }
      when Module then { name: Module.instance_method(:name).bind_call(object) }.compact
      else {}
      end
    end

    def write_dump(objects, output)
      require "json"
      target = dump_target(output)
      objects.each { target << JSON.generate(description(it)) << "\n" }
      target.flush unless output == :string
      target unless output == :stdout
    end

    def dump_target(output)
      case output
      when :string then +""
      when :stdout then $stdout
      when :file, nil
        require "tempfile"
        Tempfile.create(%w[rubyheap .json])
      else output.respond_to?(:write) ? output : raise(ArgumentError, "wrong output option: #{output.inspect}")
      end
    end
  end
end
