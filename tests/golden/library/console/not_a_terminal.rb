require "io/console"

reader, writer = IO.pipe
begin
  reader.noecho(&:gets)
rescue SystemCallError => error
  p error.class
end
writer.goto(1, 2).cursor_up(3).close
p reader.read
