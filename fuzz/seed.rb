# Writes a first corpus for each parser into fuzz/corpus, from the golden tests: `rbsub fuzz/seed.rb`.
require "fileutils"
require "json"
require "yaml"
require "zlib"

TESTS = Dir.glob("#{__dir__}/../tests/golden/**/*.rb").to_h { [it, File.binread(it)] }
Point = Struct.new(:x, :y)
Stack = Class.new(Array)
DATA_SAMPLES = [
  nil, true, 1, -300, 2**40, -(2**70), 1.5, "é", "\xff".b, :name, [1, [2, "x"], :a, :a], { "a" => { b: [1.0, nil] } }
].freeze
OBJECT_SAMPLES = [
  1..2, 3r / 4, 2i, /a+/i, Time.at(1.5r, in: "+02:00"), Point.new(1, 2), Set[1], Hash.new(0), {}.compare_by_identity,
  RuntimeError.new("x"), String, Kernel, "é".encode("utf-16le"), Object.new.extend(Comparable), [].tap { it << it },
  Object.new.tap { it.instance_variable_set(:@a, 1) }, Stack[1]
].freeze

# The string literals and heredocs of the tests whose text matches `subject`.
def literals(subject)
  TESTS.values.grep(subject).flat_map do |text|
    text.scan(/"((?:\\.|[^"\\\n])*)"|'([^'\n]*)'|<<~\w+.*\n((?:  .*\n)+)/).flatten.compact
  end.map { it.gsub("\\n", "\n") }.uniq
end

{
  source: TESTS.values.flat_map { it.split("\n\n") }.select { it.size < 1000 },
  format: literals(/format|printf| % /).grep(/%/),
  pack: literals(/pack/).map { it + "|abc\x01\x02\xc3\xa9 0123456789=\n".b },
  marshal: (DATA_SAMPLES + OBJECT_SAMPLES).map { Marshal.dump(it)[2..] },
  json: literals(/JSON/) + (DATA_SAMPLES - ["\xff".b]).map { JSON.pretty_generate(it) },
  time: literals(/strftime|Time\.(new|parse|iso8601)/) + ["2024-02-29 13:05 +0100|%Y-%m-%d %H:%M %z"],
  date: literals(/Date/) + ["2024-W09-4 13:05|%G-W%V-%u %H:%M"],
  csv: literals(/CSV/),
  regexp: TESTS.values.flat_map { it.scan(%r{[ (]/([^ /\n][^/\n]*)/}) }.flatten.uniq.map { "#{it}\nab 12 \\1" },
  string: literals(/Integer\(|Float\(|to_r|to_c|dump|\.tr|glob|fnmatch/) + ["**/{a,b}[!c-e]?*|x/b1é.rb"],
  yaml: literals(/YAML/) + DATA_SAMPLES.map { YAML.dump(it) },
  decimal: literals(/BigDecimal/) + ["-1_234.5e-3|+3F", "18:0.125e1"],
  gzip: ["", "line\n" * 40].flat_map { [Zlib.gzip(it), Zlib.deflate(it)] },
  http: literals(/Net::HTTP/).grep(/HTTP/).map { it.gsub("\\r", "\r") } +
    ["HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n".b + Zlib.gzip("text")],
  address: literals(/IPAddr/) + ["[fe80::1%eth0]/64", "::ffff:1.2.3.4", "\2\0\0P\x7f\0\0\1".ljust(16, "\0"), "\1\0/a/b"],
  certificate: Dir.glob("#{__dir__}/../tests/golden/**/*.pem").map { File.read(it).gsub(/^-.*/, "").unpack1("m") }
}.each do |parser, seeds|
  folder = FileUtils.mkdir_p("#{__dir__}/corpus/#{parser}").first
  seeds.each_with_index { |seed, index| File.binwrite("#{folder}/seed-#{index}", seed) }
  puts "#{parser}: #{seeds.size} seeds"
end
