text = +"añb"
text[1] = "n"
p text.ascii_only?
text.insert(-1, "é")
p text.ascii_only?
text.insert(-2, "\xFF")
p text.valid_encoding?
text[-2] = ""
p [text, text.valid_encoding?]
long = "a" * 100 + "é"
long.size
long.chop!
p long.ascii_only?
