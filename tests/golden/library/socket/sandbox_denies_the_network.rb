# rbsub's own: Ruby has no sandbox.
require "open3"
require "socket"

[
  'TCPServer.new("127.0.0.1", 0)', 'TCPSocket.new("127.0.0.1", ARGV[0])', "UDPSocket.new", "UNIXSocket.pair",
  "Socket.new(:INET, :STREAM)", "Socket.for_fd(0).getsockname", 'Addrinfo.ip("localhost")', "Socket.gethostname",
  "Socket.getifaddrs", 'Socket.getservbyname("http")', 'Socket.getnameinfo(Socket.sockaddr_in(80, "127.0.0.1"))',
  'Net::HTTP.start("127.0.0.1", ARGV[0], nil)'
].each do |code|
  TCPServer.open("127.0.0.1", 0) do |server|
    _, report, status = Open3.capture3(RbConfig.ruby, "--sandbox", "-e", "require 'net/http'; #{code}", server.addr[1].to_s)
    p [code, status.exitstatus, report[/denies access to [\w ]+/]]
  end
end
