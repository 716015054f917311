# Reads 50 MB of JSON, CSV or plain lines.
#
#   large_files.rb FOLDER         writes the three files there, and lists the cases
#   large_files.rb FOLDER CASE    runs one case, and prints a checksum

BYTES = 50_000_000
CITIES = ["Oslo", "São Paulo", "Washington, D.C.", "Kyōto", 'The "Big" Apple'].freeze

def record(id) = { "id" => id, "name" => "customer #{id * 7919 % 100_003}", "city" => CITIES[id % CITIES.size], "total" => id % 9973 / 4.0 }

# Writes the block's text for one record after another, until the file is large enough.
def fill(path, opening: "", closing: "")
  File.open(path, "w") do |file|
    written = file.write(opening)
    (1..).each { |id| break if (written += file.write(yield(record(id)))) >= BYTES }
    file.write(closing)
  end
end

def write_files
  require "csv"
  require "json"
  fill("data.json", opening: "[", closing: "#{record(0).to_json}]") { "#{_1.to_json},\n" }
  fill("data.csv", opening: record(0).keys.to_csv) { _1.values.to_csv }
  fill("data.txt") { "#{_1.values.join(" ")}\n" }
end

CASES = {
  "json" => lambda do
    require "json"
    JSON.parse(File.read("data.json", encoding: "utf-8")).sum { _1["id"] }
  end,
  "csv" => lambda do
    require "csv"
    CSV.foreach("data.csv", encoding: "utf-8").sum { _1[2].size }
  end,
  "csv_with_headers" => lambda do
    require "csv"
    CSV.foreach("data.csv", encoding: "utf-8", headers: true).sum { _1["city"].size }
  end,
  "lines" => -> { File.foreach("data.txt", encoding: "utf-8").sum { _1.chomp.bytesize } }
}.freeze

folder, name = ARGV
abort "usage: large_files.rb FOLDER [CASE]" unless folder
Dir.chdir(folder)
write_files unless name
puts name ? CASES.fetch(name).call : CASES.keys
