def area(radius)
  PI * radius ** 2
end
puts area(2)
