require "erb"

puts ERB.new("% n = 2\n%% <%= n %> is kept\n%%%\n", trim_mode: "%").result
