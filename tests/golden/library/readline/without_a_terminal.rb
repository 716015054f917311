# rbsub's own: Ruby's line editor writes escape sequences even to a pipe.
require "readline"
require "stringio"

Readline.input = StringIO.new("one\n\ntwo\n")
while (line = Readline.readline("> ", true))
  p line
end
p Readline::HISTORY.to_a
