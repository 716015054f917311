require "json"
["", "{oops}", "[1,]", '{"a" 1}', "[1 2]", "01", '"a', "[1] x", "[\n tru]", "NaN", "[" * 101].each do |text|
  JSON.parse(text)
rescue JSON::ParserError => error
  p error
end
