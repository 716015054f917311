# frozen_string_literal: true

require "psych.so"

module Psych
  module LibYAML
    UTF16_MARKS = {"\xff\xfe".b => Encoding::UTF_16LE, "\xfe\xff".b => Encoding::UTF_16BE}.freeze

    class << self
      # Whether a script has changed Visitors::ToRuby, so that every document must go through it.
      attr_accessor :customised

      # Returns the bytes of a string or an IO, as UTF-8 if they are known to be something else.
      def text_of(source)
        is_stream = source.respond_to?(:read)
        text = is_stream ? read(source) : string(source)
        encoding = UTF16_MARKS[text.byteslice(0, 2).b] || text.encoding
        return text if [Encoding::UTF_8, Encoding::BINARY, Encoding::US_ASCII].include?(encoding)

        is_stream && encoding.ascii_compatible? ? text.b : text.encode(Encoding::UTF_8, encoding)
      rescue EncodingError
        text.b
      end

      private

      def string(object)
        String.try_convert(object) or raise TypeError, "no implicit conversion of #{object.nil? ? "nil" : object.class} into String"
      end

      def read(stream)
        text = String.new
        while (chunk = stream.read(1 << 16))
          break if string(chunk).empty?

          text << string(chunk).b
        end
        text.force_encoding(stream.respond_to?(:external_encoding) && stream.external_encoding || Encoding::BINARY)
      end

      def syntax_error(*details) = raise(SyntaxError.new(*details))

      def too_many_aliases = raise(BadAlias, "aliases expand the document too far")
    end
  end
end
