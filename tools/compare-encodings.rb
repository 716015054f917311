# Prints the lines that src/builtins/encoding/corrections.txt needs for rbsub to convert each character as Ruby 4.0 does.
# It prints nothing when they agree. What is written depends on what is read, so append its output and run it twice.
#
#   tools/ruby4 tools/compare-encodings.rb RBSUB [ENCODING...]

SINGLE_BYTE = Encoding.list.map(&:name).grep(/\A(?:ISO-8859|KOI8|Windows-(?:12|8)|IBM[4-8]|CP8|mac|TIS)/)
MULTIBYTE = %w[EUC-JP eucJP-ms CP51932 Shift_JIS Windows-31J Big5 Big5-HKSCS CP950 GB2312 GBK GB18030 EUC-KR CP949].freeze
LINE_WIDTH = 120

def codes_of(name)
  codes = [*0..0xff]
  return codes unless MULTIBYTE.include?(name)

  codes += (0x81..0xfe).flat_map { |lead| (0x40..0xfe).map { |trail| lead << 8 | trail } }
  codes += [*0xa1..0xfe].repeated_permutation(2).map { |row, cell| 0x8f0000 | row << 8 | cell } if name.match?(/euc-?jp|51932/i)
  codes += [*0x81..0x84].product([*0x30..0x39], [*0x81..0xfe], [*0x30..0x39]).map { it.pack("C*").unpack1("N") } if name == "GB18030"
  codes
end

def characters_of(name)
  characters = [*0..0xd7ff, *0xe000..0xffff]
  name == "Big5-HKSCS" ? characters + [*0x20000..0x2ffff] : characters
end

# The character that a code is read as, or nil if it is not one whole character.
def read(code, name)
  bytes = [code].pack("N").sub(/\A\0{1,3}/n, "").force_encoding(name)
  characters = bytes.encode("UTF-8", invalid: :replace, undef: :replace, replace: "--").codepoints
  characters.first if characters.one?
end

def write(character, name)
  bytes = [character].pack("U").encode(name, undef: :replace, replace: "").b
  bytes.unpack1("H*").hex unless bytes.empty?
end

def tables(name)
  {
    read: codes_of(name).to_h { [it, read(it, name)] },
    write: characters_of(name).to_h { [it, write(it, name)] }
  }
end

def span(first, last) = first == last ? format("%X", first) : format("%X-%X", first, last)

# Words such as `8160=301C`, `F040-F07E=E000` for an ascending run, and `8740-879C=` for a run that has no counterpart.
def words(wanted, actual)
  runs = wanted.chunk_while do |(key, value), (next_key, next_value)|
    value ? next_key == key + 1 && next_value == value + 1 : next_value.nil?
  end
  runs.filter_map do |run|
    wrong = run.reject { |key, value| actual[key] == value }
    "#{span(wrong.first[0], wrong.last[0])}=#{format("%X", wrong.first[1]) if wrong.first[1]}" if wrong.any?
  end
end

def lines(label, words)
  words.each_with_object([]) do |word, lines|
    lines << label.dup if lines.empty? || lines.last.size + word.size >= LINE_WIDTH
    lines.last << " " << word
  end
end

def convertible?(name)
  Encoding::Converter.search_convpath(name, "UTF-8")
rescue Encoding::ConverterNotFoundError
  false
end

if ARGV.first == "--dump"
  $stdout.binmode.write(Marshal.dump(tables(ARGV.last)))
  exit
end

rbsub, *names = ARGV
abort "usage: compare-encodings.rb RBSUB [ENCODING...]" unless rbsub
(names.empty? ? SINGLE_BYTE + MULTIBYTE : names).select { convertible?(it) }.each do |name|
  wanted = tables(name)
  actual = Marshal.load(IO.popen([rbsub, __FILE__, "--dump", name], "rb", &:read))
  direction = wanted[:read] == actual[:read] ? :write : :read
  lines("#{name} #{direction}", words(wanted[direction], actual[direction])).each { puts it }
end
