require "zlib"

deflater = Zlib::Deflate.new
inflater = Zlib::Inflate.new
%w[one two].each { p inflater.inflate(deflater.deflate(it, Zlib::SYNC_FLUSH)) }
p inflater.finished?
deflater.finish.each_char { inflater << it }
p [inflater.finished?, inflater.total_out]
