require "csv"

# A reader can rescue a bad row and go on with the next.
csv = CSV.new("a,b\n1,x\"y\n2,\"q\"z\n3,ok\n")
4.times do
  p csv.shift
rescue CSV::MalformedCSVError => e
  p e.message, e.line_number
end

p CSV.parse(%(  a  , "  b  " ,\t,c\n), strip: true)
p CSV.parse(%(--a--,-"b"-\n), strip: "-")
p CSV.parse(%(# a "comment\n1,2\n), skip_lines: /\A#/), CSV.parse("1\n2 # no\n3\n", skip_lines: "#")
p((CSV.parse(%(1,a"b\n), skip_lines: /\A#/) rescue $!.message))
p CSV.parse(%("a \\"b\\"",c\\"d\n), liberal_parsing: {backslash_quote: true})
p CSV.parse(%(a,""b""\n), liberal_parsing: {double_quote_outside_quote: true})
p((CSV.parse("a,b\n1,2\r\n") rescue $!.message))
p CSV.new("\na\n\nb\n", skip_blanks: true).then { |rows| rows.map { rows.lineno } }
