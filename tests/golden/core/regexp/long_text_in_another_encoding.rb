require "strscan"

%w[ISO-8859-1 Shift_JIS].zip(["café au lait ", "日本 go 語 "]) do |encoding, words|
  text = (words * 80).encode(encoding)
  p text.scan(/[a-z]+/).tally.values
  p text.gsub(/ /, "").size
  p text.rindex(/[a-z] /, 500)
  p text.match(/ [a-z]/, 300).begin(0)

  scanner = StringScanner.new(text.dup)
  starts = []
  scanner.scan(/\A[a-z]+/) ? starts << scanner.pos : scanner.getch until scanner.eos?
  p starts.sum
  scanner << "more"
  p scanner.scan(/\w+/)
end
