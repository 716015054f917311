require "io/console"

class IO
  # Returns the rows and columns that the environment gives, or else 25 by 80.
  def self.default_console_size = [ENV["LINES"].to_i.nonzero? || 25, ENV["COLUMNS"].to_i.nonzero? || 80]

  # Returns the rows and columns of the terminal, or the default if there is none.
  def self.console_size = console&.winsize || default_console_size
end
