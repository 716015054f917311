# frozen_string_literal: true

require "digest"

module Digest
  # Returns the bytes of `text` as pronounceable syllables, in the Bubble Babble encoding.
  #
  #   Digest.bubblebabble("Pineapple")  # => "xigak-nyryk-humil-bosek-sonax"
  def self.bubblebabble(text)
    vowels, consonants, seed = "aeiouy", "bcdfghklmnprstvzx", 1
    bytes = [hexencode(text)].pack("H*").bytes
    groups = [*bytes, nil].each_slice(2).map do |first, second|
      next "#{vowels[seed % 6]}x#{vowels[seed / 6]}" unless first

      group = vowels[((first >> 6) + seed) % 6] + consonants[first >> 2 & 15] + vowels[((first & 3) + seed / 6) % 6]
      next group unless second

      seed = (seed * 5 + first * 7 + second) % 36
      "#{group}#{consonants[second >> 4]}-#{consonants[second & 15]}"
    end
    "x#{groups.join}x".b
  end

  module Instance
    # Returns the checksum as pronounceable syllables.
    def bubblebabble = Digest.bubblebabble(digest)
  end

  class Class
    # Returns the checksum of `text` as pronounceable syllables.
    def self.bubblebabble(...) = Digest.bubblebabble(digest(...))
  end
end
