packed = ["first", nil, "second\0tail"].pack("p*")
p packed.unpack("p*")
p packed.dup.unpack1("P3")
p((packed + "").unpack("p")) rescue p $!
p(["ab"].pack("P3")) rescue p $!
