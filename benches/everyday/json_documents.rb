# Generating and parsing JSON.
require "json"

users = Array.new(2_000) do |n|
  { "id" => n, "name" => "User \"#{n}\" é", "score" => n * 1.25, "active" => n.even?,
    "tags" => %w[red green blue].first(n % 4), "address" => { "city" => "Town #{n % 40}", "zip" => nil } }
end

total = 0
50.times do
  parsed = JSON.parse(JSON.generate(users))
  total += parsed.sum { |user| user["tags"].size } + JSON.parse(JSON.pretty_generate(parsed.first(200)), symbolize_names: true).size
end
p total
