p "a  b".split(/(?:\s|$)+/), "ab".match?(/a^?b/), "a".match(/(?=(a))?/).to_a
