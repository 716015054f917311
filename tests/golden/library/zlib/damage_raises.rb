require "stringio"
require "zlib"

text = Array.new(300) { "line #{it}\n" }.join
packed = Zlib.gzip(text)
readers = {
  gunzip: ->(data) { Zlib.gunzip(data) },
  read: ->(data) { Zlib::GzipReader.wrap(StringIO.new(data), &:read) },
  lines: ->(data) { Zlib::GzipReader.wrap(StringIO.new(data)) { it.readlines.join } }
}
cut = Array.new(packed.size) { packed[0, it] }
changed = (10...packed.size).map { |index| packed.dup.tap { it.setbyte(index, it.getbyte(index) ^ 1) } }

readers.each do |name, reader|
  wrong = (cut + changed).count do |data|
    reader.call(data) != text
  rescue Zlib::Error
    false
  end
  p [name, wrong]
end
p((Zlib.inflate(Zlib.deflate(text).chop) rescue $!.class))
p((Zlib.inflate("not compressed") rescue $!.class))
p((Zlib.gunzip("not compressed") rescue $!.class))
