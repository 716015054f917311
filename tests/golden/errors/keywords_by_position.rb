def m(name:, age:) = 1
m("a", 3)
