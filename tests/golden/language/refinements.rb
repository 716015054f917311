module Doubling
  refine Integer do
    def double = self * 2
    def to_s(*) = "number #{super}"
  end
end
p (2.double rescue $!.class)
using Doubling
p 2.double, [1, 2].map(&:double), 3.send(:double), "#{4}", [5].join
