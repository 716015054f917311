# frozen_string_literal: true

require "prettyprint"

# Prints objects as `inspect` does, but over several lines when they do not fit on one.
#
#   PP.pp({ list: [1, 2] }, +"", 10)  # => "{list:\n  [1, 2]}\n"
class PP < PrettyPrint
  class << self
    # Whether an object that appears twice is abbreviated the second time, as one that contains itself is.
    attr_accessor :sharing_detection

    # Writes `object` and a newline to `output`, and returns that.
    def pp(object, output = $stdout, width = width_for(output))
      new(output, width).tap { it.pp(object) }.flush
      output << "\n"
    end

    # Writes `object` on one line, with no newline.
    def singleline_pp(object, output = $stdout)
      new(output, Float::INFINITY).tap { it.pp(object) }.flush
      output
    end

    # Returns the name of an object's class, even if it has a field called `class`.
    def class_name(object) = Kernel.instance_method(:class).bind_call(object).name

    # Returns the width to use: one less than the terminal's or COLUMNS, or 79.
    def width_for(output)
      columns = output.winsize[1] if output.respond_to?(:winsize) && output.tty?
      columns = ENV["COLUMNS"].to_i if output.is_a?(IO) && !columns&.positive?
      (columns&.positive? ? columns : 80) - 1
    end
  end

  # Adds an object, by its `pretty_print`.
  def pp(object)
    object = object.__getobj__ if defined?(::Delegator) && ::Delegator === object
    return text(Kernel.instance_method(:to_s).bind_call(object)) unless Kernel === object

    @open ||= {}.compare_by_identity
    return group { object.pretty_print_cycle(self) } if @open.key?(object)

    @open[object] = true
    group { object.pretty_print(self) }
    @open.delete(object) unless PP.sharing_detection
  end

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
      yield(*item)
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

  # How an object prints itself, unless its class says otherwise.
  module ObjectMixin
    # Adds the object's `inspect` if its class has one, and otherwise its instance variables.
    def pretty_print(printer)
      has_default = Kernel.instance_method(:method).bind_call(self, :inspect).owner == Kernel
      has_default ? printer.pp_object(self) : printer.text(inspect)
    end

    # Adds the object where it appears inside itself.
    def pretty_print_cycle(printer) = printer.object_address_group(self) { printer.text " ..." }

    # Returns the instance variables to show.
    def pretty_print_instance_variables = (instance_variables & (instance_variables_to_inspect || instance_variables)).sort

    # Returns the result of `pretty_print` on one line, for use as `inspect`.
    def pretty_print_inspect = PP.singleline_pp(self, +"")
  end
end

class Object
  include PP::ObjectMixin
end

class Array
  def pretty_print(printer) = printer.group(1, "[", "]") { printer.seplist(self) { |item| printer.pp item } }

  def pretty_print_cycle(printer) = printer.text(empty? ? "[]" : "[...]")
end

class Hash
  def pretty_print(printer) = printer.pp_hash(self)

  def pretty_print_cycle(printer) = printer.text(empty? ? "{}" : "{...}")
end

class Set
  def pretty_print(printer) = printer.group(1, "#{self.class.name}[", "]") { printer.seplist(self) { |item| printer.pp item } }

  def pretty_print_cycle(printer) = printer.text("#{self.class.name}[...]")
end

class Struct
  def pretty_print(printer) = printer.group(1, "#<struct #{PP.class_name(self)}", ">") { printer.pp_fields(each_pair.to_a) }

  def pretty_print_cycle(printer) = printer.text("#<struct #{PP.class_name(self)}:...>")
end

class Data
  def pretty_print(printer) = printer.group(1, ["#<data", PP.class_name(self)].compact.join(" "), ">") { printer.pp_fields(to_h.to_a) }

  def pretty_print_cycle(printer) = printer.text("#<data #{PP.class_name(self)}:...>")
end

class String
  def pretty_print(printer)
    return printer.text(inspect) if lines.size < 2

    between = lambda do
      printer.text " +"
      printer.breakable
    end
    printer.group { printer.seplist(lines, between) { |line| printer.text line.inspect } }
  end
end

module Kernel
  # Returns what `pp` would print.
  def pretty_inspect = PP.pp(self, +"")
end
