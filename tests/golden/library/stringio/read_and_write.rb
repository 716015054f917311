require "stringio"
io = StringIO.new(+"été\r\ntwo\n\n\nthree")
p io.getc, io.gets(chomp: true), io.gets(""), io.lineno, io.read(2), io.read, io.read(1), io.eof?
io.rewind
io.write("E")
io.seek(2, IO::SEEK_END)
io.puts 1, [2]
p io.string, (StringIO.new("a".freeze).write("b") rescue $!)
