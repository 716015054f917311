def stream(text) = IO.pipe.tap { |_, writer| writer.write(text) && writer.close }.first

p stream("a\r\nb\nc").readlines(chomp: true)
p stream("\n\none\ntwo\n\n\nthree\n").readlines("")
p stream("a--b--").readlines("--")
p stream("abcde\nf").readlines(4)
p stream("\u00e9\u00e9").set_encoding("utf-8").gets(1).bytes
