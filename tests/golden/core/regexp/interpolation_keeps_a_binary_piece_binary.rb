lead = /[\xC2-\xDF]/n
p(/#{lead}+/.encoding)
p(/#{lead}+/.match?("\xC3".b))
p(/#{/plain/n}+/.encoding)
