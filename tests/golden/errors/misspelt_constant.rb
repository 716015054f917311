puts Strng.new("a")
