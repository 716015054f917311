# WEBrick serves a Sinatra app to 50 clients at once, 20,000 requests in all. Both ends run on this interpreter.
# The server's memory after each quarter goes to standard error.
require "net/http"
require "rbconfig"
require_relative "support/timing"

CLIENTS = 50
REQUESTS = 100

def right_answers(port)
  Net::HTTP.start("127.0.0.1", port, nil, max_retries: 0) do |http|
    REQUESTS.times.count { http.get("/squares/#{it}").body == %({"square":#{it**2}}) }
  end
end

with_server(RbConfig.ruby, "#{__dir__}/support/sinatra_app.rb") do |port, pid|
  memory = []
  timed do
    4.times.sum do
      answers = Array.new(CLIENTS) { Thread.new { right_answers(port) } }.sum(&:value)
      memory << File.read("/proc/#{pid}/status")[/VmRSS:\s*(\d+)/, 1].to_i / 1024
      answers
    end
  end
  warn "#{File.basename(RbConfig.ruby)}: the server has #{memory.join(", ")} MiB"
end
