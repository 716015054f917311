# frozen_string_literal: true

require "prettyprint"
require "pp/methods"

# Prints objects as `inspect` does, but over several lines when they do not fit on one.
#
#   PP.pp({ list: [1, 2] }, +"", 10)  # => "{list:\n  [1, 2]}\n"
class PP < PrettyPrint
  include PPMethods

  VERSION = "0.6.3"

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
      SingleLine.new(output).tap { it.pp(object) }.flush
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

  # Writes objects on one line.
  class SingleLine < PrettyPrint::SingleLine
    include PPMethods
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
    def pretty_print_inspect
      is_default = Kernel.instance_method(:method).bind_call(self, :pretty_print).owner == ObjectMixin
      is_default ? raise("pretty_print is not overridden for #{self.class}") : PP.singleline_pp(self, +"")
    end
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
  def pretty_print(printer)
    fields = Data.instance_method(:to_h).bind_call(self).select { |name, _| respond_to?(name, true) }
    printer.group(1, ["#<data", PP.class_name(self)].compact.join(" "), ">") { printer.pp_fields(fields.to_a) }
  end

  def pretty_print_cycle(printer) = printer.text("#<data #{PP.class_name(self)}:...>")
end

class Range
  def pretty_print(printer)
    printer.pp self.begin unless self.begin.nil? && !self.end.nil?
    printer.breakable ""
    printer.text exclude_end? ? "..." : ".."
    printer.breakable ""
    printer.pp self.end unless self.end.nil? && !self.begin.nil?
  end
end

class MatchData
  def pretty_print(printer)
    labels = regexp.named_captures.flat_map { |name, numbers| numbers.product([name]) }.to_h
    printer.object_group(self) do
      to_a.each_with_index do |text, number|
        printer.breakable
        printer.text "#{labels.fetch(number, number)}:" unless number.zero?
        printer.pp text
      end
    end
  end
end

class << ENV
  def pretty_print(printer) = printer.pp_hash(to_h.sort.to_h)
end

[Numeric, Symbol, FalseClass, TrueClass, NilClass, Module].each do |type|
  type.define_method(:pretty_print_cycle) { |printer| printer.text inspect }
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
