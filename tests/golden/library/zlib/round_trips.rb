require "zlib"

text = "The same words again. " * 1000
p Zlib.inflate(Zlib.deflate(text)) == text
p Zlib.gunzip(Zlib.gzip(text, level: Zlib::BEST_SPEED)) == text
p Zlib.gunzip(Zlib.gzip(""))
p Zlib.inflate("x\x9CKLJ\x06\x00\x02M\x01'".b)
raw = Zlib::Deflate.new(9, -Zlib::MAX_WBITS).deflate(text, Zlib::FINISH)
p Zlib::Inflate.new(-Zlib::MAX_WBITS).inflate(raw) == text
p [Zlib.crc32("abc"), Zlib.crc32("c", Zlib.crc32("ab")), Zlib.adler32("abc")]
