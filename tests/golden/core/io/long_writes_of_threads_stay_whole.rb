reader, writer = IO.pipe
writers = %w[a b c].map { |letter| Thread.new { writer.write(letter * 300_000) } }
text = Thread.new { reader.read }
writers.each(&:join)
writer.close
p text.value.size
p text.value.squeeze.chars.sort
