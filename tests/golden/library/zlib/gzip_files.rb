require "tmpdir"
require "zlib"

Dir.mktmpdir do |folder|
  path = "#{folder}/notes.gz"
  Zlib::GzipWriter.open(path) do |file|
    file.mtime = 1_000_000
    file.orig_name = "notes"
    file.puts "één", "two"
    file.printf("%03d", 3)
  end
  Zlib::GzipReader.open(path) { p [it.orig_name, it.mtime.to_i, it.getc, it.gets, it.lineno, it.readlines, it.eof?] }
  Zlib::GzipReader.open(path) { p it.take(2) }
  File.binwrite(path, Zlib.gzip("a") + Zlib.gzip("b"))
  p File.open(path) { Zlib::GzipReader.zcat(it) }
end
