# Fetches a JSON list of orders over HTTP or HTTPS, and totals it exactly.
#   rbsub examples/fetch_json.rb https://example.com/orders.json
# Without an address it serves itself a sample.
require "bigdecimal"
require "json"
require "net/http"

def sample_address
  server = TCPServer.new("127.0.0.1", 0)
  Thread.new do
    client = server.accept
    client.gets("\r\n\r\n")
    body = Zlib.gzip(DATA.read)
    client.write("HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: #{body.bytesize}\r\n\r\n", body)
    client.close
  end
  "http://127.0.0.1:#{server.addr[1]}/orders.json"
end

response = Net::HTTP.get_response(URI(ARGV.first || sample_address), "Accept" => "application/json")
abort "The server said #{response.code} #{response.message}" unless response.is_a?(Net::HTTPSuccess)

orders = JSON.parse(response.body, symbolize_names: true, decimal_class: BigDecimal)
orders.group_by { it[:customer] }.each do |customer, own|
  puts format("%-6s %8.2f", customer, own.sum { it[:price] * it[:quantity] })
end

__END__
[
  {"customer": "north", "price": 19.99, "quantity": 3},
  {"customer": "south", "price": 0.10, "quantity": 3},
  {"customer": "north", "price": 5.25, "quantity": 1}
]
