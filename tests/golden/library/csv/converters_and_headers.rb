require "csv"

p CSV.parse_line(%("1",2,), converters: ->(field, info) { info.quoted? ? field : field.to_i })
p CSV.parse_line("Sat Mar 9 14:30:00 2024,2024-03-09T14:30,soon", converters: :date_time).map(&:to_s)
p CSV.new("", converters: :numeric).converters, Date.name, Time.respond_to?(:parse)
p CSV.parse_line("1,2.5", converters: :numeric, unconverted_fields: true).then { |row| [row, row.unconverted_fields] }
p CSV.generate(headers: %w[a b], write_headers: true) {}
p CSV::TSV.parse("a\tb,c\n"), CSV.new("a\r\nb").row_sep
p CSV.generate_line(["é".encode("ISO-8859-1")]).encoding

table = CSV.parse("a,a,b\n1,2,3\n4,5,6\n7,8,9\n", headers: true)
p table.by_col.to_enum.to_a, table.values_at("a".."b"), table.to_csv(limit: -2)
p((table[0].fetch("z") rescue $!.message))
table.first(1).each { |first, second| p first, second }

output = +""
CSV.filter("n\n1\n", output, headers: true, out_write_headers: true) { |row| row[0] += "!" }
p output
