s = "hello"
s[0] = 1
