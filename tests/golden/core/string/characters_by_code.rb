p 65.chr, 200.chr, 233.chr("UTF-8"), "a".dup << 8364, (256.chr rescue $!), (0xD800.chr("UTF-8") rescue $!), "a\0b c".split
