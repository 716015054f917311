p (1..6).group_by { _1 % 3 }, %w[a b a].tally, (1..6).slice_when { |a, _| a.even? }.to_a, [1, 1, 2].chunk(&:itself).to_a, (1..5).partition(&:odd?)
p [1, 2, 3, 1].chunk.with_index { |n, index| n - index }.to_a
