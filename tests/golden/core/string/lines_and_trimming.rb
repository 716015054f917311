p "a\r\nb\n\n\nc".lines, "a\r\nb\n".lines(chomp: true), "a\nb\n\n\nc".lines(""), "a--b".lines("--")
p "\0 a \0".strip, "a\r\n".chomp, "a\n\r\n".chomp(""), "é".chop, "a\r\n".chop, "ab".center(7, "12")
