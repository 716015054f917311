require_relative "fixtures/server"

seen = Queue.new
uri = serve do |request|
  request.socket.write("HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\none")
  seen.pop
  "two"
end
Net::HTTP.get_response(uri) { |response| response.read_body { seen << p(it) } }
