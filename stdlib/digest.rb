# frozen_string_literal: true

require "digest.so"

# Checksums of strings and files.
#
#   Digest::SHA256.hexdigest("abc")[0, 8]  # => "ba7816bf"
module Digest
  VERSION = "3.2.1"

  private_constant :State

  # Returns the bytes of `text` as hexadecimal digits.
  def self.hexencode(text)
    (String.try_convert(text) or raise TypeError, "no implicit conversion of #{text.class} into String").unpack1("H*")
  end

  # What every digest can do, given its own `update`, `finish`, `reset` and `block_length`.
  module Instance
    %i[update finish reset block_length].each do |name|
      define_method(name) { |*| raise "#{self.class} does not implement #{name}()" }
    end
    alias << update
    private :finish

    # Returns a fresh digest of the same kind.
    def new = dup.reset

    # Returns the checksum of what has been added, or of `text` alone, as bytes.
    def digest(text = nil)
      return dup.__send__(:finish) unless text

      reset
      update(text)
      digest!
    end

    # Returns the checksum as bytes, and starts again.
    def digest! = finish.tap { reset }

    # Returns the checksum in hexadecimal.
    def hexdigest(*text) = Digest.hexencode(digest(*text))

    # Returns the checksum in hexadecimal, and starts again.
    def hexdigest! = Digest.hexencode(digest!)

    # Returns the checksum in Base64.
    def base64digest(*text) = [digest(*text)].pack("m0")

    # Returns the checksum in Base64, and starts again.
    def base64digest! = [digest!].pack("m0")

    # Adds the contents of a file.
    def file(path)
      File.open(path, "rb") do |file|
        while (chunk = file.read(1 << 16))
          update(chunk)
        end
      end
      self
    end

    # Returns the number of bytes in the checksum.
    def digest_length = digest.bytesize

    # Returns the number of bytes in the checksum.
    def length = digest_length
    alias size length

    # Returns whether `other` is a digest with the same checksum, or that checksum in hexadecimal.
    def ==(other) = other.is_a?(Instance) ? digest == other.digest : hexdigest == String.try_convert(other)

    # Returns the checksum in hexadecimal.
    def to_s = hexdigest

    # Returns the class and the checksum.
    def inspect = "#<#{self.class}: #{hexdigest}>"
  end

  # The superclass of digests, with shortcuts for a single string or file.
  class Class
    include Instance

    # Returns the checksum of `text` as bytes.
    def self.digest(text, *settings) = new(*settings).tap { _1.update(text) }.digest!

    # Returns the checksum of `text` in hexadecimal.
    def self.hexdigest(...) = Digest.hexencode(digest(...))

    # Returns the checksum of `text` in Base64.
    def self.base64digest(...) = [digest(...)].pack("m0")

    # Returns a digest that has read the file at `path`.
    def self.file(path, *settings) = new(*settings).file(path)
  end

  # The superclass of the built-in digests.
  class Base < Class
    def initialize
      raise NotImplementedError, "Digest::Base is an abstract class" if instance_of?(Base)
    end

    # Adds `text` to what is being summed.
    def update(text)
      state.add(text)
      self
    end
    alias << update

    # Forgets what has been added.
    def reset
      @state = nil
      self
    end

    # Returns the number of bytes that the function works on at a time.
    def block_length = digest_length > 32 ? 128 : 64

    private

    def initialize_copy(_original) = @state = @state&.copy

    def state = @state ||= State.start(function)

    def finish = state.result
  end

  {MD5: :md5, RMD160: :rmd160, SHA1: :sha1, SHA256: :sha256, SHA384: :sha384, SHA512: :sha512}.each do |name, function|
    const_set(name, ::Class.new(Base) { private define_method(:function) { function } })
  end

  # SHA-2 with a choice of 256, 384 or 512 bits.
  class SHA2 < Base
    def initialize(bits = 256)
      raise ArgumentError, "unsupported bit length: #{bits.inspect}" unless [256, 384, 512].include?(bits)

      @bits = bits
    end

    # Returns the class, the number of bits and the checksum.
    def inspect = "#<#{self.class}:#{@bits} #{hexdigest}>"

    private

    def function = :"sha#{@bits}"
  end
end

# Returns the digest class with this name.
def Digest(name) = Digest.const_get(name)
