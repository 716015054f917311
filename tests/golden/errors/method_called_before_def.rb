greet
def greet = puts("hi")
