# frozen_string_literal: true

class PP < PrettyPrint
  # What a printer needs in order to add objects.
  module PPMethods
    # Adds an object, by its `pretty_print`.
    def pp(object)
      object = object.__getobj__ if defined?(::Delegator) && ::Delegator === object
      return text(Kernel.instance_method(:to_s).bind_call(object)) unless Kernel === object
      return group { object.pretty_print_cycle(self) } if check_inspect_key(object)

      begin
        push_inspect_key(object)
        group { object.pretty_print(self) }
      ensure
        pop_inspect_key(object) unless PP.sharing_detection
      end
    end

    # Returns whether the printer is inside this object.
    def check_inspect_key(object) = @open&.key?(object)

    # Notes that the printer is inside this object.
    def push_inspect_key(object) = (@open ||= {}.compare_by_identity)[object] = true

    # Notes that the printer has left this object.
    def pop_inspect_key(object) = @open.delete(object)

    # Runs the block. Each printer already keeps its own record of the objects that it is inside.
    def guard_inspect_key = yield

    # Adds a comma and a place to break.
    def comma_breakable
      text ","
      breakable
    end

    # Yields each item, with a comma or the result of `separator` between them.
    def seplist(list, separator = nil, iterator = :each)
      count = 0
      list.__send__(iterator) do |*item|
        (separator ? separator.call : comma_breakable) if (count += 1) > 1
        yield(*item, **{})
      end
    end

    # Groups what the block adds between `#<Class` and `>`.
    def object_group(object, &) = group(1, "#<#{object.class.name}", ">", &)

    # The same, with the object's address.
    def object_address_group(object, &) = group(1, Kernel.instance_method(:to_s).bind_call(object).chomp(">"), ">", &)

    # Adds an object with its instance variables.
    def pp_object(object)
      object_address_group(object) { pp_fields(object.pretty_print_instance_variables.map { [it, object.instance_variable_get(it)] }) }
    end

    # Adds `name=value` for each pair.
    def pp_fields(pairs)
      seplist(pairs, -> { text "," }) do |name, value|
        breakable
        text "#{name}="
        indented("", value)
      end
    end

    # Adds a hash.
    def pp_hash(hash) = group(1, "{", "}") { seplist(hash, nil, :each_pair) { |key, value| group { pp_hash_pair(key, value) } } }

    # Adds one entry of a hash.
    def pp_hash_pair(key, value)
      if key.is_a?(Symbol)
        text({ key => 0 }.inspect[1..-4])
      else
        pp key
        text " =>"
      end
      indented(" ", value)
    end

    private

    def indented(separator, value)
      group(1) do
        breakable separator
        pp value
      end
    end
  end
end
