reader, writer = IO.pipe
counter = Thread.new { reader.each_line.count }
writer.write("line\n" * 200_000)
writer.close
p counter.value
