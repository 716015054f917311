text = "é" * 40 + "ab" * 40
text = text[1..] until text.ascii_only?
p text.size, "aé€"[-1], "aé€"[-3], "aé€"[-4], ("é" * 9).dup.tap { _1.slice!(0) }.chop.size
