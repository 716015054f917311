require "tmpdir"

Dir.mktmpdir do |folder|
  path = File.join(folder, "text")
  File.binwrite(path, "\xEF\xBB\xBFname\n")
  p File.read(path, mode: "r:bom|utf-8")
  File.binwrite(path, "\xFF\xFEa\0\n\0b\0")
  p File.readlines(path, mode: "rb:bom|utf-8:utf-8")
  File.write(path, "caf\u00e9", encoding: "iso-8859-1")
  p File.binread(path), File.read(path, encoding: "iso-8859-1:utf-8").bytes
end
