p "a\e\0\x7F\#{\#a", "é\u200b\u2028😀", "\xE9", "é".b, "é".encode("UTF-16LE"), "é".encode("ISO-8859-1")
puts "é😀\xFF\n".dump, "é".encode("UTF-16LE").dump
p "é😀\n".dump.undump, :"a b", :a?, :[]=, :"9", :$1, :"a=b"
