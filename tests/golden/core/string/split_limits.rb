p " a  b ".split, " a  b ".split(" ", -1), " a  b c ".split(" ", 2), "a,b,,".split(","), "a,b,,".split(",", -1)
p "abc".split(""), "abc".split("", 2), "abc".split(//, -1), "a1b2".split(/(\d)/), "".split(",", -1), ",a".split(",")
p "a, b ,c".split(/\s*,\s*/), "aXb".split(/(?=X)/), "é€".split("")
