data = [1, -2, 258, 1.5, "ab", "cd", "4f"].pack("Cs>NGA4Z*H*")
p data, data.unpack("Cs>NGA4Z*H*"), [233, 8364].pack("U*"), [300].pack("w"), ["101"].pack("B*")
p ["hello"].pack("m"), "aGk=".unpack1("m0"), ["a=é\n"].pack("M"), ["abcd"].pack("u").unpack("u"), "\1".unpack("CC")
