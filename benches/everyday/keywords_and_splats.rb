# Calls with optional arguments, keywords and splats.
def area(width:, height: 1, scale: 1) = width * height * scale
def clamp(value, low = 0, high = 100) = value < low ? low : (value > high ? high : value)
def total(first, *rest) = first + rest.sum
def tag(name, **attributes) = name.size + attributes.size
def relay(*args, **options, &block) = tag(*args, **options, &block)

sum = 0
defaults = { height: 3, scale: 2 }
800_000.times do |n|
  sum += area(width: n % 10, height: 2) + area(width: 2) + clamp(n % 150) + clamp(n, 5, 9)
  sum += total(n, 1, 2) + total(*[1, 2, 3].first(n % 3 + 1))
  sum += area(width: 1, **defaults) + relay("div", id: n, class: "row") if n.even?
end
p sum
