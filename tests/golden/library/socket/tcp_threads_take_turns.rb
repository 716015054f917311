require "socket"

server = TCPServer.new("127.0.0.1", 0)
Thread.new do
  loop do
    Thread.new(server.accept) do |socket|
      socket.write(socket.read.upcase)
      socket.close
    end
  end
end
clients = %w[a b c].map do |letter|
  Thread.new do
    TCPSocket.open("127.0.0.1", server.addr[1]) do |socket|
      socket.write(letter * 1_000_000)
      socket.close_write
      socket.read.chars.tally
    end
  end
end
p clients.map(&:value)
