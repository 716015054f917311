# frozen_string_literal: true

# Binary data as text, in Base64.
module Base64
  VERSION = "0.3.0"

  module_function

  # Encodes in lines of 60 characters.
  #
  #   Base64.encode64("ruby")  # => "cnVieQ==\n"
  def encode64(data) = [data].pack("m")

  # Decodes, skipping any character that does not belong.
  def decode64(text) = text.unpack1("m")

  # Encodes with no newlines.
  def strict_encode64(data) = [data].pack("m0")

  # Decodes, and raises ArgumentError unless the text is exactly Base64.
  def strict_decode64(text) = text.unpack1("m0")

  # Encodes with `-` and `_`, which are safe in URLs and file names.
  def urlsafe_encode64(data, padding: true)
    text = strict_encode64(data).tr("+/", "-_")
    padding ? text : text.delete("=")
  end

  # Decodes what `urlsafe_encode64` gives, with or without padding.
  def urlsafe_decode64(text)
    text = text.ljust((text.length + 3) / 4 * 4, "=") unless text.end_with?("=")
    strict_decode64(text.tr("-_", "+/"))
  end
end
