# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `when n > 5` compares `n` with true or false; write `when 6..` or drop `n` after `case`.
n = 7
case n
when n > 5 then puts "big"
else puts "small"
end
