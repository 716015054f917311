def twice = 2.times { yield }
twice
