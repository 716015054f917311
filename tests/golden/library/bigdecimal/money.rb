require "bigdecimal"
require "bigdecimal/util"

p "0.1".to_d + "0.2".to_d == "0.3".to_d
p BigDecimal("19.99") * 3
p (BigDecimal("100") / 3).round(2).to_s("F")
p BigDecimal("1") / 7
p BigDecimal("2").div(3, 5)
p BigDecimal("-7.5").divmod(2)
p BigDecimal("1234567.891").to_s("3F")
p [0.1.to_d, 5.to_d, (1r / 3).to_d(4), "x".to_d]
p [BigDecimal("1.5").to_r, BigDecimal("1.5").to_f, BigDecimal("-1.5").to_i]
p format("%.2f", BigDecimal("2.675"))
p Marshal.load(Marshal.dump(BigDecimal("1.25")))
