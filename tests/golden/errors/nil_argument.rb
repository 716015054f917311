def f(x) = x.upcase
h = {name: "a"}
f(h[:nmae])
