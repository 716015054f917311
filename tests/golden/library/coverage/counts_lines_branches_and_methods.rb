require "coverage"

path = File.expand_path("fixtures/grades.rb", __dir__)
Coverage.start(:all)
load path
result = Coverage.result.fetch(path)
p result[:lines]
result[:branches].each { |fork, arms| p [fork.values_at(0, 2), arms.map { |arm, count| [arm[0], count] }] }
p result[:methods].map { |method, count| [method[1], count] }.sort
