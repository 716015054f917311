p 2**53 + 1 == (2**53).to_f, 2**53 + 1 > (2**53).to_f, 10**400 < Float::INFINITY, 1 <=> Float::NAN
