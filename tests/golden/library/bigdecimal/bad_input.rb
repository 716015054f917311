require "bigdecimal"

["", "1.2.3", "1e", "12abc", "1__0"].each { |text| p((BigDecimal(text) rescue $!.class)) }
p BigDecimal("x", exception: false)
p((BigDecimal("1") / 0 rescue $!.class))
p((BigDecimal("NaN").to_i rescue $!.class))
p BigDecimal("1e99999999999999999999")
p BigDecimal("1e1000000000") * BigDecimal("1e1000000000")
p BigDecimal("1e1000000000") > 1
