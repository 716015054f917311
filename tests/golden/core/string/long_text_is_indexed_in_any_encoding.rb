# Each index is compared with a walk through the characters, before and after the text changes.
def agrees?(text)
  chars = text.chars
  text.size == chars.size && chars.each_index.all? { text[it] == chars[it] && text[it, 3].b == chars[it, 3].map(&:b).join }
end

source = "aあb日本語 c" * 60
texts = %w[UTF-8 UTF-16LE UTF-32BE Shift_JIS EUC-JP].map { source.encode(it) } << "#{source}\xE3\x81#{source}"
texts.each do |text|
  copy = text.dup
  p agrees?(text)
  text[200] = "x".encode(text.encoding)
  p agrees?(text)
  text << text[1]
  p agrees?(text)
  p agrees?(copy)
  p agrees?(copy.force_encoding("ISO-8859-1"))
end
