# Solves a sudoku, given as 81 characters with a dot for each empty cell.
#   rbsub examples/sudoku.rb 53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79
class Sudoku
  PEERS = Array.new(81) do |cell|
    row, column = cell.divmod(9)
    (0...81).select do |other|
      r, c = other.divmod(9)
      r == row || c == column || [r / 3, c / 3] == [row / 3, column / 3]
    end
  end

  def initialize(text)
    raise ArgumentError, "a puzzle is 81 digits and dots" unless text.match?(/\A[1-9.]{81}\z/)

    @cells = text.chars.map { it == "." ? nil : it.to_i }
  end

  # Fills the cell with the fewest choices first, and backs out of dead ends.
  def solve
    empty = @cells.each_index.reject { @cells[it] }
    return true if empty.empty?

    cell = empty.min_by { choices(it).size }
    choices(cell).each do |digit|
      @cells[cell] = digit
      return true if solve
    end
    @cells[cell] = nil
    false
  end

  def to_s = @cells.each_slice(9).map { |row| row.each_slice(3).map { it.join(" ") }.join(" | ") }.join("\n")

  private

  def choices(cell) = [*1..9] - @cells.values_at(*PEERS[cell])
end

puzzle = Sudoku.new(ARGV.first || "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79")
puzzle.solve ? puts(puzzle) : abort("This puzzle has no solution.")
