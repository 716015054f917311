p "é\xE3\x81a\xFF\xFEé\xF0\x9F".scrub
p "é\xE3\x81a\xFF\xFEé\xF0\x9F".scrub { "<#{it.unpack1("H*")}>" }
p "\xFFab".scrub("")
p "a\xA4\xA2\xA4".dup.force_encoding("EUC-JP").scrub.b
p "a\0\0\xD8b\0c".dup.force_encoding("UTF-16LE").scrub.b
