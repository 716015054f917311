require_relative "fixtures/tls"

port = tls_server do |socket|
  socket.write "half"
  socket.io.close
end
p verdict { tls_client(port).read }
