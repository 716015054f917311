require "csv"

rows = CSV.parse("a,\"b,\u2c00\"\r\n1, 2\r\n".encode("UTF-16LE"))
p rows.flatten.map(&:encoding).uniq
p rows.map { |row| row.map { it.encode("UTF-8") } }
p ["é", "a,b"].map { it.encode("UTF-16BE") }.to_csv.encode("UTF-8")
