p %w[ab cb d].lazy.grep(/(.)b/).map { $1 }.to_a
p %w[ab cb d].lazy.grep(/(.)b/).map { $1 }.first(1)
p %w[ab cb d].lazy.grep(/(.)b/) { $1 }.to_a
%w[ab cb d].lazy.grep(/(.)b/).each { p $1 }
