require_relative "fixtures/server"

p Net::HTTP.get(serve { "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2;x=y\r\nab\r\n1\r\nc\r\n0\r\nTrailer: 1\r\n\r\n" })
p Net::HTTP.get(serve { "HTTP/1.0 200 OK\r\n\r\nto the end" })
p Net::HTTP.get(serve { reply(Zlib.gzip("gzip"), "Content-Encoding": "gzip") })
p Net::HTTP.get(serve { reply(Zlib.deflate("deflate"), "Content-Encoding": "deflate") })
p Net::HTTP.get(serve { "HTTP/1.1 100 Continue\r\n\r\n#{reply("late")}" })
