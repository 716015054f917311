def area(width, height)
  width * height
end

area(3)
