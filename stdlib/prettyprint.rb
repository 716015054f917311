# frozen_string_literal: true

# Lays text out within a width. A group is kept on one line if it fits, and otherwise breaks at each of its `breakable`s.
#
# It builds a tree of groups, and lays that out on `flush`.
class PrettyPrint
  VERSION = "0.2.0"

  Text = Struct.new(:string, :width)
  Break = Struct.new(:string, :width, :indent)
  Group = Struct.new(:parts, :width)
  private_constant :Text, :Break, :Group

  # Yields a printer, and returns its output.
  def self.format(output = +"", width = 79, newline = "\n", spaces = nil)
    new(output, width, newline, &spaces).tap { yield it }.flush
    output
  end

  # Like `format`, but never breaks a line.
  def self.singleline_format(output = +"", *, &) = format(output, Float::INFINITY, &)

  attr_reader :output, :maxwidth, :newline, :indent

  # The block gives the white space for an indentation.
  def initialize(output = +"", width = 79, newline = "\n", &spaces)
    @output = output
    @maxwidth = width
    @newline = newline
    @spaces = spaces || ->(count) { " " * count }
    @indent = @column = 0
    @group = Group.new([], 0)
  end

  # Adds text that is never broken.
  def text(string, width = string.length) = add(Text.new(string, width))

  # Adds a place where the line may break, and that is `separator` if it does not.
  def breakable(separator = " ", width = separator.length) = add(Break.new(separator, width, @indent))

  # Adds a place that breaks only if what follows it does not fit.
  def fill_breakable(separator = " ", width = separator.length) = group { breakable(separator, width) }

  # Groups what the block adds, indented and between `open` and `close`.
  def group(indent = 0, open = "", close = "", open_width = open.length, close_width = close.length, &block)
    text(open, open_width)
    group_sub { nest(indent, &block) }
    text(close, close_width)
  end

  # Groups what the block adds.
  def group_sub
    outer = @group
    @group = Group.new([], 0)
    yield
  ensure
    inner = @group
    @group = outer
    add(inner)
  end

  # Indents the lines that start within the block.
  def nest(amount)
    @indent += amount
    yield
  ensure
    @indent -= amount
  end

  # Writes out what has been added.
  def flush
    lay_out(@group, 0)
    @group = Group.new([], 0)
  end

  private

  def add(part)
    @group.parts << part
    @group.width += part.width
  end

  # `following` is the width of what must share a line with the group's end.
  def lay_out(group, following)
    fits = @column + group.width + following <= @maxwidth
    group.parts.each_with_index do |part, index|
      if part.is_a?(Group)
        lay_out(part, fits ? 0 : width_before_break(group.parts, index + 1, following))
      elsif part.is_a?(Break) && !fits
        @output << @newline << @spaces.call(@column = part.indent)
      else
        @output << part.string
        @column += part.width
      end
    end
  end

  def width_before_break(parts, start, following)
    width = 0
    (start...parts.size).each do |index|
      return width if parts[index].is_a?(Break) || width > @maxwidth
      return width + width_before_break(parts[index].parts, 0, 0) if parts[index].is_a?(Group) && breaks?(parts[index])

      width += parts[index].width
    end
    width + following
  end

  def breaks?(group) = group.parts.any? { it.is_a?(Break) || (it.is_a?(Group) && breaks?(it)) }

  # A printer that never breaks a line.
  class SingleLine < PrettyPrint
    def initialize(output, _width = nil, _newline = nil) = super(output, Float::INFINITY)
  end
end
