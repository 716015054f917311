numbers = [-(2**62) + 1, -7, 0, 1, 2, 97, 2**31 + 11, 2**62 - 1, 2**70]
p(numbers.product([0, 1, 2, 13, 64], numbers - [0]).reject { |base, power, mod| base.pow(power, mod) == base**power % mod })
