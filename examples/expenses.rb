# Totals a CSV file of expenses by month and category, and prints the result as JSON.
#   rbsub examples/expenses.rb expenses.csv
require "csv"
require "json"

Expense = Data.define(:month, :category, :cents)

expenses = CSV.parse(ARGV.empty? ? DATA.read : ARGF.read, headers: true).map do |row|
  Expense.new(month: row["date"][0, 7], category: row["category"], cents: (row["amount"].to_r * 100).round)
end

report = expenses.group_by(&:month).transform_values do |month|
  month.group_by(&:category).transform_values { |group| group.sum(&:cents) / 100.0 }.sort.to_h
end
puts JSON.pretty_generate(report)

__END__
date,category,amount,note
2026-01-03,food,12.40,"bread, cheese"
2026-01-09,travel,31.00,train
2026-01-21,food,8.15,
2026-02-02,books,22.99,"""Tides"", second hand"
2026-02-14,food,45.50,dinner
