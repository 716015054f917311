# rbsub's own: Ruby has no such flags.
require "open3"

# Each piece is a megabyte of zeros, and pieces can be repeated.
SETUP = <<~RUBY
  require "zlib"
  deflater = Zlib::Deflate.new(9, -15)
  piece = deflater.deflate("\\0" * 1_000_000, Zlib::FULL_FLUSH)
  inflater = Zlib::Inflate.new(-15)
RUBY

def status(*flags, code) = Open3.capture3(RbConfig.ruby, *flags, "-e", SETUP + code).last.exitstatus

p status("--max-memory", "50M", "inflater.inflate(piece * 1000)")
p status("--max-memory", "50M", "inflater.inflate(piece * 200) { it.size }")
p status("--timeout", "0.3", "inflater.inflate(piece * 100_000) { it.size }")
