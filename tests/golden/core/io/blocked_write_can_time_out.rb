require "timeout"

[10, 100_000].each do |size|
  reader, writer = IO.pipe
  system("true", out: writer) # This leaves the pipe in blocking mode.
  begin
    Timeout.timeout(0.1) { loop { writer.write("x" * size) } }
  rescue Timeout::Error => error
    p error.class
  end
  writer.close
  p reader.read.squeeze
end
