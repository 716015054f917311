require "csv"
p CSV.parse("a,\"b \"\"q\"\"\",\r\n\r\n\"x\r\ny\",\"\",é\r\n"), CSV.parse("1;2||3;4", col_sep: ";", row_sep: "||"), "1,,3".parse_csv
table = CSV.parse("Full Name,Age\nAda,36\nAlan,41.5\n", headers: true, converters: :numeric, header_converters: :symbol)
p table.headers, table[:age], table[0], table.map(&:to_h), table[1][:full_name]
table[:next] = [37, 42]
puts table.to_csv
puts CSV.generate(headers: %w[a b], write_headers: true) { |csv| csv << { "b" => "x,y", "a" => "" } << [nil, "line\nbreak"] }
p [1, "a"].to_csv(force_quotes: true), CSV.parse("#note\n\na, b \n", skip_lines: /^#/, skip_blanks: true, strip: true)
p CSV.parse('a "b" c,d', liberal_parsing: true)
["a,\"b\n", "a\nb\"c\n", "\"a\"b"].each { |text| CSV.parse(text) rescue p $!.message }
long = CSV.generate { |csv| 3_000.times { csv << [it, "é\"" * 20] } }
p CSV.parse(long).then { [it.size, it.last == ["2999", "é\"" * 20]] }
