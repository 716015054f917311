ages = { ann: 3, bob: 2 }
p ages.sort_by { |_, age| age }.keys
