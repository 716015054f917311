# Compresses 50 MB of lines, and reads them back whole and line by line.
require "stringio"
require "zlib"
require_relative "support/timing"

text = Array.new(1_250_000) { format("%08d customer %06d paid %9.2f\n", it, it * 7919 % 100_003, it % 9973 / 4.0) }.join

timed do
  packed = Zlib.gzip(text)
  [Zlib.crc32(Zlib.gunzip(packed)), Zlib::GzipReader.new(StringIO.new(packed)).each_line.count]
end
