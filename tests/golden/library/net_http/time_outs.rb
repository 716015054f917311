require_relative "fixtures/server"

silent = serve { sleep }
p outcome { Net::HTTP.start(silent.host, silent.port, read_timeout: 0.05, max_retries: 0) { it.get("/") } }

deaf = TCPServer.new("127.0.0.1", 0)
p outcome { Net::HTTP.start("127.0.0.1", deaf.addr[1], write_timeout: 0.05) { it.post("/", "x" * 30_000_000, "Content-Type" => "text/plain") } }
p outcome { Net::HTTP.start("127.0.0.1", deaf.addr[1], use_ssl: true, open_timeout: 0.05) }
