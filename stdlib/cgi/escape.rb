# frozen_string_literal: true

# Escaping for HTML and for URLs.
class CGI
  # The functions of CGI, for including in other classes.
  module Escape
    ENTITIES = { "&" => "&amp;", "<" => "&lt;", ">" => "&gt;", '"' => "&quot;", "'" => "&#39;" }.freeze
    CHARACTERS = ENTITIES.invert.merge("&apos;" => "'").freeze
    private_constant :ENTITIES, :CHARACTERS

    # Encodes text for a form or a query, with `+` for a space.
    #
    #   CGI.escape("a b&c")  # => "a+b%26c"
    def escape(text) = escapeURIComponent(text).gsub("%20", "+")

    # Decodes what `escape` gives.
    def unescape(text, encoding = Encoding::UTF_8) = unescapeURIComponent(String.new(text).b.tr("+", " ").force_encoding(text.encoding), encoding)

    # Encodes text for any part of a URL.
    def escapeURIComponent(text)
      text = String.new(text)
      text.b.gsub(/[^A-Za-z0-9_.\-~]/n) { format("%%%02X", it.ord) }.force_encoding(text.encoding)
    end

    # Decodes what `escapeURIComponent` gives.
    def unescapeURIComponent(text, encoding = Encoding::UTF_8)
      text = String.new(text)
      decoded = text.b.gsub(/%\h\h/n) { it[1, 2].hex.chr }.force_encoding(encoding)
      decoded.valid_encoding? ? decoded : decoded.force_encoding(text.encoding)
    end

    # Replaces the characters that mean something in HTML.
    #
    #   CGI.escapeHTML("a < b")  # => "a &lt; b"
    def escapeHTML(text)
      text = String.new(text)
      text.valid_encoding? ? text.gsub(/[&<>"']/, ENTITIES) : text.b.gsub(/[&<>"']/, ENTITIES).force_encoding(text.encoding)
    end

    # Replaces numeric references, and those that `escapeHTML` makes, with their characters.
    def unescapeHTML(text)
      text.gsub(/&(?:[a-z]+|#(\d+)|#[xX](\h+));/) do |reference|
        code = $1&.to_i || $2&.hex
        code ? code.chr(text.encoding) : CHARACTERS.fetch(reference, reference)
      rescue RangeError
        reference
      end
    end

    # Escapes only the tags of the elements named.
    def escapeElement(text, *names)
      names.flatten.empty? ? text : text.gsub(%r{</?(?:#{names.join("|")})\b[^<>]*+>?}i) { escapeHTML(it) }
    end

    # Undoes `escapeElement`.
    def unescapeElement(text, *names)
      names.flatten.empty? ? text : text.gsub(%r{&lt;/?(?:#{names.join("|")})\b.*?&gt;}im) { unescapeHTML(it) }
    end

    alias escape_html escapeHTML
    alias h escapeHTML
    alias unescape_html unescapeHTML
    alias escape_uri_component escapeURIComponent
    alias unescape_uri_component unescapeURIComponent
    alias escape_element escapeElement
    alias unescape_element unescapeElement
  end

  include Escape
  extend Escape
end
