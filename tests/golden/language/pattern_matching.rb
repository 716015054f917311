def kind(value)
  case value
  in nil | [] then :empty
  in Integer | Float => n if n.negative? then [:negative, n]
  in [first, *, last] then [first, last]
  in { name: String => name, **nil } then name
  in { name:, **rest } then rest
  in ^(1..5) then :small
  end
end
p [nil, -2, [1, 2, 3], { name: "a" }, { name: 1, age: 2 }, 3].map { kind(it) }
[-> { kind(9) }, -> { [1] => [a, b] }, -> { { a: 1 } => { b: } }, -> { 1 => String }].each do |match|
  match.call
rescue NoMatchingPatternError => e
  p e
end
