require "bigdecimal"
require "bigdecimal/math"

two = BigDecimal("2")
p two.sqrt(30).round(25)
p two**100
p BigMath.PI(30).round(25)
p BigMath.exp(two, 30).round(25)
p BigMath.log(two, 30).round(25)
p BigMath.sin(two, 30).round(25)
p BigMath.atan(two, 30).round(25)
