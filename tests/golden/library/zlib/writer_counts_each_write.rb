require "stringio"
require "zlib"

file = Zlib::GzipWriter.new(StringIO.new)
file << "one" << "two"
p file.pos
p file.crc == Zlib.crc32("onetwo")
file.write("three", 4)
p Zlib.gunzip(file.finish.string)
