nested = "(" * 500 + ")" * 500
p nested.match?(/\A(?<pair>\(\g<pair>*\))\z/)
p nested.chop.match?(/\A(?<pair>\(\g<pair>*\))\z/)
