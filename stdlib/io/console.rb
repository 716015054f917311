require "console.so"

# Reading keys and passwords from a terminal, and moving its cursor.
class IO
  # Returns the process's terminal, or nil if it has none. Given a method's name, calls that on the terminal.
  def self.console(method = nil, ...)
    @console = File.open("/dev/tty", "r+").tap { it.sync = true } if @console.nil? || @console.closed?
  rescue SystemCallError
    nil
  else
    method ? @console.public_send(method, ...) : @console
  end

  # Reads one key as it is pressed, without showing it.
  def getch(**options) = raw(**options) { options[:time] && !wait_readable(options[:time]) ? nil : getc }

  # Shows the prompt, and reads a line without showing it.
  def getpass(prompt = nil)
    screen = equal?($stdin) ? $stderr : self
    screen.print(prompt)
    noecho(&:gets)&.chomp
  ensure
    screen.puts
  end

  # Returns the cursor's row and column, counted from zero.
  def cursor = raw { (self << "\e[6n").flush.gets("R").scan(/\d+/).last(2).map { it.to_i - 1 } }

  # Moves the cursor to `[row, column]`.
  def cursor=(position)
    goto(*position)
  end

  # Moves the cursor to a row and a column, counted from zero.
  def goto(row, column) = self << "\e[#{row + 1};#{column + 1}H"

  # Moves the cursor to a column of its row.
  def goto_column(column) = self << "\e[#{column + 1}G"

  # Moves the cursor up.
  def cursor_up(count) = move_by(count, "A", "B")

  # Moves the cursor down.
  def cursor_down(count) = cursor_up(-count)

  # Moves the cursor to the right.
  def cursor_right(count) = move_by(count, "C", "D")

  # Moves the cursor to the left.
  def cursor_left(count) = cursor_right(-count)

  # Scrolls the screen up by some lines.
  def scroll_forward(count) = move_by(count, "S", "T")

  # Scrolls the screen down by some lines.
  def scroll_backward(count) = scroll_forward(-count)

  # Erases the line after the cursor (0), before it (1) or both (2).
  def erase_line(part) = self << "\e[#{part.to_i}K"

  # Erases the screen after the cursor (0), before it (1) or both (2).
  def erase_screen(part) = self << "\e[#{part.to_i}J"

  # Erases the screen, and moves the cursor to its top left.
  def clear_screen = erase_screen(2).goto(0, 0)

  # Rings the terminal's bell.
  def beep = self << "\a"

  private

  def move_by(count, forward, backward)
    count.zero? ? self : self << "\e[#{count.abs}#{count > 0 ? forward : backward}"
  end
end
