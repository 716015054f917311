# Plays four-in-a-row against itself, with alpha-beta search and a table of positions that it has seen.
class Board
  WIDTH = 7
  HEIGHT = 6
  LINES = [[1, 0], [0, 1], [1, 1], [1, -1]].flat_map do |across, up|
    (0...WIDTH).to_a.product((0...HEIGHT).to_a).filter_map do |column, row|
      places = Array.new(4) { [column + across * it, row + up * it] }
      places.map { |x, y| x * HEIGHT + y } if places.all? { |x, y| x < WIDTH && y.between?(0, HEIGHT - 1) }
    end
  end.freeze
  LINES_THROUGH = Array.new(WIDTH * HEIGHT) { |cell| LINES.each_index.select { LINES[it].include?(cell) } }.freeze
  KEYS = Random.new(1).then { |random| Array.new(2) { Array.new(WIDTH * HEIGHT) { random.rand(1 << 60) } } }.freeze
  WORTH = [0, 1, 4, 20, 10_000].freeze
  ORDER = [3, 2, 4, 1, 5, 0, 6].freeze

  attr_reader :key, :turn

  def initialize
    @heights = Array.new(WIDTH, 0)
    @counts = Array.new(2) { Array.new(LINES.size, 0) }
    @key = @turn = @balance = 0
  end

  def moves = ORDER.select { @heights[it] < HEIGHT }
  def score = turn.zero? ? @balance : -@balance
  def decided? = @balance.abs > 5000

  def play(column)
    mark(column * HEIGHT + @heights[column], 1)
    @heights[column] += 1
    @turn = 1 - turn
  end

  def undo(column)
    @turn = 1 - turn
    @heights[column] -= 1
    mark(column * HEIGHT + @heights[column], -1)
  end

  def after(column)
    play(column)
    yield
  ensure
    undo(column)
  end

  private

  def mark(cell, change)
    @key ^= KEYS[turn][cell]
    LINES_THROUGH[cell].each do |line|
      @balance -= worth(line)
      @counts[turn][line] += change
      @balance += worth(line)
    end
  end

  def worth(line)
    first = @counts[0][line]
    second = @counts[1][line]
    first > 0 && second > 0 ? 0 : WORTH[first] - WORTH[second]
  end
end

class Player
  Known = Struct.new(:depth, :floor, :ceiling)

  def initialize(board, depth:)
    @board = board
    @depth = depth
    @known = {}
  end

  def choice = @board.moves.max_by { |column| @board.after(column) { -search(@depth) } }

  private

  def search(depth, alpha = -100_000, beta = 100_000)
    return @board.score if depth.zero? || @board.decided?

    known = @known[@board.key]
    if known&.depth == depth
      return known.floor if known.floor >= beta
      return known.ceiling if known.ceiling <= alpha
    end
    best = best_reply(depth, alpha, beta)
    @known[@board.key] = Known.new(depth, best > alpha ? best : -100_000, best < beta ? best : 100_000)
    best
  end

  def best_reply(depth, alpha, beta)
    @board.moves.inject(-99_999) do |best, column|
      value = @board.after(column) { -search(depth - 1, -beta, -[alpha, best].max) }
      return value if value >= beta

      [best, value].max
    end
  end
end

board = Board.new
player = Player.new(board, depth: 5)
game = []
board.play(game.push(player.choice).last) until board.decided? || board.moves.empty?
puts game.join
