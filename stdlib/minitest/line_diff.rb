# frozen_string_literal: true

module Minitest
  # Compares two lists of lines, and writes the result as `diff -u` does.
  class LineDiff
    CONTEXT = 3

    # Beyond this many edits, finding the fewest would take long and help nobody.
    MAX_EDITS = 1000

    # `old` and `new` are the number of lines of each list that come before it.
    Line = Struct.new(:mark, :text, :old, :new)

    def initialize(old, new)
      @old = old
      @new = new
    end

    # Returns the hunks.
    def to_s
      lines = edit_script
      changes = lines.each_index.reject { lines[it].mark == " " }
      changes.slice_when { |one, other| other - one > 2 * CONTEXT + 1 }.map do |group|
        hunk(lines[[group.first - CONTEXT, 0].max..group.last + CONTEXT])
      end.join
    end

    private

    def hunk(lines)
      old = range(lines.first.old, lines.count { it.mark != "+" })
      new = range(lines.first.new, lines.count { it.mark != "-" })
      "@@ -#{old} +#{new} @@\n#{lines.map { "#{it.mark}#{it.text}\n" }.join}"
    end

    def range(before, count) = count == 1 ? before + 1 : "#{count.zero? ? before : before + 1},#{count}"

    def edit_script
      old = new = 0
      [*common_lines, [@old.size, @new.size]].flat_map do |next_old, next_new|
        lines = (old...next_old).map { Line.new("-", @old[it], it, new) } + (new...next_new).map { Line.new("+", @new[it], next_old, it) }
        old = next_old + 1
        new = next_new + 1
        next_old < @old.size ? lines << Line.new(" ", @old[next_old], next_old, next_new) : lines
      end
    end

    # The positions in both lists of the lines that stay, by Myers's algorithm. For each diagonal it keeps how far into
    # the old list a path has got, and that path's common lines as a linked list.
    def common_lines
      furthest = {1 => [0, nil]}
      (0..MAX_EDITS).each do |edits|
        (-edits).step(edits, 2) do |diagonal|
          old, path = furthest[diagonal] = slide(*best_step(furthest, diagonal, edits), diagonal)
          return unlinked(path) if old >= @old.size && old - diagonal >= @new.size
        end
      end
      []
    end

    def best_step(furthest, diagonal, edits)
      before, after = furthest.values_at(diagonal - 1, diagonal + 1)
      inserts = diagonal == -edits || diagonal != edits && before.first < after.first
      inserts ? after : [before.first + 1, before.last]
    end

    def slide(old, path, diagonal)
      while old < @old.size && old - diagonal < @new.size && @old[old] == @new[old - diagonal]
        path = [[old, old - diagonal], path]
        old += 1
      end
      [old, path]
    end

    def unlinked(path) = Enumerator.produce(path) { it&.last }.take_while(&:itself).map(&:first).reverse
  end
  private_constant :LineDiff
end
