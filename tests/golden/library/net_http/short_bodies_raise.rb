# rbsub's own: Ruby gives the short data for a cut header, a cut gzip stream and a chunk of the wrong size.
require_relative "fixtures/server"

def fetch(text) = outcome { Net::HTTP.get(serve { text }) }

packed = Zlib.gzip("text " * 100)
chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
p fetch("")
p fetch("HTTP/1.1 200 OK\r\nServer: cut\r\n")
p fetch(reply("whole").chop)
p fetch("#{chunked}5\r\nab")
p fetch("#{chunked}2\r\nab\r\n")
p fetch("#{chunked}1\r\nab\r\n0\r\n\r\n")
p fetch("#{chunked}zz\r\n")
p fetch(reply(packed[..-5], "Content-Encoding": "gzip"))
p fetch(reply(packed.dup.tap { it[-6] = "x" }, "Content-Encoding": "gzip"))
p fetch("HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab")
