require_relative "fixtures/server"

uri = serve { reply(it.connection.to_s) }
Net::HTTP.start(uri.host, uri.port) { |http| p Array.new(3) { http.get("/").body } }
