# rbsub's own: Ruby reads for as long as the server writes.
require_relative "fixtures/server"

def endless(start, piece)
  Net::HTTP.get(serve { |request| request.socket.write(start) && loop { request.socket.write(piece * 1000) } })
rescue Net::HTTPBadResponse => error
  error.message
end

p endless("HTTP/1.1 200 ", "x")
p endless("HTTP/1.1 200 OK\r\nName: ", "x")
p endless("HTTP/1.1 200 OK\r\n", "Name: value\r\n")
p endless("HTTP/1.1 200 OK\r\nName: value\r\n", " #{"x" * 50}\r\n")
p endless("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n", "Name: value\r\n")
p endless("", "HTTP/1.1 100 Continue\r\n\r\n")
