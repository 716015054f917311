pipeline = (1..).lazy.map { |n| puts "map #{n}"; n * n }.reject(&:odd?).with_index.take(2)
p pipeline, pipeline.to_a, (1..).lazy.flat_map { [_1, _1] }.uniq.drop(1).zip(5..).first(2), (1..).lazy.each_slice(2).map(&:sum).first(2)
