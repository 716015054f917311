p Regexp.union(/a\/b/, "c").source
p Regexp.union(%r{a/b}, /c/).source
p Regexp.new("(?i)a|b").to_s
p Regexp.new("(?i)(?m:a)").to_s
p "ab" =~ /a\Kb/
p [/(?=a)/, /(?=(a))/, /(a)\1/, /(a)\g<1>/].map { Regexp.linear_time?(it) }
