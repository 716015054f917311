require_relative "fixtures/server"

uri = serve(keep_alive: true) { reply("#{it.line} on #{it.connection}") }
Net::HTTP.start(uri.host, uri.port) do |http|
  p http.get("/a").body
  p http.post("/b", "x", "Content-Type" => "text/plain").body
  p http.delete("/c").body
end
p Net::HTTP.get(uri)
