# case/when and pattern matching over a small expression tree.
def classify(value)
  case value
  when nil then 0
  when 1..9 then 1
  when Integer then 2
  when "stop", "halt" then 3
  when /\Ago/ then 4
  when Symbol, Array then 5
  else 6
  end
end

def evaluate(node)
  case node
  in Integer then node
  in [:add, left, right] then evaluate(left) + evaluate(right)
  in [:sum, *terms] then terms.sum { |term| evaluate(term) }
  in { op: :neg, of: } then -evaluate(of)
  in { op: :scale, by: Integer => factor, of: } if factor.positive? then factor * evaluate(of)
  end
end

values = [nil, 5, 50, "halt", "going", :name, [1], 2.5]
tree = [:add, { op: :scale, by: 3, of: [:sum, 1, 2, [:add, 3, 4]] }, { op: :neg, of: [:add, 5, 6] }]
total = 0
120_000.times { total += values.sum { |value| classify(value) } + evaluate(tree) }
p total
