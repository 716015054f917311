require "socket"
require "tmpdir"

Dir.mktmpdir do |folder|
  server = UNIXServer.new("#{folder}/socket")
  UNIXSocket.open(server.path) { it.puts "hello" }
  p server.accept.read
end

left, right = UNIXSocket.pair
reader, writer = IO.pipe
left.send_io(reader)
writer.puts "passed"
p right.recv_io.gets
