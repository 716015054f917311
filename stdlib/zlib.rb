require "zlib.so"

module Zlib
  VERSION = "3.2.3"
  ZLIB_VERSION = "1.3.1-zlib-rs"

  NO_COMPRESSION = 0
  BEST_SPEED = 1
  BEST_COMPRESSION = 9
  DEFAULT_COMPRESSION = -1

  DEFAULT_STRATEGY = 0
  FILTERED = 1
  HUFFMAN_ONLY = 2
  RLE = 3
  FIXED = 4

  MAX_WBITS = 15
  DEF_MEM_LEVEL = 8
  MAX_MEM_LEVEL = 9

  NO_FLUSH = 0
  SYNC_FLUSH = 2
  FULL_FLUSH = 3
  FINISH = 4

  BINARY = 0
  ASCII = TEXT = 1
  UNKNOWN = 2

  %w[MSDOS AMIGA VMS UNIX VMCMS ATARI OS2 MACOS ZSYSTEM CPM TOPS20 WIN32 QDOS RISCOS].each_with_index do |name, code|
    const_set("OS_#{name}", code)
  end
  OS_UNKNOWN = 255
  OS_CODE = OS_UNIX

  # The superclass of this library's errors.
  class Error < StandardError; end

  # Raised for data that is corrupt.
  class DataError < Error; end

  # Raised for data that ends too soon.
  class BufError < Error; end

  # Raised for data that was compressed with a dictionary, when that has not been given.
  class NeedDict < Error; end

  # Raised for a setting that is out of range, or a stream that is used after its end.
  class StreamError < Error; end

  class StreamEnd < Error; end
  class MemError < Error; end
  class VersionError < Error; end
  class InProgressError < Error; end

  private_constant :Codec

  module_function

  # The version of zlib whose behaviour this library has.
  def zlib_version = ZLIB_VERSION.dup

  # Compresses a string in the zlib format. A block is given the result in pieces.
  def deflate(text, level = nil, &) = Deflate.deflate(text, level, &)

  # Decompresses a string in the zlib format. A block is given the result in pieces.
  def inflate(data, &) = Inflate.inflate(data, &)

  # Compresses a string in the gzip format.
  def gzip(text, level: nil, strategy: nil)
    Deflate.new(level, MAX_WBITS + 16, nil, strategy).deflate("".b.replace(text), FINISH)
  end

  # Decompresses a string in the gzip format.
  def gunzip(data)
    require "stringio"
    GzipReader.new(StringIO.new(data), external_encoding: Encoding::BINARY).read
  end
end

require "zlib/streams"
require "zlib/gzip"
