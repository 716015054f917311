text = "añb€c" * 60
p text.size, text[3], text[-2], text[151, 4], text[296..], text[300], text[300, 1], text[301, 1]
p text.index("€", 200), text.rindex("ñ"), text.byteindex("€")
text[0, 5] = "é"
p text.size, text[1], text[-1]
